namespace Wilks.Kernel;

/// <summary>An estimate between the bounds of its interval.</summary>
internal sealed record Bounded(double Estimate, double Lower, double Upper)
{
    public static readonly Bounded Unknown = new(double.NaN, double.NaN, double.NaN);

    public static Bounded Around(double estimate, double reach) => new(estimate, estimate - reach, estimate + reach);

    /// <summary>The function must increase.</summary>
    public Bounded Map(Func<double, double> f) => new(f(Estimate), f(Lower), f(Upper));

    /// <summary>The sum with an estimate that is independent of it, by Zou's recovery of variances.</summary>
    public Bounded Plus(Bounded other)
    {
        double sum = Estimate + other.Estimate;
        return new(
            sum,
            sum - double.Hypot(Estimate - Lower, other.Estimate - other.Lower),
            sum + double.Hypot(Upper - Estimate, other.Upper - other.Estimate)
        );
    }

    public Bounded Times(double factor) =>
        factor < 0 ? new(factor * Estimate, factor * Upper, factor * Lower) : Map(value => factor * value);

    public bool Excludes(double value) => Lower > value || Upper < value;

    /// <summary>Widened, where need be, to hold the other interval too, as far as that is known.</summary>
    public Bounded Holding(Bounded other) =>
        this with
        {
            Lower = double.MinNumber(Lower, other.Lower),
            Upper = double.MaxNumber(Upper, other.Upper),
        };
}
