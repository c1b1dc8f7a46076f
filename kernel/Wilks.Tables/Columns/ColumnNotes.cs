namespace Wilks.Tables;

/// <summary>What a reader should know about how a table's columns were taken.</summary>
internal static class ColumnNotes
{
    public static IEnumerable<string> OfUnits(Plan plan)
    {
        string? How(int j) =>
            plan.Units[j] == Unit.Clock ? "as minutes, taking 1:30 for an hour and a half"
            : plan.Units[j] is { } unit ? $"without their unit {Phrases.Quote(unit.Text)}"
            : plan.Head.Rows.Any(row => row.KindOf(j) == CellKind.Time) ? "as the file stores them, though it shows them as dates"
            : null;
        return plan
            .Scores.Where(j => How(j) is not null)
            .GroupBy(How, j => plan.Names[j])
            .Select(alike => $"Read the numbers of {Phrases.List(alike)} {alike.Key}.");
    }

    /// <summary>For columns that were taken as scores, but look like codes.</summary>
    public static IEnumerable<string> OfCodes(Plan plan)
    {
        Record[] rows = plan.Head.Rows;
        string Listed(int[] columns) => Phrases.List(Array.ConvertAll(columns, j => plan.Names[j]));
        bool IsLabelled(int j) =>
            rows.Any(row => row.KindOf(j) == CellKind.Number)
            && rows.All(row => row.KindOf(j) != CellKind.Number || row.Typed[j].Text is not null);
        int[] cycles = Array.FindAll(plan.Scores, j => ColumnRoles.CountsInCycles(Array.ConvertAll(rows, row => row[j]))),
            labelled = Array.FindAll(plan.Scores, IsLabelled);
        if (cycles.Length > 0)
        {
            yield return $"Warning: the values of {Listed(cycles)} count up regularly, as codes do, but were used as scores. "
                + $"If each row holds one score, use {Remedy.Layout}; otherwise use {Remedy.Group} or {Remedy.Columns}.";
        }

        if (labelled.Length > 0 && labelled.Length < plan.Scores.Length)
        {
            yield return $"Warning: the labelled codes of {Listed(labelled)} were used as scores. If they are categories, use {Remedy.Group} or {Remedy.Columns}.";
        }
    }
}
