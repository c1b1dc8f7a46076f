/// Whether the pairs of methods agree within a margin.
module internal Wilks.PairMargins

open Wilks.Kernel

/// Limits of agreement claim to hold this share of the differences.
[<Literal>]
let ClaimedShare = 0.95

/// The share of the differences inside the margin; unknown without rows.
let share (alpha: float) (margin: float) (pair: PairFindings) : Bounded =
    if pair.Readings.Value.Length > 0 then
        PairedReadings.ShareWithin(pair.Readings.Value, -margin, margin, alpha)
    else
        Bounded.Unknown

/// The pair's lower and upper limits; and where they follow the level, those at both ends of the range too.
let private limits (alpha: float) (pair: PairFindings) : (Bounded * Bounded) list =
    [
        yield pair.Best.LowerLimit, pair.Best.UpperLimit

        for byLevel in Option.toList (Levels.following pair) do
            for level in [ byLevel.Low; byLevel.High ] ->
                byLevel.Limit(level, -1, alpha), byLevel.Limit(level, 1, alpha)
    ]

let private isInside (alpha: float) (margin: float) (pair: PairFindings) : bool =
    let isShareShort = (share alpha margin pair).Estimate < ClaimedShare

    not isShareShort
    && limits alpha pair
       |> List.forall (fun (lower, upper) -> lower.Lower > -margin && upper.Upper < margin)

let private isOutside (alpha: float) (margin: float) (pair: PairFindings) : bool =
    limits alpha pair
    |> List.exists (fun (lower, upper) -> lower.Upper < -margin || upper.Lower > margin)
    || (share alpha margin pair).Upper < ClaimedShare

/// "The same" needs the outer bounds of every pair's limits inside the margin, and 95% of its differences too. "Different" needs
/// one limit's interval wholly outside, or plainly too few differences inside, at Bonferroni's level for the pairs.
let judge
    (call: Call)
    (margin: float)
    (wanted: int)
    (again: Call -> PairFindings -> PairFindings option)
    (pairs: PairFindings list)
    : Equivalence =
    let strict = call.AmongMany(max 1 pairs.Length)
    let staysOutside (pair: PairFindings) = again strict pair |> Option.exists (isOutside strict.Alpha margin)

    if pairs |> List.exists (fun pair -> isOutside call.Alpha margin pair && staysOutside pair) then
        Equivalence.Different
    elif pairs.Length = wanted && List.forall (isInside call.Alpha margin) pairs then
        Equivalence.Same
    else
        Equivalence.TooFewPeople
