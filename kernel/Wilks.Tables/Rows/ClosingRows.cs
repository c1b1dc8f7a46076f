namespace Wilks.Tables;

/// <summary>Holds back the last rows so far of a file that is longer than its table, since it may end with statistics of the others.</summary>
internal sealed class ClosingRows(Tally tally, StatisticRows statistics, int width) : IRowSink
{
    private RowStore waiting = new(width);

    public Extremes Extremes => tally.Extremes;

    public bool HasScores(int slot) =>
        double.IsFinite(Extremes.Lowest[slot]) || waiting.Find(row => !double.IsNaN(waiting[row][slot])).Length > 0;

    public Action Prepare(RowStore batch)
    {
        RowStore last = SplitOffLast(batch);
        Action addOthers = tally.Prepare(batch);
        return () =>
        {
            if (last.Count < StatisticRows.MostClosing)
            {
                waiting.Append(last);
                last = SplitOffLast(waiting);
            }

            tally.Prepare(waiting)();
            addOthers();
            waiting = last;
        };
    }

    public Summary Finish(Provenance provenance)
    {
        statistics.InTurn(
            [.. waiting.Find(row => !waiting.IsEmpty(row)).Select(row => new SheetRow(waiting.Lines[row], waiting[row].ToArray()))],
            areLast: true
        );
        waiting.Keep(waiting.Find(row => !statistics.Lines.Contains(waiting.Lines[row])));
        tally.Prepare(waiting)();
        return tally.Finish(provenance.Noting(statistics.Note));
    }

    /// <summary>Moves the last rows that have scores into a store of their own. Empty rows after them stay, to be counted.</summary>
    private static RowStore SplitOffLast(RowStore rows)
    {
        int[] last =
        [
            .. Enumerable
                .Range(0, rows.Count)
                .Select(k => rows.Count - 1 - k)
                .Where(row => !rows.IsEmpty(row))
                .Take(StatisticRows.MostClosing)
                .Reverse(),
        ];
        RowStore picked = rows.Pick(last);
        int first = last.FirstOrDefault(rows.Count);
        int[] empty = [.. Enumerable.Range(first, rows.Count - first).Where(rows.IsEmpty)];
        rows.Truncate(first);
        rows.Append(rows, empty);
        return picked;
    }
}
