/// The findings about agreement in plain words. Without a margin they say how far apart readings lie, and no more.
module internal Wilks.AgreementWords

open Wilks.Kernel

/// The worst of several pairs with fewer people than this looks far worse than it is, so pooled limits lead.
[<Literal>]
let private FewestForWorstPair = 15L

/// The methods' names, shortened but still all different.
let names (study: AgreementStudy) (longest: int) : string array =
    Phrases.ShortenApart(study.Methods |> Array.map _.Name, longest)

let namesOf (study: AgreementStudy) (longest: int) (pair: PairAgreement) : string * string =
    let all = names study longest
    all[pair.Findings.First.Number], all[pair.Findings.Second.Number]

/// A difference in the scores' units; or for logarithms, a ratio.
let show (study: AgreementStudy) (sd: float) (difference: float) : string =
    if study.Data.Traits.AreLogarithms then
        Show.beside (min 1.0 (10.0 * sd)) (exp difference)
    else
        Show.beside (4.0 * sd) difference

/// Near 1, a correlation needs a third decimal to show an interval at all.
let correlationDigits (value: Interval) : float -> string = Show.decimals (if value.Lower > 0.98 then 3 else 2)

let correlation (value: Interval) : string = Show.interval (correlationDigits value) value

/// The unit that the user named, or that stood in the cells.
let unitOf (study: AgreementStudy) : string option =
    Option.ofObj study.Settings.Unit |> Option.orElse (Option.ofObj study.Data.Traits.Unit)

/// A share just short of 95% or 100% keeps a decimal.
let percent (share: float) : string =
    let isNear (mark: float) (within: float) = share < mark && share > mark - within

    Show.decimals (if isNear 1.0 0.01 || isNear PairMargins.ClaimedShare 0.005 then 1 else 0) (100.0 * share)
    + "%"

let pairName (study: AgreementStudy) (longest: int) (pair: PairAgreement) : string =
    let first, second = namesOf study longest pair

    let sign =
        if study.Categories.IsSome then "and"
        elif study.Data.Traits.AreLogarithms then "/"
        else "-"

    $"{first} {sign} {second}"

/// The pair in brackets, if there are others.
let whose (study: AgreementStudy) (pair: PairAgreement) : string =
    if study.Pairs.Length > 1 then $" ({pairName study 14 pair})" else ""

/// Two ratings of one person differ by less than this for 95% of people.
let detectableChange (found: IntraclassFindings) : Interval =
    found.MeasurementError.Map(fun sem -> PairFigures.Z * sqrt 2.0 * sem)

let private side (study: AgreementStudy) (sd: float) (limit: float) : string =
    show study sd (abs limit) + (if limit < 0.0 then " below" else " above")

let private distance (study: AgreementStudy) (pair: PairAgreement) : string =
    let (first, second), best = namesOf study 24 pair, pair.Recommended
    let low, high = best.LowerLimit.Estimate, best.UpperLimit.Estimate

    if study.Data.Traits.AreLogarithms then
        $"{first} reads from {show study best.Sd low} to {show study best.Sd high} times {second}"
    else
        $"{first} reads from {side study best.Sd low} {second} to {side study best.Sd high} it"

let levelOf (study: AgreementStudy) (level: float) : string =
    Show.significant (if study.Data.Traits.AreLogarithms then exp level else level)

/// The limits at both ends of the range of levels.
let byLevel (study: AgreementStudy) (pair: PairAgreement) (limits: LimitsByLevel) : string =
    let at (level: float) =
        let limit (side: int) =
            show study (min pair.Recommended.Sd (limits.SdAt level)) (limits.At(level, side))

        $"at {levelOf study level}, from {limit -1} to {limit 1}"

    $"{at limits.Low}; {at limits.High}"

let poolsPairs (study: AgreementStudy) : bool =
    match study.WorstFirst with
    | worst :: _ :: _ :: _ -> worst.Count < FewestForWorstPair && isNull study.Settings.Reference
    | _ -> false

let private apart (study: AgreementStudy) (found: IntraclassFindings) : string =
    let share =
        if study.IsSeries then "For 95% of these readings"
        elif study.Pairing.IsSome then "For 95% of single readings"
        else "For 95% of people"

    let withLevels (pair: PairAgreement) (sentence: string) =
        match PairTrends.following pair.Findings with
        | Some limits -> $"{sentence} But that depends on the level: {byLevel study pair limits}."
        | None -> sentence

    match study.WorstFirst with
    | [] -> $"The absolute agreement of one rating is {correlation found.Correlations[2].Recommended}."
    | [ only ] -> withLevels only $"{share}, {distance study only}."
    | _ when poolsPairs study ->
        let reach = show study found.MeasurementError.Estimate (detectableChange found).Estimate
        let by = if study.Data.Traits.AreLogarithms then "a ratio under" else "less than"
        $"{share}, two of the methods differ by {by} {reach}. That pools all the pairs, since each has few people."
    | worst :: _ ->
        withLevels worst $"In the pair that agrees least, {share.ToLowerInvariant()}, {distance study worst}."

