namespace Wilks.Tables;

/// <summary>Why cells cannot be scores, with the remedy that fits the cause.</summary>
internal static class Complaints
{
    private const int MostAnswers = 12;

    public static InputException NotANumber(Roles roles, long line, int column, string text) =>
        new(
            roles.Source,
            $"{Phrases.Quote(text)} is not a number. {Advice(roles.Table, roles.Scores, line, column, text)}",
            line,
            roles.Table.Names[column]
        );

    public static InputException NotALevel(Roles roles, long line, int column, string text)
    {
        string fault = roles.Answers!.AreOrdered
            ? $"{Phrases.Quote(text)} is not one of the levels ({Phrases.List(roles.Answers.Words)}). Add it to {Remedy.Levels}, or declare it a missing code with {Remedy.MissingCodes.With(text)}."
            : $"with {Phrases.Quote(text)}, this is past the limit of {Limits.Categories} categories. Free text is not a rating: choose the raters' columns with {Remedy.Columns}.";
        return new(roles.Source, fault, line, roles.Table.Names[column]);
    }

    /// <summary>For a date, a duration or a bare number in a column of something else.</summary>
    public static InputException OfOtherKind(Roles roles, long line, int column, in Cell cell)
    {
        string kind = cell.Kind == CellKind.Date ? "a date" : "a time",
            fault =
                $"{Phrases.Quote(cell.Plain)} is shown as {kind}, not as a score. If the spreadsheet made it one, format the cell as a number, and type the score again.";
        return cell.Kind == CellKind.Number
            ? NotANumber(roles, line, column, cell.Plain)
            : new(roles.Source, fault, line, roles.Table.Names[column]);
    }

    public static InputException NoScores(Table table)
    {
        int[] worded = Ratings.Sharing(table, table.Named.Others);
        string remedy =
            table.Options.Levels.Count > 0 ? $"None has the words of {Remedy.Levels}."
            : worded.Length > 0 ? ListWords(table, worded)
            : $"Name them with {Remedy.Columns}, or check {Remedy.Delimiter}.";
        return new(table.Source, $"no column holds scores; the columns are {Phrases.List(table.Names)}. {remedy}");
    }

    /// <summary>The words that were found, as an option to paste.</summary>
    public static string ListWords(Table table, int[] columns)
    {
        string[] words = [.. columns.SelectMany(j => Ratings.WordsOf(table[j]) ?? []).DistinctBy(Labels.Key).Take(MostAnswers)];
        return $"The answers are words, whose order only you know. Put them in order from the lowest: {Remedy.Levels.With(Phrases.Joined(words))}";
    }

    private static string Advice(Table table, int[] scores, long line, int column, string text)
    {
        if (CellText.IsBeyondLimit(text))
        {
            return "It lies beyond a limit of detection, and such values are not missing at random, so no test here is right for them. "
                + "Leave out the column; or if they are few, write in a value such as half the limit.";
        }

        if (table[column].Unit is { } unit)
        {
            return $"The other cells of its column are numbers with the unit {Phrases.Quote(unit.Text)}. Give all the same unit.";
        }

        if (CellText.IsNumber(text))
        {
            return $"Its decimal mark differs from the file's, or it has a thousands separator: correct it, or use {Remedy.DecimalMark}.";
        }

        if (Ratings.WordsOf(table[column]) is { Length: > 1 and <= MostAnswers })
        {
            return ListWords(table, scores);
        }

        return table.Lines is [long first, ..] && line == first && scores.Length > 1 && scores.All(j => double.IsNaN(table[j].Numbers[0]))
            ? $"If this is a row of units, delete it; if it holds the names of the columns, use {Remedy.Skip.With($"{line - 1}")}."
            : $"Correct it, declare it a missing code with {Remedy.MissingCodes}, or choose the score columns with {Remedy.Columns}.";
    }
}
