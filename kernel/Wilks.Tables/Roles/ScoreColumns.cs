using Wilks.Kernel;

namespace Wilks.Tables;

/// <summary>What a column's own cells show about whether it holds scores.</summary>
internal static class ScoreColumns
{
    public const string Text = "text",
        Identifier = "an identifier",
        RowNumbers = "row numbers",
        Empty = "empty";

    /// <summary>A column with this share of numbers holds scores, and its other cells are errors.</summary>
    public const double ScoreShare = 0.25;

    /// <summary>Why each column that the options leave free holds no scores; null if it may.</summary>
    public static string?[] Reasons(Table table)
    {
        var reasons = new string?[table.Columns.Length];
        Array.ForEach(table.Named.Others, j => reasons[j] = Reason(table, j));

        // One column with each number once, in any order, numbers the rows. Several are rankings.
        if (Array.FindAll(table.Named.Others, j => reasons[j] is null && IsPermutation(table[j])) is [int only])
        {
            reasons[only] = RowNumbers;
        }

        return reasons;
    }

    /// <summary>Whether numbers run 1, 2, 3, 1, 2, 3 or 1, 1, 2, 2, 3, 3, as the codes of a long table do. Scores could too, so this only warns.</summary>
    public static bool CountsInCycles(Column column)
    {
        const int Fewest = 10;
        double[] numbers = column.Numbers;
        int run = numbers.Length < Fewest ? -1 : Array.FindIndex(numbers, number => number != numbers[0]);
        if (run <= 0 || numbers[run] != numbers[0] + 1)
        {
            return false;
        }

        int cycle = Array.IndexOf(numbers, numbers[0], run);
        return Enumerable.Range(0, numbers.Length).All(row => numbers[row] == numbers[0] + ((cycle > 0 ? row % cycle : row) / run));
    }

    private static string? Reason(Table table, int j)
    {
        const int DigitsOfDouble = 16;
        Column column = table[j];
        static bool IsHash(Cell cell) => cell.Digits.Length > DigitsOfDouble && cell.Digits.TrimStart('-').All(char.IsAsciiDigit);
        if ((column.Head.Omitted ?? Bookkeeping.Reason(table.Head, j)) is { } stated)
        {
            return stated;
        }

        return column.Present == 0 ? (table.IsWhole ? Empty : null)
            : column.Unit?.IsDuration == true || column.HoldsDates ? "a date or time"
            : column.Numeric < ScoreShare * column.Present ? Text
            : j == 0 && column.Head.Name.Length == 0 && column.BySpelling.Count == column.Present ? "row names"
            : 2 * column.Count(IsHash) > column.Present ? Identifier
            : column.IsWhole && Counts(j, Array.FindAll(column.Numbers, double.IsFinite))
                ? (ColumnNames.IsIdentifier(table.Names[j]) ? Identifier : RowNumbers)
            : null;
    }

    /// <summary>Consecutive numbers anywhere; or in the first column, a climb too long for sorted scores to make without a tie.</summary>
    private static bool Counts(int position, double[] numbers)
    {
        // Our own bounds, past which unsorted scores run so by chance less than once in a thousand.
        const int StepsFromOne = 3,
            StepsFromElsewhere = 5,
            StepsOfClimb = 30;
        double[] steps = numbers.Length < 2 ? [] : Vectors.Plus(numbers.AsSpan(1..), -1, numbers.AsSpan(..^1));
        bool areConsecutive = steps.Length >= (numbers is [<= 1, ..] ? StepsFromOne : StepsFromElsewhere) && steps.All(step => step == 1),
            climbs = steps.Length >= StepsOfClimb && steps.All(step => step > 0) && 2 * steps.Count(step => step == 1) > steps.Length;
        return areConsecutive || (position == 0 && climbs);
    }

    private static bool IsPermutation(Column column)
    {
        const int Fewest = 10; // Fewer whole scores may be so by chance.
        return column.Numeric >= Fewest && column.IsWhole && column.Spans(column.Numeric) && column.HasAtMost(column.Numeric - 1) is false;
    }
}
