using System.IO.Compression;

namespace Wilks.Tables;

/// <summary>The bytes of each case of an SPSS file, unpacked.</summary>
internal sealed class SpssCases(ByteReader bytes, SpssDictionary dictionary)
{
    private const byte Padding = 0,
        End = 252,
        Literal = 253,
        Blanks = 254,
        SystemMissing = 255;

    private readonly byte[] codes = new byte[8];
    private readonly Queue<(long Start, int Packed, int Unpacked)> blocks = dictionary.Compression == 2 ? ZlibBlocks(bytes) : [];
    private ReadOnlyMemory<byte> block;
    private int nextCode = 8;

    /// <summary>False at the end of the data, which must not fall inside a case.</summary>
    public bool TryRead(Span<byte> slots)
    {
        if (dictionary.Compression == 0)
        {
            return TryFill(slots);
        }

        for (int start = 0; start < slots.Length; start += 8)
        {
            byte code = NextCode();
            if (code == End)
            {
                return start == 0 ? false : throw ByteReader.Damage("it ends within a case");
            }

            Expand(code, slots.Slice(start, 8));
        }

        return true;
    }

    /// <summary>A trailer lists the blocks, which must follow one another.</summary>
    private static Queue<(long, int, int)> ZlibBlocks(ByteReader bytes)
    {
        const int MostUnpacked = 1 << 24;
        bytes.Skip(8);
        (long trailer, _, long next) = (bytes.Unsigned(8), bytes.Unsigned(8), bytes.Position);
        bytes.Position = trailer;
        bytes.Skip(20);
        Queue<(long, int, int)> blocks = [];
        for (int left = bytes.Counted(bytes.Int32(), 24); left > 0; left--)
        {
            (_, long start, int unpacked, int packed) = (bytes.Unsigned(8), bytes.Unsigned(8), bytes.Int32(), bytes.Int32());
            ByteReader.Require(start == next && packed > 0 && unpacked is >= 0 and <= MostUnpacked, "its list of packed blocks is faulty");
            blocks.Enqueue((start, packed, unpacked));
            next += packed;
        }

        ByteReader.Require(next == trailer, "its list of packed blocks is faulty");
        return blocks;
    }

    private byte NextCode()
    {
        while (true)
        {
            if (nextCode == codes.Length && !TryFill(codes))
            {
                return End;
            }

            nextCode = (nextCode % codes.Length) + 1;
            if (codes[nextCode - 1] != Padding)
            {
                return codes[nextCode - 1];
            }
        }
    }

    /// <summary>Any other code is a small whole number, plus the bias.</summary>
    private void Expand(byte code, Span<byte> slot)
    {
        if (code == Literal)
        {
            ByteReader.Require(TryFill(slot), "it ends within a case");
        }
        else if (code == Blanks)
        {
            slot.Fill((byte)' ');
        }
        else
        {
            _ = BitConverter.TryWriteBytes(slot, code == SystemMissing ? double.MinValue : code - dictionary.Bias);
            if (bytes.IsBigEndian == BitConverter.IsLittleEndian)
            {
                slot.Reverse();
            }
        }
    }

    private bool TryFill(Span<byte> target)
    {
        if (dictionary.Compression != 2)
        {
            bool hasMore = bytes.Remaining > 0;
            bytes.Fill(hasMore ? target : []);
            return hasMore;
        }

        int filled = 0;
        while (filled < target.Length && (!block.IsEmpty || blocks.Count > 0))
        {
            block = block.IsEmpty ? Unpack(blocks.Dequeue()) : block;
            int count = Math.Min(block.Length, target.Length - filled);
            block.Span[..count].CopyTo(target[filled..]);
            block = block[count..];
            filled += count;
        }

        ByteReader.Require(filled == 0 || filled == target.Length, "it ends within a case");
        return filled > 0;
    }

    private byte[] Unpack((long Start, int Packed, int Unpacked) next)
    {
        const int MostRatio = 1040; // of deflate
        ByteReader.Require(next.Unpacked <= (long)MostRatio * next.Packed, "a packed block has the wrong size");
        bytes.Position = next.Start;
        using var zlib = new ZLibStream(new MemoryStream(bytes.Bytes(next.Packed)), CompressionMode.Decompress);
        var unpacked = new byte[next.Unpacked];
        zlib.ReadExactly(unpacked);
        ByteReader.Require(zlib.ReadByte() < 0, "a packed block has the wrong size");
        return unpacked;
    }
}
