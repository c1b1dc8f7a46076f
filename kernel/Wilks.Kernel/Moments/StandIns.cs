namespace Wilks.Kernel;

/// <summary>
/// A few weighted rows with just the moments of a stratum. With V = Σ l_j l_j' over r vectors, they are x̄ ± √(r/N) l_j, each
/// of weight N/2r. Any sum that is quadratic in the scores, as a normal likelihood's score is, is the same over them as over the real rows.
/// </summary>
internal static class StandIns
{
    public static IEnumerable<Row> Of(Stratum stratum, int variables)
    {
        Moments moments = stratum.Moments;
        List<double[]> roots = Roots(moments.ScatterMatrix.Copy());
        Row At(double[] scores, double weight)
        {
            double[] values = Vectors.Filled(variables, double.NaN);
            Vectors.Place(values, stratum.Observed, scores);
            return new Row(stratum.Group, values, weight, weight);
        }

        double reach = Math.Sqrt(roots.Count / moments.Count),
            share = moments.Count / (2 * roots.Count);
        return roots.Count == 0
            ? [At(moments.Mean.ToArray(), moments.Count)]
            : roots.SelectMany(root =>
                (Row[])[At(Vectors.Plus(moments.Mean, reach, root), share), At(Vectors.Plus(moments.Mean, -reach, root), share)]
            );
    }

    /// <summary>Cholesky's columns, less those whose pivot is only rounding.</summary>
    private static List<double[]> Roots(Dense scatter)
    {
        double[] diagonal = scatter.DiagonalEntries();
        List<double[]> roots = [];
        for (int j = 0; j < diagonal.Length; j++)
        {
            if (scatter[j, j] > Pivots.SmallestShare * diagonal[j])
            {
                double[] root = scatter.Row(j).ToArray();
                Vectors.Scale(root, 1 / Math.Sqrt(scatter[j, j]));
                scatter.AddOuter(-1, root);
                roots.Add(root);
            }
        }

        return roots;
    }
}
