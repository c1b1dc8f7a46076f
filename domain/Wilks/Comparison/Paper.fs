/// The paragraph for a paper: the verdict's twin, with the method and the estimates. It holds no advice to the user.
module internal Wilks.Paper

/// A model in words, for a title or a sentence.
let model (fit: Fit) : string =
    match fit.Hypothesis with
    | Unrestricted -> "the unrestricted model"
    | Parallel _ -> "parallel forms"
    | EqualCovariances _ -> "equal variances and covariances"
    | ParallelAndAlike _ -> "parallel forms in groups that are alike"
    | ParallelWithCommonCovariance _ -> "parallel forms with one covariance matrix"
    | GroupsAlike -> "groups that are alike"
    | CommonCovariance
    | CommonCovarianceAndAnchorMean _ -> "one covariance matrix for all groups"
    | AnchorAlike _ -> "groups that are alike on the anchor"
    | CommonAnchorCovariance _ -> "equal covariances on the anchor"
    | SubtestsAlike _ -> "groups that are alike on what they share"
    | Replicated _ -> "exchangeable replicates"
    | SamePrecision _ -> "equally precise methods"
    | SameSpread _ -> "methods of equal precision and spread"
    | Interchangeable _ -> "interchangeable methods"
    | Counterbalanced OrderModel.Unrestricted -> "one covariance matrix for all orders"
    | Counterbalanced OrderModel.Parallel -> "parallel forms, given practice"
    | Counterbalanced _ -> "equal variances and covariances, in all orders"
    | NamedPattern(_, _, _, Covariances.Congeneric)
    | Patterned(_, Covariances.Congeneric) -> "one true score"
    | Patterned _
    | NamedPattern _ -> $"the pattern {fit.Compiled.Name}"

/// "0.42, 95% CI [0.31, 0.53]".
let estimate (alpha: float) (show: float -> string) (value: Interval) : string =
    if System.Double.IsNaN(value.Lower + value.Upper) then
        show value.Estimate
    else
        $"{show value.Estimate}, {Show.percent (1.0 - alpha)} CI [{show value.Lower}, {show value.Upper}]"

/// Which rows were used, and how.
let rows (data: Summary) : string list =
    [
        yield! data.Provenance.Disclosures

        match Kernel.Clusters.Of data.ClusterRows, data.Traits.Clustering with
        | NonNull clusters, NonNull column ->
            $"The rows fell in {Show.count (float clusters.Count)} clusters, by {Phrases.Quote column.Name}."
        | _ -> ()

        if not data.Sample.IsComplete then
            $"Incomplete rows ({Show.count (float data.IncompleteCount)} of {Show.count (float data.Count)}) were used by maximum likelihood, assuming that values were missing at random ({Sources.szatrowski})."
    ]

let dependent (name: string) : string =
    $"Rows with the same {Phrases.Quote name} were not independent, and the analysis could not allow for that."

/// Why a decision is in doubt.
let doubt (data: Summary) (decision: Decision) : string list =
    [
        for found in Option.toList decision.Doubt do
            match found with
            | Dependent(name, _) -> dependent name
            | MisleadingGaps cause ->
                $"Who lacked {data.Variables[cause.Lacking]} depended on {Grounds.decider data id cause}, and the scores were not normal, so the estimates may be biased."
            | FailedPremise evidence ->
                $"The test assumes forms that are parallel within each group, and they were not ({evidence.Phrase})."
            | Confounded _ -> "The orders could not tell practice from every difference between the forms' means."
            | IgnoredOrder name ->
                $"The forms were taken in different orders ({Phrases.Quote name}), and practice was not allowed for."
    ]

let private farRows (findings: Findings) : string list =
    [
        for far in Option.toList findings.Study.Bench.Far do
            let estimates =
                if findings.DifferencesOfRest.IsSome then "the gaps and SDs are those of the other rows"
                elif findings.Margins.Outcome.IsNotTested then "the estimates include every row"
                else "the margins were judged on the other rows, unless the far ones showed a difference"

            $"""{Phrases.Count(float far.Rows.Length, "row")} lay far from the others; {estimates}."""
    ]

/// A column that may give the order of the forms, and was not used.
let ignoredOrder (data: Summary) : string list =
    [
        match data.Traits.LeftOut with
        | NonNull column when column.Divides <> Tables.Divides.Groups ->
            $"The order of the forms ({Phrases.Quote column.Name}) was not allowed for, so practice may distort these figures."
        | _ -> ()
    ]

/// The statistic, and the p-value with its method.
let test (ratio: LikelihoodRatio) (evidence: Evidence) : string =
    $"−2 ln λ = {Show.decimals 2 evidence.Statistic}, df = {ratio.DegreesOfFreedom}, N = {Show.count evidence.Count}, "
    + $"{Grounds.forPaper evidence} {evidence.Phrase}{Grounds.looksForPaper evidence}"

