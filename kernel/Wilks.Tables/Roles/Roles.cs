namespace Wilks.Tables;

/// <summary>What each column of a table is for, and which rows are no people. It is a pure function of the table, and serves all of its file.</summary>
internal sealed record Roles(Table Table, int[] Scores, string?[] Reasons)
{
    public ReadOptions Options => Table.Options;

    public string Source => Table.Source;

    /// <summary>Set if the scores are words.</summary>
    public Answers? Answers { get; init; }

    /// <summary>Null if nothing names the people.</summary>
    public People? People { get; init; }

    /// <summary>The columns of a cluster that the user named, or that stands above the people.</summary>
    public int[] Cluster { get; init; } = Table.Named.Cluster;

    /// <summary>Those that pair the replicates of a long table.</summary>
    public int[] Occasion { get; init; } = Table.Named.Occasion;

    /// <summary>The column of a person or a cluster, if that is typed only on the first of its rows.</summary>
    public int? FilledDown { get; init; }

    public Condition?[] Conditions { get; init; } = [];

    /// <summary>The lines that hold maximum marks or statistics.</summary>
    public HashSet<long> SkippedLines { get; init; } = [];

    public NumberStyle Style { get; init; }

    public CellText Marks { get; init; } = new([]);

    public string?[] Notes { get; init; } = [];

    public LeftOutColumn? LeftOut { get; init; }

    /// <summary>Columns that were chosen by position may share a name, and then show their positions.</summary>
    public string[] Variables
    {
        get
        {
            ILookup<string, int> byName = (Table.Named.Scores ?? []).ToLookup(j => Table.Names[j]);
            return Names.OfVariables(
                Scores.Select(j => Table.Names[j] + (byName[Table.Names[j]].Count() > 1 ? $" (#{j + 1})" : "")),
                Source
            );
        }
    }

    /// <summary>Whether rows belong together, as far as the options and the table show.</summary>
    public bool HasClusters => Cluster.Length > 0 || People?.Rows.Repeats == true || Options.PeopleRepeat;

    /// <summary>Whether a program handed over the table, or an engine wrote it, or it holds words: then no row holds statistics.</summary>
    public bool HasOnlyPeople => Options.HasOnlyPeople || Options.Layout is not null || Answers is not null;

    /// <summary>About how many rows each summary of a wide table will have; 0 if that is not known.</summary>
    public double ExpectedRows =>
        Options is { Layout: null, Where: [] }
            ? Table.ExpectedRows / Table.Named.By.Aggregate(1.0, (count, j) => count * Math.Max(1, Table[j].ByLabel.Count))
            : 0;

    public static Roles Of(Table table)
    {
        if (!table.Options.Tallies)
        {
            CountedPatterns.RefuseIfLike(table);
            Tallies.RefuseIfLike(table);
            Frequencies.RefuseIfLike(table);
        }

        int? filledDown =
            (table.Named.Person is [] ? table.Named.Cluster : table.Named.Person) is [int only] && table.IsTypedOnce(only) ? only : null;
        (Condition?[] conditions, Table observed, string? imputed) = Bookkeeping.Conditions(
            filledDown is { } named ? table.FilledDown(named) : table
        );
        Roles roles =
            table.Options.Tallies ? Tallies.RolesOf(observed)
            : table.Options.Layout is null ? WideRoles.Of(observed)
            : OfLong(Admitted(observed, conditions));
        roles = OwnStatistics.LeftOut(roles);
        (table, int[] scores) = (roles.Table, roles.Scores);
        filledDown ??= roles.People is { IsFilledDown: true } found ? found.Columns[0] : null;
        int[] labels =
        [
            .. table.Named.Group,
            .. table.Named.Forms,
            .. roles.Occasion,
            .. table.Named.By,
            .. table.Named.Conditions,
            .. roles.Cluster,
        ];
        ColumnNotes.RefuseMisreadLabels(
            table,
            [.. labels, .. roles.Answers is null ? [] : scores, .. roles.People is { JoinsSpellings: true } people ? people.Columns : []]
        );
        NumberStyle style = DecimalMarks.Judge(
            roles.Answers is null ? TextsOf(table, scores) : [],
            table.Delimiter,
            table.Options.DecimalMark,
            table.Source
        );
        return roles with
        {
            FilledDown = filledDown,
            LeftOut = new UnusedDesign(roles).Find(),
            Conditions = conditions,
            Style = style,
            Marks = new CellText(MissingCodes.For(table.Options, style.DecimalMark, table.Delimiter, table.Source)),
            Notes =
            [
                .. table.Head.Notes,
                imputed,
                .. ColumnNotes.OfUnits(table, scores),
                .. ColumnNotes.OfRanges(table),
                .. ColumnNotes.OfCodes(table, roles.Answers is null ? scores : []),
                .. Bookkeeping.Notes(table),
                .. roles.Notes,
                filledDown is { } carried ? $"An empty {Phrases.Quote(table.Names[carried])} was taken for the one above it." : null,
                roles.People?.Note,
                .. Ratings.Doubts(roles.Answers is { AreOrdered: false } ? scores.Select(j => table[j]) : [], "category").Take(3),
                .. table.Named.Group.Where(_ => table.Options.Order is null).SelectMany(j => Ratings.Doubts([table[j]], "group")).Take(3),
            ],
        };
    }

