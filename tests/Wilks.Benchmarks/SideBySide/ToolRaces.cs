using System.Globalization;
using System.Text.Json;
using DuckDB.NET.Data;

namespace Wilks.Benchmarks;

/// <summary>Whole processes: the native program and the .NET tool against their peers, and on more data.</summary>
internal static class ToolRaces
{
    private const string Release = "the latest release";

    public static void Run()
    {
        string small = Inputs.Scores(100, 4),
            tall = Inputs.Scores(2_000_000, 20),
            wide = Inputs.Scores(2000, 500),
            gaps = Inputs.Scores(20_000, 20, 0.1),
            parquet = AsParquet(tall);
        Race.Heading("whole process");
        Row("100 × 4", ["symmetry", small], "R, closed form", () => R("fread", small), 20, (20, 0));
        Row("2,000,000 × 20, 280 MB", ["symmetry", tall], "R, fread", () => R("fread", tall), 15, (10, 4));
        Row("the same as Parquet", ["symmetry", parquet], "DuckDB's query alone", () => DuckDb(parquet), 5, (2, 1));
        Row("2,000 × 500", ["symmetry", wide], "R, closed form", () => R("fread", wide), 15, (3, 0));
        Row("20,000 × 20, 10% missing", ["symmetry", gaps], "lavaan", () => R("lavaan", gaps), 1, (50, 20));
        Row("the same, the ladder", ["reliability", gaps], "lavaan", () => R("ladder", gaps), 1, (20, 20));
    }

    /// <summary>The native program must be no slower than the latest release's, and give the same statistic.</summary>
    public static void AgainstRelease()
    {
        const int Rounds = 5;
        Race.Heading("against the latest release");
        foreach ((int rows, int columns, double missing) in new[] { (100, 4, 0), (2_000_000, 20, 0), (2000, 500, 0), (20_000, 50, 0.1) })
        {
            string[] arguments = ["symmetry", Inputs.Scores(rows, columns, missing)];
            (Lap Ours, Lap Theirs)[] laps =
            [
                .. Enumerable.Range(0, Rounds).Select(_ => (Wilks(Builds.Native, arguments), Wilks(Builds.Released, arguments))),
            ];
            (Lap ours, Lap theirs) = (laps.MinBy(lap => lap.Ours.Seconds).Ours, laps.MinBy(lap => lap.Theirs.Seconds).Theirs);
            Race.Report($"{rows:N0} × {columns}, {missing:P0} missing", ours, Release, theirs, 1, 1e-6, $"{ours.Megabytes:F0} MB");
        }
    }

    /// <summary>The native program on tables with labels, in groups, and in the long layout.</summary>
    public static void AsKept()
    {
        const int Rounds = 5;
        string tall = Inputs.Scores(2_000_000, 20),
            labelled = Inputs.Labelled(tall);
        void AgainstR(string work, string[] arguments, string method, double target)
        {
            double answer = Answer(Builds.Native, arguments);
            (Lap Ours, Lap? Theirs)[] laps =
            [
                .. Enumerable.Range(0, Rounds).Select(_ => (Best(2, [Builds.Native, .. arguments], _ => answer)!, R(method, arguments[1]))),
            ];
            (Lap ours, Lap? theirs) = (laps.MinBy(lap => lap.Ours.Seconds).Ours, laps.MinBy(lap => lap.Theirs?.Seconds).Theirs);
            Race.Report(work, ours, $"R, {method}", theirs, target, 1e-4, $"{ours.Megabytes:F0} MB against {theirs?.Megabytes:F0} MB");
        }

        void AgainstBare(string work, string[] arguments, double mostTimes)
        {
            Lap ours = Best(2 * Rounds, [Builds.Native, .. arguments], _ => 0)!,
                bare = Best(2 * Rounds, [Builds.Native, "symmetry", tall], _ => 0)!;
            Race.Report(work, ours, "symmetry on bare scores", bare, Math.Round(1 / mostTimes, 2), 0, $"{ours.Megabytes:F0} MB");
        }

        Race.Heading("as people keep them");
        AgainstR("with an id and a site", ["symmetry", labelled], "labelled", 7);
        AgainstBare("the same, by site", ["symmetry", labelled, "--group", "site"], 1.5);
        AgainstR("2,000,000 rows of one score", ["symmetry", Inputs.Long(tall, "P"), "--long", "id,form,score"], "long", 3);
        AgainstR("the same with numeric ids", ["symmetry", Inputs.Long(tall, ""), "--long", "id,form,score"], "long", 3);
        AgainstBare("agreement", ["agreement", tall], 1.3);
    }

