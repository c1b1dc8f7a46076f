using System.Runtime.CompilerServices;

namespace Wilks.Kernel;

/// <summary>
/// One group's negative Hessian, for many strata. All of it is linear in the sums Σ_α K_α[ij] r_α, where the row r holds the
/// distinct entries of B = KCK - nK/2, then u = nKd, and last n. Now K_α = K - K H_α K, and H_α = K_MM⁻¹ is zero outside the
/// missing columns. So each stratum adds its row to a few sums, and K is applied once at the end.
/// </summary>
internal sealed class EntryCurvature
{
    private const int FewestStrata = 16,
        MostVariables = 64,
        Stacked = 256;

    private const double ThreadedWork = 1e6;

    private readonly int p,
        pairs;

    // Row ij holds Σ K_α[ij] r_α.
    private readonly Dense sums;

    public EntryCurvature(Likelihood likelihood, int group, Estimate point, CancellationToken cancellation)
    {
        p = point.Variables;
        pairs = p * (p + 1) / 2;
        sums = new Dense(pairs, pairs + p + 1);
        LiftedStratum[] strata = likelihood.Sample.Lifted[group];
        int threads = (double)strata.Length * pairs > ThreadedWork ? Environment.ProcessorCount : 1;
        Margins[] margins = Vectors.Tabulate(threads, _ => new Margins(point.CovarianceOf(group)));
        Dense precision = margins[0].Precision!,
            rows = new(Math.Min(Stacked, strata.Length), sums.Columns);
        var blocks = new double[rows.Rows][];
        var total = new double[sums.Columns];
        for (int first = 0; first < strata.Length; first += rows.Rows)
        {
            cancellation.ThrowIfCancellationRequested();
            int count = Math.Min(rows.Rows, strata.Length - first);
            Threads.For(threads, threads, thread =>
            {
                for (int s = thread; s < count; s += threads)
                {
                    LiftedStratum stratum = strata[first + s];
                    Pack(
                        stratum.Count,
                        margins[thread].Of(stratum)!.Value.Precision,
                        stratum.Rows(likelihood.Residual(group, first + s, point)),
                        rows.Row(s)
                    );
                    blocks[s] = new double[stratum.Missing!.Length * stratum.Missing.Length];
                    _ = Completion.InvertBlock(precision, stratum.Missing, blocks[s]);
                }
            });
            Threads.For(threads, threads, thread => AddMissing(strata.AsSpan(first, count), blocks, rows, thread, threads));
            for (int s = 0; s < count; s++)
            {
                Vectors.AddMultiple(total, 1, rows.Row(s));
            }
        }

        Dense byColumn = sums.Transpose();
        Threads.For(sums.Columns, threads, column => Surround(byColumn.Row(column), precision, total[column]));
        sums = byColumn.Transpose();
    }

    /// <summary>With few strata there is nothing to gain, and with many columns the p⁴/4 sums take too much memory.</summary>
    public static bool Pays(Sample sample, Estimate point, int group) =>
        sample.Lifted[group].Length >= FewestStrata
        && point.Variables <= MostVariables
        && !sample.HasCombinations
        && Factor.Of(point.CovarianceOf(group)) is not null;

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

    /// <summary>Adds H_α[ij] r_α to the sums. Each thread takes the pairs of some columns, so that each sum keeps its order.</summary>
    private void AddMissing(ReadOnlySpan<LiftedStratum> strata, double[][] blocks, Dense rows, int thread, int threads)
    {
        for (int i = thread; i < p; i += threads)
        {
            for (int s = 0; s < strata.Length; s++)
            {
                int[] missing = strata[s].Missing!;
                int a = Array.IndexOf(missing, i);
                for (int b = 0; b <= a; b++)
                {
                    Vectors.AddMultiple(sums.Row(Pair(i, missing[b])), blocks[s][(a * missing.Length) + b], rows.Row(s));
                }
            }
        }
    }

    /// <summary>Turns the lower triangle of H = Σ H_α r_α into that of K Σr - KHK.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Surround(Span<double> lower, Dense precision, double total)
    {
        var whole = new Dense(p, p);
        for (int i = 0; i < p; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                whole[i, j] = whole[j, i] = lower[Pair(i, j)];
            }
        }

        Dense surrounded = whole.TransposeTimes(precision).TransposeTimes(precision);
        for (int i = 0; i < p; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                lower[Pair(i, j)] = (total * precision[i, j]) - surrounded[i, j];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pack(double count, Dense precision, Dense rows, Span<double> right)
    {
        right[pairs..].Clear();
        for (int i = 0; i < p; i++)
        {
            precision.Row(i)[..(i + 1)].CopyTo(right[Pair(i, 0)..]);
        }

        Vectors.Scale(right[..pairs], -count / 2);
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
