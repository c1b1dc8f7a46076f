/// The paragraph for a paper on agreement, of measurements or of categories.
module internal Wilks.AgreementPaper

open Wilks.Kernel

let private estimate (study: AgreementStudy) : (float -> string) -> Interval -> string =
    Paper.estimate study.Settings.Alpha

let private people (study: AgreementStudy) : string = (AgreementWords.size study).TrimEnd '.'

let private whose (study: AgreementStudy) (pair: PairAgreement) : string =
    let first, second = AgreementWords.namesOf study 200 pair
    if study.Pairs.Length > 1 then $" ({first} and {second})" else ""

let private inUnits (study: AgreementStudy) : string =
    match AgreementWords.unitOf study with
    | _ when study.Data.Traits.AreLogarithms -> ", in logarithms,"
    | Some unit -> $", in {unit},"
    | None -> ""

let private dependence (study: AgreementStudy) : string list =
    [
        match study.Data.Traits.Clustering with
        | NonNull column when not study.Data.KnowsClusters ->
            Paper.dependent column.Name + " So the intervals are too short."
        | _ when study.IsSeries -> "The rows formed a series, and were not independent, so the intervals are too short."
        | _ when study.Neighbours = Neighbours.Drifting ->
            "The differences in neighbouring rows were alike, so the intervals may be too short."
        | _ -> ()

        if not study.Adjudicators.IsEmpty then
            $"The readings of {Phrases.List(study.Adjudicators, 4)} were left out, since they were taken where the others differed."

        yield! study.Data.Provenance.Disclosures
    ]

let private method (study: AgreementStudy) (pair: PairAgreement) : string list =
    let found = pair.Findings

    let intervals =
        match found.Basis with
        | _ when found.HasQuantiles ->
            "The differences were not normal, so the limits are their 2.5% and 97.5% quantiles, with intervals from order statistics."
        | ByLikelihood _ ->
            $"Who lacked a reading depended on the other, so all rows were used by maximum likelihood ({Sources.szatrowski})."
        | RepeatedReadings ->
            $"""Their intervals are by the recovery of variances ({Sources.zou}){if found.IsRobust then ", widened for differences that are not normal" else ""}."""
        | CompletePairs when found.IsRobust ->
            "Their intervals were widened to allow for differences that are not normal."
        | CompletePairs -> "Their intervals are exact for normal differences."

    [
        intervals

        if found.Wild.Value.Length > 0 then
            $"""The figures include {Phrases.Count(float found.Wild.Value.Length, "difference")} far beyond the others."""

        if found.Basis.IsCompletePairs && pair.Count < study.Data.Count then
            $"They rest on the {Show.count (float pair.Count)} people who had both readings, assuming that the readings had no say in who those were."

        if study.AreNested || study.Pairing.IsSome then
            $"""The limits are for single readings, and all intervals count {if study.AreNested then "clusters" else "people"}."""
    ]

let private limits (study: AgreementStudy) (pair: PairAgreement) : string list =
    let best, (first, second) = pair.Recommended, AgreementWords.namesOf study 200 pair
    let show = estimate study (AgreementWords.show study best.Sd)

    let centre =
        if study.Data.Traits.AreLogarithms then
            $"geometric mean ratio of {first} to {second}"
        else
            $"mean difference of {first} less {second}{inUnits study}"

    let opening =
        if study.Pairs.Length > 1 then
            $"In the one of {study.Pairs.Length} pairs that agreed least (n = {Show.count (float pair.Count)}), the"
        else
            "The"

    [
        $"{opening} {centre} was {show best.Bias}, and the 95%% limits of agreement were {show best.LowerLimit}, and {show best.UpperLimit}."
        yield! method study pair

        for byLevel in Option.toList (PairTrends.following pair.Findings) do
            $"The limits depended on the level, and by weighted regression were, {AgreementWords.byLevel study pair byLevel}."
    ]

let private ofMargin (study: AgreementStudy) : string list =
    [
        match study.Equivalence, study.Ground with
        | Equivalence.NotTested, _ -> ()
        | Equivalence.Same, _ -> $"The methods agreed within the margin ({AgreementWords.margin study})."
        | Equivalence.Different, Some(PairMargins.LimitsAt _) ->
            $"At one end of the range, the methods did not agree within the margin ({AgreementWords.margin study})."
        | Equivalence.Different, _ -> $"The methods did not agree within the margin ({AgreementWords.margin study})."
        | Equivalence.TooFewPeople, _ ->
            $"The study could not show whether the methods agree within the margin ({AgreementWords.margin study})."

        for pair in AgreementWords.leastWithin study do
            $"The share of differences inside it{whose study pair} was {estimate study AgreementWords.percent pair.WithinMargin}{AgreementWords.weighing pair}."
    ]

