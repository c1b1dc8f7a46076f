namespace Wilks.Kernel;

/// <summary>
/// The test that all raters use each category equally often, and the rater and category that depart most. It is Mantel and
/// Haenszel's, with a stratum for each person, which gives Cochran's Q and Stuart and Maxwell's test as special cases.
/// </summary>
internal sealed record EqualUsage(double LogP, int Rater, int Category, bool IsMore)
{
    // The covariance of the counts has this many rows at most.
    private const int MostCounts = 1500;

    /// <summary>Null if there are too many raters and categories. The rows hold the numbers of the categories.</summary>
    public static EqualUsage? Of(Row[] rows, int raters, int size, CancellationToken stop)
    {
        if (raters * size > MostCounts)
        {
            return null;
        }

        // U sums each person's ratings less their mean, and V is its covariance if the person's raters may trade places.
        Clusters? clusters = Clusters.Of(rows);
        var excess = new Dense(clusters?.Count ?? 1, raters * size);
        var covariance = new Dense(raters * size, raters * size);
        foreach (Row row in rows.Where(row => row.Observed > 1))
        {
            stop.ThrowIfCancellationRequested();
            Add(row, size, excess.Row(Math.Max(0, row.Cluster)), covariance);
        }

        double[] total = excess.Transpose().Times(Vectors.Filled(excess.Rows, 1));
        var factor = new PivotedFactor(covariance, LinearMap.RankShare);
        double statistic = Vectors.Dot(total, factor.Solve(total));
        int farthest = Vectors.IndexOfLargest(
            Vectors.Tabulate(total.Length, k => covariance[k, k] > 0 ? total[k] * total[k] / covariance[k, k] : 0)
        );
        double logP =
            factor.Pivots.Length == 0 ? 0
            : clusters is not null ? BySignsOfClusters(statistic, excess, factor)
            : raters == 2 && size == 2 ? McNemar(total[0], covariance[0, 0])
            : ChiSquare.LogUpperTail(factor.Pivots.Length, statistic);
        return new(logP, farthest / size, farthest % size, total[farthest] > 0);
    }

    private static void Add(Row row, int size, Span<double> excess, Dense covariance)
    {
        int[] raters = Array.FindAll(Vectors.Indices(row.Values.Count), j => !double.IsNaN(row.Values[j]));
        double m = raters.Length;
        (int Category, double Share)[] used = [.. raters.CountBy(j => (int)row.Values[j]).Select(each => (each.Key, each.Value / m))];
        foreach (int j in raters)
        {
            foreach ((int c, double share) in used)
            {
                excess[(j * size) + c] += row.Weight * ((row.Values[j] == c ? 1 : 0) - share);
                foreach (int other in raters)
                {
                    double ofRaters = row.Weight * (other == j ? 1 : -1 / (m - 1));
                    foreach ((int d, double ofOther) in used)
                    {
                        covariance[(j * size) + c, (other * size) + d] += ofRaters * share * ((c == d ? 1 : 0) - ofOther);
                    }
                }
            }
        }
    }

    /// <summary>McNemar's exact test. Each of the two kinds of disagreement adds ±1/2 to U, and 1/4 to V.</summary>
    private static double McNemar(double excess, double variance)
    {
        double discordant = Math.Round(4 * variance),
            fewer = Math.Round((discordant / 2) - Math.Abs(excess));

        // The binomial tail, as one of F.
        return Math.Min(
            0,
            Math.Log(2) + FRatio.LogUpperTail(2 * (fewer + 1), 2 * (discordant - fewer), (discordant - fewer) / (fewer + 1))
        );
    }

    /// <summary>As in <see cref="Clusters.Law"/>: the mean and variance that the statistic has if whole clusters change their signs.</summary>
    private static double BySignsOfClusters(double statistic, Dense excess, PivotedFactor factor)
    {
        Dense solved = Dense.OfRows(Vectors.Tabulate(excess.Rows, c => factor.Solve(excess.Row(c))), excess.Columns);
        double[] squares = Vectors.Tabulate(excess.Rows, c => Vectors.Dot(excess.Row(c), solved.Row(c)));
        double mean = Vectors.Sum(squares),
            pairs = excess.TransposeTimes(solved).TraceOfSquare() - Vectors.Dot(squares, squares);
        return pairs > Tolerances.Typed * mean * mean ? ScaledChiSquare.Matching(mean, 2 * pairs).LogUpperTail(statistic) : 0;
    }
}
