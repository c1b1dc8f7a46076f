namespace Wilks.Tables;

/// <summary>Reads rows of typed values, from a workbook, a Parquet file or a query, by the same rules as text.</summary>
internal static class TypedTable
{
    /// <summary>Without <paramref name="names"/>, the header is among the rows.</summary>
    public static Summary Read(string[]? names, IEnumerable<(long Line, object?[] Cells)> rows, Provenance provenance, ReadOptions options)
    {
        bool matrix = options.MatrixCount is not null || options.MatrixDivisor is not null;
        using var rest = rows.Where(row => row.Line > options.Skip).GetEnumerator();
        List<(long Line, object?[] Cells)> first = [];
        List<Record> records = [];
        while (records.Count < Head.Size + (matrix ? Limits.Variables : 0) && rest.MoveNext())
        {
            if (
                new Record(rest.Current.Line, Array.ConvertAll(rest.Current.Cells, CellText.Of)) is var record
                && (record.Filled > 0 || names is not null)
            )
            {
                first.Add(rest.Current);
                records.Add(record);
            }
        }

        if (matrix)
        {
            return MatrixTable.Read(names is null ? records : [new Record(0, names), .. records], null, provenance, options);
        }

        MatrixTable.RefuseIfMatrix(records, provenance.Name);
        Head head = names is null
            ? Head.Find(records, options, provenance.Name)
            : new Head([.. names.Select(name => name.Trim())], [.. records], 0, []);
        var plan = new Plan(head, null, provenance, options);
        var builder = new RowBuilder(plan);
        IRowSink sink = Tally.For(plan);
        foreach ((long line, object?[] cells) in first.Where(row => row.Line >= head.FirstLine).Concat(Remaining(rest)))
        {
            int width = Math.Max(cells.Length, plan.Roles.Length);
            for (int j = 0; j < width; j++)
            {
                builder.SetValue(j, j < cells.Length ? cells[j] : null, line);
            }

            builder.EndRow(width, line);
            options.Cancellation.ThrowIfCancellationRequested();
            if (builder.Batch.IsFull)
            {
                sink.Prepare(builder.Batch)();
                builder.Batch.Clear();
            }
        }

        sink.Prepare(builder.Batch)();
        return Findings.Conclude(plan, [builder.Findings], sink);
    }

    private static IEnumerable<T> Remaining<T>(IEnumerator<T> items)
    {
        while (items.MoveNext())
        {
            yield return items.Current;
        }
    }
}
