namespace Wilks

open MathNet.Numerics.LinearAlgebra

/// Power at one sample size, by three routes.
type internal Powers =
    {
        N: int64
        Target: float option
        Normal: float
        Noncentral: float
        Simulated: float
        SimulatedSe: float
        Failures: int
        Exact: bool
    }

module internal PowerPage =
    let private curve (plan: Planning) (powers: Powers) =
        let n = float powers.N
        let sizes = [ for i in 0.0 .. 100.0 -> float plan.Fewest + (2.5 * n - float plan.Fewest) * i / 100.0 ]
        let line legend power = { Legend = legend; Points = [ for size in sizes -> size, power size ] }

        let curves =
            line "Noncentral chi-square" plan.Noncentral
            :: [
                if plan.Centre > 0.0 then
                    line "Normal law (Theorem 4.1)" plan.Normal
            ]

        Figure(
            "Power against the total number of people.",
            [ Curves("N", "Power", curves, ($"N = {Show.count n}", n)) ]
        )

    let content (plan: Planning) (powers: Powers) : Content =
        let three, n = Show.decimals 3, Show.count (float powers.N)
        let level = $"the test of {plan.Name} at alpha = {Phrases.Number plan.Settings.Alpha}"

        let blocks (depth: Depth) =
            [
                match powers.Target with
                | Some target ->
                    Verdict
                        $"N = {n} gives {level} a power of {Phrases.Number target} by the noncentral law; simulation gives {Show.decimals 2 powers.Simulated}."
                | None ->
                    Verdict $"With N = {n}, {level} has a power of {Show.decimals 2 powers.Simulated}, by simulation."

                if
                    powers.Target |> Option.exists (fun target -> powers.Simulated < target - 2.0 * powers.SimulatedSe)
                then
                    Paragraph
                        "Simulation falls short of the target, as it can in small samples. Try a larger N with --n."

                Table(
                    [ "Route"; "Power"; "Critical value" ],
                    [
                        [
                            "Simulation"
                            $"{three powers.Simulated} ± {three powers.SimulatedSe}"
                            (if powers.Exact then "exact" else "chi-square")
                        ]
                        [ "Noncentral chi-square"; three powers.Noncentral; "chi-square" ]
                        [ "Normal law (Theorem 4.1)"; three powers.Normal; "chi-square" ]
                    ]
                )

                Paragraph(
                    $"df = {plan.DegreesOfFreedom}; -2 ln λ / N tends to {Show.significant plan.Centre}, with variance {Show.significant plan.Variance} / N. "
                    + "Plan by the noncentral law and confirm by simulation: the normal law is a poor guide near the null."
                )

                if depth.IsIllustrated then
                    curve plan powers
            ]

        let fields () =
            [
                "n", Json.Number(float powers.N)
                "variables", Json.texts plan.Design.Variables
                "alpha", Json.Number plan.Settings.Alpha
                "power",
                Json.Object
                    [
                        "n", Json.Number(float powers.N)
                        for target in Option.toList powers.Target do
                            "target", Json.Number target
                        "df", Json.whole plan.DegreesOfFreedom
                        "centre", Json.Number plan.Centre
                        "variance", Json.Number plan.Variance
                        "normal", Json.Number powers.Normal
                        "noncentral", Json.Number powers.Noncentral
                        "simulated", Json.Number powers.Simulated
                        "simulatedSe", Json.Number powers.SimulatedSe
                        "simulatedAgainst", Json.Text(if powers.Exact then "exact" else "chi-square")
                    ]
                for joint in Option.toList plan.JointCovariance do
                    "jointCovariance", Json.Matrix(toMatrix joint)
            ]

        let notes =
            [
                yield! plan.Design.Notes
                if plan.Centre = 0.0 then
                    "The null model fits this population as well as the alternative, so the power is the test's level."
                if powers.Failures > 0 then
                    $"{powers.Failures} of {plan.Settings.Replicates} simulated studies could not be fitted. They count as not rejecting."
            ]

        {
            Title = "Power"
            Notes = notes
            Caveats = []
            Inputs = plan.Design.Provenance.Paths
            Blocks = blocks
            Fields = fields
        }

/// The chance that a test rejects in a given population.
[<Sealed>]
type PowerAnalysis internal (plan: Planning, powers: Powers) =
    inherit Report(PowerPage.content plan powers)

    /// The total number of people.
    member _.N: int64 = powers.N

    /// The test's degrees of freedom.
    member _.DegreesOfFreedom: int = plan.DegreesOfFreedom

    /// What -2 ln λ / N tends to.
    member _.Centre: float = plan.Centre

    /// The limit of the variance of -2 ln λ / √N (Szatrowski's Theorem 4.1).
    member _.Variance: float = plan.Variance

    /// Power by that theorem's normal law; NaN if the null is true. It is a poor guide near the null.
    member _.Normal: float = powers.Normal

    /// Power by the noncentral chi-square law.
    member _.Noncentral: float = powers.Noncentral

    /// Power by simulation, against the exact critical value where there is one.
    member _.Simulated: float = powers.Simulated

    /// Its Monte Carlo error.
    member _.SimulatedSe: float = powers.SimulatedSe

    /// Theorem 3.1: N times the covariance of the null's β and σ, and then the alternative's. Null past the limit on parameters.
    member _.JointCovariance: Matrix<float> | null =
        plan.JointCovariance |> Option.map toMatrix |> Option.toObj

    static member private Of(plan: Planning, n: int64, target: float option) : PowerAnalysis =
        let simulated, failures, exact = plan.Simulate n

        let powers =
            {
                N = n
                Target = target
                Normal = plan.Normal(float n)
                Noncentral = plan.Noncentral(float n)
                Simulated = simulated
                SimulatedSe = sqrt (simulated * (1.0 - simulated) / float plan.Settings.Replicates)
                Failures = failures
                Exact = exact
            }

        PowerAnalysis(plan, powers)

    static member internal At(plan: Planning, n: int64) : PowerAnalysis = PowerAnalysis.Of(plan, n, None)

    static member internal For(plan: Planning, target: float) : PowerAnalysis =
        PowerAnalysis.Of(plan, plan.SampleSize target, Some target)
