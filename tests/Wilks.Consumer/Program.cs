// Every analysis through the C# facade, with no access to internals. Run it from the repository's root.
// Expected values are the papers', or those of Wilks.Tests/Fixtures/Reference.
using MathNet.Numerics.LinearAlgebra;
using Wilks;

static Summary Sample(string name, string? group = null) => Summary.FromFile($"scripts/data/{name}", new ReadOptions { Group = group });
static bool Near(double expected, double actual, double tolerance = 1e-5) => Math.Abs(actual - expected) <= tolerance * Math.Abs(expected);

static bool Throws<T>(Action work, Func<T, bool> isRight)
    where T : Exception
{
    try
    {
        work();
        return false;
    }
    catch (T failure)
    {
        return isRight(failure);
    }
}

Summary sleep = Sample("sleep.csv"),
    sat = Sample("gleser-olkin-1972.json"),
    growth = Sample("orthodont-missing.csv");
Hypothesis mvc = Hypotheses.Parallel(),
    vc = Hypotheses.EqualCovariances(),
    free = Hypotheses.Unrestricted;
string[] anchor = ["verbal", "math"];
Population population = Power.ReadPopulation("scripts/data/population.json");
var few = new Settings { Replicates = 200, Seed = 7 };

Dictionary<string, Func<bool>> checks = new()
{
    ["one set of forms"] = () => Near(0.000385701, Symmetry.Test(sleep).Parallel.PValue),
    ["a product of ratios"] = () => Symmetry.Test(sleep) is var r && Near(0.000385701, (r.EqualMeans * r.EqualCovariances).PValue),
    ["sets"] = () =>
        Near(
            0.256648,
            Symmetry
                .Test(
                    Sample("votaw-essays.json"),
                    [
                        ["criterion"],
                        ["original", "longhand", "carbon"],
                    ]
                )
                .Parallel.PValue
        ),
    ["crossed sets"] = () =>
        Near(
            0.0112865,
            Symmetry
                .Test(
                    Sample("votaw-dogs.json"),
                    [
                        ["co2_4", "co2_7"],
                        ["hct_4", "hct_7"],
                    ],
                    crossed: true
                )
                .Parallel.PValue
        ),
    ["k samples"] = () => Near(0.000266228, Symmetry.Test(Sample("orthodont.csv", "Sex")).Headline.PValue),
    ["reliability"] = () => Near(0.864648, Symmetry.Test(sleep).Reliability[0].Composite.Estimate),
    ["margins"] = () =>
        Symmetry.Test(Sample("wilks-1946.json"), settings: new Settings { MarginMean = 0.3 }).Equivalence == Equivalence.Same,
    ["resampling"] = () =>
        Symmetry.Test(sleep, settings: new Settings { PMethod = PMethod.Permutation, Replicates = 99 }).Parallel.Unmodified.PMethod
        == PMethod.Permutation,
    ["groups"] = () => Near(0.132130, Groups.Test(sat).Factors[1].Test.PValue),
    ["an anchor"] = () => Near(0.178835, Groups.Test(sat, anchor).Headline.PValue),
    ["a hierarchy"] = () => Near(33.9501, Groups.Test(Sample("gleser-olkin-1973.json"), ["T"], [(["U"], ["1", "2"])]).Headline.Statistic),
    ["estimates"] = () => Near(0.3750, Models.Fit(sat, Hypotheses.CommonCovariance).Fit.Groups[0].Given(anchor).Slopes[0, 0], 2e-4),
    ["any pair"] = () =>
        Near(0.342507, Models.Compare(sat, Hypotheses.GroupsAlike, Hypotheses.CommonCovarianceAndAnchorMean(anchor)).Headline.PValue),
    ["patterns with missing data"] = () =>
        Near(
            3.97530,
            Models
                .Compare(
                    growth,
                    Hypotheses.Parse("linear/compound"),
                    Hypotheses.Parse("linear/toeplitz"),
                    new Settings { Method = FitMethod.Em }
                )
                .Headline.Statistic
        ),
    ["labels"] = () =>
        Near(
            -744.885,
            Models
                .Fit(
                    Sample("wilks-1946.json"),
                    Hypotheses.FromLabels(
                        ["m", "m", "m"],
                        [
                            ["v"],
                            ["c", "v"],
                            ["c", "c", "v"],
                        ]
                    )
                )
                .Fit.LogLikelihood
        ),
    ["critical values"] = () =>
        Near(
            0.5811,
            Symmetry
                .Critical(
                    0.01,
                    [
                        ["a", "b", "c"],
                    ],
                    [33]
                )
                .Tests[0]
                .Criterion,
            2e-4
        ),
    ["critical values for groups"] = () =>
        Near(
            0.00044,
            Math.Exp(
                -Groups
                    .Critical(0.05, ["x", "y", "z"], [100, 100, 100], ["x", "y"])
                    .Tests.Single(t => t is { Null: "mvc", Alternative: "anchor-mvc" })
                    .BartlettStatistic / 2
            ),
            0.02
        ),
    ["power"] = () => Near(0.918397, Power.At(population, mvc, Hypotheses.Parse("free/toeplitz"), 100, few).Noncentral),
    ["sample size"] = () =>
        Power.SampleSize(population, mvc, Hypotheses.Parse("free/toeplitz"), 0.9, few)
            is { Simulated: >= 0.9, Noncentral: > 0.75 and < 0.99 },
    ["a pilot"] = () =>
        Near(
            2.270846,
            Power.At(Power.PopulationFromPilot(sleep), vc, free, 20, new Settings { Replicates = 200, Calibrate = false }).Centre
        ),
    ["equating columns"] = () => Near(Math.Sqrt(18.1099 / 16.8451), Equate.Columns(Sample("wilks-1946.json"), ["T1"], ["T2"]).Slope),
    ["equating groups"] = () => Near(15.61, Equate.Groups(sat, anchor, ["experimental"], "1", "3").Convert(15.10), 1e-3),
    ["rows in memory"] = () => Near(4.0 / 3, Models.Fit(Summary.FromSpan([1, 2, 3, 1, 0, 7], ["a", "b"]), free).Fit.Groups[0].Mean[0]),
    ["published moments"] = () =>
        Near(
            0.75,
            Symmetry
                .Test(Summary.FromCovariance(["a", "b"], 9, null, Matrix<double>.Build.DenseOfRowArrays([1, 0], [0, 3]), Divisor.N))
                .Headline.Criterion
        ),
    ["reports"] = () =>
        Symmetry.Test(sleep) is var r
        && r.ToHtml().Contains(r.Verdict, StringComparison.Ordinal)
        && r.ToJson().Contains(r.Verdict, StringComparison.Ordinal),
    ["agreement"] = () => Near(0.29, Agreement.Test(Sample("judges.csv")).Intraclass[2].Value.Estimate, 0.01),
    ["categories"] = () =>
        Agreement.Test(Sample("judges.csv"), settings: new Settings { Scale = RatingScale.Nominal }).Categories?.Names.Count == 10,
    ["a plan for agreement"] = () =>
        Power.SampleSizeForAgreement(Power.PopulationFromPilot(sleep), 0.8, new Settings { Margin = 9 }).Power >= 0.8,
    ["subsets"] = () =>
        Subsets.Analyse(Summary.FromFileBy("scripts/data/orthodont.csv", "Sex"), part => Symmetry.Test(part)).Results.Count == 2,
    ["the ladder"] = () => Near(36.21 * 649 / 648, Ladder.Test(Sample("lord-vocabulary.json")).Tests[2].Statistic, 1e-3),
    ["times"] = () => Models.Fit(sleep.AtTimes(0, 1, 3, 7), Hypotheses.Parse("free/ar1")).Fit.NamedParameters[0].Name == "rho",
    ["verification"] = () => Verification.Run(3).Passed,
    ["an unknown name"] = () => Throws<UnknownNameException>(() => sleep.Select("contrl"), e => e.Suggestion == "Control"),
    ["too few rows"] = () =>
        Throws<TooFewRowsException>(
            () =>
                Symmetry.Test(
                    Summary.FromRows(
                        [
                            [1.0, 2],
                            [3.0, 1],
                        ],
                        ["a", "b"]
                    )
                ),
            e => e.Needed == 3
        ),
    ["cancellation"] = () =>
        Throws<OperationCanceledException>(
            () => Verification.Run(3, new Settings { Cancellation = new(canceled: true) }),
            e => e.CancellationToken.IsCancellationRequested
        ),
};

string[] failed = [.. checks.Keys.Where(name => !checks[name]())];
Console.WriteLine(failed.Length == 0 ? $"All {checks.Count} checks hold." : $"Wrong: {string.Join(", ", failed)}");
return failed.Length;
