namespace Wilks.Kernel;

/// <summary>One reading of each of two methods, which stands for so many people.</summary>
internal sealed record Reading(double First, double Second, double Weight)
{
    public double Difference => First - Second;

    public double Level => (First + Second) / 2;
}

/// <summary>What only the rows can show about two methods.</summary>
internal static class PairedReadings
{
    /// <summary>Each person's i-th replicates together, for as many as both methods have; or only the first such pair.</summary>
    public static Reading[] Of(Row[] rows, int[] first, int[] second, bool oneEach)
    {
        IEnumerable<Reading> Pairs(Row row) =>
            first
                .Zip(second, (a, b) => new Reading(row.Values[a], row.Values[b], row.Weight))
                .Where(reading => !double.IsNaN(reading.Difference));
        return [.. rows.SelectMany(row => Pairs(row).Take(oneEach ? 1 : int.MaxValue))];
    }

    /// <summary>The correlation of the level with the size of the difference about its line (Bland and Altman 1999, 3.2).</summary>
    public static double SpreadTrend(Reading[] readings)
    {
        Moments line = MomentsOf(readings, reading => reading.Difference);
        double slope = line.Scatter[1] / line.Scatter[0];
        Moments sizes = MomentsOf(readings, reading =>
            Math.Abs(reading.Difference - line.Mean[1] - (slope * (reading.Level - line.Mean[0])))
        );
        return sizes.Scatter[1] / Math.Sqrt(sizes.Scatter[0]) / Math.Sqrt(sizes.Scatter[3]);
    }

    /// <summary>The same for the logarithms; NaN if some reading has none.</summary>
    public static double SpreadTrendOfLogarithms(Reading[] readings) =>
        Array.TrueForAll(readings, reading => reading.First > 0 && reading.Second > 0)
            ? SpreadTrend(
                Array.ConvertAll(readings, reading => new Reading(Math.Log(reading.First), Math.Log(reading.Second), reading.Weight))
            )
            : double.NaN;

    public static double ShareOutside(Reading[] readings, double low, double high) =>
        readings.Where(reading => reading.Difference < low || reading.Difference > high).Sum(reading => reading.Weight)
        / readings.Sum(reading => reading.Weight);

    private static Moments MomentsOf(Reading[] readings, Func<Reading, double> value) =>
        Reduction.OfWeighted(
            [.. readings.SelectMany(reading => new[] { reading.Level, value(reading) })],
            Array.ConvertAll(readings, reading => reading.Weight)
        );
}
