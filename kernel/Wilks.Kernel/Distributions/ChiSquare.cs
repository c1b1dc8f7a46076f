namespace Wilks.Kernel;

/// <summary>Central and noncentral chi-square tails, by the same inversion as the exact laws, so that they never underflow.</summary>
internal static class ChiSquare
{
    public static double LogUpperTail(double degreesOfFreedom, double statistic, double noncentrality = 0) =>
        Inversion.At(new ChiSquareCumulants(degreesOfFreedom, noncentrality), statistic).LogUpper;

    public static double Density(double degreesOfFreedom, double statistic) =>
        Math.Exp(Inversion.At(new ChiSquareCumulants(degreesOfFreedom), statistic).LogDensity);

    public static double CriticalValue(double degreesOfFreedom, double alpha) =>
        Inversion.Quantile(new ChiSquareCumulants(degreesOfFreedom), alpha, upper: true);

    /// <summary>The noncentrality that gives a statistic this upper tail; 0 if the central law gives it more.</summary>
    public static double Noncentrality(double degreesOfFreedom, double statistic, double upperTail) =>
        LogUpperTail(degreesOfFreedom, statistic) >= Math.Log(upperTail)
            ? 0
            : Roots.OfIncreasing(
                delta => LogUpperTail(degreesOfFreedom, statistic, delta) - Math.Log(upperTail),
                Math.Max(1, statistic - degreesOfFreedom)
            );
}