let private claim (study: Study) : Sources.Source * string =
    let ratio = study.Headline.Ratio

    let moments =
        if study.Data.HasMeans then
            "means, variances and covariances"
        else
            "variances and covariances"

    let forms, groups =
        $"the {study.Data.Variables.Count} forms have equal {moments}",
        $"the {study.Data.Groups.Count} groups have equal {moments}"

    match study.Subject with
    | OfForms(AllColumns | Sets [ _ ]) -> Sources.wilks, forms
    | OfOrders -> Sources.wilks, forms + ", allowing for order and practice"
    | OfForms _ -> Sources.votaw, $"the forms within each set have equal {moments}"
    | OfFormsInGroups _ -> Sources.votaw, groups + ", given parallel forms in each"
    | OfGroups NoAnchor -> Sources.gleserOlkin, groups
    | OfGroups(Anchor columns) ->
        Sources.gleserOlkin, groups + $", given that they do on the anchor, {Phrases.List(columns, 6)}"
    | OfGroups(Shared _) -> Sources.gleserOlkinShared, groups + ", given that they do on their shared subtests"
    | OfModels ->
        Sources.szatrowski,
        $"the model {ratio.Null.Compiled.Name} holds within the model {ratio.Alternative.Compiled.Name}"

let private ofMargins (findings: Findings) : string list =
    let margins = AnalysisWords.margins findings.Study.Settings

    let outcome =
        match findings.Margins.Outcome with
        | Equivalence.NotTested -> None
        | _ when findings.Outcome.IsNoVerdict ->
            Some $"Equivalence within the margins ({margins}) could not be soundly judged."
        | Equivalence.Same -> Some $"By two one-sided tests, every pair was equivalent within the margins ({margins})."
        | Equivalence.Different ->
            Some
                $"At least one pair differed by more than the margins ({margins}), allowing for the number of pairs by Bonferroni's method."
        | Equivalence.TooFewPeople ->
            Some
                $"Two one-sided tests showed neither equivalence within the margins ({margins}) nor a difference beyond them."

    Option.toList outcome

let private ofTest (findings: Findings) : string =
    let study, evidence = findings.Study, findings.Decision.Evidence
    let (source, claimed), ratio, rmsea = claim study, study.Headline.Ratio, evidence.Rmsea
    let opening = if findings.Margins.Outcome.IsNotTested then "A" else "With no margin at all, a"
    let modified = if isNull ratio.Bartlett then "" else " with Bartlett's modification"

    let figures =
        $"{test ratio evidence}, RMSEA = {Show.decimals 3 rmsea.Estimate}, 90%% CI [{Show.decimals 3 rmsea.Lower}, {Show.decimals 3 rmsea.Upper}]"

    let said (outcome: string) =
        $"{opening} likelihood-ratio test ({source}){modified} {outcome} the hypothesis that {claimed}"

    match findings.Outcome with
    | Outcome.Rejected ->
        $"""{said "rejected"} ({figures}){if study.Subject.IsOfModels then "" else AnalysisWords.causes findings}."""
    | Outcome.NotRejected -> $"""{said "did not reject"} ({figures})."""
    | Outcome.NoVerdict -> $"""{said "could not soundly judge"} (N = {Show.count (float study.Data.Count)})."""

let private estimates (findings: Findings) : string list =
    let settings, two = findings.Study.Settings, Show.decimals 2

    [
        match findings.Margins.WorstPair, findings.WidestGap with
        | Some worst, _ ->
            let (first, second, where), level = AnalysisWords.namesOf 200 worst, 2.0 * settings.Alpha

            $"The pair that agreed least{where}, {first} and {second}, differed in means by {estimate level two (worst.StandardisedAt level)} SDs, "
            + $"with a ratio of SDs of {estimate level two (worst.SdRatioAt level)}; those intervals are not adjusted for the number of pairs."
        | None, Some gap ->
            let first, second, where = AnalysisWords.namesOf 200 gap

            $"The largest gap in means{where} was that of {first} over {second}, {estimate settings.Alpha (Show.beside gap.Sd) gap.PointsInterval}, "
            + $"or {two gap.Standardised.Estimate} SD; that interval is not adjusted for the number of pairs."
        | None, None -> ()

        if
            findings.Study.Subject.AdjustsMeans
            && (findings.Margins.WorstPair.IsSome || findings.WidestGap.IsSome)
        then
            let adjustment =
                if findings.Study.Subject.IsOfOrders then "practice" else "what the groups took in common"

            $"The means were adjusted for {adjustment}."

        for lowest in Option.toList (AnalysisWords.lowestCorrelation findings) do
            $"The lowest correlation of two forms was {two lowest.Value}."

        for place in findings.Practice do
            $"Practice added {estimate settings.Alpha (Show.beside place.Sd) place.PointsInterval}, in {place.Column} over {place.Against}."

        match findings.Reliability with
        | _ when findings.DifferencesOfRest.IsSome -> ()
        | [ only ] when findings.Outcome.IsNotRejected || findings.Margins.Outcome.IsSame ->
            let best = only.Recommended

            $"With equal variances and covariances, the reliability of one form was {estimate settings.Alpha two best.Single}, "
            + $"and that of their sum {estimate settings.Alpha two best.Composite}."
        | _ -> ()
    ]

let ofAnalysis (findings: Findings) : string =
    let study = findings.Study

    String.concat
        " "
        [
            yield! ofMargins findings
            ofTest findings
            yield! doubt study.Data findings.Decision

            for premise in findings.Premise |> Option.filter _.Outcome.IsRejected |> Option.toList do
                if study.Subject.IsOfGroups then
                    $"The design's premise failed: the groups differed on what they took in common ({premise.Evidence.Phrase}), so differences between people may pass for differences between forms."

            if not findings.Outcome.IsNoVerdict then
                yield! estimates findings

            yield! farRows findings @ rows study.Data
        ]
