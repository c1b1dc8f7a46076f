namespace Wilks.Kernel;

/// <summary>What neighbouring rows have in common.</summary>
internal enum Neighbours
{
    Unrelated,

    /// <summary>Different people, whose differences drift or come in batches.</summary>
    Drifting,

    /// <summary>One person over time.</summary>
    Series,

    /// <summary>Levels that climb or fall steadily: one person over time, or people who were sorted by something else.</summary>
    Trending,
}

/// <summary>Whether readings that pass for different people follow one another in time. Neighbours are then alike, though nothing sorted them.</summary>
internal static class Series
{
    // Our own bounds on the correlation of neighbours' ranks. At the first, an interval is a quarter too short, and at the second it is
    // half as long as it should be. Levels alone are held to more, since a table may be in order of age.
    private const double Alike = 0.3,
        VeryAlike = 0.6,
        AlikeLevels = 0.9,
        LeastDeviate = 3.5;

    // A table counts as sorted by a value if this share of its steps go one way. A rising heart rate has more steps back.
    private const double Sorted = 0.98;

    // Levels that correlate so much with the place may be sorted by some other column.
    private const double Trending = 0.8;

    public static Neighbours Judge(Reading[] readings)
    {
        Straight line = new ResampledCloud(readings, reading => new(reading.Level, reading.Difference)).Whole.Line;
        Func<Reading, double>[] keys = [own => own.First, own => own.Second, own => own.Level, own => own.Difference];
        if (!double.IsFinite(line.Slope) || Array.Exists(keys, key => GoesOneWay(Array.ConvertAll(readings, key.Invoke))))
        {
            return Neighbours.Unrelated;
        }

        double[] residuals = Ranks(readings, own => own.Difference - line.At(own.Level)),
            levels = Ranks(readings, own => own.Level),
            places = Vectors.Tabulate(readings.Length, i => i - ((readings.Length - 1) / 2.0));
        bool Follow(double[] ranks, double least) =>
            Likeness(ranks.AsSpan(1..), ranks.AsSpan(..^1)) > Math.Max(least, LeastDeviate / Math.Sqrt(readings.Length));

        // Sorting leaves only noise about the trend, where a person's level wanders about it.
        double[] aboutTrend = Vectors.Plus(levels, -Vectors.Dot(levels, places) / Vectors.Dot(places, places), places);
        bool wanders = Math.Abs(Likeness(levels, places)) < Trending || Follow(aboutTrend, VeryAlike),
            isSeries = Follow(residuals, Follow(levels, Alike) ? Alike : VeryAlike) || (Follow(levels, AlikeLevels) && wanders);
        return isSeries ? Neighbours.Series
            : Follow(residuals, Alike) ? Neighbours.Drifting
            : Follow(levels, AlikeLevels) ? Neighbours.Trending
            : Neighbours.Unrelated;
    }

    private static bool GoesOneWay(double[] values)
    {
        int[] steps = [.. values.Skip(1).Zip(values, (next, own) => Math.Sign(next - own))];
        return Math.Abs(steps.Sum()) >= ((2 * Sorted) - 1) * steps.Sum(Math.Abs);
    }

    /// <summary>Centred ranks, so that two neighbouring typos make no series.</summary>
    private static double[] Ranks(Reading[] readings, Func<Reading, double> value)
    {
        var order = new OrderStatistics(readings, value);
        double[] ranks = Array.ConvertAll(readings, reading => order.ShareUpTo(value(reading)));
        return Vectors.Plus(ranks, -ranks.Average(), Vectors.Filled(ranks.Length, 1));
    }

    private static double Likeness(ReadOnlySpan<double> a, ReadOnlySpan<double> b) =>
        Vectors.Dot(a, b) / Math.Sqrt(Vectors.Dot(a, a) * Vectors.Dot(b, b));
}
