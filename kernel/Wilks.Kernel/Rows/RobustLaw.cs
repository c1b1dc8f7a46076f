namespace Wilks.Kernel;

/// <summary>
/// Multiples of the mean and of the degrees of freedom that a law has under normality. <paramref name="Error"/> is the
/// relative standard error of the first, where it comes from a sample of the rows. The second is costly, and often not needed.
/// </summary>
internal sealed record Inflation(double Scale, Lazy<double> Shape, double Error = 0)
{
    public ScaledChiSquare Of(ScaledChiSquare normal) =>
        new(Scale * normal.Mean, Math.Max(Math.Min(1, normal.DegreesOfFreedom), Shape.Value * normal.DegreesOfFreedom));
}

/// <summary>
/// How a row's part in the covariances' scale is corrected for its distance. Its part in the means' is left alone: those
/// parts add up to the degrees of freedom whatever the tails, and with many groups the least bias would reject.
/// </summary>
internal enum RowFactor
{
    /// <summary>Not at all, as Satorra and Bentler have it.</summary>
    None,

    /// <summary>At the null fit, a far row enters W through a logarithm, and so by less than its |u|².</summary>
    Damped,

    /// <summary>At the free fit, a row's own part in the covariances hides how far it lies. The jackknife undoes that.</summary>
    Deleted,
}

/// <summary>
/// The law of W without normality. W is near |Σ u_i|², where u_i is the part of row i's score that lies outside the
/// null model, in the metric of the information. So its mean is Σ|u_i|², which over df is Satorra and Bentler's scale,
/// and its variance is 2 Σ (u_i·u_j)² over pairs of people.
/// </summary>
internal sealed class RobustLaw(int degreesOfFreedom, Row[] rows, LinearPattern inner, double[] counts, CancellationToken stop)
{
    // The products of pairs cost this many squared, times the parameters.
    private const int MostRows = 4000;

    // Our own, and set by simulation: without it, 10 heavy-tailed forms of 50 people were rejected 1% of the time for 5%.
    private const double DampingRate = 1.0 / 6;

    /// <summary>What the rows' tails do to the law of W, by their scores at a point.</summary>
    public Inflation At(Estimate point, Metric outer, RowFactor factor)
    {
        Row[] used = Thinning.Of(rows, point, MostRows);
        var residuals = new Residuals(point);
        Dense outside = outer.Outside(residuals.Scores(used, outer.Pattern), inner, stop);
        double[] distances = residuals.Distances(used);
        int means = outer.Means;
        double mean = 0,
            selfPairs = 0,
            samplingVariance = 0;
        for (int i = 0; i < used.Length; i++)
        {
            (double weight, double count) = (used[i].Weight, used[i].Count);
            double own = FactorOf(factor, distances[i], used[i].Observed, counts[used[i].Group]);
            Vectors.Scale(outside.Row(i)[..means], Math.Sqrt(weight));
            Vectors.Scale(outside.Row(i)[means..], Math.Sqrt(weight * own));
            double square = Vectors.Dot(outside.Row(i), outside.Row(i)) / weight;
            mean += weight * square;
            selfPairs += weight * (weight - count + 1) * square * square;
            samplingVariance += weight * Math.Max(0, weight - count) * square * square; // Horvitz and Thompson's
        }

        double Shape()
        {
            stop.ThrowIfCancellationRequested();
            double pairs = outside.SquaredProducts() - selfPairs;
            return pairs > 0 ? Math.Min(1, mean * mean / pairs / degreesOfFreedom) : 1;
        }

        return new Inflation(mean / degreesOfFreedom, new(Shape), Math.Sqrt(samplingVariance) / mean);
    }

    /// <summary>Each factor is 1 at d² = p + 4, the mean of a normal row's d² when rows count by their d⁴.</summary>
    private static double FactorOf(RowFactor factor, double distance, int observed, double count)
    {
        double typical = observed + 4;
        return factor switch
        {
            RowFactor.Damped => (count + (DampingRate * typical)) / (count + (DampingRate * distance)),
            RowFactor.Deleted => Math.Pow((count - Math.Min(typical, count / 2)) / Math.Max(1, count - distance), 2),
            _ => 1,
        };
    }
}
