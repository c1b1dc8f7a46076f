namespace Wilks.Kernel;

/// <summary>
/// The conversion y = μ_y + b (x - μ_x), b = σ_y/σ_x, that gives the first of two totals the mean and variance of the second.
/// Where many fitted means have shrunk the variances, <paramref name="unbias"/> restores those of the estimates.
/// </summary>
internal sealed class LinearConversion(Measures both, double unbias)
{
    private readonly JointErrors errors = both.Errors;

    public double FromMean { get; } = both.Means[0];

    public double FromSd { get; } = Math.Sqrt(both.Variances[0]);

    public double ToMean { get; } = both.Means[1];

    public double ToSd { get; } = Math.Sqrt(both.Variances[1]);

    public double Slope => ToSd / FromSd;

    public double SlopeSe => Math.Sqrt(unbias) * errors.Of([0, 1], [0, 0], SlopeByVariance(1)).Value;

    public double Convert(double score) => ToMean + (Slope * (score - FromMean));

    public double StandardError(double score) => Math.Sqrt(unbias) * errors.Of([0, 1], [-Slope, 1], SlopeByVariance(score - FromMean)).Value;

    private double[] SlopeByVariance(double multiple) => [-multiple * Slope / (2 * FromSd * FromSd), multiple * Slope / (2 * ToSd * ToSd)];
}
