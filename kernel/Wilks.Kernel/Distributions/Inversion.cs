using System.Numerics;

namespace Wilks.Kernel;

/// <summary>
/// P(W > w) = (1/2πi) ∫ exp(K(t) - tw) dt/t, by the trapezoid rule on a hyperbola through the saddle point of
/// the integrand. Left of the mean the path passes left of the pole at 0, and gives -P(W ≤ w). So the smaller
/// tail is always computed directly, and as a logarithm.
/// </summary>
internal static class Inversion
{
    // The path leaves at 67.5°, midway between where exp(t²) and exp(-t) stop decaying. The integrand is then
    // analytic in a strip of half-width π/8, and the rule's error is near exp(-2π (π/8) / Step) = 1e-15.
    private const double Bend = 0.41421356237309503;
    private const double Step = 1.0 / 14;
    private const double Negligible = 1e-17;
    private const int MostNodes = 400;

    // Beyond these the saddle point leaves the range of a double, and the leading asymptotic term is exact.
    private const double Smallest = 1e-100,
        Largest = 1e100;

    public static (double LogLower, double LogUpper, double LogDensity) At(Cumulants law, double statistic)
    {
        double w = statistic * law.Pole;
        if (double.IsNaN(w) || w <= 0 || w > Largest)
        {
            return w <= 0 ? (double.NegativeInfinity, 0, double.NegativeInfinity) : (w > 0 ? 0 : w, -w, -w);
        }

        if (w < Smallest / 2)
        {
            // P(W ≤ w) is proportional to w^(f/2), and f/2 is the limit of the slope.
            double exponent = law.Derivatives(1 / Smallest).Slope;
            double lower = At(law, Smallest / law.Pole).LogLower + (exponent * Math.Log(w / Smallest));
            return (lower, Complement(lower), lower + Math.Log(exponent) - Math.Log(statistic));
        }

        bool upper = w >= law.Derivatives(1).Slope;
        (double tau, double z, double width) = Saddle(law, w, upper);
        double peak = law.At(tau, z).Real,
            tail = 0.5,
            density = 0.5;
        for (int node = 1; node < MostNodes; node++)
        {
            double cosh = Math.Cosh(node * Step),
                sinh = Math.Sinh(node * Step);
            Complex move = width * new Complex(Bend * (cosh - 1), sinh);
            Complex value = Complex.Exp(law.At(tau + move, z - move) - peak - (move * w)) * new Complex(cosh, -Bend * sinh);
            density += value.Real;
            tail += (value / (1 + (move / tau))).Real;
            if (Stirling.SquaredNorm(value) < Negligible * Negligible)
            {
                break;
            }
        }

        double scale = peak - (tau * w) + Math.Log(width * Step / Math.PI);
        double logTail = scale + Math.Log(tail / Math.Abs(tau)),
            logDensity = scale + Math.Log(density * law.Pole);
        return upper ? (Complement(logTail), logTail, logDensity) : (logTail, Complement(logTail), logDensity);
    }

    /// <summary>
    /// The w with this upper or lower tail, by bracketed Newton steps on the tail's logarithm, whose slope comes from the
    /// density. Far out, that logarithm is linear in w for the upper tail and in v = ln w for the lower, so the steps are too.
    /// </summary>
    public static double Quantile(Cumulants law, double tail, bool upper)
    {
        if (tail > 0.5)
        {
            return Quantile(law, 1 - tail, !upper);
        }

        // A step squares the error, so the one that starts this near ends at rounding.
        const double NearEnough = 1e-8;
        const double Range = 750;
        const int MostIterations = 200;
        (double slope, double curvature) = law.Derivatives(1);
        double low = -Range,
            high = Range,
            outwards = upper ? 1 : -1;

        // The search starts where Chernoff's bound would put the quantile of a normal law with this mean and variance.
        double v = Math.Log(slope / law.Pole) + (outwards * Stirling.Log1P(Math.Sqrt(-2 * Math.Log(2 * tail) * curvature) / slope));
        for (int iteration = 0; iteration < MostIterations && !double.IsNaN(v); iteration++)
        {
            (double logLower, double logUpper, double logDensity) = At(law, Math.Exp(v));
            double logTail = upper ? logUpper : logLower,
                shortfall = outwards * (logTail - Math.Log(tail)),
                step = shortfall * Math.Exp(logTail - logDensity - v),
                next = v + (upper ? Stirling.Log1P(step) : step);
            if (Math.Abs(shortfall) < NearEnough || next == v)
            {
                return Math.Exp(next);
            }

            (low, high) = shortfall > 0 ? (v, high) : (low, v);
            v = next > low && next < high ? next : (low + high) / 2;
        }

        return Math.Exp(v);
    }

    private static double Complement(double logProbability) => Stirling.Log1P(-Math.Exp(logProbability));

    /// <summary>
    /// Solves K'(τ) = w + 1/τ by bracketed Newton steps in v: the logit of τ on the right of 0, and ln(-τ) on
    /// the left. Any point near the saddle gives the same integral, so a tenth of its width is close enough.
    /// </summary>
    private static (double Tau, double Z, double Width) Saddle(Cumulants law, double w, bool upper)
    {
        const double Range = 300,
            LongestStep = 8;
        double low = -Range,
            high = Range,
            mean = law.Derivatives(1).Slope;
        double v = Math.Log(Math.Abs(upper ? (w / mean) - 1 : (mean / w) - 1) + (1 / Math.Sqrt(mean)));
        for (int iteration = 0; ; iteration++)
        {
            double odds = Math.Exp(v),
                z = upper ? 1 / (1 + odds) : 1 + odds,
                tau = upper ? odds * z : -odds;
            (double slope, double curvature) = law.Derivatives(z);
            double width = z / Math.Sqrt(curvature + Math.Pow(z / tau, 2));
            double excess = ((slope / z) - w - (1 / tau)) * width; // distance past the saddle, in widths
            // The contour need only pass near the saddle point: a tenth of its width costs no digit.
            const double NearEnough = 0.1;
            const int MostIterations = 200;
            if (Math.Abs(excess) < NearEnough || iteration == MostIterations)
            {
                return (tau, z, width);
            }

            (low, high) = excess > 0 == upper ? (low, v) : (v, high);
            double next = v - Math.Clamp(excess * width / (upper ? tau * z : tau), -LongestStep, LongestStep);
            v = next > low && next < high ? next : (low + high) / 2;
        }
    }
}
