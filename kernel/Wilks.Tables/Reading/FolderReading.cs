namespace Wilks.Tables;

/// <summary>
/// Reads a folder of CSV or Parquet parts as one table, with one set of roles and one reduction. The largest part speaks for the
/// columns, and each key=value folder adds one.
/// </summary>
internal sealed class FolderReading
{
    private const string Parquet = "a Parquet file";

    private readonly PartFile[] files;
    private readonly PartFile largest;
    private readonly Provenance provenance;
    private readonly ReadOptions options;

    // The keys that are not columns of the files as well.
    private int[] keys = [];

    private FolderReading(string folder, ReadOptions given)
    {
        (files, options) = (PartFiles.In(folder), given with { HasOnlyPeople = true });
        largest = files.MaxBy(file => file.Length)!;
        provenance = new Provenance(folder) { Paths = Array.ConvertAll(files, file => Path.GetFullPath(file.Path)) };
    }

    public static Contents Read(string folder, ReadOptions options)
    {
        var reading = new FolderReading(folder, options);
        Contents contents = Files.Guard(folder, () => IsParquet(reading.largest) ? reading.ReadParquet() : reading.ReadText());
        options.Progress?.Report(1);
        return contents;
    }

    private static FileStream Open(PartFile file) =>
        Files.Guard(file.Path, () => new FileStream(file.Path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0));

    private static bool IsParquet(PartFile file)
    {
        using FileStream stream = Open(file);
        return Formats.IsParquet(new Source(stream).Start);
    }

    /// <summary>Whatever goes wrong with a part while its items are read is that part's fault.</summary>
    private static IEnumerable<T> Decoded<T>(PartFile file, IEnumerable<T> items)
    {
        using IEnumerator<T> each = items.GetEnumerator();
        while (Files.Decode(file.Path, Parquet, each.MoveNext))
        {
            yield return each.Current;
        }
    }

    private Contents ReadParquet()
    {
        (ColumnHead[] columns, CellRow[] first) = FromTable(largest, null, table =>
                new[] { table }.Select(own => (own.Columns!, own.Rows.Take(Table.RowsFor(own.Columns!.Length)).ToArray()))
            )
            .Single();
        string[] names = Array.ConvertAll(columns, column => column.Name);
        if (SqlResult.Claims(names))
        {
            return new(
                SqlResult.Read(InTurn().SelectMany(file => FromTable(file, names, table => table.Rows)), provenance, options, isText: false)
            );
        }

        IEnumerable<ColumnBlock> Blocks(bool[] wanted) =>
            InTurn()
                .SelectMany(file =>
                    FromTable(file, names, table => table.Blocks!(wanted[..names.Length]))
                        .Select(block => block with { Part = PartOf(file) })
                );
        Head head = WithKeys(new Head(columns, [.. first.Take(Head.Size).Select(Record.Of)], []));
        Table table = new TableBuilder(head, options, provenance.Name, null, first.Length)
            .Add(first)
            .Finish(isWhole: false, isEncodingGuessed: false);
        return CellReading.ByColumn(IntakeOf(table, Honours.None), Blocks);
    }

    private Contents ReadText()
    {
        using FileStream stream = Open(largest);
        Blocks text = TextOf(largest, stream);
        ReadOnlySpan<byte> start = text.Peek();
        if (SqlResult.DelimiterIn(start) is { } ofResult)
        {
            return new(
                SqlResult.Read(Texts(ofResult, []).SelectMany(part => part.Blocks.AsCells(ofResult)), provenance, options, isText: true)
            );
        }

        (byte delimiter, int skip) = Dialect.Detect(start, options);
        List<Record> records = Dialect.Split(start, delimiter, skip, Head.Size);
        Head head = Head.Find(records, options, largest.Path);
        Table table = TextReading.TableOf(text, WithKeys(head), delimiter, options, provenance.Name) with { IsWhole = false };
        Intake intake = IntakeOf(table, Honours.Header | Honours.Delimiter | Honours.Encoding);
        Record[] above = [.. Dialect.Split(start, delimiter, 0, Head.Size).TakeWhile(record => record.Line < head.Rows[0].Line)];
        return TextReading.Read(Texts(delimiter, above), delimiter, intake, _ => { }, intake.Threads);
    }

