namespace Wilks.Kernel;

/// <summary>The errors of a free model on complete data, whose estimates are plain averages of e and ee', for e = x - x̄.</summary>
internal static class FreeErrors
{
    /// <summary>Two means have the covariance σ_ab/N, and two variances 2σ_ab²/N.</summary>
    public static NormalErrors UnderNormality(Total[] totals, Estimate point, double[] counts)
    {
        int k = totals.Length;
        return new NormalErrors(k, (a, b) =>
        {
            if (a < k != b < k)
            {
                return 0;
            }

            (Total first, Total second) = a < k ? (totals[a], totals[b]) : (totals[a - k], totals[b - k]);
            double sigma = first.Covariance(second, point);
            return (a < k ? sigma : 2 * sigma * sigma) / counts[first.Group];
        });
    }

    /// <summary>With y = w'e, a row adds y/N to a total's mean and (y² - σ²)/N to its variance.</summary>
    public static SandwichErrors Sandwiched(Total[] totals, Estimate point, double[] counts, Row[] byGroup)
    {
        Range[] places = Places(byGroup, counts.Length);
        Influence[] means = new Influence[totals.Length],
            variances = new Influence[totals.Length];
        foreach ((int k, Total total) in totals.Index())
        {
            (double mean, double variance, double n) = (total.Mean(point), total.Variance(point), counts[total.Group]);
            Range own = places[total.Group];
            double[] centred = Array.ConvertAll(byGroup[own], row => total.Of(row) - mean);
            means[k] = new Influence(own.Start.Value, Array.ConvertAll(centred, y => y / n));
            variances[k] = new Influence(own.Start.Value, Array.ConvertAll(centred, y => ((y * y) - variance) / n));
        }

        return new SandwichErrors(byGroup, means, variances);
    }

    /// <summary>Var(s_ij) = (E[e_i² e_j²] - σ_ij²)/N. Without rows, that moment has its normal value σ_ii σ_jj + 2σ_ij².</summary>
    public static Estimate OfEntries(Estimate point, double[] counts, Row[]? byGroup)
    {
        int p = point.Variables;
        var errors = Estimate.Empty(p, counts.Length);
        Range[]? places = byGroup is null ? null : Places(byGroup, counts.Length);
        for (int g = 0; g < counts.Length; g++)
        {
            Dense sigma = point.CovarianceOf(g),
                entries = new(p, p);
            Dense? fourths = byGroup is null ? null : FourthMoments(byGroup[places![g]], point.MeanOf(g), counts[g]);
            for (int i = 0; i < p; i++)
            {
                for (int j = 0; j < p; j++)
                {
                    double square = sigma[i, j] * sigma[i, j],
                        variance = fourths is null ? (sigma[i, i] * sigma[j, j]) + square : Math.Max(0, fourths[i, j] - square);
                    entries[i, j] = Math.Sqrt(variance / counts[g]);
                }
            }

            errors.Set(g, Array.ConvertAll(sigma.DiagonalEntries(), variance => Math.Sqrt(variance / counts[g])), entries);
        }

        return errors;
    }

    /// <summary>The same where rows belong together: each cluster adds the square of its sum of e/N, or of (ee' - Σ)/N.</summary>
    public static Estimate OfEntries(Estimate point, double[] counts, Clusters clusters)
    {
        var errors = Estimate.Empty(point.Variables, counts.Length);
        foreach (IGrouping<int, Row> group in clusters.Rows.GroupBy(row => row.Group))
        {
            var ofMeans = new double[point.Variables];
            var ofCovariances = new Dense(point.Variables, point.Variables);
            foreach (IGrouping<int, Row> cluster in group.GroupBy(row => row.Cluster))
            {
                var sum = new double[point.Variables];
                Dense products = point.CovarianceOf(group.Key).Scaled(-cluster.Sum(row => row.Weight));
                foreach (Row row in cluster)
                {
                    double[] residual = Vectors.Plus(row.Values, -1, point.MeanOf(group.Key));
                    Vectors.AddMultiple(sum, row.Weight, residual);
                    products.AddOuter(row.Weight, residual);
                }

                Vectors.AddMultiple(ofMeans, 1, Array.ConvertAll(sum, value => value * value));
                Vectors.AddMultiple(ofCovariances.Values, 1, Array.ConvertAll(products.Values, value => value * value));
            }

            double[] Errors(double[] squares) =>
                Array.ConvertAll(squares, square => Math.Sqrt(clusters.Unbias * square) / counts[group.Key]);
            errors.Set(group.Key, Errors(ofMeans), new Dense(point.Variables, point.Variables, Errors(ofCovariances.Values)));
        }

        return errors;
    }

    private static Dense FourthMoments(Row[] rows, ReadOnlySpan<double> mean, double count)
    {
        var squares = new Dense(rows.Length, mean.Length);
        for (int i = 0; i < rows.Length; i++)
        {
            for (int j = 0; j < mean.Length; j++)
            {
                squares[i, j] = Math.Sqrt(rows[i].Weight / count) * Math.Pow(rows[i].Values[j] - mean[j], 2);
            }
        }

        return squares.Gram();
    }

    private static Range[] Places(Row[] byGroup, int groups)
    {
        var places = new Range[groups];
        for (int g = 0, end = 0; g < groups; g++)
        {
            int start = end;
            while (end < byGroup.Length && byGroup[end].Group == g)
            {
                end++;
            }

            places[g] = start..end;
        }

        return places;
    }
}
