namespace Wilks.Kernel;

/// <summary>
/// The t tests of some means, each against the average of the rest, on the clusters' own means. Every cluster counts once. So
/// the degrees of freedom stay whole where one large cluster would leave a test on the rows with two.
/// </summary>
internal static class ClusterMeans
{
    /// <summary>Null unless each cluster has all of the totals, as with forms, or just one, as with groups. The rows must be complete.</summary>
    public static Studentised[]? EachAgainstTheRest(Clusters clusters, Total[] totals)
    {
        Dense means = new(totals.Length, clusters.Count),
            people = new(totals.Length, clusters.Count);
        ILookup<int, Row> byGroup = clusters.Rows.ToLookup(row => row.Group);
        foreach ((int k, Total total) in totals.Index())
        {
            foreach (Row row in byGroup[total.Group])
            {
                people[k, row.Cluster] += row.Weight;
                means[k, row.Cluster] += row.Weight * (total.Of(row) - means[k, row.Cluster]) / people[k, row.Cluster];
            }
        }

        double[][] own = Vectors.Tabulate(totals.Length, k =>
            Vectors.Pick(means.Row(k), Array.FindAll(Vectors.Indices(clusters.Count), c => people[k, c] > 0))
        );
        int cells = own.Sum(each => each.Length);
        return cells == totals.Length * clusters.Count ? Paired(own)
            : cells == clusters.Count ? Welch(own)
            : null;
    }

    /// <summary>A member less the average of the rest is k/(k - 1) times its gap from the average of all.</summary>
    private static Studentised[] Paired(double[][] members)
    {
        var average = new double[members[0].Length];
        Array.ForEach(members, own => Vectors.AddMultiple(average, 1.0 / members.Length, own));
        return Array.ConvertAll(members, own =>
        {
            (double gap, double variance) = MeanWithVariance(Vectors.Plus(own, -1, average));
            return new Studentised(Math.Abs(gap) / Math.Sqrt(variance), own.Length - 1);
        });
    }

    /// <summary>Satterthwaite's degrees of freedom flatter a few clusters that happen to agree, so they are no more than if all clusters varied alike.</summary>
    private static Studentised[] Welch(double[][] members)
    {
        (double Mean, double Variance)[] each = Array.ConvertAll(members, MeanWithVariance);
        (double means, double variances, int rest) = (each.Sum(own => own.Mean), each.Sum(own => own.Variance), members.Length - 1);
        return Vectors.Tabulate(members.Length, k =>
        {
            double gap = each[k].Mean - ((means - each[k].Mean) / rest),
                ofRest = (variances - each[k].Variance) / rest / rest,
                variance = each[k].Variance + ofRest,
                own = members[k].Length - 1,
                others = members.Sum(member => member.Length - 1) - own;

            // As if all clusters varied alike, and the rest were of one size.
            double shareOfOwn = 1 / (1 + (members[k].Length / (others + rest))),
                ifAlike = 1 / ((shareOfOwn * shareOfOwn / own) + ((1 - shareOfOwn) * (1 - shareOfOwn) / others)),
                seen = variance * variance / ((each[k].Variance * each[k].Variance / own) + (ofRest * ofRest / others));
            return new Studentised(Math.Abs(gap) / Math.Sqrt(variance), Math.Min(ifAlike, seen));
        });
    }

    /// <summary>The mean of some values, and the variance of that mean.</summary>
    private static (double Mean, double Variance) MeanWithVariance(double[] values)
    {
        Moments moments = Moments.OfFew(values, 1);
        return (moments.Mean[0], moments.Scatter[0] / (values.Length - 1) / values.Length);
    }
}
