using System.Globalization;
using BenchmarkDotNet.Running;
using Wilks.Benchmarks;

CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
Dictionary<string, Action> parts = new()
{
    ["tool"] = ToolRaces.Run,
    ["kept"] = ToolRaces.AsKept,
    ["release"] = ToolRaces.AgainstRelease,
    ["permutations"] = ToolRaces.Permutations,
    ["kernel"] = KernelRaces.Run,
    ["law"] = LawRace.Run,
    ["growth"] = ToolRaces.Growth,
    ["maxima"] = MaximaRace.Run,
    ["databases"] = DatabaseRaces.Run,
};

switch (args)
{
    case ["peers", .. var chosen] when chosen.All(parts.ContainsKey):
        Array.ForEach(chosen.Length > 0 ? chosen : [.. parts.Keys], part => parts[part]());
        return Race.Disagreements == 0 ? 0 : 1;
    case ["levels", string count, .. var chosen]
        when int.TryParse(count, out int trials) && trials > 0 && chosen.Take(1).All(Levels.Tables.ContainsKey):
        foreach (string table in chosen.Length > 0 ? chosen[..1] : [.. Levels.Tables.Keys])
        {
            Levels.Tables[table](new Levels(trials, chosen.ElementAtOrDefault(1) ?? ""));
        }

        return 0;
    case ["maxima", .. var files]:
        MaximaRace.Run(files);
        return 0;
    case ["kernels", .. var options]:
        _ = BenchmarkSwitcher.FromAssembly(typeof(Race).Assembly).Run(options.Length > 0 ? options : ["--filter", "*"]);
        return 0;
    default:
        Console.Error.WriteLine(
            """
            peers [PART...]                     Wilks and its peers in turn, on the same inputs. A PART is tool, kept, release,
                                                permutations, kernel, law, growth, maxima or databases
            maxima FILE...                      curved fits against lavaan and nlme, on CSV files of scores alone
            kernels [BenchmarkDotNet options]   the kernel alone
            levels TRIALS [TABLE [ROWS]]        how often the default verdict rejects, and intervals cover. TABLE is normal,
                                                tails, power, intervals, agreement or reliability; ROWS a regular expression
            """
        );
        return 2;
}
