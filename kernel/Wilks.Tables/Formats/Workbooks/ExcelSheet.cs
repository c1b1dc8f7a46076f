using System.Xml;

namespace Wilks.Tables;

/// <summary>The cells of one xlsx sheet. Only those that hold a value cost anything, wherever they lie.</summary>
internal sealed class ExcelSheet(ExcelBook book, Archive archive, string part)
{
    /// <summary>A row or a cell without an address follows the one before.</summary>
    public IEnumerable<CellRow> Rows()
    {
        using XmlReader xml = archive.Xml(part);
        List<Cell> cells = [];
        long line = 0;
        (int column, bool isHidden) = (-1, false);
        while (xml.Read())
        {
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "row" })
            {
                line = xml.GetAttribute("r") is { } number ? ByteReader.Parse<long>(number) : line + 1;
                (column, isHidden) = (-1, xml.GetAttribute("hidden") is "1" or "true");
            }
            else if (xml is { NodeType: XmlNodeType.Element, LocalName: "c" })
            {
                column = xml.GetAttribute("r") is { } address ? Locate(address).Column : column + 1;
                Place(cells, column, ReadCell(xml));
            }
            else if (xml is { NodeType: XmlNodeType.EndElement, LocalName: "row" } && cells.Count > 0)
            {
                yield return new CellRow(line, [.. cells]) { IsHidden = isHidden };
                cells.Clear();
            }
        }
    }

    /// <summary>They are listed after the cells, so this is a pass of its own.</summary>
    public List<Merge> Merges()
    {
        List<Merge> merges = [];
        XmlParts.ForEachElement(archive, part, xml =>
        {
            if (xml.LocalName == "mergeCell" && xml.GetAttribute("ref")?.Split(':') is [string first, string last])
            {
                merges.Add(new Merge(Locate(first).Row, Locate(last).Row, Locate(first).Column, Locate(last).Column));
            }
        });
        return merges;
    }

    private static void Place(List<Cell> cells, int column, Cell cell)
    {
        if (cell.Kind == CellKind.Empty)
        {
            return;
        }

        ByteReader.Require(column is >= 0 and < Sheets.MostColumns, "a cell lies beyond the last column");
        while (cells.Count <= column)
        {
            cells.Add(default);
        }

        cells[column] = cell;
    }

    /// <summary>B7 is row 7 and column 1.</summary>
    private static (long Row, int Column) Locate(string address)
    {
        int letters = address.AsSpan().IndexOfAnyInRange('0', '9'),
            column = 0;
        ByteReader.Require(letters is >= 1 and <= 3, "a cell has a faulty address");
        foreach (char letter in address.AsSpan(0, letters))
        {
            column = (26 * column) + char.ToUpperInvariant(letter) - 'A' + 1;
        }

        return (ByteReader.Parse<long>(address.AsSpan(letters)), column - 1);
    }

    private Cell ReadCell(XmlReader xml)
    {
        (string? type, string? style, string? value, bool hasFormula) = (xml.GetAttribute("t"), xml.GetAttribute("s"), null, false);
        foreach (int _ in XmlParts.Inside(xml))
        {
            hasFormula |= xml.LocalName == "f";
            value = xml is { NodeType: XmlNodeType.Element, LocalName: "v" or "is" } ? ExcelBook.Text(xml) : value;
        }

        // A formula's text may be empty, but its number cannot.
        if (value is null || (value.Length == 0 && type is not ("str" or "inlineStr")))
        {
            return hasFormula ? Sheets.Uncomputed() : default;
        }

        return type switch
        {
            null or "n" when hasFormula && value == "0" && book.AwaitsComputing => Sheets.Uncomputed(),
            "s" => Cell.Of(book.SharedString(value)),
            "str" or "inlineStr" => Cell.Of(value),
            "b" => Cell.OfValue(value is "1" or "true"),
            "e" => Sheets.Error(value),
            "d" when !value.Contains('-') && Durations.Minutes(value.Trim('T', 'Z')) is { } minutes => Cell.OfDuration(60 * minutes),
            "d" => Looks.Date(value),
            _ => book.Number(ByteReader.Parse<double>(value), style),
        };
    }
}
