namespace Wilks.Kernel;

/// <summary>One stratum's part of a <see cref="TraceForm"/>.</summary>
internal sealed record TraceTerm(double Weight, Dense A, Dense B);

/// <summary>
/// The matrix [Σ_α w tr(G_g A_α' H_h B_α)] over the covariance bases G and H of two patterns: the information,
/// the Hessian and the covariance of scores all have this form. For each h, the sum over strata is one product.
/// </summary>
internal sealed class TraceForm(LinearPattern left, LinearPattern right, int mostThreads)
{
    private const long ThreadedWork = 20_000_000;

    private readonly int p = left.Variables;

    // Row h holds the results for H_h, so that threads write apart.
    private readonly Dense transposed = new(right.Covariance.Parameters, left.Covariance.Parameters);

    public Dense Result => transposed.Transpose();

    /// <summary>Adds so many terms. Each is copied before the next is asked for.</summary>
    public void Add(int group, int count, Func<int, TraceTerm> termOf)
    {
        // Row i of a stack holds row i of every matrix. The last stack is filled up with zeros.
        int stacks = ((count - 1) / Blocking.StackedStrata(p)) + 1;
        int stacked = ((count - 1) / stacks) + 1;
        (Dense a, Dense b) = (new Dense(p, stacked * p), new Dense(p, stacked * p));
        int threads = (long)a.Values.Length * p * p > ThreadedWork ? Math.Min(mostThreads, transposed.Rows) : 1;
        double[][] work = Vectors.Tabulate(threads, _ => new double[((2 * stacked) + 1) * p * p]);
        for (int first = 0; first < count; first += stacked)
        {
            Array.Clear(b.Values);
            bool symmetric = true;
            for (int s = 0; s < Math.Min(stacked, count - first); s++)
            {
                TraceTerm term = termOf(first + s);
                symmetric &= ReferenceEquals(term.A, term.B);
                for (int i = 0; i < p; i++)
                {
                    term.A.Row(i).CopyTo(a.Row(i)[(s * p)..]);
                    Vectors.AddMultiple(b.Row(i).Slice(s * p, p), term.Weight, term.B.Row(i));
                }
            }

            void AddShare(int thread)
            {
                for (int h = thread; h < transposed.Rows; h += threads)
                {
                    AddBasis(group, h, a, b, symmetric, work[thread]);
                }
            }

            Threads.For(threads, threads, AddShare);
        }
    }

    /// <summary>X = Σ A'HB, through the rows that H touches; then tr(G_g X) for every g. If A = B, half of H is enough.</summary>
    private void AddBasis(int group, int h, Dense a, Dense b, bool symmetric, Span<double> work)
    {
        List<Entry> entries = EntriesOf(group, h, symmetric);
        Span<double> x = work[(2 * a.Values.Length)..];
        if (entries is [var only])
        {
            Product.Compute(a.Row(only.Row), p, b.Row(only.Column), p, x);
            Vectors.Scale(x, only.Value);
        }
        else if (entries.Count > 0)
        {
            Span<double> touched = work[..a.Values.Length];
            Span<double> mixed = work.Slice(touched.Length, touched.Length);
            int length = 0;
            for (int k = 0; k < entries.Count; k++)
            {
                if (k == 0 || entries[k].Row != entries[k - 1].Row)
                {
                    a.Row(entries[k].Row).CopyTo(touched[length..]);
                    mixed.Slice(length, a.Columns).Clear();
                    length += a.Columns;
                }

                Vectors.AddMultiple(mixed[(length - a.Columns)..length], entries[k].Value, b.Row(entries[k].Column));
            }

            Product.Compute(touched[..length], p, mixed[..length], p, x);
        }
        else
        {
            return;
        }

        left.Covariance.ByEntry.AddRows(transposed.Row(h), x, group * p * p);
    }

    /// <summary>One group's part of H_h, row by row; if <paramref name="folded"/>, with the lower triangle added to the upper.</summary>
    private List<Entry> EntriesOf(int group, int h, bool folded)
    {
        ReadOnlySpan<int> places = right.Covariance.ByParameter.Indices(h);
        ReadOnlySpan<double> values = right.Covariance.ByParameter.Values(h);
        List<Entry> entries = [];
        for (int k = 0; k < places.Length; k++)
        {
            (int i, int j) = Math.DivRem(places[k] % (p * p), p);
            if (places[k] / (p * p) == group && !(folded && j < i))
            {
                entries.Add(new Entry(i, j, folded && i != j ? 2 * values[k] : values[k]));
            }
        }

        return entries;
    }

    private sealed record Entry(int Row, int Column, double Value);
}
