namespace Wilks.Tables;

/// <summary>
/// The result of a summarising query, a stored format. Each row is one group and pattern of nulls: the mark, the group, the
/// row's count, the whole table's count, the shifts, the sums and the lower triangle of products of the shifted columns,
/// and last this layout as text. A sum is null where its column is.
/// </summary>
internal sealed record SqlLayout(string[] Columns, string? Group, string[] MissingCodes)
{
    public const string Family = "wilks-sql-",
        Mark = Family + "1",
        MarkColumn = "wilks_format";

    public const int GroupAt = 1,
        CountAt = 2,
        TotalAt = 3;

    private const int Leading = 4;
    private const string End = "end";

    public int Width => Leading + (2 * Columns.Length) + (Columns.Length * (Columns.Length + 1) / 2) + 1;

    /// <summary>Percent-encoded, so that no dialect and no export needs to quote it. It ends with a word, so that a cut shows.</summary>
    public string Text
    {
        get
        {
            static string Listed(IEnumerable<string> names) => string.Join('+', names.Select(Uri.EscapeDataString));
            return string.Join('/', Listed(Columns), Listed(Group is null ? [] : [Group]), Listed(MissingCodes), End);
        }
    }

    public static int ShiftAt(int column) => Leading + column;

    /// <summary>Null unless the text is a whole layout.</summary>
    public static SqlLayout? Parse(string text)
    {
        static string[] Split(string list) =>
            Array.ConvertAll(list.Split('+', StringSplitOptions.RemoveEmptyEntries), Uri.UnescapeDataString);
        return text.Split('/') is [{ Length: > 0 } columns, var group, var codes, End]
            ? new(Split(columns), Split(group).FirstOrDefault(), Split(codes))
            : null;
    }

    public int SumAt(int column) => Leading + Columns.Length + column;

    /// <summary>For j ≤ i.</summary>
    public int ProductAt(int i, int j) => Leading + (2 * Columns.Length) + (i * (i + 1) / 2) + j;
}
