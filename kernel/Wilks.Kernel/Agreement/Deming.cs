namespace Wilks.Kernel;

/// <summary>A line that predicts the first method from the second, with the intervals of its coefficients.</summary>
internal sealed record BoundedLine(Bounded Intercept, Bounded Slope);

/// <summary>
/// Deming's line, for errors in both methods whose variances have a known ratio λ, of the first over the second:
/// b = (D + √(D² + 4λ s_xy²)) / (2 s_xy), with D = s_yy - λ s_xx. Its errors are the jackknife's (Linnet 1993).
/// </summary>
internal sealed class Deming
{
    private const int MostRounds = 50;

    private readonly Cloud cloud;
    private readonly ResampledCloud? resampled;
    private readonly double count,
        ratio,
        alpha;

    private Deming(Cloud cloud, double count, ResampledCloud? resampled, double ratio, double alpha)
    {
        (this.cloud, this.count, this.resampled, this.ratio, this.alpha) = (cloud, count, resampled, ratio, alpha);
        Straight line = LineOf(cloud, ratio);
        double reach = resampled?.Reach(own => LineOf(own, ratio).Slope, alpha) ?? NormalReach(NormalSlopeError);
        Line = new(BiasAt(0), Bounded.Around(line.Slope, reach));
    }

    public BoundedLine Line { get; }

    private double NormalSlopeError =>
        Math.Abs(LineOf(cloud, ratio).Slope / cloud.XY)
        * Math.Sqrt(Math.Max(0, (cloud.XX * cloud.YY) - (cloud.XY * cloud.XY)) / (count - 2));

    /// <summary>The moments are those of the first method and the second. Without points, the errors are those for normal scores.</summary>
    public static Deming Of(Moments moments, Reading[] points, double ratio, double alpha) =>
        new(Cloud.Of(moments), moments.Count, points.Length > 0 ? new(points, own => new(own.Second, own.First)) : null, ratio, alpha);

    /// <summary>
    /// Linnet's (1990) line, for errors that grow in step with the level. Each point weighs the inverse square of its estimated true
    /// level. The errors come from a sample of the points. It is null unless all are positive, and their levels settle.
    /// </summary>
    public static Deming? Weighted(Reading[] all, Reading[] sample, double ratio, double alpha, CancellationToken stop)
    {
        Straight line = new(0, 1);
        for (int round = 0; round < MostRounds && all.Length > 0; round++)
        {
            stop.ThrowIfCancellationRequested();
            Straight last = line;
            Point Place(Reading own) => new(own.Second, own.First, Math.Pow(TrueLevel(own, last, ratio), -2));
            if (!Array.TrueForAll(all, own => own.First > 0 && own.Second > 0 && TrueLevel(own, last, ratio) > 0))
            {
                break;
            }

            Cloud cloud = new ResampledCloud(all, Place).Whole;
            line = LineOf(cloud, ratio);
            if (Math.Abs(line.Slope - last.Slope) <= Tolerances.Typed * Math.Abs(line.Slope))
            {
                return new(cloud, all.Length, new(sample, Place), ratio, alpha);
            }
        }

        return null;
    }

    /// <summary>How much higher the first method reads where the second reads this.</summary>
    public Bounded BiasAt(double level)
    {
        Straight line = LineOf(cloud, ratio);
        double residual = Math.Max(0, cloud.YY - (line.Slope * ((2 * cloud.XY) - (line.Slope * cloud.XX)))) / (count - 2);
        return Bounded.Around(
            line.At(level) - level,
            resampled?.Reach(own => LineOf(own, ratio).At(level), alpha)
                ?? NormalReach(double.Hypot(Math.Sqrt(residual), (level - cloud.X) * NormalSlopeError))
        );
    }

    private static Straight LineOf(Cloud cloud, double ratio)
    {
        double excess = cloud.YY - (ratio * cloud.XX),
            root = double.Hypot(excess, 2 * Math.Sqrt(ratio) * cloud.XY);

        // Of the two forms of the root, the one that does not cancel.
        return cloud.Through(excess >= 0 ? (excess + root) / (2 * cloud.XY) : 2 * ratio * cloud.XY / (root - excess));
    }

    /// <summary>The two coordinates of the nearest point of the line, averaged by their methods' precision.</summary>
    private static double TrueLevel(Reading reading, Straight line, double ratio)
    {
        double x = reading.Second + (line.Slope * (reading.First - line.At(reading.Second)) / (ratio + (line.Slope * line.Slope)));
        return ((ratio * x) + line.At(x)) / (ratio + 1);
    }

    private double NormalReach(double error) => error * FRatio.TwoSidedT(count - 2, alpha);
}
