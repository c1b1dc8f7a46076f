using System.Runtime.ExceptionServices;

namespace Wilks.Tables;

/// <summary>
/// Reads delimited text. Threads take blocks in turn, parse them side by side, and add them in the order of the
/// file; so the result, and the first error, are the same on any number of threads.
/// </summary>
internal sealed class TextReading(Blocks blocks, byte delimiter, Plan plan, Action reportProgress)
{
    private const int MostThreads = 8;

    private readonly IRowSink sink = Sinks.For(plan);
    private readonly Lock reading = new();
    private readonly object adding = new();
    private int taken,
        added;
    private volatile ExceptionDispatchInfo? failure;

    public static Summary Read(Stream text, Provenance provenance, ReadOptions options, Action reportProgress, int? threads = null)
    {
        var blocks = new Blocks(text, provenance.Name);
        ReadOnlySpan<byte> start = blocks.Peek();
        (byte delimiter, int skip) = Dialect.Detect(start, options);
        if (options.IsMatrix || options.Transpose)
        {
            // Neither can be read a row at a time.
            IEnumerable<CellRow> rows = Dialect
                .Split(blocks.PeekAll(), delimiter, skip, Limits.Columns + 1, wholeText: provenance.Name)
                .Select(record => new CellRow(record.Line, Array.ConvertAll(record.Cells, Cell.Of)));
            return CellReading.Read(new CellTable(null, rows) { Delimiter = (char)delimiter }, provenance, options);
        }

        List<Record> records = Dialect.Split(start, delimiter, skip, Head.Size);
        MatrixReading.RefuseIfMatrix(records, provenance.Name);
        Head head = Head.Find(records, options, provenance.Name);
        if (!System.Text.Unicode.Utf8.IsValid(start))
        {
            provenance = provenance.Noting(
                $"The text is not UTF-8, so names were read as Windows-1252. If they look wrong, name the encoding with {Terms.Encoding}."
            );
        }

        var plan = new Plan(head, (char)delimiter, provenance, options);
        blocks.Skip(plan.Head.Rows[0].Start);
        threads ??= blocks.HasEnded ? 1 : Math.Min(MostThreads, Environment.ProcessorCount);
        return new TextReading(blocks, delimiter, plan, reportProgress).Run(threads.Value);
    }

    private Summary Run(int threads)
    {
        RowBuilder[] builders = Kernel.Vectors.Tabulate(threads, _ => new RowBuilder(plan));
        Thread[] helpers = [.. builders.Skip(1).Select(builder => new Thread(() => Work(builder)) { IsBackground = true })];
        Array.ForEach(helpers, helper => helper.Start());
        Work(builders[0]);
        Array.ForEach(helpers, helper => helper.Join());
        failure?.Throw();
        return ColumnEvidence.Conclude(plan, Array.ConvertAll(builders, builder => builder.Evidence), sink);
    }

    private void Work(RowBuilder rows)
    {
        var parser = new BlockParser(plan, delimiter, rows);
        byte[] buffer = [];
        for (int length = 1; length > 0 && failure is null; rows.Batch.Clear())
        {
            int turn = 0;
            Action add = OrderedWork.Deferring(() =>
            {
                long line;
                lock (reading)
                {
                    (turn, line) = (taken++, blocks.Line);
                    plan.Options.Cancellation.ThrowIfCancellationRequested();
                    length = blocks.Next(ref buffer, delimiter);
                    reportProgress();
                }

                parser.Parse(buffer.AsSpan(0, length), line);
                return sink.Prepare(rows.Batch);
            });
            InTurn(turn, add);
        }
    }

    private void InTurn(int turn, Action add)
    {
        lock (adding)
        {
            while (added != turn)
            {
                Monitor.Wait(adding);
            }

            try
            {
                if (failure is null)
                {
                    add();
                }
            }
            catch (Exception fault)
            {
                failure = ExceptionDispatchInfo.Capture(fault);
            }

            added++;
            Monitor.PulseAll(adding);
        }
    }
}
