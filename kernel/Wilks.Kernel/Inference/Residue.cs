namespace Wilks.Kernel;

/// <summary>What a model leaves of the free covariances, in units of correlation. NaN entries, which the data do not identify, are passed over.</summary>
internal sealed class Residue(Dense free, Dense fitted)
{
    /// <summary>Bentler's standardised root mean square residual, over the lower triangle.</summary>
    public double Srmr => Math.Sqrt(Pairs(withDiagonal: true).Average(pair => pair.Value * pair.Value));

    /// <summary>The fitted variance of the sum of all the columns, over the observed one.</summary>
    public double SumVarianceRatio => Vectors.Sum(fitted.Values) / Vectors.Sum(free.Values);

    /// <summary>Sets of columns that are linked by residual correlations above a bound, from the strongest link on.</summary>
    public int[][] Bundles(double least)
    {
        List<SortedSet<int>> bundles = [];
        foreach (Correlation link in Pairs(withDiagonal: false).Where(pair => pair.Value > least).OrderByDescending(pair => pair.Value))
        {
            // Two bundles stay apart, so that one weak link does not make a whole scale of them.
            List<SortedSet<int>> touched = bundles.FindAll(bundle => bundle.Contains(link.First) || bundle.Contains(link.Second));
            if (touched.Count == 0)
            {
                bundles.Add([link.First, link.Second]);
            }
            else if (touched is [var only])
            {
                only.UnionWith([link.First, link.Second]);
            }
        }

        return [.. bundles.Select(bundle => bundle.ToArray())];
    }

    private IEnumerable<Correlation> Pairs(bool withDiagonal) =>
        from i in Enumerable.Range(0, free.Rows)
        from j in Enumerable.Range(0, withDiagonal ? i + 1 : i)
        let value = (free[i, j] - fitted[i, j]) / Math.Sqrt(free[i, i]) / Math.Sqrt(free[j, j])
        where !double.IsNaN(value)
        select new Correlation(j, i, value);
}
