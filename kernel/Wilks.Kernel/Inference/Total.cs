namespace Wilks.Kernel;

/// <summary>The sum of some columns in one group. Its mean and variance are linear in the entries; these are their gradients.</summary>
internal sealed record Total(Estimate Mean, Estimate Variance)
{
    public static Total Of(int variables, int groups, int group, IEnumerable<int> columns)
    {
        Estimate mean = Estimate.Empty(variables, groups),
            variance = Estimate.Empty(variables, groups);
        foreach (int column in columns)
        {
            mean.MeanOf(group)[column] = 1;
        }

        var ones = new Dense(variables, variables);
        ones.AddOuter(1, mean.MeanOf(group));
        variance.Set(group, new double[variables], ones);
        return new Total(mean, variance);
    }
}

/// <summary>The conversion y = μ_y + b (x - μ_x), b = σ_y/σ_x, that gives one total the mean and variance of another.</summary>
internal sealed class LinearConversion
{
    private readonly double slopeVariance,
        meanVariance;

    public LinearConversion(Estimate point, Precision precision, Total from, Total to)
    {
        double fromVariance = from.Variance.Dot(point),
            toVariance = to.Variance.Dot(point);
        (FromMean, FromSd, ToMean, Slope) = (
            from.Mean.Dot(point),
            Math.Sqrt(fromVariance),
            to.Mean.Dot(point),
            Math.Sqrt(toVariance / fromVariance)
        );
        Estimate bySlope = Estimate
            .Empty(point.Variables, point.Groups)
            .Plus(Slope / (2 * toVariance), to.Variance)
            .Plus(-Slope / (2 * fromVariance), from.Variance);
        (slopeVariance, meanVariance) = (precision.Variance(bySlope), precision.Variance(to.Mean.Plus(-Slope, from.Mean)));
    }

    public double FromMean { get; }

    public double FromSd { get; }

    public double ToMean { get; }

    public double Slope { get; }

    public double SlopeSe => Math.Sqrt(slopeVariance);

    public double Convert(double score) => ToMean + (Slope * (score - FromMean));

    /// <summary>The estimates of means and of covariances are independent, so the two parts add.</summary>
    public double StandardError(double score) => Math.Sqrt(meanVariance + (Math.Pow(score - FromMean, 2) * slopeVariance));
}
