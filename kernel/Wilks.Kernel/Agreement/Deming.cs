namespace Wilks.Kernel;

/// <summary>A line that predicts the first method from the second, with the intervals of its coefficients.</summary>
internal sealed record BoundedLine(Bounded Intercept, Bounded Slope);

/// <summary>
/// Deming's line, for errors in both methods whose variances have a known ratio λ, of the first over the second:
/// b = (D + √(D² + 4λ s_xy²)) / (2 s_xy), with D = s_yy - λ s_xx. Its errors are the jackknife's (Linnet 1993).
/// </summary>
internal sealed class Deming
{
    private readonly Moments moments;
    private readonly double ratio,
        reach;
    private readonly Reading[] readings;
    private readonly Straight line;

    // The line without one of each reading.
    private readonly Straight[] deleted;

    /// <summary>The moments are those of the first method and the second. Without readings, the errors are those for normal scores.</summary>
    public Deming(Moments moments, Reading[] readings, double ratio, double alpha)
    {
        (this.moments, this.readings, this.ratio) = (moments, readings, ratio);
        reach = FRatio.TwoSidedT(moments.Count - 2, alpha);
        line = Without(new Reading(0, 0, 0), 0);
        deleted = Array.ConvertAll(readings, reading => Without(reading, 1));
    }

    public BoundedLine Line => new(Bounded.Around(line.Intercept, reach * ErrorAt(0)), Bounded.Around(line.Slope, reach * SlopeError));

    private double SlopeError
    {
        get
        {
            ReadOnlySpan<double> s = moments.Scatter;
            return readings.Length > 0
                ? Jackknife(each => each.Slope)
                : Math.Abs(line.Slope / s[1]) * Math.Sqrt(Math.Max(0, (s[0] * s[3]) - (s[1] * s[1])) / (moments.Count - 2));
        }
    }

    /// <summary>How much higher the first method reads where the second reads this.</summary>
    public Bounded BiasAt(double level) => Bounded.Around(line.At(level) - level, reach * ErrorAt(level));

    private double ErrorAt(double level)
    {
        double residual = Math.Max(0, moments.ScatterMatrix.Quadratic([1, -line.Slope])) / (moments.Count - 2);
        return readings.Length > 0
            ? Jackknife(each => each.At(level))
            : double.Hypot(Math.Sqrt(residual / moments.Count), (level - moments.Mean[1]) * SlopeError);
    }

    private double Jackknife(Func<Straight, double> figure)
    {
        double mean = readings.Zip(deleted, (reading, own) => reading.Weight * figure(own)).Sum() / readings.Sum(reading => reading.Weight),
            squares = readings.Zip(deleted, (reading, own) => reading.Weight * Math.Pow(figure(own) - mean, 2)).Sum();
        return Math.Sqrt(squares * (moments.Count - 1) / moments.Count);
    }

    private Straight Without(Reading reading, double count)
    {
        double rest = moments.Count - count,
            y = reading.First - moments.Mean[0],
            x = reading.Second - moments.Mean[1],
            share = count * moments.Count / rest;
        ReadOnlySpan<double> s = moments.Scatter;
        double xy = s[1] - (share * x * y),
            excess = s[0] - (share * y * y) - (ratio * (s[3] - (share * x * x))),
            root = double.Hypot(excess, 2 * Math.Sqrt(ratio) * xy);

        // Of the two forms of the root, the one that does not cancel.
        double slope = excess >= 0 ? (excess + root) / (2 * xy) : 2 * ratio * xy / (root - excess);
        return new(moments.Mean[0] - (count * y / rest) - (slope * (moments.Mean[1] - (count * x / rest))), slope);
    }
}
