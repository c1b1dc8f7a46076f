using System.Globalization;
using BenchmarkDotNet.Running;
using Wilks.Benchmarks;

CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
Dictionary<string, Action> parts = new()
{
    ["tool"] = ToolRaces.Run,
    ["kernel"] = KernelRaces.Run,
    ["law"] = LawRace.Run,
    ["growth"] = ToolRaces.Growth,
};

switch (args)
{
    case ["peers", .. var chosen] when chosen.All(parts.ContainsKey):
        Array.ForEach(chosen.Length > 0 ? chosen : [.. parts.Keys], part => parts[part]());
        return Race.Disagreements == 0 ? 0 : 1;
    case ["levels", string count] when int.TryParse(count, out int trials) && trials > 0:
        Levels.Run(trials);
        return 0;
    case ["kernels", .. var options]:
        _ = BenchmarkSwitcher.FromAssembly(typeof(Race).Assembly).Run(options.Length > 0 ? options : ["--filter", "*"]);
        return 0;
    default:
        Console.Error.WriteLine(
            """
            peers [tool] [kernel] [law] [growth]   Wilks and its peers in turn, on the same inputs
            kernels [BenchmarkDotNet options]      the kernel alone
            levels TRIALS                          how often tests reject true hypotheses on scores that are not normal
            """
        );
        return 2;
}
