/// The order in which a study of agreement speaks: how far apart readings lie, the pairs, any replicates, and the ICCs.
module internal Wilks.AgreementPage

let private limitsWith
    (bias: (float -> string) -> Interval -> string)
    (study: AgreementStudy)
    (longest: int)
    (pairs: PairAgreement list)
    =
    let show = AgreementWords.show study (pairs |> List.map _.Sd |> List.max)

    let row (pair: PairAgreement) =
        [
            AgreementWords.pairName study longest pair
            bias show pair.Bias
            Show.interval show pair.LowerLimit
            Show.interval show pair.UpperLimit
        ]

    let first =
        if pairs.Length < study.Pairs.Length then
            $"Worst {pairs.Length} of {study.Pairs.Length}"
        else
            "Pair"

    let centre = if study.Data.Provenance.AreLogarithms then "Mean ratio" else "Bias"
    Table([ first; centre; "Lower limit"; "Upper limit" ], pairs |> List.map (_.Recommended >> row))

/// The bias gives up its interval if the table would be wider than the screen.
let private shortLimits (study: AgreementStudy) (pairs: PairAgreement list) =
    let whole = limitsWith Show.interval study 10 pairs

    if Text.fitsWidth whole then
        whole
    else
        limitsWith (fun show bias -> show bias.Estimate) study 10 pairs

let private trends (study: AgreementStudy) =
    let row (pair: PairAgreement) =
        [
            AgreementWords.pairName study 200 pair
            Show.count (float pair.Count)
            Show.significant pair.Sd
            AgreementWords.correlation pair.Concordance
            Show.decimals 3 pair.Slope
            if System.Double.IsNaN pair.SlopeLogP then "" else Show.probability pair.SlopeLogP
        ]

    Table([ "Pair"; "N"; "SD"; "Concordance"; "Slope on level"; "p" ], study.Pairs |> List.map (_.Recommended >> row))

let private meanOf (study: AgreementStudy) =
    "Mean of " + Phrases.Number(System.Math.Round(study.Intraclass.RatingsPerPerson, 1))

/// Each row is one form of the ICC, for one rating and for the mean of a person's ratings.
let private shortIccs (study: AgreementStudy) =
    let row (both: IntraclassCorrelation list) =
        let single = both.Head

        let spss =
            single.Spss
                .Replace(", single measures", "")
                .Replace(" agreement", "")
                .Replace("two-way", "2-way")
                .Replace("one-way", "1-way")

        $"{single.Id[3..]} {single.McGrawWong[3..], -5} {spss}"
        :: [ for icc in both -> AgreementWords.correlation icc.Recommended ]

    Table(
        [ "ICC (Shrout, McGraw, SPSS)"; "One rating"; meanOf study ],
        study.Intraclass.Correlations |> List.chunkBySize 2 |> List.map row
    )

let private fullIccs (study: AgreementStudy) =
    [
        Heading("Intraclass correlations" + if study.Tests.IsSome then ", of each method's first reading" else "")
        Table(
            [ "Shrout-Fleiss"; "McGraw-Wong"; "ICC" ],
            [
                for icc in study.Intraclass.Correlations ->
                    [ icc.Id; icc.McGrawWong; AgreementWords.correlation icc.Recommended ]
            ]
        )
        Paragraph $"{AgreementWords.whichIcc} Those with k are for the {(meanOf study).ToLowerInvariant()} ratings."
        Table(
            [ "In SPSS"; "" ],
            [ for icc in study.Intraclass.Correlations -> [ icc.Spss.Replace(" measures", ""); icc.Id ] ]
        )
    ]

let private repeatability (study: AgreementStudy) (most: int) =
    let row (method: Repeatability) =
        [
            method.Name
            Show.interval Show.significant method.WithinSd
            Show.interval (AgreementWords.show study method.WithinSd.Estimate) method.Coefficient
        ]

    let replicated =
        study.Repeatability |> List.filter (fun method -> System.Double.IsFinite method.WithinSd.Estimate)

    Table([ "Method"; "SD within people"; "Repeats agree within" ], replicated |> List.truncate most |> List.map row)

let private opening (study: AgreementStudy) =
    Verdict(AgreementWords.verdict study)
    :: [ for tests in Option.toList study.Tests -> Paragraph(AgreementWords.interchangeable study tests) ]

