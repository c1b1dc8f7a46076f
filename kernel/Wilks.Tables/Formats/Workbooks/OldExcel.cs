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

    /// <summary>Excel counts days from the end of 1899, so a moment before 1900 is only a time.</summary>
    private static Cell OfMoment(DateTime moment) =>
        moment.Year < 1900 ? Cell.OfValue(moment.TimeOfDay) : Cell.OfValue(moment).StoredAs(moment.ToOADate());

    private static IEnumerable<CellRow> Rows(IExcelDataReader reader, int sheet)
    {
        reader.Reset();
        for (int i = 0; i < sheet; i++)
        {
            _ = Ask(reader.NextResult);
        }

        ByteReader.Require(reader.FieldCount <= MostColumns, "a sheet is too wide");
        var cells = new Cell[reader.FieldCount];
        for (long line = 1; Ask(reader.Read); line++)
        {
            bool hasEmptyResult = false;
            for (int j = 0; j < cells.Length; j++)
            {
                object? value = reader.GetValue(j);
                hasEmptyResult |= value is "";
                cells[j] = value is DateTime moment ? OfMoment(moment) : Cell.OfValue(value);
            }

            if (Array.Exists(cells, cell => cell.Kind != CellKind.Empty))
            {
                yield return new CellRow(line, [.. cells]) { IsHidden = reader.RowHeight == 0, HasEmptyResult = hasEmptyResult };
            }
        }
    }
}
