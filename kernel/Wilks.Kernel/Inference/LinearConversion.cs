namespace Wilks.Kernel;

/// <summary>The conversion y = μ_y + b (x - μ_x), b = σ_y/σ_x, that gives one total the mean and variance of another.</summary>
internal sealed class LinearConversion(Estimate point, Precision precision, Total from, Total to)
{
    private readonly JointErrors errors = precision.Of([from, to]);

    public double FromMean { get; } = from.Mean(point);

    public double FromSd { get; } = Math.Sqrt(from.Variance(point));

    public double ToMean { get; } = to.Mean(point);

    public double ToSd { get; } = Math.Sqrt(to.Variance(point));

    public double Slope => ToSd / FromSd;

    public double SlopeSe => errors.Of([0, 1], [0, 0], SlopeByVariance(1)).Value;

    public double Convert(double score) => ToMean + (Slope * (score - FromMean));

    public double StandardError(double score) => errors.Of([0, 1], [-Slope, 1], SlopeByVariance(score - FromMean)).Value;

    private double[] SlopeByVariance(double multiple) => [-multiple * Slope / (2 * FromSd * FromSd), multiple * Slope / (2 * ToSd * ToSd)];
}
