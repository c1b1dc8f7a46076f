/// The findings in plain words. A test that does not reject is never said to prove anything.
module internal Wilks.AnalysisWords

/// What differs: the factors that the data reject, each by its own law; or else what the clearest look shows.
let causes (findings: Findings) : string =
    let study = findings.Study

    match
        study.Factors |> List.filter (findings.LogPOf >> study.Settings.Rejects), findings.Decision.Evidence.Clearest
    with
    | _, Some look when look.IsAside && findings.Decision.Doubt.IsSome -> ": " + look.Shows
    | [], Some look when look.IsAside || look.Name <> study.Headline.Pair.Name -> ": " + look.Shows
    | [], _ when study.Factors.IsEmpty -> $": they differ in their {study.Headline.Pair.Differs}"
    | [], _ -> ", though no one factor accounts for it"
    | factors, _ ->
        // The test of the means assumes that no form carries over to the next.
        let carriesOver = factors |> List.exists _.Pair.Aspect.IsCarryOver

        let factors =
            factors |> List.filter (fun factor -> not (carriesOver && factor.Pair.Aspect.IsMeansGivenSpread))

        ": they differ in their "
        + String.concat ", and in their " [ for factor in factors -> factor.Pair.Differs ]

let private ofTest (findings: Findings) : string =
    let study, p = findings.Study, findings.Decision.Evidence.Phrase

    // The table includes far rows, and may show a difference that they alone make.
    let p =
        match findings.Decision.Evidence.Clearest, study.Bench.Far with
        | Some { Without = [] }, _ when study.Settings.Rejects findings.Decision.Evidence.LogP -> $"({p})"
        | _, Some far -> $"({p}), apart from {Grounds.lines study.Data far.Rows}"
        | _, None -> $"({p})"

    let inner, outer =
        study.Headline.Ratio.Null.Compiled.Name, study.Headline.Ratio.Alternative.Compiled.Name

    match study.Subject, study.Settings.Rejects findings.Decision.Evidence.LogP with
    | OfModels, true -> $"The data reject the model {inner} in favour of {outer} {p}."
    | OfModels, false ->
        $"No evidence against the model {inner}, compared with {outer} {p}. That does not prove it true."
    | _, false when not study.Data.HasMeans ->
        $"No evidence that the variances or covariances differ {p}. The means were not tested."
    | OfOrders, true -> $"The forms are not parallel, with practice allowed for {p}{causes findings}."
    | OfOrders, false ->
        $"No evidence that the forms differ, with practice allowed for {p}. That does not prove them parallel."
    | OfForms _, true -> $"The forms are not parallel {p}{causes findings}."
    | OfForms _, false -> $"No evidence that the forms differ {p}. That does not prove them parallel."
    | (OfFormsInGroups _ | OfGroups NoAnchor), true -> $"The groups are not alike {p}{causes findings}."
    | (OfFormsInGroups _ | OfGroups NoAnchor), false ->
        $"No evidence that the groups differ {p}. That does not prove them alike."
    | OfGroups _, true -> $"The groups' forms are not interchangeable {p}{causes findings}."
    | OfGroups _, false -> $"No evidence that the groups' forms differ {p}. That does not prove them interchangeable."

let margins (settings: Settings) : string =
    String.concat
        " and "
        [
            if settings.MarginMean.HasValue then
                $"{Phrases.Number settings.MarginMean.Value} SD in means"
            if settings.MarginSd.HasValue then
                $"a ratio of {Phrases.Number settings.MarginSd.Value} in SDs"
        ]

/// Equal means and standard deviations leave the forms free to measure different things.
let lowestCorrelation (findings: Findings) : Associations.NamedCorrelation option =
    let ofForms = findings.Study.Subject.IsOfForms || findings.Study.Subject.IsOfOrders

    if ofForms && findings.Margins.Outcome.IsSame then
        Associations.lowest findings.Study
    else
        None

let private ofMargins (findings: Findings) =
    let margins = margins findings.Study.Settings

    let correlations () =
        match findings.Study.Subject, lowestCorrelation findings with
        | _, Some lowest ->
            $" That alone does not make the forms interchangeable: their lowest correlation is {Show.decimals 2 lowest.Value} ({Phrases.List [ lowest.First; lowest.Second ]})."
        | (OfForms _ | OfOrders), None ->
            " That alone does not make the forms interchangeable: the data do not show their correlations."
        | (OfFormsInGroups _ | OfGroups _ | OfModels), None -> ""

    match findings.Margins.Outcome with
    | Equivalence.NotTested -> None
    | Equivalence.Same -> Some $"The same within your margins ({margins}).{correlations ()}"
    | Equivalence.Different -> Some $"Different: at least one pair lies beyond your margins ({margins})."
    | Equivalence.TooFewPeople ->
        Some $"Too few people to tell whether the differences lie within your margins ({margins})."

let private lowered (sentence: string) = sentence[..0].ToLowerInvariant() + sentence[1..]

