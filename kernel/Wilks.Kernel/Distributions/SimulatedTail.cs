using MathNet.Numerics.Distributions;

namespace Wilks.Kernel;

/// <summary>A p-value from statistics simulated under the null, with its Monte Carlo error and the law that matches them.</summary>
internal sealed record SimulatedTail(double LogP, double Error, ScaledChiSquare Law, int Replicates)
{
    // A variance from fewer statistics is noisier than the chi-square law's own shape is wrong.
    private const int FewestForShape = 50;

    // With this many statistics in all and in the tail, counting is as precise as a law, and assumes no shape.
    private const int ManyReplicates = 1000,
        ManyBeyond = 20;

    // In standard errors. Past the first, other draws change the verdict under once in 100; past the second, the law's shape is wrong.
    private const double NearErrors = 2.5,
        DisagreeingErrors = 3;

    /// <summary>(b + 1)/(B + 1), when b of B statistics reach the observed one.</summary>
    public static SimulatedTail Counted(double statistic, double[] simulated, double degreesOfFreedom)
    {
        double p = (Beyond(statistic, simulated) + 1.0) / (simulated.Length + 1);
        ScaledChiSquare law = Matched(Array.FindAll(simulated, double.IsFinite), degreesOfFreedom);
        return new(Math.Log(p), Math.Sqrt(p * (1 - p) / simulated.Length), law, simulated.Length);
    }

    /// <summary>The tail of the matched law, which needs far fewer statistics than a count; but the count if it is precise, or disagrees.</summary>
    public static SimulatedTail Smoothed(double statistic, double[] simulated, double degreesOfFreedom)
    {
        SimulatedTail counted = Counted(statistic, simulated, degreesOfFreedom);
        int count = simulated.Length,
            beyond = Beyond(statistic, simulated);
        SimulatedTail smooth = OfLaw(statistic, counted.Law, count);
        double p = Math.Exp(smooth.LogP);
        bool disagrees = Math.Abs(beyond - (count * p)) > (DisagreeingErrors * Math.Sqrt(count * p * (1 - p))) + 0.5;
        return disagrees || (count >= ManyReplicates && beyond >= ManyBeyond) ? counted : smooth;
    }

    /// <summary>For a law with several humps, which no matched law follows: the count, unless no statistic reaches the observed one.</summary>
    public static SimulatedTail Lumpy(double statistic, double[] simulated, double degreesOfFreedom)
    {
        SimulatedTail counted = Counted(statistic, simulated, degreesOfFreedom),
            smooth = Smoothed(statistic, simulated, degreesOfFreedom);
        return Beyond(statistic, simulated) > 0 || counted.LogP < smooth.LogP ? counted : smooth;
    }

    /// <summary>The tail of a law whose mean and variance come from so many statistics, and whose scale may have a relative error of its own.</summary>
    public static SimulatedTail OfLaw(double statistic, ScaledChiSquare law, int replicates, double scaleError = 0)
    {
        double logP = law.LogUpperTail(statistic),
            z = Deviate(Math.Exp(logP));
        return new(
            logP,
            double.Hypot(Normal.PDF(0, 1, z) * DeviateError(z, replicates), law.TailError(statistic, scaleError)),
            law,
            replicates
        );
    }

    /// <summary>Whether other draws could well put the p-value on the other side of alpha.</summary>
    public bool IsNear(double alpha) =>
        Math.Abs(Deviate(Math.Exp(LogP)) - Deviate(alpha)) < NearErrors * DeviateError(Deviate(alpha), Replicates);

    public static ScaledChiSquare Matched(double[] simulated, double degreesOfFreedom)
    {
        if (simulated.Length == 0)
        {
            return new(degreesOfFreedom, degreesOfFreedom);
        }

        Moments moments = Moments.OfFew(simulated, 1);
        double mean = moments.Mean[0] > 0 ? moments.Mean[0] : degreesOfFreedom,
            variance = moments.Scatter[0] / (simulated.Length - 1);
        return simulated.Length >= FewestForShape && variance > Tolerances.Arithmetic * mean * mean
            ? ScaledChiSquare.Matching(mean, variance)
            : new(mean, degreesOfFreedom);
    }

    private static double Deviate(double p) => Normal.InvCDF(0, 1, Math.Clamp(p, 1e-300, 1 - 1e-15));

    /// <summary>The errors of a mean and of a standard deviation move a normal deviate z by √((1 + z²/2)/B).</summary>
    private static double DeviateError(double z, int replicates) => Math.Sqrt((1 + (z * z / 2)) / replicates);

    /// <summary>A tie to rounding counts as reaching the statistic.</summary>
    private static int Beyond(double statistic, double[] simulated) =>
        simulated.Count(value => value >= statistic * (1 - Tolerances.Typed));
}
