using System.Collections.Concurrent;
using MathNet.Numerics.Distributions;

namespace Wilks.Kernel;

/// <summary>
/// How two methods agree: the bias b and the SD s of the differences, Bland and Altman's limits b ± zs, Lin's
/// concordance, and the slope of the difference on the mean of the two, with the log of its p-value.
/// </summary>
internal sealed record PairFigures(
    Bounded Bias,
    double Sd,
    Bounded LowerLimit,
    Bounded UpperLimit,
    Bounded Concordance,
    double Slope,
    double SlopeLogP
)
{
    /// <summary>The limits hold 95% of normal differences.</summary>
    public const double Z = 1.959963984540054;

    public static readonly PairFigures Unknown = new(
        Bounded.Unknown,
        double.NaN,
        Bounded.Unknown,
        Bounded.Unknown,
        Bounded.Unknown,
        double.NaN,
        double.NaN
    );

    /// <summary>The standard error of the slope.</summary>
    public double SlopeError { get; init; } = double.NaN;

    /// <summary>A sandwich is too small whenever the sample has missed the tails, so it may only widen the intervals of normal theory.</summary>
    public PairFigures Holding(PairFigures normal) =>
        this with
        {
            Bias = Bias.Holding(normal.Bias),
            LowerLimit = LowerLimit.Holding(normal.LowerLimit),
            UpperLimit = UpperLimit.Holding(normal.UpperLimit),
            Concordance = Concordance.Holding(normal.Concordance),
        };
}

/// <summary>The figures of complete, normal pairs. The intervals of the bias and the limits are exact, and so is the slope's test.</summary>
internal sealed class ExactPairs(double alpha)
{
    private readonly ConcurrentDictionary<double, (double T, double Near, double Far)> byCount = [];

    public double Alpha => alpha;

    public PairFigures Of(Moments pair)
    {
        (double n, Dense scatter) = (Math.Round(pair.Count), pair.ScatterMatrix);
        if (!byCount.TryGetValue(n, out (double T, double Near, double Far) multiples))
        {
            (double near, double far) = NormalQuantileBounds.Of(n, PairFigures.Z, alpha);
            byCount[n] = multiples = (FRatio.TwoSidedT(n - 1, alpha), near, far);
        }

        double bias = pair.MeanLess([pair.Mean[1], pair.Mean[1]]) is [double first, double second] ? first - second : double.NaN,
            ofDifferences = Math.Max(0, scatter.Quadratic([1, -1])),
            ofLevels = scatter.Quadratic([0.5, 0.5]),
            sd = Math.Sqrt(ofDifferences / (n - 1)),
            slope = (scatter[0, 0] - scatter[1, 1]) / 2 / ofLevels,
            explained = slope * slope * ofLevels;
        return new PairFigures(
            Bounded.Around(bias, multiples.T * sd / Math.Sqrt(n)),
            sd,
            new(bias - (PairFigures.Z * sd), bias - (multiples.Far * sd), bias - (multiples.Near * sd)),
            new(bias + (PairFigures.Z * sd), bias + (multiples.Near * sd), bias + (multiples.Far * sd)),
            Concordance(n, scatter.Scaled(1 / n), bias),
            slope,
            ofDifferences > explained ? FRatio.LogUpperTail(1, n - 2, (n - 2) * explained / (ofDifferences - explained))
                : explained > 0 ? double.NegativeInfinity
                : double.NaN
        )
        {
            SlopeError = Math.Sqrt(Math.Max(0, ofDifferences - explained) / ofLevels / (n - 2)),
        };
    }

    /// <summary>Lin's (1989) ρc = r·C, with his corrected (2000) variance of Fisher's z.</summary>
    public Bounded Concordance(double n, Dense covariance, double bias)
    {
        double scale = Math.Sqrt(covariance[0, 0]) * Math.Sqrt(covariance[1, 1]),
            total = covariance[0, 0] + covariance[1, 1] + (bias * bias),
            r = covariance[0, 1] / scale,
            accuracy = 2 * scale / total,
            rho = 2 * covariance[0, 1] / total,
            shift = bias * bias / scale,
            rest = 1 - (rho * rho);
        double variance =
            ((1 - (r * r)) * accuracy * accuracy / rest)
            + (2 * rho * rho * accuracy * (1 - rho) * shift / (rest * rest))
            - (Math.Pow(rho * accuracy * shift / rest, 2) / 2);
        return Bounded.Around(Math.Atanh(rho), -Normal.InvCDF(0, 1, alpha / 2) * Math.Sqrt(variance / (n - 2))).Map(Math.Tanh) with
        {
            Estimate = rho,
        };
    }
}
