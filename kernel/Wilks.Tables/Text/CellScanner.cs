using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Wilks.Tables;

/// <summary>
/// Runs ahead of a parser: cuts a stretch of text at every delimiter and line end, and converts all the pieces in vectors.
/// It ignores quotes. That is safe, since a number that starts where a cell does is that cell.
/// Without it, a whole run on 2,000,000 × 20 scores takes 14% longer.
/// </summary>
internal sealed unsafe class CellScanner(byte delimiter, byte mark)
{
    /// <summary>The bytes of a stretch, each of which may end a piece.</summary>
    public const int MostPieces = 64 * Window;

    private const int Window = 64;

    // For each value of a byte, the places of its set bits, a byte each.
    private static readonly ulong[] PlacesOfBits = Kernel.Vectors.Tabulate(256, Places);

    // Of each piece. Loops go on to a whole vector.
    private readonly int[] starts = new int[MostPieces + 1 + Vector256<int>.Count];
    private readonly double[] values = new double[MostPieces + ShortDecimals.Lanes];

    // For each line of the stretch, the number of pieces up to its end.
    private readonly int[] lineEnds = new int[MostPieces + 1];
    private int pieces,
        piece,
        line;
    private bool areAllRead;

    /// <summary>A space stands for runs of blanks, which cannot be cut byte by byte.</summary>
    public static bool Serves(byte delimiter) => Avx2.IsSupported && delimiter != Fields.Space;

    /// <summary>Forgets the last text.</summary>
    public void Reset() => pieces = piece = 0;

    /// <summary>From the start of a cell, reads as many short decimals and empty cells as follow on its line, up to the end of the last.</summary>
    public (int Cells, int Bytes) Read(ReadOnlySpan<byte> text, int position, Span<double> scores)
    {
        Seek(text, position);
        ReadOnlySpan<double> found = values.AsSpan(piece, Math.Min(scores.Length, lineEnds[line] - piece));
        int firstUnread = areAllRead ? -1 : IndexOfUnread(found);
        if (firstUnread >= 0)
        {
            found = found[..firstUnread];
        }

        found.CopyTo(scores);
        piece += found.Length;
        return (found.Length, starts[piece] - 1 - position);
    }

    /// <summary>From the start of a line, moves past the stretch's next lines that are each so many such cells. Returns their number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int ReadLines(ReadOnlySpan<byte> text, ref int position, int width, Span<double> rows)
    {
        Seek(text, position);
        (int first, int index, int count, int uncopied) = (piece, line, 0, 0);
        while (lineEnds[index] == first + width && first + width < pieces && (areAllRead || IndexOfUnread(values.AsSpan(first, width)) < 0))
        {
            (first, index, count, uncopied) = (first + width, index + 1, count + 1, uncopied + width);

            // An empty piece lies between a return and its line feed.
            if (text[starts[first] - 1] == Fields.Return && text[starts[first]] == Fields.Feed)
            {
                values.AsSpan(first - uncopied, uncopied).CopyTo(rows[((count * width) - uncopied)..]);
                (first, index, uncopied) = (first + 1, index + 1, 0);
            }
        }

        values.AsSpan(first - uncopied, uncopied).CopyTo(rows[((count * width) - uncopied)..]);
        (piece, line, position) = (first, index, starts[first]);
        return count;
    }

    /// <summary>Moves on to the piece that starts at a position, and to its line.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Seek(ReadOnlySpan<byte> text, int position)
    {
        while (piece < pieces && starts[piece] < position)
        {
            piece++;
        }

        if (piece == pieces)
        {
            Scan(text, position);
        }

        while (lineEnds[line] <= piece && lineEnds[line] < pieces)
        {
            line++;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int IndexOfUnread(ReadOnlySpan<double> numbers) =>
        MemoryMarshal.Cast<double, long>(numbers).IndexOf(BitConverter.DoubleToInt64Bits(ShortDecimals.Unread));

    private void Scan(ReadOnlySpan<byte> text, int position)
    {
        fixed (byte* bytes = text)
        fixed (int* start = starts)
        fixed (double* value = values)
        fixed (ulong* places = PlacesOfBits)
        {
            // The last piece's word must lie within the text too.
            Cut(bytes, position, Math.Min(position + MostPieces, text.Length - ShortDecimals.Longest), start, places);
            for (int spare = 1; spare <= ShortDecimals.Lanes; spare++)
            {
                starts[pieces + spare] = starts[pieces];
            }

            ShortDecimals.Convert(bytes, start, pieces, mark, value);
        }

        (piece, line, areAllRead) = (0, 0, IndexOfUnread(values.AsSpan(0, pieces)) < 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Cut(byte* text, nint first, nint end, int* start, ulong* places)
    {
        Vector256<byte> delimiters = Vector256.Create(delimiter),
            feeds = Vector256.Create(Fields.Feed),
            returns = Vector256.Create(Fields.Return);
        Vector256<int> after = Vector256.Create((int)first + 1);
        int* next = start + 1;
        int lines = 0;
        start[0] = (int)first;
        for (nint offset = first; offset + Window <= end; offset += Window)
        {
            Vector256<byte> low = Vector256.Load(text + offset),
                high = Vector256.Load(text + offset + (Window / 2));
            ulong breaks = Bits(
                    Vector256.Equals(low, feeds) | Vector256.Equals(low, returns),
                    Vector256.Equals(high, feeds) | Vector256.Equals(high, returns)
                ),
                cuts = breaks | Bits(Vector256.Equals(low, delimiters), Vector256.Equals(high, delimiters));
            for (; breaks != 0; breaks &= breaks - 1)
            {
                lineEnds[lines++] = (int)(next - start) - 1 + BitOperations.PopCount(cuts & (breaks ^ (breaks - 1)));
            }

            // Eight bytes at a time and without a branch, however many cuts they hold.
            next = ListSixteen(next, cuts, ref after, places);
            next = ListSixteen(next, cuts >> 16, ref after, places);
            next = ListSixteen(next, cuts >> 32, ref after, places);
            next = ListSixteen(next, cuts >> 48, ref after, places);
        }

        lineEnds[lines] = pieces = (int)(next - start) - 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Bits(Vector256<byte> low, Vector256<byte> high) =>
        low.ExtractMostSignificantBits() | ((ulong)high.ExtractMostSignificantBits() << 32);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int* ListSixteen(int* next, ulong cuts, ref Vector256<int> after, ulong* places) =>
        ListEight(ListEight(next, cuts & 0xFF, ref after, places), (cuts >> 8) & 0xFF, ref after, places);

    /// <summary>Writes the start that follows each cut, and a surplus that the next call overwrites.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int* ListEight(int* next, ulong cuts, ref Vector256<int> after, ulong* places)
    {
        (after + Avx2.ConvertToVector256Int32((byte*)(places + cuts))).Store(next);
        after += Vector256.Create(8);
        return next + ulong.PopCount(cuts);
    }

    private static ulong Places(int bits) => bits == 0 ? 0 : (Places(bits & (bits - 1)) << 8) | (uint)BitOperations.TrailingZeroCount(bits);
}
