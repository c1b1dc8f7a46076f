namespace Wilks.Tables;

/// <summary>Counts what a spreadsheet says about its rows as they pass, for the notes.</summary>
internal sealed class RowRemarks
{
    private double hidden;
    private long? firstEmptyResult;

    public IEnumerable<string> Notes
    {
        get
        {
            if (hidden > 0)
            {
                yield return $"Warning: the sheet hides {Phrases.Count(hidden, "row")}, as a filter does, but all rows were used. Choose rows with {Remedy.Where}.";
            }

            if (firstEmptyResult is { } line)
            {
                yield return $"Warning: some formulas have an empty result, first on line {line}, and were read as missing. If they were never computed, open the file in a spreadsheet program, and save it.";
            }
        }
    }

    public CellRow See(CellRow row)
    {
        hidden += row.IsHidden ? 1 : 0;
        firstEmptyResult ??= row.HasEmptyResult ? row.Line : null;
        return row;
    }
}
