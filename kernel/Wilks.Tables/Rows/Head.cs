using Wilks.Kernel;

namespace Wilks.Tables;

/// <summary>One row of a table as trimmed text, with its line in the file.</summary>
internal sealed record Record(long Line, string[] Cells)
{
    /// <summary>Where the row starts in the first block of a text file.</summary>
    public int Start { get; init; }

    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    public int Filled => Cells.Count(cell => cell.Length > 0);

    /// <summary>The number of cells up to the last that is not empty.</summary>
    public int Extent => Array.FindLastIndex(Cells, cell => cell.Length > 0) + 1;
}

/// <summary>The names of a table's columns, and its first rows of data, from which their roles are judged.</summary>
internal sealed record Head(string[] Names, Record[] Rows, long FirstLine, string[] Notes)
{
    /// <summary>The number of rows that readers look at before they start.</summary>
    public const int Size = 200;

    /// <summary>Finds the header below any title rows, or finds that there is none.</summary>
    public static Head Find(IEnumerable<Record> start, ReadOptions options, string source)
    {
        Record[] rows = [.. start.Where(row => row.Line > options.Skip && row.Filled > 0)];
        if (rows.Length == 0)
        {
            throw new InputException(source, "it holds no data.");
        }

        Limits.Check(Widest(rows), Limits.Columns, "columns", source, "The table should have one row for each person.");
        var cells = new CellText(options.MissingCodes);
        Record[] body = rows[(rows.Length / 2)..];
        int[] numeric = Array.FindAll(Vectors.Indices(Widest(body)), j =>
            2 * body.Count(row => CellText.ResemblesNumber(row[j])) > body.Count(row => !cells.IsMissing(row[j]))
        );
        int Words(Record row) => Array.FindAll(numeric, j => !cells.IsMissing(row[j]) && !CellText.ResemblesNumber(row[j])).Length;
        int Numbers(Record row) => Array.FindAll(numeric, j => CellText.ResemblesNumber(row[j])).Length;

        // Titles are shorter than the table. The header is the fullest row of words above the first full row of data.
        int usual = body.OrderBy(row => row.Filled).ToArray()[(body.Length - 1) / 2].Filled;
        Record[] above = [.. rows.TakeWhile(row => row.Filled < usual || Words(row) > 0 || Numbers(row) == 0).Take(Size / 2)];
        Record? fullest = above.Where(row => Words(row) > 0 || numeric.Length == 0).MaxBy(row => row.Filled);
        Record first = rows.FirstOrDefault(row => Words(row) == 0 && Numbers(row) > 0) ?? rows[0];
        Record? header = fullest is not null && (fullest.Filled >= usual - 1 && fullest.Filled > 1 || usual == 1) ? fullest : null;
        if (options.Header is { } told)
        {
            header = told ? (options.Skip > 0 ? rows[0] : header ?? first) : null;
            first = told || fullest == header ? first : rows[0];
        }
        else if (header is not null ? Numbers(header) > 0 && !NamesOccasions(header, numeric) : LooksLikeNames(first, numeric, body))
        {
            throw new InputException(
                source,
                "this row could be the names of the columns or the first scores. Say which with --header yes or --header no.",
                (header ?? first).Line
            );
        }
        else if (header is null && ColumnRoles.IsIdentifierName(first[0]))
        {
            header = first;
        }

        Record top = header ?? first;
        Record[] data = [.. rows.Where(row => row.Line > top.Line || (header is null && row.Line == top.Line))];
        string[] notes = top == rows[0] ? [] : [$"Passed over what stands above line {top.Line}, as a title."];
        return header is null
            ? new Head(
                [.. Enumerable.Range(1, Widest(data)).Select(j => $"V{j}")],
                data,
                top.Line,
                [.. notes, "There is no header, so the columns are named V1, V2 and so on."]
            )
            : new Head(NamesOf(header, data), data, top.Line + 1, notes);
    }

    private static int Widest(Record[] rows) => rows.MaxBy(row => row.Extent)?.Extent ?? 0;

    private static string[] NamesOf(Record header, Record[] data)
    {
        // R's write.table leaves the column of row names out of the header.
        bool rowNames =
            data.Length > 0
            && header[0].Length > 0
            && data.All(row => row.Cells.Length == header.Cells.Length + 1)
            && data.Any(row => row.Extent > header.Cells.Length)
            && ColumnRoles.AreRowNames([.. data.Select(row => row[0])]);
        string[] names = rowNames ? ["", .. header.Cells] : header.Cells;
        return names[..Math.Min(names.Length, Math.Max(header.Extent + (rowNames ? 1 : 0), Widest(data)))];
    }

    /// <summary>Words and then ascending numbers, as in "id, 8, 10, 12". A first row of scores with one typo is not like that.</summary>
    private static bool NamesOccasions(Record row, int[] numeric) =>
        Ascending([.. numeric.Select(j => row[j]).SkipWhile(cell => cell.Length == 0 || char.IsLetter(cell[0]))]) is not null;

    /// <summary>Names such as 0, 1, 2, 3 or 2019, 2020: evenly spaced whole numbers, in a table whose rows are not so.</summary>
    private static bool LooksLikeNames(Record row, int[] numeric, Record[] body)
    {
        bool Even(Record r) =>
            Ascending([.. numeric.Select(j => r[j]).SkipWhile(cell => cell.Length == 0)]) is { } steps
            && steps.Distinct().Count() == 1
            && (steps.Length > 1 || steps[0] == 1);
        return !ColumnRoles.IsIdentifierName(row[0]) && Even(row) && 10 * body.Count(Even) < body.Length;
    }

    private static long[]? Ascending(string[] cells) =>
        ColumnRoles.Steps(cells) is [_, ..] steps && steps.All(step => step > 0) ? steps : null;
}