/// The same, unless an identifier was seen to repeat too late to allow for it.
let ifIndependent (study: AgreementStudy) (verdict: string) : string =
    match study.Data.Traits.Clustering with
    | NonNull column when not study.Data.KnowsClusters ->
        AnalysisWords.despite column.Name (Decisions.unfollowed study.Data) verdict
    | _ -> verdict

let margin (study: AgreementStudy) : string =
    let given = study.Settings.Margin.Value

    if study.Data.Traits.AreLogarithms then
        $"ratios from {Show.beside (min 0.1 (10.0 * log given)) (1.0 / given)} to {Phrases.Number given}"
    else
        String.concat " " (Phrases.Number given :: Option.toList (unitOf study))

let verdict (study: AgreementStudy) (found: IntraclassFindings) : string =
    let judgement =
        match study.Equivalence, study.Ground with
        | Equivalence.NotTested, _ when study.IsSeries ->
            [ "The rows look like one series, and not like different people." ]
        | Equivalence.NotTested, _ -> []
        | Equivalence.Same, Some PairMargins.Share ->
            [
                $"The same within your margin ({margin study}), since over 95%% of the differences lie inside it."
            ]
        | Equivalence.Same, _ -> [ $"The same within your margin ({margin study})." ]
        | Equivalence.Different, Some PairMargins.Share ->
            [ $"Different: over 5%% of the differences lie beyond your margin ({margin study})." ]
        | Equivalence.Different, Some(PairMargins.LimitsAt level) ->
            [
                $"Different: at {levelOf study level}, a limit of agreement lies beyond your margin ({margin study})."
            ]
        | Equivalence.Different, _ -> [ $"Different: a limit of agreement lies beyond your margin ({margin study})." ]
        | Equivalence.TooFewPeople, _ when study.IsSeries ->
            [
                $"The rows look like one series, which cannot tell whether people's limits lie within your margin ({margin study})."
            ]
        | Equivalence.TooFewPeople, _ ->
            [
                $"Too few people to tell whether the limits of agreement lie within your margin ({margin study})."
            ]

    String.concat " " (judgement @ [ apart study found ]) |> ifIndependent study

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

/// The clearest trend that matters, at Bonferroni's level.
let private trend (study: AgreementStudy) : string =
    let what = if study.Data.Traits.AreLogarithms then "ratio" else "difference"

    let isShown (pair: PairAgreement) =
        pair.Findings.Best.SlopeLogP <= log (study.Settings.Alpha / float study.Pairs.Length)

    let shown = study.Pairs |> List.filter isShown |> List.sortBy _.Findings.Best.SlopeLogP

    match shown |> List.tryFind (_.Findings >> PairTrends.trendMatters) with
    | None when
        List.exists
            (fun (pair: PairAgreement) -> (PairTrends.following pair.Findings).IsSome)
            (List.truncate 1 study.WorstFirst)
        ->
        "It is the spread that changes with the level, and not the bias."
    | None when shown.IsEmpty -> $"No evidence that the {what} changes with the level."
    | None -> $"The {what} changes too little with the level to matter."
    | Some pair ->
        let slope, (first, second) = pair.Recommended.Slope, namesOf study 14 pair
        let verb, wider = if slope > 0.0 then "rises", first else "falls", second
        let moves = $"The {what}{whose study pair} {verb} with the level (slope {Show.decimals 2 slope})"

        if (PairTrends.trend pair.Findings).IsBeyondImprecision then
            moves + "."
        else
            $"{moves}, but so it would if {wider} were merely less precise."

/// The lowest concordance, and any trend.
let concordanceAndTrend (study: AgreementStudy) : string list =
    [
        if not study.Pairs.IsEmpty then
            let lowest = study.Pairs |> List.minBy _.Recommended.Concordance.Estimate
            let name = if study.Pairs.Length > 1 then "Lowest concordance" else "Concordance"

            $"{name}: {correlation lowest.Recommended.Concordance}{whose study lowest}."
            + (if study.IsSeries then "" else " " + trend study)
    ]

/// The pair with the lowest share of differences inside the margin.
let leastWithin (study: AgreementStudy) : PairAgreement list =
    study.Pairs
    |> List.filter (fun pair -> pair.WithinMargin.Estimate >= 0.0)
    |> List.sortBy _.WithinMargin.Estimate
    |> List.truncate 1

