/// Each kind of look, for a share of alpha. Looks.fs says which are taken.
module internal Wilks.Sightings

open System.Collections.Generic
open Wilks.Kernel

let ofTest (pair: Pair) (share: float) (evidence: Evidence) : Look =
    {
        Name = pair.Name
        Label = pair.Label
        Shows = $"they differ in their {pair.Differs}"
        LogP = evidence.LogP
        Error = evidence.MonteCarloError
        Share = share
        IsAside = false
        Without = []
    }

/// The clearest of some p-values, adjusted for their number; nothing if none is known.
let private clearest (name: string) (share: float) (found: (float * Lazy<string>) list) : Look list =
    match found |> List.filter (fst >> System.Double.IsNaN >> not) with
    | [] -> []
    | known ->
        let logP, shows = List.minBy fst known

        [
            {
                Name = name
                Label = name[..0].ToUpperInvariant() + name[1..]
                Shows = shows.Value
                LogP = min 0.0 (logP + log (float known.Length))
                Error = 0.0
                Share = share
                IsAside = true
                Without = []
            }
        ]

let private short (name: string) : string = Phrases.Shorten(name, 40)

/// A test by its own law, simulated further if it is not yet settled at this share of alpha.
let private byOwnLaw (call: Call) (bench: Bench) (share: float) (pair: Pair) : Evidence =
    let own = bench.Own(call, pair)

    if share < 1.0 && own.Simulation |> Option.exists _.IsNear(call.Alpha * share) then
        Calibration.best (call.AtShare share) bench.Shape (bench.Observed pair)
    else
        own

/// Whether the null lets the scores trade places as they are. To centre them first would spread one typo over its whole column.
let canPermute (bench: Bench) (claim: Claim) : bool =
    let observed = bench.Observed claim.Whole

    Calibration.trades bench.Shape observed
    |> Option.exists _.HoldsForScores(observed.Inner.Compiled.Model.Pattern)

/// A factor's statistic in permutations under the whole null, which is exact for that null.
let permutedTest (call: Call) (bench: Bench) (claim: Claim) (pair: Pair) : Evidence =
    let observed = bench.Observed pair
    observed.Under(Laws.permuted call observed (bench.Fit claim.Whole.Inner) bench.Far.IsSome)

let private ofFactors (bench: Bench) (claim: Claim) (share: float) (test: float -> Pair -> Evidence) : Look list =
    let testable = List.filter bench.CanTest claim.Factors
    let factors = if testable.Length > 1 then testable else [ claim.Whole ]
    let each = share / float factors.Length
    [ for pair in factors -> ofTest pair each (test each pair) ]

let whole (call: Call) (bench: Bench) (claim: Claim) (share: float) : Look =
    ofTest claim.Whole share (byOwnLaw call bench share claim.Whole)

let permuted (call: Call) (bench: Bench) (claim: Claim) (share: float) : Look list =
    ofFactors bench claim share (fun each -> permutedTest (call.AtShare each) bench claim)

let factors (call: Call) (bench: Bench) (claim: Claim) (share: float) : Look list =
    let arePermuted = bench.Own(call, claim.Whole).Reference.IsPermuted && canPermute bench claim

    ofFactors bench claim share (fun each pair ->
        if arePermuted && pair.Inner <> claim.Whole.Inner then
            permutedTest (call.AtShare each) bench claim pair
        else
            byOwnLaw call bench each pair)

