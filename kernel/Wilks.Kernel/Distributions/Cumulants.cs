using System.Numerics;

namespace Wilks.Kernel;

/// <summary>
/// K = ln E[exp(tW)] for W ≥ 0, as a function of τ = t / <see cref="Pole"/>. Callers pass z = 1 - τ as well,
/// because each of the two is needed with full relative accuracy where it is small.
/// </summary>
internal abstract class Cumulants
{
    /// <summary>The first singularity of K.</summary>
    public abstract double Pole { get; }

    public abstract Complex At(Complex tau, Complex z);

    /// <summary>z·dK/dτ and z²·d²K/dτ² on the real axis. The factors keep both in range in the far tails.</summary>
    public abstract (double Slope, double Curvature) Derivatives(double z);
}

/// <summary>The chi-square law: K = -(f/2) ln z + δτ/2z, with noncentrality δ.</summary>
internal sealed class ChiSquareCumulants(double degreesOfFreedom, double noncentrality = 0) : Cumulants
{
    public override double Pole => 0.5;

    public override Complex At(Complex tau, Complex z) =>
        (-degreesOfFreedom / 2 * (Stirling.IsNearZero(tau) ? Stirling.Log1P(-tau) : Stirling.Log(z))) + (noncentrality / 2 * tau / z);

    public override (double Slope, double Curvature) Derivatives(double z) =>
        ((degreesOfFreedom + (noncentrality / z)) / 2, (degreesOfFreedom / 2) + (noncentrality / z));
}
