namespace Wilks.Tables;

/// <summary>A row of typed cells, with its line from 1.</summary>
internal sealed record CellRow(long Line, Cell[] Cells)
{
    /// <summary>Whether a spreadsheet does not show the row, as when a filter is on.</summary>
    public bool IsHidden { get; init; }

    /// <summary>Whether some cell holds an empty text, which in an xls file is also all that is left of an uncomputed formula.</summary>
    public bool HasEmptyResult { get; init; }
}

/// <summary>How a column stores its numbers. A code or a condition is matched as it would be stored.</summary>
internal enum Storage
{
    Double,
    Single,
    Half,
}

/// <summary>What a format knows of a column. <paramref name="Omitted"/> is why it cannot be read, if it cannot.</summary>
internal sealed record ColumnHead(string Name, Storage Storage = Storage.Double, string? Omitted = null)
{
    /// <summary>What the file itself says that the column is for, if that is not scores.</summary>
    public string? Purpose { get; init; }

    /// <summary>Whether a program gave its texts as labels, so that only an empty one is missing.</summary>
    public bool IsLiteral { get; init; }

    /// <summary>The label of each code that is not declared missing.</summary>
    public IReadOnlyDictionary<double, string> ValueLabels { get; init; } =
        System.Collections.ObjectModel.ReadOnlyDictionary<double, string>.Empty;

    /// <summary>A number as the column would hold it: -99.9 in single precision is not -99.9.</summary>
    public double AsStored(double number) =>
        Storage switch
        {
            Storage.Single => (float)number,
            Storage.Half => (double)(Half)number,
            _ => number,
        };
}

/// <summary>Some rows by column: plain numbers with NaN for missing, or cells, or neither if the column was not wanted.</summary>
internal sealed record ColumnBlock(long FirstLine, int Count, double[]?[] Numbers, Cell[]?[] Cells)
{
    /// <summary>The NaN that stands for a null. No arithmetic gives its bits.</summary>
    public static readonly double Null = BitConverter.UInt64BitsToDouble(0x7FF8_0000_0000_07A2);

    /// <summary>The file that the rows came from, if it is one of several.</summary>
    public Part? Part { get; init; }

    public Cell this[int row, int column] =>
        Numbers[column] is not { } numbers ? Cells[column]?[row] ?? default
        : BitConverter.DoubleToUInt64Bits(numbers[row]) == BitConverter.DoubleToUInt64Bits(Null) ? default
        : Cell.Of(numbers[row]);
}

/// <summary>All that a format has to give: its rows of cells. Without <paramref name="Columns"/>, the header is among the rows.</summary>
internal sealed record CellTable(ColumnHead[]? Columns, IEnumerable<CellRow> Rows)
{
    /// <summary>Which part of the file this is, such as a sheet, if it has several.</summary>
    public string? Part { get; init; }

    public string? Note { get; init; }

    /// <summary>The delimiter, if the cells were split from text.</summary>
    public char? Delimiter { get; init; }

    /// <summary>Whether some of the text so far was not UTF-8, and nothing named its encoding.</summary>
    public Func<bool> IsEncodingGuessed { get; init; } = () => false;

    /// <summary>The wanted columns of the same rows, from a format that is quicker by column. Each block overwrites the last.</summary>
    public Func<bool[], IEnumerable<ColumnBlock>>? Blocks { get; init; }

    /// <summary>What must be disposed of after the rows.</summary>
    public IDisposable? Owner { get; init; }
}
