using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Wilks.Tables;

/// <summary>Collects the <see cref="KeptRows"/> of a table while it is read.</summary>
internal sealed class Reservoir(int width, bool keepAll, string source)
{
    private const int Farthest = 100;

    private readonly List<KeptRow> rows = [];
    private readonly List<double> thresholds = [];

    // The farthest rows so far, which are kept for certain so that pictures show the extremes.
    private readonly List<KeptRow> farthest = [];
    private double leastOfFarthest = keepAll ? double.PositiveInfinity : 0;
    private double people;
    private int trimAt = KeptRows.Capacity(width, []);

    /// <summary>A row's size grows with the fourth power of its distance, as its part in the tests' null laws does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Offer(int group, Batch batch, int first, int end)
    {
        while (thresholds.Count <= group)
        {
            thresholds.Add(0);
        }

        ReadOnlySpan<double> counts = batch.Weights,
            distances = batch.Remoteness;
        ReadOnlySpan<long> lines = batch.Lines;
        ref double threshold = ref CollectionsMarshal.AsSpan(thresholds)[group];
        for (int row = first; row < end; row++)
        {
            double remoteness = distances[row],
                size = counts[row] * (1 + (remoteness * remoteness)),
                draw = Uniform(lines[row], remoteness);
            if (size > threshold * draw || remoteness > leastOfFarthest)
            {
                Take(group, batch, row, size, draw);
            }
        }
    }

    public KeptRows Finish()
    {
        if (!keepAll)
        {
            Trim();
        }

        if (CollectionsMarshal.AsSpan(thresholds).ContainsAnyExcept(0))
        {
            AddFarthest();
        }

        KeptRow[] kept = [.. rows];
        return new KeptRows(() => kept, [.. thresholds], keepAll);
    }

    /// <summary>SplitMix64's mixing function.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    /// <summary>A draw in (0, 1] that the row itself fixes. Threads and shards need share no generator.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Uniform(long line, double remoteness)
    {
        ulong bits = Mix(((ulong)line * 0x9E3779B97F4A7C15) ^ BitConverter.DoubleToUInt64Bits(remoteness));
        return ((long)(bits >> 11) + 1) * (1.0 / (1L << 53));
    }

    private void Take(int group, Batch batch, int index, double size, double draw)
    {
        var row = new KeptRow(
            group,
            batch.Row(index).ToArray(),
            batch.Weights[index],
            size,
            size / draw,
            batch.Source ?? source,
            batch.Line(index)
        );
        if (batch.Remoteness[index] > leastOfFarthest)
        {
            farthest.Add(row);
            if (farthest.Count >= 2 * Farthest)
            {
                KeepFarthest();
            }
        }

        if (size > thresholds[group] * draw)
        {
            rows.Add(row);
        }

        if (keepAll)
        {
            people += row.Count;
            Limits.CheckResampled(people, width, source);
        }
        else if (rows.Count > trimAt)
        {
            Trim();
        }
    }

    private void KeepFarthest()
    {
        farthest.Sort((a, b) => (b.Size / b.Count).CompareTo(a.Size / a.Count));
        farthest.RemoveRange(Math.Min(Farthest, farthest.Count), Math.Max(0, farthest.Count - Farthest));
        leastOfFarthest = farthest.Count < Farthest ? 0 : Math.Sqrt((farthest[^1].Size / farthest[^1].Count) - 1);
    }

    /// <summary>A size of at least the threshold is a chance of 1.</summary>
    private void AddFarthest()
    {
        KeepFarthest();
        HashSet<KeptRow> certain = new(farthest, ReferenceEqualityComparer.Instance);
        _ = rows.RemoveAll(certain.Contains);
        foreach (KeptRow row in farthest)
        {
            double growth = Math.Max(1, Math.BitIncrement(thresholds[row.Group] / row.Size));
            rows.Add(row with { Size = growth * row.Size, Priority = growth * row.Priority });
        }
    }

    /// <summary>The sample may grow by half before the next trim, so that trims are few.</summary>
    private void Trim()
    {
        KeptRows.Trim(rows, CollectionsMarshal.AsSpan(thresholds), width);
        trimAt = KeptRows.Capacity(width, CollectionsMarshal.AsSpan(thresholds)) * 3 / 2;
    }
}
