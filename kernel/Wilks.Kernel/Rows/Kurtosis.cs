namespace Wilks.Kernel;

/// <summary>
/// Mardia's b = mean of d⁴, as a multiple of its normal expectation and as a z-score. The mean of d² is p at the fit,
/// so b = p² + mean of (d² - p)². That form holds for a sample of the rows, and for incomplete rows with their own p.
/// </summary>
internal sealed record Kurtosis(double Relative, double Z)
{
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
            if (n > Math.Max(3, rows[i].Values.Count + 1))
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

    /// <summary>Anscombe and Glynn's (1983) transformation of b₂ to a normal deviate, from its exact mean, variance and skewness.</summary>
    public static double Deviate(double kurtosis, double n)
    {
        double standardised = (kurtosis - (3 * (n - 1) / (n + 1))) * (n + 1) / Math.Sqrt(24 * n * (n - 2) * (n - 3) / ((n + 3) * (n + 5))),
            skewness = 6 * ((n * n) - (5 * n) + 2) / ((n + 7) * (n + 9)) * Math.Sqrt(6 * (n + 3) * (n + 5) / (n * (n - 2) * (n - 3))),
            freedom = 6 + (8 / skewness * ((2 / skewness) + double.Hypot(1, 2 / skewness))),
            root = Math.Cbrt((1 - (2 / freedom)) / Math.Max(0, 1 + (standardised * Math.Sqrt(2 / (freedom - 4)))));
        return (1 - (2 / (9 * freedom)) - root) / Math.Sqrt(2 / (9 * freedom));
    }
}
