/// The one rule of the default verdict. Each look is a valid p-value with a share of alpha, and the verdict's p-value is the
/// least p/share. That is Bonferroni's weighted test: whatever their dependence, its level is at most alpha times the shares' sum.
///
/// | scores | looks, each with its share of alpha |
/// |---|---|
/// | look normal | the whole ratio, 1; where only they reject, also its factors, 0.025, and single forms, 0.025 |
/// | do not | the factors, 0.9; single forms, 0.1 |
/// | come in clusters | the factors, 0.5; single forms, 0.5 |
/// | have misleading gaps | those looks on the columns that the gaps do not reach, 0.5; a bound on the others, 0.5 |
/// | have up to three far rows | those looks without them, 1 |
/// | have more, and can be permuted | the factors of all the rows, 0.8; the looks without the far ones, 0.2 |
/// | have more, and cannot | the form on which the far rows crowd, 0.2; the looks without them, 0.8 |
///
/// Factors divide their share equally, and a test with none is its own one factor. A look that is absent leaves its share to the other.
module internal Wilks.Looks

/// Two kinds of look divide a share: the first has this part of it, or all if there is no second.
let private divide (share: float) (part: float) (first: float -> Look list) (second: float -> Look list) : Look list =
    match second (share * (1.0 - part)) with
    | [] -> first share
    | others -> first (share * part) @ others

let private ofNormal (call: Call) (bench: Bench) (claim: Claim) (share: float) : Look list =
    let rejects (looks: Look list) = looks |> List.exists (_.Weighed >> call.Settings.Rejects)
    let whole = [ Sightings.whole call bench claim share ]

    let parts () =
        let factors = if claim.Factors.IsEmpty then [] else Sightings.factors call bench claim (0.025 * share)

        [ for look in factors -> { look with IsAside = true } ]
        @ Sightings.singles call bench claim (0.025 * share)

    match (if rejects whole then [] else parts ()) with
    | found when rejects found -> whole @ found
    | _ -> whole

let private ofScores (call: Call) (bench: Bench) (claim: Claim) (share: float) : Look list =
    let inParts (ofFactors: float) =
        divide share ofFactors (Sightings.factors call bench claim) (Sightings.singles call bench claim)

    if bench.Shape.Clusters.IsSome then inParts 0.5
    elif bench.Shape.Tails.IsNotNormal then inParts 0.9
    else ofNormal call bench claim share

let private despiteGaps (call: Call) (bench: Bench) (claim: Claim) (share: float) : Look list =
    match claim.MisleadingGaps(bench, bench.Shape) with
    | None -> ofScores call bench claim share
    | Some cause ->
        let ofOtherColumns = Sightings.beyondGaps call bench claim cause ofScores

        match Sightings.bound bench claim cause share with
        | None -> ofOtherColumns share
        | Some bound -> divide share 0.5 (fun own -> [ { bound with Share = own } ]) ofOtherColumns

/// Up to three far rows have no say.
let private areAccidents (far: FarRows) : bool = far.Rows |> List.sumBy _.Count <= 3.0

let private take (call: Call) (bench: Bench) (claim: Claim) : Look list =
    match bench.Far with
    | None -> despiteGaps call bench claim 1.0
    | Some far ->
        let without (share: float) =
            [ for look in despiteGaps call far.Rest claim share -> { look with Without = far.Rows } ]

        if areAccidents far then
            without 1.0
        elif Sightings.canPermute bench claim then
            Sightings.permuted call bench claim 0.8 @ without 0.2
        else
            divide 1.0 0.8 without (Sightings.crowding far claim)

/// The verdict's p-value, beside the whole ratio of the rows that its clearest look used.
let evidence (call: Call) (whole: Bench) (claim: Claim) : Evidence =
    let bench = if whole.Bulk.CanTest claim.Whole then whole else Bench.Plain(whole.Fits, whole.Shape)
    let looks = take call bench claim
    let usesFarRows (look: Look) = bench.Far.IsSome && look.Without.IsEmpty && not look.IsAside

    if Option.exists usesFarRows (Look.Clearest looks) then
        (Sightings.permutedTest call bench claim claim.Whole).Through looks
    else
        bench.Bulk.Own(call, claim.Whole).Through looks
