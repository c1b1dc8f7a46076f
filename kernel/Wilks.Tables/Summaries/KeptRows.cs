using Wilks.Kernel;

namespace Wilks.Tables;

/// <summary>A row that a summary kept, with its place in its source.</summary>
internal sealed record KeptRow(int Group, double[] Values, double Count, string Source, long Line)
{
    /// <summary>A hash of whatever it would belong to, if rows belong together.</summary>
    public ulong Cluster { get; init; }

    public double Size { get; init; } = 1;

    /// <summary>The size over a uniform draw.</summary>
    public double Priority { get; init; } = 1;
}

/// <summary>Kept rows in order of group, each beside the kernel's view of it.</summary>
internal sealed record WeighedRows(KeptRow[] Kept, Row[] Weighted, bool AreAll);

/// <summary>
/// All the rows of a summary, or a bounded priority sample of them (Duffield, Lund and Thorup 2007): those whose
/// priority passes their group's threshold τ. A row's chance is then min(1, size/τ), so far rows are kept for certain,
/// weighted sums are unbiased, and samples merge.
/// </summary>
internal sealed class KeptRows
{
    // Thresholds are powers of this, so that they do not depend on the order in which samples were merged.
    private const double Step = 1.125;

    // Lazy, so that choosing columns costs nothing until the rows are needed.
    private readonly Lazy<KeptRow[]> rows;
    private readonly double[] thresholds;

    public KeptRows(Func<KeptRow[]> rows, double[] thresholds, bool isUnbounded) =>
        (this.rows, this.thresholds, IsUnbounded) = (new(rows), thresholds, isUnbounded);

    public KeptRow[] Rows => rows.Value;

    /// <summary>Whether the reader was asked to keep every row, however many.</summary>
    public bool IsUnbounded { get; }

    public bool AreAll => !thresholds.AsSpan().ContainsAnyExcept(0);

    public static KeptRows OfAll(KeptRow[] rows, int groups) => new(() => rows, new double[groups], isUnbounded: true);

    /// <summary>How many rows are held, given the groups' thresholds: all up to a bound, and past it a sample of a quarter as many.</summary>
    public static int Capacity(int columns, ReadOnlySpan<double> thresholds)
    {
        const int Fewest = 2000,
            ForEachGroup = 25;
        int all = Math.Clamp((1 << 19) / columns, Fewest, 25_000);
        return thresholds.ContainsAnyExcept(0) ? Math.Clamp(Math.Max(all / 4, ForEachGroup * thresholds.Length), Fewest, all) : all;
    }

    /// <summary>Raises the threshold of whichever group has the most rows, until the rest can be held.</summary>
    public static void Trim(List<KeptRow> rows, Span<double> thresholds, int columns)
    {
        // The search reads copies of the priorities, since to visit a row is a miss of the cache.
        double[] counts = new double[thresholds.Length],
            raised = new double[thresholds.Length];
        rows.ForEach(row => counts[row.Group]++);
        double[][] priorities = Array.ConvertAll(counts, count => new double[(int)count]);
        var filled = new int[thresholds.Length];
        rows.ForEach(row => priorities[row.Group][filled[row.Group]++] = row.Priority);
        for (int held = rows.Count; held > Capacity(columns, thresholds);)
        {
            int group = Vectors.IndexOfLargest(counts);
            raised[group] = thresholds[group] = Math.Max(Step, thresholds[group] * Step);
            int passing = CountAbove(priorities[group], raised[group]);
            (held, counts[group]) = (held - (int)counts[group] + passing, passing);
        }

        _ = rows.RemoveAll(row => row.Priority <= raised[row.Group]);
    }

    /// <summary>The sample of all the parts' rows. They must have the same columns and groups.</summary>
    public static KeptRows Merge(KeptRows[] parts, int columns)
    {
        double[] thresholds = Vectors.Tabulate(parts[0].thresholds.Length, g => parts.Max(part => part.thresholds[g]));
        bool isUnbounded = Array.Exists(parts, part => part.IsUnbounded);
        List<KeptRow> rows = [];
        foreach (KeptRows part in parts)
        {
            bool passes = part.thresholds.AsSpan().SequenceEqual(thresholds);
            rows.AddRange(passes ? part.Rows : Array.FindAll(part.Rows, row => row.Priority > thresholds[row.Group]));
        }

        if (!isUnbounded)
        {
            Trim(rows, thresholds, columns);
        }

        KeptRow[] merged = [.. rows];
        return new KeptRows(() => merged, thresholds, isUnbounded);
    }

    /// <summary>A group's weights sum to its count. Any clusters are numbered as they come.</summary>
    public WeighedRows Weigh(double[] counts, Clustering? clustering)
    {
        Dictionary<(ulong Cluster, int Group), int> numbers = [];
        int Number(KeptRow row)
        {
            (ulong, int) key = (row.Cluster, clustering!.SpansGroups ? 0 : row.Group);
            return numbers.TryGetValue(key, out int number) ? number : numbers[key] = numbers.Count;
        }

        KeptRow[] byGroup = counts.Length == 1 ? Rows : [.. Rows.OrderBy(row => row.Group)];
        double Weight(KeptRow row) => row.Count * Math.Max(1, thresholds[row.Group] / row.Size);
        var totals = new double[counts.Length];
        Array.ForEach(byGroup, row => totals[row.Group] += Weight(row));
        Row Weighed(KeptRow row) =>
            new(row.Group, row.Values, row.Count, Weight(row) * (counts[row.Group] / totals[row.Group]))
            {
                Cluster = clustering is null ? -1 : Number(row),
            };
        return new(byGroup, Array.ConvertAll(byGroup, Weighed), AreAll);
    }

    public KeptRows Where(Predicate<KeptRow> wanted) => new(() => Array.FindAll(Rows, wanted), thresholds, IsUnbounded);

    /// <summary>Rows that are left with no score go.</summary>
    public KeptRows MapScores(Func<double[], double[]> map)
    {
        KeptRow[] Mapped() => Array.ConvertAll(Rows, row => row with { Values = map(row.Values) });
        return new(() => Array.FindAll(Mapped(), row => row.Values.AsSpan().ContainsAnyExcept(double.NaN)), thresholds, IsUnbounded);
    }

    /// <summary>Moves group g to <paramref name="targets"/>[g]; a negative target leaves it out.</summary>
    public KeptRows Regroup(int[] targets, int groups)
    {
        var moved = new double[groups];
        foreach (int g in Array.FindAll(Vectors.Indices(targets.Length), g => targets[g] >= 0))
        {
            moved[targets[g]] = Math.Max(moved[targets[g]], thresholds[g]);
        }

        bool Stays(KeptRow row) => targets[row.Group] >= 0 && row.Priority > moved[targets[row.Group]];
        KeptRow[] Moved() => Array.ConvertAll(Array.FindAll(Rows, Stays), row => row with { Group = targets[row.Group] });
        return new(targets.AsSpan().SequenceEqual(Vectors.Indices(targets.Length)) ? () => Rows : Moved, moved, IsUnbounded);
    }

    private static int CountAbove(ReadOnlySpan<double> priorities, double threshold)
    {
        int count = 0;
        foreach (double priority in priorities)
        {
            count += priority > threshold ? 1 : 0;
        }

        return count;
    }
}
