namespace Wilks.Kernel;

/// <summary>A straight line.</summary>
internal readonly record struct Straight(double Intercept, double Slope)
{
    public double At(double x) => Intercept + (Slope * x);
}

/// <summary>A point, and the weight that a fit gives to each reading there.</summary>
internal readonly record struct Point(double X, double Y, double Weight = 1);

/// <summary>The means, the variances and the covariance of some points, with divisor N.</summary>
internal readonly record struct Cloud(double X, double Y, double XX, double XY, double YY)
{
    /// <summary>The least-squares line of Y on X.</summary>
    public Straight Line => Through(XY / XX);

    public double Correlation => XY / Math.Sqrt(XX) / Math.Sqrt(YY);

    /// <summary>The second column is X, and the first Y.</summary>
    public static Cloud Of(Moments pair) =>
        new(pair.Mean[1], pair.Mean[0], pair.Scatter[3] / pair.Count, pair.Scatter[1] / pair.Count, pair.Scatter[0] / pair.Count);

    public Straight Through(double slope) => new(Y - (slope * X), slope);
}

/// <summary>A point for each reading. Any figure of their cloud gets an error that counts people.</summary>
internal sealed class ResampledCloud
{
    // One far person takes Satterthwaite's degrees of freedom down to 2. Below 6 they widen an interval by up to a third on
    // average, and gain under 2 points of coverage: it is the samples without such a person that miss.
    public const double FewestDegrees = 6;

    private readonly Jackknife<Reading> jackknife;

    // The sums are taken about the mean, so that an offset costs no digits.
    private readonly Point origin;

    public ResampledCloud(Reading[] readings, Func<Reading, Point> place)
    {
        (double total, double x, double y) = (0, 0, 0);
        foreach (Reading reading in readings)
        {
            Point point = place(reading);
            double weight = reading.Weight * point.Weight;
            total += weight;
            (x, y) = (x + ((point.X - x) * (weight / total)), y + ((point.Y - y) * (weight / total)));
        }

        origin = new(x, y);
        jackknife = new(readings, 6, (reading, times, sums) => Add(place(reading), times, sums));
    }

    public Cloud Whole => CloudOf(jackknife.Sums);

    public double People => jackknife.People;

    public StandardError ErrorOf(Func<Cloud, double> figure)
    {
        StandardError error = jackknife.ErrorOf(sums => figure(CloudOf(sums)));
        return error with { DegreesOfFreedom = Math.Max(1, Math.Min(People - 1, Math.Max(FewestDegrees, error.DegreesOfFreedom))) };
    }

    /// <summary>Half the width of the figure's interval.</summary>
    public double Reach(Func<Cloud, double> figure, double alpha) =>
        ErrorOf(figure) is var (error, freedom) && double.IsFinite(error) ? error * FRatio.TwoSidedT(freedom, alpha) : double.NaN;

    private void Add(Point point, double times, Span<double> sums)
    {
        (double x, double y, double weight) = (point.X - origin.X, point.Y - origin.Y, times * point.Weight);
        sums[0] += weight;
        sums[1] += weight * x;
        sums[2] += weight * y;
        sums[3] += weight * x * x;
        sums[4] += weight * x * y;
        sums[5] += weight * y * y;
    }

    private Cloud CloudOf(ReadOnlySpan<double> sums)
    {
        (double share, double x, double y) = (1 / sums[0], sums[1] / sums[0], sums[2] / sums[0]);
        return new(origin.X + x, origin.Y + y, (share * sums[3]) - (x * x), (share * sums[4]) - (x * y), (share * sums[5]) - (y * y));
    }
}
