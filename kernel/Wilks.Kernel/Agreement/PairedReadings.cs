namespace Wilks.Kernel;

/// <summary>One reading of each of two methods, which stands for so many. Those of one person share a cluster; otherwise it is -1.</summary>
internal readonly record struct Reading(double First, double Second, double Weight, int Cluster = -1) : IWeighted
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
        List<Reading> readings = [];
        for (int number = 0; number < rows.Length; number++)
        {
            Row row = rows[number];
            for (int turn = 0; turn < Math.Min(first.Length, second.Length); turn++)
            {
                (double a, double b) = (row.Values[first[turn]], row.Values[second[turn]]);
                if (!double.IsNaN(a - b))
                {
                    readings.Add(new(a, b, row.Weight, hasReplicates && row.Cluster < 0 ? number : row.Cluster));
                }
            }
        }

        return [.. readings];
    }

    public static bool AreClustered(Reading[] readings) => readings is [{ Cluster: >= 0 }, ..];

    /// <summary>Weighed so that each person counts equally, as in the bias, however many readings they gave.</summary>
    public static Reading[] ByPerson(Reading[] readings)
    {
        Dictionary<int, double> totals = new(readings.AggregateBy(own => own.Cluster, 0.0, (total, own) => total + own.Weight));
        double mean = totals.Values.DefaultIfEmpty().Average();
        return Array.ConvertAll(readings, own => own with { Weight = own.Weight * (mean / totals[own.Cluster]) });
    }

    /// <summary>Up to three readings whose differences lie many times as far from the median as any other, as those of typos do.</summary>
    public static Reading[] Wild(Reading[] readings)
    {
        // Our own bounds.
        const int Most = 3,
            FewestReadings = 12;
        const double Times = 5;
        if (readings.Length < FewestReadings)
        {
            return [];
        }

        double median = new OrderStatistics(readings, reading => reading.Difference).At(0.5);
        double Distance(Reading reading) => Math.Abs(reading.Difference - median);
        Reading[] farthest = [.. readings.OrderByDescending(Distance).Take(Most + 1)];
        return farthest[
            ..Enumerable.Range(1, Most).LastOrDefault(k => Distance(farthest[k]) > 0 && Distance(farthest[k - 1]) > Times * Distance(farthest[k]))
        ];
    }

    /// <summary>The number of plain draws that a weighted sample of rows is worth, by Kish's formula.</summary>
    public static double Worth(Row[] rows) =>
        Math.Pow(rows.Sum(row => row.Weight), 2) / rows.Sum(row => row.Weight * row.Weight / row.Count);

    /// <summary>The natural logarithms; null if some reading has none.</summary>
    public static Reading[]? Logarithms(Reading[] readings) =>
        Array.TrueForAll(readings, reading => reading.First > 0 && reading.Second > 0)
            ? Array.ConvertAll(readings, reading => reading with { First = Math.Log(reading.First), Second = Math.Log(reading.Second) })
            : null;

    public static Moments MomentsOf(Reading[] readings)
    {
        const int Block = 256;
        (double[] pairs, double[] weights, List<Moments> parts) = (new double[2 * Block], new double[Block], []);
        for (int first = 0; first < readings.Length; first += Block)
        {
            int count = Math.Min(Block, readings.Length - first);
            for (int i = 0; i < count; i++)
            {
                Reading own = readings[first + i];
                (pairs[2 * i], pairs[(2 * i) + 1], weights[i]) = (own.First, own.Second, own.Weight);
            }

            parts.Add(Reduction.OfWeighted(pairs.AsSpan(0, 2 * count), weights.AsSpan(0, count)));
        }

        return Moments.Merge([.. parts]);
    }
}
