using MathNet.Numerics.Distributions;

namespace Wilks.Kernel;

/// <summary>How strongly some values speak against the normal law.</summary>
internal enum Distrust
{
    None,

    /// <summary>Enough to widen an interval.</summary>
    Some,

    /// <summary>Enough to give up the mean ± 1.96 SD.</summary>
    Clear,
}

/// <summary>Judges values by their skewness and kurtosis, which are what misplace a limit. Unlike Shapiro and Wilk's test, those pay no heed to rounding.</summary>
internal static class NormalLimits
{
    // About one normal sample in five is doubted, and one in fifty clearly. Light tails do less harm, and get a quarter of each level.
    private const double SomeLevel = 0.1,
        ClearLevel = 0.01,
        ShareOfLightTails = 0.25;

    private const double FewestToJudge = 10,
        FewestForQuantiles = 20;

    public static Distrust DistrustOf(Sampled sampled, Func<Reading, double> value)
    {
        (Reading[] readings, double all) = (sampled.Readings, sampled.Readings.Sum(reading => reading.Weight));
        double[] ps = sampled.AreClustered
            ? [.. WithinAndBetween(readings, value).Select(part => PValue(part, _ => 1, part.Length))]
            : [PValue(Array.ConvertAll(readings, value.Invoke), i => readings[i].Weight, sampled.Count)];
        double p = ps.Where(double.IsFinite).DefaultIfEmpty(1).Min() * Math.Max(1, ps.Count(double.IsFinite));
        return p < ClearLevel && all >= FewestForQuantiles ? Distrust.Clear
            : p < SomeLevel ? Distrust.Some
            : Distrust.None;
    }

    /// <summary>The limits of 95% of the values: those of the normal law, the same with wider intervals, or quantiles.</summary>
    public static Bounded[] Mended(Distrust distrust, Bounded[] normal, Sampled sampled, Func<Reading, double> value, double alpha)
    {
        Bounded[] quantiles = distrust == Distrust.None ? normal : sampled.Quantiles(value, [0.025, 0.975], alpha);
        return distrust == Distrust.Clear ? quantiles : [.. normal.Zip(quantiles, (own, other) => own.Holding(other))];
    }

    /// <summary>Helmert's contrasts within people, and the people's means over their SDs. For normal readings, each is a normal sample.</summary>
    private static double[][] WithinAndBetween(Reading[] readings, Func<Reading, double> value)
    {
        (List<double> contrasts, List<(double Mean, double Count)> people) = ([], []);
        for (int i = 0; i < readings.Length; i++)
        {
            if (i == 0 || readings[i].Cluster != readings[i - 1].Cluster)
            {
                people.Add((value(readings[i]), 1));
                continue;
            }

            (double mean, double count) = people[^1];
            double gap = value(readings[i]) - mean;
            contrasts.Add(gap * Math.Sqrt(count / (count + 1)));
            people[^1] = (mean + (gap / (count + 1)), count + 1);
        }

        double within = contrasts.Sum(contrast => contrast * contrast) / Math.Max(1, contrasts.Count),
            centre = people.Average(person => person.Mean),
            between = Math.Max(0, people.Average(person => Math.Pow(person.Mean - centre, 2) - (within / person.Count)));
        return
        [
            [.. contrasts],
            [.. people.Select(person => (person.Mean - centre) / Math.Sqrt(between + (within / person.Count)))],
        ];
    }

    /// <summary>The least p-value of skewness, of heavy tails and of light ones; NaN if the values cannot show any.</summary>
    private static double PValue(double[] values, Func<int, double> weight, double count)
    {
        (double total, double mean, double m2, double m3, double m4) = (0, 0, 0, 0, 0);
        for (int i = 0; i < values.Length; i++)
        {
            total += weight(i);
            mean += (values[i] - mean) * (weight(i) / total);
        }

        for (int i = 0; i < values.Length; i++)
        {
            double gap = values[i] - mean,
                square = weight(i) / total * gap * gap;
            (m2, m3, m4) = (m2 + square, m3 + (square * gap), m4 + (square * gap * gap));
        }

        if (count < FewestToJudge || !(m2 > 0))
        {
            return double.NaN;
        }

        double skew = ColumnShapes.SkewnessDeviate(m3 / m2 / Math.Sqrt(m2), count),
            tails = Kurtosis.Deviate(m4 / m2 / m2, count);
        return Math.Min(
            2 * Normal.CDF(0, 1, -Math.Abs(skew)),
            Math.Min(Normal.CDF(0, 1, -tails), Normal.CDF(0, 1, tails) / ShareOfLightTails)
        );
    }
}
