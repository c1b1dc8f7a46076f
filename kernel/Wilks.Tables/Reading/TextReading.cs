namespace Wilks.Tables;

/// <summary>The rows of one text, which is a part of a folder or a file by itself.</summary>
internal sealed record TextRows(Blocks Blocks, Part? Part);

/// <summary>
/// Reads delimited text. Threads take blocks in turn, parse them side by side, and add them in the order of the
/// file; so the result, and the first error, are the same on any number of threads.
/// </summary>
internal sealed class TextReading(IEnumerator<TextRows> texts, byte delimiter, Plan plan, Action reportProgress)
{
    private const int MostThreads = 8;

    private readonly IRowSink sink = Sinks.For(plan);
    private readonly Lock reading = new();
    private TextRows? current;
    private int taken;

    public static Summary Read(Stream text, Provenance provenance, ReadOptions options, Action reportProgress)
    {
        var blocks = new Blocks(text, provenance.Name);
        ReadOnlySpan<byte> start = blocks.Peek();
        if (SqlResult.DelimiterIn(start) is { } ofResult)
        {
            return SqlResult.Read(blocks.AsCells(ofResult), provenance, options);
        }

        (byte delimiter, int skip) = Dialect.Detect(start, options);
        if (options.IsMatrix || options.Transpose)
        {
            // Neither can be read a row at a time.
            IEnumerable<CellRow> rows = Dialect
                .Split(blocks.PeekAll(), delimiter, skip, Limits.Columns + 1, wholeText: provenance.Name)
                .Select(record => new CellRow(record.Line, Array.ConvertAll(record.Cells, Cell.Of)));
            return CellReading.Read(new CellTable(null, rows) { Delimiter = (char)delimiter }, provenance, options);
        }

        List<Record> records = Dialect.Split(
            start,
            delimiter,
            skip,
            Head.SizeFor(Dialect.Split(start, delimiter, skip, 2).LastOrDefault()?.Extent ?? 0)
        );
        MatrixReading.RefuseIfMatrix(records, provenance.Name);
        Head head = Head.Find(records, options, provenance.Name);
        if (!System.Text.Unicode.Utf8.IsValid(start))
        {
            provenance = provenance.Noting(
                $"The text is not UTF-8, so names were read as Windows-1252. If they look wrong, name the encoding with {Remedy.Encoding}."
            );
        }

        var plan = new Plan(head, (char)delimiter, provenance, options);
        blocks.Skip(plan.Head.Rows[0].Start);
        return Read([new TextRows(blocks, null)], delimiter, plan, reportProgress, blocks.HasEnded ? 1 : options.Threads);
    }

    /// <summary>Reads texts of the same columns as one table.</summary>
    public static Summary Read(IEnumerable<TextRows> texts, byte delimiter, Plan plan, Action reportProgress, int threads)
    {
        using IEnumerator<TextRows> each = texts.GetEnumerator();
        return new TextReading(each, delimiter, plan, reportProgress).Run(Math.Min(MostThreads, threads));
    }

    private Summary Run(int threads)
    {
        // With a spare builder each, threads go on while a block waits for its turn.
        RowBuilder[] builders = Kernel.Vectors.Tabulate(threads > 1 ? 2 * threads : 1, _ => new RowBuilder(plan));
        var turns = new Turns<RowBuilder>(builders);
        Thread[] helpers = Kernel.Vectors.Tabulate(threads - 1, _ => new Thread(() => Work(turns)) { IsBackground = true });
        Array.ForEach(helpers, helper => helper.Start());
        Work(turns);
        Array.ForEach(helpers, helper => helper.Join());
        turns.RaiseFailure();
        return ColumnEvidence.Conclude(plan, Array.ConvertAll(builders, builder => builder.Evidence), sink);
    }

    private void Work(Turns<RowBuilder> turns)
    {
        var parser = new BlockParser(plan, delimiter);
        byte[] buffer = [];
        for (int length = 1; length > 0 && turns.Borrow() is { } rows;)
        {
            int turn;
            (long line, long lines, Part? part) = (0, 0, null);
            Action? readingFailure;
            lock (reading)
            {
                turn = taken++;
                readingFailure = OrderedWork.FailureOf(() =>
                {
                    (length, line, lines, part) = NextBlock(ref buffer);
                    reportProgress();
                });
            }

            Action Prepare()
            {
                rows.Start(part);
                parser.Parse(buffer.AsSpan(0, length), line, lines, rows);
                return sink.Prepare(rows.Batch);
            }

            turns.HandIn(turn, readingFailure ?? OrderedWork.Deferring(part, Prepare), rows);
        }
    }

    /// <summary>Its length is 0 after the last text.</summary>
    private (int Length, long Line, long Lines, Part? Part) NextBlock(ref byte[] buffer)
    {
        plan.Options.Cancellation.ThrowIfCancellationRequested();
        while ((current ??= texts.MoveNext() ? texts.Current : null) is var (blocks, part))
        {
            long line = blocks.Line;
            int length = blocks.Next(ref buffer, delimiter);
            if (length > 0)
            {
                return (length, line, blocks.Line - line, part);
            }

            current = null;
        }

        return (0, 0, 0, null);
    }
}
