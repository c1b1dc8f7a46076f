using System.Xml;

namespace Wilks.Tables;

/// <summary>Walks the XML of workbooks.</summary>
internal static class XmlParts
{
    public static void ForEachElement(Archive archive, string part, Action<XmlReader> see)
    {
        using XmlReader xml = archive.Xml(part);
        while (xml.Read())
        {
            if (xml.NodeType == XmlNodeType.Element)
            {
                see(xml);
            }
        }
    }

    /// <summary>Moves to each node inside the current element, and gives how far inside it is. It stops on the element's end.</summary>
    public static IEnumerable<int> Inside(XmlReader xml)
    {
        int depth = xml.Depth;
        for (bool hasContent = !xml.IsEmptyElement; hasContent && xml.Read() && xml.Depth > depth;)
        {
            yield return xml.Depth - depth;
        }
    }

    /// <summary>An attribute in any namespace.</summary>
    public static string? Attribute(XmlReader xml, string localName)
    {
        string? value = null;
        while (value is null && xml.MoveToNextAttribute())
        {
            value = xml.LocalName == localName ? xml.Value : null;
        }

        _ = xml.MoveToElement();
        return value;
    }
}
