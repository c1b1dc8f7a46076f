/// The findings in plain words. A test that does not reject is never said to prove anything.
module internal Wilks.Verdicts

let private pOf (test: LikelihoodRatio) : string = test.Recommended.Phrase

/// What differs: the factors that the data reject, or else the one form or group that stands out.
let private causes (findings: Findings) : string =
    let study, name = findings.Study, (fun (difference: Difference) -> Phrases.Shorten(difference.Name, 40))
    let isRejected (factor: Tested) = study.Settings.Rejects(Decisions.logPOf study findings.MeansAlone factor)
    let side (excess: float) = if excess > 0.0 then "higher" else "lower"

    match List.filter isRejected study.Factors, findings.Decision.Plainest with
    | [], Some(Part.Gap gap) -> $": the mean of {name gap} is {side gap.Points} than the rest"
    | [], Some(Part.SdRatio ratio) ->
        $": the SD of {name ratio} is {Show.decimals 2 ratio.SdRatio.Estimate} times that of the rest"
    | [], _ when study.Factors.IsEmpty -> $": they differ in their {study.Headline.Pair.Differs}"
    | [], _ -> ", though no one factor accounts for it"
    | factors, _ ->
        ": they differ in their "
        + String.concat ", and in their " [ for factor in factors -> factor.Pair.Differs ]

let private ofTest (findings: Findings) : string =
    let study, p = findings.Study, findings.Decision.Evidence.Phrase

    // The table includes far rows, and may show a difference that they alone make.
    let apart =
        match study.Shape.Trimmed with
        | Some { Far = [ _ ] as far } -> $", apart from line {Grounds.lines study.Data far}"
        | Some { Far = far } -> $", apart from lines {Grounds.lines study.Data far}"
        | None -> ""

    let inner, outer =
        study.Headline.Ratio.Null.Compiled.Name, study.Headline.Ratio.Alternative.Compiled.Name

    match study.Subject, findings.Decision.IsSignificant with
    | OfModels, true -> $"The data reject the model {inner} in favour of {outer} ({p})."
    | OfModels, false ->
        $"No evidence against the model {inner}, compared with {outer} ({p}){apart}. That does not prove it true."
    | _, false when not study.Data.HasMeans ->
        $"No evidence that the variances or covariances differ ({p}). The means were not tested."
    | OfForms _, true -> $"The forms are not parallel ({p}){causes findings}."
    | OfForms _, false -> $"No evidence that the forms differ ({p}){apart}. That does not prove them parallel."
    | (OfFormsInGroups _ | OfGroups NoAnchor), true -> $"The groups are not alike ({p}){causes findings}."
    | (OfFormsInGroups _ | OfGroups NoAnchor), false ->
        $"No evidence that the groups differ ({p}){apart}. That does not prove them alike."
    | OfGroups _, true -> $"The groups' forms are not interchangeable ({p}){causes findings}."
    | OfGroups _, false ->
        $"No evidence that the groups' forms differ ({p}){apart}. That does not prove them interchangeable."

let private ofMargins (findings: Findings) =
    let settings = findings.Study.Settings

    let margins =
        String.concat
            " and "
            [
                if settings.MarginMean.HasValue then
                    $"{Phrases.Number settings.MarginMean.Value} SD in means"
                if settings.MarginSd.HasValue then
                    $"a ratio of {Phrases.Number settings.MarginSd.Value} in SDs"
            ]

    // Equal means and standard deviations leave the forms free to measure different things.
    let correlations () =
        match findings.Study.Subject, Associations.lowest findings.Study with
        | OfForms _, Some lowest ->
            $" That alone does not make the forms interchangeable: their lowest correlation is {Show.decimals 2 lowest.Value} ({Phrases.List [ lowest.First; lowest.Second ]})."
        | OfForms _, None ->
            " That alone does not make the forms interchangeable: the data do not show their correlations."
        | (OfFormsInGroups _ | OfGroups _ | OfModels), _ -> ""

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
        | TooFewClusters count ->
            $"""{column} has only {Phrases.Count(float count, "cluster")}, too few to tell; it takes {Decisions.FewestClusters}"""
        | TooFewInGroup count ->
            $"""one group has only {Phrases.Count(float count, "cluster")} of {column}, too few to tell; each needs {Decisions.FewestClustersInGroup}"""
        | LawWasChosen -> $"rows with the same {column} belong together, and only the default method allows for that"

    if why.IsFoundTooLate || why.IsLawWasChosen then
        $"No verdict: {cause}. If they were independent: {lowered verdict}"
    else
        $"No verdict: {cause}."

/// A verdict with any doubt about its decision.
let qualified (data: Summary) (decision: Decision) (verdict: string) : string =
    match decision.Doubt with
    | Some(MisleadingGaps cause) ->
        let lacking, deciding =
            Phrases.Shorten(data.Variables[cause.Lacking], 30), Phrases.Shorten(data.Variables[cause.Deciding], 30)

        let gaps =
            $"who lacks {lacking} depends on {deciding}, and no method is sound for such gaps in skewed scores"

        match Decisions.outcome decision with
        | Outcome.NoVerdict ->
            $"No verdict: {gaps}. The data show a difference ({decision.Evidence.Phrase}), but no more than the gaps could make."
        | Outcome.Rejected -> $"{verdict} The size of the difference is in doubt: {gaps}."
        | Outcome.NotRejected -> $"{verdict} It is in doubt too: {gaps}."
    | Some(Dependent(name, why)) -> despite name why verdict
    | None -> verdict

