namespace Wilks.Tables;

/// <summary>SAS's two ways of packing a row. Either must fill it exactly.</summary>
internal static class SasCompression
{
    /// <summary>COMPRESS=CHAR. The high half of a control byte says whether to copy or to repeat, and the low half how often.</summary>
    public static void RunLengths(ReadOnlySpan<byte> packed, Span<byte> row)
    {
        ReadOnlySpan<byte> fillers = "@ \0"u8;
        while (!packed.IsEmpty)
        {
            (int command, int low) = int.DivRem(Take(ref packed), 16);
            int count = command switch
            {
                0 => (low << 8) + Take(ref packed) + 64,
                1 => (low << 8) + Take(ref packed) + 64 + 4096,
                2 => low + 96,
                4 => (low << 8) + Take(ref packed) + 18,
                5 or 6 or 7 => (low << 8) + Take(ref packed) + 17,
                8 or 9 or 10 or 11 => low + 1 + (16 * (command - 8)),
                12 => low + 3,
                13 or 14 or 15 => low + 2,
                _ => throw ByteReader.Damage("a packed row has an unknown code"),
            };
            bool copies = command is <= 2 or (>= 8 and <= 11);
            RequireRoom(count, copies ? Math.Min(packed.Length, row.Length) : row.Length);
            if (copies)
            {
                packed[..count].CopyTo(row);
                packed = packed[count..];
            }
            else
            {
                row[..count].Fill(command is 4 or 12 ? Take(ref packed) : fillers[(command % 8) - 5]);
            }

            row = row[count..];
        }

        ByteReader.Require(row.IsEmpty, "a packed row is too short");
    }

    /// <summary>COMPRESS=BINARY, which is Ross Data Compression. Each of 16 control bits marks a plain byte, or else a run or a copy of earlier bytes.</summary>
    public static void Ross(ReadOnlySpan<byte> packed, Span<byte> row)
    {
        int filled = 0;
        for (int bit = 0, control = 0; !packed.IsEmpty; bit >>= 1)
        {
            if (bit == 0)
            {
                (control, bit) = ((Take(ref packed) << 8) | Take(ref packed), 0x8000);
            }

            if ((control & bit) == 0)
            {
                RequireRoom(1, row.Length - filled);
                row[filled++] = Take(ref packed);
                continue;
            }

            (int command, int low) = int.DivRem(Take(ref packed), 16);
            int number = command == 0 ? low : low + (Take(ref packed) << 4);
            if (command <= 1)
            {
                int run = number + (command == 0 ? 3 : 19);
                RequireRoom(run, row.Length - filled);
                row.Slice(filled, run).Fill(Take(ref packed));
                filled += run;
                continue;
            }

            int copied = command == 2 ? Take(ref packed) + 16 : command;
            RequireRoom(copied, row.Length - filled);
            RequireRoom(number + 3, filled);
            for (int left = copied; left > 0; left--, filled++)
            {
                row[filled] = row[filled - number - 3];
            }
        }

        ByteReader.Require(filled == row.Length, "a packed row is too short");
    }

    private static void RequireRoom(int wanted, int room) => ByteReader.Require(wanted <= room, "a packed row runs past its end");

    private static byte Take(ref ReadOnlySpan<byte> bytes)
    {
        RequireRoom(1, bytes.Length);
        byte first = bytes[0];
        bytes = bytes[1..];
        return first;
    }
}
