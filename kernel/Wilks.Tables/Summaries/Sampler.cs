using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Wilks.Kernel;

namespace Wilks.Tables;

/// <summary>
/// Draws a priority sample of rows (Duffield, Lund and Thorup 2007). A row's priority is its size over a uniform draw, and it
/// stays if that passes its group's threshold τ. Its chance is then min(1, size/τ), so far rows are kept for certain, weighted
/// sums are unbiased, and samples merge. Which rows stay depends on the scores and their order alone.
/// </summary>
internal sealed class Sampler
{
    /// <summary>Once every group has more people than this, the robust law is as good as permutations, and a sample of the rows will do.</summary>
    public const int MostInSmallGroup = 1000;

    /// <summary>Where an analysis needs every row, so many scores are held.</summary>
    public const int MostReadings = 1 << 21;

    // So many of the farthest rows are kept for certain, so that pictures show the extremes.
    private const int Farthest = 100;
    private const int MostGuides = 512,
        FewestHeld = 2000;

    // Thresholds are powers of this, so that they do not depend on the order in which samples were merged.
    private const double Step = 1.125;

    private readonly RowStore kept;
    private readonly List<double> thresholds = [];

    // Every so many rows, so that the yardstick follows a table that is sorted. It is renewed whenever the rows have doubled.
    private readonly RowStore guides;
    private volatile Remoteness yardstick;
    private long offered,
        stride = 1;
    private double leastOfFarthest;
    private int trimAt;
    private readonly bool isSample;

    /// <summary>Starts with the rows that have been read so far. If no sample is wanted, they only get their priorities, and none may follow.</summary>
    public Sampler(RowStore first, bool isSample)
    {
        (kept, guides, this.isSample) = (new(first.Width), new(first.Width), isSample);
        trimAt = isSample ? Capacity(first.Width, 1) * 3 / 2 : first.Count;
        _ = kept.Room(Math.Min(first.Count, trimAt));
        yardstick = new Remoteness(first.Scores[..(Math.Min(first.Count, MostGuides) * first.Width)], first.Width);
        Prepare(first)();
    }

    /// <summary>So many rows are all held.</summary>
    public static int MostWhole(int columns) => Math.Clamp((1 << 19) / columns, FewestHeld, 25_000);

    /// <summary>More are held for many groups, since only permutations can test many small ones.</summary>
    public static int MostWhole(int columns, int groups) =>
        (int)Math.Max(MostWhole(columns), Math.Min((long)groups * MostInSmallGroup, MostReadings / columns));

    /// <summary>Of any more, a sample of a quarter as many is.</summary>
    public static int Capacity(int columns, int groups)
    {
        const int ForEachGroup = 25;
        return Math.Clamp(Math.Max(MostWhole(columns) / 4, ForEachGroup * groups), FewestHeld, MostWhole(columns));
    }

    /// <summary>Raises the threshold of whichever group has the most rows, until those that pass can be held.</summary>
    public static void Raise(Span<double> thresholds, RowStore rows, int capacity)
    {
        List<double>[] passing = Vectors.Tabulate(thresholds.Length, _ => new List<double>());
        for (int row = 0; row < rows.Count; row++)
        {
            passing[rows.Groups[row]].Add(rows.Priorities[row]);
        }

        double[] counts = Array.ConvertAll(passing, own => (double)own.Count);
        while (Vectors.Sum(counts) > capacity)
        {
            int group = Vectors.IndexOfLargest(counts);
            double raised = thresholds[group] = Math.Max(Step, thresholds[group] * Step);
            counts[group] -= passing[group].RemoveAll(priority => priority <= raised);
        }
    }

    public static bool Passes(RowStore rows, int row, double threshold) => threshold == 0 || rows.Priorities[row] > threshold;

    /// <summary>Measures the rows, as any thread may. The step that it returns offers them, and must run in order.</summary>
    public Action Prepare(RowStore rows)
    {
        Remoteness used = yardstick;
        double[] distances = System.Buffers.ArrayPool<double>.Shared.Rent(rows.Count);
        used.Compute(rows.Scores, distances.AsSpan(0, rows.Count));
        return () =>
        {
            Offer(rows, used, distances);
            System.Buffers.ArrayPool<double>.Shared.Return(distances);
        };
    }

