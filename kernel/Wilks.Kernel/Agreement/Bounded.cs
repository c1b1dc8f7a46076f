namespace Wilks.Kernel;

/// <summary>An estimate between the bounds of its interval.</summary>
internal sealed record Bounded(double Estimate, double Lower, double Upper)
{
    public static Bounded Around(double estimate, double reach) => new(estimate, estimate - reach, estimate + reach);

    /// <summary>The function must increase.</summary>
    public Bounded Map(Func<double, double> f) => new(f(Estimate), f(Lower), f(Upper));

    /// <summary>Widened, where need be, to hold the other interval too.</summary>
    public Bounded Holding(Bounded other) => this with { Lower = Math.Min(Lower, other.Lower), Upper = Math.Max(Upper, other.Upper) };
}