    /// <summary>The time of so many more permutations, so that starting and reading drop out.</summary>
    public static void Permutations()
    {
        Race.Heading("one permutation");
        foreach ((int rows, int columns, int count) in new[] { (100, 4, 200_000), (300, 10, 50_000) })
        {
            Lap Each(string program)
            {
                string[] test =
                [
                    "compare",
                    Inputs.Scores(rows, columns),
                    "--null",
                    "mvc",
                    "--alternative",
                    "free",
                    "--resample",
                    "permutation",
                    "--replicates",
                ];
                Lap few = Wilks(program, [.. test, $"{count / 10}"]);
                return few with { Seconds = (Wilks(program, [.. test, $"{count + (count / 10)}"]).Seconds - few.Seconds) / count };
            }

            Race.Report($"{rows} × {columns}", Each(Builds.Native), Release, Each(Builds.Released), 1, 1e-9);
        }
    }

    /// <summary>Each job at two sizes, of which the larger has ten times the rows.</summary>
    public static void Growth()
    {
        Console.WriteLine("\n| the native program | rows | time, memory | with ten times the rows | times as long |\n|---|---|---|---|---|");
        void Line(string work, int rows, Func<int, string> file, params string[] options)
        {
            Lap Of(int size) => Best(3, [Builds.Native, "symmetry", file(size), .. options], _ => 0)!;
            static string Show(Lap lap) => $"{Race.Show(lap.Seconds)}, {lap.Megabytes:F0} MB";
            (Lap small, Lap large) = (Of(rows), Of(10 * rows));
            Console.WriteLine($"| {work} | {rows:N0} | {Show(small)} | {Show(large)} | {large.Seconds / small.Seconds:F1} |");
        }

        static string Tall(int rows) => Inputs.Scores(rows, 20);
        Line("20 columns", 2_000_000, Tall);
        Line("the same as Parquet", 2_000_000, rows => AsParquet(Tall(rows)));
        Line("with an id and a site", 2_000_000, rows => Inputs.Labelled(Tall(rows)));
        Line("the same, by site", 2_000_000, rows => Inputs.Labelled(Tall(rows)), "--group", "site");
        Line("one score in each row", 1_000_000, rows => Inputs.Long(Inputs.Scores(rows / 4, 4), "P", rows / 4), "--long", "id,form,score");
        Line("500 columns", 2000, rows => Inputs.Scores(rows, 500));
        Line("20 columns, 10% missing", 20_000, rows => Inputs.Scores(rows, 20, 0.1));
        Line("4 columns in 500 subsets", 1_000_000, rows => Inputs.InClasses(Inputs.Scores(rows, 4), 500), "--by", "class");
        Line(
            "40 columns, 10% missing, in clusters of 50",
            10_000,
            rows => Inputs.InClasses(Inputs.Scores(rows, 40, 0.1), rows / 50),
            "--cluster",
            "class"
        );
    }

