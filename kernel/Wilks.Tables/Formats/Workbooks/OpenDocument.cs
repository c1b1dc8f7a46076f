using System.Text;
using System.Xml;

namespace Wilks.Tables;

/// <summary>An ods spreadsheet (OASIS OpenDocument). All its sheets lie in one XML part, where a row or a cell may stand for many.</summary>
internal sealed class OpenDocument(Archive archive, string source)
{
    private const string Part = "content.xml",
        Table = "urn:oasis:names:tc:opendocument:xmlns:table:1.0",
        Office = "urn:oasis:names:tc:opendocument:xmlns:office:1.0",
        LibreOffice = "urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0";

    // Repeats cost the file nothing, so they have a limit of their own.
    private const int MostRepeatedCells = 1 << 22;

    private double repeatedCells;

    public static CellTable Read(OpenFile file)
    {
        var archive = new Archive(file);
        archive.CheckWorkbookSize();
        var document = new OpenDocument(archive, file.Name);
        List<Sheet> sheets = [];
        HashSet<string?> hiddenStyles = [];
        string? style = null;
        XmlParts.ForEachElement(archive, Part, xml =>
        {
            style = xml.LocalName == "style" ? XmlParts.Attribute(xml, "name") : style;
            if (xml.LocalName == "table-properties" && xml.GetAttribute("display", Table) == "false")
            {
                _ = hiddenStyles.Add(style);
            }
            else if (IsSheet(xml))
            {
                int index = sheets.Count;
                IEnumerable<CellRow> Rows() => document.Rows(index);
                sheets.Add(
                    new Sheet(
                        xml.GetAttribute("name", Table) ?? "",
                        !hiddenStyles.Contains(xml.GetAttribute("style-name", Table)),
                        Rows,
                        Rows
                    )
                );
            }
        });
        return Sheets.Choose([.. sheets], file, archive);
    }

    private static bool IsSheet(XmlReader xml) =>
        xml is { NodeType: XmlNodeType.Element, LocalName: "table", NamespaceURI: Table, Depth: 3 };

    private static int Count(XmlReader xml, string attribute)
    {
        int count = ByteReader.Parse<int>(xml.GetAttribute(attribute, Table) ?? "1");
        return count is >= 1 and <= Sheets.MostRows ? count : throw ByteReader.Damage($"its {attribute} is out of range");
    }

    private static Cell ReadCell(XmlReader xml)
    {
        string? type = xml.GetAttribute("value-type", Office),
            value = xml.GetAttribute(type is "date" or "time" or "boolean" or "string" ? $"{type}-value" : "value", Office);
        bool isError = xml.GetAttribute("value-type", LibreOffice) == "error",
            hasFormula = xml.GetAttribute("formula", Table) is not null;
        string? shown = Paragraphs(xml);
        if (isError || (hasFormula && shown is ['#', .., '!' or '?'] or "#N/A" or ['E', 'r', 'r', ':', ..]))
        {
            return Sheets.Error(shown ?? "#VALUE!");
        }

        return type switch
        {
            "float" when hasFormula && shown is null && value == "0" => Sheets.Uncomputed(),
            "time" when value is ['P' or '-', ..] => Cell.OfDuration(Duration(value).TotalSeconds),
            "percentage" => Looks.Percent(ByteReader.Parse<double>(value ?? "")),
            "float" or "currency" => Cell.Of(ByteReader.Parse<double>(value ?? "")),
            "date" or "time" => Looks.Date(value ?? shown),
            "boolean" => Cell.OfValue(value == "true"),
            null when hasFormula && shown is null => Sheets.Uncomputed(),
            _ => Cell.Of(string.IsNullOrEmpty(value) ? shown : value),
        };
    }

    private static TimeSpan Duration(string text)
    {
        try
        {
            return XmlConvert.ToTimeSpan(text);
        }
        catch (Exception failure) when (failure is FormatException or OverflowException)
        {
            throw ByteReader.Damage("a cell has a faulty time");
        }
    }

    /// <summary>The text of a cell's own paragraphs, and not of a comment on it; null if it has none. It stops on the cell's end.</summary>
    private static string? Paragraphs(XmlReader xml)
    {
        StringBuilder? text = null;
        bool isInParagraph = false;
        foreach (int depth in XmlParts.Inside(xml))
        {
            if (xml.NodeType == XmlNodeType.Element && depth == 1)
            {
                isInParagraph = xml.LocalName == "p";
                text = isInParagraph ? text?.Append('\n') ?? new() : text;
            }
            else if (isInParagraph && depth > 1)
            {
                text!.Append(xml is { NodeType: XmlNodeType.Element, LocalName: "s" or "tab" or "line-break" } ? " " : xml.Value);
            }
        }

        return text?.ToString();
    }

    private IEnumerable<CellRow> Rows(int sheet)
    {
        using XmlReader xml = archive.Xml(Part);
        for (int seen = 0; seen <= sheet && xml.Read();)
        {
            seen += IsSheet(xml) ? 1 : 0;
        }

        var merged = new MergedCells();
        long line = 1;
        foreach (int _ in XmlParts.Inside(xml))
        {
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "table-row" })
            {
                int repeats = Count(xml, "number-rows-repeated");
                bool isHidden = xml.GetAttribute("visibility", Table) is "filter" or "collapse";
                Cell[] cells = ReadRow(xml, line, merged);
                CountRepeats((repeats - 1.0) * cells.Length);
                for (int k = 0; k < repeats && cells.Length > 0; k++)
                {
                    yield return merged.Fill(new CellRow(line + k, [.. cells]) { IsHidden = isHidden });
                }

                line += repeats;
            }
        }
    }

    private Cell[] ReadRow(XmlReader xml, long line, MergedCells merged)
    {
        List<Cell> cells = [];
        long column = 0;
        foreach (int _ in XmlParts.Inside(xml))
        {
            if (xml is not { NodeType: XmlNodeType.Element, LocalName: "table-cell" or "covered-table-cell" })
            {
                continue;
            }

            (int repeats, int down, int across) = (
                Count(xml, "number-columns-repeated"),
                Count(xml, "number-rows-spanned"),
                Count(xml, "number-columns-spanned")
            );
            Cell cell = ReadCell(xml);
            if (cell.Kind != CellKind.Empty)
            {
                ByteReader.Require(column + repeats <= Sheets.MostColumns, "a cell lies beyond the last column");
                CountRepeats(Math.Max(0, column + repeats - cells.Count - 64));
                cells.AddRange(Enumerable.Repeat(default(Cell), (int)column - cells.Count).Concat(Enumerable.Repeat(cell, repeats)));
                if (down > 1 || across > 1)
                {
                    merged.Add(new Merge(line, line + down - 1, (int)column, (int)column + across - 1));
                }
            }

            column += repeats;
        }

        return [.. cells];
    }

    private void CountRepeats(double cells) =>
        Limits.Check(repeatedCells += cells, MostRepeatedCells, "repeated cells in a spreadsheet", source, "Save the sheet as CSV.");
}
