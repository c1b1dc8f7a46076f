using System.Globalization;
using MathNet.Numerics.Distributions;
using Wilks.Kernel;

namespace Wilks.Benchmarks;

/// <summary>Whether curved fits climb as high as lavaan's and nlme's, and how often each has no answer.</summary>
internal static class MaximaRace
{
    private static readonly string[] Patterns = ["congeneric", "ar1", "ar1-heterogeneous"];

    public static void Run() => Run(Vectors.Tabulate(1000, SmallSample));

    /// <summary>Each file is a CSV of scores alone.</summary>
    public static void Run(string[] files)
    {
        string list = Path.Join(Inputs.Folder, "samples.txt");
        File.WriteAllLines(list, files);
        if (Race.Run("Rscript", [Race.Peer("maxima.R"), list]) is not { } run)
        {
            return;
        }

        string[][] theirs = [.. run.Output.Trim().Split('\n').Select(line => line.Split(' '))];
        Console.WriteLine(
            $"\n| of {files.Length} samples | the same | Wilks higher | peer higher | only Wilks fits | only the peer | neither |"
        );
        Console.WriteLine("|---|---|---|---|---|---|---|");
        foreach ((int k, string pattern) in Patterns.Index())
        {
            int[] outcomes = Vectors.Tabulate(files.Length, i =>
                Outcome(Ours(files[i], pattern), double.Parse(theirs[i][k], CultureInfo.InvariantCulture))
            );
            Console.WriteLine($"| `{pattern}` | {string.Join(" | ", Vectors.Tabulate(6, kind => outcomes.AsSpan().Count(kind)))} |");
            foreach (int i in Vectors.Indices(files.Length).Where(i => outcomes[i] is 2 or 4))
            {
                Console.Error.WriteLine($"{pattern}, {files[i]}: {Ours(files[i], pattern)} against {theirs[i][k]}");
            }
        }
    }

    /// <summary>The column of the table.</summary>
    private static int Outcome(double ours, double theirs) =>
        (double.IsNaN(ours), double.IsNaN(theirs)) switch
        {
            (false, false) when Math.Abs(ours - theirs) <= 1e-6 * Math.Abs(theirs) => 0,
            (false, false) => ours > theirs ? 1 : 2,
            (false, true) => 3,
            (true, false) => 4,
            (true, true) => 5,
        };

    private static double Ours(string file, string pattern)
    {
        try
        {
            return Models.Fit(Summary.FromFile(file), Hypotheses.Parse($"free/{pattern}")).Fit.LogLikelihood;
        }
        catch (WilksException)
        {
            return double.NaN;
        }
    }

    /// <summary>4 to 7 forms and 15 to 50 people, with one factor or two. One sample in four has gaps.</summary>
    private static string SmallSample(int number)
    {
        Random random = Replicates.Stream(1971, number);
        (int forms, int people, int factors) = (random.Next(4, 8), random.Next(15, 51), random.Next(1, 3));
        double[] loadings = Vectors.Tabulate(forms, _ => 0.4 + random.NextDouble());
        string Row()
        {
            double[] abilities = Vectors.Tabulate(factors, _ => Normal.Sample(random, 0, 1));
            double Score(int j) => Normal.Sample(random, loadings[j] * (abilities[0] + abilities[j % factors]) / 2, 0.8);
            return string.Join(',', Vectors.Tabulate(forms, j => number % 4 == 0 && j > 0 && random.Next(10) == 0 ? "" : $"{Score(j):F4}"));
        }

        string path = Path.Join(Directory.CreateDirectory(Path.Join(Inputs.Folder, "samples")).FullName, $"{number}.csv");
        File.WriteAllLines(path, [string.Join(',', Scores.Names(forms)), .. Vectors.Tabulate(people, _ => Row())]);
        return path;
    }
}
