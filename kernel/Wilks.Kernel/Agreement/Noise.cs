using MathNet.Numerics.Distributions;

namespace Wilks.Kernel;

/// <summary>
/// How many times as noisy mean squares are as under normality: the squared reach of a sandwich error's t interval, over that of
/// normal theory, in which ln MS has the variance 2/df. It is at least 1.
/// </summary>
internal static class Noise
{
    /// <summary>Of People/Error.</summary>
    public static double OfRatio(TwoWayAnova anova, Row[] rows, double alpha) => Of(anova, rows, alpha, ofPeople: 1);

    /// <summary>Of Error alone. In the ratio, the people's fewer degrees of freedom hide most of it.</summary>
    public static double OfError(TwoWayAnova anova, Row[] rows, double alpha) => Of(anova, rows, alpha, ofPeople: 0);

    /// <summary>Of some variances within people, which each count by their sum of squares. The people's means hide most of it.</summary>
    public static double OfWithin(Spreads[] pooled, double alpha)
    {
        double OfOne(Spreads own) => Of(own.Error(), 2 * Math.Pow(own.Within.Value, 2) / own.Within.DegreesOfFreedom, own.People - 1, alpha);
        double squares = pooled.Sum(own => own.Squares);
        return squares > 0 ? pooled.Sum(own => own.Squares * OfOne(own)) / squares : 1;
    }

    private static double Of(TwoWayAnova anova, Row[] rows, double alpha, double ofPeople)
    {
        (double people, double error) = (anova.Squares.People.DegreesOfFreedom, anova.Squares.Error.DegreesOfFreedom);
        return Of(anova.LogError(rows, ofPeople), (2 * ofPeople / people) + (2 / error), people, alpha);
    }

    private static double Of(StandardError error, double normalVariance, double mostFreedom, double alpha)
    {
        double normal = Math.Sqrt(normalVariance) * -Normal.InvCDF(0, 1, alpha / 2),
            robust = error.Value > 0 ? error.Value * FRatio.TwoSidedT(Math.Min(error.DegreesOfFreedom, mostFreedom), alpha) : 0;
        return robust > normal ? Math.Pow(robust / normal, 2) : 1;
    }
}
