using Wilks.Kernel;

namespace Wilks.Tables;

internal enum Role
{
    /// <summary>Not chosen, or an identifier or a date.</summary>
    Unused,

    /// <summary>Text so far. Its numbers are counted, in case it turns out to hold scores.</summary>
    Text,

    /// <summary>Every cell must be a number or missing.</summary>
    Score,

    /// <summary>Empty so far: read as scores, and judged at the end.</summary>
    Undecided,

    /// <summary>A group, a form, an occasion or a subset.</summary>
    Label,

    /// <summary>The person of a long table.</summary>
    Person,
    Cluster,
    Weight,
}

/// <summary>Judges which columns hold scores, when the user has not said.</summary>
internal static class ColumnRoles
{
    /// <summary>A column with this share of numbers holds scores, and its other cells are errors.</summary>
    public const double ScoreShare = 0.25;

    /// <summary>The role, and for a column that is left out, the reason.</summary>
    public static (Role Role, string? Reason) Judge(int position, string name, string[] present)
    {
        if (present.Length == 0)
        {
            return (Role.Undecided, null);
        }

        bool isIdentifier = ColumnNames.IsIdentifier(name);
        int fewest = (int)Math.Ceiling(ScoreShare * present.Length);
        if (present.Where(CellText.ResemblesNumber).Take(fewest).Count() < fewest)
        {
            return (isIdentifier ? Role.Unused : Role.Text, "text");
        }

        // The last rows of a column of numbers may hold the labels of statistics.
        string[] numbers = Array.FindAll(present, cell => !Captions.Suggests(cell));
        string? reason =
            name.Length == 0 && position == 0 && present.Distinct().Count() == present.Length ? "row names"
            : isIdentifier && numbers.All(cell => !cell.AsSpan().ContainsAny('.', ',') || IsWhole(cell, out _)) ? "an identifier"
            : ColumnNames.IsDate(name) ? "a date"
            : Counts(position, numbers) ? "row numbers"
            : AreHashes(numbers) ? "an identifier"
            : null;
        return (reason is null ? Role.Score : Role.Unused, reason);
    }

    public static bool AreRowNames(string[] cells) =>
        cells.Distinct().Count() == cells.Length
        && (!cells.Any(cell => CellText.IsNumber(cell)) || Steps(cells)?.All(step => step > 0) == true);

    /// <summary>The differences of successive cells, if all are whole numbers.</summary>
    public static long[]? Steps(string[] cells) =>
        cells.Length > 0 && cells.All(cell => Whole(cell) is not null)
            ? Vectors.Tabulate(cells.Length - 1, i => Whole(cells[i + 1])!.Value - Whole(cells[i])!.Value)
            : null;

    /// <summary>Whether cells run 1, 2, 3, 1, 2, 3 or 1, 1, 2, 2, 3, 3, as the codes of a long table do. Scores could too, so this only warns.</summary>
    public static bool CountsInCycles(string[] cells)
    {
        const int Fewest = 10;
        long[] steps = cells.Length >= Fewest ? Steps(cells) ?? [] : [];
        int run = Array.FindIndex(steps, step => step != 0) + 1;
        if (run == 0)
        {
            return false;
        }

        int cycle = Array.FindIndex(steps, step => step < 0) + 1;
        long Expected(int row) => (cycle > 0 ? row % cycle : row) / run;
        return Array.TrueForAll(Vectors.Indices(steps.Length), i => steps[i] == Expected(i + 1) - Expected(i));
    }

    /// <summary>Whether cells count up from 0 or 1, and start again at will. If they <paramref name="mayStay"/>, a number may repeat.</summary>
    public static bool CountsAndRestarts(string[] cells, bool mayStay) =>
        cells is ["0" or "1", ..]
        && Steps(cells) is { } steps
        && steps.Index().All(step => step.Item == 1 || (step.Item == 0 ? mayStay : cells[step.Index + 1] == cells[0]));

    /// <summary>Whole numbers with more digits than a double holds are no measurements.</summary>
    private static bool AreHashes(string[] cells)
    {
        const int DigitsOfDouble = 16;
        return 2 * cells.Count(cell => cell.Length > DigitsOfDouble && cell.TrimStart('-').All(char.IsAsciiDigit)) > cells.Length;
    }

    /// <summary>Consecutive numbers anywhere; or in the first column, a climb too long for sorted scores to make without a tie.</summary>
    private static bool Counts(int position, string[] cells)
    {
        // Our own bounds, past which unsorted scores run so by chance less than once in a thousand.
        const int StepsFromOne = 3,
            StepsFromElsewhere = 5,
            StepsOfClimb = 30;
        if (Steps(cells) is not { } steps)
        {
            return false;
        }

        bool areConsecutive = steps.Length >= (Whole(cells[0]) <= 1 ? StepsFromOne : StepsFromElsewhere) && steps.All(step => step == 1),
            climbs = steps.Length >= StepsOfClimb && steps.All(step => step > 0) && 2 * steps.Count(step => step == 1) > steps.Length;
        return areConsecutive || (position == 0 && climbs);
    }

    /// <summary>Null unless the cell is a whole number so small that the difference of two fits a long.</summary>
    private static long? Whole(string cell) => IsWhole(cell, out double value) && Math.Abs(value) < long.MaxValue / 2 ? (long)value : null;

    private static bool IsWhole(string cell, out double value) => default(NumberStyle).TryParse(cell, out value) && double.IsInteger(value);
}
