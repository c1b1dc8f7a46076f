/// How the differences of a pair depend on the level.
module internal Wilks.PairTrends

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

let trend (pair: PairFindings) : BiasTrend = BiasTrend.Of(pair.Moments, pair.Best.SlopeError)

let trendMatters (pair: PairFindings) : bool = abs (trend pair).Correlation > WeakestBiasTrend

/// Whether the bias changes with the level, by more than one method's being less precise could make it seem to.
let hasProportionalBias (pair: PairFindings) : bool =
    not pair.IsSeries
    && pair.Best.SlopeLogP < log CertainLevel
    && trendMatters pair
    && (trend pair).IsBeyondImprecision

/// The correlation's own test counts people. The sandwich also serves a few people with many readings each.
let private showsChange (pair: PairFindings) (limits: LimitsByLevel) : bool =
    let deviate = limits.SpreadTrend * sqrt ((pair.People - 2.0) / (1.0 - pown limits.SpreadTrend 2))

    (abs deviate > Abnormality.CertainDeviate
     || (pair.Basis.IsRepeatedReadings && (limits.SdSlope CertainLevel).Excludes 0.0))
    && abs (log (limits.SdAt limits.High / limits.SdAt limits.Low)) > log LeastChangeOfSpread

/// A typo raises the level and the difference together, so the other readings must show the change too.
let private changesSpread (pair: PairFindings) (limits: LimitsByLevel) : bool =
    let others () =
        LimitsByLevel(
            pair.Readings.Value |> Array.filter (fun own -> not (Array.contains own pair.Wild.Value)),
            false,
            CertainLevel
        )

    showsChange pair limits && (Array.isEmpty pair.Wild.Value || showsChange pair (others ()))

/// The limits that follow the level, if they suit the data much better than one pair of limits.
let following (pair: PairFindings) : LimitsByLevel option =
    if pair.People >= FewestPeople && not pair.Basis.IsByLikelihood && not pair.IsSeries then
        pair.ByLevel.Value
        |> Option.filter (fun limits ->
            limits.Low < limits.High && (hasProportionalBias pair || changesSpread pair limits))
        |> Option.bind (fun _ -> pair.BestByLevel.Value)
    else
        None

/// Whether the differences spread out as the level rises.
let growsWithLevel (pair: PairFindings) : bool =
    (following pair).IsSome
    && pair.ByLevel.Value
       |> Option.exists (fun limits -> limits.Sd.Slope > 0.0 && changesSpread pair limits)

/// Whether they would do so much less as ratios.
let callsForLogarithms (pair: PairFindings) : bool =
    let helps (logarithms: Reading array) =
        abs (LimitsByLevel(logarithms, false, CertainLevel)).SpreadTrend <
            ShareLeftByLogarithms * pair.ByLevel.Value.Value.SpreadTrend

    growsWithLevel pair
    && Option.ofObj (PairedReadings.Logarithms pair.Readings.Value) |> Option.exists helps