    /// <summary>The sample, and each group's threshold. A size of at least the threshold is a chance of 1.</summary>
    public (RowStore Rows, double[] Thresholds) Finish(int groups)
    {
        thresholds.AddRange(new double[groups - thresholds.Count]);
        Trim();
        foreach (int row in FarthestRows())
        {
            double growth = Math.Max(1, Math.BitIncrement(thresholds[kept.Groups[row]] / kept.Sizes[row]));
            (kept.Sizes[row], kept.Priorities[row]) = (growth * kept.Sizes[row], growth * kept.Priorities[row]);
        }

        return (kept.Pick(Vectors.Indices(kept.Count)), [.. thresholds]);
    }

    /// <summary>A row's size grows with the fourth power of its distance, as its part in the tests' null laws does.</summary>
    private static double Size(double remoteness) => 1 + (remoteness * remoteness);

    /// <summary>A draw in (0, 1] from a row's place among the people and its first score. Shards need share no generator.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Uniform(long place, double score)
    {
        ulong bits = Identities.Mix(
            ((ulong)place * 0x9E3779B97F4A7C15) ^ BitConverter.DoubleToUInt64Bits(double.IsNaN(score) ? 0 : score + 0.0)
        );
        return ((long)(bits >> 11) + 1) * (1.0 / (1L << 53));
    }

    /// <summary>Rows are measured again only if the yardstick has changed meanwhile.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Offer(RowStore rows, Remoteness used, double[] distances)
    {
        (Side<int> groups, Side<double> counts) = (rows.Groups, rows.Counts);
        bool arePlain = !groups.IsUsed && !counts.IsUsed;
        for (int row = 0; row < rows.Count; row++)
        {
            (int group, double count) = arePlain ? (0, 1) : (groups[row], counts[row]);
            while (thresholds.Count <= group)
            {
                thresholds.Add(0);
            }

            if (used != yardstick)
            {
                (used = yardstick).Compute(rows.Scores[(row * rows.Width)..], distances.AsSpan(row..rows.Count));
            }

            Span<double> scores = rows[row];
            double draw = Uniform(offered, scores[0]),
                size = Size(distances[row]);
            if (count * size > thresholds[group] * draw || size > leastOfFarthest)
            {
                Take(rows, row, count * size, draw);
            }

            if ((offered++ & (stride - 1)) == 0)
            {
                AddGuide(scores);
            }
        }
    }

    private void Take(RowStore rows, int row, double size, double draw)
    {
        kept.Append(rows, [row]);
        (kept.Sizes[kept.Count - 1], kept.Priorities[kept.Count - 1]) = (size, size / draw);
        if (kept.Count > trimAt)
        {
            Trim();
        }
    }

    private void AddGuide(ReadOnlySpan<double> scores)
    {
        scores.CopyTo(guides.Room(1));
        guides.Commit(1, 0);
        if (guides.Count == MostGuides)
        {
            yardstick = new Remoteness(guides.Scores, guides.Width);
            guides.Keep(Vectors.Tabulate(MostGuides / 2, i => 2 * i));
            stride *= 2;
        }
    }

    /// <summary>From the least far of them.</summary>
    private int[] FarthestRows()
    {
        PriorityQueue<int, double> farthest = new();
        for (int row = 0; row < kept.Count; row++)
        {
            if (farthest.Count < Farthest)
            {
                farthest.Enqueue(row, kept.Sizes[row] / kept.Counts[row]);
            }
            else
            {
                _ = farthest.EnqueueDequeue(row, kept.Sizes[row] / kept.Counts[row]);
            }
        }

        return Vectors.Tabulate(farthest.Count, _ => farthest.Dequeue());
    }

    /// <summary>The sample may grow by half before the next trim, so that trims are few.</summary>
    private void Trim()
    {
        int capacity = isSample ? Capacity(kept.Width, thresholds.Count) : kept.Count;
        Raise(CollectionsMarshal.AsSpan(thresholds), kept, capacity);
        int[] farthest = FarthestRows();
        HashSet<int> certain = [.. farthest];
        leastOfFarthest = kept.Sizes[farthest[0]] / kept.Counts[farthest[0]];
        kept.Keep(kept.Find(row => Passes(kept, row, thresholds[kept.Groups[row]]) || certain.Contains(row)));
        trimAt = capacity * 3 / 2;
    }
}
