namespace Wilks.Tables;

/// <summary>A gradebook's row of the marks that were possible, or of statistics, which stands right under the header.</summary>
internal sealed class MaximumMarks(Table table, int[] scores)
{
    // With fewer people below it, a first row tops them all by chance too often.
    private const int FewestOthers = 5;

    // Lower maxima are those of rating scales, which people do reach.
    private const double LowestMaximum = 10;

    // A table's end may repeat the caption in a few rows of statistics.
    private const int MostOtherCaptions = 3;

    private readonly double[][] filled = [.. scores.Select(j => table[j].Numbers).Where(numbers => numbers is [not double.NaN, ..])];

    private IEnumerable<Column> Texts => table.Columns.Where((_, j) => !scores.Contains(j));

    private IEnumerable<int> Others => Enumerable.Range(1, table.Count - 1);

    /// <summary>What the first row holds if it is not a person's scores; otherwise null.</summary>
    public string? Describe() =>
        table.Count <= FewestOthers || filled.Length == 0 ? null
        : IsCaptioned(text => Captions.IsPlain(text)) ? "maximum marks or statistics"
        : filled.Length > 1 && filled.All(column => !column.Any(score => score > column[0])) && AreMarks() ? "maximum marks"
        : null;

    /// <summary>Unless people are sorted by their scores, the first is seldom the best on everything, and with round numbers.</summary>
    private bool AreMarks()
    {
        bool areHigh = filled.All(column => column[0] >= LowestMaximum) && scores.All(j => table[j].Unit?.IsDuration != true),
            areRound = areHigh && filled.All(column => column[0] % 5 == 0),
            areUnreached = 2 * filled.Count(column => Array.LastIndexOf(column, column[0]) == 0) > filled.Length;
        if (areRound && areUnreached && !AreSorted())
        {
            return true;
        }

        // Max may be a person, who tops a short rating scale by chance.
        bool isMatched = Others.Any(row => filled.All(column => column[row] == column[0])),
            isNamed = areHigh && IsCaptioned(text => Captions.Suggests(text)),
            lacksLabel = Texts.Any(column => column[0].Kind == CellKind.Empty && column.Present == table.Count - 1);
        return !isMatched && (isNamed || (areRound && lacksLabel));
    }

    private bool IsCaptioned(Func<string, bool> says) =>
        Texts.Any(column =>
            says(column[0].Plain) && column.Count(cell => says(cell.Plain)) <= 1 + MostOtherCaptions && column.BySpelling.Sizes[0] == 1
        );

    private bool AreSorted()
    {
        bool Descends(Func<int, double> key) => Others.Skip(1).Count(row => key(row) > key(row - 1)) <= (table.Count - 1) / 5;
        return Descends(row => filled.Sum(column => column[row])) || filled.Any(column => Descends(row => column[row]));
    }
}
