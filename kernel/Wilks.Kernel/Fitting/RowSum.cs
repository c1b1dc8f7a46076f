using System.Runtime.CompilerServices;

namespace Wilks.Kernel;

internal readonly record struct WeightedTerm(CurvatureTerm Term, double Weight);

/// <summary>Sums the rows r_α of an <see cref="EntryCurvature"/> without forming them: Σ wB = Σ w aa' - (Σ wn) K/2 + K (Σ wn H_α) K/2.</summary>
internal sealed class RowSum(Dense precision)
{
    private readonly int p = precision.Rows;

    // The rows a wait here, with and without their weights, until they fill a product.
    private readonly Dense pulls = new(Blocking.Depth, precision.Rows),
        weighted = new(Blocking.Depth, precision.Rows);
    private readonly Dense products = new(precision.Rows, precision.Rows),
        blocks = new(precision.Rows, precision.Rows),
        work = new(precision.Rows, precision.Rows);
    private int waiting;

    /// <summary>target += Σ w_α r_α.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<WeightedTerm> terms, Span<double> target)
    {
        if (terms.IsEmpty)
        {
            return;
        }

        Array.Clear(products.Values);
        Array.Clear(blocks.Values);
        double count = 0;
        foreach ((CurvatureTerm term, double weight) in terms)
        {
            AddProducts(term, weight);
            Completion.AddBlock(blocks, weight * term.Count, term.Missing, term.Block);
            Vectors.AddMultiple(target[^(p + 1)..], weight * Math.Sqrt(term.Count), term.Pulls.Row(0));
            count += weight * term.Count;
        }

        Flush();
        blocks.SurroundWith(precision, work);
        products.Add(0.5, blocks);
        products.Add(-count / 2, precision);
        for (int i = 0, start = 0; i < p; start += ++i)
        {
            Vectors.AddMultiple(target[start..], 1, products.Row(i)[..(i + 1)]);
        }

        target[^1] += count;
    }

    private void AddProducts(CurvatureTerm term, double weight)
    {
        if (term.Products is { } summed)
        {
            products.Add(weight, summed);
            return;
        }

        if (waiting + term.Pulls.Rows > pulls.Rows)
        {
            Flush();
        }

        term.Pulls.Values.CopyTo(pulls.Values, waiting * p);
        Vectors.AddMultiple(weighted.Values.AsSpan(waiting * p), weight, term.Pulls.Values);
        waiting += term.Pulls.Rows;
    }

    private void Flush()
    {
        Product.Compute(weighted.Values.AsSpan(0, waiting * p), p, pulls.Values.AsSpan(0, waiting * p), p, work.Values);
        products.Add(1, work);
        Array.Clear(weighted.Values, 0, waiting * p);
        waiting = 0;
    }
}
