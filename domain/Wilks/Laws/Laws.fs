/// The laws that a statistic can be referred to. Calibration chooses among them.
module internal Wilks.Laws

open Wilks.Kernel
open Wilks.Tables

/// Which of the robust law's two scales to use. That at the null fit grows with the misfit, and so can miss any difference,
/// however large. The jackknife's, at the free fit, does not grow, but is too large for very heavy tails.
type Scale =
    | Smaller
    /// And no less than under normality, or than all the rows' kurtosis gives: a small skewed sample that lacks its tail has too little variance and kurtosis at once.
    | Larger

let private smoothed (observed: Observed) (values: float array) : SimulatedTail =
    SimulatedTail.Smoothed(observed.Statistic, values, float observed.Df)

let private tail (call: Call) (observed: Observed) (samples: NullSamples) (summarise: float array -> SimulatedTail) =
    samples.Tail(observed.Models, observed.Statistic, summarise, call.Alpha, call.Settings.Replicates, call.Work)

let private simulated (call: Call) (observed: Observed) : (float array -> SimulatedTail) -> SimulatedTail =
    let fit = observed.Inner.Solution.Estimate
    tail call observed (NullSamples.Normal(observed.Sample.InFixedOrder(), fit, fit.Value, call.Settings.Seed))

/// The chi-square law with a corrected mean, where a formula for that is good enough.
let corrected (observed: Observed) : ScaledChiSquare option =
    SmallSample.Law(observed.Sample, observed.Inner.Compiled.Model, observed.Outer.Compiled.Model, observed.Df)
    |> Option.ofObj

/// The law for normal scores where it is not known exactly.
let calibrated (call: Call) (observed: Observed) : Reference =
    match corrected observed with
    | Some law -> Reference.Corrected law
    | None -> Reference.Simulated(simulated call observed (smoothed observed))

/// Permutations under a null that lies inside the test's own, or is that one.
let permuted (call: Call) (observed: Observed) (nullFit: Fit) (hasFarRows: bool) : Reference =
    let sample, model = observed.Sample, nullFit.Compiled.Model
    let people = RowSet.Sorted((nonNull nullFit.Data.Rows).Weighted, sample.Variables, sample.Groups)
    let samples = NullSamples.Permuted(people, sample, model, nullFit.Solution.Estimate, call.Settings.Seed)
    let lumpy (values: float array) = SimulatedTail.Lumpy(observed.Statistic, values, float observed.Df)
    Reference.Permuted(tail call observed samples (if hasFarRows then lumpy else smoothed observed))

let private tangentAtNull (observed: Observed) (fit: Fit) : LinearPattern =
    fit.Compiled.Model.Pattern.TangentAt observed.Inner.Point

/// Our own bound. Under the null, gaps that follow the scores move the scale by far less than this factor.
[<Literal>]
let private MostEffectOfGaps = 2.0

/// The information of the larger model at a point, if it is definite.
let private metricAt (call: Call) (kind: Information) (observed: Observed) (point: Estimate) : Metric option =
    let sample, outer = observed.Sample, tangentAtNull observed observed.Outer

    let information =
        if kind = Information.Observed then
            Curvature.Observed(Likelihood(sample, Threads = call.Work.Threads), outer, point, call.Work)
        else
            Curvature.Expected(sample, outer, point, call.Work)

    Some(Metric(outer, observed.Outer.Identification.Free, information)) |> Option.filter _.IsRegular

/// What the rows' scores at a point do to the law. Gaps that follow the scores call for the observed information. But at a
/// null that fits badly that can be all but singular, and would hide any difference.
let inflationAt
    (call: Call)
    (shape: Shape)
    (observed: Observed)
    (rows: WeighedRows)
    (point: Estimate)
    (factor: RowFactor)
    : Inflation option =
    let law =
        RobustLaw(observed.Df, rows.Weighted, tangentAtNull observed observed.Inner, observed.Sample.Counts, call.Token)

    let by (kind: Information) =
        metricAt call kind observed point |> Option.map (fun metric -> law.At(point, metric, factor))

    match by Information.Expected, (if shape.GapCause.IsSome then by Information.Observed else None) with
    | Some expected, Some seen when factor = RowFactor.Damped && seen.Scale > MostEffectOfGaps * expected.Scale ->
        Some expected
    | expected, seen -> Option.orElse expected seen

/// Signs of whole clusters. Without an information matrix, each cluster counts for no more than one person.
let clustered (call: Call) (observed: Observed) (clusters: Clusters) : Reference =
    let underNull, df = observed.Inner.Point, float observed.Df

    let metric =
        if Curvature.IsAffordable observed.Outer.Compiled.Model.Pattern then
            metricAt call Information.Expected observed underNull
        else
            None

    match metric with
    | Some regular ->
        clusters.Law(observed.Statistic, underNull, regular, tangentAtNull observed observed.Inner, call.Token)
    | None -> ScaledChiSquare(df * observed.Sample.Count / float clusters.Count, df)
    |> Reference.ByClusters

/// Kurtosis inflates the covariances' part of the statistic. Over all their directions, a row adds (d⁴ - p)/2 to its mean.
let private byKurtosis (observed: Observed) (kurtosis: Kurtosis) : Inflation =
    let covariances (fit: Fit) = float fit.Identification.Covariance.Free.Length
    let share = (covariances observed.Outer - covariances observed.Inner) / float observed.Df
    let p = float observed.Sample.Variables
    Inflation(1.0 + share * (kurtosis.Relative - 1.0) * (p + 2.0) / (p + 1.0), lazy 1.0)

let private inflation
    (call: Call)
    (shape: Shape)
    (observed: Observed)
    (kurtosis: Kurtosis)
    (rows: WeighedRows)
    (choice: Scale)
    : Inflation =
    if Curvature.IsAffordable observed.Outer.Compiled.Model.Pattern then
        let at = inflationAt call shape observed rows

        match List.choose id [ at observed.Inner.Point RowFactor.Damped; at shape.Free RowFactor.Deleted ], choice with
        | [], _ -> byKurtosis observed kurtosis
        | found, Smaller -> List.minBy _.Scale found
        | found, Larger ->
            let largest = List.maxBy (fun (each: Inflation) -> each.Scale) (byKurtosis observed kurtosis :: found)
            Inflation(max 1.0 largest.Scale, found |> List.map _.Shape |> List.minBy _.Value, largest.Error)
    else
        byKurtosis observed kurtosis

/// The law for normal scores, rescaled to the mean and the variance that the rows give the statistic.
let robust
    (call: Call)
    (shape: Shape)
    (observed: Observed)
    (kurtosis: Kurtosis)
    (rows: WeighedRows)
    (choice: Scale)
    : Reference =
    let inflation = inflation call shape observed kurtosis rows choice

    let known =
        observed.Law
        |> Option.map (fun exact -> ScaledChiSquare.Matching(exact.Mean, exact.Variance))
        |> Option.orElseWith (fun () -> corrected observed)

    let summarise (values: float array) =
        let normal = SimulatedTail.Matched(values, float observed.Df)
        SimulatedTail.OfLaw(observed.Statistic, inflation.Of normal, values.Length, inflation.Error)

    match known with
    | Some normal -> Reference.Rescaled(inflation.Of normal, inflation.Error)
    | None -> Reference.SimulatedAndRescaled(simulated call observed summarise)
