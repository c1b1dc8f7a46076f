using MathNet.Numerics.Distributions;

namespace Wilks.Benchmarks;

/// <summary>A design in which the hypothesis is true: how its rows are drawn, and how they are analysed.</summary>
internal sealed record Trial(string Name, int Forms, int[] People, Func<Summary, Settings, Analysis> Analyse)
{
    /// <summary>What happens to a row, given its group, before it is analysed.</summary>
    public Action<Random, int, double[]> Alter { get; init; } = (_, _, _) => { };

    public static Trial OneSample(int forms, int people) =>
        new("one sample", forms, [people], (data, settings) => Symmetry.Test(data, settings: settings));

    public static Trial Sets(int people) => new("sets of 1, 2 and 3", 6, [people], (data, settings) => Symmetry.Test(
                data,
                [
                    ["x1"],
                    ["x2", "x3"],
                    ["x4", "x5", "x6"],
                ],
                settings: settings
            ));

    public static Trial Crossed(int people) => new("crossed sets", 6, [people], (data, settings) => Symmetry.Test(
                data,
                [
                    ["x1", "x2", "x3"],
                    ["x4", "x5", "x6"],
                ],
                true,
                settings
            ));

    public static Trial Groups(int forms, params int[] people) =>
        new("groups", forms, people, (data, settings) => Wilks.Groups.Test(data, settings: settings));

    public static Trial Anchor(int forms, params int[] people) =>
        new("anchor", forms, people, (data, settings) => Wilks.Groups.Test(data, ["x1"], settings: settings));

    public static Trial Pattern(string model, int forms, int people) =>
        new($"`{model}`", forms, [people], (data, settings) =>
            Models.Compare(data, Hypotheses.Parse(model), Hypotheses.Unrestricted, settings)
        );

    public Trial Missing(int percent) => Then($"{percent}% missing", (random, _, row) =>
        {
            for (int j = 0; j < row.Length; j++)
            {
                row[j] = 100 * random.NextDouble() < percent ? double.NaN : row[j];
            }
        });

    /// <summary>Missing at random, but not completely: whoever scores under 0 on the first form skips the last.</summary>
    public Trial Screened() => Then("first score decides who takes the last", (_, _, row) => row[^1] = row[0] < 0 ? double.NaN : row[^1]);

    /// <summary>Replaces the scores by a normal autoregression.</summary>
    public Trial Autoregressive() => Then("ρ = 0.6", (random, _, row) =>
        {
            for (int j = 0; j < row.Length; j++)
            {
                row[j] = j == 0 ? Normal.Sample(random, 0, 1) : Normal.Sample(random, 0.6 * row[j - 1], 0.8);
            }
        });

    /// <summary>Makes the hypothesis false: the last form of the first group gets another mean and spread.</summary>
    public Trial Moved(double shift, double stretch) =>
        Then($"one mean + {shift}, SD × {stretch}", (_, group, row) => row[^1] = group == 0 ? shift + (stretch * row[^1]) : row[^1]);

    /// <summary>Stretches the first group's scores about their mean of 0.</summary>
    public Trial Spread(double stretch) =>
        Then($"SDs of {stretch} and 1", (_, group, row) => Kernel.Vectors.Scale(row, group == 0 ? stretch : 1));

    public Summary Draw(Random random, Scores scores)
    {
        int[] groups = [.. People.SelectMany((people, group) => Enumerable.Repeat(group, people))];
        double[][] rows = scores.Rows(random, groups.Length, Forms);
        for (int i = 0; i < rows.Length; i++)
        {
            Alter(random, groups[i], rows[i]);
        }

        return Summary.FromRows(rows, Scores.Names(Forms), People.Length > 1 ? groups.Select(group => $"{group + 1}") : null);
    }

    public override string ToString() => $"{Name} | {Forms} | {string.Join(" + ", People.Select(people => $"{people:N0}"))}";

    private Trial Then(string name, Action<Random, int, double[]> alter) =>
        this with
        {
            Name = $"{Name}, {name}",
            Alter = (random, group, row) =>
            {
                Alter(random, group, row);
                alter(random, group, row);
            },
        };
}