    /// <summary>The programs take turns, so that a slow spell of the machine falls on all of them.</summary>
    private static void Row(
        string work,
        string[] arguments,
        string peer,
        Func<Lap?> runPeer,
        int rounds,
        (double Native, double Tool) targets
    )
    {
        Func<Lap?> Timed(string program)
        {
            double answer = Answer(program, arguments);
            return () => Best(rounds > 2 ? 1 : 3, [program, .. arguments], _ => answer);
        }

        Func<Lap?>[] racers = [runPeer, Timed(Builds.Native), Timed(Builds.Tool)];
        Lap?[][] laps = [.. Enumerable.Range(0, rounds).Select(_ => Array.ConvertAll(racers, racer => racer()))];
        Lap? BestOf(int racer) => laps.Select(round => round[racer]).MinBy(lap => lap?.Seconds);
        void Report(string build, Lap ours, double target) =>
            Race.Report(
                $"{work}, {build}",
                ours,
                peer,
                BestOf(0),
                target,
                1e-4,
                $"{ours.Megabytes:F0} MB against {BestOf(0)?.Megabytes:F0} MB"
            );

        Report("native", BestOf(1)!, targets.Native);
        Report(".NET", BestOf(2)!, targets.Tool);
    }

    private static Lap? R(string method, string file) =>
        Best(1, ["Rscript", Race.Peer("peer.R"), method, file], output => double.Parse(output, CultureInfo.InvariantCulture));

    /// <summary>The default report is what is timed.</summary>
    private static Lap Wilks(string program, string[] arguments)
    {
        double answer = Answer(program, arguments);
        return Best(3, [program, .. arguments], _ => answer)!;
    }

    /// <summary>The first statistic of the JSON.</summary>
    private static double Answer(string program, string[] arguments)
    {
        static double Statistic(string json) => JsonElement.Parse(json).GetProperty("tests")[0].GetProperty("statistic").GetDouble();
        return Best(1, [program, .. arguments, "--json"], Statistic)?.Answer
            ?? throw new InvalidOperationException($"{program} did not run.");
    }

    private static DuckDBCommand Command(DuckDBConnection duck, string sql)
    {
        duck.Open();
        DuckDBCommand command = duck.CreateCommand();
        command.CommandText = sql;
        return command;
    }

    private static string AsParquet(string csv)
    {
        string path = Path.ChangeExtension(csv, "parquet");
        if (!File.Exists(path))
        {
            using var duck = new DuckDBConnection("DataSource=:memory:");
            using DuckDBCommand copy = Command(duck, $"COPY (FROM '{csv}') TO '{path}'");
            _ = copy.ExecuteNonQuery();
        }

        return path;
    }

    /// <summary>The plain sums and products of 20 columns, in one pass, and the statistic from them.</summary>
    private static Lap DuckDb(string parquet)
    {
        string[] names = Scores.Names(20);
        IEnumerable<string> sums = names
            .SelectMany((a, i) => names[..(i + 1)].Select(b => $"sum({a} * {b})"))
            .Concat(names.Select(a => $"sum({a})"));
        using var duck = new DuckDBConnection("DataSource=:memory:");
        using DuckDBCommand query = Command(duck, $"SELECT count(*), {string.Join(", ", sums)} FROM '{parquet}'");
        return Race.Time(() =>
        {
            using DuckDBDataReader row = query.ExecuteReader();
            _ = row.Read();
            long n = row.GetInt64(0);
            var mean = MathNet.Numerics.LinearAlgebra.Vector<double>.Build.Dense(names.Length, j =>
                row.GetDouble(row.FieldCount - names.Length + j) / n
            );
            double Product(int i, int j) => row.GetDouble(1 + (i * (i + 1) / 2) + j) / n;
            var covariance = MathNet.Numerics.LinearAlgebra.Matrix<double>.Build.Dense(names.Length, names.Length, (i, j) =>
                Product(Math.Max(i, j), Math.Min(i, j)) - (mean[i] * mean[j])
            );
            return Symmetry.Test(Summary.FromCovariance(names, n, mean, covariance, Divisor.N)).Headline.Statistic;
        });
    }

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
}
