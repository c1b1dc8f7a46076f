using Wilks.Kernel;

namespace Wilks.Tables;

/// <summary>
/// Whether rows that share a level are more alike than chance, by a one-way analysis of variance: the log of its p-value,
/// and the share of the variance that the levels explain beyond chance.
/// </summary>
internal readonly record struct Likeness(double LogP, double Explained)
{
    // Our own levels: for evidence that stands alone, that needs the layout's support, and that is no evidence.
    public bool IsPlain => LogP < Math.Log(0.001);

    public bool IsLikely => LogP < Math.Log(0.01);

    public bool IsAbsent => LogP > Math.Log(0.05);

    public static Likeness Of(Grouping levels, double[] values)
    {
        (double[] counts, double[] means) = Means(levels, values);
        double rows = Vectors.Sum(counts),
            groups = counts.Count(count => count > 0),
            grand = Vectors.Dot(counts, means) / rows,
            between = counts.Zip(means, (count, mean) => count * (mean - grand) * (mean - grand)).Sum(),
            within = Residuals(levels, values).Where(double.IsFinite).Sum(residual => residual * residual),
            ratio = between / (groups - 1) / (within / (rows - groups));
        return !(ratio > 1 && groups > 1 && rows > groups) ? new(0, 0)
            : within <= Tolerances.Arithmetic * between ? new(double.NegativeInfinity, 1)
            : new(FRatio.LogUpperTail(groups - 1, rows - groups, ratio), between * (1 - (1 / ratio)) / (between + within));
    }

    /// <summary>The same for the means of cells that lie within the levels, so that each cell counts once.</summary>
    public static Likeness OfCells(Grouping levels, Grouping cells, double[] values)
    {
        (double[] counts, double[] means) = Means(cells, values);
        var ofCells = new Grouping(cells.Count, cell => counts[cell] > 0 ? levels[cells.FirstRows[cell]] : Grouping.None);
        return Of(ofCells, means);
    }

    /// <summary>Each value less the mean of its level.</summary>
    public static double[] Residuals(Grouping levels, double[] values)
    {
        double[] means = Means(levels, values).Means;
        return Vectors.Tabulate(values.Length, row => levels[row] < 0 ? double.NaN : values[row] - means[levels[row]]);
    }

    public static (double[] Counts, double[] Means) Means(Grouping levels, double[] values)
    {
        (double[] counts, double[] means) = (new double[levels.Count], new double[levels.Count]);
        for (int row = 0; row < values.Length; row++)
        {
            if (levels[row] is >= 0 and int level && !double.IsNaN(values[row]))
            {
                means[level] += (values[row] - means[level]) / ++counts[level];
            }
        }

        return (counts, means);
    }
}
