namespace Wilks.Kernel;

/// <summary>Mardia's b = mean of ((x - x̄)'S⁻¹(x - x̄))², as a multiple of its normal expectation and as a z-score.</summary>
internal sealed record Kurtosis(double Relative, double Z, int Rows)
{
    /// <summary>Pools the groups that have enough complete rows; null if none has.</summary>
    public static Kurtosis? Of(IEnumerable<Dense> groups)
    {
        double observed = 0,
            expected = 0,
            variance = 0;
        int rows = 0;
        foreach (Dense group in groups.Where(g => g.Rows > Math.Max(3, g.Columns + 1)))
        {
            Moments moments = Moments.Of(group.Values, group.Columns);
            if (Factor.Of(moments.ScatterMatrix.Scaled(1 / moments.Count)) is not { } factor)
            {
                continue;
            }

            Dense centred = group.Copy();
            for (int i = 0; i < centred.Rows; i++)
            {
                Vectors.AddMultiple(centred.Row(i), -1, moments.Mean);
            }

            Dense white = factor.Whiten(centred.Transpose()).Transpose();
            for (int i = 0; i < white.Rows; i++)
            {
                observed += Math.Pow(Vectors.Dot(white.Row(i), white.Row(i)), 2);
            }

            // The exact mean and variance of n·b under normality.
            double n = group.Rows,
                p = group.Columns;
            expected += n * p * (p + 2) * (n - 1) / (n + 1);
            variance += n * n * 8 * p * (p + 2) * (n - 3) * (n - p - 1) * (n - p + 1) / ((n + 1) * (n + 1) * (n + 3) * (n + 5));
            rows += group.Rows;
        }

        return rows == 0 ? null : new Kurtosis(observed / expected, (observed - expected) / Math.Sqrt(variance), rows);
    }
}
