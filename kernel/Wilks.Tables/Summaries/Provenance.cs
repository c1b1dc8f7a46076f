namespace Wilks.Tables;

/// <summary>A note, and the number of merged parts that had it.</summary>
internal sealed record Note(string Text, long Parts = 1)
{
    public override string ToString() => Parts > 1 ? $"{Text} (In each of {Phrases.Count(Parts, "part")}.)" : Text;
}

/// <summary>The column whose rows belong together. People who are numbered within groups do not span them.</summary>
internal sealed record Clustering(string Name, bool SpansGroups);

/// <summary>Where a summary came from, and what came with it. <paramref name="Name"/> is how messages refer to it.</summary>
internal sealed record Provenance(string Name)
{
    private const int MostNamed = 3,
        MostNotes = 100;

    /// <summary>The files read, which no output may replace.</summary>
    public IReadOnlyList<string> Paths { get; init; } = [];

    public IReadOnlyList<string> Notes => [.. Counted.Select(note => note.ToString())];

    public bool HasMeans { get; init; } = true;

    /// <summary>The rows themselves, or a random sample of them; null if only moments were given.</summary>
    public KeptRows? Rows { get; init; }

    /// <summary>Set if the rows are not independent.</summary>
    public Clustering? Clustering { get; init; }

    /// <summary>Where clusters have too many rows to keep: for each, a few rows with the same moments.</summary>
    public KeptRows? Condensed { get; init; }

    /// <summary>Each distinct row with its count, if the scores may be ratings in categories.</summary>
    public KeptRows? Distinct { get; init; }

    /// <summary>The column that paired the replicates of a long table, if one did.</summary>
    public string? Occasion { get; init; }

    /// <summary>Whether the user named it.</summary>
    public bool IsOccasionNamed { get; init; }

    /// <summary>Whether the readings in a row are there only because a long table gave them in the same turn.</summary>
    public bool IsPairedByOrder { get; init; }

    /// <summary>The names of all the table's columns, which positions and ranges refer to.</summary>
    public IReadOnlyList<string>? Header { get; init; }

    /// <summary>The word of each score from 1 on, if the table held words.</summary>
    public string[] Words { get; init; } = [];

    public bool AreWordsOrdered { get; init; }

    /// <summary>The lowest and the highest of all the scores that were read.</summary>
    public (double Lowest, double Highest) Range { get; init; }

    public string[] Reversed { get; init; } = [];

    /// <summary>The subsets that the table was read as, on their way to the caller.</summary>
    public Subset[] Subsets { get; init; } = [];

    /// <summary>The code behind each column's name, by its key, if the names are value labels.</summary>
    public IReadOnlyDictionary<string, double>? CodedTimes { get; init; }

    /// <summary>Whether the order of the columns is only that in which a long table first showed them.</summary>
    public bool IsOrderedByAppearance { get; init; }

    /// <summary>The time of each column, by the key of its name, if the caller gave them.</summary>
    public IReadOnlyDictionary<string, double>? Times { get; init; }

    public bool AreLogarithms { get; init; }

    /// <summary>The names of each form's columns, if a long table had replicates.</summary>
    public string[][] Replicates { get; init; } = [];

    private Note[] Counted { get; init; } = [];

    /// <summary>The names of the first few sources, if several were merged.</summary>
    private string[]? Merged { get; init; }

    /// <summary>What holds of several parts together. Its size does not grow with their number, but for their paths.</summary>
    public static Provenance Merge(Provenance[] parts)
    {
        if (parts.Any(part => part.AreLogarithms != parts[0].AreLogarithms))
        {
            throw new DesignException("Logarithms cannot be merged with plain scores. Read all the parts alike.");
        }

        if (parts.Any(part => !part.Words.SequenceEqual(parts[0].Words)))
        {
            throw new DesignException($"The parts score their words differently. Read them all with the same {Remedy.Levels}.");
        }

        string[] names = [.. parts.SelectMany(part => part.Merged ?? [part.Name]).Distinct().Take(MostNamed + 1)];
        IEnumerable<Note> notes = parts
            .SelectMany(part => part.Counted)
            .GroupBy(note => note.Text, (text, alike) => new Note(text, alike.Sum(note => note.Parts)));
        Note[] all = [.. notes];
        return new Provenance(Phrases.List(names.Length > MostNamed ? [.. names[..(MostNamed - 1)], "others"] : names))
        {
            Merged = names,
            Paths = [.. parts.SelectMany(part => part.Paths).Distinct()],
            Counted = all.Length > MostNotes ? [.. all[..MostNotes], new("The parts have more notes than these.")] : all,
            HasMeans = parts.All(part => part.HasMeans),
            Clustering = parts.Select(part => part.Clustering).FirstOrDefault(clustering => clustering is not null),
            Occasion = parts.All(part => part.Occasion is not null) ? parts[0].Occasion : null,
            Words = parts[0].Words,
            AreWordsOrdered = parts[0].AreWordsOrdered,
            AreLogarithms = parts[0].AreLogarithms,
            Times = MergeTimes(parts),
            Replicates =
            [
                .. parts
                    .SelectMany(part => part.Replicates)
                    .GroupBy(set => Names.Key(set[0]), (_, alike) => alike.MaxBy(set => set.Length)!),
            ],
            IsOrderedByAppearance = parts[0].IsOrderedByAppearance,
        };
    }

    private static Dictionary<string, double>? MergeTimes(Provenance[] parts)
    {
        KeyValuePair<string, double>[] times =
        [
            .. parts.SelectMany(part => part.Times ?? Enumerable.Empty<KeyValuePair<string, double>>()).Distinct(),
        ];
        return times.Length == 0 ? null
            : times.DistinctBy(time => time.Key).Count() == times.Length ? new(times)
            : throw new DesignException("The parts give a column different times. Set the times after merging.");
    }

    /// <summary>The places of some columns among the variables. Positions and ranges are those of the table that was read.</summary>
    public int[] Find(IReadOnlyList<string> variables, IEnumerable<string> names) =>
        Names.Find(variables, Spans.Expand(Header ?? variables, names, Name), "column", Name);

    /// <summary>The same with every kind of kept row changed alike.</summary>
    public Provenance MapRows(Func<KeptRows, KeptRows> map) =>
        this with
        {
            Rows = Rows is null ? null : map(Rows),
            Condensed = Condensed is null ? null : map(Condensed),
            Distinct = Distinct is null ? null : map(Distinct),
        };

    public Provenance Noting(params IEnumerable<string?> notes) =>
        this with
        {
            Counted = [.. Counted, .. notes.OfType<string>().Select(text => new Note(text))],
        };
}
