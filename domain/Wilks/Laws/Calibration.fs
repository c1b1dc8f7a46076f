/// The one place that chooses the law of a default p-value. It sees only patterns, so a new model needs nothing here.
module internal Wilks.Calibration

open System
open Wilks.Kernel
open Wilks.Tables

/// Permutations of up to so many scores take no time that anyone would notice.
[<Literal>]
let private MostScoresPermutedAnyway = 30_000.0

/// Each permutation of incomplete rows takes two iterative fits.
[<Literal>]
let private MostIncompletePeoplePermuted = 150.0

/// Permutations of more people than this take seconds. A summary keeps every row up to the same number.
[<Literal>]
let private MostPeoplePermuted = 25_000.0

/// Permutations stay right for groups of unlike shapes, unless one has this many times the people of another.
[<Literal>]
let private UnequalSizes = 2.0

/// Fewer people than this look normal whatever their scores' law.
[<Literal>]
let private FewestToLookNormal = 50.0

/// Permutations give every group the shape of the largest, whose tails are then too light for the others.
let private areGroupsUnlike (shape: Shape) (observed: Observed) (found: Abnormality) (rows: WeighedRows) : bool =
    let counts = observed.Sample.Counts
    let largest = Array.IndexOf(counts, Array.max counts)

    not found.IsCoarse
    && counts[largest] >= max FewestToLookNormal (UnequalSizes * Array.min counts)
    && Abnormality.IsPlainlyNormal(rows.Weighted, shape.Free, counts, largest)

/// With gaps, the robust law serves from fewer people, unless one group is much smaller than another or the gaps follow the scores.
let private isSmall (shape: Shape) (observed: Observed) : bool =
    let sample, fewest = observed.Sample, Array.min observed.Sample.Counts
    let isDelicate = shape.GapCause.IsSome || Array.max sample.Counts >= UnequalSizes * fewest

    if sample.IsComplete then
        fewest <= float Sampler.MostInSmallGroup
        || sample.Count * float sample.Variables <= MostScoresPermutedAnyway
    else
        (if isDelicate then fewest else sample.Count) <= MostIncompletePeoplePermuted
        || (Laws.corrected observed).IsNone

/// With many small groups, the robust law's least bias outweighs its spread, so those are permuted whatever it takes.
let private canShuffle (shape: Shape) (observed: Observed) : bool =
    let inSmallGroups = float (observed.Sample.Groups * Sampler.MostInSmallGroup)

    Option.ofObj observed.Inner.Data.Rows |> Option.exists _.AreAll
    && observed.Sample.Count <= max MostPeoplePermuted inSmallGroups
    && shape.Clusters.IsNone

/// What the null lets trade places, where permutations are both valid and affordable. Gaps that follow the scores keep forms
/// from trading, but not the people of groups that lose them alike.
let trades (shape: Shape) (observed: Observed) : Exchangeability option =
    let survivesGaps (found: Exchangeability) =
        shape.GapCause
        |> Option.forall (fun cause ->
            not cause.DiffersByGroup && found.Orbits |> Array.forall (fun orbit -> orbit.Length = 1))

    if canShuffle shape observed then
        Option.ofObj observed.Inner.Compiled.Model.Exchangeability |> Option.filter survivesGaps
    else
        None

/// Groups that share only their means cannot trade people. But the statistic weighs each group by its own covariances, so
/// permutations keep its large-sample law, and they make it exact for groups that are alike. The fit is that of such groups.
let private asIfAlike (call: Call) (shape: Shape) (observed: Observed) : Fit option =
    match observed.Inner.Compiled.Model.Sharing with
    | NonNull sharing when
        sharing.SharedColumns = 0
        && canShuffle shape observed
        && isSmall shape observed
        && shape.GapCause.IsNone
        ->
        attempt (fun () -> MaximumLikelihood.ofHypothesis call GroupsAlike observed.Inner.Data)
        |> Result.toOption
    | _ -> None

let private choose (call: Call) (shape: Shape) (observed: Observed) : Reference =
    match shape.Tails, observed.Law with
    | _ when shape.Clusters.IsSome -> Laws.clustered call observed shape.Clusters.Value
    | (LikeNormal | Unseen), Some exact -> Reference.Exact exact
    | (LikeNormal | Unseen), None -> Laws.calibrated call observed
    | NotNormal(found, kurtosis, rows), _ ->
        let hasTooManyParameters = not (Curvature.IsAffordable observed.Outer.Compiled.Model.Pattern)

        if areGroupsUnlike shape observed found rows then
            Laws.robust call shape observed kurtosis rows Laws.Larger
        elif (trades shape observed).IsSome && (isSmall shape observed || hasTooManyParameters) then
            Laws.permuted call observed observed.Inner false
        elif observed.Sample.Count > MostPeoplePermuted && Array.min observed.Sample.Counts < FewestToLookNormal then
            Laws.robust call shape observed kurtosis rows Laws.Larger
        else
            match asIfAlike call shape observed with
            | Some alike -> Laws.permuted call observed alike false
            | None -> Laws.robust call shape observed kurtosis rows Laws.Smaller

/// The best p-value that these rows allow.
let best (call: Call) (shape: Shape) (observed: Observed) : Evidence = observed.Under(choose call shape observed)
