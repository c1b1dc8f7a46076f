using Wilks.Kernel;

namespace Wilks.Benchmarks;

/// <summary>How often the intervals of alpha and omega cover. Parallel forms on different scales are congeneric.</summary>
internal sealed class ReliabilityCoverage(int trials)
{
    public void Print()
    {
        Console.WriteLine(
            $"\n| alpha / omega | N | {string.Join(" | ", Scores.All.Select(scores => scores.Name))} |\n|---|---|---|---|---|---|---|"
        );
        foreach (int forms in new[] { 4, 8 })
        {
            Console.WriteLine($"| {forms} forms | 100 | {string.Join(" | ", Scores.All.Select(scores => Cell(scores, forms, 100)))} |");
        }
    }

    private string Cell(Scores scores, int forms, int people)
    {
        double[] scales = Vectors.Tabulate(forms, j => 1 + ((double)j / forms));
        double squares = Vectors.Dot(scales, scales),
            ofTruth = Math.Pow(scales.Sum(), 2) * scores.Moments.Covariance,
            total = ofTruth + (squares * (scores.Moments.Variance - scores.Moments.Covariance)),
            alpha = forms / (forms - 1.0) * (1 - (squares * scores.Moments.Variance / total));
        (bool Alpha, bool Omega) Covered(Random random)
        {
            IEnumerable<double[]> rows = scores.Rows(random, people, forms).Select(row => Vectors.Tabulate(forms, j => scales[j] * row[j]));

            // The chi-square law saves calibrating p-values that are not looked at. It leaves the intervals as they are.
            LadderAnalysis result = Ladder.Test(
                Summary.FromRows(rows, Scores.Names(forms)),
                new Settings { Threads = 1, PMethod = PMethod.ChiSquare }
            );
            return (
                result.Alpha.Lower <= alpha && alpha <= result.Alpha.Upper,
                result.Omega.Lower <= ofTruth / total && ofTruth / total <= result.Omega.Upper
            );
        }

        (bool Alpha, bool Omega)[] covered = Replicates.Run(trials, 1971, new Work(Environment.ProcessorCount, null, default), Covered);
        return $"{100.0 * covered.Count(trial => trial.Alpha) / trials:F1} / {100.0 * covered.Count(trial => trial.Omega) / trials:F1}";
    }
}
