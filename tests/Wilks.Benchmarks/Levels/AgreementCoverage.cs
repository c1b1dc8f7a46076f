using MathNet.Numerics.Distributions;
using Wilks.Kernel;

namespace Wilks.Benchmarks;

/// <summary>How often the intervals of <c>agreement</c> cover. The methods are parallel, but the first reads one unit higher.</summary>
internal sealed class AgreementCoverage(int trials, Func<string, bool> isChosen)
{
    private const double Bias = 1;

    private static readonly (string Name, int People, int Replicates, double Missing)[] Designs =
    [
        ("2 methods", 15, 1, 0),
        ("2 methods", 50, 1, 0),
        ("2 methods", 200, 1, 0),
        ("2 methods, 20% missing", 50, 1, 0.2),
        ("2 × 2 replicates", 50, 2, 0),
    ];

    public void Print()
    {
        Console.WriteLine("\n| design | N | scores | bias | limits | concordance | ICC(1,1) | ICC(2,1) | ICC(3,1) | repeatability |");
        Console.WriteLine("|---|---|---|---|---|---|---|---|---|---|");
        foreach ((string name, int people, int replicates, double missing) in Designs)
        {
            foreach (Scores scores in Scores.All.Where(scores => isChosen($"{name} | {people} | {scores.Name}")))
            {
                double?[][] covered = Replicates.Run(trials, 1999, new Work(Environment.ProcessorCount, null, default), random =>
                    Covered(random, scores, people, replicates, missing)
                );
                IEnumerable<string> rates = covered[0].Select((_, k) => $"{100 * covered.Average(trial => trial[k]):F1}");
                Console.WriteLine($"| {name} | {people} | {scores.Name} | {string.Join(" | ", rates)} |");
            }
        }
    }

    private static double Covers(Interval interval, double truth) => interval.Lower <= truth && truth <= interval.Upper ? 1 : 0;

    private static AgreementAnalysis Analyse(Random random, Scores scores, int people, double[] levels, double missing)
    {
        double[][] rows = scores.Rows(random, people, levels.Length);
        foreach (double[] row in rows)
        {
            for (int j = 0; j < row.Length; j++)
            {
                row[j] = random.NextDouble() < missing ? double.NaN : row[j] + levels[j];
            }
        }

        string[] names = Scores.Names(levels.Length);

        // The chi-square law saves calibrating p-values that are not looked at. It leaves the intervals as they are.
        var settings = new Settings { Threads = 1, PMethod = PMethod.ChiSquare };
        return Agreement.Test(Summary.FromRows(rows, names), names.Chunk(levels.Length / 2), settings: settings);
    }

    /// <summary>ICC(1,1) and ICC(2,1) take raters as random, so they are measured on a second sample whose raters' levels are drawn.</summary>
    private static double?[] Covered(Random random, Scores scores, int people, int replicates, double missing)
    {
        const double RaterShare = 0.1;
        (double variance, double covariance) = scores.Moments;
        double within = variance - covariance,
            reach = PairFigures.Z * Math.Sqrt(2 * within);
        double[] levels = Vectors.Tabulate(2 * replicates, j => j < replicates ? Bias : 0);
        AgreementAnalysis result = Analyse(random, scores, people, levels, missing);
        PairAgreement pair = result.Pairs[0].Recommended;
        Interval Icc(int index, double spread) =>
            Analyse(random, scores, people, Vectors.Tabulate(2, _ => Normal.Sample(random, 0, spread)), missing)
                .Intraclass[index]
                .Recommended;
        return
        [
            Covers(pair.Bias, Bias),
            (Covers(pair.LowerLimit, Bias - reach) + Covers(pair.UpperLimit, Bias + reach)) / 2,
            Covers(pair.Concordance, 2 * covariance / ((2 * variance) + (Bias * Bias))),
            replicates > 1 ? null : Covers(Icc(0, 0), covariance / variance),
            replicates > 1 ? null : Covers(Icc(2, Math.Sqrt(RaterShare * within)), covariance / (variance + (RaterShare * within))),
            Covers(result.Intraclass[4].Recommended, covariance / variance),
            replicates > 1 ? Covers(result.Repeatability[0].WithinSd, Math.Sqrt(within)) : null,
        ];
    }
}
