using System.Buffers;
using System.Runtime.CompilerServices;

namespace Wilks.Kernel;

/// <summary>
/// The matrix [Σ_α w tr(G_g A_α' H_h B_α)] over the covariance bases G and H of two patterns: the information,
/// the Hessian and the covariance of scores all have this form. For each h, the sum over strata is one product.
/// </summary>
internal sealed class TraceForm(LinearPattern left, LinearPattern right)
{
    private const long ThreadedWork = 20_000_000;

    private readonly int p = left.Variables;

    // Row h holds the results for H_h, so that threads write apart.
    private readonly Dense transposed = new(right.Covariance.Parameters, left.Covariance.Parameters);

    public Dense Result => transposed.Transpose();

    public void Add(int group, IEnumerable<(double Weight, Dense A, Dense B)> terms)
    {
        Sparse bases = right.Covariance.ByParameter;
        foreach (var chunk in terms.Chunk(Blocking.StackedStrata(p)))
        {
            // Row i of a stack holds row i of every matrix.
            Dense a = new(p, chunk.Length * p), b = new(p, chunk.Length * p);
            for (int s = 0; s < chunk.Length; s++)
            {
                for (int i = 0; i < p; i++)
                {
                    chunk[s].A.Row(i).CopyTo(a.Row(i)[(s * p)..]);
                    Vectors.AddMultiple(b.Row(i).Slice(s * p, p), chunk[s].Weight, chunk[s].B.Row(i));
                }
            }

            bool symmetric = Array.TrueForAll(chunk, term => ReferenceEquals(term.A, term.B));
            var options = new ParallelOptions { MaxDegreeOfParallelism = (long)a.Values.Length * p * p > ThreadedWork ? Environment.ProcessorCount : 1 };
            Parallel.For(0, bases.Rows, options, h => AddBasis(group, bases.Indices(h), bases.Values(h), a, b, symmetric, transposed.Row(h)));
        }
    }

    /// <summary>X = Σ A'HB, through the rows that H touches; then tr(G_g X) for every g. If A = B, half of H is enough.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddBasis(int group, ReadOnlySpan<int> entries, ReadOnlySpan<double> values, Dense a, Dense b, bool symmetric, Span<double> target)
    {
        int offset = group * p * p, length = a.Columns, rows = 0, current = -1;
        if (!entries.ContainsAnyInRange(offset, offset + (p * p) - 1))
        {
            return;
        }

        double[] rented = ArrayPool<double>.Shared.Rent((2 * a.Values.Length) + (p * p));
        Span<double> touched = rented.AsSpan(0, a.Values.Length), mixed = rented.AsSpan(touched.Length, touched.Length), x = rented.AsSpan(2 * touched.Length);
        for (int k = 0; k < entries.Length; k++)
        {
            (int i, int j) = Math.DivRem(entries[k] - offset, p);
            if (entries[k] < offset || i >= p || (symmetric && j < i))
            {
                continue;
            }

            if (i != current)
            {
                a.Row(current = i).CopyTo(touched[(rows * length)..]);
                mixed.Slice(rows++ * length, length).Clear();
            }

            Vectors.AddMultiple(mixed.Slice((rows - 1) * length, length), symmetric && i != j ? 2 * values[k] : values[k], b.Row(j));
        }

        Product.Compute(touched[..(rows * length)], p, mixed[..(rows * length)], p, x);
        for (int entry = 0; entry < p * p; entry++)
        {
            left.Covariance.ByEntry.AddRow(target, x[entry], offset + entry);
        }

        ArrayPool<double>.Shared.Return(rented);
    }
}
