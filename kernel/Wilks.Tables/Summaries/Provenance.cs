namespace Wilks.Tables;

/// <summary>A note, and the number of merged parts that had it.</summary>
internal sealed record Note(string Text, long Parts = 1)
{
    public override string ToString() => Parts > 1 ? $"{Text} (In each of {Phrases.Count(Parts, "part")}.)" : Text;
}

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

    /// <summary>An identifier that repeats so often that the rows are not independent.</summary>
    public string? RepeatingIdentifier { get; init; }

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
            RepeatingIdentifier = parts.Select(part => part.RepeatingIdentifier).FirstOrDefault(name => name is not null),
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

    public Provenance Noting(params IEnumerable<string?> notes) =>
        this with
        {
            Counted = [.. Counted, .. notes.OfType<string>().Select(text => new Note(text))],
        };
}
