namespace Wilks.Kernel;

/// <summary>A pattern's identified parameters, with the information that measures steps in them.</summary>
internal sealed class Metric(LinearPattern pattern, int[] free, Dense information)
{
    private readonly FactoredInformation? factored = FactoredInformation.Of(information, free);

    public LinearPattern Pattern => pattern;

    public bool IsRegular => factored is not null;

    /// <summary>The part of each row of scores that lies outside a nested pattern, in units in which the information is I.</summary>
    public Dense Outside(Dense scores, LinearPattern inner)
    {
        Dense white = Whiten(scores),
            inside = Span(inner);
        white.Add(-1, inside.TransposeTimes(inside.Times(white)));
        return white.Transpose();
    }

    private Dense Whiten(Dense scores) => factored!.Whiten(scores);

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
        Dense white = Whiten(directions.Times(information));
        Dense gram = white.TransposeTimes(white);
        int[] independent = new PivotedFactor(gram, LinearMap.RankShare).Pivots;
        Dense basis = white.Pick(Vectors.Indices(white.Rows), independent).Transpose();
        return Factor.Of(gram.Pick(independent, independent))!.Whiten(basis);
    }
}
