namespace Wilks.Kernel;

/// <summary>One stratum's part of a <see cref="TraceForm"/>.</summary>
internal sealed record TraceTerm(double Weight, Dense A, Dense B);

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

    public void Add(int group, IEnumerable<TraceTerm> terms)
    {
        // Row i of a stack holds row i of every matrix.
        Dense? a = null,
            b = null;
        double[][] work = [];
        foreach (TraceTerm[] chunk in terms.Chunk(Blocking.StackedStrata(p)))
        {
            if (a is null || b is null || a.Columns != chunk.Length * p)
            {
                (a, b) = (new Dense(p, chunk.Length * p), new Dense(p, chunk.Length * p));
                int threads = (long)a.Values.Length * p * p > ThreadedWork ? Math.Min(Environment.ProcessorCount, transposed.Rows) : 1;
                work = Vectors.Tabulate(threads, _ => new double[((2 * chunk.Length) + 1) * p * p]);
            }

            Array.Clear(b.Values);
            for (int s = 0; s < chunk.Length; s++)
            {
                for (int i = 0; i < p; i++)
                {
                    chunk[s].A.Row(i).CopyTo(a.Row(i)[(s * p)..]);
                    Vectors.AddMultiple(b.Row(i).Slice(s * p, p), chunk[s].Weight, chunk[s].B.Row(i));
                }
            }

            bool symmetric = Array.TrueForAll(chunk, term => ReferenceEquals(term.A, term.B));
            Threads.For(work.Length, work.Length, thread =>
            {
                for (int h = thread; h < transposed.Rows; h += work.Length)
                {
                    AddBasis(group, h, a, b, symmetric, work[thread]);
                }
            });
        }
    }

    /// <summary>X = Σ A'HB, through the rows that H touches; then tr(G_g X) for every g. If A = B, half of H is enough.</summary>
    private void AddBasis(int group, int h, Dense a, Dense b, bool symmetric, Span<double> work)
    {
        ReadOnlySpan<int> entries = right.Covariance.ByParameter.Indices(h);
        ReadOnlySpan<double> values = right.Covariance.ByParameter.Values(h);
        Span<double> touched = work[..a.Values.Length],
            mixed = work.Slice(touched.Length, touched.Length),
            x = work[(2 * touched.Length)..];
        int offset = group * p * p,
            length = a.Columns,
            rows = 0,
            current = -1;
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

        if (rows > 0)
        {
            Product.Compute(touched[..(rows * length)], p, mixed[..(rows * length)], p, x);
            left.Covariance.ByEntry.AddRows(transposed.Row(h), x, offset);
        }
    }
}