/// Where the short report has a line or decision levels: the figure's line, the report's, and the bias at those levels.
let private lines (study: AgreementStudy) (pair: PairAgreement) : string list =
    let cited (name: string) =
        match name with
        | "Passing-Bablok" -> $"Passing–Bablok regression ({Sources.passingBablok})"
        | "Deming" -> $"Deming regression ({Sources.linnet})"
        | _ -> $"weighted Deming regression ({Sources.linnetWeighted})"

    let show = AgreementWords.show study pair.Sd

    let leading, levels = Option.toList (LineWords.leading study pair), LineWords.atLevels study pair
    let plotted = if leading.IsEmpty && levels.IsEmpty then [] else Option.toList (LineWords.plotted pair)

    [
        for name, line in List.distinctBy fst (plotted @ leading) do
            $"By {cited name}{LineWords.ofLogarithms study}, the slope was {estimate study (Show.decimals 3) (toInterval line.Slope)}, "
            + $"and the intercept {estimate study (Show.beside pair.Sd) (toInterval line.Intercept)}."

        if not levels.IsEmpty then
            let what = if study.Data.Traits.AreLogarithms then "ratio" else "bias"

            let each =
                [ for found in levels -> $"at {Phrases.Number found.Level}, {estimate study show found.Bias}" ]

            $"""By {cited (fst (Lines.forBias pair.Lines.Value pair.Findings))}, the {what} was: {String.concat "; " each}."""

            for beyond in Option.toList (LineWords.beyondReadings study pair) do
                $"The {beyond}."
    ]

let private correlations (study: AgreementStudy) (found: IntraclassFindings) : string list =
    let icc, sem = found.Correlations[2], found.MeasurementError
    let shown (value: Interval) = estimate study (AgreementWords.correlationDigits value) value

    let logarithms = if study.Data.Traits.AreLogarithms then " of the logarithms" else ""

    let among =
        if study.Settings.Calibrate then
            $" for methods drawn at random ({Sources.tianCappelleri})"
        else
            ""

    [
        for pair in List.truncate 1 study.WorstFirst do
            $"The concordance correlation{logarithms} ({Sources.lin}){whose study pair} was {shown pair.Recommended.Concordance}."

        $"The intraclass correlation{logarithms} for the absolute agreement of one reading, ICC(2,1) ({Sources.shroutFleiss}), was {shown icc.Recommended}{among}"
        + (if AgreementWords.differsAmongAllRaters found then
               $"; for these methods alone, its interval was [{AgreementWords.correlationDigits icc.Value icc.Value.Lower}, {AgreementWords.correlationDigits icc.Value icc.Value.Upper}] ({Sources.mcGrawWong})."
           else
               ".")

        let own, digits = found.OwnMeasurementError, Show.beside sem.Estimate

        $"The standard error of measurement{inUnits study} was {estimate study digits sem}"
        + (if study.Settings.Calibrate then
               $" for methods drawn at random; for these methods alone, its interval was [{digits own.Lower}, {digits own.Upper}]."
           else
               ".")
    ]

let private ofMeasurements (study: AgreementStudy) (found: IntraclassFindings) : string list =
    let methods =
        if study.Methods.Length > 4 then
            $"{study.Methods.Length} methods"
        else
            Phrases.List(AgreementWords.names study 60)

    let worst = List.truncate 1 study.WorstFirst

    [
        $"The agreement of {methods} ({people study}) was assessed by limits of agreement ({Sources.blandAltman})."

        if worst.IsEmpty then
            "No pair had limits of its own."
        elif AgreementWords.poolsPairs study then
            $"Pooled over the pairs, 95%% of the differences were smaller than {estimate study (AgreementWords.show study found.MeasurementError.Estimate) (AgreementWords.detectableChange found)}."

        yield!
            List.collect (limits study) worst
            @ ofMargin study
            @ dependence study
            @ List.collect (lines study) worst
        yield! correlations study found

        for tests in Option.toList study.Tested do
            let ratio = tests.Headline.Ratio

            $"""A likelihood-ratio test ({Sources.roy}) {if tests.Rejects ratio then "rejected" else "did not reject"} the hypothesis that """
            + $"the methods have the same bias, spread and precision ({Paper.test ratio ratio.Recommended})."
    ]

let private ofCategories (study: AgreementStudy) (found: CategoryAgreement) : string list =
    let (name, value), two = CategoryWords.advised study found, estimate study (Show.decimals 2)

    let source =
        if name.StartsWith "Fleiss" then Sources.fleiss
        elif name.StartsWith "Krippendorff" then Sources.krippendorff
        elif found.AreOrdered then Sources.cohenWeighted
        else Sources.cohen

    let raters = if found.Raters.IsSome then $"{study.Methods.Length} raters" else "raters"

    let order =
        if found.AreOrdered then
            $"""ordered categories ({String.concat " < " found.Names})"""
        else
            "categories"

    [
        $"The agreement of {raters} on {found.Names.Count} {order} was assessed ({people study})."

        match found.Selection with
        | Among counted ->
            $"The first ratings decided which cases were rated again, so only the {counted.Length} raters who rated every case were counted."
        | Selected -> "The first ratings decided which cases were rated again, so the figures are biased."
        | Unselected -> ()

        $"Two ratings of a case agreed {estimate study AgreementWords.percent found.Agreement}, of the time."

        if System.Double.IsNaN value.Estimate then
            "That could not be told from chance, since only one category was used."
        else
            $"{name} ({source}) was {two value}, and AC1 ({Sources.gwet}) was {two found.Ac1}; the intervals are by the jackknife, widened for empty cells."

        for test in found.Raters |> Option.bind _.Usage |> Option.toList do
            let outcome = if study.Settings.Rejects test.LogP then "rejected" else "did not reject"
            $"A test of marginal homogeneity {outcome} the hypothesis that the raters use each category equally often ({Show.pPhrase (Show.probability test.LogP)})."

        yield! dependence study
    ]

let paragraph (study: AgreementStudy) : string =
    match study.Categories with
    | Some found -> ofCategories study found
    | None -> ofMeasurements study study.Intraclass.Value
    |> String.concat " "
