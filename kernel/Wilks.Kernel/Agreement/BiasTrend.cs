namespace Wilks.Kernel;

/// <summary>
/// The correlation of the difference with the level, and whether its slope is steeper than unequal precision could make it.
/// The slope is (σ₁² - σ₂²) / 2Var(level), and errors alone can make σ₁² - σ₂² no larger than the variance of the difference.
/// </summary>
internal sealed record BiasTrend(double Correlation, bool IsBeyondImprecision)
{
    // In standard errors of the slope.
    private const double Excess = 2;

    /// <summary>From the moments of the two methods, and the standard error of the slope.</summary>
    public static BiasTrend Of(Moments pair, double error)
    {
        Dense scatter = pair.ScatterMatrix;
        double ofDifferences = scatter.Quadratic([1, -1]),
            ofLevels = scatter.Quadratic([0.5, 0.5]),
            slope = (scatter[0, 0] - scatter[1, 1]) / 2 / ofLevels;
        return new(slope * Math.Sqrt(ofLevels / ofDifferences), Math.Abs(slope) - (Excess * error) > ofDifferences / (2 * ofLevels));
    }
}
