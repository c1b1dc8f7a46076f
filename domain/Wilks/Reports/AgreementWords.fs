/// The findings about agreement in plain words. Without a margin they say how far apart readings lie, and no more.
module internal Wilks.AgreementWords

open Wilks.Kernel

let private short (name: string) = Phrases.Shorten(name, 24)

/// A difference in the scores' units; or for logarithms, a ratio.
let show (study: AgreementStudy) (sd: float) (difference: float) : string =
    if study.Data.Provenance.AreLogarithms then
        Show.beside (min 1.0 (10.0 * sd)) (exp difference)
    else
        Show.beside (4.0 * sd) difference

/// Near 1, a correlation needs a third decimal to show an interval at all.
let correlation (value: Interval) : string = Show.interval (Show.decimals (if value.Lower > 0.98 then 3 else 2)) value

let pairName (study: AgreementStudy) (longest: int) (pair: PairAgreement) : string =
    let sign = if study.Data.Provenance.AreLogarithms then "/" else "-"
    $"{Phrases.Shorten(pair.First, longest)} {sign} {Phrases.Shorten(pair.Second, longest)}"

let private distance (study: AgreementStudy) (pair: PairAgreement) =
    let first, second, low, high =
        short pair.First, short pair.Second, pair.LowerLimit.Estimate, pair.UpperLimit.Estimate

    let side (limit: float) = show study pair.Sd (abs limit) + (if limit < 0.0 then " below" else " above")

    if study.Data.Provenance.AreLogarithms then
        $"{first} reads from {show study pair.Sd low} to {show study pair.Sd high} times {second}"
    else
        $"{first} reads from {side low} {second} to {side high} it"

let verdict (study: AgreementStudy) : string =
    let margin () =
        (if study.Data.Provenance.AreLogarithms then "a ratio of " else "")
        + Phrases.Number study.Settings.Margin.Value

    let judgement =
        match study.Equivalence with
        | Equivalence.NotTested -> []
        | Equivalence.Same -> [ $"The same within your margin ({margin ()})." ]
        | Equivalence.Different -> [ $"Different: a limit of agreement lies beyond your margin ({margin ()})." ]
        | Equivalence.TooFewPeople ->
            [ $"Too few people to tell whether the limits of agreement lie within your margin ({margin ()})." ]

    let apart =
        match study.WorstFirst with
        | [] ->
            let absolute = study.Intraclass.Correlations |> List.find (fun icc -> icc.Id = "ICC(2,1)")
            $"The absolute agreement of one rating is {correlation absolute.Recommended}."
        | [ only ] -> $"For 95%% of people, {distance study only}."
        | worst :: _ -> $"In the pair that agrees least, for 95%% of people, {distance study worst}."

    String.concat " " (judgement @ [ apart ]) |> Verdicts.ifIndependent study.Data

/// The factor for bias assumes the other two. Where they fail, the pairs' own intervals speak for it.
let interchangeable (study: AgreementStudy) (tests: Study) : string =
    let headline = tests.Headline.Ratio
    let bias, spreads = tests.Factors |> List.partition _.Pair.Aspect.IsMeansGivenSpread
    let rejected = List.filter (fun (factor: Tested) -> tests.Rejects factor.Ratio)
    let isBiased (pair: PairAgreement) = pair.Recommended.Bias.Lower > 0.0 || pair.Recommended.Bias.Upper < 0.0
    let biasHolds = (rejected spreads).IsEmpty || List.exists isBiased study.Pairs

    match [ for factor in rejected (if biasHolds then bias @ spreads else spreads) -> factor.Pair.Differs ] with
    | _ when not (tests.Rejects headline) ->
        $"No evidence that the methods differ in bias, spread or precision ({headline.Recommended.Phrase}). That does not prove them interchangeable."
    | [] ->
        $"The methods are not interchangeable ({headline.Recommended.Phrase}), though no one factor accounts for it."
    | causes ->
        $"The methods are not interchangeable ({headline.Recommended.Phrase}): they differ in {Phrases.List causes}."

/// The lowest concordance, and the clearest trend at Bonferroni's level.
let concordanceAndTrend (study: AgreementStudy) : string list =
    let best = study.Pairs |> List.map _.Recommended
    let whose (pair: PairAgreement) = if best.Length > 1 then $" ({pairName study 14 pair})" else ""

    [
        if not best.IsEmpty then
            let lowest = best |> List.minBy _.Concordance.Estimate

            let clearest =
                best |> List.minBy (fun pair -> if System.Double.IsNaN pair.SlopeLogP then 0.0 else pair.SlopeLogP)

            let what = if study.Data.Provenance.AreLogarithms then "ratio" else "difference"

            let trend =
                if clearest.SlopeLogP <= log (study.Settings.Alpha / float best.Length) then
                    let verb = if clearest.Slope > 0.0 then "rises" else "falls"
                    $"The {what}{whose clearest} {verb} with the level (slope {Show.decimals 2 clearest.Slope}), so one pair of limits fits it poorly."
                else
                    $"No evidence that the {what} changes with the level."

            let name = if best.Length > 1 then "Lowest concordance" else "Concordance"
            $"{name}: {correlation lowest.Concordance}{whose lowest}. {trend}"
    ]

let whichIcc: string =
    "Use ICC(2,1) if one rater is to stand in for another, ICC(3,1) if only the order of people matters, and ICC(1,1) if raters are not told apart."

/// What the intervals rest on.
let grounds (study: AgreementStudy) : string =
    let data = study.Data

    let incomplete =
        if data.Sample.IsComplete then
            ""
        else
            $", {Show.count (float data.IncompleteCount)} with gaps"

    let outside =
        match study.WorstFirst with
        | worst :: _ when worst.IsRobust ->
            let whose = if study.Pairs.Length > 1 then $" ({pairName study 14 worst})" else ""

            let share =
                PairedReadings.ShareOutside(
                    study.Readings(worst, oneEach = false),
                    worst.LowerLimit.Estimate,
                    worst.UpperLimit.Estimate
                )

            $"; {Show.decimals 0 (100.0 * share)}%% of the differences{whose} lie outside the limits"
        | _ -> ""

    let basis =
        if study.Intraclass.IsRobust || study.Pairs |> List.exists _.IsRobust then
            $"allow for scores that are not normal{outside}"
        elif isNull data.Provenance.Rows then
            "assume normality, which a summary cannot show"
        elif study.Pairs |> List.exists (fun pair -> float pair.Count < Normality.FewestForSandwich) then
            "assume normality, which so few rows cannot show"
        else
            "assume normality"
            + (if study.Settings.Calibrate then ", which the scores do not contradict" else "")

    $"N = {Show.count (float data.Count)}{incomplete}. The {Show.percent (1.0 - study.Settings.Alpha)} intervals {basis}."

let notes (study: AgreementStudy) : string list =
    let lacking = study.Wanted - study.Pairs.Length

    [
        yield! study.Data.Provenance.Notes

        if AgreementStudies.callsForLogarithms study then
            $"Warning: the differences spread out as the level rises, so the limits are too wide for low scores and too narrow for high ones. Ratios suit them better: use {Remedy.Logarithms}."

        if study.Wanted = 0 then
            $"With over {AgreementStudies.MostPaired} methods, pairs are compared only with a reference. Name one with {Remedy.Reference}."

        if lacking > 0 then
            $"{lacking} of {study.Wanted} pairs share fewer than 3 people, and have no limits."

        if not study.Data.Sample.IsComplete && study.Tests.IsNone then
            "The ICCs use every rating, and assume that the scores had no say in who rated whom."
    ]
