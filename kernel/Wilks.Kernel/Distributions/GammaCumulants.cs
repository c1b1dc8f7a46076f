using System.Numerics;

namespace Wilks.Kernel;

/// <summary>One factor (Γ(a - 2xt) x^(2xt) / Γ(a))^c of the moment generating function of W = -2 ln λ.</summary>
internal sealed record GammaTerm(double A, double X, int Power);

/// <summary>
/// K(t) = Σ c (lnΓ(a - 2xt) - lnΓ(a) + 2xt ln x). As it stands this cancels badly for large N. Since Σ cx = 0,
/// any multiple of x may be taken from each term; without x(z ln z + τ) the rest is of order ξ = a - x:
/// <code>xz ln(1 + ξ/xz) - x ln(1 + ξ/x) + (ξ - ½) ln(A/a) + S(A) - S(a),   A = xz + ξ.</code>
/// Here x is rescaled to put the first pole at z = 0, so that ξ ≥ 0 and A never cancels.
/// </summary>
internal sealed class GammaCumulants : Cumulants
{
    private readonly Term[] terms;

    public GammaCumulants(GammaTerm[] factors)
    {
        GammaTerm first = factors.Where(f => f.Power > 0).Aggregate((a, b) => b.A / b.X < a.A / a.X ? b : a);
        Pole = first.A / (2 * first.X);
        terms = Array.ConvertAll(factors, f =>
        {
            double x = f.X * (first.A / first.X), xi = Math.Max(0, f.A - f.X - (f.X / first.X * (first.A - first.X)));
            return new Term(f.Power, f.A, x, xi, x * Stirling.Log1P(xi / x), Stirling.Remainder(f.A).Real);
        });
    }

    public override double Pole { get; }

    public override Complex At(Complex tau, Complex z)
    {
        bool central = Stirling.SquaredNorm(tau) < 0.25;
        Complex ratio = (central ? tau : Complex.One) / z, sum = Complex.Zero;
        foreach ((int power, double a, double x, double xi, double offset, double remainder) in terms)
        {
            // Near τ = 0 the same expression is regrouped so that every piece vanishes with τ.
            Complex argument = (x * z) + xi;
            Complex value = central
                ? (x * z * Stirling.Log1P(xi / a * ratio)) - (offset * tau) + ((xi - 0.5) * Stirling.Log1P(-x / a * tau))
                : (x * z * Stirling.Log1P(xi / x * ratio)) - offset + ((xi - 0.5) * Stirling.Log(argument / a));
            sum += power * (value + Stirling.Remainder(argument) - remainder);
        }

        return sum;
    }

    public override (double Slope, double Curvature) Derivatives(double z)
    {
        double slope = 0, curvature = 0;
        foreach (Term term in terms)
        {
            double y = term.X * z, argument = y + term.Xi;
            (double digamma, double trigamma) = Stirling.Excess(argument);
            slope -= term.Power * y * (Stirling.Log1P(term.Xi / y) + digamma);
            curvature += term.Power * y * ((y * trigamma) - (term.Xi / argument));
        }

        return (slope, curvature);
    }

    private sealed record Term(int Power, double A, double X, double Xi, double Offset, double Remainder);
}
