using MathNet.Numerics.Distributions;

namespace Wilks.Benchmarks;

/// <summary>A law of parallel forms: each score has mean 0 and is a person's own part plus an error, and any two correlate about 0.5.</summary>
internal sealed record Scores(string Name, Func<Random, int, double[]> Row)
{
    // A skewed rating scale: the shares of its five points are about 7%, 14%, 24%, 31% and 24%.
    private static readonly double[] Thresholds = [-2.1, -1.15, -0.2, 1];
    private static readonly double MeanRating = Thresholds.Sum(t => Normal.CDF(0, Math.Sqrt(2), -t));

    public static Scores Gaussian { get; } = Summed("normal", random => Normal.Sample(random, 0, 1));

    public static Scores Student { get; } =
        new("t5", (random, forms) =>
        {
            double scale = Math.Sqrt(5 / ChiSquared.Sample(random, 5));
            return Array.ConvertAll(Gaussian.Row(random, forms), score => scale * score);
        });

    public static Scores Skewed { get; } = Summed("exponential", random => Exponential.Sample(random, 1) - 1);

    public static Scores Lognormal { get; } = Summed("lognormal", random => LogNormal.Sample(random, 0, 1) - Math.Exp(0.5));

    public static Scores FivePoint { get; } =
        new("five-point", (random, forms) => Array.ConvertAll(Gaussian.Row(random, forms), score => Thresholds.Count(t => score > t) - MeanRating));

    public static Scores[] All { get; } = [Gaussian, Student, Skewed, Lognormal, FivePoint];

    public static string[] Names(int forms) => [.. Enumerable.Range(1, forms).Select(j => $"x{j}")];

    public double[][] Rows(Random random, int people, int forms) => [.. Enumerable.Range(0, people).Select(_ => Row(random, forms))];

    private static Scores Summed(string name, Func<Random, double> part) =>
        new(name, (random, forms) =>
        {
            double own = part(random);
            return [.. Enumerable.Range(0, forms).Select(_ => own + part(random))];
        });
}
