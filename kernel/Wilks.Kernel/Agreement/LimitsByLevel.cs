namespace Wilks.Kernel;

/// <summary>A straight line.</summary>
internal readonly record struct Straight(double Intercept, double Slope)
{
    public double At(double x) => Intercept + (Slope * x);
}

/// <summary>
/// Limits that follow the level (Bland and Altman 1999, section 3.2). The bias is the line of the difference on the mean of the
/// two readings, and the SD is √(π/2) times the line of the absolute residuals.
/// </summary>
internal sealed class LimitsByLevel
{
    // A line of SDs can reach 0 inside the range. Our own floor, as a share of the mean SD, keeps the limits apart there.
    private const double LeastShareOfSd = 0.1;

    private static readonly double SdPerMeanSize = Math.Sqrt(Math.PI / 2);

    private readonly Reading[] readings;
    private readonly Moments ofDifferences,
        ofSizes;

    public LimitsByLevel(Reading[] readings)
    {
        this.readings = readings;
        ofDifferences = PairedReadings.MomentsOf(readings, reading => reading.Level, reading => reading.Difference);
        Bias = LineOf(ofDifferences);
        ofSizes = PairedReadings.MomentsOf(readings, reading => reading.Level, Size);
        Sd = LineOf(ofSizes);
        double[] ends = PairedReadings.Ranked(readings, reading => reading.Level, [0.05 * (ofSizes.Count + 1), 0.95 * (ofSizes.Count + 1)]);
        (Low, High) = (ends[0], ends[1]);
    }

    public Straight Bias { get; }

    public Straight Sd { get; }

    /// <summary>Nine levels in ten lie between this and <see cref="High"/>.</summary>
    public double Low { get; }

    public double High { get; }

    /// <summary>The correlation of the level with the size of the residual.</summary>
    public double SpreadTrend => ofSizes.Scatter[1] / Math.Sqrt(ofSizes.Scatter[0]) / Math.Sqrt(ofSizes.Scatter[3]);

    public Bounded SdSlope(double alpha) => Around(Sd.Slope, reading => Lever(reading) * (Size(reading) - Sd.At(reading.Level)), alpha);

    public double SdAt(double level) => Math.Max(Sd.At(level), LeastShareOfSd * ofSizes.Mean[1]);

    /// <summary>The lower limit for the side -1, the bias for 0, and the upper limit for 1; with a sandwich interval.</summary>
    public Bounded Limit(double level, int side, double alpha)
    {
        double Influence(Reading reading) =>
            ((1 / ofSizes.Count) + ((level - ofSizes.Mean[0]) * Lever(reading)))
            * (Residual(reading) + (side * PairFigures.Z * (Size(reading) - Sd.At(reading.Level))));
        return Around(Bias.At(level) + (side * PairFigures.Z * SdAt(level)), Influence, alpha);
    }

    private static Straight LineOf(Moments moments)
    {
        double slope = moments.Scatter[1] / moments.Scatter[0];
        return new(moments.Mean[1] - (slope * moments.Mean[0]), slope);
    }

    private double Lever(Reading reading) => (reading.Level - ofDifferences.Mean[0]) / ofDifferences.Scatter[0];

    private double Residual(Reading reading) => reading.Difference - Bias.At(reading.Level);

    private double Size(Reading reading) => SdPerMeanSize * Math.Abs(Residual(reading));

    private Bounded Around(double estimate, Func<Reading, double> influence, double alpha)
    {
        StandardError error = PairedReadings.ErrorOf(readings, influence);
        double spare = ofSizes.Count - 2,
            freedom = Math.Clamp(error.DegreesOfFreedom, 1, Math.Max(1, spare));
        return double.IsFinite(error.Value)
            ? Bounded.Around(estimate, FRatio.TwoSidedT(freedom, alpha) * error.Value * Math.Sqrt(ofSizes.Count / spare))
            : Bounded.Unknown;
    }
}
