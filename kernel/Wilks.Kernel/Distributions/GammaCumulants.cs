using System.Numerics;

namespace Wilks.Kernel;

/// <summary>One factor (Γ(a - 2xt) x^(2xt) / Γ(a))^c of the moment generating function of W = -2 ln λ.</summary>
internal sealed record GammaTerm(double A, double X, int Power)
{
    /// <summary>a - x a'/x': what is left of a when x is rescaled so that the other term has none. No large parts cancel.</summary>
    public double Beyond(GammaTerm other) => A - X - (X / other.X * (other.A - other.X));
}

/// <summary>
/// K(t) = Σ c (lnΓ(a - 2xt) - lnΓ(a) + 2xt ln x). As it stands this cancels badly for large N. Since Σ cx = 0,
/// any multiple of x may be taken from each term; without x(y ln y + 1 - y) the rest is of order ξ = a - x:
/// <code>xy ln(1 + ξ/xy) - x ln(1 + ξ/x) + (ξ - ½) ln(A/a) + S(A) - S(a),   A = xy + ξ.</code>
/// Here x and y = 1 - κτ are rescaled so that the largest term has ξ = 0, which keeps every ξ small however unequal
/// the groups. A itself is formed from the first pole, at z = 0, so that it never cancels.
/// </summary>
internal sealed class GammaCumulants : Cumulants
{
    private readonly Term[] terms;
    private readonly double kappa,
        yAtPole;

    public GammaCumulants(GammaTerm[] factors)
    {
        GammaTerm[] poles = Array.FindAll(factors, f => f.Power > 0);
        GammaTerm first = poles.Aggregate((a, b) => b.Beyond(a) < 0 ? b : a),
            largest = poles.Aggregate((a, b) => b.X > a.X ? b : a);
        double scale = largest.A / largest.X;
        Pole = first.A / (2 * first.X);
        (kappa, yAtPole) = (2 * Pole / scale, Math.Max(0, largest.Beyond(first)) / largest.A);
        terms = Array.ConvertAll(factors, f =>
        {
            double x = scale * f.X,
                xi = f.Beyond(largest);
            return new Term(f.Power, f.A, x, xi, Math.Max(0, f.Beyond(first)), x * LogRatio(f.A, x, xi).Real, Stirling.Remainder(f.A).Real);
        });
    }

    public override double Pole { get; }

    public override Complex At(Complex tau, Complex z)
    {
        bool central = Stirling.IsNearZero(tau);
        Complex y = yAtPole + (kappa * z),
            step = kappa * tau,
            ratio = central ? step / y : default,
            sum = Complex.Zero;
        foreach ((int power, double a, double x, double xi, double atPole, double offset, double remainder) in terms)
        {
            // Near τ = 0 the same expression is regrouped so that every piece vanishes with τ.
            Complex argument = atPole + (x * kappa * z);
            Complex value = central
                ? (x * y * Stirling.Log1P(xi / a * ratio)) - (offset * step) + ((xi - 0.5) * Stirling.Log1P(-x / a * step))
                : (x * y * LogRatio(argument, x * y, xi)) - offset + ((xi - 0.5) * Stirling.Log(argument / a));
            sum += power * (value + Stirling.Remainder(argument) - remainder);
        }

        return sum;
    }

    public override (double Slope, double Curvature) Derivatives(double z)
    {
        double y = yAtPole + (kappa * z),
            slope = 0,
            curvature = 0;
        foreach (Term term in terms)
        {
            double reach = term.X * kappa * z,
                argument = term.AtPole + reach;
            (double digamma, double trigamma) = Stirling.Excess(argument);
            slope -= term.Power * reach * (LogRatio(argument, term.X * y, term.Xi).Real + digamma);
            curvature += term.Power * reach * ((reach * trigamma) - (kappa * z / y * (term.Xi / argument)));
        }

        return (slope, curvature);
    }

    /// <summary>ln(sum / part) where sum = part + ξ, by whichever form does not cancel.</summary>
    private static Complex LogRatio(Complex sum, Complex part, double xi) =>
        4 * xi * xi < Stirling.SquaredNorm(part) ? Stirling.Log1P(xi / part) : Stirling.Log(sum / part);

    private sealed record Term(int Power, double A, double X, double Xi, double AtPole, double Offset, double Remainder);
}
