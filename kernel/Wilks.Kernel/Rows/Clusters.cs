namespace Wilks.Kernel;

/// <summary>Rows that belong together. Clusters are independent, so a row's part in anything is first summed within its cluster.</summary>
internal sealed class Clusters
{
    private Clusters(Row[] rows)
    {
        Rows = rows;
        Count = rows.Max(row => row.Cluster) + 1;
        int[] inGroups = [.. rows.DistinctBy(row => (row.Group, row.Cluster)).CountBy(row => row.Group).Select(group => group.Value)];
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

    public double[] Sum(double[] ofRows)
    {
        var sums = new double[Count];
        for (int i = 0; i < Rows.Length; i++)
        {
            sums[Rows[i].Cluster] += Rows[i].Weight * ofRows[i];
        }

        return sums;
    }

    /// <summary>Each cluster's score, in a row.</summary>
    public Dense Scores(Estimate point, LinearPattern pattern)
    {
        const int Block = 512;
        var residuals = new Residuals(point);
        var sums = new Dense(Count, pattern.Parameters);
        foreach (Row[] block in Rows.Chunk(Block))
        {
            Dense scores = residuals.Scores(block, pattern);
            for (int i = 0; i < block.Length; i++)
            {
                Vectors.AddMultiple(sums.Row(block[i].Cluster), block[i].Weight, scores.Row(i));
            }
        }

        return sums;
    }

    /// <summary>
    /// The law of W. The score statistic is Q = |Σ u_c|², where u_c is the part of a cluster's score outside the null model.
    /// If the signs of whole clusters are drawn at random, Q has the mean Σ|u_c|² and the variance 2 Σ (u_c·u_d)² over pairs.
    /// The law with those moments is stretched by W/Q, so that W gets the p-value of Q.
    /// </summary>
    public ScaledChiSquare Law(double statistic, Estimate underNull, Metric outer, LinearPattern inner)
    {
        Dense outside = outer.Outside(Scores(underNull, outer.Pattern), inner);
        double[] squares = Vectors.Tabulate(Count, c => Vectors.Dot(outside.Row(c), outside.Row(c))),
            total = outside.Transpose().Times(Vectors.Filled(Count, 1));
        double mean = Vectors.Sum(squares),
            pairs = outside.SquaredProducts() - Vectors.Dot(squares, squares),
            score = Vectors.Dot(total, total);
        double stretch = statistic > 0 && score > 0 ? statistic / score : 1;
        return new ScaledChiSquare(stretch * mean, mean * mean / Math.Max(pairs, Tolerances.Typed * mean * mean));
    }
}