/// No verdict stands if rows belong together and the p-values cannot allow for it, so that comes first.
let despite (name: string) (why: Dependence) (verdict: string) : string =
    let column = Phrases.Quote name

    let cause =
        match why with
        | FoundTooLate ->
            $"{column} repeats, so the rows are not independent. Add {Remedy.Cluster.With name} to allow for that"
        | NotKept -> $"rows with the same {column} belong together, and a summary cannot allow for that"
        | TooFewClusters count ->
            $"""{column} has only {Phrases.Count(float count, "cluster")}, too few to tell; it takes {Decisions.FewestClusters}"""
        | TooFewInGroup count ->
            $"""one group has only {Phrases.Count(float count, "cluster")} of {column}, too few to tell; each needs {Decisions.FewestClustersInGroup}"""
        | LawWasChosen -> $"rows with the same {column} belong together, and only the default method allows for that"

    if why.IsFoundTooLate || why.IsNotKept || why.IsLawWasChosen then
        $"No verdict: {cause}. If they were independent: {lowered verdict}"
    else
        $"No verdict: {cause}."

/// A verdict with any doubt about its decision.
let qualified (data: Summary) (decision: Decision) (verdict: string) : string =
    match decision.Doubt with
    | Some(MisleadingGaps cause) ->
        let short (name: string) = Phrases.Shorten(name, 30)
        let lacking, deciding = short data.Variables[cause.Lacking], Grounds.decider data short cause

        let gaps =
            $"who lacks {lacking} depends on {deciding}, and no method is sound for such gaps in scores of this shape"

        if decision.Outcome.IsRejected then
            $"{verdict} The size of the difference is in doubt: {gaps}."
        elif decision.Evidence.Looks.IsEmpty then
            $"No verdict: {gaps}."
        else
            $"No verdict: {gaps}. What the gaps cannot reach shows no difference ({decision.Evidence.Phrase})."
    | Some(FailedPremise evidence) ->
        $"No verdict: the forms are not parallel within the groups ({evidence.Phrase}), and this comparison of the groups assumes that they are. {Remedy.Groups} does not."
    | Some(Confounded sets) ->
        let confounding =
            if sets |> List.forall (fun set -> set.Length = 1) then
                "everybody took the forms in one order, so practice cannot be told from a difference in their means"
            else
                let named = String.concat "; " [ for set in sets -> Phrases.List(set, 6) ]
                $"these orders cannot tell practice from a difference between these sets of forms: {named}"

        if decision.Outcome.IsRejected then
            $"{verdict} Beyond that, {confounding}."
        else
            $"No verdict: {confounding}. What can be tested shows no difference ({decision.Evidence.Phrase})."
    | Some(IgnoredOrder name) ->
        $"No verdict: {Phrases.Quote name} says in which order the forms were taken, and practice may pass for a difference or hide one. Add {Remedy.Order.With name} to allow for that. If the order has no effect: {lowered verdict}"
    | Some(Dependent(name, why)) -> despite name why verdict
    | None -> verdict

let verdict (findings: Findings) : string =
    let plain = ofTest findings

    match ofMargins findings with
    | None -> plain
    | Some margins -> $"{margins} With no margin at all: {lowered plain}"
    |> qualified findings.Study.Data findings.Decision

let premise (findings: Findings) : string list =
    [
        for test in findings.Premise |> Option.filter _.Outcome.IsRejected |> Option.toList do
            match findings.Study.Subject with
            | OfGroups design ->
                let common = if design.IsAnchor then "the anchor" else "what they took in common"
                $"The design's premise fails ({test.Evidence.Phrase}): the groups differ on {common}, so differences between the people may pass for differences between the forms."
            | OfForms _
            | OfFormsInGroups _
            | OfOrders
            | OfModels -> ()
    ]

/// What the place in an order does to a score, and whether the form before it does anything.
let practice (findings: Findings) : string list =
    let gain (place: Difference) =
        $"{Show.interval (Show.beside place.Sd) place.PointsInterval} in {place.Column} over {place.Against}"

    let carryOver = findings.Study.Factors |> List.tryFind _.Pair.Aspect.IsCarryOver

    [
        if not findings.Practice.IsEmpty then
            $"Practice adds {Phrases.List(List.map gain findings.Practice, 5)}. "
            + match carryOver with
              | Some test when findings.Study.Rejects test.Ratio ->
                  "A score depends on the form before it, or on more than its place."
              | Some _ -> "No evidence that a score depends on the form before it."
              | None -> "These orders cannot show whether a score depends on the form before it."
    ]

/// The two forms or groups of a difference, and for groups the column.
let namesOf (longest: int) (pair: Difference) : string * string * string =
    let both =
        Phrases.ShortenApart([| (if pair.Group = "" then pair.Column else pair.Group); pair.Against |], longest)

    if pair.Group = "" then
        both[0], both[1], ""
    else
        $"group {both[0]}", $"group {both[1]}", $" on {Phrases.Shorten(pair.Column, longest)}"

/// The pair that decides the margins; without margins, the two means that lie farthest apart.
let size (findings: Findings) : string list =
    match findings.Margins.WorstPair, findings.WidestGap with
    | Some worst, _ ->
        let (first, second, where), show = namesOf 30 worst, Show.interval (Show.decimals 2)
        let level = 2.0 * findings.Study.Settings.Alpha

        [
            $"Worst pair: {first} and {second}{where}, with a gap of {show (worst.StandardisedAt level)} SD and an SD ratio of {show (worst.SdRatioAt level)} ({Show.percent (1.0 - level)} intervals)."
        ]
    | None, Some gap ->
        let first, second, where = namesOf 30 gap
        let means = if findings.Study.Subject.AdjustsMeans then "adjusted means" else "means"

        [
            $"Largest gap in {means}{where}: {first} is {Show.beside gap.Sd gap.Points} ({Show.decimals 2 gap.Standardised.Estimate} SD) above {second}."
        ]
    | None, None -> []
