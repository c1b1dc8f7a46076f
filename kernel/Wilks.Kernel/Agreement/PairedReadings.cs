using MathNet.Numerics.Distributions;

namespace Wilks.Kernel;

/// <summary>One reading of each of two methods, which stands for so many. Those of one person share a cluster; otherwise it is -1.</summary>
internal sealed record Reading(double First, double Second, double Weight, int Cluster = -1)
{
    public double Difference => First - Second;

    public double Level => (First + Second) / 2;
}

/// <summary>What only the rows can show about two methods.</summary>
internal static class PairedReadings
{
    /// <summary>Each person's i-th replicates together, for as many as both methods have.</summary>
    public static Reading[] Of(Row[] rows, int[] first, int[] second)
    {
        bool hasReplicates = Math.Min(first.Length, second.Length) > 1;
        IEnumerable<Reading> Pairs(Row row, int number) =>
            first
                .Zip(second, (a, b) =>
                    new Reading(row.Values[a], row.Values[b], row.Weight, hasReplicates && row.Cluster < 0 ? number : row.Cluster)
                )
                .Where(reading => !double.IsNaN(reading.Difference));
        return [.. rows.SelectMany(Pairs)];
    }

    /// <summary>The natural logarithms; null if some reading has none.</summary>
    public static Reading[]? Logarithms(Reading[] readings) =>
        Array.TrueForAll(readings, reading => reading.First > 0 && reading.Second > 0)
            ? Array.ConvertAll(readings, reading => reading with { First = Math.Log(reading.First), Second = Math.Log(reading.Second) })
            : null;

    /// <summary>
    /// The share of the differences from one bound to the other, with Clopper and Pearson's interval. Readings of one person
    /// count for as many independent ones as the spread of the people's shares shows, and for one if it shows nothing.
    /// </summary>
    public static Bounded ShareWithin(Reading[] readings, double low, double high, double alpha)
    {
        // A difference that equals a bound as it was typed lies inside, however it was rounded.
        bool IsInside(Reading reading)
        {
            double rounding = Tolerances.Arithmetic * (Math.Abs(reading.First) + Math.Abs(reading.Second));
            return reading.Difference >= low - rounding && reading.Difference <= high + rounding;
        }

        double all = readings.Sum(reading => reading.Weight),
            share = readings.Where(IsInside).Sum(reading => reading.Weight) / all,
            count = all;
        if (readings[0].Cluster >= 0)
        {
            double error = ErrorOf(readings, reading => ((IsInside(reading) ? 1 : 0) - share) / all).Value;
            count = share is > 0 and < 1
                ? Math.Min(all, share * (1 - share) / (error * error))
                : readings.DistinctBy(reading => reading.Cluster).Count();
        }

        // The beta law's quantiles, from those of F.
        double Lower(double part) =>
            part > 0 ? part / (part + ((count - part + 1) * FRatio.CriticalValue(2 * (count - part + 1), 2 * part, alpha / 2))) : 0;
        return new(share, Lower(share * count), 1 - Lower((1 - share) * count));
    }

    /// <summary>A quantile of independent differences, between the order statistics that the binomial law gives. It assumes no law of the scores.</summary>
    public static Bounded QuantileOfDifferences(Reading[] readings, double share, double alpha)
    {
        double tail = Math.Min(share, 1 - share),
            count = readings.Sum(reading => reading.Weight),
            side = share < 0.5 ? 1 : -1;
        int trials = (int)Math.Min(Math.Round(count), int.MaxValue / 2);

        // The first rank, from the near end, at which the binomial law has passed a level.
        double Rank(double level)
        {
            (int low, int high) = (0, trials);
            while (low < high)
            {
                int middle = (low + high) / 2;
                (low, high) = Binomial.CDF(tail, trials, middle) > level ? (low, middle) : (middle + 1, high);
            }

            return low * count / trials;
        }

        double[] found = Ranked(
            readings,
            reading => side * reading.Difference,
            [tail * (count + 1), Rank(alpha / 2), Rank(1 - (alpha / 2)) + 1]
        );
        return new Bounded(found[0], Rank(alpha / 2) > 0 ? found[1] : double.NaN, found[2]).Times(side);
    }

    /// <summary>The values at some ranks from 1, by the weights. A rank between two readings lies between their values.</summary>
    public static double[] Ranked(Reading[] readings, Func<Reading, double> value, double[] ranks)
    {
        (double[] values, double[] reached) = (
            Array.ConvertAll(readings, reading => value(reading)),
            Array.ConvertAll(readings, reading => reading.Weight)
        );
        Array.Sort(values, reached);
        for (int i = 1; i < reached.Length; i++)
        {
            reached[i] += reached[i - 1];
        }

        double At(double rank) =>
            values[Math.Min(values.Length - 1, Array.BinarySearch(reached, rank) is var place && place >= 0 ? place : ~place)];
        return Array.ConvertAll(ranks, rank => double.Lerp(At(Math.Floor(rank)), At(Math.Ceiling(rank)), rank - Math.Floor(rank)));
    }

    /// <summary>The skewness and the excess kurtosis of the differences.</summary>
    public static (double Skewness, double Kurtosis) Shape(Reading[] readings)
    {
        double count = readings.Sum(reading => reading.Weight),
            mean = readings.Sum(reading => reading.Weight * reading.Difference) / count;
        double Moment(int power) => readings.Sum(reading => reading.Weight * Math.Pow(reading.Difference - mean, power)) / count;
        return (Moment(3) / Math.Pow(Moment(2), 1.5), (Moment(4) / Math.Pow(Moment(2), 2)) - 3);
    }

    public static Moments MomentsOf(Reading[] readings, Func<Reading, double> x, Func<Reading, double> y) =>
        Reduction.OfWeighted(
            [.. readings.SelectMany(reading => new[] { x(reading), y(reading) })],
            Array.ConvertAll(readings, reading => reading.Weight)
        );

    /// <summary>The sandwich error of an estimate to which each reading adds so much.</summary>
    public static StandardError ErrorOf(Reading[] readings, Func<Reading, double> influence)
    {
        Dictionary<int, int> numbers = [];
        int Number(int cluster) =>
            cluster < 0 ? cluster
            : numbers.TryGetValue(cluster, out int known) ? known
            : numbers[cluster] = numbers.Count;
        Row[] rows = Array.ConvertAll(readings, reading => new Row(0, [], reading.Weight, reading.Weight)
        {
            Cluster = Number(reading.Cluster),
        });
        return SandwichErrors.OfInfluences(rows, Array.ConvertAll(readings, reading => influence(reading)));
    }
}
