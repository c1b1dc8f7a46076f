using Wilks.Kernel;

namespace Wilks.Benchmarks;

/// <summary>One exact p-value against a simulation of it, both through the library.</summary>
internal static class LawRace
{
    public static NullLaw Law(int forms, double people) =>
        NullLaw.Between([new(1, people - 1, people), new(1, people * (forms - 1), people * (forms - 1))], [new(forms, people - 1, people)]);

    public static void Run()
    {
        const int Forms = 10,
            People = 30;
        Summary data = Summary.FromFile(Inputs.Scores(People, Forms));
        double PValue(Settings settings) => Test.runWith(settings, Hypotheses.Parallel(), Hypotheses.Unrestricted, data).PValue;
        Lap exact = Race.Time(() => PValue(new Settings()));
        Lap simulated = Race.Time(() =>
            PValue(
                new Settings
                {
                    PMethod = PMethod.Parametric,
                    Replicates = 10_000,
                    Threads = 1,
                }
            )
        );
        double monteCarloError = Math.Sqrt((1 - exact.Answer) / (exact.Answer * 10_000));
        Lap tail = Race.Time(() => Law(Forms, People).UpperTail(80));
        Race.Heading("one p-value");
        Race.Report(
            "10 forms, both fits included",
            exact,
            "10,000 replicates",
            simulated,
            100,
            4 * monteCarloError,
            $"the law alone {Race.Show(tail.Seconds)}"
        );
    }
}
