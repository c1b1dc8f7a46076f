using MathNet.Numerics.Distributions;
using Wilks.Kernel;

namespace Wilks.Benchmarks;

/// <summary>How often each method rejects a true H_mvc and H_vc at 5%, for 4 parallel forms and 100 people.</summary>
internal static class Levels
{
    private const int People = 100,
        Resamples = 199;

    public static void Run(int trials)
    {
        string[] names = ["a", "b", "c", "d"];
        double[] Sum(double common, Func<double> own) => Array.ConvertAll(names, _ => common + own());
        double[] Gaussian(Random random) => Sum(Normal.Sample(random, 0, 1), () => Normal.Sample(random, 0, 1));
        (string Name, Func<Random, double[]> Row)[] populations =
        [
            ("normal", Gaussian),
            ("multivariate t, 5 df", random =>
                Math.Sqrt(5 / ChiSquared.Sample(random, 5)) is var scale ? Array.ConvertAll(Gaussian(random), x => scale * x) : []
            ),
            ("skewed (exponential)", random => Sum(Exponential.Sample(random, 1), () => Exponential.Sample(random, 1))),
        ];

        Console.WriteLine("| scores | exact, mvc | permutation, mvc | bootstrap, mvc | bootstrap, vc |\n|---|---|---|---|---|");
        foreach ((string name, Func<Random, double[]> row) in populations)
        {
            bool[][] rejections = Replicates.Run(
                trials,
                1,
                Environment.ProcessorCount,
                random =>
                {
                    Summary data = Summary.FromRows(Enumerable.Range(0, People).Select(_ => row(random)), names);
                    bool Rejects(Hypothesis hypothesis, PMethod method) =>
                        Models
                            .Compare(
                                data,
                                hypothesis,
                                Hypotheses.Unrestricted,
                                new Settings
                                {
                                    PMethod = method,
                                    Replicates = Resamples,
                                    Seed = random.Next(),
                                    Threads = 1,
                                }
                            )
                            .Rejects;
                    Hypothesis mvc = Hypotheses.Parallel(),
                        vc = Hypotheses.EqualCovariances();
                    return new[]
                    {
                        Rejects(mvc, PMethod.Exact),
                        Rejects(mvc, PMethod.Permutation),
                        Rejects(mvc, PMethod.Bootstrap),
                        Rejects(vc, PMethod.Bootstrap),
                    };
                },
                null,
                default
            );
            Console.WriteLine(
                $"| {name} | {string.Join(" | ", Enumerable.Range(0, 4).Select(k => $"{100.0 * rejections.Count(trial => trial[k]) / trials:F2}%"))} |"
            );
        }
    }
}
