using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace Wilks.Benchmarks;

/// <summary>A law of parallel forms: each score has mean 0 and is a person's own part plus an error, and any two correlate about 0.5.</summary>
internal sealed record Scores(string Name, (double Variance, double Covariance) Moments, Func<Random, int, double[]> Row)
{
    // A skewed rating scale: the shares of its five points are about 7%, 14%, 24%, 31% and 24%.
    private static readonly double[] Thresholds = [-2.1, -1.15, -0.2, 1];
    private static readonly double MeanRating = Thresholds.Sum(t => Normal.CDF(0, Math.Sqrt(2), -t));

    public static Scores Gaussian { get; } = Summed("normal", 1, random => Normal.Sample(random, 0, 1));

    public static Scores Student { get; } = new("t5", (10.0 / 3, 5.0 / 3), (random, forms) =>
        {
            double scale = Math.Sqrt(5 / ChiSquared.Sample(random, 5));
            return Array.ConvertAll(Gaussian.Row(random, forms), score => scale * score);
        });

    public static Scores Skewed { get; } = Summed("exponential", 1, random => Exponential.Sample(random, 1) - 1);

    public static Scores Lognormal { get; } =
        Summed("lognormal", (Math.E - 1) * Math.E, random => LogNormal.Sample(random, 0, 1) - Math.Exp(0.5));

    public static Scores FivePoint { get; } =
        new("five-point", RatingMoments(), (random, forms) =>
            Array.ConvertAll(Gaussian.Row(random, forms), score => Thresholds.Count(t => score > t) - MeanRating)
        );

    public static Scores[] All { get; } = [Gaussian, Student, Skewed, Lognormal, FivePoint];

    public static string[] Names(int forms) => [.. Enumerable.Range(1, forms).Select(j => $"x{j}")];

    public double[][] Rows(Random random, int people, int forms) => [.. Enumerable.Range(0, people).Select(_ => Row(random, forms))];

    /// <summary>By quadrature over the person's own part, given which two ratings are independent.</summary>
    private static (double Variance, double Covariance) RatingMoments()
    {
        static double Mean(double own) => Thresholds.Sum(t => Normal.CDF(0, 1, own - t));
        double square = Thresholds.Sum(s => Thresholds.Sum(t => Normal.CDF(0, Math.Sqrt(2), -Math.Max(s, t)))),
            product = Integrate.OnClosedInterval(own => Normal.PDF(0, 1, own) * Mean(own) * Mean(own), -9, 9);
        return (square - (MeanRating * MeanRating), product - (MeanRating * MeanRating));
    }

    private static Scores Summed(string name, double variance, Func<Random, double> part) =>
        new(name, (2 * variance, variance), (random, forms) =>
        {
            double own = part(random);
            return [.. Enumerable.Range(0, forms).Select(_ => own + part(random))];
        });
}
