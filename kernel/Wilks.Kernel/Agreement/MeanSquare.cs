namespace Wilks.Kernel;

/// <summary>An estimate of a variance that is a multiple of a chi-square variable, exactly or nearly.</summary>
internal sealed record MeanSquare(double Value, double DegreesOfFreedom)
{
    public static MeanSquare Of(double sumOfSquares, double degreesOfFreedom) =>
        new(Math.Max(0, sumOfSquares) / degreesOfFreedom, degreesOfFreedom);

    /// <summary>With a multiple of another that is independent of it, and Satterthwaite's degrees of freedom. One that has none adds nothing.</summary>
    public MeanSquare Plus(double multiple, MeanSquare other)
    {
        double added = multiple * other.Value;
        return added > 0
            ? new(
                Value + added,
                Math.Pow(Value + added, 2) / ((Value * Value / DegreesOfFreedom) + (added * added / other.DegreesOfFreedom))
            )
            : this;
    }

    /// <summary>With its degrees of freedom divided by some <see cref="Noise"/>.</summary>
    public MeanSquare WithNoise(double noise) => this with { DegreesOfFreedom = DegreesOfFreedom / noise };

    /// <summary>With no more degrees of freedom than a sandwich error of its value leaves it.</summary>
    public MeanSquare NoSurerThan(StandardError error) =>
        error.Value > 0
            ? this with
            {
                DegreesOfFreedom = Math.Min(DegreesOfFreedom, Math.Max(1, 2 * Math.Pow(Value / error.Value, 2))),
            }
            : this;

    /// <summary>The chi-square interval of the variance.</summary>
    public Bounded Interval(double alpha)
    {
        double Bound(double tail) => Value * DegreesOfFreedom / ChiSquare.CriticalValue(DegreesOfFreedom, tail);
        return DegreesOfFreedom > 0 && double.IsFinite(Value)
            ? new(Value, Bound(alpha / 2), Bound(Math.Min(Math.BitDecrement(1), 1 - (alpha / 2))))
            : Bounded.Unknown;
    }
}
