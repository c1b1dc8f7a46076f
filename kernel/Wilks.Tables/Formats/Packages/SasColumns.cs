using System.Text;

namespace Wilks.Tables;

/// <summary>A column of a SAS file, and where it lies in a row.</summary>
internal sealed record SasColumn(string Name, int Offset, int Width, bool IsText, string Format);

/// <summary>What the metadata of a sas7bdat file say about its rows and columns.</summary>
internal sealed class SasColumns
{
    private const uint RowSize = 0xF7F7F7F7,
        ColumnCount = 0xF6F6F6F6,
        Counts = 0xFFFFFC00,
        Texts = 0xFFFFFFFD,
        ColumnNames = 0xFFFFFFFF,
        Attributes = 0xFFFFFFFC,
        Formats = 0xFFFFFBFE,
        ColumnList = 0xFFFFFFFE;

    private readonly SasPages pages;
    private readonly int word;
    private readonly List<byte[]> texts = [];
    private readonly List<TextPlace> names = [],
        formats = [];
    private readonly List<SasColumn> places = [];
    private int count = -1;

    public SasColumns(SasPages pages, OpenFile file)
    {
        (this.pages, word, Decode) = (pages, pages.Word, file.Decoder(EncodingOf(pages.EncodingCode)));
        foreach (SasPage page in pages.Read())
        {
            file.Options.Cancellation.ThrowIfCancellationRequested();
            foreach (SasSubheader subheader in page.Subheaders)
            {
                Take(subheader);
                Limits.Check(
                    Math.Max(count, Math.Max(names.Count, places.Count)),
                    Limits.Columns,
                    "columns",
                    file.Name,
                    "Save fewer variables."
                );
            }

            // Otherwise there are more on later pages, which may be the last of the file.
            if (
                RowLength > 0
                && names.Count == count
                && places.Count == count
                && formats.Count == count
                && names.Concat(formats).All(IsPresent)
            )
            {
                break;
            }
        }

        ByteReader.Require(count > 0 && names.Count == count && places.Count == count, "its columns do not add up");
        ByteReader.Require(
            RowLength is > 0 and <= Limits.LineBytes && places.Sum(column => (long)column.Width) <= RowLength,
            "the length of its rows is faulty"
        );
        ByteReader.Require(
            places.TrueForAll(column => column.Offset <= RowLength - column.Width && (column.IsText || column.Width is >= 2 and <= 8)),
            "a column is faulty"
        );
        Columns =
        [
            .. places.Select((column, j) => column with { Name = Text(names[j]), Format = j < formats.Count ? Text(formats[j]) : "" }),
        ];
        UsesRoss = texts[0].AsSpan().IndexOf("SASYZCR2"u8) >= 0;
    }

    public SasColumn[] Columns { get; }

    public int RowLength { get; private set; }

    public long Rows { get; private set; }

    public bool UsesRoss { get; }

    public Func<ReadOnlySpan<byte>, string> Decode { get; }

    /// <summary>In a compressed file, a row that packing would not shorten stands among the metadata as it is.</summary>
    public bool IsRow(SasSubheader subheader) =>
        subheader.IsPacked
        || (
            subheader.MayBeRow
            && subheader.Bytes.Length == RowLength
            && Signature(subheader) is not (RowSize or ColumnCount or Counts or Texts or ColumnNames or Attributes or Formats or ColumnList)
        );

    private static Encoding? EncodingOf(byte code) =>
        code switch
        {
            20 => Encoding.UTF8,
            >= 30 and <= 37 => Encodings.Find(28591 + code - 29),
            39 or 51 => Encodings.Find(874),
            40 => Encodings.Find(28605),
            >= 60 and <= 68 => Encodings.Find(1250 + code - 60),
            118 or 123 => Encodings.Find(950),
            125 or 126 => Encodings.Find(936),
            134 => Encodings.Find(51932),
            136 or 138 => Encodings.Find(932),
            140 or 141 => Encodings.Find(949),
            205 => Encodings.Find(54936),
            _ => null,
        };

    /// <summary>In 8 bytes, a signature is sign-extended; but the first two stand in the first 4 bytes in either order.</summary>
    private uint Signature(SasSubheader subheader)
    {
        ReadOnlySpan<byte> bytes = subheader.Bytes.Span;
        if (bytes.Length < word)
        {
            return 0;
        }

        uint first = (uint)pages.Bytes.Unsigned(bytes[..4]);
        long whole = pages.Bytes.Unsigned(bytes[..word]);
        return first is RowSize or ColumnCount || word == 4 ? first
            : whole >> 32 is 0 or -1 ? (uint)whole
            : 0;
    }

    private void Take(SasSubheader subheader)
    {
        ReadOnlySpan<byte> bytes = subheader.Bytes.Span;
        int entries = bytes.Length - (2 * word) - 12;
        switch (subheader.IsPacked ? 0 : Signature(subheader))
        {
            case RowSize:
                (RowLength, Rows) = (pages.Number(bytes, 5 * word, word), pages.Number(bytes, 6 * word, word));
                break;
            case ColumnCount:
                count = pages.Number(bytes, word, word);
                break;
            case Texts:
                texts.Add(bytes[word..].ToArray());
                break;
            case ColumnNames:
                for (int k = 0; k < entries / 8; k++)
                {
                    names.Add(Place(bytes, word + 8 + (8 * k)));
                }

                break;
            case Attributes:
                for (int k = 0, at = word + 8; k < entries / (word + 8); k++, at += word + 8)
                {
                    places.Add(
                        new(
                            "",
                            pages.Number(bytes, at, word),
                            pages.Number(bytes, at + word, 4),
                            pages.Number(bytes, at + word + 6, 1) == 2,
                            ""
                        )
                    );
                }

                break;
            case Formats:
                formats.Add(Place(bytes, 22 + (3 * word)));
                break;
        }
    }

    private TextPlace Place(ReadOnlySpan<byte> bytes, int at) =>
        new(pages.Number(bytes, at, 2), pages.Number(bytes, at + 2, 2), pages.Number(bytes, at + 4, 2));

    private bool IsPresent(TextPlace place) => place.Length == 0 || place.Block < texts.Count;

    private string Text(TextPlace place)
    {
        const int Longest = 256;
        ByteReader.Require(texts.Count > 0 && IsPresent(place) && place.Length <= Longest, "the name of a column is faulty");
        ByteReader.Require(
            place.Length == 0 || place.Offset + place.Length <= texts[place.Block].Length,
            "the name of a column is cut short"
        );
        return place.Length == 0 ? "" : Decode(ByteReader.Terminated(texts[place.Block].AsSpan(place.Offset, place.Length)));
    }

    private sealed record TextPlace(int Block, int Offset, int Length);
}
