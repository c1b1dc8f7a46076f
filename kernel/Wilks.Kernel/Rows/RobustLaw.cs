namespace Wilks.Kernel;

/// <summary>Multiples of the mean and of the degrees of freedom that a law has under normality.</summary>
internal sealed record Inflation(double Scale, double Shape)
{
    public ScaledChiSquare Of(ScaledChiSquare normal) =>
        new(Scale * normal.Mean, Math.Max(Math.Min(1, normal.DegreesOfFreedom), Shape * normal.DegreesOfFreedom));
}

/// <summary>
/// The law of W without normality. W is near |Σ u_i|², where u_i is the part of row i's score that lies outside the
/// null model, in the metric of the information. So its mean is Σ|u_i|², which over df is Satorra and Bentler's scale,
/// and its variance is 2 Σ (u_i·u_j)² over pairs of people. Scores are taken at the null fit: at the sample's own
/// covariances, the rows that inflate W would not inflate the scale.
/// </summary>
internal static class RobustLaw
{
    private const int MostRows = 4000;

    /// <summary>What the rows' tails do to the law of W.</summary>
    public static Inflation Of(int degreesOfFreedom, Row[] rows, Estimate underNull, LinearPattern inner, Metric outer, double[] counts)
    {
        rows = Thinning.Of(rows, underNull, MostRows);
        var residuals = new Residuals(underNull);
        Dense scores = outer.Whiten(residuals.Scores(rows, outer.Pattern)),
            inside = outer.Span(inner);
        scores.Add(-1, inside.TransposeTimes(inside.Times(scores)));
        Dense outside = scores.Transpose();
        double[] distances = residuals.Distances(rows);
        double mean = 0,
            selfPairs = 0;
        for (int i = 0; i < rows.Length; i++)
        {
            (double weight, double count) = (rows[i].Weight, rows[i].Count);
            double damping = Damping(distances[i], rows[i].Observed, counts[rows[i].Group]);
            double square = damping * Vectors.Dot(outside.Row(i), outside.Row(i));
            mean += weight * square;
            selfPairs += weight * (weight - count + 1) * square * square;
            Vectors.Scale(outside.Row(i), Math.Sqrt(weight * damping));
        }

        Dense products = outside.Rows < outside.Columns ? outside.Times(outside.Transpose()) : outside.TransposeTimes(outside);
        double pairs = Vectors.Dot(products.Values, products.Values) - selfPairs;
        double shape = pairs > 0 ? Math.Min(1, mean * mean / pairs / degreesOfFreedom) : 1;
        return new Inflation(mean / degreesOfFreedom, shape);
    }

    /// <summary>
    /// A far row enters W through a logarithm, and so by less than its |u|². The factor is 1 at the typical d² of
    /// p + 4, and its rate is set by the levels benchmark: with none, 10 heavy-tailed forms of 50 people gave 1% for 5%.
    /// </summary>
    private static double Damping(double distance, int observed, double count)
    {
        const double Rate = 1.0 / 6;
        return (count + (Rate * (observed + 4))) / (count + (Rate * distance));
    }
}
