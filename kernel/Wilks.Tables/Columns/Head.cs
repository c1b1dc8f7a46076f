using Wilks.Kernel;

namespace Wilks.Tables;

/// <summary>The names of a table's columns, and the first rows of data, by which they were found.</summary>
internal sealed record Head(ColumnHead[] Columns, Record[] Rows, string[] Notes)
{
    /// <summary>The number of rows that readers look at before they start.</summary>
    public const int Size = 200;

    private const int MostHeaderRows = 5;

    /// <summary>The rows that the names came from. Joined files repeat them.</summary>
    public Record[] Header { get; init; } = [];

    /// <summary>A column with no name is called by its position.</summary>
    public string[] Names => [.. Columns.Select((column, j) => column.Name.Length > 0 ? column.Name : $"V{j + 1}")];

    public Preview Preview(string[]? uses) => new(Names, Array.ConvertAll(Rows, row => Vectors.Tabulate(Columns.Length, row.Shown)), uses);

    /// <summary>A wide table shows as much in fewer rows, and judging a cell costs many times what reading it does.</summary>
    public static int SizeFor(int columns) => Math.Clamp(20_000 / Math.Max(1, columns), 40, Size);

    /// <summary>Finds the header below any title rows, or finds that there is none.</summary>
    public static Head Find(IEnumerable<Record> start, ReadOptions options, string source)
    {
        Record[] rows = [.. start.Where(row => row.Line > options.Skip && row.Filled > 0)];
        if (rows.Length == 0)
        {
            throw new InputException(source, "it holds no data.");
        }

        Limits.Check(Widest(rows), Limits.Columns, "columns", source, "The table should have one row for each person.");
        var shape = new Shape(rows, new CellText(MissingCodes.Listed(options)));
        Record[] header = options.Header != false ? shape.HeaderOfSeveralRows() : [];
        Record? names = header.Length > 1 ? shape.Names(header) : null;
        Record top = names is null ? OneRow(rows, shape, options, source, out names) : header[^1];
        header =
            names is null ? []
            : top == names ? [top]
            : header;

        Record[] data = Array.FindAll(rows, row => row.Line > top.Line || (names is null && row.Line == top.Line));
        List<string> notes = [];
        if ((names ?? top).Line > rows[0].Line)
        {
            notes.Add($"Passed over what stands above line {(names ?? top).Line}, as a title.");
        }

        if (names is null)
        {
            notes.Add("There is no header, so the columns are named V1, V2 and so on.");
            return new Head(Vectors.Tabulate(Widest(data), j => new ColumnHead($"V{j + 1}")), data, [.. notes]);
        }

        if (names.Line < top.Line)
        {
            notes.Add($"Read lines {names.Line} to {top.Line} as the header. To take the names from a later one, use {Remedy.Skip}.");
        }

        data = Array.FindAll(data, row => !header.Any(own => own.Cells.SequenceEqual(row.Cells) && shape.Words(own) > 0));
        return new Head(Array.ConvertAll(NamesOf(names, data), name => new ColumnHead(name)), data, [.. notes]) { Header = header };
    }

    private static int Widest(Record[] rows) => rows.MaxBy(row => row.Extent)?.Extent ?? 0;

    /// <summary>The table's top row, which is its header unless <paramref name="header"/> is null.</summary>
    private static Record OneRow(Record[] rows, Shape shape, ReadOptions options, string source, out Record? header)
    {
        Record? fullest = shape.Above.Where(row => shape.Words(row) > 0 || shape.Numeric.Length == 0).MaxBy(row => row.Filled);
        Record first = rows.FirstOrDefault(row => shape.Words(row) == 0 && shape.Numbers(row) > 0) ?? rows[0];

        // A header may leave some columns unnamed, but then still has a cell for each.
        bool namesMost = fullest?.Filled >= shape.Usual - 1,
            namesSome = fullest?.Cells.Length >= shape.Usual && shape.Words(fullest) > 1 && shape.Numbers(fullest) == 0,
            isWideEnough = shape.Usual == 1 || (fullest?.Filled > 1 && (namesMost || namesSome));
        header = isWideEnough ? fullest : null;
        switch (options.Header)
        {
            case true:
                header = options.Skip > 0 ? rows[0] : header ?? first;
                return header;
            case false:
                header = null;
                return fullest is null ? first : rows[0];
        }

        if (header is not null ? shape.Numbers(header) > 0 && !shape.NamesOccasions(header) : shape.LooksLikeNames(first))
        {
            string fault = $"this row could be the names of the columns or the first scores. Say which with {Remedy.Header}.";
            throw new InputException(source, fault, (header ?? first).Line);
        }

        header ??= ColumnNames.IsIdentifier(first[0]) ? first : null;
        return header ?? first;
    }

