namespace Wilks.Kernel;

/// <summary>One person's count, mean and sum of squares of some reading.</summary>
internal readonly record struct Spread(double Count, double Mean, double Squares)
{
    public double Freedom => Math.Max(0, Count - 1);
}

/// <summary>Somebody who was measured on several occasions, and who stands for so many people. An occasion has a score for each method.</summary>
internal sealed record Person(double Weight, Row[] Occasions)
{
    public static Person[] OfClusters(Row[] rows) => [.. rows.GroupBy(row => row.Cluster, (_, own) => new Person(1, [.. own]))];

    /// <summary>From rows with a column for each replicate. The i-th replicates of all methods make one occasion.</summary>
    public static Person[] OfReplicates(Row[] rows, int[][] methods)
    {
        int most = methods.Max(columns => columns.Length);
        Row[] Occasions(Row row) =>
            Vectors.Tabulate(most, i => new Row(
                0,
                Array.ConvertAll(methods, own => i < own.Length ? row.Values[own[i]] : double.NaN),
                1,
                1
            ));

        // Those who share a cluster are one unit, however many rows they have.
        return Clusters.Of(rows) is null
            ? Array.ConvertAll(rows, row => new Person(row.Weight, Occasions(row)))
            : OfClusters([
                .. rows.SelectMany(row => Occasions(row).Select(own => own with { Weight = row.Weight, Cluster = row.Cluster })),
            ]);
    }

    /// <summary>Of a function of the occasions' scores, wherever it is not NaN.</summary>
    public Spread Of(Func<double[], double> reading)
    {
        (double count, double mean, double squares) = (0, 0, 0);
        foreach (Row occasion in Occasions)
        {
            double gap = reading(occasion.Values) - mean;
            if (!double.IsNaN(gap))
            {
                // West's weighted update.
                count += occasion.Weight;
                mean += gap * (occasion.Weight / count);
                squares += occasion.Weight * gap * gap * (1 - (occasion.Weight / count));
            }
        }

        // Fractional weights add up to a whole number, but for rounding.
        return new Spread(Math.Round(count), count > 0 ? mean : double.NaN, squares);
    }
}
