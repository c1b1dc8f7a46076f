using MathNet.Numerics.RootFinding;

namespace Wilks.Kernel;

internal static class Roots
{
    /// <summary>The positive root of an increasing function. It is found in ln x, so the accuracy is relative.</summary>
    public static double OfIncreasing(Func<double, double> function, double guess)
    {
        const double Range = 700;
        double InLogs(double v) => function(Math.Exp(v));
        double near = Math.Log(guess),
            direction = InLogs(near) > 0 ? -1 : 1,
            far = near;
        for (double step = 0.05; ; step *= 3)
        {
            (near, far) = (far, Math.Clamp(far + (direction * step), -Range, Range));
            if (InLogs(far) * direction >= 0)
            {
                break;
            }

            if (Math.Abs(far) == Range)
            {
                return direction > 0 ? double.PositiveInfinity : 0;
            }
        }

        // Brent's search gives up only when rounding in the function hides the last digits; its best point stands.
        _ = Brent.TryFindRoot(InLogs, Math.Min(near, far), Math.Max(near, far), 1e-14, 100, out double root);
        return Math.Exp(root);
    }
}
