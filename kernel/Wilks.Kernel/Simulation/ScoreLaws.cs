using MathNet.Numerics.Distributions;

namespace Wilks.Kernel;

internal enum ScoreLaw
{
    Normal,
    Exponential,
    Lognormal,

    /// <summary>Student's t with 5 degrees of freedom, whose scale a person's scores share.</summary>
    Student,

    /// <summary>A skewed rating scale.</summary>
    FivePoint,

    /// <summary>Normal, but a quarter of the scores are at the highest possible.</summary>
    Ceiling,
    Binary,

    /// <summary>The same moments in other shapes: exponential, normal and uniform by turns, over the groups or else the forms.</summary>
    Mixed,
}

/// <summary>Parallel scores of mean 0 and variance 1. Each is a person's own part plus an error, perhaps cut or rounded.</summary>
internal static class ScoreLaws
{
    private const double CeilingAt = 0.6745,
        StudentFreedom = 5;

    // The five points get about 7%, 14%, 24%, 31% and 24% of the people; the one threshold passes 31%.
    private static readonly double[] FivePoints = [-1.48, -0.81, -0.14, 0.71],
        TwoPoints = [0.5];

    /// <summary>Whether two scores have just the correlation that was asked for. Cutting and rounding lower it.</summary>
    public static bool KeepsCorrelation(ScoreLaw law) => law is not (ScoreLaw.FivePoint or ScoreLaw.Ceiling or ScoreLaw.Binary);

    public static double[] Row(ScoreLaw law, Random random, int forms, double correlation, int? group)
    {
        double own = Math.Sqrt(correlation) * Part(law, random, group ?? 1),
            scale = law == ScoreLaw.Student ? Math.Sqrt((StudentFreedom - 2) / ChiSquared.Sample(random, StudentFreedom)) : 1;
        return Vectors.Tabulate(forms, j => Cut(law, scale * (own + (Math.Sqrt(1 - correlation) * Part(law, random, group ?? j)))));
    }

    private static double Part(ScoreLaw law, Random random, int turn) =>
        (law, turn % 3) switch
        {
            (ScoreLaw.Exponential, _) or (ScoreLaw.Mixed, 0) => Exponential.Sample(random, 1) - 1,
            (ScoreLaw.Mixed, 2) => Math.Sqrt(12) * (random.NextDouble() - 0.5),
            (ScoreLaw.Lognormal, _) => (LogNormal.Sample(random, 0, 1) - Math.Exp(0.5)) / Math.Sqrt((Math.E - 1) * Math.E),
            _ => Normal.Sample(random, 0, 1),
        };

    private static double Cut(ScoreLaw law, double score) =>
        law switch
        {
            ScoreLaw.FivePoint => Rated(score, FivePoints),
            ScoreLaw.Binary => Rated(score, TwoPoints),
            ScoreLaw.Ceiling => Capped(score),
            _ => score,
        };

    /// <summary>The number of thresholds passed, whose square has the mean Σ (2k + 1) P(Z > t_k).</summary>
    private static double Rated(double score, double[] thresholds)
    {
        double[] passing = Array.ConvertAll(thresholds, threshold => Normal.CDF(0, 1, -threshold));
        double mean = Vectors.Sum(passing),
            square = passing.Select((share, k) => ((2 * k) + 1) * share).Sum();
        return (thresholds.Count(threshold => score > threshold) - mean) / Math.Sqrt(square - (mean * mean));
    }

    /// <summary>min(Z, c), with mean cQ - φ and mean square 1 - Q - cφ + c²Q, for the tail Q and the density φ at c.</summary>
    private static double Capped(double score)
    {
        double tail = Normal.CDF(0, 1, -CeilingAt),
            density = Normal.PDF(0, 1, CeilingAt),
            mean = (CeilingAt * tail) - density,
            square = 1 - tail + (CeilingAt * mean);
        return (Math.Min(score, CeilingAt) - mean) / Math.Sqrt(square - (mean * mean));
    }
}
