namespace Wilks.Tables;

/// <summary>
/// Reads a folder of CSV or Parquet parts as one table, with one plan and one reduction. The largest part speaks for the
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

    public static Summary Read(string folder, ReadOptions options)
    {
        var reading = new FolderReading(folder, options);
        Summary summary = Files.Guard(folder, () => IsParquet(reading.largest) ? reading.ReadParquet() : reading.ReadText());
        options.Progress?.Report(1);
        return summary;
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

    private Summary ReadParquet()
    {
        (ColumnHead[] columns, List<Record> records) = FromTable(largest, null, table =>
            {
                using IEnumerator<CellRow> rows = table.Rows.GetEnumerator();
                return new[]
                {
                    (table.Columns!, Files.Decode(largest.Path, Parquet, () => CellReading.First(rows, Head.Size, keepEmpty: true))),
                };
            })
            .Single();
        string[] names = Array.ConvertAll(columns, column => column.Name);
        if (SqlResult.Claims(names))
        {
            return SqlResult.Read(InTurn().SelectMany(file => FromTable(file, names, table => table.Rows)), provenance, options);
        }

        IEnumerable<ColumnBlock> Blocks(bool[] wanted) =>
            InTurn()
                .SelectMany(file =>
                    FromTable(file, names, table => table.Blocks!(wanted[..names.Length]))
                        .Select(block => block with { Part = PartOf(file) })
                );
        return CellReading.ByColumn(PlanFor(new Head(columns, [.. records], []), null, Honours.None), Blocks);
    }

    private Summary ReadText()
    {
        using FileStream stream = Open(largest);
        ReadOnlySpan<byte> start = TextOf(largest, stream).Peek();
        if (SqlResult.DelimiterIn(start) is { } ofResult)
        {
            return SqlResult.Read(Texts(ofResult, []).SelectMany(text => text.Blocks.AsCells(ofResult)), provenance, options);
        }

        (byte delimiter, int skip) = Dialect.Detect(start, options);
        List<Record> records = Dialect.Split(start, delimiter, skip, Head.Size);
        Head head = Head.Find(records, options, largest.Path);
        Plan plan = PlanFor(head, (char)delimiter, Honours.Header | Honours.Delimiter | Honours.Encoding);
        Record[] above = [.. Dialect.Split(start, delimiter, 0, Head.Size).TakeWhile(record => record.Line < head.Rows[0].Line)];
        return TextReading.Read(Texts(delimiter, above), delimiter, plan, () => { }, plan.Options.Threads);
    }

    private Plan PlanFor(Head head, char? delimiter, Honours honours)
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
        int stored = head.Columns.Length;
        keys = Array.FindAll(Kernel.Vectors.Indices(largest.Keys.Length), k =>
            !head.Columns.Any(column => Names.Key(column.Name) == Names.Key(largest.Keys[k]))
        );
        Head whole = head with
        {
            Columns = [.. head.Columns, .. keys.Select(k => new ColumnHead(largest.Keys[k]) { IsKey = true })],
            Rows = Array.ConvertAll(head.Rows, row =>
                row with
                {
                    Cells = [.. Kernel.Vectors.Tabulate(stored, j => row[j]), .. PartOf(largest).Keys],
                }
            ),
        };
        return new Plan(
            whole,
            delimiter,
            provenance.Noting(idle, $"Read {Phrases.Count(files.Length, "part file")} as one table."),
            options
        );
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
            ReadOnlySpan<byte> start = Files.Guard(file.Path, () => blocks.Peek().ToArray());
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
