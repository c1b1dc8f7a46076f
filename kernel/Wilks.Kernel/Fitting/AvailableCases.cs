namespace Wilks.Kernel;

/// <summary>One group's means and covariances, with divisor N - 1, each from the rows that have its column or its pair.</summary>
internal static class AvailableCases
{
    public static Estimate Of(Sample sample, int group)
    {
        int p = sample.Variables;
        ReadOnlySpan<double> origin = sample.Marginals.MeanOf(group);

        // Entry ij of the sums is that of column i, about the origin, over the rows that have both i and j.
        Dense counts = new(p, p),
            sums = new(p, p),
            products = new(p, p);
        foreach (Stratum stratum in sample.Strata.Where(stratum => stratum.Group == group && stratum.Combinations is null))
        {
            (int[] observed, double n, Dense scatter) = (stratum.Observed, stratum.Moments.Count, stratum.Moments.ScatterMatrix);
            double[] mean = stratum.Moments.MeanLess(stratum.Observe(origin));
            for (int a = 0; a < observed.Length; a++)
            {
                for (int b = 0; b < observed.Length; b++)
                {
                    counts[observed[a], observed[b]] += n;
                    sums[observed[a], observed[b]] += n * mean[a];
                    products[observed[a], observed[b]] += scatter[a, b] + (n * mean[a] * mean[b]);
                }
            }
        }

        double Covariance(int i, int j) =>
            counts[i, j] > 1 ? (products[i, j] - (sums[i, j] * sums[j, i] / counts[i, j])) / (counts[i, j] - 1) : double.NaN;
        double[] means = Vectors.Plus(origin, 1, Vectors.Tabulate(p, j => sums[j, j] / counts[j, j]));
        return new Estimate(p, means, Vectors.Tabulate(p * p, entry => Covariance(entry / p, entry % p)));
    }
}
