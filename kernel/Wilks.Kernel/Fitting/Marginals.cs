namespace Wilks.Kernel;

/// <summary>Available-case means and variances, which set the origin and the units of a fit.</summary>
internal static class Marginals
{
    /// <summary>A column that tells a group nothing takes its values from all groups, or from the combinations that involve it.</summary>
    public static Estimate Of(Sample sample)
    {
        int p = sample.Variables;
        Running[] own = new Running[sample.Groups * p],
            pooled = new Running[p],
            combined = new Running[p];
        foreach ((int group, int[] observed, Dense? combinations, Moments moments) in sample.Strata)
        {
            for (int i = 0; i < moments.Dimension; i++)
            {
                double scatter = moments.HasScatter ? moments.ScatterMatrix[i, i] : 0;
                if (combinations is null)
                {
                    own[(group * p) + observed[i]].Add(moments.Count, moments.Mean[i], scatter);
                    pooled[observed[i]].Add(moments.Count, moments.Mean[i], scatter);
                    continue;
                }

                double norm = Vectors.Dot(combinations.Row(i), combinations.Row(i));
                foreach (int j in observed.Where(j => combinations[i, j] != 0))
                {
                    combined[j].Add(moments.Count, moments.Mean[i] * combinations[i, j] / norm, scatter / norm);
                }
            }
        }

        var marginals = Estimate.Empty(p, sample.Groups);
        for (int entry = 0; entry < own.Length; entry++)
        {
            int j = entry % p;
            Running best =
                own[entry].Scatter > 0 ? own[entry]
                : pooled[j].Scatter > 0 || combined[j].Count == 0 ? pooled[j]
                : combined[j];
            marginals.Mean[entry] = own[entry].Count > 0 ? own[entry].Mean : best.Mean;
            marginals.Covariance[(entry * p) + j] = best.Scatter / best.Count;
        }

        return marginals;
    }

    private struct Running
    {
        public double Count,
            Mean,
            Scatter;

        public void Add(double count, double mean, double scatter)
        {
            double gap = mean - Mean,
                share = count / (Count + count);
            Scatter += scatter + (Count * share * gap * gap);
            Mean += share * gap;
            Count += count;
        }
    }
}
