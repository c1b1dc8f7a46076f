namespace Wilks.Tables;

/// <summary>The rows of one text, which is a part of a folder or a file by itself.</summary>
internal sealed record TextRows(Blocks Blocks, Part? Part);

/// <summary>
/// Reads delimited text. Threads take blocks in turn, parse them side by side, and add them in the order of the
/// file; so the result, and the first error, are the same on any number of threads.
/// </summary>
internal sealed class TextReading(IEnumerator<TextRows> texts, byte delimiter, Intake intake, Action<int> reportProgress)
{
    private const int MostThreads = 8;

    private readonly Lock reading = new();
    private TextRows? current;
    private int taken;

    /// <summary><paramref name="length"/> is that of the text in bytes, or 0 if it is not known.</summary>
    public static Contents Read(Stream text, long length, Provenance provenance, ReadOptions options, Action<int> reportProgress)
    {
        var blocks = new Blocks(text, provenance.Name);
        ReadOnlySpan<byte> start = blocks.Peek();
        if (SqlResult.DelimiterIn(start) is { } ofResult)
        {
            return new(SqlResult.Read(blocks.AsCells(ofResult), provenance, options, isText: true));
        }

        (byte delimiter, int skip) = Dialect.Detect(start, options);
        if (options.IsMatrix || options.Transpose || options.Frequencies)
        {
            // None can be read a row at a time.
            return Limits.Holding("its cells, which are all held", provenance.Name, "Save the table with one row for each person.", () =>
            {
                ReadOnlySpan<byte> all = blocks.PeekAll();
                Transposition.CheckSize(delimiter == Fields.Space ? 0 : all.Count(delimiter), provenance.Name);
                IEnumerable<CellRow> rows = Dialect
                    .Split(all, delimiter, skip, Limits.Columns + 1, wholeText: provenance.Name)
                    .Select(record => new CellRow(record.Line, Array.ConvertAll(record.Cells, Cell.Of)));
                return CellReading.Read(new CellTable(null, rows) { Delimiter = (char)delimiter }, provenance, options);
            });
        }

        List<Record> records = Dialect.Split(
            start,
            delimiter,
            skip,
            Head.SizeFor(Dialect.Split(start, delimiter, skip, 2).LastOrDefault()?.Extent ?? 0)
        );
        if (options.Crosstab || Crosstab.IsSeen(records, options, provenance.Name))
        {
            return Crosstab.Read(records, provenance, options);
        }

        MatrixReading.RefuseIfMatrix(records, provenance.Name);
        Head head = Head.Find(records, options, provenance.Name);
        Table table = TableOf(blocks, head, delimiter, options, provenance.Name) with
        {
            ExpectedRows = (double)length / start.Length * Fields.CountLines(start),
        };
        string? guessed = table.IsEncodingGuessed
            ? $"The text is not UTF-8, so names were read as Windows-1252. If they look wrong, name the encoding with {Remedy.Encoding}."
            : null;
        var intake = new Intake(table, provenance.Noting(guessed));
        blocks.Skip(head.Rows[0].Start);
        return Read([new TextRows(blocks, null)], delimiter, intake, reportProgress, blocks.IsOneBlock ? 1 : intake.Threads);
    }

    /// <summary>The table of a text's start, which stays to be read.</summary>
    public static Table TableOf(Blocks blocks, Head head, byte delimiter, ReadOptions options, string source)
    {
        ReadOnlySpan<byte> start = blocks.Peek();
        int rows = Math.Min(Table.RowsFor(head.Columns.Length), Fields.CountLines(start));
        var builder = new TableBuilder(head, options, source, (char)delimiter, rows);
        bool tookAll = builder.Add(start[head.Rows[0].Start..], head.Rows[0].Line);
        return builder.Finish(isWhole: tookAll && blocks.HasEnded, isEncodingGuessed: !System.Text.Unicode.Utf8.IsValid(start));
    }

    /// <summary>Reads texts of the same columns as one table.</summary>
    public static Contents Read(IEnumerable<TextRows> texts, byte delimiter, Intake intake, Action<int> reportProgress, int threads)
    {
        using IEnumerator<TextRows> each = texts.GetEnumerator();
        return intake.Read(() => new TextReading(each, delimiter, intake, reportProgress).Run(Math.Min(MostThreads, threads)));
    }

    private void Run(int threads)
    {
        // With a spare builder each, threads go on while a block waits for its turn.
        RowBuilder[] builders = Kernel.Vectors.Tabulate(threads > 1 ? 2 * threads : 1, _ => intake.NewBuilder());
        var turns = new Turns<RowBuilder>(builders);
        BlockParser[] parsers = Kernel.Vectors.Tabulate(threads, _ => new BlockParser(intake.Roles, builders[0], delimiter));
        Thread[] helpers = Array.ConvertAll(parsers[1..], parser => new Thread(() => Work(turns, parser)) { IsBackground = true });
        Array.ForEach(helpers, helper => helper.Start());
        Work(turns, parsers[0]);
        Array.ForEach(helpers, helper => helper.Join());
        turns.RaiseFailure();
    }

    private void Work(Turns<RowBuilder> turns, BlockParser parser)
    {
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
                    reportProgress(current?.Blocks.Ahead ?? 0);
                });
            }

            Action Prepare()
            {
                rows.Start(part);
                parser.Parse(buffer.AsSpan(0, length), line, lines, rows);
                return intake.Prepare(rows.Batch);
            }

            turns.HandIn(turn, readingFailure ?? OrderedWork.Deferring(part, Prepare), rows);
        }
    }

    /// <summary>Its length is 0 after the last text.</summary>
    private (int Length, long Line, long Lines, Part? Part) NextBlock(ref byte[] buffer)
    {
        intake.Options.Cancellation.ThrowIfCancellationRequested();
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
