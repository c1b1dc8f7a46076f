using System.Text;

namespace Wilks.Tables;

/// <summary>A binary format: its name in messages, the options of its own that it honours, and its reader.</summary>
internal sealed record Format(string Name, Honours Honours, Func<OpenFile, CellTable> Read);

/// <summary>Recognises formats by their content. A new one is a file that gives a <see cref="CellTable"/>, and a line here.</summary>
internal static class Formats
{
    private const Honours OfWorkbooks = Honours.Header | Honours.Sheet;

    public static bool IsBinary(ReadOnlySpan<byte> start) => IsZip(start) || ByFirstBytes(start) is not null;

    /// <summary>Null for a zip archive that is not a workbook.</summary>
    public static Format? Of(ReadOnlySpan<byte> start, OpenFile file) =>
        IsZip(start) ? Files.Decode(file.Name, "a workbook or a zip archive", () => ByParts(file)) : ByFirstBytes(start);

    /// <summary>Names what a file is that is neither a supported format nor a text table, whatever its own name claims.</summary>
    public static void RefuseIfForeign(ReadOnlySpan<byte> start, string source)
    {
        string text = Encoding.Latin1.GetString(start).TrimStart();
        bool Has(string part) => text.Contains(part, StringComparison.OrdinalIgnoreCase);
        bool Starts(string part) => text.StartsWith(part, StringComparison.Ordinal);
        string? fault =
            Starts("<") && Has("urn:schemas-microsoft-com:office:spreadsheet") && !Has("<html")
                ? "an XML spreadsheet of Excel 2003. Open it in a spreadsheet program, and save it as xlsx or CSV."
            : (Starts("<") || Starts("MIME-Version")) && (Has("<html") || Has("<table") || Has("<!doctype html"))
                ? "a web page, whatever its name. Open it in a spreadsheet program, and save it as xlsx or CSV."
            : Starts("<?xml") ? "XML, not a table. Export the data as CSV."
            : Starts("HEADER RECORD*******") ? "a SAS transport file. Save it as sas7bdat or CSV."
            : Has("SPSS PORT FILE") ? "an SPSS portable file. Save it as sav or CSV."
            : Starts("RDX") || start is [(byte)'X', 10, 0, ..] ? "a data file of R. Export the data with write.csv."
            : Starts("%PDF") ? "a PDF document. Export the data themselves as CSV."
            : start is [>= 102 and <= 108, 0 or 1 or 2, 1, _, _, 0, ..]
                ? "a Stata file from before Stata 7. Save it again in a later Stata, or as CSV."
            : start.Contains((byte)0)
                ? $"not text, nor any format that Wilks reads. Export the data as CSV; if it is text, name its encoding with {Remedy.Encoding}."
            : null;
        if (fault is not null)
        {
            throw new InputException(source, $"this is {fault}");
        }
    }

    public static bool IsParquet(ReadOnlySpan<byte> start) => start is [0x50, 0x41, 0x52, 0x31, < 0x20 and not (9 or 10 or 13), ..];

    private static bool IsZip(ReadOnlySpan<byte> start) => start is [0x50, 0x4B, 3, 4, ..];

    private static Format? ByFirstBytes(ReadOnlySpan<byte> start) =>
        start is [0xD0, 0xCF, 0x11, 0xE0, ..] ? new("an Excel workbook", OfWorkbooks, OldExcel.Read)
        : IsParquet(start) ? new("a Parquet file", Honours.None, ParquetTable.Read)
        : SpssTable.Recognises(start) ? new("an SPSS file", Honours.Encoding, SpssTable.Read)
        : StataTable.Recognises(start) ? new("a Stata file", Honours.Encoding, StataTable.Read)
        : SasTable.Recognises(start) ? new("a SAS file", Honours.Encoding, SasTable.Read)
        : null;

    private static Format? ByParts(OpenFile file)
    {
        using var archive = new Archive(file);
        bool Has(string part) => archive.Find(part) is not null;
        if (Has("xl/workbook.bin"))
        {
            throw new InputException(file.Name, "this is a binary workbook (xlsb). Save it as xlsx or CSV.");
        }

        return Has("xl/workbook.xml") || Has("xl/sharedStrings.xml") ? new("an Excel workbook", OfWorkbooks, ExcelBook.Read)
            : Has("content.xml") ? new("an OpenDocument spreadsheet", OfWorkbooks, OpenDocument.Read)
            : null;
    }
}
