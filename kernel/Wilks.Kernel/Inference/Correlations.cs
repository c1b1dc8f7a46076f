namespace Wilks.Kernel;

internal sealed record Correlation(int First, int Second, double Value);

/// <summary>What the correlations within a set of columns show. NaN entries, which the data do not identify, are passed over.</summary>
internal static class Correlations
{
    public static Correlation? Lowest(Dense covariance, int[] set)
    {
        Correlation? lowest = null;
        for (int a = 0; a < set.Length; a++)
        {
            for (int b = a + 1; b < set.Length; b++)
            {
                double value = Between(covariance, set[a], set[b]);
                if (value < (lowest?.Value ?? double.PositiveInfinity))
                {
                    lowest = new(set[a], set[b], value);
                }
            }
        }

        return lowest;
    }

    /// <summary>
    /// The smaller part of a set that runs against the larger, as reversed items do. The column whose correlations
    /// sum to the least is turned round, until no sum is negative by more than chance.
    /// </summary>
    public static int[] Reversed(Dense covariance, int[] set, double rows)
    {
        int k = set.Length;
        double[] signs = Vectors.Filled(k, 1);
        double[] scales = Array.ConvertAll(set, j => 1 / Math.Sqrt(covariance[j, j])),
            sums = new double[k];
        void AddKnown(double multiple, int a)
        {
            for (int b = 0; b < k; b++)
            {
                double correlation = covariance[set[a], set[b]] * scales[a] * scales[b];
                sums[b] += a != b && double.IsFinite(correlation) ? multiple * correlation : 0;
            }
        }

        Array.ForEach(Vectors.Indices(k), a => AddKnown(1, a));

        // The sum of k - 1 null correlations has the variance (k - 1)/N, and the worst of k is searched for.
        double chance = Math.Sqrt((k - 1) / rows * (4 + (2 * Math.Log(k))));
        while (true)
        {
            int worst = Vectors.IndexOfLargest(Vectors.Tabulate(k, a => -signs[a] * sums[a]));
            if (!(signs[worst] * sums[worst] < -chance))
            {
                break;
            }

            signs[worst] = -signs[worst];
            AddKnown(2 * signs[worst], worst);
        }

        // If the parts are equal, the first column is taken to be the right way round.
        double fewer = Vectors.Sum(signs) == 0 ? -signs[0] : -Math.Sign(Vectors.Sum(signs));
        return Array.ConvertAll(Array.FindAll(Vectors.Indices(k), a => signs[a] == fewer), a => set[a]);
    }

    /// <summary>Greenhouse and Geisser's ε = (tr CΣC)² / ((p - 1) tr (CΣC)²), where C centres.</summary>
    public static double Epsilon(Dense covariance)
    {
        int p = covariance.Rows;
        Dense centring = Dense.Identity(p);
        centring.AddOuter(-1.0 / p, Vectors.Filled(p, 1));
        Dense centred = centring.Around(covariance);
        return Math.Pow(Vectors.Sum(centred.DiagonalEntries()), 2) / ((p - 1) * centred.TraceOfSquare());
    }

    private static double Between(Dense covariance, int i, int j) =>
        covariance[i, j] / Math.Sqrt(covariance[i, i]) / Math.Sqrt(covariance[j, j]);
}