/// Each form or group against the rest, in its mean and in its SD. A test of many things has little power against one.
let singles (call: Call) (bench: Bench) (claim: Claim) (share: float) : Look list =
    let peers =
        match claim.Compared with
        | Some(own, known) when obj.ReferenceEquals(own, bench) -> known
        | _ -> Comparing.find call bench claim.Subject claim.Whole |> Option.toList |> List.collect _.Peers

    let tests =
        [
            for one, gapTest in List.collect (fun (set: Peers) -> set.Distinct) peers do
                let side = if one.Points > 0.0 then "higher" else "lower"
                gapTest, lazy $"the mean of {short one.Name} is {side} than the rest"

                one.SdRatioTest,
                lazy $"the SD of {short one.Name} is {Show.decimals 2 one.SdRatio.Estimate} times that of the rest"
        ]
        |> List.filter (fun (test, _) -> test.IsKnown)

    // Only the largest t of each law can be the clearest. The others count with a p-value of 1.
    let largest =
        tests |> List.map fst |> List.groupBy _.Freedom |> List.map (snd >> List.maxBy _.Size) |> HashSet

    [ for test, shows in tests -> (if largest.Contains test then test.LogP else 0.0), shows ]
    |> clearest
        (if claim.Subject.IsOfForms || claim.Subject.IsOfOrders then
             "single forms"
         else
             "single groups")
        share

let crowding (far: FarRows) (claim: Claim) (share: float) : Look list =
    let data, fit = far.Rest.Data, fun hypothesis -> (far.Rest.Fit hypothesis).Point

    let reached =
        claim.MisleadingGaps(far.Rest, far.Rest.Shape) |> Option.toArray |> Array.collect _.Reached

    match Crowding.Of(far.Scores, data.Sample, fit claim.Whole.Inner, fit claim.Whole.Outer, reached) with
    | NonNull found when claim.IsVerdict ->
        let place = { Column = data.Variables[found.Column]; Group = data.Groups[found.Group] }
        clearest "far rows" share [ found.LogP, lazy $"too many of the far scores are on {short place.Name}" ]
    | _ -> []

/// The same looks on the columns that misleading gaps do not reach, if the hypothesis says anything about those.
let beyondGaps
    (call: Call)
    (bench: Bench)
    (claim: Claim)
    (cause: GapCause)
    (take: Call -> Bench -> Claim -> float -> Look list)
    (share: float)
    : Look list =
    let frame = Frame.Of bench.Data
    let others = Array.except cause.Reached frame.AllColumns

    let onOthers () =
        let times = defaultArg frame.Times (Array.map float frame.AllColumns)
        let data = Tables.Reshaping.InPlace(bench.Data, others, times)
        let question = Questions.onColumns frame others claim.Subject claim.Whole
        let fits = MaximumLikelihood.ofQuestion call question data
        let narrowed = Bench.Plain(fits, Normality.check call (List.maxBy _.Parameters fits))

        let own =
            { Claim.Of(question.Headline, question.Factors) with
                Subject = question.Subject
            }

        if narrowed.CanTest own.Whole then take call narrowed own share else []

    [
        for look in (if others.Length > 0 then attempt onOthers |> Result.defaultValue [] else []) ->
            { look with
                Name = look.Name + " of the other columns"
                Label = look.Label + ", other columns"
                IsAside = true
            }
    ]

/// Whether a column lies farther from the others than any missing scores could explain. The test is one-sided.
let bound (bench: Bench) (claim: Claim) (cause: GapCause) (share: float) : Look option =
    let data, underNull = bench.Data, (bench.Fit claim.Whole.Inner).Point
    let rows = defaultArg (bench.Shape.Clusters |> Option.map _.Rows) (nonNull data.Rows).Weighted

    let isCompared (j: int) =
        (bench.Fit claim.Whole.Outer).Point.SharingVariance j
        |> Array.forall (fun cell -> cell % data.Variables.Count = j)

    let ofColumn (j: int) : GapBound | null =
        if data.Groups.Count = 1 then GapBound.Of(rows, data.Sample, underNull, j, cause.Reached)
        elif (bench.Fit claim.Whole.Inner).Compiled.Model.Pattern.HasFreeMeans then null
        else GapBound.Pooled(rows, underNull, j, cause.Reached)

    [
        for j in Array.filter isCompared cause.Reached do
            for found in Option.toList (Option.ofObj (ofColumn j)) do
                found.LogP, lazy $"{short data.Variables[j]} differs from the rest by more than its gaps could explain"
    ]
    |> clearest "columns with gaps" share
    |> List.tryHead
