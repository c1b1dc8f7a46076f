using Wilks.Kernel;

namespace Wilks.Benchmarks;

/// <summary>How often the default verdict rejects at 5%, and how often 95% intervals cover, in seeded trials.</summary>
internal sealed class Levels(int trials, string filter)
{
    private static readonly Trial[] UnderNormality =
    [
        Trial.OneSample(4, 10),
        Trial.OneSample(10, 25),
        Trial.OneSample(2, 5).Missing(20),
        Trial.OneSample(4, 10).Missing(20),
        Trial.OneSample(3, 20).Missing(10),
        Trial.OneSample(6, 60).Missing(20),
        Trial.OneSample(10, 25).Missing(5),
        Trial.OneSample(10, 50).Missing(10),
        Trial.OneSample(10, 300).Missing(20),
        Trial.OneSample(3, 40).Screened(),
        Trial.Sets(30).Missing(10),
        Trial.Groups(3, 15, 25).Missing(20),
        Trial.Anchor(3, 15, 25).Missing(20),
        Trial.Pattern("free/tau-equivalent", 4, 10),
        Trial.Pattern("free/tau-equivalent", 10, 25),
        Trial.Pattern("free/tau-equivalent", 20, 50),
        Trial.Pattern("free/tau-equivalent", 10, 200),
        Trial.Pattern("linear/toeplitz", 4, 10),
        Trial.Pattern("linear/toeplitz", 10, 25),
        Trial.Pattern("linear/toeplitz", 4, 20).Missing(20),
        Trial.Pattern("free/congeneric", 6, 30),
        Trial.Pattern("free/ar1", 4, 10).Autoregressive(),
    ];

    private static readonly Trial[] UnderAnyLaw =
    [
        Trial.OneSample(4, 30),
        Trial.OneSample(10, 30),
        Trial.OneSample(2, 50),
        Trial.OneSample(4, 50),
        Trial.OneSample(10, 50),
        Trial.OneSample(4, 200),
        Trial.OneSample(10, 2000),
        Trial.OneSample(10, 5000),
        Trial.OneSample(4, 20_000),
        Trial.Sets(30),
        Trial.Sets(50),
        Trial.Crossed(50),
        Trial.Groups(3, 15, 15),
        Trial.Groups(3, 20, 30),
        Trial.Groups(3, 20, 50, 200),
        Trial.Groups(3, 5000, 15_000),
        Trial.Anchor(3, 15, 15),
        Trial.Anchor(3, 20, 30),
        Trial.Anchor(3, 500, 1500),
        Trial.Pattern("free/compound", 4, 30),
        Trial.Pattern("free/compound", 4, 50),
        Trial.Pattern("free/tau-equivalent", 4, 50),
        Trial.Pattern("linear/toeplitz", 4, 50),
        Trial.Pattern("free/circular", 10, 50),
        Trial.Pattern("free/circular", 16, 100),
        Trial.Pattern("free/toeplitz", 6, 200),
        Trial.Pattern("free/congeneric", 5, 100),
        Trial.OneSample(4, 50).Missing(20),
        Trial.OneSample(4, 300).Missing(20),
        Trial.Groups(2, 20, 30).Missing(10),
    ];

    private static readonly Trial[] Alternatives =
    [
        Trial.OneSample(4, 30).Moved(0.6, 1.2),
        Trial.OneSample(10, 50).Moved(0.6, 1.3),
        Trial.OneSample(4, 200).Moved(0.1, 1.15),
        Trial.Groups(3, 20, 30).Moved(0.8, 1.3),
        Trial.Anchor(3, 20, 30).Moved(0.8, 1.3),
    ];

    public static Dictionary<string, Action<Levels>> Tables { get; } =
        new()
        {
            ["normal"] = levels => levels.OnNormalScores(),
            ["tails"] = levels => levels.OnAnyScores(),
            ["power"] = levels => levels.Power(),
            ["intervals"] = levels => levels.Coverage(),
            ["agreement"] = levels => new AgreementCoverage(levels.Trials, levels.IsChosen).Print(),
            ["reliability"] = levels => new ReliabilityCoverage(levels.Trials).Print(),
        };

    public int Trials => trials;

    private void OnNormalScores()
    {
        Console.WriteLine("\n| normal scores | p | N | chi-square | default | could be fitted |\n|---|---|---|---|---|---|");
        foreach (Trial trial in Chosen(UnderNormality))
        {
            (double[] rates, double fitted) = Rates(trial, Scores.Gaussian, result =>
                [result.Headline.Unmodified.ChiSquarePValue <= 0.05, result.Rejects]
            );
            Console.WriteLine($"| {trial} | {rates[0]:F1} | {rates[1]:F1} | {fitted:F0}% |");
        }
    }

