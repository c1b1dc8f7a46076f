namespace Wilks.Tables;

/// <summary>A gradebook's row of the marks that were possible, or of statistics, which stands right under the header.</summary>
internal static class MaximumMarks
{
    // With fewer people below it, a first row tops them all by chance too often.
    private const int FewestOthers = 5;

    // Lower maxima are those of rating scales, which people do reach.
    private const double LowestMaximum = 10;

    // A table's end may repeat the caption in a few rows of statistics.
    private const int MostOtherCaptions = 3;

    /// <summary>What the first row holds if it is not a person's scores; otherwise null.</summary>
    public static string? Describe(Record[] rows, int[] scores, Func<Record, int, double> value)
    {
        Record first = rows[0];
        int[] filled = Array.FindAll(scores, j => !double.IsNaN(value(first, j)));
        if (rows.Length <= FewestOthers || filled.Length == 0)
        {
            return null;
        }

        Record[] others = rows[1..];
        int[] labels = Array.FindAll(Kernel.Vectors.Indices(first.Cells.Length), j => Array.IndexOf(scores, j) < 0);
        bool IsCaptioned(Func<string, bool> says) =>
            labels.Any(j =>
                says(first[j]) && others.Count(row => says(row[j])) <= MostOtherCaptions && others.All(row => row[j] != first[j])
            );
        if (IsCaptioned(text => Captions.IsPlain(text)))
        {
            return "maximum marks or statistics";
        }

        // Unless people are sorted by their scores, the first is seldom the best on everything, and with round numbers.
        bool IsRound(int j) => value(first, j) >= LowestMaximum && value(first, j) % 5 == 0;
        if (filled.Length < 2 || !filled.All(j => others.All(row => !(value(row, j) > value(first, j)))))
        {
            return null;
        }

        int unreached = filled.Count(j => others.All(row => value(row, j) != value(first, j)));
        bool isMatched = others.Any(row => filled.All(j => value(row, j) == value(first, j))),
            lacksLabel = labels.Any(j => first[j].Length == 0 && others.All(row => row[j].Length > 0)),
            standsOut = filled.All(IsRound) && 2 * unreached > filled.Length && !AreSorted(others, filled, value);

        // Max may be a person, who tops a short rating scale by chance.
        bool isNamed = filled.All(j => value(first, j) >= LowestMaximum) && IsCaptioned(text => Captions.Suggests(text));
        return standsOut || (!isMatched && (isNamed || (filled.All(IsRound) && lacksLabel))) ? "maximum marks" : null;
    }

    private static bool AreSorted(Record[] rows, int[] scores, Func<Record, int, double> value)
    {
        bool Descends(Func<Record, double> key) =>
            rows.Skip(1).Zip(rows).Count(pair => key(pair.First) > key(pair.Second)) <= rows.Length / 5;
        return Descends(row => scores.Sum(j => value(row, j))) || scores.Any(j => Descends(row => value(row, j)));
    }
}
