namespace Wilks.Kernel;

/// <summary>A pattern's identified parameters, with the information that measures steps in them.</summary>
internal sealed class Metric(LinearPattern pattern, int[] free, Dense information)
{
    private readonly FactoredInformation? factored = FactoredInformation.Of(information, free);

    public LinearPattern Pattern => pattern;

    /// <summary>So many of the first coordinates of <see cref="Outside"/> belong to the means.</summary>
    public int Means => free.Count(g => g < pattern.Mean.Parameters);

    public bool IsRegular => factored is not null;

    /// <summary>The part of each row of scores that lies outside a nested pattern, in units in which the information is I.</summary>
    public Dense Outside(Dense scores, LinearPattern inner, CancellationToken stop)
    {
        // In blocks, since a product packs its factors, rows may be millions, and the work must be able to stop.
        const int Block = 1000;
        Dense inside = Span(inner),
            outside = new(scores.Rows, inside.Columns);
        for (int first = 0; first < scores.Rows; first += Block)
        {
            stop.ThrowIfCancellationRequested();
            Dense white = factored!.Whiten(scores, first, Math.Min(Block, scores.Rows - first));
            Span<double> block = outside.Values.AsSpan(first * outside.Columns, white.Values.Length);
            white.TransposeTo(block);
            Vectors.AddMultiple(block, -1, inside.Times(white).TransposeTimes(inside).Values);
        }

        return outside;
    }

    /// <summary>Orthonormal rows that span the whitened scores of a pattern that is nested in this one.</summary>
    private Dense Span(LinearPattern inner)
    {
        // The inner pattern's directions D in these parameters have scores D'I, and so the information D'ID.
        var directions = new Dense(inner.Parameters, pattern.Parameters);
        int[] rows = Vectors.Indices(inner.Parameters),
            columns = Vectors.Indices(pattern.Parameters);
        (int innerMeans, int means) = (inner.Mean.Parameters, pattern.Mean.Parameters);
        directions.Place(rows.AsSpan(..innerMeans), columns.AsSpan(..means), pattern.Mean.Coordinates(inner.Mean));
        directions.Place(rows.AsSpan(innerMeans..), columns.AsSpan(means..), pattern.Covariance.Coordinates(inner.Covariance));
        Dense white = factored!.Whiten(directions.Times(information), 0, directions.Rows);
        Dense gram = white.Gram();
        int[] independent = new PivotedFactor(gram, LinearMap.RankShare).Pivots;
        Dense basis = white.Pick(Vectors.Indices(white.Rows), independent).Transpose();
        return Factor.Of(gram.Pick(independent, independent))!.Whiten(basis);
    }
}
