using System.Runtime.CompilerServices;

namespace Wilks.Kernel;

/// <summary>
/// The likelihood of a group with many patterns of missing values. Each residual row is completed by
/// e_M = -K_MM⁻¹ K_MO e_O. With T the cross-product of those rows and H = Σ n K_MM⁻¹, the quadratic form is
/// tr(KT), and ∂ ln L/∂Σ = ½ K (T + H - NΣ) K. Only blocks of the order of M are ever inverted.
/// </summary>
internal sealed class Imputation(LiftedStratum[] strata, double[][] means)
{
    private readonly double[] filled = new double[strata.Sum(stratum => stratum.Root.Rows + 1) * means[0].Length];

    /// <summary>Sets the group's gradient, and returns its deviance without the constant.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Evaluate(int group, Estimate point, Margins margins, Estimate gradient)
    {
        int p = point.Variables,
            next = 0;
        Dense precision = margins.Precision!,
            conditional = new(p, p),
            products = new(p, p);
        double[] total = new double[p],
            work = new double[p * p],
            pull = new double[p];
        ReadOnlySpan<double> mean = point.MeanOf(group);
        double count = 0,
            logDeterminants = 0;
        for (int s = 0; s < strata.Length; s++)
        {
            int[] missing = strata[s].Missing!;
            double n = strata[s].Count,
                root = Math.Sqrt(n);
            Span<double> block = work.AsSpan(0, missing.Length * missing.Length),
                rows = filled.AsSpan(next, p + strata[s].Root.Values.Length);
            means[s].CopyTo(rows);
            Vectors.AddMultiple(rows, -1, mean);
            Vectors.Scale(rows[..p], root);

            strata[s].Root.Values.CopyTo(rows[p..]);
            logDeterminants += n * (margins.LogDeterminant + Completion.InvertBlock(precision, missing, block));
            for (int start = 0; start < rows.Length; start += p)
            {
                Completion.Complete(rows.Slice(start, p), precision, missing, block, pull);
            }

            for (int a = 0; a < missing.Length; a++)
            {
                for (int b = 0; b < missing.Length; b++)
                {
                    conditional[missing[a], missing[b]] += n * block[(a * missing.Length) + b];
                }
            }

            Vectors.AddMultiple(total, root, rows[..p]);
            (next, count) = (next + rows.Length, count + n);
        }

        CrossProduct.Compute(filled, new double[p], pull, products.Values);
        double quadratic = Vectors.Dot(precision.Values, products.Values);
        products.Add(1, conditional);
        products.Add(-count, point.CovarianceOf(group));
        gradient.Set(group, precision.Times(total), precision.Around(products).Scaled(0.5));
        return logDeterminants + quadratic;
    }
}
