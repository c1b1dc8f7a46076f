/// Statistics of samples in which the null is true, in rounds that stop when the verdict is clear.
module internal Wilks.Simulation

open Wilks.Kernel

/// Two nested models, the design that they are tested on, and the member of the null that samples are drawn from.
[<NoComparison; NoEquality>]
type NullCase =
    {
        Inner: CompiledModel
        Outer: CompiledModel
        Sample: Sample
        Truth: Lazy<Estimate>
    }

/// Fewer statistics than this say nothing of a law.
[<Literal>]
let private FewestFitted = 20

/// Past so many multiply-adds for a step, or so many patterns of gaps, a first round of 200 samples would be felt.
[<Literal>]
let private SlowStep = 5e7

[<Literal>]
let private ManyPatterns = 8

/// The statistics of the samples with these numbers. Those that cannot be fitted are left out, since the data were fitted.
let statistics (call: Call) (case: NullCase) (sampler: Sampler) (first: int) (count: int) : float array =
    Samplers.statistics call sampler case.Sample case.Truth [ case.Inner, case.Outer ] (first, count)
    |> List.head
    |> Array.choose (Option.map _.Modified)

/// The size of the first round, and the most samples in all. They depend on the shape of the data, never on the clock.
let private budget (call: Call) (case: NullCase) =
    let isExplicit =
        case.Sample.IsComplete
        && not (isNull case.Inner.Model.ClosedForm || isNull case.Outer.Model.ClosedForm)

    let p = float case.Sample.Variables
    let cost = if isExplicit then p * p * p else Fitter.ScoringCost(case.Outer.Model, case.Sample)

    if cost > SlowStep then 25, min 400 call.Settings.Replicates
    elif case.Sample.Strata.Count > ManyPatterns then 100, call.Settings.Replicates
    else 200, call.Settings.Replicates

/// Each round quadruples the samples, for as long as the p-value may lie on either side of alpha.
let tail
    (call: Call)
    (case: NullCase)
    (sampler: Sampler)
    (statistic: float)
    (summarise: float array -> SimulatedTail)
    : SimulatedTail =
    let first, most = budget call case
    let mutable drawn = first
    let mutable values = statistics (call.Part(0.0, 0.5)) case sampler 0 first

    let isSettled () =
        values.Length >= max FewestFitted (first / 2) && not ((summarise values).IsNear call.Alpha)

    while drawn < most && not (isSettled ()) do
        // A last round of under half as many again would add little, so it joins this one.
        let total = if 6 * drawn > most then most else 4 * drawn
        let share count = 0.5 + 0.5 * float (count - first) / float (most - first)
        let more = statistics (call.Part(share drawn, share total)) case sampler drawn (total - drawn)
        values <- Array.append values more
        drawn <- total

    if values.Length >= FewestFitted then
        summarise values
    else
        // So few fits say nothing of the law. The others count as reaching the statistic, which can only raise p.
        let failed = Array.create (drawn - values.Length) infinity
        SimulatedTail.Counted(statistic, Array.append values failed, max 1.0 statistic)
