namespace Wilks.Tables;

/// <summary>Where a summary came from, and what came with it. <paramref name="Name"/> is how messages refer to it.</summary>
internal sealed record Provenance(string Name)
{
    /// <summary>The files read, which no output may replace.</summary>
    public IReadOnlyList<string> Paths { get; init; } = [];

    public IReadOnlyList<string> Notes { get; init; } = [];

    public bool HasMeans { get; init; } = true;

    /// <summary>The rows themselves, or a random sample of them; null if only moments were given.</summary>
    public KeptRows? Rows { get; init; }

    public Provenance Noting(params IEnumerable<string?> notes) => this with { Notes = [.. Notes, .. notes.OfType<string>()] };
}
