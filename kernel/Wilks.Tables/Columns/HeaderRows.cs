using Wilks.Kernel;

namespace Wilks.Tables;

/// <summary>Headers of several rows: a survey's questions, a row of units, or names under spanning titles.</summary>
internal static class HeaderRows
{
    /// <summary>
    /// One row of names from adjacent rows of words. It is the first that names every numeric column apart, or else
    /// the last two joined. Null if that does not name them either.
    /// </summary>
    public static Record? Combine(Record[] rows, int[] numeric)
    {
        bool NamesAll(Record row) =>
            numeric.All(j => row[j].Length > 0 || (j == 0 && numeric.Length > 2))
            && numeric.DistinctBy(j => row[j]).Count() == numeric.Length;
        int width = rows.Max(row => row.Cells.Length),
            fullest = rows.Where(NamesAll).Select(row => row.Filled).DefaultIfEmpty().Max();
        if (Array.Find(rows, row => NamesAll(row) && row.Filled == fullest) is { } chosen)
        {
            // A name that stands above or below a blank belongs to it, unless it is a title.
            Record[] others = Array.FindAll(rows, row => row.Filled > 1);
            string Name(int j) =>
                chosen[j].Length > 0 ? chosen[j] : others.Select(row => row[j]).LastOrDefault(cell => cell.Length > 0) ?? "";
            return chosen with { Cells = Vectors.Tabulate(width, Name) };
        }

        Record joined = Join(rows[^2], rows[^1]);
        return NamesAll(joined) ? joined : null;
    }

    /// <summary>Whether a row numbers the columns under each title of the row above it, as 1, 2, 1, 2 under Pre and Post.</summary>
    public static bool NumbersSpans(Record upper, Record lower, int[] numeric)
    {
        string[] titles = Spread(upper, lower.Cells.Length);
        string[][] spans =
        [
            .. numeric.Where(j => lower[j].Length > 0).GroupBy(j => titles[j], j => lower[j]).Select(span => span.ToArray()),
        ];
        return spans.Length > 1
            && spans.All(span => span.SequenceEqual(spans[0]))
            && Steps(spans[0]) is [_, ..] steps
            && steps.All(step => step == 1);
    }

    public static Record Join(Record upper, Record lower)
    {
        int width = Math.Max(upper.Cells.Length, lower.Cells.Length);
        string[] titles = Spread(upper, width);
        string Name(int j) => lower[j].Length == 0 || lower[j] == titles[j] ? upper[j] : $"{titles[j]} {lower[j]}".Trim();
        return upper with { Cells = Vectors.Tabulate(width, Name) };
    }

    /// <summary>A survey tool's row of identifiers marks its questions. Its other columns are the tool's own records.</summary>
    public static bool IsSurveyRecord(Record[] rows, int column) =>
        rows.Any(row =>
            row[column].Contains("\"ImportId\"", StringComparison.Ordinal) && !IsQuestion(row[column]) && row.Cells.Any(IsQuestion)
        );

    public static bool AreRowNames(string[] cells) =>
        cells.Distinct().Count() == cells.Length
        && (!cells.Any(cell => CellText.IsNumber(cell)) || Steps(cells)?.All(step => step > 0) == true);

    /// <summary>The differences of successive cells, if all are whole numbers.</summary>
    public static double[]? Steps(string[] cells) =>
        cells.Length > 0 && LabelOrder.Numbers(cells) is { } numbers && numbers.All(double.IsInteger)
            ? Vectors.Plus(numbers.AsSpan(1..), -1, numbers.AsSpan(..^1))
            : null;

    private static bool IsQuestion(string cell) => cell.Contains("QID", StringComparison.Ordinal);

    /// <summary>Each title runs on over the blanks to its right.</summary>
    private static string[] Spread(Record row, int width)
    {
        var titles = new string[width];
        for (int j = 0; j < width; j++)
        {
            titles[j] = row[j].Length > 0 || j == 0 ? row[j] : titles[j - 1];
        }

        return titles;
    }
}
