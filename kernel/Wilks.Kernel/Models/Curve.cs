namespace Wilks.Kernel;

/// <summary>The derivative of something in one parameter.</summary>
internal readonly record struct Slope(int Parameter, double Value);

/// <summary>What a curve's parameter means.</summary>
internal enum Meaning
{
    Loading,
    ErrorVariance,
    Variance,
    Correlation,
}

/// <summary>A parameter as it is reported: a function of one θ. <paramref name="Column"/> is null if it belongs to all columns.</summary>
internal sealed record Reported(Meaning Meaning, int? Column, double Value, Slope Slope)
{
    /// <summary>For a correlation, the time between the two scores.</summary>
    public double Lag { get; init; } = 1;

    /// <summary>Whether the value is at or past the edge of what the parameter can mean.</summary>
    public bool IsImproper { get; init; }
}

/// <summary>The θ of each group in turn, or one that all share.</summary>
internal sealed record Place(Curve Curve, double[] Theta)
{
    public double[] OfGroup(int group) => Theta.AsSpan(group * Curve.Parameters % Theta.Length, Curve.Parameters).ToArray();

    /// <summary>The first group and column whose parameters are on their way to infinity.</summary>
    public (int Group, int Column)? Runaway()
    {
        for (int g = 0; g < Theta.Length / Curve.Parameters; g++)
        {
            if (Curve.Runaway(OfGroup(g)) is int column)
            {
                return (g, column);
            }
        }

        return null;
    }
}

/// <summary>One group's covariance matrix as a smooth function of θ.</summary>
internal abstract class Curve
{
    public abstract int Parameters { get; }

    public abstract bool IsBlindToOrder { get; }

    public abstract Dense Covariance(double[] theta);

    /// <summary>∂Σ_ij/∂θ for i ≤ j, in ascending order of parameter.</summary>
    public abstract Slope[] Slopes(double[] theta, int i, int j);

    /// <summary>Σ W_ij ∂²Σ_ij/∂θ∂θ', for symmetric weights W.</summary>
    public abstract Dense Bend(double[] theta, Dense weights);

    /// <summary>The θ of a matrix on the curve; for any other, a θ that comes near it.</summary>
    public abstract double[] Locate(Dense covariance);

    /// <summary>Starts in the reach of each maximum that the likelihood may have. Their number depends on the order alone.</summary>
    public abstract IEnumerable<double[]> Starts(Dense covariance);

    public abstract IEnumerable<Reported> Report(double[] theta);

    public virtual int? Runaway(double[] theta) => null;
}
