namespace Wilks.Tables;

/// <summary>Why cells cannot be scores, with the remedy that fits the cause.</summary>
internal static class Complaints
{
    private const int MostAnswers = 12;

    public static InputException NotANumber(Plan plan, long line, int column, string text) =>
        new(plan.Source, $"{Phrases.Quote(text)} is not a number. {Advice(plan, line, column, text)}", line, plan.Names[column]);

    public static InputException NoScores(Plan plan, int[] columns)
    {
        int[] worded = Array.FindAll(columns, j => Answers(plan, j) is not null);
        string remedy = worded.Length > 1 ? RecodeWords(plan, worded[^1]) : $"Name them with {Remedy.Columns}, or check {Remedy.Delimiter}.";
        return new(plan.Source, $"no column holds scores; the columns are {Phrases.List(plan.Names)}. {remedy}");
    }

    private static string Advice(Plan plan, long line, int column, string text)
    {
        Record first = plan.Head.Rows[0];
        if (CellText.IsBeyondLimit(text))
        {
            return "It lies beyond a limit of detection, and such values are not missing at random, so no test here is right for them. "
                + "Leave out the column; or if they are few, write in a value such as half the limit.";
        }

        if (plan.Units[column] is { } unit)
        {
            return $"The other cells of its column are numbers with the unit {Phrases.Quote(unit.Text)}. Give all the same unit.";
        }

        if (CellText.IsNumber(text))
        {
            return $"Its decimal mark differs from the file's, or it has a thousands separator: correct it, or use {Remedy.DecimalMark}.";
        }

        if (Answers(plan, column) is not null)
        {
            return RecodeWords(plan, column);
        }

        return line == first.Line && plan.Scores.Length > 1 && !plan.Scores.Any(j => CellText.IsNumber(first[j]))
            ? $"If this is a row of units, delete it; if it holds the names of the columns, use {Remedy.Skip.With($"{line - 1}")}."
            : $"Correct it, declare it a missing code with {Remedy.MissingCodes}, or choose the score columns with {Remedy.Columns}.";
    }

    /// <summary>The few words that fill a column, as the answers to a rating scale do.</summary>
    private static string[]? Answers(Plan plan, int column)
    {
        string[] present = plan.Present(column),
            words = [.. present.Where(cell => !CellText.IsNumber(cell)).Distinct()];
        bool isWorded = 2 * present.Count(cell => CellText.IsNumber(cell)) < present.Length;
        return isWorded && words.Length is > 1 and <= MostAnswers && words.Length < present.Length ? words : null;
    }

    private static string RecodeWords(Plan plan, int column) =>
        $"The answers are words ({Phrases.List(Answers(plan, column)!, 5)}), whose order only you know. "
        + "Code them as numbers, or export the survey with numeric values.";
}
