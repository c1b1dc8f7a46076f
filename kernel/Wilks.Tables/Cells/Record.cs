namespace Wilks.Tables;

/// <summary>One of a table's first rows as trimmed text, with its line in the file. The header is found among these.</summary>
internal sealed record Record(long Line, string[] Cells)
{
    /// <summary>Where the row starts in the first block of a text file.</summary>
    public int Start { get; init; }

    /// <summary>The cells that the text was made from, if the format has types.</summary>
    public Cell[] Typed { get; init; } = [];

    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    public int Filled => Cells.Count(cell => cell.Length > 0);

    /// <summary>The number of cells up to the last that is not empty.</summary>
    public int Extent => Array.FindLastIndex(Cells, cell => cell.Length > 0) + 1;

    public static Record Of(CellRow row) => new(row.Line, Array.ConvertAll(row.Cells, cell => cell.Digits)) { Typed = row.Cells };

    /// <summary>A cell's value label if it has one, and otherwise its text.</summary>
    public string Shown(int column) => (KindOf(column) == CellKind.Number ? Typed[column].Text : null) ?? this[column];

    public CellKind KindOf(int column) => column < Typed.Length ? Typed[column].Kind : CellKind.Text;
}
