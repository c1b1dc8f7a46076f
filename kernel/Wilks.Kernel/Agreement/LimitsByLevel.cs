namespace Wilks.Kernel;

/// <summary>
/// Limits that follow the level (Bland and Altman 1999, section 3.2). The bias is the line of the difference on the mean of the
/// two readings, and the SD is √(π/2) times the line of the absolute residuals. Unweighted, the noisy end of the range decides the
/// limits at the quiet end. So the refined lines weigh each reading by 1/SD², and their multiples of the SD may be quantiles.
/// </summary>
internal sealed class LimitsByLevel
{
    // The lines then move by far less than their errors.
    private const int Rounds = 8;

    private static readonly double SdPerMeanSize = Math.Sqrt(Math.PI / 2);

    private readonly Reading[] readings;
    private readonly double alpha,
        leastSd;

    // Past these levels the weights stay as they are, so that no one reading can pin the lines.
    private readonly (double Low, double High) weighed;
    private readonly Bounded[] multiples =
    [
        new(-PairFigures.Z, -PairFigures.Z, -PairFigures.Z),
        new(PairFigures.Z, PairFigures.Z, PairFigures.Z),
    ];
    private readonly Straight? sdForWeights;

    public LimitsByLevel(Reading[] readings, bool isRefined, double alpha)
    {
        var levels = new OrderStatistics(readings, reading => reading.Level);
        (this.readings, this.alpha, Low, High, weighed) = (
            readings,
            alpha,
            levels.At(0.05),
            levels.At(0.95),
            (levels.At(0.1), levels.At(0.9))
        );
        Bias = Fitted(reading => reading.Difference).Whole.Line;
        Cloud sizes = Fitted(Size).Whole;

        // A line of SDs can reach 0 inside the range. Our own floors, as shares of the mean SD, keep the limits apart there.
        (Sd, SpreadTrend, leastSd) = (sizes.Line, sizes.Correlation, (isRefined ? 0.01 : 0.1) * sizes.Y);
        if (!isRefined || !(leastSd > 0 && double.IsFinite(Sd.Slope)))
        {
            return;
        }

        // Half steps from equal weights, since whole ones can swing to and fro.
        Straight last = new(sizes.Y, 0);
        for (int round = 0; round < Rounds; round++)
        {
            sdForWeights = last = new((last.Intercept + Sd.Intercept) / 2, (last.Slope + Sd.Slope) / 2);
            Bias = Fitted(reading => reading.Difference).Whole.Line;
            Sd = Fitted(Size).Whole.Line;
        }

        double Standardised(Reading reading) => Residual(reading) / SdAt(Math.Clamp(reading.Level, Low, High));
        var all = new Sampled(readings, readings.Length);
        multiples = NormalLimits.Mended(NormalLimits.DistrustOf(all, Standardised), multiples, all, Standardised, alpha);
    }

    public Straight Bias { get; }

    public Straight Sd { get; }

    /// <summary>Nine levels in ten lie between this and <see cref="High"/>.</summary>
    public double Low { get; }

    public double High { get; }

    /// <summary>The correlation of the level with the size of the unweighted residual.</summary>
    public double SpreadTrend { get; }

    /// <summary>How many SDs from the bias the lower and the upper limit lie.</summary>
    public double[] Multiples => Array.ConvertAll(multiples, multiple => multiple.Estimate);

    public Bounded SdSlope(double level) => Bounded.Around(Sd.Slope, Fitted(Size).Reach(cloud => cloud.Line.Slope, level));

    /// <summary>Below the range it falls no faster than the level does, where a line would reach 0.</summary>
    public double SdAt(double level) => Math.Max(Sd.At(level), level > 0 && level < Low ? SdAt(Low) * (level / Low) : leastSd);

    /// <summary>The lower limit for the side -1, and the upper one for 1.</summary>
    public double At(double level, int side) => Bias.At(level) + (Multiple(side).Estimate * SdAt(level));

    /// <summary>The same with its interval. The limit is itself a line, of the difference plus a multiple of the residual's size.</summary>
    public Bounded Limit(double level, int side)
    {
        Bounded multiple = Multiple(side);
        double reach = Fitted(reading => reading.Difference + (multiple.Estimate * Size(reading)))
            .Reach(cloud => cloud.Line.At(level), alpha);
        return Bounded.Around(Bias.At(level), reach).Plus(multiple.Times(SdAt(level)));
    }

    private Bounded Multiple(int side) => multiples[side < 0 ? 0 : 1];

    private ResampledCloud Fitted(Func<Reading, double> height) =>
        new(readings, reading => new(reading.Level, height(reading), Weight(reading)));

    private double Weight(Reading reading)
    {
        double share = sdForWeights is { } line
            ? leastSd / Math.Max(line.At(Math.Clamp(reading.Level, weighed.Low, weighed.High)), leastSd)
            : 1;
        return share * share;
    }

    private double Residual(Reading reading) => reading.Difference - Bias.At(reading.Level);

    private double Size(Reading reading) => SdPerMeanSize * Math.Abs(Residual(reading));
}
