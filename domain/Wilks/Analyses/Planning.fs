namespace Wilks

open MathNet.Numerics.Distributions
open Wilks.Kernel

/// Two models fitted to a population in which neither need be true (Szatrowski's Theorems 3.1 and 4.1).
[<Sealed>]
type internal Planning(settings: Settings, innerHypothesis: Hypothesis, outerHypothesis: Hypothesis, whole: Population)
    =
    let population =
        match Compile.columnsOf [ innerHypothesis; outerHypothesis ] with
        | Some columns -> whole.Select(List.toArray columns)
        | None -> whole

    let design = population.Design

    let inner, outer =
        Checked.Of(Frame.Of design, innerHypothesis), Checked.Of(Frame.Of design, outerHypothesis)

    do Nesting.verify inner outer

    let limit (model: Checked) (rival: Solution | null) =
        require
            (Curvature.IsAffordable model.Model.Pattern || not (isNull model.Model.ClosedForm))
            $"The model {model.Name} is past the limit of {Curvature.MostParameters} parameters. Use a smaller one."

        let solution = Fitter.Fit(model.Model, design.Sample, Algorithm.Automatic, rival, settings.Cancellation)

        if not solution.Succeeded then
            raise (
                ConvergenceException
                    $"The model {model.Name} could not be fitted to the population. Check that it holds a positive definite matrix."
            )

        Diagnosis.checkFitted (Frame.Of design) model solution
        solution

    let small = limit inner null
    let large = limit outer small
    let parameters (model: Checked) = Identification.Of(design.Sample, model.Model.Pattern).Parameters
    let df = parameters outer - parameters inner
    do require (df > 0) (Studies.noDifference inner.Name outer.Name)

    let sandwich =
        Sandwich(
            design.Sample,
            population.Moments,
            [| inner.Model.Pattern; outer.Model.Pattern |],
            [| small.Estimate.Value; large.Estimate.Value |]
        )

    // A gap within rounding of the deviances means that the null fits the population as well as the alternative.
    let centre =
        let gap = small.Deviance - large.Deviance
        if gap > 1e-13 * (abs small.Deviance + float design.Variables.Count) then gap else 0.0

    let variance = lazy (if centre > 0.0 then sandwich.StatisticVariance() else 0.0)
    let critical = ChiSquare.CriticalValue(float df, settings.Alpha)

    /// Every group needs more people than there are columns.
    let fewest = int64 (ceil (float (design.Variables.Count + 1) / Array.min design.Sample.Counts - 1e-9))

    member _.Settings: Settings = settings
    member _.Design: Summary = design
    member _.Name: string = $"{inner.Name} against {outer.Name}"
    member _.DegreesOfFreedom: int = df
    member _.Centre: float = centre
    member _.Variance: float = variance.Value
    member _.Fewest: int64 = fewest

    member _.JointCovariance: Dense option =
        if Curvature.IsAffordable outer.Model.Pattern then
            Some(sandwich.JointCovariance settings.Cancellation)
        else
            None

    member _.Noncentral(n: float) : float = exp (ChiSquare.LogUpperTail(float df, critical, n * centre))

    /// Theorem 4.1's law, which does not exist when the null is true.
    member _.Normal(n: float) : float =
        if centre > 0.0 then
            Normal.CDF(0.0, 1.0, (n * centre - critical) / sqrt (n * variance.Value))
        else
            nan

    /// The smallest N at which the noncentral law gives this power.
    member _.SampleSize(target: float) : int64 =
        require (target > settings.Alpha && target < 1.0) "The target power must lie between alpha and 1, such as 0.8."
        let needed = ChiSquare.Noncentrality(float df, critical, target) / centre

        require
            (needed <= Limits.People)
            $"The null model {inner.Name} fits this population as well as {outer.Name}, so no sample size gives that power. Describe the difference that you want to detect."

        max fewest (int64 (ceil needed))

    /// The share of simulated studies that reject, the number that could not be fitted, and whether the critical value was exact.
    member _.Simulate(n: int64) : float * int * bool =
        if n < fewest then
            raise (
                TooFewRowsException($"Too few rows: this design needs N of at least {fewest}, not {n}.", "", n, fewest)
            )

        require (float n <= Limits.People) "N is past the limit of 1e15."
        let sample = population.Allocate n
        let reduction = defaultArg (Nesting.bartlettReduction inner outer sample.Counts) 0
        let law = if sample.IsComplete then Nesting.law inner outer sample.Counts reduction else None
        let threshold = law |> Option.map _.CriticalValue(settings.Alpha) |> Option.defaultValue critical
        let draws = NormalDraws(sample, population.Moments)

        let trials =
            settings.Trials(fun random -> Statistics.onSample settings.Cancellation (draws.Next random) inner outer)

        let rejections = trials |> Array.filter (Option.exists (fun w -> w.Modified > threshold))
        float rejections.Length / float trials.Length, trials |> Array.filter Option.isNone |> Array.length, law.IsSome
