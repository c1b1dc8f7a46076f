using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Wilks.Tables;

/// <summary>
/// Converts cells of up to eight bytes, such as -123.45, four at a time: each is one 64-bit lane, with a digit in each byte.
/// A number is its digits over a power of ten. Both are exact, so the quotient is correctly rounded (Clinger's fast path).
/// </summary>
internal static unsafe class ShortDecimals
{
    public const int Lanes = 4,
        Longest = sizeof(ulong);

    /// <summary>The value of a cell that is not empty, and is no short decimal.</summary>
    public const double Unread = double.PositiveInfinity;

    /// <summary>Cell i starts at starts[i], and ends one byte before the next. An empty one is NaN. All goes on to a whole vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void Convert(byte* text, int* starts, nint cells, byte mark, double* values)
    {
        // Two passes, since the processor cannot overlap enough steps of one long chain.
        Vector256<byte> marks = Vector256.Create((byte)(mark ^ '0'));
        for (nint i = 0; i < cells; i += Lanes)
        {
            Vector256<long> words = Vector256.Create(Words(text, starts + i), Words(text, starts + i + 2)),
                room = Avx2.ConvertToVector256Int64(Vector128.Load(starts + i) + Vector128.Create(Longest + 1) - Vector128.Load(starts + i + 1));
            Fractions(words, room, marks).Store((short*)(values + i));
        }

        for (nint i = 0; i < cells; i += Lanes)
        {
            Quotients(Vector256.Load((short*)(values + i))).Store(values + i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<long> Words(byte* text, int* starts) =>
        Sse2.LoadHigh(Sse2.LoadScalarVector128((double*)(text + starts[0])), (double*)(text + starts[1])).AsInt64();

    /// <summary>
    /// Numerators and denominators, in digits of base 10,000, of cells that leave so much room in their words.
    /// A comparison gives all ones, which is -1, where it holds.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<short> Fractions(Vector256<long> words, Vector256<long> room, Vector256<byte> marks)
    {
        // Digits become 0 to 9, and a leading minus 0. Then the cell moves to the top of its lane, with zeros before it.
        Vector256<long> zero = Vector256<long>.Zero,
            one = Vector256<long>.One,
            isNegative = Vector256.Equals(words & Vector256.Create(0xFFL), Vector256.Create((long)'-')),
            digits = words ^ Vector256.Create((byte)'0').AsInt64() ^ (isNegative & Vector256.Create((long)('-' ^ '0')));
        digits = Avx2.ShiftLeftLogicalVariable(digits, (room << 3).AsUInt64());

        // The bytes before the mark move up over it. A 1 in the mark's place reads as the power of ten; in the last place, as 1.
        Vector256<long> power = (Vector256.Equals(digits.AsByte(), marks) & Vector256<byte>.One).AsInt64(),
            isWhole = Vector256.Equals(power, zero),
            throughMark = Vector256.AndNot((power << 8) - one, isWhole);
        digits = Avx2.BlendVariable(digits.AsByte(), (digits << 8).AsByte(), throughMark.AsByte()).AsInt64();
        power |= isWhole & Vector256.Create(1L << 56);

        // An empty cell becomes 0/0, and any other that is no number 1/0.
        Vector256<long> areDigits = Vector256.Equals(Avx2.SubtractSaturate(digits.AsByte(), Vector256.Create((byte)9)).AsInt64(), zero),
            hasDigits = Vector256.LessThan(room - isNegative + isWhole, Vector256.Create(Longest - 1L)),
            isNumber = Vector256.AndNot(areDigits & hasDigits, Vector256.LessThan(room, zero));
        Vector256<sbyte> signed = digits.AsSByte() ^ isNegative.AsSByte(),
            numerator = Avx2.BlendVariable(
                (one + Vector256.Equals(room, Vector256.Create((long)Longest))).AsSByte(),
                signed - isNegative.AsSByte(),
                isNumber.AsSByte()
            );
        return Avx2.PackSignedSaturate(Fours(numerator), Fours((power & isNumber).AsSByte()));
    }

    /// <summary>Joins digits in pairs, and those in fours.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> Fours(Vector256<sbyte> digits)
    {
        Vector256<short> pairs = Avx2.MultiplyAddAdjacent(Vector256.Create((short)(10 | (1 << 8))).AsByte(), digits);
        return Avx2.MultiplyAddAdjacent(pairs, Vector256.Create(100 | (1 << 16)).AsInt16());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Quotients(Vector256<short> fractions)
    {
        Vector256<int> eights = Avx2.MultiplyAddAdjacent(fractions, Vector256.Create(10_000 | (1 << 16)).AsInt16());
        eights = Avx2.Permute4x64(eights.AsInt64(), 0b11_01_10_00).AsInt32(); // packing interleaved the halves
        return Avx.ConvertToVector256Double(eights.GetLower()) / Avx.ConvertToVector256Double(eights.GetUpper());
    }
}
