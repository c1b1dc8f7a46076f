namespace Wilks.Tables;

/// <summary>The options that only some sources can honour.</summary>
[Flags]
internal enum Honours
{
    None = 0,

    /// <summary>The group, the weight, the long layout, missing codes and whether all rows are people.</summary>
    Roles = 1,

    /// <summary>Skipped lines, the decimal mark of text, transposition and matrices.</summary>
    Table = 2,
    Header = 4,
    Sheet = 8,
    Delimiter = 16,
    Encoding = 32,

    /// <summary>The source is already sorted into groups.</summary>
    Group = 64,

    /// <summary>Missing codes, without the other roles.</summary>
    Codes = 128,
}

/// <summary>No option is passed over in silence.</summary>
internal static class Applicability
{
    /// <summary>Refuses the options that a kind of source cannot honour; or, if they are meant for several files, notes them.</summary>
    public static string? Check(ReadOptions options, Honours honoured, string kind, string source)
    {
        List<string> idle = [];
        void Needs(Honours ability, bool isSet, string option)
        {
            if (isSet && (honoured & ability) == 0)
            {
                idle.Add(option);
            }
        }

        Needs(Honours.Roles | Honours.Group, options.Group is not null, Remedy.Group);
        Needs(Honours.Roles, options.Order is not null, Remedy.Order);
        if (options.Order is not null && (options.Group is not null || options.Replicates))
        {
            throw new InputException(source, $"{Remedy.Order} cannot be combined with groups or replicates. For one analysis of each group, use {Remedy.By}.");
        }

        Needs(Honours.Roles, options.Weight is not null, Remedy.Weight);
        Needs(Honours.Roles, options.Layout is not null, Remedy.Layout);
        Needs(Honours.Roles | Honours.Codes, options.MissingCodes.Count + options.TypedCodes.Count > 0, Remedy.MissingCodes);
        Needs(Honours.Roles, options.AllRows, Remedy.AllRows);
        Needs(Honours.Roles, options.Logarithms, Remedy.Logarithms);
        Needs(Honours.Roles, options.Cluster is not null, Remedy.Cluster);
        Needs(Honours.Roles, options.Where.Count > 0, Remedy.Where);
        Needs(Honours.Roles, options.By is not null, Remedy.By);
        Needs(Honours.Roles, options.Reverse.Count > 0, Remedy.Reverse);
        Needs(Honours.Roles, options.Levels.Count > 0, Remedy.Levels);
        Needs(Honours.None, options.Occasion is not null && !options.Replicates, $"{Remedy.Occasion} without {Remedy.Layout}");
        Needs(Honours.None, options.Ends is not null && options.Reverse.Count == 0, $"{Remedy.Ends} without {Remedy.Reverse}");
        Needs(Honours.None, options.Replicates && options.Layout is null, "ReadOptions.Replicates without a Layout");
        Needs(Honours.Table, options.Skip != 0, Remedy.Skip);
        Needs(Honours.Table, options.DecimalMark is not null, Remedy.DecimalMark.With($"{options.DecimalMark}"));
        Needs(Honours.Table, options.Transpose, Remedy.Transpose);
        Needs(Honours.Table, options.Frequencies, Remedy.Frequencies);
        bool hasOwnRoles =
            (options.Group ?? options.Order ?? options.Weight ?? options.Cluster ?? options.By) is not null || options.Layout is not null;
        Needs(Honours.None, options.Frequencies && hasOwnRoles, $"{Remedy.Frequencies} beside groups, counts or clusters");
        Needs(Honours.Table, options.Crosstab, Remedy.Crosstab);
        Needs(Honours.Roles, options.Tallies, Remedy.Tallies);
        bool rescores =
            options.Layout is not null || options.Logarithms || options.Listwise || options.Reverse.Count + options.Levels.Count > 0;
        Needs(Honours.None, options.Tallies && (rescores || options.Crosstab), $"{Remedy.Tallies} beside options that change the scores");
        Needs(Honours.Table, options.IsMatrix, Remedy.MatrixCount);
        Needs(Honours.Header, options.Header == false, Remedy.Header.With("no"));
        Needs(Honours.Sheet, options.Sheet is not null, Remedy.Sheet);
        Needs(Honours.Delimiter, options.Delimiter is not null, Remedy.Delimiter);
        Needs(Honours.Encoding, options.Encoding is not null, Remedy.Encoding);
        if (idle.Count == 0)
        {
            return null;
        }

        string fault = $"{Phrases.List(idle)} cannot apply to {kind}.";
        return options.IsForSeveralFiles
            ? $"{Phrases.Printable(source)}: {fault}"
            : throw new InputException(source, $"{fault} Leave {(idle.Count == 1 ? "it" : "them")} out.");
    }

    /// <summary>The options that a program gave, or the defaults.</summary>
    public static ReadOptions OrDefault(ReadOptions? options)
    {
        options ??= new();
        ArgumentNullException.ThrowIfNull(options.MissingCodes, nameof(options.MissingCodes));
        bool lacksName = options.Layout is { } layout && (layout.Id is null || layout.Form is null || layout.Score is null);
        IEnumerable<string> conditions = NotNull
            .Each(options.Where, nameof(options))
            .SelectMany(condition => NotNull.Each(condition.Values, nameof(options)).Append(condition.Column));
        IEnumerable<string> words = NotNull.Each(options.Reverse, nameof(options)).Concat(NotNull.Each(options.Levels, nameof(options)));
        if (lacksName || options.MissingCodes.Concat(options.Columns ?? []).Concat(conditions).Concat(words).Contains(null))
        {
            throw new ArgumentNullException(nameof(options), "A name or a code in the options is null.");
        }

        options.Cancellation.ThrowIfCancellationRequested();
        options = options.Tallies ? options with { Categories = true } : options;
        options = options.Progress is { } handler ? options with { Progress = new Listener(handler) } : options;
        if (options.Logarithms && options.Reverse.Count > 0)
        {
            throw new DesignException($"{Remedy.Reverse} cannot be joined with {Remedy.Logarithms}. Leave out one of them.");
        }

        if (options.Ends is { } ends && !(ends.Lowest < ends.Highest && double.IsFinite(ends.Highest - ends.Lowest)))
        {
            throw new DesignException($"{Remedy.Ends} needs the lowest possible score, and then the highest.");
        }

        if (options.Threads < 1)
        {
            throw new DesignException("The number of threads must be at least 1.");
        }

        return options.Skip >= 0 ? options : throw new DesignException($"{Remedy.Skip} cannot be negative.");
    }
}