let weighing (pair: PairAgreement) : string =
    if pair.Findings.IsUnbalanced then ", with each person counting equally" else ""

let withinMargin (study: AgreementStudy) : string list =
    [
        for pair in leastWithin study ->
            $"Within the margin: {Show.interval percent pair.WithinMargin} of the differences{whose study pair}{weighing pair}."
    ]

let measurementError (study: AgreementStudy) (found: IntraclassFindings) : string =
    let sem = found.MeasurementError
    $"SEM {Show.interval (Show.beside sem.Estimate) sem}; smallest detectable change {Show.interval (show study sem.Estimate) (detectableChange found)}."

let whichIcc: string =
    "Use ICC(2,1) if one rater is to stand in for another, ICC(3,1) if only the order of people matters, and ICC(1,1) if raters are not told apart."

/// Two or three raters say little about how far apart raters can be, and the intervals of ICC(2,1) and the SEM show that.
let theseAlone (study: AgreementStudy) (found: IntraclassFindings) : string =
    let icc, sem = found.Correlations[2].Value, found.OwnMeasurementError

    $"Those intervals speak of all methods like these. For these {study.Methods.Length} alone, ICC(2,1) is {correlation icc} "
    + $"(McGraw and Wong, as in SPSS), and the SEM {Show.interval (Show.beside sem.Estimate) sem}."

/// Whether the two intervals of ICC(2,1) differ by enough to puzzle a reader of a short report.
let differsAmongAllRaters (found: IntraclassFindings) : bool =
    let icc = found.Correlations[2]
    icc.Value.Lower - icc.Recommended.Lower > 0.5 * (icc.Value.Estimate - icc.Value.Lower)

let pairing (how: Pairing) : string =
    match how with
    | ByRow person -> $"The readings in a row were taken as a pair, and {Phrases.Quote person} as the person."
    | ByOccasion column -> $"Readings were paired by {Phrases.Quote column}."
    | AsStated _ -> "Readings were paired by their order, as you asked."
    | ByOrder -> "Readings were paired by their order, since they rise and fall together."
    | Unlinked -> "Readings were not paired, since in their order they do not rise and fall together."

let size (study: AgreementStudy) : string =
    let data = study.Data

    match Clusters.Of data.ClusterRows with
    | NonNull clusters when study.AreNested ->
        let people = study.Pairs |> List.fold (fun most pair -> max most pair.Findings.People) 0.0
        let column = Phrases.Quote (nonNull data.Traits.Clustering).Name
        $"N = {Show.count people} people, in {Show.count (float clusters.Count)} clusters of {column}."
    | NonNull people -> $"N = {Show.count (float people.Count)} people, in {Show.count (float data.Count)} rows."
    | Null when data.Sample.IsComplete -> $"N = {Show.count (float data.Count)}."
    | Null -> $"N = {Show.count (float data.Count)}, {Show.count (float data.IncompleteCount)} with gaps."

/// What the intervals rest on.
let grounds (study: AgreementStudy) : string =
    let pairs = study.WorstFirst |> List.map _.Findings

    let outside =
        match study.WorstFirst with
        | worst :: _ when worst.Findings.HasQuantiles -> ", and the limits are quantiles of the differences"
        | worst :: _ when worst.Findings.IsRobust ->
            let best = worst.Recommended

            let inside =
                Sampled(worst.Findings.ByPerson worst.Findings.Readings.Value)
                    .ShareWithin(best.LowerLimit.Estimate, best.UpperLimit.Estimate, study.Settings.Alpha)

            $"; {percent (1.0 - inside.Estimate)} of the differences{whose study worst} lie outside the limits"
        | _ -> ""

    let counting =
        if study.AreNested then "count clusters and "
        elif study.Pairing.IsSome then "count people and "
        else ""

    let basis =
        if study.IsSeries then
            "take the rows as independent"
        elif study.Intraclass |> Option.exists _.IsRobust || pairs |> List.exists _.IsRobust then
            $"{counting}allow for scores that are not normal{outside}"
        elif isNull study.Data.Kept then
            "assume normality, which a summary cannot show"
        elif study.AreNested then
            "count clusters, and not people"
        elif study.Pairing.IsSome then
            "count people, and not readings"
        elif pairs |> List.exists (fun pair -> pair.People < Normality.FewestForSandwich) then
            "assume normality, which so few rows cannot show"
        else
            "assume normality"
            + (if study.Settings.Calibrate then ", which the scores do not contradict" else "")

    String.concat
        " "
        [
            yield! Option.toList (Option.map pairing study.Pairing)
            size study
            $"The {Show.percent (1.0 - study.Settings.Alpha)} intervals {basis}."
        ]
