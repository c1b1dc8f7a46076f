namespace Wilks.Tables;

/// <summary>A piece of a page: metadata, or in a compressed file a row.</summary>
internal readonly record struct SasSubheader(ReadOnlyMemory<byte> Bytes, bool IsPacked, bool MayBeRow);

/// <summary>A page, with its subheaders and the bytes after their pointers, where any plain rows lie.</summary>
internal sealed record SasPage(SasSubheader[] Subheaders, ReadOnlyMemory<byte> Rest, int PlainRows);

/// <summary>The header and the pages of a sas7bdat file, by Shotwell's description of the format.</summary>
internal sealed class SasPages
{
    private const int Truncated = 1,
        Packed = 4,
        Deleted = 5;

    private readonly string source;
    private readonly long firstPage;
    private readonly int pageSize,
        pageCount;

    // Stat/Transfer does not align the rows of a mixed page.
    private readonly bool alwaysAligns;

    public SasPages(OpenFile file)
    {
        (source, Bytes) = (file.Name, new ByteReader(file.Stream));
        byte[] header = Bytes.Bytes(288);
        (Word, Bytes.IsBigEndian, EncodingCode) = (header[32] == 0x33 ? 8 : 4, header[37] == 0, header[70]);
        int shift = header[35] == 0x33 ? 4 : 0;
        Bytes.Position = 196 + shift;
        (firstPage, pageSize) = (Bytes.Int32(), Bytes.Int32());
        long pages = Bytes.Unsigned(Word);
        alwaysAligns = !header.AsSpan(216 + shift + Word - 4, 8).EndsWith("0000M0"u8);
        ByteReader.Require(firstPage >= 1024 && pageSize is >= 1024 and <= 1 << 24, "its page size is faulty");
        Bytes.Position = firstPage;
        pageCount = Bytes.Counted(pages, pageSize);
    }

    public ByteReader Bytes { get; }

    /// <summary>The bytes in an offset or a count: 4 or 8.</summary>
    public int Word { get; }

    public byte EncodingCode { get; }

    /// <summary>Each page in turn. The next overwrites it.</summary>
    public IEnumerable<SasPage> Read()
    {
        var page = new byte[pageCount > 0 ? pageSize : 0];
        for (long index = 0; index < pageCount; index++)
        {
            Bytes.Position = firstPage + (index * pageSize);
            Bytes.Fill(page);
            if (Parse(page) is { } parsed)
            {
                yield return parsed;
            }
        }
    }

    /// <summary>A size or an offset.</summary>
    public int Number(ReadOnlySpan<byte> bytes, int start, int length)
    {
        ByteReader.Require(start + length <= bytes.Length, "some metadata are cut short");
        long value = Bytes.Unsigned(bytes.Slice(start, length));
        return value is >= 0 and <= int.MaxValue ? (int)value : throw ByteReader.Damage("a size in it is out of range");
    }

    public InputException HasDeletedRows() =>
        new(source, "it holds rows that are marked as deleted. Copy it with a DATA step in SAS, which drops them.");

    /// <summary>Null for a page of indexes.</summary>
    private SasPage? Parse(byte[] page)
    {
        const int Data = 0x100,
            Mixed = 0x200,
            Index = 0x9000,
            WithDeletions = 0x80;
        int start = 4 * Word,
            type = Number(page, start, 2);
        if ((type & Index) != 0)
        {
            return null;
        }

        if ((type & WithDeletions) != 0)
        {
            throw HasDeletedRows();
        }

        (int blocks, int count) = (Number(page, start + 2, 2), (type & 0xF00) == Data ? 0 : Number(page, start + 4, 2));
        SasSubheader[] subheaders = [.. Enumerable.Range(0, count).SelectMany(k => Subheader(page, start + 8 + (3 * Word * k)))];
        int rest = start + 8 + (3 * Word * count);
        bool isPadded = rest % 8 == 4 && (alwaysAligns || Bytes.Unsigned(page.AsSpan(rest, 4)) is 0 or 0x20202020);
        return new SasPage(subheaders, page.AsMemory(rest + (isPadded ? 4 : 0)), (type & 0xF00) is Data or Mixed ? blocks - count : 0);
    }

    private SasSubheader[] Subheader(byte[] page, int pointer)
    {
        (int offset, int length) = (Number(page, pointer, Word), Number(page, pointer + Word, Word));
        (int packing, int type) = (Number(page, pointer + (2 * Word), 1), Number(page, pointer + (2 * Word) + 1, 1));
        if (length == 0 || packing == Truncated)
        {
            return [];
        }

        ByteReader.Require(offset <= page.Length - length && packing is 0 or Packed or Deleted, "a page points past its own end");
        return packing == Deleted ? throw HasDeletedRows() : [new(page.AsMemory(offset, length), packing == Packed, type == 1)];
    }
}
