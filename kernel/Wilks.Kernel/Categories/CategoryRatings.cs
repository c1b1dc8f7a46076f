namespace Wilks.Kernel;

/// <summary>Ratings in categories, by any number of raters and with gaps. The coefficients follow Gwet (2014) and Krippendorff (2011).</summary>
internal sealed class CategoryRatings
{
    private readonly int size;
    private readonly double alpha;
    private readonly bool areOrdered;

    /// <summary>The categories are these ascending values of the scores.</summary>
    public CategoryRatings(Row[] rows, double[] categories, bool areOrdered, double alpha)
    {
        (size, this.areOrdered, this.alpha) = (categories.Length, areOrdered, alpha);
        double Number(double score) => double.IsNaN(score) ? score : Array.BinarySearch(categories, score);
        Rows = Array.ConvertAll(rows, row => row with { Values = Array.ConvertAll(row.Values, Number) });
    }

    /// <summary>With each rating as the number of its category from 0.</summary>
    public Row[] Rows { get; }

    /// <summary>The share of the pairs of a person's ratings that are the same, averaged over people.</summary>
    public Bounded Agreement => OfShares(_ => 1).Map(share => Math.Max(0, share));

    /// <summary>Chance is the disagreement of two draws from all the ratings.</summary>
    public Bounded Fleiss => OfShares(shares => 1 - Vectors.Dot(shares, shares));

    /// <summary>Gwet's AC1. His chance agreement falls as one category comes to dominate, where Fleiss's rises.</summary>
    public Bounded Ac1 => OfShares(shares => 1 - ((1 - Vectors.Dot(shares, shares)) / (size - 1)));

    /// <summary>Krippendorff's alpha, with his ordinal metric if the categories are ordered.</summary>
    public Bounded Krippendorff => ChanceCorrected.Of(Rows, size * size, Coinciding, OfCoincidences, alpha);

    /// <summary>How often each two categories were given to one person. A person with m ratings counts for m.</summary>
    public Dense Coincidences => new(size, size, ChanceCorrected.Sums(Rows, size * size, Coinciding));

    /// <summary>The distinct scores of some rows, in ascending order; but no more than so many.</summary>
    public static double[] ValuesOf(Row[] rows, int most) =>
        [.. rows.SelectMany(row => row.Values).Where(value => !double.IsNaN(value)).Distinct().Take(most).Order()];

    /// <summary>How often each rater used each category.</summary>
    public Dense Usage(int raters) =>
        new(
            raters,
            size,
            ChanceCorrected.Sums(Rows, raters * size, row =>
                row.Values.Index()
                    .Where(each => !double.IsNaN(each.Item))
                    .Select(each => new Addend((each.Index * size) + (int)each.Item, 1))
            )
        );

    /// <summary>The counts of what one rater said, by row, and what another said, by column.</summary>
    public Dense CrossTable(int first, int second) =>
        new(size, size, ChanceCorrected.Sums(Rows, size * size, row => Cell(row, first, second)));

    /// <summary>Cohen's kappa, with quadratic weights if the categories are ordered.</summary>
    public Bounded Cohen(int first, int second)
    {
        double Apart(int a, int b) =>
            areOrdered ? Math.Pow((a - b) / (size - 1.0), 2)
            : a == b ? 0
            : 1;
        (double, double) Disagreement(double[] counts)
        {
            var table = new Dense(size, size, counts);
            double[] ones = Vectors.Filled(size, 1);
            double total = Vectors.Sum(counts);
            return Distances(table, table.Times(ones), table.Transpose().Times(ones), Apart) is var (observed, expected)
                ? (observed / total, expected / total / total)
                : default;
        }

        // Those who lack either rating are no part of this sample, unless they must keep their cluster's number in use.
        Row[] both = Array.FindAll(Rows, row => row.Cluster >= 0 || Cell(row, first, second).Length > 0);
        return ChanceCorrected.Of(both, size * size, row => Cell(row, first, second), Disagreement, alpha);
    }

    private static IEnumerable<KeyValuePair<int, int>> Counts(Row row) =>
        row.Values.Where(value => !double.IsNaN(value)).CountBy(value => (int)value);

    /// <summary>The sum of the distances over a table, and over the product of its margins.</summary>
    private static (double Observed, double Expected) Distances(Dense table, double[] rows, double[] columns, Func<int, int, double> apart)
    {
        (double observed, double expected) = (0, 0);
        for (int a = 0; a < rows.Length; a++)
        {
            for (int b = 0; b < columns.Length; b++)
            {
                observed += apart(a, b) * table[a, b];
                expected += apart(a, b) * rows[a] * columns[b];
            }
        }

        return (observed, expected);
    }

    private Addend[] Cell(Row row, int first, int second) =>
        double.IsNaN(row.Values[first] + row.Values[second]) ? [] : [new(((int)row.Values[first] * size) + (int)row.Values[second], 1)];

    private IEnumerable<Addend> Coinciding(Row row) =>
        row.Observed < 2
            ? []
            : Counts(row)
                .SelectMany(a =>
                    Counts(row)
                        .Select(b => new Addend(
                            (a.Key * size) + b.Key,
                            a.Value * (b.Value - (a.Key == b.Key ? 1 : 0)) / (row.Observed - 1.0)
                        ))
                );

    /// <summary>The ordinal distance of two categories is the square of that of their mid-ranks.</summary>
    private (double Observed, double Expected) OfCoincidences(double[] counts)
    {
        var table = new Dense(size, size, counts);
        double[] margin = table.Times(Vectors.Filled(size, 1));
        double total = Vectors.Sum(margin);
        double[] ranks = Vectors.Tabulate(size, c => (Vectors.Sum(margin.AsSpan(0, c)) + (margin[c] / 2)) / total);
        (double observed, double expected) = Distances(table, margin, margin, (a, b) => areOrdered ? Math.Pow(ranks[a] - ranks[b], 2)
            : a == b ? 0
            : 1);
        return (observed / total, expected / total / (total - 1));
    }

    /// <summary>The sums are each category's share of each person's ratings; and then the people with two or more, and their disagreement.</summary>
    private Bounded OfShares(Func<double[], double> expected)
    {
        IEnumerable<Addend> Parts(Row row)
        {
            double ratings = row.Observed;
            IEnumerable<Addend> shares = Counts(row).Select(each => new Addend(each.Key, each.Value / ratings));
            double differing = Counts(row).Sum(each => each.Value * (ratings - each.Value));
            return ratings < 2 ? shares : [.. shares, new(size, 1), new(size + 1, differing / (ratings * (ratings - 1)))];
        }

        (double, double) Disagreement(double[] sums)
        {
            double people = Vectors.Sum(sums.AsSpan(0, size));
            return (sums[size + 1] / sums[size], expected(Array.ConvertAll(sums[..size], sum => sum / people)));
        }

        return ChanceCorrected.Of(Rows, size + 2, Parts, Disagreement, alpha);
    }
}