let private brief (most: int) (study: AgreementStudy) =
    let shown = if most >= study.Pairs.Length then study.Pairs else List.take most study.WorstFirst

    [
        yield! opening study

        if not shown.IsEmpty then
            shortLimits study shown

        match study.Tests with
        | Some tests ->
            let each = [ for factor in tests.Factors -> $"{factor.Pair.Differs} {factor.Ratio.Recommended.Phrase}" ]
            repeatability study (max 3 most)
            Paragraph $"""Factors: {String.concat "; " each} ({tests.Headline.Ratio.Recommended.Method})."""
            yield! List.map Paragraph (AgreementWords.concordanceAndTrend study)
        | None ->
            yield! List.map Paragraph (AgreementWords.concordanceAndTrend study)
            shortIccs study
            Paragraph AgreementWords.whichIcc
        Paragraph(AgreementWords.grounds study)
    ]

let private full (illustrated: bool) (study: AgreementStudy) =
    [
        yield! opening study
        Paragraph(AgreementWords.grounds study)

        if illustrated then
            yield! RowFigures.agreement study

        if not study.Pairs.IsEmpty then
            Heading "Limits of agreement for single readings"
            limitsWith Show.interval study 200 study.Pairs
            trends study

        yield! List.map Paragraph (AgreementWords.concordanceAndTrend study)

        for tests in Option.toList study.Tests do
            Heading "Replicates"
            repeatability study System.Int32.MaxValue
            Tabulate.everyTest tests []
            Paragraph(Grounds.ofTest tests.Headline.Ratio)

        yield! fullIccs study
        yield! Tabulate.missingPatterns study.Data
    ]

let private fields (study: AgreementStudy) =
    let intervals (pair: PairAgreement) =
        [
            yield! Json.interval "bias" pair.Bias
            "sd", Json.Number pair.Sd
            yield! Json.interval "lowerLimit" pair.LowerLimit
            yield! Json.interval "upperLimit" pair.UpperLimit
            yield! Json.interval "concordance" pair.Concordance
            "slope", Json.Number pair.Slope
            "slopeP", Json.Number pair.SlopePValue
            "exact", Json.Flag pair.IsExact
        ]

    let pair (pair: PairAgreement) =
        [
            "first", Json.Text pair.First
            "second", Json.Text pair.Second
            "n", Json.Number(float pair.Count)
        ]
        @ intervals pair
        @ [ "recommended", Json.Object(intervals pair.Recommended) ]

    let icc (icc: IntraclassCorrelation) =
        [
            "id", Json.Text icc.Id
            "mcGrawWong", Json.Text icc.McGrawWong
            "spss", Json.Text icc.Spss
            "estimate", Json.Number icc.Value.Estimate
            "interval", Json.Numbers [| icc.Value.Lower; icc.Value.Upper |]
            "recommendedInterval", Json.Numbers [| icc.Recommended.Lower; icc.Recommended.Upper |]
        ]

    let method (method: Repeatability) =
        ("name", Json.Text method.Name) :: Json.interval "withinSd" method.WithinSd
        @ Json.interval "repeatability" method.Coefficient

    [
        yield! Fields.data study.Data
        "alpha", Json.Number study.Settings.Alpha
        "log", Json.Flag study.Data.Provenance.AreLogarithms
        "verdict", Json.Text(AgreementWords.verdict study)
        yield! Fields.equivalence study.Equivalence
        "pairs", Json.each pair study.Pairs
        "icc", Json.each icc study.Intraclass.Correlations
        "ratingsPerPerson", Json.Number study.Intraclass.RatingsPerPerson
        "methods", Json.each method study.Repeatability
        "tests", Json.each (_.Ratio >> Fields.test) (study.Tests |> Option.map _.Tests |> Option.defaultValue [])
    ]

let content (study: AgreementStudy) : Content =
    {
        Title = $"How well do these methods agree? {System.IO.Path.GetFileName study.Data.Provenance.Name}"
        Notes = AgreementWords.notes study
        Caveats = fun () -> [ AgreementWords.grounds study ]
        Inputs = study.Data.Provenance.Paths
        Blocks =
            function
            | Brief rows -> brief (rows - 1) study
            | depth -> full depth.IsIllustrated study
        Fields = fun () -> fields study
    }
