using System.Numerics;

namespace Wilks.Kernel;

/// <summary>Stirling's remainder S(w) = lnΓ(w) - (w - ½) ln w + w - ½ ln 2π, and the logarithms that go with it.</summary>
internal static class Stirling
{
    // From here on the series is good to 1e-16, for |arg w| up to 120°.
    private const double Large = 12;

    // B_2k / (2k (2k - 1)), from the Bernoulli numbers.
    private static readonly double[] Coefficients =
    [
        1.0 / 12,
        -1.0 / 360,
        1.0 / 1260,
        -1.0 / 1680,
        1.0 / 1188,
        -691.0 / 360360,
        1.0 / 156,
        -3617.0 / 122400,
    ];

    /// <summary>S(w), up to a multiple of 2πi.</summary>
    public static Complex Remainder(Complex w)
    {
        Complex shifted = w,
            product = Complex.One;
        while (SquaredNorm(shifted) < Large * Large)
        {
            product *= shifted;
            shifted += 1;
        }

        Complex reciprocal = Complex.One / shifted,
            square = reciprocal * reciprocal,
            series = Complex.Zero;
        for (int k = Coefficients.Length - 1; k >= 0; k--)
        {
            series = (series * square) + Coefficients[k];
        }

        series *= reciprocal;
        return shifted == w ? series : series + ((shifted - 0.5) * Log(shifted)) - ((w - 0.5) * Log(w)) - (shifted - w) - Log(product);
    }

    /// <summary>ψ(w) - ln w and ψ'(w) - 1/w, for w > 0.</summary>
    public static (double Digamma, double Trigamma) Excess(double w)
    {
        double shifted = w,
            digamma = 0,
            trigamma = 0;
        for (; shifted < Large; shifted++)
        {
            digamma -= 1 / shifted;
            trigamma += 1 / (shifted * shifted);
        }

        if (shifted != w)
        {
            digamma += Math.Log(shifted / w);
            trigamma += (1 / shifted) - (1 / w);
        }

        double reciprocal = 1 / shifted,
            square = reciprocal * reciprocal,
            power = square;
        digamma -= reciprocal / 2;
        trigamma += square / 2;
        for (int k = 0; k < Coefficients.Length; k++, power *= square)
        {
            digamma -= Coefficients[k] * ((2 * k) + 1) * power;
            trigamma += Coefficients[k] * ((2 * k) + 1) * ((2 * k) + 2) * power * reciprocal;
        }

        return (digamma, trigamma);
    }

    /// <summary>ln(1 + x) with full relative accuracy near 0, by Kahan's correction; the framework's LogP1 rounds 1 + x first.</summary>
    public static double Log1P(double x)
    {
        double sum = 1 + x;
        return sum == 1 ? x : Math.Log(sum) * (x / (sum - 1));
    }

    /// <summary>ln(1 + z), from |1 + z|² = 1 + 2 Re z + |z|².</summary>
    public static Complex Log1P(Complex z) =>
        IsNearZero(z) ? new(Log1P((2 * z.Real) + SquaredNorm(z)) / 2, Math.Atan2(z.Imaginary, 1 + z.Real)) : Log(1 + z);

    public static Complex Log(Complex z) =>
        SquaredNorm(z) is > 1e-290 and < 1e290 and var square ? new(Math.Log(square) / 2, Math.Atan2(z.Imaginary, z.Real)) : Complex.Log(z);

    public static double SquaredNorm(Complex z) => (z.Real * z.Real) + (z.Imaginary * z.Imaginary);

    /// <summary>Within 1/2 of zero, ln(1 + z) would lose digits that a series in z keeps.</summary>
    public static bool IsNearZero(Complex z) => SquaredNorm(z) < 0.25;
}