    private static string[] NamesOf(Record header, Record[] data)
    {
        // R's write.table leaves the column of row names out of the header.
        bool rowNames =
            data.Length > 0
            && header[0].Length > 0
            && data.All(row => row.Cells.Length == header.Cells.Length + 1)
            && data.Any(row => row.Extent > header.Cells.Length)
            && HeaderRows.AreRowNames([.. data.Select(row => row[0])]);
        string[] names = rowNames ? ["", .. header.Cells] : header.Cells;
        return names[..Math.Min(names.Length, Math.Max(header.Extent + (rowNames ? 1 : 0), Widest(data)))];
    }

    /// <summary>What the later rows of the head show: which columns hold numbers, and how full a row is.</summary>
    private sealed class Shape
    {
        private readonly Record[] rows,
            body;
        private readonly CellText cells;

        public Shape(Record[] rows, CellText cells)
        {
            (this.rows, this.cells, body) = (rows, cells, rows[(rows.Length / 2)..]);
            Numeric = Array.FindAll(Vectors.Indices(Widest(body)), j =>
                2 * body.Count(row => IsNumeric(row, j)) > body.Count(row => !cells.IsMissing(row[j]))
            );
            Usual = body.OrderBy(row => row.Filled).ToArray()[(body.Length - 1) / 2].Filled;
            Above = [.. rows.TakeWhile(row => row.Filled < Usual || Words(row) > 0 || Numbers(row) == 0).Take(Size / 2)];
        }

        public int[] Numeric { get; }

        public int Usual { get; }

        /// <summary>The rows above the first full row of data. Titles among them are shorter than the table.</summary>
        public Record[] Above { get; }

        public int Words(Record row) => Array.FindAll(Numeric, j => !cells.IsMissing(row[j]) && !IsNumeric(row, j)).Length;

        public int Numbers(Record row) => Array.FindAll(Numeric, j => IsNumeric(row, j)).Length;

        /// <summary>The last run of adjacent rows of words above the data, with any row that numbers the columns under it.</summary>
        public Record[] HeaderOfSeveralRows()
        {
            bool IsWords(int i) => i >= 0 && Words(rows[i]) > 0 && Numbers(rows[i]) == 0;
            int last = Array.FindLastIndex(Above, row => Words(row) > 0 && Numbers(row) == 0),
                first = last;
            if (last < 0 || last + 1 == rows.Length)
            {
                return [];
            }

            if (HeaderRows.NumbersSpans(rows[last], rows[last + 1], Numeric))
            {
                return rows[last..(last + 2)];
            }

            while (last - first + 1 < MostHeaderRows && IsWords(first - 1) && Adjoins(rows[first - 1], rows[first]))
            {
                first--;
            }

            return rows[first..(last + 1)];
        }

        public Record? Names(Record[] header) =>
            Numbers(header[^1]) > 0 ? HeaderRows.Join(header[0], header[1]) : HeaderRows.Combine(header, Numeric);

        /// <summary>Words and then ascending numbers, as in "id, 8, 10, 12". A first row of scores with one typo is not like that.</summary>
        public bool NamesOccasions(Record row) =>
            Ascending([.. Numeric.Select(j => row[j]).SkipWhile(cell => cell.Length == 0 || char.IsLetter(cell[0]))]) is not null;

        /// <summary>Names such as 0, 1, 2, 3 or 2019, 2020: evenly spaced whole numbers, in a table whose rows are not so.</summary>
        public bool LooksLikeNames(Record row)
        {
            bool Even(Record r) =>
                Ascending([.. Numeric.Select(j => r[j]).SkipWhile(cell => cell.Length == 0)]) is { } steps
                && steps.Distinct().Count() == 1
                && (steps.Length > 1 || steps[0] == 1);
            return !ColumnNames.IsIdentifier(row[0]) && Even(row) && 10 * body.Count(Even) < body.Length;
        }

        // A quoted cell may hold line ends.
        private static bool Adjoins(Record upper, Record lower) => lower.Line - upper.Line <= 1 + upper.Cells.Sum(cell => cell.Count('\n'));

        private static double[]? Ascending(string[] cells) =>
            HeaderRows.Steps(cells) is [_, ..] steps && steps.All(step => step > 0) ? steps : null;

        /// <summary>"5 min" is a number in a column of minutes, and a name above a column of plain numbers.</summary>
        private bool IsNumeric(Record row, int column) =>
            CellText.ResemblesNumber(row[column])
            || row.KindOf(column) == CellKind.Fault
            || (Unit.In(row[column]) is { } unit && unit == Unit.In(body[body.Length / 2][column]));
    }
}
