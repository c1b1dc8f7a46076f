using System.Text;
using ExcelDataReader;

namespace Wilks.Tables;

/// <summary>Excel's binary format up to 2003, xls.</summary>
internal static class OldExcel
{
    private const int MostColumns = 256;

    public static CellTable Read(OpenFile file)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        IExcelDataReader reader = Ask(() =>
            ExcelReaderFactory.CreateReader(file.Stream, new ExcelReaderConfiguration { LeaveOpen = true })
        );
        List<Sheet> sheets = [];
        do
        {
            int index = sheets.Count;
            Merge[] merges = Array.ConvertAll(reader.MergeCells ?? [], range => new Merge(
                range.FromRow + 1,
                range.ToRow + 1,
                range.FromColumn,
                range.ToColumn
            ));
            IEnumerable<CellRow> Stored() => Rows(reader, index);
            sheets.Add(
                new Sheet(reader.Name ?? "", reader.VisibleState is null or "visible", Stored, () => MergedCells.Fill(Stored(), merges))
            );
        } while (Ask(reader.NextResult));

        return Sheets.Choose([.. sheets], file, reader);
    }

    /// <summary>The library meets damage with exceptions of any type. Only its own calls are covered, so that our faults still show.</summary>
    private static T Ask<T>(Func<T> library)
    {
        try
        {
            return library();
        }
        catch (Exception failure) when (failure is not (IOException or OperationCanceledException))
        {
            throw new InvalidDataException(failure.Message, failure);
        }
    }

    /// <summary>
    /// The library adds a day to small numbers that it turns into dates, or 1,462 in a workbook that counts from 1904, and does
    /// not say which. A duration is far shorter than that. But the number behind a date is lost.
    /// </summary>
    private static Cell CellOf(object? value, Look look) =>
        value switch
        {
            DateTime moment when look == Look.Duration || moment.Year < 1900 => Cell.OfDuration(
                (moment - (moment.Year < 1904 ? new DateTime(1899, 12, 31) : new DateTime(1904, 1, 1))).TotalSeconds
            ),
            DateTime moment => Cell.OfValue(moment).StoredAs(double.NaN),
            double or int when look == Look.Percent => Looks.Percent(Cell.OfValue(value).Number),
            _ => Cell.OfValue(value),
        };

    private static IEnumerable<CellRow> Rows(IExcelDataReader reader, int sheet)
    {
        reader.Reset();
        for (int i = 0; i < sheet; i++)
        {
            _ = Ask(reader.NextResult);
        }

        ByteReader.Require(reader.FieldCount <= MostColumns, "a sheet is too wide");
        Dictionary<string, Look> looks = [];
        Look LookOf(string code) => looks.TryGetValue(code, out Look known) ? known : looks[code] = Looks.Of(code);
        var cells = new Cell[reader.FieldCount];
        for (long line = 1; Ask(reader.Read); line++)
        {
            bool hasEmptyResult = false;
            for (int j = 0; j < cells.Length; j++)
            {
                object? value = reader.GetValue(j);
                hasEmptyResult |= value is "";
                cells[j] = CellOf(value, value is null or string ? Look.Number : LookOf(Ask(() => reader.GetNumberFormatString(j)) ?? ""));
            }

            if (Array.Exists(cells, cell => cell.Kind != CellKind.Empty))
            {
                yield return new CellRow(line, [.. cells]) { IsHidden = reader.RowHeight == 0, HasEmptyResult = hasEmptyResult };
            }
        }
    }
}
