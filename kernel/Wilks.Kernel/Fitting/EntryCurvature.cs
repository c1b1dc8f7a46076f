using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Wilks.Kernel;

/// <summary>
/// One group's negative Hessian, for many strata. All of it is linear in the sums Σ_α K_α[ij] r_α, where the row r holds the
/// distinct entries of B = KCK - nK/2, then u = nKd, and last n. Now K_α = K - K H_α K, and H_α = K_MM⁻¹ is zero outside the
/// missing columns. So a pair's sum is over the few strata that lack both, and K is applied at the end.
/// With 20,000 × 50 scores and a tenth missing, the default run takes 1.5 s; stratum by stratum, it takes 47 s.
/// </summary>
internal sealed class EntryCurvature
{
    private const int FewestStrata = 16,
        MostVariables = 64,
        MostHeldNumbers = 1 << 21;

    private const double ThreadedWork = 1e6;

    private readonly int p,
        pairs,
        threads;
    private readonly Dense precision;

    // Row ij holds Σ K_α[ij] r_α.
    private readonly Dense sums;

    /// <summary><paramref name="rowsOf"/> gives a stratum's <see cref="LiftedStratum.Rows"/>, by its number.</summary>
    public EntryCurvature(Sample sample, int group, Estimate point, Func<int, Dense> rowsOf, Work work)
    {
        LiftedStratum[] strata = sample.Lifted[group];
        p = point.Variables;
        pairs = p * (p + 1) / 2;
        threads = (double)strata.Length * pairs > ThreadedWork ? work.Threads : 1;
        precision = new Margins(point.CovarianceOf(group)).Precision!;
        sums = new Dense(pairs, pairs + p + 1);
        var total = new double[sums.Columns];
        for (int first = 0; first < strata.Length;)
        {
            var terms = new CurvatureTerm[CountThatFits(strata.AsSpan(first))];
            Threads.For(terms.Length, threads, s => terms[s] = new CurvatureTerm(strata[first + s], rowsOf(first + s), precision));
            AddTerms(terms, total, work);
            first += terms.Length;
        }

        Threads.For(((sums.Columns - 1) / p) + 1, threads, band => Surround(band * p, Math.Min((band + 1) * p, sums.Columns), total));
    }

    /// <summary>
    /// This takes about p⁵ steps, and each stratum by itself p³ for each of up to p parameters.
    /// With many columns the p⁴/4 sums take too much memory.
    /// </summary>
    public static bool Pays(Sample sample, LinearPattern pattern, Estimate point, int group) =>
        sample.Lifted[group].Length >= FewestStrata
        && sample.Lifted[group].Length * Math.Min(pattern.CovarianceParameters, point.Variables) >= point.Variables * point.Variables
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

    /// <summary>The place of entry ij in a lower triangle.</summary>
    private static int Pair(int i, int j) => i > j ? (i * (i + 1) / 2) + j : (j * (j + 1) / 2) + i;

    private int CountThatFits(ReadOnlySpan<LiftedStratum> strata)
    {
        int count = 0;
        for (int held = 0; count < strata.Length && held < MostHeldNumbers; count++)
        {
            held += (strata[count].Missing!.Length * strata[count].Missing!.Length) + (p * (strata[count].Root.Rows + 1));
        }

        return count;
    }

    /// <summary>Adds Σ r_α to the total, and the terms' part to each of the sums. The longest tasks come first.</summary>
    private void AddTerms(CurvatureTerm[] terms, double[] total, Work work)
    {
        List<CurvatureTerm>[] lacking = Vectors.Tabulate(p, _ => new List<CurvatureTerm>());
        Array.ForEach(terms, term => Array.ForEach(term.Missing, j => lacking[j].Add(term)));
        Threads.For(p + 1, threads, task =>
        {
            work.Cancellation.ThrowIfCancellationRequested();
            if (task == 0)
            {
                new RowSum(precision).Add(Array.ConvertAll(terms, term => new WeightedTerm(term, 1)), total);
            }
            else
            {
                AddPairsOf(p - task, lacking[p - task]);
            }
        });
    }

    /// <summary>Adds Σ H_α[ij] r_α to the sums, for every j up to i.</summary>
    private void AddPairsOf(int i, List<CurvatureTerm> lacking)
    {
        List<WeightedTerm>[] lackingBoth = Vectors.Tabulate(i + 1, _ => new List<WeightedTerm>());
        foreach (CurvatureTerm term in lacking)
        {
            int a = Array.IndexOf(term.Missing, i);
            for (int b = 0; b <= a; b++)
            {
                lackingBoth[term.Missing[b]].Add(new(term, term.Block[(a * term.Missing.Length) + b]));
            }
        }

        var sum = new RowSum(precision);
        for (int j = 0; j <= i; j++)
        {
            sum.Add(CollectionsMarshal.AsSpan(lackingBoth[j]), sums.Row(Pair(i, j)));
        }
    }

    /// <summary>Each of these columns of the sums is the lower triangle of some H = Σ H_α r_α. It becomes that of K Σr - KHK.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Surround(int first, int end, double[] total)
    {
        Dense whole = new(p, p),
            work = new(p, p);
        for (int column = first; column < end; column++)
        {
            for (int i = 0, pair = 0; i < p; i++)
            {
                for (int j = 0; j <= i; j++, pair++)
                {
                    whole[i, j] = whole[j, i] = sums[pair, column];
                }
            }

            whole.SurroundWith(precision, work);
            for (int i = 0, pair = 0; i < p; i++)
            {
                for (int j = 0; j <= i; j++, pair++)
                {
                    sums[pair, column] = (total[column] * precision[i, j]) - whole[i, j];
                }
            }
        }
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
