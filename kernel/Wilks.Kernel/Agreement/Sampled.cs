using MathNet.Numerics.Distributions;

namespace Wilks.Kernel;

/// <summary>
/// A pair's readings, and what their ranks show without any law. If they are a sample of the rows, they are worth no more than
/// <paramref name="Most"/> draws.
/// </summary>
internal sealed record Sampled(Reading[] Readings, double Most = double.PositiveInfinity)
{
    // A tail shows how alike one person's readings are only if it is wide enough to hold so many people.
    private const double PeopleInTail = 6;

    public bool AreAll => double.IsPositiveInfinity(Most);

    public bool AreClustered => PairedReadings.AreClustered(Readings);

    /// <summary>The number of readings, or of the draws that a sample of them is worth.</summary>
    public double Count { get; } = Math.Min(Most, Readings.Sum(reading => reading.Weight));

    /// <summary>The number of independent readings that would give the mean of this value as surely, allowing for Student's t.</summary>
    public double Worth(Func<Reading, double> value, double alpha)
    {
        if (!AreClustered)
        {
            return Count;
        }

        var points = new ResampledCloud(Readings, reading => new(0, value(reading)));
        double reach = points.ErrorOf(cloud => cloud.Y).Value * FRatio.TwoSidedT(Math.Max(1, points.People - 1), alpha),
            worth = points.Whole.YY * Math.Pow(Normal.InvCDF(0, 1, alpha / 2) / reach, 2);
        return double.IsNaN(worth) ? double.NaN : Math.Min(Count, Math.Max(points.People, worth));
    }

    /// <summary>Quantiles of a value, with intervals that count people.</summary>
    public Bounded[] Quantiles(Func<Reading, double> value, double[] shares, double alpha)
    {
        var order = new OrderStatistics(Readings, value);
        return Array.ConvertAll(shares, share => order.Quantile(share, WorthInTail(() => order, value, share, alpha), alpha));
    }

    /// <summary>The share of the differences from one bound to the other, with Clopper and Pearson's interval for what the readings are worth.</summary>
    public Bounded ShareWithin(double low, double high, double alpha)
    {
        // A difference that equals a bound as it was typed lies inside, however it was rounded.
        double Excess(Reading reading) =>
            Math.Max(low - reading.Difference, reading.Difference - high)
            - (Tolerances.Arithmetic * (Math.Abs(reading.First) + Math.Abs(reading.Second)));
        double share = Readings.Sum(reading => Excess(reading) <= 0 ? reading.Weight : 0) / Readings.Sum(reading => reading.Weight),
            count = WorthInTail(() => new(Readings, Excess), Excess, share, alpha);

        // The beta law's quantiles, from those of F.
        double Lower(double part) =>
            part > 0 ? part / (part + ((count - part + 1) * FRatio.CriticalValue(2 * (count - part + 1), 2 * part, alpha / 2))) : 0;
        return new(share, Lower(share * count), 1 - Lower((1 - share) * count));
    }

    /// <summary>The worth for the share below a quantile. Few people reach a thin tail, so a wider one has a say too.</summary>
    private double WorthInTail(Func<OrderStatistics> sort, Func<Reading, double> value, double share, double alpha)
    {
        if (!AreClustered)
        {
            return Count;
        }

        (OrderStatistics order, int people) = (sort(), Readings.DistinctBy(reading => reading.Cluster).Count());
        double Below(double bound) => Worth(reading => (share < 0.5 ? value(reading) <= bound : value(reading) < bound) ? 1 : 0, alpha);
        double widest = Math.Min(0.5, PeopleInTail / people),
            worth = double.MinNumber(
                share is > 0 and < 1 ? Below(order.At(share)) : double.NaN,
                Below(order.At(Math.Clamp(share, widest, 1 - widest)))
            );
        return double.IsNaN(worth) ? people : worth;
    }
}
