namespace Wilks.Kernel;

/// <summary>How many raters gave one case each category that it got.</summary>
internal readonly record struct CaseTally((int Category, double Count)[] Counts, double Weight, int Cluster = -1) : IWeighted
{
    public double Ratings { get; } = Counts.Sum(each => each.Count);

    /// <summary>The distances summed over the ordered pairs of its ratings, for each of one rating's partners.</summary>
    public double Disagreement(Dense distances)
    {
        double sum = 0;
        foreach ((int a, double ofA) in Counts)
        {
            foreach ((int b, double ofB) in Counts)
            {
                sum += distances[a, b] * ofA * ofB;
            }
        }

        return sum / (Ratings - 1);
    }
}

/// <summary>
/// The coefficients that need only each case's tallies, so that their cost does not grow with the raters. They follow Gwet (2014)
/// and Krippendorff (2011).
/// </summary>
internal sealed class CategoryTallies
{
    private readonly CaseTally[] cases;
    private readonly int size;
    private readonly double alpha;
    private readonly Dense nominal;

    public CategoryTallies(CaseTally[] tallies, int size, bool areOrdered, double alpha, CancellationToken stop)
    {
        (cases, this.size, this.alpha) = (Array.FindAll(tallies, tally => tally.Ratings > 0), size, alpha);
        (nominal, Coincidences, Totals) = (ChanceCorrected.Distances(Places(size), Apart.Alike), new(size, size), new double[size]);
        Array.ForEach(cases, Count);
        Bounded Stoppably(Bounded coefficient)
        {
            stop.ThrowIfCancellationRequested();
            return coefficient;
        }

        Agreement = Stoppably(OfShares(_ => 1).Map(share => Math.Max(0, share)));
        Fleiss = Stoppably(OfShares(squares => 1 - squares));
        Ac1 = Stoppably(OfShares(squares => 1 - ((1 - squares) / (size - 1))));
        Krippendorff = Alpha(areOrdered);
    }

    /// <summary>The share of the pairs of a case's ratings that are the same, averaged over cases.</summary>
    public Bounded Agreement { get; }

    /// <summary>Chance is the disagreement of two draws from all the ratings.</summary>
    public Bounded Fleiss { get; }

    /// <summary>Gwet's AC1. His chance agreement falls as one category comes to dominate, where Fleiss's rises.</summary>
    public Bounded Ac1 { get; }

    /// <summary>Krippendorff's alpha, with his ordinal metric if the categories are ordered.</summary>
    public Bounded Krippendorff { get; }

    /// <summary>How often each two categories were given to one case. A case with m ratings counts for m.</summary>
    public Dense Coincidences { get; }

    /// <summary>How often each category was given.</summary>
    public double[] Totals { get; }

    /// <summary>The number of cases with two ratings or more.</summary>
    public double Paired => cases.Sum(tally => tally.Ratings > 1 ? tally.Weight : 0);

    /// <summary>Whether all cases have as many ratings.</summary>
    public bool AreEven => Array.TrueForAll(cases, tally => tally.Ratings == cases[0].Ratings);

    public static double[] Places(int size) => Vectors.Tabulate(size, c => (double)c);

    /// <summary>From rows that hold a count for each category. An empty cell counts nobody.</summary>
    public static CaseTally[] OfCounts(Row[] rows) =>
        Array.ConvertAll(rows, row => new CaseTally([.. row.Values.Index().Where(each => each.Item > 0)], row.Weight, row.Cluster));

    /// <summary>Whether a case gets more ratings for what its first ones say: for one category, or for disagreeing.</summary>
    public bool AreSelected()
    {
        bool Follows(CaseTally[] among, Func<CaseTally, double> said)
        {
            Reading[] points = Array.ConvertAll(among, tally => new Reading(tally.Ratings, said(tally), tally.Weight));
            return Picking.IsShown(new(points, point => new(point.First, point.Second)), size + 1);
        }

        double ShareOf(CaseTally tally, int category) =>
            tally.Counts.Sum(each => each.Category == category ? each.Count : 0) / tally.Ratings;
        return !AreEven
            && (
                Follows(Array.FindAll(cases, tally => tally.Ratings > 1), tally => tally.Disagreement(nominal) / tally.Ratings)
                || Enumerable.Range(0, size).Any(category => Follows(cases, tally => ShareOf(tally, category)))
            );
    }

    private IEnumerable<CaseTally> TwoMoreCases(bool areOrdered) =>
        ChanceCorrected
            .TwoMoreCases(size, areOrdered)
            .Select(both => new CaseTally([((int)both.First, 1), ((int)both.Second, 1)], both.Weight));

    private void Count(CaseTally tally)
    {
        foreach ((int a, double ofA) in tally.Counts)
        {
            Totals[a] += tally.Weight * ofA;
            foreach ((int b, double ofB) in tally.Ratings > 1 ? tally.Counts : [])
            {
                Coincidences[a, b] += tally.Weight * ofA * (a == b ? ofB - 1 : ofB) / (tally.Ratings - 1);
            }
        }
    }

    /// <summary>The sums are each category's share of a case's ratings; the cases with two or more; and their disagreement.</summary>
    private Bounded OfShares(Func<double, double> expectedOfSquaredShares)
    {
        void Add(CaseTally tally, double times, Span<double> sums)
        {
            foreach ((int category, double count) in tally.Counts)
            {
                sums[category] += times * count / tally.Ratings;
            }

            if (tally.Ratings > 1)
            {
                sums[size] += times;
                sums[size + 1] += times * tally.Disagreement(nominal) / tally.Ratings;
            }
        }

        double Coefficient(ReadOnlySpan<double> sums)
        {
            double all = Vectors.Sum(sums[..size]);
            return 1 - (sums[size + 1] / sums[size] / expectedOfSquaredShares(Vectors.Dot(sums[..size], sums[..size]) / all / all));
        }

        return ChanceCorrected.Of(cases, TwoMoreCases(areOrdered: false), Add, size + 2, Coefficient, alpha);
    }

    /// <summary>The ordinal distance of two categories is the square of that of their mid-ranks. The sums are each category's ratings, and the disagreement.</summary>
    private Bounded Alpha(bool areOrdered)
    {
        double[] margin = Coincidences.Times(Vectors.Filled(size, 1)),
            ranks = Vectors.Tabulate(size, c => Vectors.Sum(margin.AsSpan(0, c)) + (margin[c] / 2));
        Dense distances = areOrdered ? ChanceCorrected.Distances(ranks, Apart.Quadratic) : nominal;
        void Add(CaseTally tally, double times, Span<double> sums)
        {
            foreach ((int category, double count) in tally.Counts)
            {
                sums[category] += times * count;
            }

            sums[size] += times * tally.Disagreement(distances);
        }

        double Coefficient(ReadOnlySpan<double> sums) =>
            1 - (sums[size] * (Vectors.Sum(sums[..size]) - 1) / distances.Quadratic(sums[..size]));
        return ChanceCorrected.Of(
            Array.FindAll(cases, tally => tally.Ratings > 1),
            TwoMoreCases(areOrdered),
            Add,
            size + 1,
            Coefficient,
            alpha
        );
    }
}
