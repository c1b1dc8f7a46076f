using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;

namespace Wilks.Kernel;

/// <summary>Some value of each reading, in order. Ranks run from 1, and count the readings' weights.</summary>
internal sealed class OrderStatistics
{
    // A tail is fitted to so many of the farthest values, or to a third of them. For ten, the upper bound of its scale is twice the estimate.
    private const int MostInTail = 10;
    private const double MostScale = 2;

    private readonly double[] values,
        reached;

    public OrderStatistics(Reading[] readings, Func<Reading, double> value)
    {
        (values, reached) = (Array.ConvertAll(readings, value.Invoke), Array.ConvertAll(readings, reading => reading.Weight));
        Array.Sort(values, reached);
        for (int i = 1; i < reached.Length; i++)
        {
            reached[i] += reached[i - 1];
        }
    }

    public double Count => reached[^1];

    /// <summary>The value with this share of them below it, at the rank share × (N + 1). A rank between two readings lies between their values.</summary>
    public double At(double share)
    {
        double OfRank(double whole) =>
            values[Math.Min(values.Length - 1, Array.BinarySearch(reached, whole) is var place && place >= 0 ? place : ~place)];
        double rank = share * (Count + 1);
        return double.Lerp(OfRank(Math.Floor(rank)), OfRank(Math.Ceiling(rank)), rank - Math.Floor(rank));
    }

    /// <summary>The share of the readings up to one that has this value.</summary>
    public double ShareUpTo(double value) => reached[Array.BinarySearch(values, value)] / Count;

    /// <summary>
    /// A quantile, if the readings are worth so many independent ones. The share beyond the r-th of N has the law Beta(r, N + 1 - r),
    /// which gives the ranks of the bounds. Past the farthest reading, an exponential tail stands in for the ranks.
    /// </summary>
    public Bounded Quantile(double share, double worth, double alpha)
    {
        (double tail, int outward) = share <= 0.5 ? (share, -1) : (1 - share, 1);
        double FromEnd(double part) => At(outward < 0 ? part : 1 - part);
        double Ranked(double rank) => FromEnd(rank / (worth + 1));
        int fitted = (int)Math.Clamp(worth / 3, 1, MostInTail);
        double step = Enumerable.Range(1, fitted).Average(rank => Ranked(rank) - Ranked(fitted + 1));

        // So large a share may lie beyond the farthest reading.
        double unseen = 1 - Math.Pow(alpha / 2, 1 / worth),
            estimate = FromEnd(tail) + (step * Math.Max(0, -Math.Log(tail * (Count + 1)))),
            outer = unseen > tail ? Ranked(1) + (MostScale * step * Math.Log(unseen / tail)) : Ranked(SafeRank(tail, worth, alpha / 2)),
            inner = Ranked(worth + 1 - SafeRank(1 - tail, worth, alpha / 2));
        return new Bounded(estimate, estimate, estimate).Holding(new(estimate, Math.Min(inner, outer), Math.Max(inner, outer)));
    }

    /// <summary>The rank r among N at which Beta(r, N + 1 - r) exceeds the share with this chance. That tail is one of F.</summary>
    private static double SafeRank(double share, double count, double chance)
    {
        double Excess(double rank) =>
            FRatio.LogUpperTail(2 * rank, 2 * (count + 1 - rank), share * (count + 1 - rank) / ((1 - share) * rank)) - Math.Log(chance);

        // The normal law's rank is within a few of it, and a thousandth of a rank is close enough.
        double guess = (share * count) + (Normal.InvCDF(0, 1, chance) * Math.Sqrt(count * share * (1 - share))),
            slack = 2 - Math.Log(chance);
        (double low, double high) = (Math.Clamp(guess - slack, 1, count), Math.Clamp(guess + slack, 1, count));
        return Brent.TryFindRoot(Excess, low, high, 1e-3, 100, out double root) ? root
            : Excess(low) > 0 ? low
            : high;
    }
}
