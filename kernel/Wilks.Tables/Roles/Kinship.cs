using Wilks.Kernel;

namespace Wilks.Tables;

/// <summary>
/// How a table's columns of numbers are related: whether they rise and fall together, and whether they lie on one scale. It goes by
/// ranks and quantiles, so that a typo has no say, and by a thousand rows from all over the table.
/// </summary>
internal sealed class Kinship(Table table)
{
    private const int MostRows = 1000,
        MostColumns = 40;

    // Our own bounds. Two scales are apart if their middles differ by this share of the wider range, or their ranges by this factor.
    private const double FarMiddles = 0.65,
        FarRanges = 2.5;

    // Our own bound on the correlation of two methods that measure one thing.
    public const double Agreeing = 0.5;

    private readonly Profile?[] profiles = new Profile?[table.Columns.Length];
    private readonly Dictionary<long, Link> links = [];

    /// <summary>Of very many columns, those at either end, where bystanders stand.</summary>
    public static int[] Considered(int[] columns) =>
        columns.Length <= MostColumns ? columns : [.. columns[..(MostColumns / 2)], .. columns[^(MostColumns / 2)..]];

    /// <summary>Mid-ranks from -1/2 to 1/2, with NaN for NaN.</summary>
    public static double[] Ranks(double[] values) => Ranks(values, out _);

    private static double[] Ranks(double[] values, out double[] sorted)
    {
        int[] order = Array.FindAll(Vectors.Indices(values.Length), row => !double.IsNaN(values[row]));
        sorted = Vectors.Pick(values, order);
        double[] ranks = Vectors.Filled(values.Length, double.NaN);
        Array.Sort(sorted, order);
        for (int first = 0, end = 0; first < sorted.Length; first = end)
        {
            while (end < sorted.Length && sorted[end] == sorted[first])
            {
                end++;
            }

            for (int i = first; i < end; i++)
            {
                ranks[order[i]] = ((first + end) / (2.0 * sorted.Length)) - 0.5;
            }
        }

        return ranks;
    }

    /// <summary>Spearman's correlation, over the rows that have both.</summary>
    public Link Between(int first, int second)
    {
        (first, second) = (Math.Min(first, second), Math.Max(first, second));
        long pair = ((long)first * profiles.Length) + second;
        if (!links.TryGetValue(pair, out Link? link))
        {
            (Profile a, Profile b) = (Of(first), Of(second));

            // Where one score decides who has the other, those rows' ranks are not centred.
            double rows = Vectors.Dot(a.Present, b.Present),
                sumOfA = Vectors.Dot(a.Ranks, b.Present),
                sumOfB = Vectors.Dot(b.Ranks, a.Present),
                products = Vectors.Dot(a.Ranks, b.Ranks) - (sumOfA * sumOfB / rows),
                squaresOfA = Vectors.Dot(a.Squares, b.Present) - (sumOfA * sumOfA / rows),
                squaresOfB = Vectors.Dot(b.Squares, a.Present) - (sumOfB * sumOfB / rows);
            bool bothVary = Math.Min(squaresOfA, squaresOfB) > Tolerances.Arithmetic * rows;
            links[pair] = link = new Link(first, second, bothVary ? products / Math.Sqrt(squaresOfA * squaresOfB) : double.NaN, rows);
        }

        return link;
    }

    /// <summary>A column's closest link to any of some others; null if the rows show none.</summary>
    public Link? Closest(int column, IEnumerable<int> others) =>
        others.Where(j => j != column).Select(j => Between(column, j)).Where(link => link.IsKnown).MaxBy(link => link.Strength);

    public Link? Closest(int[] columns) => columns.Select(j => Closest(j, columns)).OfType<Link>().MaxBy(link => link.Strength);

    public bool AreFar(int first, int second) =>
        Math.Abs(Of(first).Middle - Of(second).Middle) > FarMiddles * Math.Max(Of(first).Range, Of(second).Range);

    public bool AreApart(int first, int second) =>
        AreFar(first, second) || Math.Max(Of(first).Range, Of(second).Range) >= FarRanges * Math.Min(Of(first).Range, Of(second).Range);

    /// <summary>Whether a column agrees with one of some others, on the same scale, as a score does and an identifier does not.</summary>
    public bool HasPartner(int column, int[] others) =>
        Considered(others).Any(j => j != column && Between(column, j) is { IsKnown: true, R: >= Agreeing } && !AreApart(column, j));

    /// <summary>The column that shares its scale with the most others; of several such, the one that agrees best, or that has more values.</summary>
    public int Typical(int[] columns) =>
        columns.MaxBy(j =>
        {
            int[] alike = Array.FindAll(columns, other => other != j && !AreApart(j, other));
            return (alike.Length, Closest(j, alike)?.Strength ?? 0, !table[j].HasAtMost(2));
        });

    private Profile Of(int column)
    {
        if (profiles[column] is { } known)
        {
            return known;
        }

        int rows = Math.Min(MostRows, table.Count);
        double[] values = Vectors.Tabulate(rows, i => table[column].Numbers[(long)i * table.Count / rows]),
            ranks = Array.ConvertAll(Ranks(values, out double[] sorted), rank => double.IsNaN(rank) ? 0 : rank);
        double Quantile(double share) => sorted.Length == 0 ? double.NaN : sorted[(int)(share * sorted.Length)];

        // Each whole number stands for a stretch of one.
        double range = Quantile(0.975) - Quantile(0.025) + (Array.TrueForAll(sorted, double.IsInteger) ? 1 : 0);
        double[] present = Array.ConvertAll(values, value => double.IsNaN(value) ? 0.0 : 1);
        return profiles[column] = new(ranks, Array.ConvertAll(ranks, rank => rank * rank), present, Quantile(0.5), range);
    }

    private sealed record Profile(double[] Ranks, double[] Squares, double[] Present, double Middle, double Range);
}

/// <summary>The correlation of two columns, over so many rows.</summary>
internal sealed record Link(int First, int Second, double R, double Rows)
{
    private const int FewestRows = 5;

    // Ranks often agree perfectly in a few rows, and Fisher's z would then be infinite.
    private const double Strongest = 0.995;

    public bool IsKnown => Rows >= FewestRows && double.IsFinite(R);

    public double Strength => Math.Abs(R);

    /// <summary>Whether it lies within three standard errors of none.</summary>
    public bool IsNoise => R * R * Rows < 9;

    /// <summary>By how much it exceeds another on Fisher's scale, and the standard error of that.</summary>
    public (double Gap, double Error) Over(Link other) =>
        (
            Math.Atanh(Math.Min(Strongest, Strength)) - Math.Atanh(Math.Min(Strongest, other.Strength)),
            Math.Sqrt((1 / (Rows - 3)) + (1 / (other.Rows - 3)))
        );
}
