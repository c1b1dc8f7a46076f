using System.Text;
using System.Xml;

namespace Wilks.Tables;

/// <summary>
/// An xlsx workbook (ECMA-376): its sheets, shared strings and date styles. Elements are matched by their local names,
/// so the strict and the transitional forms read alike.
/// </summary>
internal sealed class ExcelBook
{
    private readonly List<string> strings = [];
    private readonly List<Look> styles = [];
    private bool countsFrom1904;

    /// <summary>Whether the writer asks for every formula to be computed on opening. XlsxWriter then stores 0 for each.</summary>
    public bool AwaitsComputing { get; private set; }

    public static CellTable Read(OpenFile file)
    {
        var archive = new Archive(file);
        archive.CheckWorkbookSize();
        var book = new ExcelBook();
        Dictionary<string, string> parts = [];
        XmlParts.ForEachElement(archive, "xl/_rels/workbook.xml.rels", xml =>
        {
            if (xml.LocalName == "Relationship" && xml.GetAttribute("Target") is { } target)
            {
                string part = target.StartsWith('/') ? target[1..] : $"xl/{target}";
                parts[xml.GetAttribute("Id") ?? ""] = part;
                parts[xml.GetAttribute("Type")?.Split('/')[^1] ?? ""] = part;
            }
        });
        book.ReadStrings(archive, parts.GetValueOrDefault("sharedStrings"));
        book.ReadStyles(archive, parts.GetValueOrDefault("styles"));

        List<Sheet> sheets = [];
        XmlParts.ForEachElement(archive, "xl/workbook.xml", xml =>
        {
            book.countsFrom1904 |= xml.LocalName == "workbookPr" && xml.GetAttribute("date1904") is "1" or "true";
            book.AwaitsComputing |= xml.LocalName == "calcPr" && xml.GetAttribute("fullCalcOnLoad") is "1" or "true";
            if (xml.LocalName == "sheet" && parts.TryGetValue(XmlParts.Attribute(xml, "id") ?? "", out string? part))
            {
                var sheet = new ExcelSheet(book, archive, part);
                bool isVisible = xml.GetAttribute("state") is null or "visible";
                sheets.Add(
                    new Sheet(xml.GetAttribute("name") ?? "", isVisible, sheet.Rows, () => MergedCells.Fill(sheet.Rows(), sheet.Merges()))
                );
            }
        });
        return Sheets.Choose([.. sheets], file, archive);
    }

    /// <summary>The text inside an element, without the phonetic guides of East Asian names. It stops on the element's end.</summary>
    public static string Text(XmlReader xml)
    {
        var text = new StringBuilder();
        bool isPhonetic = false;
        foreach (int _ in XmlParts.Inside(xml))
        {
            if (xml.LocalName == "rPh")
            {
                isPhonetic = xml.NodeType == XmlNodeType.Element && !xml.IsEmptyElement;
            }
            else if (!isPhonetic && xml.NodeType is XmlNodeType.Text or XmlNodeType.CDATA or XmlNodeType.SignificantWhitespace)
            {
                text.Append(xml.Value);
            }
        }

        return text.Replace("_x000D_", "\r").ToString();
    }

    public string SharedString(string index) =>
        strings.ElementAtOrDefault(ByteReader.Parse<int>(index)) ?? throw ByteReader.Damage("a cell points to a text that is not there");

    /// <summary>A number is a count of days if its style shows it as a date or a time.</summary>
    public Cell Number(double value, string? style)
    {
        const double Day = 86_400;
        return styles.ElementAtOrDefault(ByteReader.Parse<int>(style ?? "0")) switch
        {
            Look.Number => Cell.Of(value),
            Look.Percent => Looks.Percent(value),
            Look.Duration => Cell.OfDuration(value * Day),
            _ => (countsFrom1904 ? Cell.OfTime(1904, value * Day) : Cell.OfTime(1900, (value - 2) * Day)).StoredAs(value),
        };
    }

    private void ReadStrings(Archive archive, string? part)
    {
        if (part is not null && archive.Find(part) is not null)
        {
            XmlParts.ForEachElement(archive, part, xml =>
            {
                if (xml.LocalName == "si")
                {
                    strings.Add(Text(xml));
                }
            });
        }
    }

    private void ReadStyles(Archive archive, string? part)
    {
        Dictionary<int, Look> custom = [];
        string list = "";
        void See(XmlReader xml)
        {
            list = xml.Depth == 1 ? xml.LocalName : list;
            int Format() => ByteReader.Parse<int>(xml.GetAttribute("numFmtId") ?? "0");
            if (list == "numFmts" && xml.LocalName == "numFmt")
            {
                custom[Format()] = Looks.Of(xml.GetAttribute("formatCode") ?? "");
            }
            else if (list == "cellXfs" && xml.LocalName == "xf")
            {
                Look builtIn = Format() switch
                {
                    9 or 10 => Look.Percent,
                    (>= 18 and <= 21) or (>= 45 and <= 47) => Look.Duration,
                    (>= 14 and <= 22) or (>= 27 and <= 36) or (>= 50 and <= 58) => Look.Date,
                    _ => Look.Number,
                };
                styles.Add(custom.GetValueOrDefault(Format(), builtIn));
            }
        }

        if (part is not null && archive.Find(part) is not null)
        {
            XmlParts.ForEachElement(archive, part, See);
        }
    }
}
