namespace Wilks.Tables;

/// <summary>Why cells cannot be scores, with the remedy that fits the cause.</summary>
internal static class Complaints
{
    private const int MostAnswers = 12;

    public static InputException NotANumber(Plan plan, long line, int column, string text) =>
        new(plan.Source, $"{Phrases.Quote(text)} is not a number. {Advice(plan, line, column, text)}", line, plan.Names[column]);

    public static InputException NotALevel(Plan plan, long line, int column, string text)
    {
        string fault = plan.Answers!.AreOrdered
            ? $"{Phrases.Quote(text)} is not one of the levels ({Phrases.List(plan.Answers.Words)}). Add it to {Remedy.Levels}, or declare it a missing code with {Remedy.MissingCodes.With(text)}."
            : $"with {Phrases.Quote(text)}, this is past the limit of {Limits.Categories} categories. Free text is not a rating: choose the raters' columns with {Remedy.Columns}.";
        return new(plan.Source, fault, line, plan.Names[column]);
    }

    public static InputException NoScores(Plan plan, int[] columns)
    {
        int[] worded = Ratings.Sharing(plan, columns);
        string remedy =
            plan.Answers is { AreOrdered: true } ? $"None has the words of {Remedy.Levels}."
            : worded.Length > 0 ? ListWords(plan, worded)
            : $"Name them with {Remedy.Columns}, or check {Remedy.Delimiter}.";
        return new(plan.Source, $"no column holds scores; the columns are {Phrases.List(plan.Names)}. {remedy}");
    }

    /// <summary>The words that were found, as an option to paste.</summary>
    public static string ListWords(Plan plan, int[] columns)
    {
        string[] words = [.. columns.SelectMany(j => Ratings.WordsOf(plan.Present(j)) ?? []).DistinctBy(Names.Key).Take(MostAnswers)];
        return $"The answers are words, whose order only you know. Put them in order from the lowest: {Remedy.Levels.With(Phrases.Joined(words))}";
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

        if (Ratings.WordsOf(plan.Present(column)) is { Length: > 1 and <= MostAnswers })
        {
            return ListWords(plan, plan.Scores);
        }

        return line == first.Line && plan.Scores.Length > 1 && !plan.Scores.Any(j => CellText.IsNumber(first[j]))
            ? $"If this is a row of units, delete it; if it holds the names of the columns, use {Remedy.Skip.With($"{line - 1}")}."
            : $"Correct it, declare it a missing code with {Remedy.MissingCodes}, or choose the score columns with {Remedy.Columns}.";
    }
}
