using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace Wilks.Tables;

/// <summary>One sheet of an Excel workbook, xlsx or xls.</summary>
internal static class Workbook
{
    public static Summary Read(Stream stream, bool zipped, Provenance provenance, ReadOptions options) =>
        DataFile.Decode(provenance.Name, "an Excel workbook", () =>
        {
            if (zipped)
            {
                CheckUnpackedSize(stream, provenance.Name);
            }

            Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
            using IExcelDataReader reader = ExcelReaderFactory.CreateReader(stream, new ExcelReaderConfiguration { LeaveOpen = true });
            List<(string Name, bool HasData)> sheets = [];
            do
            {
                // A single column is a cover or a note, and never a table of forms.
                bool holdsTable = reader.ResultsCount == 1 || reader is { FieldCount: > 1, VisibleState: null or "visible" };
                sheets.Add((reader.Name ?? "", holdsTable));
            } while (reader.NextResult());

            int chosen = Choose(sheets, options.Sheet, provenance.Name);
            reader.Reset();
            for (int i = 0; i < chosen; i++)
            {
                _ = reader.NextResult();
            }

            string[] others = [.. sheets.Where((sheet, i) => sheet.HasData && i != chosen).Select(sheet => sheet.Name)];
            string? note =
                options.Sheet is null && others.Length > 0
                    ? $"Read the sheet {Phrases.Quote(sheets[chosen].Name)}. Use --sheet for {Phrases.List(others)}."
                    : null;
            Dictionary<(long, int), string> errors = zipped ? ErrorCells.Of(stream, sheets[chosen].Name) : [];
            string name = others.Length > 0 ? $"{provenance.Name}, sheet {Phrases.Quote(sheets[chosen].Name)}" : provenance.Name;
            return TypedTable.Read(null, Rows(reader, errors, options), provenance.Noting(note) with { Name = name }, options);
        });

    private static int Choose(List<(string Name, bool HasData)> sheets, string? wanted, string source)
    {
        string[] names = [.. sheets.Select(sheet => sheet.Name)];
        if (wanted is null)
        {
            return Math.Max(0, sheets.FindIndex(sheet => sheet.HasData));
        }

        bool numbered = int.TryParse(wanted, CultureInfo.InvariantCulture, out int number) && number >= 1 && number <= names.Length;
        return numbered && !names.Contains(wanted) ? number - 1 : Names.Find(names, wanted, "sheet", source);
    }

    private static void CheckUnpackedSize(Stream stream, string source)
    {
        using (var archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true))
        {
            // Sheets are streamed; shared strings and styles are held in memory.
            double size = archive.Entries.Sum(entry =>
                entry.Length * (entry.FullName.Contains("worksheets/", StringComparison.Ordinal) ? 1.0 : 8)
            );
            Limits.Check(size, Limits.UnpackedBytes, "unpacked bytes for a workbook", source, "Save the sheet as CSV.");
        }

        stream.Position = 0;
    }

    private static IEnumerable<(long, object?[])> Rows(IExcelDataReader reader, Dictionary<(long, int), string> errors, ReadOptions options)
    {
        for (long line = 1; reader.Read(); line++)
        {
            var cells = new object?[reader.FieldCount];
            for (int j = 0; j < cells.Length; j++)
            {
                cells[j] = reader.GetValue(j) ?? errors.GetValueOrDefault((line, j));
            }

            if (line % 1024 == 0)
            {
                options.Cancellation.ThrowIfCancellationRequested();
                options.Progress?.Report(Math.Min(1, (double)line / reader.RowCount));
            }

            if (Array.Exists(cells, cell => cell is not null))
            {
                yield return (line, cells);
            }
        }
    }
}
