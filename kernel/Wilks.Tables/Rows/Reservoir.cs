using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Wilks.Kernel;

namespace Wilks.Tables;

/// <summary>
/// Collects the <see cref="KeptRows"/> of a table while it is read. Which rows are kept depends on the scores and their
/// order alone: not on lines, on how the file was cut into batches, or on how their distances were rounded.
/// </summary>
internal sealed class Reservoir(int width, bool keepAll, string source)
{
    private const int Farthest = 100,
        MostGuides = 512;

    private readonly List<KeptRow> rows = [];
    private readonly List<double> thresholds = [];

    // The farthest rows so far, which are kept for certain so that pictures show the extremes.
    private readonly List<KeptRow> farthest = [];
    private double leastOfFarthest = keepAll ? double.PositiveInfinity : 0;
    private double people;

    // Every so many rows, so that the yardstick follows a table that is sorted. It is renewed whenever the rows have doubled.
    private readonly List<double[]> guides = [];
    private readonly List<(KeptRow Row, double Draw)> beforeYardstick = [];
    private volatile Remoteness? yardstick;
    private long offered,
        stride = 1;
    private int trimAt = KeptRows.Capacity(width, []);

    /// <summary>Any thread may do this ahead of the offer, which then measures again only if the yardstick has changed.</summary>
    public void Measure(Batch batch)
    {
        batch.Yardstick = yardstick;
        batch.Yardstick?.Compute(batch.Values, batch.Remoteness);
    }

    /// <summary>Offers the rows from <paramref name="first"/> on, which have these groups.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Offer(ReadOnlySpan<int> groups, Batch batch, int first)
    {
        ReadOnlySpan<double> counts = batch.Weights,
            distances = batch.Remoteness;
        for (int row = first; row < first + groups.Length; row++)
        {
            int group = groups[row - first];
            while (thresholds.Count <= group)
            {
                thresholds.Add(0);
            }

            ReadOnlySpan<double> scores = batch.Row(row);
            double draw = Uniform(offered, scores[0]);
            if (yardstick is not { } current)
            {
                beforeYardstick.Add((Copy(group, batch, row), draw));
            }
            else
            {
                double remoteness = batch.Yardstick == current ? distances[row] : current.Plainly(scores);
                if (Size(counts[row], remoteness) > thresholds[group] * draw || remoteness > leastOfFarthest)
                {
                    Take(Copy(group, batch, row), remoteness, draw);
                }
            }

            if ((offered++ & (stride - 1)) == 0)
            {
                AddGuide(scores);
            }
        }
    }

    public KeptRows Finish()
    {
        if (yardstick is null)
        {
            RenewYardstick();
        }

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

    /// <summary>A row's size grows with the fourth power of its distance, as its part in the tests' null laws does.</summary>
    private static double Size(double count, double remoteness) => count * (1 + (remoteness * remoteness));

    /// <summary>A draw in (0, 1] from a row's place among the people and its first score. Shards need share no generator.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Uniform(long place, double score)
    {
        ulong bits = Mix(((ulong)place * 0x9E3779B97F4A7C15) ^ BitConverter.DoubleToUInt64Bits(double.IsNaN(score) ? 0 : score + 0.0));
        return ((long)(bits >> 11) + 1) * (1.0 / (1L << 53));
    }

    private KeptRow Copy(int group, Batch batch, int row) =>
        new(group, batch.Row(row).ToArray(), batch.Weights[row], batch.Source ?? source, batch.Line(row)) { Cluster = batch.Tag(row).Unit };

    private void AddGuide(ReadOnlySpan<double> scores)
    {
        guides.Add(scores.ToArray());
        if (guides.Count == MostGuides)
        {
            RenewYardstick();
            double[][] alternate = Vectors.Tabulate(MostGuides / 2, i => guides[2 * i]);
            guides.Clear();
            guides.AddRange(alternate);
            stride *= 2;
        }
    }

    private void RenewYardstick()
    {
        var renewed = new Remoteness(Dense.OfRows(guides, width).Values, width);
        beforeYardstick.ForEach(early => Take(early.Row, renewed.Plainly(early.Row.Values), early.Draw));
        beforeYardstick.Clear();
        yardstick = renewed;
    }

    private void Take(KeptRow copy, double remoteness, double draw)
    {
        double size = Size(copy.Count, remoteness);
        KeptRow row = copy with { Size = size, Priority = size / draw };
        if (remoteness > leastOfFarthest)
        {
            farthest.Add(row);
            if (farthest.Count >= 2 * Farthest)
            {
                KeepFarthest();
            }
        }

        if (size > thresholds[row.Group] * draw)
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
