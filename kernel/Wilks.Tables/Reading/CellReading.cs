using System.Runtime.CompilerServices;
using Wilks.Kernel;

namespace Wilks.Tables;

/// <summary>From any format's cells to a summary: the head, the columns' roles, and then the rows.</summary>
internal static class CellReading
{
    public static Summary Read(CellTable table, Provenance provenance, ReadOptions options, Action? reportProgress = null)
    {
        using IDisposable? owner = table.Owner;
        provenance = provenance.Noting(table.Note) with
        {
            Name = table.Part is null ? provenance.Name : $"{provenance.Name}, {table.Part}",
        };
        var remarks = new RowRemarks();
        table = table with { Rows = table.Rows.Where(row => row.Line > options.Skip).Select(remarks.See) };
        if (options.Transpose)
        {
            (table, options) = (Transposition.Of(table, provenance.Name, options.Cancellation), options with { Skip = 0 });
            provenance = provenance with { Name = $"{provenance.Name} (transposed)" };
        }

        using IEnumerator<CellRow> rows = table.Rows.GetEnumerator();
        List<Record> records = First(rows, Head.Size + (options.IsMatrix ? Limits.Variables : 0), keepEmpty: table.Columns is not null);
        if (options.IsMatrix)
        {
            List<Record> names = table.Columns is null ? [] : [new Record(0, Array.ConvertAll(table.Columns, column => column.Name))];
            return MatrixReading.Read([.. names, .. records], table.Delimiter, provenance, options);
        }

        if (SqlResult.Claims(table.Columns?.Select(column => column.Name) ?? records.FirstOrDefault()?.Cells ?? []))
        {
            return SqlResult.Read(
                records.Select(record => new CellRow(record.Line, record.Typed)).Concat(Remaining(rows)),
                provenance,
                options
            );
        }

        MatrixReading.RefuseIfMatrix(records, provenance.Name);
        Head head = table.Columns is null ? Head.Find(records, options, provenance.Name) : new Head(table.Columns, [.. records], []);
        var plan = new Plan(head, table.Delimiter, provenance, options);
        if (table.Blocks is { } blocks && records.Count == Head.Size)
        {
            return ByColumn(plan, blocks);
        }

        IEnumerable<CellRow> first = records
            .Where(record => record.Line >= plan.Head.Rows[0].Line)
            .Select(record => new CellRow(record.Line, record.Typed));
        return ByRow(plan, first.Concat(Remaining(rows)), reportProgress)
            .ForEachSubset(summary => summary.With(summary.Provenance.Noting(remarks.Notes)));
    }

    public static Summary ByRow(Plan plan, IEnumerable<CellRow> rows, Action? reportProgress)
    {
        var builder = new RowBuilder(plan);
        IRowSink sink = Sinks.For(plan);
        foreach ((long line, Cell[] cells) in rows)
        {
            int width = Math.Max(cells.Length, plan.Roles.Length);
            for (int j = 0; j < width; j++)
            {
                builder.Set(j, j < cells.Length ? cells[j] : default, line);
            }

            builder.EndRow(width, line);
            plan.Options.Cancellation.ThrowIfCancellationRequested();
            if (builder.Batch.IsFull)
            {
                sink.Prepare(builder.Batch)();
                builder.Batch.Clear();
                reportProgress?.Invoke();
            }
        }

        sink.Prepare(builder.Batch)();
        return ColumnEvidence.Conclude(plan, [builder.Evidence], sink);
    }

    /// <summary>Each block is cut into a fixed number of batches, which are built side by side and added in order.</summary>
    public static Summary ByColumn(Plan plan, Func<bool[], IEnumerable<ColumnBlock>> read)
    {
        const int Parts = 4;
        bool[] wanted = Vectors.Tabulate(plan.Roles.Length, plan.IsWanted);
        RowBuilder[] builders = Vectors.Tabulate(Parts, _ => new RowBuilder(plan));
        IRowSink sink = Sinks.For(plan);
        var additions = new Action[Parts];
        foreach (ColumnBlock block in read(wanted))
        {
            plan.Options.Cancellation.ThrowIfCancellationRequested();
            int first = block.Part is not null ? 0 : (int)Math.Clamp(plan.Head.Rows[0].Line - block.FirstLine, 0, block.Count);
            int Bound(int part) => first + ((block.Count - first) * part / Parts);
            Threads.For(Parts, plan.Options.Threads, part => additions[part] = OrderedWork.Deferring(block.Part, () =>
                {
                    builders[part].Start(block.Part);
                    Fill(builders[part], plan, block, wanted[..block.Numbers.Length], Bound(part), Bound(part + 1));
                    return sink.Prepare(builders[part].Batch);
                }));
            Array.ForEach(additions, add => add());
        }

        return ColumnEvidence.Conclude(plan, Array.ConvertAll(builders, builder => builder.Evidence), sink);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Fill(RowBuilder builder, Plan plan, ColumnBlock block, bool[] wanted, int first, int end)
    {
        double[]?[] plain = Array.ConvertAll(plan.Scores, j => plan.IsPlainScore(j) && j < wanted.Length ? block.Numbers[j] : null);
        int[] others = Array.FindAll(Vectors.Indices(wanted.Length), j => wanted[j] && (!plan.IsPlainScore(j) || block.Numbers[j] is null));
        for (int row = first; row < end; row++)
        {
            Span<double> scores = builder.Batch.NextValues;
            for (int slot = 0; slot < plain.Length; slot++)
            {
                if (plain[slot] is { } numbers)
                {
                    scores[slot] = numbers[row];
                }
            }

            foreach (int j in others)
            {
                builder.Set(j, block[row, j], block.FirstLine + row);
            }

            builder.EndRow(wanted.Length, block.FirstLine + row);
        }
    }

    public static List<Record> First(IEnumerator<CellRow> rows, int count, bool keepEmpty)
    {
        List<Record> records = [];
        while (records.Count < count && rows.MoveNext())
        {
            Record record = Record.Of(rows.Current);
            if (keepEmpty || record.Filled > 0)
            {
                records.Add(record);
            }
        }

        return records;
    }

    private static IEnumerable<CellRow> Remaining(IEnumerator<CellRow> rows)
    {
        while (rows.MoveNext())
        {
            yield return rows.Current;
        }
    }
}
