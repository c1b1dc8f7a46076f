/// The best law that the data allow for a test of any two nested fits. A new model needs nothing here.
module internal Wilks.Calibration

open Wilks.Kernel
open Wilks.Tables

/// A statistic that is to be referred to a law, with its exact law under normality if it has one.
[<NoComparison>]
type Observed =
    {
        Inner: Fit
        Outer: Fit
        Statistic: float
        Law: NullLaw option
    }

    member observed.Df: int = observed.Outer.Parameters - observed.Inner.Parameters
    member observed.Sample: Sample = observed.Inner.Data.Sample

    member observed.Case: Simulation.NullCase =
        {
            Inner = observed.Inner.Compiled
            Outer = observed.Outer.Compiled
            Sample = observed.Sample
            Truth = observed.Inner.Solution.Estimate
        }

/// With more people than this in every group, and 30 times as many scores, the rescaled law is as good as permutations, and much quicker.
[<Literal>]
let private MostPermuted = 1000.0

/// Each permutation of incomplete rows takes two iterative fits.
[<Literal>]
let private MostPermutedIncomplete = 150.0

let private smoothed (observed: Observed) (values: float array) =
    SimulatedTail.Smoothed(observed.Statistic, values, float observed.Df)

let private simulated (call: Call) (observed: Observed) (summarise: float array -> SimulatedTail) =
    let draws = NormalDraws(observed.Sample.InFixedOrder(), observed.Inner.Point)
    Simulation.tail call observed.Case (OneByOne draws.Next) observed.Statistic summarise

let private corrected (observed: Observed) : ScaledChiSquare option =
    SmallSample.Law(observed.Sample, observed.Inner.Compiled.Model, observed.Outer.Compiled.Model, observed.Df)
    |> Option.ofObj

let private underNormality (call: Call) (observed: Observed) =
    match observed.Law, lazy (corrected observed) with
    | Some exact, _ -> Reference.Exact exact
    | None, Lazy(Some law) -> Reference.Corrected law
    | None, _ -> Reference.Simulated(simulated call observed (smoothed observed))

/// The expected information is right only if the gaps have nothing to do with the scores. The observed one may be
/// indefinite at a null that fits badly, and is then taken at the alternative.
let private metric (call: Call) (observed: Observed) (gapsDependOnScores: bool) : Metric option =
    let pattern, work = observed.Outer.Compiled.Model.Pattern, call.Work

    seq {
        if gapsDependOnScores then
            for fit in [ observed.Inner; observed.Outer ] do
                Curvature.Observed(Likelihood observed.Sample, pattern, fit.Point, work)

        Curvature.Expected(observed.Sample, pattern, observed.Inner.Point, work)
    }
    |> Seq.map (fun information ->
        Metric(pattern.TangentAt observed.Inner.Point, observed.Outer.Identification.Free, information))
    |> Seq.tryFind _.IsRegular

/// Browne's scale, which is right for elliptical scores: kurtosis inflates the covariances' part of the statistic.
let private byKurtosis (observed: Observed) (kurtosis: Kurtosis) =
    let covariances (fit: Fit) = float fit.Identification.Covariance.Free.Length
    let share = (covariances observed.Outer - covariances observed.Inner) / float observed.Df
    Inflation(1.0 + share * (kurtosis.Relative - 1.0), 1.0)

let private rescaled (call: Call) (observed: Observed) (inflation: Inflation) =
    match observed.Law, lazy (corrected observed) with
    | Some exact, _ -> Reference.Rescaled(inflation.Of(ScaledChiSquare.Matching(exact.Mean, exact.Variance)))
    | None, Lazy(Some law) -> Reference.Rescaled(inflation.Of law)
    | None, _ ->
        let summarise (values: float array) =
            let normal = SimulatedTail.Matched(values, float observed.Df)
            SimulatedTail.OfLaw(observed.Statistic, inflation.Of normal, values.Length)

        Reference.SimulatedAndRescaled(simulated call observed summarise)

let private withoutNormality (call: Call) (observed: Observed) (kurtosis: Kurtosis) (rows: WeighedRows) =
    let sample, inner = observed.Sample, observed.Inner
    let gapsDependOnScores = Missingness.DependsOnScores(sample, observed.Outer.Point)
    let hasMetric = Curvature.IsAffordable observed.Outer.Compiled.Model.Pattern

    let isSmall =
        if sample.IsComplete then
            Array.min sample.Counts <= MostPermuted
            || sample.Count * float sample.Variables <= 30.0 * MostPermuted
        else
            sample.Count <= MostPermutedIncomplete || (corrected observed).IsNone

    let mayPermute =
        rows.AreAll
        && sample.Count <= 25.0 * MostPermuted
        && not gapsDependOnScores
        && (isSmall || not hasMetric)

    match if mayPermute then Option.ofObj inner.Compiled.Model.Exchangeability else None with
    | Some trades ->
        let people = RowSet.Sorted(rows.Weighted, sample.Variables, sample.Groups)
        let sampler = Samplers.permuting people trades inner [ observed.Outer.Compiled ]
        Reference.Permuted(Simulation.tail call observed.Case sampler observed.Statistic (smoothed observed))
    | None ->
        match if hasMetric then metric call observed gapsDependOnScores else None with
        | Some outer ->
            RobustLaw.Of(
                observed.Df,
                rows.Weighted,
                inner.Point,
                inner.Compiled.Model.Pattern.TangentAt inner.Point,
                outer,
                sample.Counts
            )
        | None -> byKurtosis observed kurtosis
        |> rescaled call observed

let best (call: Call) (shape: Shape) (observed: Observed) : Reference =
    match shape.Tails with
    | NotNormal(kurtosis, rows) -> withoutNormality call observed kurtosis rows
    | Unseen
    | LikeNormal -> underNormality call observed
