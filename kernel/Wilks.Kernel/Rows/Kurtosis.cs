namespace Wilks.Kernel;

/// <summary>
/// Mardia's b = mean of d⁴, as a multiple of its normal expectation and as a z-score. The mean of d² is p at the fit,
/// so b = p² + mean of (d² - p)². That form holds for a sample of the rows, and for incomplete rows with their own p.
/// </summary>
internal sealed record Kurtosis(double Relative, double Z)
{
    /// <summary>The same for one total of complete rows in one group.</summary>
    public static Kurtosis? OfValues(Row[] rows, Func<Row, double> value, double mean, double variance, double count)
    {
        Row[] values = Array.FindAll(Array.ConvertAll(rows, row => row with { Values = [value(row)] }), row => row.Observed == 1);
        return Of(values, Array.ConvertAll(values, row => Math.Pow(row.Values[0] - mean, 2) / variance), [count]);
    }

    /// <summary>Pools the groups that have more rows than it takes to fix their distances; null if none has.</summary>
    public static Kurtosis? Of(Row[] rows, double[] distances, double[] counts)
    {
        double excess = 0,
            expected = 0,
            variance = 0;
        for (int i = 0; i < rows.Length; i++)
        {
            double n = counts[rows[i].Group],
                p = rows[i].Observed,
                weight = rows[i].Weight;
            if (n > Math.Max(3, rows[i].Values.Length + 1))
            {
                // The exact mean and variance of b under normality, for complete rows.
                double mean = p * (p + 2) * (n - 1) / (n + 1),
                    spread = 8 * p * (p + 2) * n * (n - 3) * (n - p - 1) * (n - p + 1) / ((n + 1) * (n + 1) * (n + 3) * (n + 5));
                excess += weight * (((distances[i] - p) * (distances[i] - p)) + (p * p) - mean);
                expected += weight * mean;
                variance += weight * weight / rows[i].Count * spread;
            }
        }

        return variance > 0 ? new Kurtosis(1 + (excess / expected), excess / Math.Sqrt(variance)) : null;
    }
}