let verdict (findings: Findings) : string =
    let plain = ofTest findings

    match ofMargins findings with
    | None -> plain
    | Some margins -> $"{margins} With no margin at all: {lowered plain}"
    |> qualified findings.Study.Data findings.Decision

let decisiveRows (findings: Findings) : string list =
    [
        for decisive in Option.toList findings.Decisive do
            let lines = Grounds.lines findings.Study.Data decisive.Rows

            let subject, them, ending =
                if decisive.Rows.Length = 1 then
                    $"Line {lines} lies", "it", "s"
                else
                    $"Lines {lines} lie", "them", ""

            let effect =
                if decisive.ChangeVerdict then
                    $"decide{ending} the verdict"
                else
                    $"weigh{ending} heavily on the estimates"

            $"{subject} far from the other rows and {effect}: without {them}, {pOf decisive.Without}. Check {them} for errors."
    ]

let premise (study: Study) : string list =
    let fails (test: LikelihoodRatio) = (Decisions.outcome (Decisions.judge study test [])).IsRejected

    [
        for test in study.Premise |> Option.map _.Ratio |> Option.filter fails |> Option.toList do
            match study.Subject with
            | OfFormsInGroups _ ->
                $"The premise fails ({pOf test}): the forms are not parallel within the groups, and the comparison above assumes that they are. {Remedy.Groups} does not."
            | OfGroups design ->
                let common = if design.IsAnchor then "the anchor" else "what they took in common"
                $"The design's premise fails ({pOf test}): the groups differ on {common}, so differences between the people may pass for differences between the forms."
            | OfForms _
            | OfModels -> ()
    ]

/// The pair that decides the margins; without margins, the two means that lie farthest apart.
let size (findings: Findings) : string list =
    let short (name: string) = Phrases.Shorten(name, 30)

    let names (pair: Difference) =
        if pair.Group = "" then
            short pair.Column, short pair.Against, ""
        else
            $"group {short pair.Group}", $"group {short pair.Against}", $" on {short pair.Column}"

    match findings.Margins.WorstPair, findings.WidestGap with
    | Some worst, _ ->
        let (first, second, where), show = names worst, Show.interval (Show.decimals 2)
        let level = 2.0 * findings.Study.Settings.Alpha

        [
            $"Worst pair: {first} and {second}{where}, with a gap of {show (worst.StandardisedAt level)} SD and an SD ratio of {show (worst.SdRatioAt level)} ({Show.percent (1.0 - level)} intervals)."
        ]
    | None, Some gap ->
        let first, second, where = names gap

        [
            $"Largest gap in means{where}: {first} is {Show.beside gap.Sd gap.Points} ({Show.decimals 2 gap.Standardised.Estimate} SD) above {second}."
        ]
    | None, None -> []

/// A sentence for a paper.
let citation (findings: Findings) : string =
    let study, evidence = findings.Study, findings.Decision.Evidence
    let test, rmsea = study.Headline.Ratio, evidence.Rmsea

    let moments =
        if study.Data.HasMeans then
            "means, variances and covariances"
        else
            "variances and covariances"

    let groups = $"the {study.Data.Groups.Count} groups have equal {moments}"

    let source, claim =
        match study.Subject with
        | OfForms(AllColumns | Sets [ _ ]) ->
            "Wilks, 1946", $"the {study.Data.Variables.Count} forms have equal {moments}"
        | OfForms _ -> "Votaw, 1948", $"the forms within each set have equal {moments}"
        | OfFormsInGroups _ -> "Votaw, 1948", groups + ", given parallel forms in each"
        | OfGroups NoAnchor -> "Gleser & Olkin, 1972", groups
        | OfGroups(Anchor _) -> "Gleser & Olkin, 1972", groups + ", given that they do on the anchor"
        | OfGroups(Shared _) -> "Gleser & Olkin, 1973", groups + ", given that they do on their shared subtests"
        | OfModels ->
            "Szatrowski, 1983",
            $"the model {test.Null.Compiled.Name} holds within the model {test.Alternative.Compiled.Name}"

    let modified = if isNull test.Bartlett then "" else " with Bartlett's modification"

    let outcome =
        match findings.Outcome with
        | Outcome.Rejected -> "rejected"
        | Outcome.NotRejected -> "did not reject"
        | Outcome.NoVerdict -> "could not soundly judge"

    $"A likelihood-ratio test ({source}){modified} {outcome} the hypothesis that {claim}, −2 ln λ = {Show.decimals 2 evidence.Statistic}, "
    + $"df = {test.DegreesOfFreedom}, N = {Show.count (float study.Data.Count)}, {Grounds.forPaper evidence} {evidence.Phrase}{Grounds.safeguardForPaper evidence}, "
    + $"RMSEA = {Show.decimals 3 rmsea.Estimate}, 90%% CI [{Show.decimals 3 rmsea.Lower}, {Show.decimals 3 rmsea.Upper}]."
