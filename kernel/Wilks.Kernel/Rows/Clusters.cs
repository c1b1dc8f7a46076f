namespace Wilks.Kernel;

/// <summary>Rows that belong together. Clusters are independent, so a row's part in anything is first summed within its cluster.</summary>
internal sealed class Clusters
{
    private double[]? stretches;

    private Clusters(Row[] rows)
    {
        Rows = rows;
        Count = rows.Max(row => row.Cluster) + 1;

        // Rows are in order of group, so a cluster is new to a group unless it was last seen there.
        int[] lastGroups = Vectors.Tabulate(Count, _ => -1),
            inGroups = new int[rows[^1].Group + 1];
        foreach (Row row in rows)
        {
            inGroups[row.Group] += lastGroups[row.Cluster] == row.Group ? 0 : 1;
            lastGroups[row.Cluster] = row.Group;
        }

        inGroups = Array.FindAll(inGroups, count => count > 0);
        FewestInGroup = inGroups.Min();
        DegreesOfFreedom = Count - (inGroups.Sum() == Count ? inGroups.Length : 1);
    }

    public Row[] Rows { get; }

    public int Count { get; }

    public int FewestInGroup { get; }

    /// <summary>A group that has clusters of its own uses up one for its mean.</summary>
    public int DegreesOfFreedom { get; }

    /// <summary>Sums about estimates are too small in their squares, and this makes up for it.</summary>
    public double Unbias => (double)Count / DegreesOfFreedom;

    /// <summary>Null if the rows are independent.</summary>
    public static Clusters? Of(Row[]? rows) => rows is [{ Cluster: >= 0 }, ..] ? new(rows) : null;

    /// <summary>
    /// The jackknife's sums of the rows' influences. A cluster with a share h of its group pulls the estimate towards itself,
    /// which shrinks its sum by 1 - h. Undone, the squares are too large by 1/(1 - 1/G) for G clusters in the group.
    /// </summary>
    public double[] Jackknifed(ReadOnlySpan<double> influences)
    {
        stretches ??= [.. Rows.GroupBy(row => row.Group).SelectMany(Stretches)];
        var sums = new double[Count];
        for (int i = 0; i < Rows.Length; i++)
        {
            sums[Rows[i].Cluster] += Rows[i].Weight * stretches[i] * influences[i];
        }

        return sums;
    }

    /// <summary>
    /// The degrees of freedom of the sum of their squares, after Bell and McCaffrey: Satterthwaite's, if each cluster's part
    /// grew with the sizes of its rows' influences, times their usual size in its group. They are fewer where a few clusters
    /// weigh most, as those of one group do against the average of many, but the many others leave two.
    /// </summary>
    public double Freedom(ReadOnlySpan<double> influences)
    {
        double[] sizes = influences.ToArray(),
            sums = new double[Rows[^1].Group + 1],
            people = new double[sums.Length];
        for (int i = 0; i < Rows.Length; i++)
        {
            sums[Rows[i].Group] += Rows[i].Weight * (sizes[i] = Math.Abs(sizes[i]));
            people[Rows[i].Group] += Rows[i].Weight;
        }

        for (int i = 0; i < Rows.Length; i++)
        {
            sizes[i] *= sums[Rows[i].Group] / people[Rows[i].Group];
        }

        double[] parts = Jackknifed(sizes);
        double matched = Math.Pow(Vectors.Sum(parts), 2) / Vectors.Dot(parts, parts) * (1 - (1.0 / FewestInGroup));
        return Math.Max(matched, Math.Clamp(DegreesOfFreedom, 1, 2));
    }

    /// <summary>Each cluster's score, in a row.</summary>
    public Dense Scores(Estimate point, LinearPattern pattern, CancellationToken stop)
    {
        var residuals = new Residuals(point);
        var sums = new Dense(Count, pattern.Parameters);
        var score = new double[pattern.Parameters];
        foreach (Row row in Rows)
        {
            stop.ThrowIfCancellationRequested();
            residuals.WriteScore(row, pattern, score);
            Vectors.AddMultiple(sums.Row(row.Cluster), row.Weight, score);
        }

        return sums;
    }

    /// <summary>
    /// The law of W. The score statistic is Q = |Σ u_c|², where u_c is the part of a cluster's score outside the null model.
    /// If the signs of whole clusters are drawn at random, Q has the mean Σ|u_c|² and the variance 2 Σ (u_c·u_d)² over pairs.
    /// The law with those moments is stretched by W/Q, so that W gets the p-value of Q.
    /// </summary>
    public ScaledChiSquare Law(double statistic, Estimate underNull, Metric outer, LinearPattern inner, CancellationToken stop)
    {
        Dense outside = outer.Outside(Scores(underNull, outer.Pattern, stop), inner, stop);
        double[] squares = Vectors.Tabulate(Count, c => Vectors.Dot(outside.Row(c), outside.Row(c))),
            total = new double[outside.Columns];
        for (int c = 0; c < Count; c++)
        {
            Vectors.AddMultiple(total, 1, outside.Row(c));
        }

        // Groups are compared about their common estimate, which each cluster pulls towards itself by its share of the people.
        double[] sizes = Sizes(Rows);
        double people = Vectors.Sum(sizes);
        double Unshrunk(int c) => DegreesOfFreedom < Count - 1 ? squares[c] / (1 - (sizes[c] / people)) : squares[c];
        double mean = Vectors.Indices(Count).Sum(Unshrunk),
            pairs = outside.SquaredProducts() - Vectors.Dot(squares, squares),
            score = Vectors.Dot(total, total);
        double stretch = statistic > 0 && score > 0 ? statistic / score : 1;
        return new ScaledChiSquare(stretch * mean, mean * mean / Math.Max(pairs, Tolerances.Typed * mean * mean));
    }

    private double[] Sizes(IEnumerable<Row> rows)
    {
        var sizes = new double[Count];
        foreach (Row row in rows)
        {
            sizes[row.Cluster] += row.Weight;
        }

        return sizes;
    }

    private IEnumerable<double> Stretches(IEnumerable<Row> group)
    {
        double[] sizes = Sizes(group);
        double people = Vectors.Sum(sizes),
            shrink = Math.Sqrt(1 - (1.0 / sizes.Count(size => size > 0)));
        return group.Select(row => shrink / (1 - (sizes[row.Cluster] / people)));
    }
}
