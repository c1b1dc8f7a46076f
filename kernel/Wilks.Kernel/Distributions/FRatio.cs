namespace Wilks.Kernel;

/// <summary>Snedecor's F and Student's t, from the exact law of the simplest nested pair: W = w ln(1 + ν1 F / ν2).</summary>
internal static class FRatio
{
    /// <summary>The F with this upper tail.</summary>
    public static double CriticalValue(double numerator, double denominator, double alpha) =>
        OfStatistic(Law(numerator, denominator).CriticalValue(alpha) / (numerator + denominator), numerator, denominator);

    public static double LogUpperTail(double numerator, double denominator, double f) =>
        Law(numerator, denominator).LogUpperTail((numerator + denominator) * Stirling.Log1P(numerator * f / denominator));

    /// <summary>F from ln(1 + ν1 F / ν2), by e^x - 1 = 2 sinh(x/2) e^(x/2), which does not cancel.</summary>
    public static double OfStatistic(double logRatio, double numerator, double denominator) =>
        2 * Math.Sinh(logRatio / 2) * Math.Exp(logRatio / 2) * denominator / numerator;

    /// <summary>The t that |T| exceeds with probability alpha.</summary>
    public static double TwoSidedT(double degreesOfFreedom, double alpha) => Math.Sqrt(CriticalValue(1, degreesOfFreedom, alpha));

    private static NullLaw Law(double numerator, double denominator)
    {
        double weight = numerator + denominator;
        return NullLaw.Between([new WishartBlock(1, weight, weight)], [new WishartBlock(1, denominator, weight)]);
    }
}
