/// How the differences of a pair depend on the level, and the lines that laboratories report.
module internal Wilks.Levels

open Wilks.Kernel

/// Limits follow the level only on evidence at this level, from so many people.
[<Literal>]
let private CertainLevel = 0.01

[<Literal>]
let private FewestPeople = 12.0

/// With this correlation, the bias moves by about one SD of the differences across the range. Any less does not matter.
[<Literal>]
let private WeakestBiasTrend = 0.3

/// Our own bound on the ratio of the SDs at the two ends of the range.
[<Literal>]
let private LeastChangeOfSpread = 1.5

/// Logarithms are advised only if they leave at most this share of the correlation of the spread with the level.
[<Literal>]
let private ShareLeftByLogarithms = 0.7

/// Passing and Bablok's line takes about 10 µs for each person of each pair.
[<Literal>]
let private MostPointsOfAllPairs = 500_000.0

let trendMatters (pair: PairFindings) : bool = abs (BiasTrend.Of pair.Moments).Correlation > WeakestBiasTrend

/// Whether the bias changes with the level, by more than one method's being less precise could make it seem to.
let hasProportionalBias (pair: PairFindings) : bool =
    pair.Best.SlopeLogP < log CertainLevel
    && trendMatters pair
    && (BiasTrend.Of pair.Moments).IsBeyondImprecision

/// The correlation's own test counts people. The sandwich also serves a few people with many readings each.
let private changesSpread (pair: PairFindings) (limits: LimitsByLevel) : bool =
    let deviate = limits.SpreadTrend * sqrt ((pair.People - 2.0) / (1.0 - pown limits.SpreadTrend 2))

    (abs deviate > Normality.CertainDeviate
     || (pair.Basis.IsRepeatedReadings && (limits.SdSlope CertainLevel).Excludes 0.0))
    && abs (log (limits.SdAt limits.High / limits.SdAt limits.Low)) > log LeastChangeOfSpread

/// The limits that follow the level, if they suit the data much better than one pair of limits.
let following (pair: PairFindings) : LimitsByLevel option =
    if pair.People >= FewestPeople && not pair.Basis.IsByLikelihood then
        pair.ByLevel.Value
        |> Option.filter (fun limits ->
            limits.Low < limits.High && (hasProportionalBias pair || changesSpread pair limits))
    else
        None

/// Whether the differences spread out as the level rises, and would do so much less as ratios.
let callsForLogarithms (pair: PairFindings) : bool =
    let helps (limits: LimitsByLevel) (logarithms: Reading array) =
        abs (LimitsByLevel logarithms).SpreadTrend < ShareLeftByLogarithms * limits.SpreadTrend

    following pair
    |> Option.filter (changesSpread pair)
    |> Option.exists (fun limits ->
        Option.ofObj (PairedReadings.Logarithms pair.Readings.Value) |> Option.exists (helps limits))

let errorRatio (settings: Settings) (pair: PairFindings) : float =
    if settings.ErrorRatio.HasValue then settings.ErrorRatio.Value
    elif pair.ErrorRatio > 0.0 && System.Double.IsFinite pair.ErrorRatio then pair.ErrorRatio
    else 1.0

let deming (settings: Settings) (pair: PairFindings) : Deming =
    Deming(pair.Moments, pair.Points.Value, errorRatio settings pair, settings.Alpha)

/// It needs every point, so there is none from a summary or from a sample of the rows.
let passingBablok (settings: Settings) (data: Summary) (pairs: int) (pair: PairFindings) : BoundedLine option =
    let hasAll = pair.Basis.IsRepeatedReadings || Option.ofObj data.Rows |> Option.exists _.AreAll

    if hasAll && pair.People * float pairs <= MostPointsOfAllPairs && pair.Points.Value.Length > 0 then
        Some(PassingBablok(pair.Points.Value).Line settings.Alpha)
    else
        None
