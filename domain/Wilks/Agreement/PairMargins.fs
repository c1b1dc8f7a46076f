/// Whether the pairs of methods agree within a margin.
module internal Wilks.PairMargins

open Wilks.Kernel

/// Limits of agreement claim to hold this share of the differences.
[<Literal>]
let ClaimedShare = 0.95

/// The margin on the scale of the differences.
let ofSettings (areRatios: bool) (settings: Settings) : float option =
    let given = Option.ofNullable settings.Margin

    require
        (not (areRatios && given |> Option.exists (fun ratio -> ratio <= 1.0)))
        "On the scale of logarithms the margin is a ratio, and must exceed 1: give 1.1 for 10%."

    given |> Option.map (if areRatios then log else id)

/// The share of the differences inside the margin; unknown without rows.
let share (alpha: float) (margin: float) (pair: PairFindings) : Bounded =
    let all = pair.AllByPerson()

    if all.Readings.Length = 0 then
        Bounded.Unknown
    else
        all.ShareWithin(-margin, margin, alpha)

/// What a verdict on the margin rests on.
type Ground =
    | Share
    | Limits
    | LimitsAt of level: float

/// The pair's lower and upper limits; and where they follow the level, those at both ends of the range too.
let private limits (pair: PairFindings) : (Ground * Bounded * Bounded) list =
    [
        yield Limits, pair.Best.LowerLimit, pair.Best.UpperLimit

        for byLevel in Option.toList (PairTrends.following pair) do
            for level in [ byLevel.Low; byLevel.High ] ->
                LimitsAt level, byLevel.Limit(level, -1), byLevel.Limit(level, 1)
    ]

/// Far from normal, a quantile's outer bound needs many people. The share inside may then be sure where that is not.
let private inside (alpha: float) (margin: float) (pair: PairFindings) : Ground option =
    let within = share alpha margin pair

    let holds (ground: Ground, lower: Bounded, upper: Bounded) =
        if ground.IsLimits && pair.IsRobust && within.Lower >= ClaimedShare then
            lower.Estimate >= -margin && upper.Estimate <= margin
        else
            lower.Lower > -margin && upper.Upper < margin

    if within.Estimate < ClaimedShare || not (List.forall holds (limits pair)) then
        None
    elif pair.Best.LowerLimit.Lower > -margin && pair.Best.UpperLimit.Upper < margin then
        Some Limits
    else
        Some Share

let private breach (alpha: float) (margin: float) (pair: PairFindings) : Ground option =
    if (share alpha margin pair).Upper < ClaimedShare then
        Some Share
    else
        limits pair
        |> List.tryPick (fun (kind, lower, upper) ->
            if lower.Upper < -margin || upper.Lower > margin then Some kind else None)

/// "The same" needs the outer bounds of every pair's limits inside the margin, and 95% of its differences too; or plainly
/// more than 95% of them. "Different" needs one limit's interval wholly outside, or plainly too few differences inside, at Bonferroni's level for the pairs.
let judge
    (call: Call)
    (margin: float)
    (wanted: int)
    (again: Call -> PairFindings -> PairFindings option)
    (pairs: PairFindings list)
    : Equivalence * Ground option =
    let strict = call.AtShare(1.0 / float (max 1 pairs.Length))

    let staysOutside (pair: PairFindings) =
        breach call.Alpha margin pair
        |> Option.bind (fun _ -> again strict pair)
        |> Option.bind (breach strict.Alpha margin)

    match pairs |> List.sortByDescending _.Reach |> List.tryPick staysOutside with
    | Some found -> Equivalence.Different, Some found
    | None ->
        match pairs |> List.map (inside call.Alpha margin) with
        | grounds when pairs.Length < wanted || List.contains None grounds -> Equivalence.TooFewPeople, None
        | grounds -> Equivalence.Same, Some(if List.contains (Some Share) grounds then Share else Limits)
