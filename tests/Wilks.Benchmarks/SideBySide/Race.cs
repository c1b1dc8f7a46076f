using System.Diagnostics;

namespace Wilks.Benchmarks;

/// <summary>The best time of some work, and its answer.</summary>
internal sealed record Lap(double Seconds, double Answer, double Megabytes = 0);

/// <summary>Timing, and the rows of the printed table.</summary>
internal static class Race
{
    public static int Disagreements { get; private set; }

    /// <summary>The best of many batches, over long enough for the JIT to finish.</summary>
    public static Lap Time(Func<double> work, double leastSeconds = 1)
    {
        double best = double.PositiveInfinity,
            answer = 0;
        var total = Stopwatch.StartNew();
        for (int round = 0, batch = 1; round < 5 || total.Elapsed.TotalSeconds < leastSeconds; round++)
        {
            long start = Stopwatch.GetTimestamp();
            for (int i = 0; i < batch; i++)
            {
                answer = work();
            }

            double seconds = (double)(Stopwatch.GetTimestamp() - start) / Stopwatch.Frequency;
            (best, batch) = seconds < 1e-3 ? (best, 2 * batch) : (Math.Min(best, seconds / batch), batch);
        }

        return new Lap(best, answer);
    }

    /// <summary>Runs a program, and gives its output; null if it is not installed or fails.</summary>
    public static (string Output, double Seconds)? Run(string program, string[] arguments, params (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        Array.ForEach(environment, variable => start.Environment[variable.Name] = variable.Value);
        try
        {
            var clock = Stopwatch.StartNew();
            using Process process = Process.Start(start)!;
            Task<string> errors = process.StandardError.ReadToEndAsync();
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            double seconds = clock.Elapsed.TotalSeconds;
            if (process.ExitCode == 0)
            {
                return (output, seconds);
            }

            Console.Error.WriteLine($"{program} failed: {errors.Result}{output}");
        }
        catch (System.ComponentModel.Win32Exception)
        {
            Console.Error.WriteLine($"{program} is not installed.");
        }

        return null;
    }

    /// <summary>OpenBLAS 0.3.21 does not recognise newer processors, and would run a slower kernel on them.</summary>
    public static (string, string) BlasCore =>
        (
            "OPENBLAS_CORETYPE",
            System.Runtime.Intrinsics.X86.Avx512F.IsSupported ? "SkylakeX"
            : System.Runtime.Intrinsics.X86.Avx2.IsSupported ? "Haswell"
            : ""
        );

    public static string Peer(string script) => Path.Join(AppContext.BaseDirectory, "Peers", script);

    public static void Heading(string title) =>
        Console.WriteLine($"\n| {title} | Wilks | peer | peer's time | ratio | target | remarks |\n|---|---|---|---|---|---|---|");

    public static void Report(string work, Lap ours, string peer, Lap? theirs, double target, double tolerance, string remarks = "")
    {
        if (theirs is null)
        {
            Console.WriteLine($"| {work} | {Show(ours.Seconds)} | {peer} | not run | | {target} | {remarks} |");
            return;
        }

        bool agree = Math.Abs(ours.Answer - theirs.Answer) <= tolerance * Math.Abs(theirs.Answer);
        double ratio = theirs.Seconds / ours.Seconds;
        Disagreements += agree ? 0 : 1;
        Console.WriteLine(
            $"| {work} | {Show(ours.Seconds)} | {peer} | {Show(theirs.Seconds)} | {ratio:F2} | {target}{(ratio < target ? ", missed" : "")} | "
                + $"{(agree ? remarks : $"ANSWERS DIFFER: {ours.Answer} and {theirs.Answer}")} |"
        );
    }

    public static void Compare(string work, double ours, double theirs, double tolerance)
    {
        if (!(Math.Abs(ours - theirs) <= tolerance * Math.Abs(theirs)))
        {
            Disagreements++;
            Console.WriteLine($"{work}: ANSWERS DIFFER: {ours} and {theirs}");
        }
    }

    public static string Show(double seconds) =>
        seconds switch
        {
            >= 1 => $"{seconds:G3} s",
            >= 0.9995e-3 => $"{seconds * 1e3:G3} ms",
            >= 0.9995e-6 => $"{seconds * 1e6:G3} µs",
            _ => $"{seconds * 1e9:G3} ns",
        };
}
