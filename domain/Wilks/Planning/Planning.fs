namespace Wilks

open MathNet.Numerics.Distributions
open Wilks.Kernel

/// The share of simulated studies of N people that reject. Those that could not be fitted do not.
type internal SimulatedPower =
    {
        N: int64
        Power: float
        Studies: int
        Failures: int
        /// The kind of critical value.
        Against: string
    }

    member simulated.Error: float = sqrt (simulated.Power * (1.0 - simulated.Power) / float simulated.Studies)

/// Two models fitted to a population in which neither need be true (Szatrowski's Theorems 3.1 and 4.1).
[<Sealed>]
type internal Planning(first: Call, innerHypothesis: Hypothesis, outerHypothesis: Hypothesis, whole: Population) =
    let settings = first.Settings

    let population =
        match Compile.columnsOf [ innerHypothesis; outerHypothesis ] with
        | Some columns -> whole.Select(List.toArray columns)
        | None -> whole

    let design = population.Design

    let inner, outer =
        CompiledModel.Of(Frame.Of design, innerHypothesis), CompiledModel.Of(Frame.Of design, outerHypothesis)

    do Nesting.verify inner outer

    let limit (call: Call) (model: CompiledModel) (rival: Solution | null) =
        require
            (Curvature.IsAffordable model.Model.Pattern || not (isNull model.Model.ClosedForm))
            $"The model {model.Name} is past the limit of {Curvature.MostParameters} parameters. Use a smaller one."

        Diagnosis.checkIdentified design model
        let solution = Fitter.Fit(model.Model, design.Sample, Algorithm.Automatic, rival, call.Work)

        if not solution.Succeeded then
            raise (
                ConvergenceException
                    $"The model {model.Name} could not be fitted to the population. Check that it holds a positive definite matrix."
            )

        Diagnosis.checkFitted (Frame.Of design) model solution
        solution

    let small = limit first inner null
    let large = limit first outer small
    let parameters (model: CompiledModel) = Identification.Of(design.Sample, model.Model.Pattern).Parameters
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

        if gap > Tolerances.Arithmetic / 10.0 * (abs small.Deviance + float design.Variables.Count) then
            gap
        else
            0.0

    let variance = lazy (if centre > 0.0 then sandwich.StatisticVariance() else 0.0)
    let critical = ChiSquare.CriticalValue(float df, settings.Alpha)

    /// Every group needs more people than there are columns.
    let fewest =
        int64 (ceil (float (design.Variables.Count + 1) / Array.min design.Sample.Counts - Tolerances.Typed))

    /// The critical value that the default verdict would use on normal scores, and its name.
    let threshold (call: Call) (sample: Sample) : float * string =
        let reduction = defaultArg (Nesting.bartlettReduction inner outer sample.Counts) 0

        match if sample.IsComplete then Nesting.law inner outer sample.Counts reduction else None with
        | _ when call.Settings.PMethod.IsChiSquare -> critical, "chi-square"
        | Some exact -> exact.CriticalValue call.Alpha, "exact"
        | None when not call.Settings.Calibrate -> critical, "chi-square"
        | None ->
            let simulated () =
                let count = call.Settings.Replicates
                let samples = NullSamples.Normal(sample, small.Estimate, small.Estimate.Value, call.Settings.Seed)

                SimulatedTail.Matched(
                    samples.Fitted(Nesting.pair inner outer sample.Counts, count, count, call.Work),
                    float df
                )

            let law =
                SmallSample.Law(sample, inner.Model, outer.Model, df)
                |> Option.ofObj
                |> Option.defaultWith simulated

            law.CriticalValue call.Alpha, "calibrated"

    member _.Settings: Settings = settings
    member _.Design: Summary = design
    member _.Population: Population = population

    /// The member of the null that lies nearest to the population.
    member _.NullLimit: Estimate = small.Estimate.Value

    member _.Name: string = $"{inner.Name} against {outer.Name}"
    member _.DegreesOfFreedom: int = df
    member _.Centre: float = centre
    member _.Variance: float = variance.Value
    member _.Fewest: int64 = fewest

    member _.JointCovariance(call: Call) : Dense option =
        if Curvature.IsAffordable outer.Model.Pattern then
            Some(sandwich.JointCovariance call.Work)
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
    member _.NoncentralSize(target: float) : int64 =
        require (target > settings.Alpha && target < 1.0) "The target power must lie between alpha and 1, such as 0.8."
        let needed = ChiSquare.Noncentrality(float df, critical, target) / centre

        require
            (needed <= Limits.People)
            $"The null model {inner.Name} fits this population as well as {outer.Name}, so no sample size gives that power. Describe the difference that you want to detect."

        max fewest (int64 (ceil needed))

    member _.Simulate(call: Call, n: int64) : SimulatedPower =
        if n < fewest then
            raise (
                TooFewRowsException($"Too few rows: this design needs N of at least {fewest}, not {n}.", "", n, fewest)
            )

        require (float n <= Limits.People) "N is past the limit of 1e15."
        let sample = population.Allocate n
        let criticalValue, against = threshold (call.Part(0.0, 0.5)) sample

        let draws = NullSamples.Normal(sample, small.Estimate, population.Moments, call.Settings.Seed)

        let models = [| Nesting.pair inner outer sample.Counts |]

        let studies =
            draws.Statistics(models, 0, call.Settings.Replicates, call.Part(0.5, 1.0).Work)[0]
            |> Array.map Option.ofObj

        let rejections = studies |> Array.filter (Option.exists (fun w -> w.Modified > criticalValue))

        {
            N = n
            Power = float rejections.Length / float studies.Length
            Studies = studies.Length
            Failures = studies |> Array.filter Option.isNone |> Array.length
            Against = against
        }
