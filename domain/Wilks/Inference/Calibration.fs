/// The one place that chooses the law of a default p-value. It sees only patterns, so a new model needs nothing here.
module internal Wilks.Calibration

open System
open Wilks.Kernel
open Wilks.Tables

/// Once every group has more people than this, the robust law is as good as permutations, and much quicker.
[<Literal>]
let private MostPeopleInSmallGroup = 1000.0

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

/// A test without far rows is a second look, so it rejects by itself only at alpha divided by this.
[<Literal>]
let private SecondLookFactor = 4.0

/// The same where the far rows may be the scores' own tail. Both are our own, from simulation.
[<Literal>]
let private WarySecondLookFactor = 100.0

/// Permutations give every group the shape of the largest, whose tails are then too light for the others.
let private areGroupsUnlike (shape: Shape) (observed: Observed) (found: Abnormality) (rows: WeighedRows) : bool =
    let counts = observed.Sample.Counts
    let largest = Array.IndexOf(counts, Array.max counts)

    (found.IsSkewed || found.IsOtherTails)
    && counts[largest] >= max FewestToLookNormal (UnequalSizes * Array.min counts)
    && Normality.isPlainlyNormal rows shape.Free counts largest

let private isSmall (observed: Observed) : bool =
    let sample = observed.Sample

    if sample.IsComplete then
        Array.min sample.Counts <= MostPeopleInSmallGroup
        || sample.Count * float sample.Variables <= MostScoresPermutedAnyway
    else
        sample.Count <= MostIncompletePeoplePermuted || (Laws.corrected observed).IsNone

let choose (call: Call) (shape: Shape) (observed: Observed) : Reference =
    match shape.Tails, observed.Law with
    | _ when shape.Clusters.IsSome -> Laws.clustered call observed shape.Clusters.Value
    | (LikeNormal | Unseen), Some exact -> Reference.Exact exact
    | (LikeNormal | Unseen), None -> Laws.calibrated call observed
    | NotNormal(found, kurtosis, rows), _ ->
        let gapsFollowScores = shape.GapCause.IsSome
        let hasTooManyRows = not rows.AreAll || observed.Sample.Count > MostPeoplePermuted
        let hasTooManyParameters = not (Curvature.IsAffordable observed.Outer.Compiled.Model.Pattern)
        let robust (choice: Laws.Scale) = Laws.robust call shape observed kurtosis rows choice

        match observed.Inner.Compiled.Model.Exchangeability with
        | _ when areGroupsUnlike shape observed found rows -> robust Laws.Larger
        | Null -> robust Laws.Smaller
        | NonNull _ when gapsFollowScores || hasTooManyRows -> robust Laws.Smaller
        | NonNull trades when isSmall observed || hasTooManyParameters -> Laws.permuted call observed rows trades
        | NonNull _ -> robust Laws.Smaller

/// The same two models on other data.
let private refitted (call: Call) (observed: Observed) (data: Summary) : Observed =
    let refit (fit: Fit) = Fitting.run call fit.Id fit.Compiled None data
    let inner = refit observed.Inner
    let plain = Observed.Plain(inner, Fitting.ordered call inner (refit observed.Outer))
    defaultArg plain.Modified plain

/// Our own bound on Mardia's relative kurtosis, which exponential scores stay under and lognormal ones pass.
[<Literal>]
let private WildKurtosis = 2.0

/// Far rows may be the law of the scores, if the others have such tails too. To take them out can then make a difference.
/// Groups have less power to spare than one sample has, so they need plainer signs of that.
/// A pattern with no permutations rejects too seldom on such scores, and needs no more caution.
let private mayBeOwnTail (observed: Observed) (trimmed: Trimmed) : bool =
    match trimmed.Shape.Tails with
    | NotNormal(_, kurtosis, _) when trimmed.Rest.Groups.Count > 1 -> kurtosis.Relative > WildKurtosis
    | NotNormal _ -> trimmed.Shape.IsSkewed && not (isNull observed.Inner.Compiled.Model.Exchangeability)
    | LikeNormal
    | Unseen -> false

/// The best p-value that the data allow. Far rows can neither make a difference nor hide one: with them, p is held
/// between that of the other rows and a multiple of it. Gross ones have no say at all.
let best (call: Call) (shape: Shape) (observed: Observed) : Evidence =
    let ofAll (part: Call) = observed.Under(choose part shape observed)

    let ofRest (trimmed: Trimmed) =
        attempt (fun () -> refitted call observed trimmed.Rest)
        |> Result.toOption
        |> Option.map (fun rest -> trimmed, rest.Under(choose (call.Part(0.0, 0.5)) trimmed.Shape rest))

    match Option.bind ofRest shape.Trimmed with
    | None -> ofAll call
    | Some(trimmed, rest) when trimmed.AreGross -> rest.Overruled(Safeguard.WithoutFarRows trimmed.Far, rest.LogP)
    | Some(trimmed, rest) ->
        let far = trimmed.Far
        let factor = if mayBeOwnTail observed trimmed then WarySecondLookFactor else SecondLookFactor
        let all, most = ofAll (call.Part(0.5, 1.0)), rest.LogP + log factor

        if all.LogP < rest.LogP then rest.Overruled(Safeguard.WithoutFarRows far, rest.LogP)
        elif all.LogP > most then rest.Overruled(Safeguard.HiddenByFarRows(far, factor), most)
        else all
