using System.Buffers;
using System.Runtime.CompilerServices;

namespace Wilks.Kernel;

/// <summary>
/// The likelihood of a group with many patterns of missing values. Each residual row is completed by
/// e_M = -K_MM⁻¹ K_MO e_O. With T the cross-product of those rows and H = Σ n K_MM⁻¹, the quadratic form is
/// tr(KT), and ∂ ln L/∂Σ = ½ K (T + H - NΣ) K. Only blocks of the order of M are ever inverted.
/// </summary>
internal sealed class Imputation
{
    private readonly LiftedStratum[] strata;
    private readonly Dense means;

    // What each evaluation reads of a stratum, side by side: to visit the stratum itself is several misses of the cache.
    private readonly double[] counts;
    private readonly int[] rootRows,
        missingStarts,
        missingColumns;

    public Imputation(LiftedStratum[] strata, Dense means)
    {
        (this.strata, this.means) = (strata, means);
        (counts, rootRows, missingStarts) = (new double[strata.Length], new int[strata.Length], new int[strata.Length + 1]);
        List<int> missing = [];
        for (int s = 0; s < strata.Length; s++)
        {
            missing.AddRange(strata[s].Missing!);
            (counts[s], rootRows[s], missingStarts[s + 1]) = (strata[s].Count, strata[s].Root.Rows, missing.Count);
        }

        missingColumns = [.. missing];
    }

    /// <summary>Sets the group's gradient, and returns its deviance without the constant.</summary>
    public double Evaluate(int group, Estimate point, Margins margins, Estimate gradient, int threads)
    {
        Dense precision = margins.Precision!;
        int size = Blocking.ChunkStrata(point.Variables);
        var chunks = new Sums[((strata.Length - 1) / size) + 1];
        Threads.For(chunks.Length, Math.Min(chunks.Length, threads), c =>
            chunks[c] = Complete(c * size, Math.Min((c + 1) * size, strata.Length), point.MeanOf(group), precision)
        );

        Sums sums = chunks[0];
        Array.ForEach(chunks[1..], sums.Add);
        double count = Vectors.Sum(counts),
            quadratic = Vectors.Dot(precision.Values, sums.Products.Values);
        sums.Products.Add(1, sums.Conditional);
        sums.Products.Add(-count, point.CovarianceOf(group));
        gradient.Set(group, precision.Times(sums.Residuals), precision.Around(sums.Products).Scaled(0.5));
        return (count * margins.LogDeterminant) + sums.LogDeterminants + quadratic;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Sums Complete(int first, int end, ReadOnlySpan<double> mean, Dense precision)
    {
        int p = mean.Length,
            length = 0;
        var sums = new Sums(p);
        double[] work = new double[p * p],
            pull = new double[p],
            filled = ArrayPool<double>.Shared.Rent(p * (end - first + rootRows[first..end].Sum()));
        for (int s = first; s < end; s++)
        {
            ReadOnlySpan<int> missing = missingColumns.AsSpan(missingStarts[s]..missingStarts[s + 1]);
            Span<double> rows = filled.AsSpan(length, p * (1 + rootRows[s]));
            double n = counts[s],
                root = Math.Sqrt(n);
            means.Row(s).CopyTo(rows);
            Vectors.AddMultiple(rows, -1, mean);
            if (n != 1)
            {
                Vectors.Scale(rows[..p], root);
            }

            if (rootRows[s] > 0)
            {
                strata[s].Root.Values.CopyTo(rows[p..]);
            }

            sums.LogDeterminants += n * Completion.InvertBlock(precision, missing, work);
            for (int start = 0; start < rows.Length; start += p)
            {
                Completion.Complete(rows.Slice(start, p), precision, missing, work, pull);
            }

            Completion.AddBlock(sums.Conditional, n, missing, work);
            Vectors.AddMultiple(sums.Residuals, root, rows[..p]);
            length += rows.Length;
        }

        CrossProduct.Compute(filled.AsSpan(0, length), new double[p], pull, sums.Products.Values);
        ArrayPool<double>.Shared.Return(filled);
        return sums;
    }

    /// <summary>Over some strata: Σ n e, T, H and Σ n ln|K_MM|.</summary>
    private sealed class Sums(int variables)
    {
        public double[] Residuals { get; } = new double[variables];

        public Dense Products { get; } = new(variables, variables);

        public Dense Conditional { get; } = new(variables, variables);

        public double LogDeterminants { get; set; }

        public void Add(Sums other)
        {
            Vectors.AddMultiple(Residuals, 1, other.Residuals);
            Products.Add(1, other.Products);
            Conditional.Add(1, other.Conditional);
            LogDeterminants += other.LogDeterminants;
        }
    }
}
