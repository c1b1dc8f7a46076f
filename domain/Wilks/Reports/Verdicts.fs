/// The findings in plain words. A test that does not reject is never said to prove anything.
module internal Wilks.Verdicts

let private pOf (test: LikelihoodRatio) = "p = " + Show.probability test.Recommended.LogP

let private ofTest (study: Study) =
    let pair, test = study.Headline
    let p = pOf test

    let causes =
        match study.Factors |> List.filter (snd >> study.Rejects) with
        | [] when study.Factors.IsEmpty -> $": they differ in their {pair.Differs}"
        | [] -> ", though no one factor accounts for it"
        | factors ->
            ": they differ in their "
            + String.concat ", and in their " [ for factor, _ in factors -> factor.Differs ]

    let inner, outer = test.Null.Checked.Name, test.Alternative.Checked.Name

    match study.Subject, study.Rejects test with
    | OfModels, true -> $"The data reject the model {inner} in favour of {outer} ({p})."
    | OfModels, false ->
        $"No evidence against the model {inner}, compared with {outer} ({p}). That does not prove it true."
    | _, false when not study.Data.HasMeans ->
        $"No evidence that the variances or covariances differ ({p}). The means were not tested."
    | OfForms _, true -> $"The forms are not parallel ({p}){causes}."
    | OfForms _, false -> $"No evidence that the forms differ ({p}). That does not prove them parallel."
    | (OfFormsInGroups _ | OfGroups NoAnchor), true -> $"The groups are not alike ({p}){causes}."
    | (OfFormsInGroups _ | OfGroups NoAnchor), false ->
        $"No evidence that the groups differ ({p}). That does not prove them alike."
    | OfGroups _, true -> $"The groups' forms are not interchangeable ({p}){causes}."
    | OfGroups _, false -> $"No evidence that the groups' forms differ ({p}). That does not prove them interchangeable."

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

    match findings.Equivalence with
    | Equivalence.NotTested -> None
    | Equivalence.Same -> Some $"The same within your margins ({margins})."
    | Equivalence.Different -> Some $"Different: at least one difference lies beyond your margins ({margins})."
    | Equivalence.TooFewPeople ->
        Some $"Too few people to tell whether the differences lie within your margins ({margins})."

let verdict (findings: Findings) : string =
    match ofMargins findings with
    | None -> ofTest findings.Study
    | Some margins ->
        margins
        + " With no margin at all: "
        + (ofTest findings.Study |> fun s -> s.Substring(0, 1).ToLowerInvariant() + s.Substring 1)

let premise (study: Study) : string list =
    [
        for _, test in study.Premise |> Option.filter (snd >> study.Rejects) |> Option.toList do
            match study.Subject with
            | OfFormsInGroups _ ->
                $"The premise fails ({pOf test}): the forms are not parallel within the groups, and the comparison above assumes that they are. 'wilks groups' does not."
            | subject ->
                let common =
                    match subject with
                    | OfGroups(Anchor _) -> "the anchor"
                    | _ -> "what they took in common"

                $"The design's premise fails ({pOf test}): the groups differ on {common}, so differences between the people may pass for differences between the forms."
    ]

let size (findings: Findings) : string list =
    match findings.Differences with
    | [] -> []
    | differences ->
        let mean =
            differences
            |> List.maxBy (fun d -> abs d.Standardised.Estimate + if d.Points > 0.0 then 1e-9 else 0.0)

        let direction = if mean.Points >= 0.0 then "above" else "below"
        let name = if mean.Group = "" then mean.Column else $"group {mean.Group} on {mean.Column}"

        let points, sds =
            Show.beside mean.Sd (abs mean.Points), Show.decimals 2 (abs mean.Standardised.Estimate)

        [
            $"Largest gap in means: {Phrases.Shorten(name, 40)} is {points} ({sds} SD) {direction} the rest."
        ]

/// A sentence for a paper.
let citation (study: Study) : string =
    let test = snd study.Headline
    let evidence = test.Recommended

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
            $"the model {test.Null.Checked.Name} holds within the model {test.Alternative.Checked.Name}"

    let modified = if isNull test.Bartlett then "" else " with Bartlett's modification"
    let outcome = if study.Rejects test then "rejected" else "did not reject"

    $"A likelihood-ratio test ({source}){modified} {outcome} the hypothesis that {claim}, −2 ln λ = {Show.decimals 2 evidence.Statistic}, "
    + $"df = {test.DegreesOfFreedom}, N = {Show.count (float study.Data.Count)}, {Words.pMethod evidence.PMethod} {pOf test}, "
    + $"RMSEA = {Show.decimals 3 test.Rmsea.Estimate}, 90%% CI [{Show.decimals 3 test.Rmsea.Lower}, {Show.decimals 3 test.Rmsea.Upper}]."
