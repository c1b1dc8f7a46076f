namespace Wilks.Kernel;

/// <summary>The law of a·χ²(ν) with a given mean: Satterthwaite's stand-in for a law of which two moments are known.</summary>
internal sealed record ScaledChiSquare(double Mean, double DegreesOfFreedom)
{
    public double Scale => Mean / DegreesOfFreedom;

    public static ScaledChiSquare Matching(double mean, double variance) => new(mean, 2 * mean * mean / variance);

    public double LogUpperTail(double statistic) => ChiSquare.LogUpperTail(DegreesOfFreedom, statistic / Scale);

    public double Density(double statistic) => ChiSquare.Density(DegreesOfFreedom, statistic / Scale) / Scale;

    /// <summary>How far an error of this share in the scale moves the upper tail.</summary>
    public double TailError(double statistic, double relativeError) =>
        relativeError > 0 && statistic > 0 ? Density(statistic) * statistic * relativeError : 0;

    public double CriticalValue(double alpha) => Scale * ChiSquare.CriticalValue(DegreesOfFreedom, alpha);

    /// <summary>The excess of the mean that gives a statistic this upper tail; 0 if the law itself gives it more.</summary>
    public double Noncentrality(double statistic, double upperTail) =>
        Scale * ChiSquare.Noncentrality(DegreesOfFreedom, statistic / Scale, upperTail);
}
