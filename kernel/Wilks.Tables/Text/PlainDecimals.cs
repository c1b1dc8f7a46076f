using System.Runtime.CompilerServices;

namespace Wilks.Tables;

/// <summary>
/// Reads one decimal with no exponent straight from the bytes, correctly rounded.
/// With the general parser in its place, a whole run on 2,000,000 × 20 scores takes six times as long.
/// </summary>
internal static class PlainDecimals
{
    private const int MostDigits = 19;
    private const long LargestExact = 1L << 53;

    // Each is exact in a double, and so is each product on the way to it.
    private static readonly double[] PowersOfTen = Kernel.Vectors.Tabulate(MostDigits + 1, PowerOfTen);

    /// <summary>Reads digits with a sign and a decimal mark, and returns where it stopped; null if they need the general parser.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe byte* Read(byte* at, byte point, out double value)
    {
        while (*at == Fields.Space)
        {
            at++;
        }

        bool negative = *at == '-';
        byte* first = at += negative ? 1 : 0;
        ulong digits = 0;
        uint digit;
        for (; (digit = (uint)(*at - '0')) <= 9; at++)
        {
            digits = (digits * 10) + digit;
        }

        long count = at - first,
            decimals = 0;
        if (*at == point)
        {
            for (first = ++at; (digit = (uint)(*at - '0')) <= 9; at++)
            {
                digits = (digits * 10) + digit;
            }

            count += decimals = at - first;
        }

        // The quotient of two exact numbers is correctly rounded (Clinger's fast path).
        double size =
            count is 0 or > MostDigits ? double.NaN
            : digits <= LargestExact ? (long)digits / PowersOfTen[decimals]
            : LongQuotient(digits, PowersOfTen[decimals]);
        value = negative ? 0 - size : size;
        return double.IsNaN(size) ? null : at;
    }

    private static double PowerOfTen(int exponent) => exponent == 0 ? 1 : 10 * PowerOfTen(exponent - 1);

    /// <summary>
    /// Python and Julia write 17 digits, which no double holds. A fused multiply-add gives a first quotient's remainder exactly,
    /// and so a correction that is good to 2⁻⁵¹ of itself. NaN if that leaves the rounding in doubt.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double LongQuotient(ulong digits, double power)
    {
        const int SpareBits = 11;
        const double Doubt = 1e-14;
        double high = (long)(digits >> SpareBits) * (double)(1 << SpareBits),
            low = (long)(digits % (1 << SpareBits)),
            quotient = high / power,
            correction = (Math.FusedMultiplyAdd(-quotient, power, high) + low) / power,
            rounded = quotient + (correction * (1 + Doubt));
        return rounded == quotient + (correction * (1 - Doubt)) ? rounded : double.NaN;
    }
}
