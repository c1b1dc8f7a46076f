using System.Globalization;
using MathNet.Numerics.Distributions;
using Wilks.Kernel;

namespace Wilks.Benchmarks;

/// <summary>Seeded inputs. Files are written once, under .artifacts.</summary>
internal static class Inputs
{
    private static readonly string[] Sites = ["north", "south", "east"];

    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    public static string Folder { get; } = Directory.CreateDirectory(Path.Join(Root, ".artifacts", "benchmarks")).FullName;

    public static double[] Rows(int rows, int columns)
    {
        var values = new double[rows * columns];
        Normal.Samples(Replicates.Stream(1946, 0), values, 0, 1);
        return values;
    }

    /// <summary>I + J/2, whose determinant is 1 + order/2.</summary>
    public static double[] Compound(int order) =>
        [.. Enumerable.Range(0, order * order).Select(entry => entry % (order + 1) == 0 ? 1.5 : 0.5)];

    /// <summary>Parallel forms with mean 500, standard deviation 100 and correlation 0.64, to two decimals.</summary>
    public static string Scores(int rows, int columns, double missing = 0)
    {
        string path = Path.Join(Folder, $"scores-{rows}x{columns}-{missing}.csv");
        if (!File.Exists(path))
        {
            Random random = Replicates.Stream(1946, 0);
            string Row(double ability) =>
                string.Join(
                    ',',
                    Enumerable
                        .Range(0, columns)
                        .Select(_ =>
                            random.NextDouble() < missing
                                ? ""
                                : Normal.Sample(random, ability, 60).ToString("F2", CultureInfo.InvariantCulture)
                        )
                );
            string header = string.Join(',', Enumerable.Range(1, columns).Select(j => $"x{j}"));
            File.WriteAllLines(path + ".part", Enumerable.Range(0, rows).Select(_ => Row(Normal.Sample(random, 500, 80))).Prepend(header));
            File.Move(path + ".part", path);
        }

        return path;
    }

    /// <summary>The same scores as people keep them, with an identifier and one of three sites.</summary>
    public static string Labelled(string scores) =>
        Derived("labelled.csv", () =>
            File.ReadLines(scores).Select((line, i) => i == 0 ? $"id,site,{line}" : $"P{i},{Sites[i % Sites.Length]},{line}")
        );

    /// <summary>The first four scores of 500,000 people, with one in each row.</summary>
    public static string Long(string scores, string idPrefix) =>
        Derived($"long{idPrefix}.csv", () =>
            File.ReadLines(scores)
                .Skip(1)
                .Take(500_000)
                .SelectMany((line, i) => line.Split(',').Take(4).Select((score, j) => $"{idPrefix}{i},x{j + 1},{score}"))
                .Prepend("id,form,score")
        );

    private static string Derived(string name, Func<IEnumerable<string>> lines)
    {
        string path = Path.Join(Folder, name);
        if (!File.Exists(path))
        {
            File.WriteAllLines(path + ".part", lines());
            File.Move(path + ".part", path);
        }

        return path;
    }

    private static string FindRoot(string folder) =>
        File.Exists(Path.Join(folder, "Hybrid.sln")) ? folder : FindRoot(Path.GetDirectoryName(folder)!);
}
