using System.Runtime.InteropServices;

namespace Wilks.Tables;

/// <summary>
/// Counts the rows of ratings that are alike, so that memory grows with the patterns and not with the rows. It gives up
/// once the values are too many for categories, or the patterns too many to hold.
/// </summary>
internal sealed class DistinctRows(int width, string source)
{
    private readonly Dictionary<double, char> codes = new() { [double.NaN] = '\0' };
    private readonly char[] key = new char[width + (sizeof(ulong) / sizeof(char))];
    private readonly Dictionary<string, KeptRow>.AlternateLookup<ReadOnlySpan<char>> rows = new Dictionary<string, KeptRow>(
        StringComparer.Ordinal
    ).GetAlternateLookup<ReadOnlySpan<char>>();
    private readonly Dictionary<string, double>.AlternateLookup<ReadOnlySpan<char>> counts = new Dictionary<string, double>(
        StringComparer.Ordinal
    ).GetAlternateLookup<ReadOnlySpan<char>>();

    public bool HasGivenUp => codes.Count > Limits.Categories + 1 || rows.Dictionary.Count > Limits.Patterns;

    public void Add(ReadOnlySpan<double> scores, double weight, ulong cluster)
    {
        for (int j = 0; j < width; j++)
        {
            key[j] = codes.TryGetValue(scores[j], out char code) ? code : codes[scores[j]] = (char)codes.Count;
        }

        MemoryMarshal.Write(MemoryMarshal.AsBytes(key.AsSpan(width)), in cluster);
        CollectionsMarshal.GetValueRefOrAddDefault(counts, key.AsSpan(), out bool isKnown) += weight;
        if (!isKnown)
        {
            rows[key] = new KeptRow(0, scores.ToArray(), 0, source, 0) { Cluster = cluster };
        }
    }

    public KeptRows? Finish() =>
        HasGivenUp ? null : KeptRows.OfAll([.. rows.Dictionary.Select(row => row.Value with { Count = counts.Dictionary[row.Key] })], 1);
}