    private void OnAnyScores()
    {
        Heading("design");
        foreach (Trial trial in Chosen(UnderAnyLaw))
        {
            Line($"{trial}", scores =>
            {
                double[] rates = Rates(trial, scores, result => [result.Rejects, Uncalibrated(result)]).Percent;
                return $"{rates[0]:F1} ({rates[1]:F0})";
            });
        }
    }

    private void Power()
    {
        Console.WriteLine("\n| normal scores that differ | p | N | exact law | default |\n|---|---|---|---|---|");
        foreach (Trial trial in Chosen(Alternatives))
        {
            double[] rates = Rates(trial, Scores.Gaussian, result => [Uncalibrated(result), result.Rejects]).Percent;
            Console.WriteLine($"| {trial} | {rates[0]:F1} | {rates[1]:F1} |");
        }
    }

    private void Coverage()
    {
        static bool Covers(Interval interval, double truth) => interval.Lower <= truth && truth <= interval.Upper;
        (string Name, Trial Trial, Func<Analysis, bool> Holds)[] claims =
        [
            ("gap in SDs covers", Trial.OneSample(4, 200), result => Covers(result.Differences[0].Standardised, 0)),
            ("SD ratio covers", Trial.OneSample(4, 200), result => Covers(result.Differences[0].SdRatio, 1)),
            ("SD ratio covers", Trial.OneSample(2, 200), result => Covers(result.Differences[0].SdRatio, 1)),
            ("SD ratio covers", Trial.OneSample(4, 200).Missing(20), result => Covers(result.Differences[0].SdRatio, 1)),
            ("SD ratio covers", Trial.Groups(2, 100, 100), result => Covers(result.Differences[0].SdRatio, 1)),
            ("RMSEA's lower bound is 0", Trial.OneSample(10, 30), result => result.Headline.RecommendedRmsea.Lower == 0),
            ("`meansAlone` does not reject", Trial.OneSample(4, 50), result => result.MeansAlone?.PValue > 0.05),
            ("`meansAlone` does not reject", Trial.OneSample(4, 30).Missing(20), result => result.MeansAlone?.PValue > 0.05),
            ("`meansAlone` does not reject", Trial.Groups(2, 20, 200).Spread(2), result => result.MeansAlone?.PValue > 0.05),
            ("`meansAlone` does not reject", Trial.Anchor(3, 20, 50, 200), result => result.MeansAlone?.PValue > 0.05),
        ];
        Heading("claim");
        foreach ((string name, Trial trial, Func<Analysis, bool> holds) in claims.Where(claim => IsChosen($"{claim.Name}: {claim.Trial}")))
        {
            Line($"{name}: {trial}", scores => $"{Rates(trial, scores, result => [holds(result)]).Percent[0]:F1}");
        }
    }

    private static bool Uncalibrated(Analysis result) => (result.Headline.Bartlett ?? result.Headline.Unmodified).PValue <= 0.05;

    private static void Heading(string first) =>
        Console.WriteLine(
            $"\n| {first} | p | N | {string.Join(" | ", Scores.All.Select(scores => scores.Name))} |\n|---|---|---|---|---|---|---|---|"
        );

    private static void Line(string first, Func<Scores, string> cell) =>
        Console.WriteLine($"| {first} | {string.Join(" | ", Scores.All.Select(cell))} |");

    private bool IsChosen(string row) => System.Text.RegularExpressions.Regex.IsMatch(row, filter);

    private IEnumerable<Trial> Chosen(Trial[] all) => all.Where(trial => IsChosen($"{trial}"));

    /// <summary>Each trial draws samples until one can be fitted, so that every rate is over the full number of trials.</summary>
    private (double[] Percent, double Fitted) Rates(Trial trial, Scores scores, Func<Analysis, bool[]> outcomes)
    {
        (bool[] Outcomes, int Draws) Run(Random random)
        {
            for (int draws = 1; ; draws++)
            {
                try
                {
                    return (outcomes(trial.Analyse(trial.Draw(random, scores), new Settings { Seed = random.Next(), Threads = 1 })), draws);
                }
                catch (WilksException) when (draws < 1000)
                {
                    // The free fit does not exist for this sample.
                }
            }
        }

        (bool[] Outcomes, int Draws)[] results = Replicates.Run(trials, 1946, new Work(Environment.ProcessorCount, null, default), Run);
        double Percent(int k) => 100.0 * results.Count(result => result.Outcomes[k]) / trials;
        return (Vectors.Tabulate(results[0].Outcomes.Length, Percent), 100.0 * trials / results.Sum(result => result.Draws));
    }
}
