using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;

namespace Wilks.Kernel;

/// <summary>
/// The exact interval for μ + zσ from N normal values is x̄ + k·s, where k√N are quantiles of the noncentral t law with
/// N - 1 degrees of freedom and noncentrality z√N. With S = s/σ, its lower tail is E Φ(√N (kS - z)).
/// </summary>
internal static class NormalQuantileBounds
{
    /// <summary>The two k that each leave alpha/2.</summary>
    public static (double Lower, double Upper) Of(double count, double z, double alpha)
    {
        double Bound(int side)
        {
            double Excess(double k) => Math.Log(Math.Max(Tail(count, z, k, side), double.Epsilon)) - Math.Log(alpha / 2);
            double reach = 1 / Math.Sqrt(count);
            while (Excess(z + (side * reach)) > 0 && double.IsFinite(reach * reach))
            {
                reach *= 2;
            }

            double inner = z - (side * reach),
                outer = z + (side * reach);
            return
                Brent.TryFindRoot(Excess, Math.Min(inner, outer), Math.Max(inner, outer), 1e-13 * reach, 200, out double k)
                || double.IsFinite(k)
                ? k
                : double.NaN;
        }

        return (Bound(-1), Bound(1));
    }

    /// <summary>The trapezoid rule in x = ln S, where the density exp(ν(x - (e^2x - 1)/2)) is smooth and falls off on both sides.</summary>
    private static double Tail(double count, double z, double k, int side)
    {
        const double Negligible = -80;
        double root = Math.Sqrt(count),
            step = 0.1 / root,
            weights = 0,
            sum = 0;
        foreach (int direction in (ReadOnlySpan<int>)[1, -1])
        {
            for (double x = direction * step / 2; ; x += direction * step)
            {
                double logWeight = (count - 1) * (x - (Math.Sinh(x) * Math.Exp(x)));
                if (logWeight < Negligible)
                {
                    break;
                }

                weights += Math.Exp(logWeight);
                sum += Math.Exp(logWeight) * Normal.CDF(0, 1, -side * root * ((k * Math.Exp(x)) - z));
            }
        }

        return sum / weights;
    }
}
