namespace Wilks.Tables;

/// <summary>Turns a table whose rows are forms into one whose rows are people. It has to be held whole.</summary>
internal static class Transposition
{
    private const int MostCells = Limits.HeldNumbers / 4;

    public static void CheckSize(double cells, string source) =>
        Limits.Check(cells, MostCells, "cells to transpose", source, "Save the table with one row for each person.");

    public static CellTable Of(CellTable table, string source, CancellationToken cancellation)
    {
        List<Cell[]> rows = table.Columns is null ? [] : [Array.ConvertAll(table.Columns, column => Cell.Of(column.Name))];
        int width = rows.Count == 0 ? 0 : rows[0].Length;
        foreach (CellRow row in table.Rows)
        {
            cancellation.ThrowIfCancellationRequested();

            // Titles and empty rows would become columns.
            if (row.Cells.Count(cell => cell.Kind != CellKind.Empty) > (rows.Count == 0 ? 1 : 0))
            {
                rows.Add(row.Cells);
                width = Math.Max(width, row.Cells.Length);
                Limits.Check(
                    rows.Count,
                    Limits.Columns,
                    "rows to turn into columns",
                    source,
                    $"If the rows are people, leave out {Remedy.Transpose}."
                );
                CheckSize((double)rows.Count * width, source);
            }
        }

        IEnumerable<CellRow> turned = Enumerable
            .Range(0, width)
            .Select(j => new CellRow(j + 1, [.. rows.Select(row => j < row.Length ? row[j] : default)]));
        return new CellTable(null, turned) { Delimiter = table.Delimiter, IsEncodingGuessed = table.IsEncodingGuessed };
    }
}
