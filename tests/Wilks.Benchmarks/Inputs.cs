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
    public static string Labelled(string scores) => Prefixed(scores, "id,site", i => $"P{i},{Sites[i % Sites.Length]}");

    /// <summary>The same scores, dealt out among so many classes.</summary>
    public static string InClasses(string scores, int classes) => Prefixed(scores, "class", i => $"C{i % classes}");

    /// <summary>The first four scores of so many people, with one in each row.</summary>
    public static string Long(string scores, string idPrefix, int people = 500_000) =>
        Derived(scores, $"long{idPrefix}", () =>
            File.ReadLines(scores)
                .Skip(1)
                .Take(people)
                .SelectMany((line, i) => line.Split(',').Take(4).Select((score, j) => $"{idPrefix}{i},x{j + 1},{score}"))
                .Prepend("id,form,score")
        );

    private static string Prefixed(string scores, string names, Func<int, string> cells) =>
        Derived(scores, names, () => File.ReadLines(scores).Select((line, i) => $"{(i == 0 ? names : cells(i))},{line}"));

    private static string Derived(string scores, string name, Func<IEnumerable<string>> lines)
    {
        string path = Path.ChangeExtension(scores, $"{name}.csv");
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
