namespace Wilks.Tables;

/// <summary>
/// The first half million cells of a file, by column, which is the whole of nearly every real one. Its header and its units
/// are settled, and no role is, but for those that the options name.
/// </summary>
internal sealed record Table(string Source, Head Head, ReadOptions Options, NamedColumns Named, Column[] Columns, long[] Lines)
{
    public const int MostCells = 1 << 19;

    /// <summary>Whether the file has no further rows.</summary>
    public bool IsWhole { get; init; }

    /// <summary>The delimiter, if the cells were split from text.</summary>
    public char? Delimiter { get; init; }

    public bool IsEncodingGuessed { get; init; }

    /// <summary>About how many rows the file has, as far as its length shows; otherwise 0.</summary>
    public double ExpectedRows { get; init; }

    public int Count => Lines.Length;

    public string[] Names { get; } = Head.Names;

    public Column this[int column] => Columns[column];

    /// <summary>The number of rows of so many columns that a table holds.</summary>
    public static int RowsFor(int columns) => Math.Max(Head.SizeFor(columns), MostCells / Math.Max(1, columns));

    public string[] NamesOf(IEnumerable<int> columns) => [.. columns.Select(j => Names[j])];

    /// <summary>The name of several columns together, as an option takes it.</summary>
    public string NameOf(int[] columns) => string.Join('+', NamesOf(columns));

    public Table Where(Func<int, bool> isWanted)
    {
        int[] rows = [.. Enumerable.Range(0, Count).Where(isWanted)];
        return rows.Length == Count
            ? this
            : this with
            {
                Columns = Array.ConvertAll(Columns, column => column.Pick(rows)),
                Lines = Array.ConvertAll(rows, row => Lines[row]),
            };
    }

    /// <summary>Whether a column is typed on the first row and few others, and never twice alike.</summary>
    public bool IsTypedOnce(int column) =>
        !Options.HasOnlyPeople && Columns[column].ByIdentity is { Repeats: false } typed && typed[0] >= 0 && 3 * typed.Rows <= 2 * Count;

    /// <summary>The same table, with each empty cell of a column taken from the one above it.</summary>
    public Table FilledDown(int column)
    {
        Grouping blocks = Columns[column].ByIdentity.FilledDown();
        int[] typedRows = Kernel.Vectors.Tabulate(Count, row => blocks.FirstRows[blocks[row]]);
        return this with { Columns = [.. Columns.Select((own, j) => j == column ? own.Pick(typedRows) : own)] };
    }

    /// <summary>Splits some levels by the labels in these columns.</summary>
    public Grouping Split(Grouping levels, params IEnumerable<int> columns) =>
        columns.Aggregate(levels, (split, j) => split.By(Columns[j].ByLabel));

    public Grouping ByLabels(int[] columns) => Split(new Grouping(Count, _ => 0), columns);
}
