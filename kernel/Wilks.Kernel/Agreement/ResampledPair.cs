namespace Wilks.Kernel;

/// <summary>
/// A pair's figures without the normal law. A resampling is too sure whenever the sample has missed the tails, so it may only
/// widen an interval that is exact for normal readings.
/// </summary>
internal static class ResampledPair
{
    public static Distrust DistrustOfDifferences(Sampled all) => NormalLimits.DistrustOf(all, reading => reading.Difference);

    public static Distrust DistrustOfLevels(Sampled all) => NormalLimits.DistrustOf(all, reading => reading.Level);

    /// <summary>From one reading of each person, or each one's means.</summary>
    public static PairFigures WithBias(PairFigures figures, Reading[] people, double alpha) =>
        figures with
        {
            Bias = figures.Bias.Holding(Bounded.Around(figures.Bias.Estimate, ByLevel(people).Reach(cloud => cloud.Y, alpha))),
        };

    public static PairFigures WithLimits(PairFigures figures, Distrust distrust, Sampled all, double alpha)
    {
        Bounded[] limits = NormalLimits.Mended(
            distrust,
            [figures.LowerLimit, figures.UpperLimit],
            all,
            reading => reading.Difference,
            alpha
        );
        return figures with { LowerLimit = limits[0], UpperLimit = limits[1] };
    }

    /// <summary>1 - ρc = (Var(d) + b²) / (Var(x) + Var(y) + b²), with its interval on Fisher's z.</summary>
    public static PairFigures WithConcordance(PairFigures figures, Reading[] readings, double alpha)
    {
        static double Fisher(Cloud cloud) =>
            Math.Atanh(1 - ((cloud.YY + (cloud.Y * cloud.Y)) / ((2 * cloud.XX) + (cloud.YY / 2) + (cloud.Y * cloud.Y))));
        Bounded resampled = Bounded.Around(Math.Atanh(figures.Concordance.Estimate), ByLevel(readings).Reach(Fisher, alpha));
        return figures with { Concordance = figures.Concordance.Holding(resampled.Map(Math.Tanh)) };
    }

    /// <summary>The slope of the points with these moments. The points themselves may be only a sample.</summary>
    public static PairFigures WithSlope(PairFigures figures, Moments moments, Reading[] points)
    {
        double slope = (moments.Scatter[0] - moments.Scatter[3]) / 2 / moments.ScatterMatrix.Quadratic([0.5, 0.5]);
        (double error, double freedom) = ByLevel(points).ErrorOf(cloud => cloud.Line.Slope);
        double logP =
            error > 0 && double.IsFinite(slope / error) ? FRatio.LogUpperTail(1, freedom, Math.Pow(slope / error, 2)) : double.NaN;
        return figures with { Slope = slope, SlopeError = error, SlopeLogP = logP };
    }

    private static ResampledCloud ByLevel(Reading[] readings) => new(readings, reading => new(reading.Level, reading.Difference));
}