    /// <summary>What a column was taken for, in the words that the page shows.</summary>
    public string UseOf(int column) =>
        Scores.Contains(column) ? Preview.Score
        : People?.Columns.Contains(column) == true && Options.Layout is null ? ScoreColumns.Identifier
        : Occasion.Contains(column) ? Occasions.Reason
        : Reasons[column] ?? "";

    /// <summary>The rows that meet the conditions, if the table has any such.</summary>
    private static Table Admitted(Table table, Condition?[] conditions)
    {
        Func<int, bool>[] tests = [.. table.Named.Conditions.Select(j => conditions[j]!.OfRows(table[j]))];
        return tests.Length > 0 && table.Where(row => Array.TrueForAll(tests, admits => admits(row))) is { Count: > 0 } admitted
            ? admitted
            : table;
    }

    private static Roles OfLong(Table table)
    {
        NamedColumns named = table.Named;
        int[] within = [.. named.Group, .. named.By],
            others = Array.FindAll(named.Others, j => table[j].Head.Omitted is null);
        var roles = new Roles(table, named.Scores!, new string?[table.Columns.Length])
        {
            Answers = Ratings.AnswersOf(table, named.Scores!),
        };
        People people = People.Of(table, named.Person);
        bool HasReplicates() => table.Options.Replicates && table.Split(people.Rows, [.. within, .. named.Forms]).RepeatedShare > 0;
        if (HasReplicates())
        {
            LongLayout layout = table.Options.Layout!;
            Lazy<double[]> measure = new(() =>
                Likeness.Residuals(table.ByLabels(named.Forms), Kinship.Ranks(table[named.Scores![0]].Numbers))
            );
            people = people.Renumbered(table, Kinship.Considered(others), measure, id =>
                Remedy.Layout.With(Phrases.Joined([id, layout.Form, layout.Score]))
            );
        }

        if (named.Occasion.Length == 0 && HasReplicates())
        {
            (int[] occasion, string? warning) = Occasions.Pairing(
                table,
                table.Split(people.Rows, within),
                [.. others.Except(people.Columns)]
            );
            roles = roles with { Occasion = occasion, Notes = [warning] };
        }

        return roles with
        {
            People = people.Spelt(table, [.. within, .. named.Forms, .. roles.Occasion]),
        };
    }

    /// <summary>The cells that show the decimal mark: those of the first rows, and the next few of each column that have a mark.</summary>
    private static IEnumerable<PlacedText> TextsOf(Table table, int[] scores)
    {
        const int Further = 5;
        int[] numbers = Array.FindAll(scores, j => table[j].Unit?.IsDuration != true);
        PlacedText Placed(long line, int j, string text) => new(line, table.Names[j], table[j].Unit?.Strip(text) ?? text);
        IEnumerable<PlacedText> Later(int j) =>
            Enumerable
                .Range(0, table.Count)
                .Skip(table.Head.Rows.Length)
                .Where(row => table[j][row] is { Kind: CellKind.Text, Text: [not (>= 'A'), ..] })
                .Take(table[j].Entries.Length > 0 ? Further : 0)
                .Select(row => Placed(table.Lines[row], j, table[j][row].Plain));
        return table
            .Head.Rows.SelectMany(row => numbers.Where(j => row.KindOf(j) == CellKind.Text).Select(j => Placed(row.Line, j, row[j])))
            .Concat(numbers.SelectMany(Later));
    }
}
