using System.Globalization;
using System.Text.Json;

namespace Wilks.Benchmarks;

/// <summary>Whole processes: the installed tool against R, and against itself on more data.</summary>
internal static class ToolRaces
{
    private static readonly Lazy<string> Tool = new(Install);

    public static void Run()
    {
        Race.Heading("whole process");
        foreach (
            (string work, string file, string peer, double target) in new[]
            {
                ("100 × 4", Inputs.Scores(100, 4), "fread", 2),
                ("2,000,000 × 20, 280 MB", Inputs.Scores(2_000_000, 20), "fread", 4),
                ("20,000 × 20, 10% missing", Inputs.Scores(20_000, 20, 0.1), "lavaan", 20),
            }
        )
        {
            Lap ours = Wilks(file);
            Lap? theirs = Best(peer == "lavaan" ? 2 : 5, ["Rscript", Race.Peer("peer.R"), peer, file], output =>
                double.Parse(output, CultureInfo.InvariantCulture)
            );
            Race.Report(
                work,
                ours,
                peer == "fread" ? "R, closed form" : peer,
                theirs,
                target,
                1e-5,
                $"{ours.Megabytes:F0} MB against {theirs?.Megabytes:F0} MB"
            );
        }
    }

    public static void Growth()
    {
        Console.WriteLine("\n| growth | time | memory |\n|---|---|---|");
        foreach (
            (int rows, int columns, double missing) in new[]
            {
                (200_000, 20, 0),
                (2_000_000, 20, 0),
                (20_000, 20, 0.1),
                (200_000, 20, 0.1),
                (2000, 500, 0),
                (20_000, 50, 0.1),
            }
        )
        {
            Lap lap = Wilks(Inputs.Scores(rows, columns, missing));
            Console.WriteLine(
                $"| {rows:N0} × {columns}{(missing > 0 ? ", 10% missing" : "")} | {Race.Show(lap.Seconds)} | {lap.Megabytes:F0} MB |"
            );
        }
    }

    private static Lap Wilks(string file) =>
        Best(5, [Tool.Value, "symmetry", file, "--json"], output =>
            JsonElement.Parse(output).GetProperty("tests")[0].GetProperty("statistic").GetDouble()
        ) ?? throw new InvalidOperationException("The tool did not run.");

    /// <summary>GNU time gives the peak resident memory.</summary>
    private static Lap? Best(int runs, string[] command, Func<string, double> answer)
    {
        string memory = Path.Join(Inputs.Folder, "memory.txt");
        return Enumerable
            .Range(0, runs)
            .Select(_ => Race.Run("/usr/bin/time", ["-f", "%M", "-o", memory, .. command], Race.BlasCore))
            .TakeWhile(run => run is not null)
            .Select(run => new Lap(
                run!.Value.Seconds,
                answer(run.Value.Output),
                double.Parse(File.ReadAllText(memory), CultureInfo.InvariantCulture) / 1024
            ))
            .MinBy(lap => lap.Seconds);
    }

    /// <summary>A version of its own keeps an earlier build in the package cache from being installed instead.</summary>
    private static string Install()
    {
        string folder = Path.Join(Inputs.Folder, "tool"),
            feed = Path.Join(folder, "feed"),
            version = $"0.0.0-b{DateTime.UtcNow:yyyyMMddHHmmss}";
        if (Directory.Exists(folder))
        {
            Directory.Delete(folder, recursive: true);
        }

        _ = Race.Run(
            "dotnet",
            ["pack", Path.Join(Inputs.Root, "scripts", "Wilks.Cli"), "-o", feed, $"-p:PackageVersion={version}", "--disable-build-servers"]
        );
        _ = Race.Run("dotnet", ["tool", "install", "Wilks.Cli", "--tool-path", folder, "--source", feed, "--version", version]);
        return Path.Join(folder, "wilks");
    }
}
