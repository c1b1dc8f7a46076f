using System.Numerics;
using System.Runtime.CompilerServices;

namespace Wilks.Kernel;

/// <summary>Blackman and Vigna's xoshiro256+, with one stream in each lane. A stream's draws do not depend on its lane.</summary>
internal struct LaneRandom
{
    // Digits are peeled off one 52-bit fraction until they have used this much of it, so that none is biased by over 2⁻²⁸.
    private const double MostChoices = 1 << 24;

    private Vector<ulong> a,
        b,
        c,
        d;
    private Vector<double> fraction;
    private double choices = MostChoices;

    /// <summary>SplitMix64 turns the seed and each stream's number into its state.</summary>
    public LaneRandom(int seed, int firstStream)
    {
        Vector<ulong> counter = (Vector<ulong>.Indices + new Vector<ulong>(((ulong)seed << 32) + (uint)firstStream)) * 0xD1342543DE82EF95;
        Vector<ulong> Next()
        {
            Vector<ulong> bits = counter += new Vector<ulong>(0x9E3779B97F4A7C15);
            bits = (bits ^ (bits >>> 30)) * 0xBF58476D1CE4E5B9;
            bits = (bits ^ (bits >>> 27)) * 0x94D049BB133111EB;
            return bits ^ (bits >>> 31);
        }

        (a, b, c, d) = (Next(), Next(), Next(), Next());
    }

    /// <summary>In each lane, a whole number from 0 to <paramref name="count"/> - 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> Below(double count)
    {
        if ((choices *= count) > MostChoices)
        {
            (fraction, choices) = (Uniform(), count);
        }

        Vector<double> scaled = fraction * count,
            whole = Vector.Floor(scaled);
        fraction = scaled - whole;
        return whole;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<double> Uniform()
    {
        Vector<ulong> bits = a + d,
            shifted = b << 17;
        c ^= a;
        d ^= b;
        b ^= c;
        a ^= d;
        c ^= shifted;
        d = (d << 45) | (d >>> 19);
        return (Vector.AsVectorDouble(bits >>> 12) | Vector<double>.One) - Vector<double>.One;
    }
}