    private Intake IntakeOf(Table table, Honours honours)
    {
        string? idle = Applicability.Check(
            options with
            {
                DecimalMark = null,
            },
            Honours.Roles | honours,
            "a folder of parts",
            provenance.Name
        );
        return new Intake(table, provenance.Noting(idle, $"Read {Phrases.Count(files.Length, "part file")} as one table."));
    }

    /// <summary>The head with a further column for each key. In the table, those stay empty.</summary>
    private Head WithKeys(Head head)
    {
        keys = Array.FindAll(Kernel.Vectors.Indices(largest.Keys.Length), k =>
            !head.Columns.Any(column => Names.Key(column.Name) == Names.Key(largest.Keys[k]))
        );
        return head with
        {
            Columns = [.. head.Columns, .. keys.Select(k => new ColumnHead(largest.Keys[k]) { Purpose = "from the names of folders" })],
        };
    }

    private Part PartOf(PartFile file) => new(file.Path, Array.ConvertAll(keys, k => file.Values[k]));

    private IEnumerable<PartFile> InTurn()
    {
        double total = files.Sum(file => file.Length),
            done = 0;
        foreach (PartFile file in files)
        {
            options.Cancellation.ThrowIfCancellationRequested();
            options.Progress?.Report(done / total);
            done += file.Length;
            yield return file;
        }
    }

    private IEnumerable<T> FromTable<T>(PartFile file, string[]? names, Func<CellTable, IEnumerable<T>> read)
    {
        using FileStream stream = Open(file);
        CellTable table = Files.Decode(file.Path, Parquet, () =>
            ParquetTable.Read(new OpenFile(stream, file.Path, options with { Progress = null }))
        );
        using IDisposable? owner = table.Owner;
        string[] own = Array.ConvertAll(table.Columns!, column => column.Name);
        RequireSame(file, own, names ?? own);
        foreach (T item in Decoded(file, read(table)))
        {
            yield return item;
        }
    }

    /// <summary>Each part, past the rows that stand above the largest one's data.</summary>
    private IEnumerable<TextRows> Texts(byte delimiter, Record[] above)
    {
        foreach (PartFile file in InTurn())
        {
            using FileStream stream = Open(file);
            Blocks blocks = TextOf(file, stream);
            _ = Files.Guard(file.Path, () => blocks.Peek().Length);
            ReadOnlySpan<byte> start = blocks.Peek();
            List<Record> top = Dialect.Split(start, delimiter, 0, above.Length + 1);
            for (int i = 0; i < Math.Min(above.Length, top.Count); i++)
            {
                RequireSame(file, top[i].Cells, above[i].Cells);
            }

            blocks.Skip(
                top.Count > above.Length ? top[^1].Start
                : above.Length > 0 ? start.Length
                : 0
            );
            yield return new TextRows(blocks, PartOf(file));
        }
    }

    private Blocks TextOf(PartFile file, FileStream stream) => Files.Guard(file.Path, () =>
        {
            var source = new Source(stream);
            source = source.Start is [0x1F, 0x8B, ..] ? new Source(new Gzip(source, file.Path)) : source;
            if (Formats.IsBinary(source.Start) || JsonFile.IsJson(source.Start))
            {
                throw new InputException(
                    file.Path,
                    "the parts of a folder must be all CSV or all Parquet. Move away what is not part of the table, or name one file."
                );
            }

            Source text = Encodings.ToUtf8(source, options.Encoding, file.Path);
            Formats.RefuseIfForeign(text.Start, file.Path);
            return new Blocks(text, file.Path);
        });

    private void RequireSame(PartFile file, string[] own, string[] expected)
    {
        if (!own.Select(Names.Key).SequenceEqual(expected.Select(Names.Key)))
        {
            throw new InputException(
                file.Path,
                $"its columns are {Phrases.List(own, 12)}, but those of {Phrases.Printable(largest.Path)} are {Phrases.List(expected, 12)}. All parts need the same, in the same order."
            );
        }
    }
}
