namespace Wilks.Tables;

/// <summary>A note, and the number of merged parts that had it.</summary>
internal sealed record Note(string Text, long Parts = 1)
{
    public override string ToString() => Parts > 1 ? $"{Text} (In each of {Phrases.Count(Parts, "part")}.)" : Text;
}

/// <summary>Where a summary came from, and what was noticed on the way. <paramref name="Name"/> is how messages refer to it.</summary>
internal sealed record Provenance(string Name)
{
    private const int MostNamed = 3,
        MostNotes = 100;

    /// <summary>The files read, which no output may replace.</summary>
    public IReadOnlyList<string> Paths { get; init; } = [];

    /// <summary>The names of all the table's columns, which positions and ranges refer to.</summary>
    public IReadOnlyList<string>? Header { get; init; }

    public IReadOnlyList<string> Notes => [.. Counted.Select(note => note.ToString())];

    /// <summary>What a paper must say of how the rows were read, in sentences without advice.</summary>
    public IReadOnlyList<string> Disclosures { get; private init; } = [];

    private Note[] Counted { get; init; } = [];

    /// <summary>The names of the first few sources, if several were merged.</summary>
    private string[]? Merged { get; init; }

    /// <summary>Its size does not grow with the number of parts, but for their paths.</summary>
    public static Provenance Merge(Provenance[] parts)
    {
        string[] names = [.. parts.SelectMany(part => part.Merged ?? [part.Name]).Distinct().Take(MostNamed + 1)];
        IEnumerable<Note> notes = parts.SelectMany(part => part.Counted);
        Note[] all = [.. notes.GroupBy(note => note.Text, (text, alike) => new Note(text, alike.Sum(note => note.Parts)))];
        return new Provenance(Phrases.List(names.Length > MostNamed ? [.. names[..(MostNamed - 1)], "others"] : names))
        {
            Merged = names,
            Disclosures = [.. parts.SelectMany(part => part.Disclosures.Select(text => $"{part.Name}: {text}")).Take(MostNamed)],
            Paths = [.. parts.SelectMany(part => part.Paths).Distinct()],
            Counted = all.Length > MostNotes ? [.. all[..MostNotes], new("The parts have more notes than these.")] : all,
        };
    }

    /// <summary>The places of some columns among the variables. Positions and ranges are those of the table that was read.</summary>
    public int[] Find(IReadOnlyList<string> variables, IEnumerable<string> names) =>
        Names.Find(variables, Spans.Expand(Header ?? variables, names, Name), "column", Name);

    public Provenance Disclosing(string? sentence) => sentence is null ? this : this with { Disclosures = [.. Disclosures, sentence] };

    public Provenance Excluding(double rows, string why) =>
        Disclosing(rows > 0 ? $"The analysis left out {Phrases.Count(rows, "row")} {why}." : null);

    public Provenance Noting(params IEnumerable<string?> notes) =>
        this with
        {
            Counted = [.. Counted, .. notes.OfType<string>().Select(text => new Note(text))],
        };
}
