using System.Globalization;
using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace Wilks.Tables;

/// <summary>ExcelDataReader gives #DIV/0! as an empty cell, which would pass for a missing score. This finds such cells in an xlsx sheet.</summary>
internal static class ErrorCells
{
    private const int Most = 100_000;

    /// <summary>The text of each error by its row, from 1, and its column, from 0.</summary>
    public static Dictionary<(long, int), string> Of(Stream workbook, string sheet)
    {
        Dictionary<(long, int), string> errors = [];
        using var archive = new ZipArchive(workbook, ZipArchiveMode.Read, leaveOpen: true);
        string? id = Elements(archive, "xl/workbook.xml")
            .FirstOrDefault(e => e.Name.LocalName == "sheet" && e.Attribute("name")?.Value == sheet)
            ?.Attributes()
            .FirstOrDefault(attribute => attribute.Name.LocalName == "id")
            ?.Value;
        string? target = Elements(archive, "xl/_rels/workbook.xml.rels")
            .FirstOrDefault(e => id is not null && e.Attribute("Id")?.Value == id)
            ?.Attribute("Target")
            ?.Value;
        if (target is null || archive.GetEntry(target.StartsWith('/') ? target[1..] : $"xl/{target}") is not { } entry)
        {
            return errors;
        }

        using XmlReader xml = XmlReader.Create(entry.Open(), new XmlReaderSettings { CloseInput = true });
        while (errors.Count < Most && xml.Read())
        {
            if (
                xml is { NodeType: XmlNodeType.Element, LocalName: "c" }
                && xml.GetAttribute("t") == "e"
                && xml.GetAttribute("r") is { } address
                && xml.ReadToDescendant("v", xml.NamespaceURI)
                && xml.ReadElementContentAsString() is not ("#N/A" or "#NULL!") and var text
            )
            {
                int letters = address.AsSpan().IndexOfAnyInRange('0', '9');
                errors[
                    (
                        long.Parse(address.AsSpan(letters), CultureInfo.InvariantCulture),
                        address[..letters].Aggregate(0, (sum, c) => (26 * sum) + c - 'A' + 1) - 1
                    )
                ] = text;
            }
        }

        return errors;
    }

    private static IEnumerable<XElement> Elements(ZipArchive archive, string part)
    {
        using Stream? stream = archive.GetEntry(part)?.Open();
        return stream is null ? [] : XDocument.Load(XmlReader.Create(stream)).Descendants();
    }
}
