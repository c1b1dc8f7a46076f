using System.Runtime.CompilerServices;

namespace Wilks.Kernel;

/// <summary>
/// One group's negative Hessian, for many strata. All of it is linear in the sums Σ_α K_α[ij] B_α[kl], Σ_α K_α[ij] u_α[k]
/// and Σ_α n K_α[ij], with B = KCK - nK/2 and u = nKd. Over the distinct pairs ij and kl those are one matrix product.
/// </summary>
internal sealed class EntryCurvature
{
    private const int FewestStrata = 16,
        MostVariables = 64,
        Stacked = 512;

    private readonly int p,
        pairs;

    // Row ij holds the sums with each B[kl], then with each u[k], and last with n.
    private readonly Dense sums;

    public EntryCurvature(Likelihood likelihood, int group, Estimate point, CancellationToken cancellation)
    {
        p = point.Variables;
        pairs = p * (p + 1) / 2;
        sums = new Dense(pairs, pairs + p + 1);
        LiftedStratum[] strata = likelihood.Sample.Lifted[group];
        var margins = new Margins(point.CovarianceOf(group));
        int stacked = Math.Min(Stacked, strata.Length);
        Dense left = new(stacked, pairs),
            right = new(stacked, sums.Columns),
            product = new(pairs, sums.Columns);
        for (int first = 0; first < strata.Length; first += stacked)
        {
            cancellation.ThrowIfCancellationRequested();
            int count = Math.Min(stacked, strata.Length - first);
            for (int s = 0; s < count; s++)
            {
                LiftedStratum stratum = strata[first + s];
                Dense rows = stratum.Rows(likelihood.Residual(group, first + s, point));
                Pack(stratum.Count, margins.Of(stratum)!.Value.Precision, rows, left.Row(s), right.Row(s));
            }

            Product.Compute(left.Values.AsSpan(0, count * pairs), pairs, right.Values.AsSpan(0, count * sums.Columns), sums.Columns, product.Values);
            sums.Add(1, product);
        }
    }

    /// <summary>With few strata there is nothing to stack, and with many columns the p⁴/4 sums take too much memory.</summary>
    public static bool Pays(Sample sample, LinearPattern pattern, int group) =>
        sample.Lifted[group].Length >= FewestStrata && pattern.Variables <= MostVariables;

    /// <summary>Adds Z'(ΣnK)Z, Z'ΣK G_g u and Σ tr(G_g K G_h B) to the upper blocks of the Hessian.</summary>
    public void AddTo(Dense hessian, LinearPattern pattern, int group)
    {
        double[] byMean = new double[p],
            byCovariance = new double[p * p],
            gradient = new double[pattern.Parameters];
        void Spread(Sparse map, int entry, int offset)
        {
            Array.Clear(gradient);
            pattern.AddGradient(gradient, group, byMean, byCovariance);
            for (int k = 0; k < map.Indices(entry).Length; k++)
            {
                Vectors.AddMultiple(hessian.Row(offset + map.Indices(entry)[k]), map.Values(entry)[k], gradient);
            }
        }

        for (int i = 0; i < p; i++)
        {
            FillForMean(i, byMean, byCovariance);
            Spread(pattern.Mean.ByEntry, (group * p) + i, 0);
        }

        Array.Clear(byMean);
        for (int i = 0; i < p; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                FillForCovariance(i, j, byCovariance);
                Spread(pattern.Covariance.ByEntry, (((group * p) + i) * p) + j, pattern.Mean.Parameters);
            }
        }
    }

    private static int Pair(int i, int j) => i > j ? (i * (i + 1) / 2) + j : (j * (j + 1) / 2) + i;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pack(double count, Dense precision, Dense rows, Span<double> left, Span<double> right)
    {
        right.Clear();
        for (int i = 0; i < p; i++)
        {
            precision.Row(i)[..(i + 1)].CopyTo(left[Pair(i, 0)..]);
        }

        Vectors.AddMultiple(right, -count / 2, left);
        for (int r = 0; r < rows.Rows; r++)
        {
            double[] weighted = precision.Times(rows.Row(r));
            for (int i = 0; i < p; i++)
            {
                Vectors.AddMultiple(right[Pair(i, 0)..], weighted[i], weighted.AsSpan(0, i + 1));
            }

            if (r == 0)
            {
                Vectors.AddMultiple(right[pairs..], Math.Sqrt(count), weighted);
            }
        }

        right[^1] = count;
    }

    private void FillForMean(int i, double[] byMean, double[] byCovariance)
    {
        for (int k = 0; k < p; k++)
        {
            ReadOnlySpan<double> row = sums.Row(Pair(i, k));
            byMean[k] = row[^1];
            row.Slice(pairs, p).CopyTo(byCovariance.AsSpan(k * p));
        }
    }

    /// <summary>Entries ij and ji are one parameter, and are taken together.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillForCovariance(int i, int j, double[] byCovariance)
    {
        for (int k = 0; k < p; k++)
        {
            ReadOnlySpan<double> withJ = sums.Row(Pair(j, k)),
                withI = sums.Row(Pair(i, k));
            for (int l = 0; l < p; l++)
            {
                byCovariance[(k * p) + l] = withJ[Pair(l, i)] + (i == j ? 0 : withI[Pair(l, j)]);
            }
        }
    }
}
