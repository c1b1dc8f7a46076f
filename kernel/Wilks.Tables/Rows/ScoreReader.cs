namespace Wilks.Tables;

/// <summary>Turns the cells of one score column, or of the counts, into numbers. It returns null for a cell that is neither a number nor missing.</summary>
internal sealed class ScoreReader(Roles roles, int column)
{
    private readonly bool isCount = column == roles.Table.Named.Weight,
        holdsDates = roles.Table[column].HoldsDates;
    private readonly Unit? unit = roles.Table[column].Unit;
    private readonly Answers? answers = column == roles.Table.Named.Weight ? null : roles.Answers;

    /// <summary>Whether the column was not asked for, and was empty as far as the table went. It may yet turn out to hold text.</summary>
    public bool IsUndecided { get; } =
        roles.Table.Named.Scores is null && column != roles.Table.Named.Weight && roles.Table[column].Present == 0;

    /// <summary>Whether its numbers are its scores as they stand.</summary>
    public bool IsPlain => unit is null && answers is null && !isCount;

    /// <summary>A missing code never blanks a count.</summary>
    public double? Of(ReadOnlySpan<char> text)
    {
        if (answers?.ScoreOf(text) is { } level)
        {
            return level;
        }

        if (isCount ? CellText.IsUsualMark(text) : roles.Marks.IsMissing(text))
        {
            return double.NaN;
        }

        ReadOnlySpan<char> number = unit is not null && text is not "0" ? unit.Strip(text) : text;
        NumberStyle style = unit?.IsDuration == true ? new('.', false) : roles.Style;
        return answers is null && style.TryParse(number, out double value) ? value : null;
    }

    /// <summary>A date, a duration or a bare number is a score only among its like.</summary>
    public double? Of(in Cell cell) =>
        cell.Kind switch
        {
            CellKind.Empty => double.NaN,
            CellKind.Fault => roles.Marks.IsMissing(cell.Text!.Split(' ')[0]) ? double.NaN : null,
            _ when answers is not null => Of(roles.Marks.IsMissing(cell.Plain) ? "" : cell.Shown),
            CellKind.Number when unit is null || cell.Number == 0 || roles.Marks.NumericCodes.Contains(cell.Number) => cell.Number,
            CellKind.Duration when unit?.IsDuration == true => unit.OfMinutes(cell.Number),
            CellKind.Date when holdsDates && !double.IsNaN(cell.Number) => cell.Number,
            _ => null,
        };

    /// <summary>The score of a category that the table did not show; null if the scores are not categories, or there are too many.</summary>
    public double? OfNewWord(string word) => answers is { AreOrdered: false } ? answers.Admit(word) : null;

    public InputException Fault(in Cell cell, long line) =>
        cell.Kind == CellKind.Fault ? new(roles.Source, cell.Text!, line, roles.Table.Names[column])
        : answers is not null ? Complaints.NotALevel(roles, line, column, cell.Shown)
        : cell.Kind == CellKind.Text ? Complaints.NotANumber(roles, line, column, cell.Text!)
        : Complaints.OfOtherKind(roles, line, column, cell);
}
