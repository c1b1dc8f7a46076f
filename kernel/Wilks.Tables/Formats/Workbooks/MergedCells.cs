namespace Wilks.Tables;

/// <summary>Cells merged into one, by rows from 1 and columns from 0, ends included.</summary>
internal sealed record Merge(long FirstRow, long LastRow, int FirstColumn, int LastColumn);

/// <summary>
/// Only the first cell of a merged range holds its value. It is carried down, so that a group's name reaches all its rows.
/// A number is also carried across, marked as merged, so that it cannot pass for a missing score. A title stays where it is.
/// </summary>
internal sealed class MergedCells
{
    private readonly PriorityQueue<Merge, long> ahead = new();

    // By first column.
    private readonly Dictionary<int, (Merge Range, Cell Value)> open = [];

    public static IEnumerable<CellRow> Fill(IEnumerable<CellRow> rows, IEnumerable<Merge> merges)
    {
        var merged = new MergedCells();
        merged.ahead.EnqueueRange(merges.Select(merge => (merge, merge.FirstRow)));
        return rows.Select(merged.Fill);
    }

    public void Add(Merge merge) => ahead.Enqueue(merge, merge.FirstRow);

    public CellRow Fill(CellRow row)
    {
        while (ahead.TryPeek(out Merge? merge, out long first) && first <= row.Line)
        {
            _ = ahead.Dequeue();
            if (first == row.Line && merge.FirstColumn < row.Cells.Length)
            {
                open[merge.FirstColumn] = (merge, row.Cells[merge.FirstColumn] with { IsMerged = true });
            }
        }

        Cell[] cells = row.Cells;
        foreach ((int column, (Merge range, Cell value)) in open)
        {
            if (row.Line > range.LastRow)
            {
                _ = open.Remove(column);
                continue;
            }

            int last = value.Kind == CellKind.Number && range.LastColumn > column ? column + 1 : column;
            Array.Resize(ref cells, Math.Max(cells.Length, last + 1));
            for (int j = row.Line == range.FirstRow ? column + 1 : column; j <= last; j++)
            {
                cells[j] = value;
            }
        }

        return row with { Cells = cells };
    }
}
