using System.Runtime.CompilerServices;
using Wilks.Kernel;

namespace Wilks.Tables;

/// <summary>From any format's cells to a summary: the table, its roles, and then all the rows.</summary>
internal static class CellReading
{
    public static Contents Read(CellTable table, Provenance provenance, ReadOptions options, Action? reportProgress = null)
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
        List<Record> named = table.Columns is null
            ? records
            : [new Record(0, Array.ConvertAll(table.Columns, column => column.Name)), .. records];
        if (options.IsMatrix)
        {
            return new(MatrixReading.Read(named, table.Delimiter, provenance, options));
        }

        if (SqlResult.Claims(table.Columns?.Select(column => column.Name) ?? records.FirstOrDefault()?.Cells ?? []))
        {
            return new(SqlResult.Read(Replayed(records, rows), provenance, options, isText: table.Columns is null));
        }

        if (options.Crosstab || Crosstab.IsSeen(named, options, provenance.Name))
        {
            return Crosstab.Read(named, provenance, options);
        }

        MatrixReading.RefuseIfMatrix(records, provenance.Name);
        Head head = table.Columns is null ? Head.Find(records, options, provenance.Name) : new Head(table.Columns, [.. records], []);
        int most = Table.RowsFor(head.Columns.Length);
        IEnumerable<Record> data = records.Where(record => table.Columns is not null || record.Line >= head.Rows.FirstOrDefault()?.Line);
        List<CellRow> first = [.. Replayed(data, rows).Take(Math.Max(most, records.Count + 1))];
        bool isWhole = first.Count < Math.Max(most, records.Count + 1);
        Table start = new TableBuilder(head, options, provenance.Name, table.Delimiter, first.Count)
            .Add(first)
            .Finish(isWhole, table.IsEncodingGuessed());
        if (options.Frequencies)
        {
            (CellTable stacked, ReadOptions counted) = Frequencies.Stacked(start);
            return Read(stacked, provenance, counted);
        }

        var intake = new Intake(start, provenance);
        return table.Blocks is { } blocks && !isWhole && intake.Roles.FilledDown is null
            ? ByColumn(intake, blocks)
            : intake
                .Read(() => ByRow(intake, first.Concat(Replayed([], rows)), reportProgress))
                .Map(summary => summary.Noting(remarks.Notes));
    }

    /// <summary>Each block is cut into a fixed number of batches, which are built side by side and added in order.</summary>
    public static Contents ByColumn(Intake intake, Func<bool[], IEnumerable<ColumnBlock>> read) =>
        intake.Read(() =>
        {
            const int Parts = 4;
            RowBuilder[] builders = Vectors.Tabulate(Parts, _ => intake.NewBuilder());
            bool[] wanted = Vectors.Tabulate(builders[0].Width, builders[0].IsWanted);
            var additions = new Action[Parts];
            foreach (ColumnBlock block in read(wanted))
            {
                intake.Options.Cancellation.ThrowIfCancellationRequested();
                int first = block.Part is not null ? 0 : (int)Math.Clamp(intake.Options.Skip + 1 - block.FirstLine, 0, block.Count);
                int Bound(int part) => first + ((block.Count - first) * part / Parts);
                Action Prepare(int part)
                {
                    builders[part].Start(block.Part);
                    Fill(builders[part], block, Bound(part), Bound(part + 1));
                    return intake.Prepare(builders[part].Batch);
                }

                Threads.For(Parts, intake.Threads, part => additions[part] = OrderedWork.Deferring(block.Part, () => Prepare(part)));
                Array.ForEach(additions, add => add());
            }
        });

    private static void ByRow(Intake intake, IEnumerable<CellRow> rows, Action? reportProgress)
    {
        RowBuilder builder = intake.NewBuilder();
        foreach ((long line, Cell[] cells) in rows)
        {
            int width = Math.Max(cells.Length, builder.Width);
            for (int j = 0; j < width; j++)
            {
                builder.Set(j, j < cells.Length ? cells[j] : default, line);
            }

            builder.EndRow(width, line);
            intake.Options.Cancellation.ThrowIfCancellationRequested();
            if (builder.Batch.IsFull)
            {
                intake.Prepare(builder.Batch)();
                builder.Start(null);
                reportProgress?.Invoke();
            }
        }

        intake.Prepare(builder.Batch)();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Fill(RowBuilder builder, ColumnBlock block, int first, int end)
    {
        int[] wanted = Array.FindAll(Vectors.Indices(block.Numbers.Length), builder.IsWanted),
            others = Array.FindAll(wanted, j => builder.PlainSlot(j) < 0 || block.Numbers[j] is null);
        (int Slot, double[] Numbers)[] plain = [.. wanted.Except(others).Select(j => (builder.PlainSlot(j), block.Numbers[j]!))];
        for (int row = first; row < end; row++)
        {
            Span<double> scores = builder.Next;
            foreach ((int slot, double[] numbers) in plain)
            {
                scores[slot] = numbers[row];
            }

            foreach (int j in others)
            {
                builder.Set(j, block[row, j], block.FirstLine + row);
            }

            builder.EndRow(block.Numbers.Length, block.FirstLine + row);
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

    /// <summary>Rows that were taken as records, and then the rest.</summary>
    public static IEnumerable<CellRow> Replayed(IEnumerable<Record> taken, IEnumerator<CellRow> rows)
    {
        foreach (Record record in taken)
        {
            yield return new CellRow(record.Line, record.Typed);
        }

        while (rows.MoveNext())
        {
            yield return rows.Current;
        }
    }
}
