/// The order in which a study of agreement speaks: how far apart readings lie, the pairs, any replicates, and the ICCs.
module internal Wilks.AgreementPage

let private limitsWith
    (bias: (float -> string) -> Interval -> string)
    (study: AgreementStudy)
    (longest: int)
    (pairs: PairAgreement list)
    : Block =
    let show = AgreementWords.show study (pairs |> List.map _.Recommended.Sd |> List.max)
    let showsCounts = study.Pairs.Length > 1 && not study.Data.Sample.IsComplete

    let row (pair: PairAgreement) =
        [
            AgreementWords.pairName study longest pair
            if showsCounts then
                Show.count (float pair.Count)
            bias show pair.Bias
            Show.interval show pair.LowerLimit
            Show.interval show pair.UpperLimit
        ]

    let header =
        [
            if pairs.Length < study.Pairs.Length then
                $"Worst {pairs.Length} of {study.Pairs.Length}"
            else
                "Pair"
            if showsCounts then
                "N"
            if study.Data.Traits.AreLogarithms then "Mean ratio" else "Bias"
            "Lower limit"
            "Upper limit"
        ]

    Table(header, pairs |> List.map (_.Recommended >> row))

/// The names get shorter, and then the bias gives up its interval, if the table would be wider than the screen.
let private shortLimits (study: AgreementStudy) (pairs: PairAgreement list) : Block =
    [ 16; 12; 10 ]
    |> List.map (fun longest -> limitsWith Show.interval study longest pairs)
    |> List.tryFind Text.fitsWidth
    |> Option.defaultWith (fun () -> limitsWith (fun show bias -> show bias.Estimate) study 11 pairs)

/// Names in a table that is not cut to the screen.
[<Literal>]
let private LongName = 20

let private trends (study: AgreementStudy) : Block =
    let hasMargin = study.Settings.Margin.HasValue && not (isNull study.Data.Rows)

    let row (pair: PairAgreement) =
        [
            AgreementWords.pairName study LongName pair
            Show.count (float pair.Count)
            Show.significant pair.Sd
            AgreementWords.correlation pair.Concordance
            Show.decimals 3 pair.Slope
            if System.Double.IsNaN pair.SlopePValue then ""
            elif pair.SlopePValue = 0.0 then "0"
            else Show.probability pair.Findings.Best.SlopeLogP
            if hasMargin then
                Show.interval AgreementWords.percent pair.WithinMargin
        ]

    Table(
        [
            "Pair"
            "N"
            "SD"
            "Concordance"
            "Slope on level"
            "p"
            if hasMargin then
                "Within margin"
        ],
        study.Pairs |> List.map (_.Recommended >> row)
    )

let private meanOf (found: IntraclassFindings) =
    "Mean of " + Phrases.Number(System.Math.Round(found.RatingsPerPerson, 1))

/// Each row is one form of the ICC, for one rating and for the mean of a person's ratings.
let private shortIccs (found: IntraclassFindings) =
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
        [ "ICC (Shrout, McGraw, SPSS)"; "One rating"; meanOf found ],
        found.Correlations |> List.chunkBySize 2 |> List.map row
    )

let private fullIccs (found: IntraclassFindings) =
    [
        Heading "Intraclass correlations"
        Table(
            [ "Shrout-Fleiss"; "McGraw-Wong"; "ICC" ],
            [
                for icc in found.Correlations -> [ icc.Id; icc.McGrawWong; AgreementWords.correlation icc.Recommended ]
            ]
        )
        Paragraph $"{AgreementWords.whichIcc} Those with k are for the {(meanOf found).ToLowerInvariant()} ratings."
        Caption "The same correlations, as SPSS names them."
        Table([ "In SPSS"; "" ], [ for icc in found.Correlations -> [ icc.Spss.Replace(" measures", ""); icc.Id ] ])
    ]

let private repeatability (study: AgreementStudy) (most: int) : Block =
    let row (name: string, method: Repeatability) =
        [
            name
            Show.interval Show.significant method.WithinSd
            Show.interval (AgreementWords.show study method.WithinSd.Estimate) method.Coefficient
            AgreementWords.correlation method.Intraclass
        ]

    let replicated =
        List.zip (List.ofArray (AgreementWords.names study 14)) study.Repeatability
        |> List.filter (fun (_, method) -> System.Double.IsFinite method.WithinSd.Estimate)

    Table(
        [ "Method"; "SD within people"; "Repeats agree within"; "ICC with itself" ],
        replicated |> List.truncate most |> List.map row
    )

let private opening (study: AgreementStudy) (found: IntraclassFindings) : Block list =
    Verdict(AgreementWords.verdict study found)
    :: [ for tests in Option.toList study.Tested -> Paragraph(AgreementWords.interchangeable study tests) ]

let private brief (most: int) (study: AgreementStudy) (found: IntraclassFindings) : Block list =
    let shown = if most >= study.Pairs.Length then study.Pairs else List.take most study.WorstFirst
    let error = AgreementWords.measurementError study found

    [
        yield! opening study found

        if not shown.IsEmpty then
            shortLimits study shown

        yield! List.map Paragraph (AgreementWords.withinMargin study @ AgreementWords.concordanceAndTrend study)
        yield! study.WorstFirst |> List.truncate 1 |> List.collect (LineWords.brief study)

        if study.Tests.IsSome then
            repeatability study (max 2 most)
            Paragraph $"Between methods, ICC(2,1) = {AgreementWords.correlation found.Correlations[2].Recommended}."
        elif most <= 1 && study.Settings.AtLevels.Count > 0 then
            Paragraph $"ICC(2,1) = {AgreementWords.correlation found.Correlations[2].Recommended}. {error}"
        else
            shortIccs found
            Paragraph(if most > 1 then $"{AgreementWords.whichIcc} {error}" else error)

        if AgreementWords.differsAmongAllRaters found then
            Paragraph(AgreementWords.theseAlone study found)

        Paragraph(AgreementWords.grounds study)
    ]

let private full (illustrated: bool) (study: AgreementStudy) (found: IntraclassFindings) : Block list =
    [
        yield! opening study found
        Paragraph(AgreementWords.grounds study)

        if illustrated then
            yield! AgreementFigures.all study

        if not study.Pairs.IsEmpty then
            Heading "Bland and Altman's limits of agreement, for single readings"
            limitsWith Show.interval study LongName study.Pairs
            Caption "Each pair's SD and concordance, and the slope of its difference on the level."
            trends study

        yield! List.map Paragraph (AgreementWords.concordanceAndTrend study)
        yield! LineWords.full study

        for pairing in Option.toList study.Pairing do
            Heading "Replicates"
            repeatability study System.Int32.MaxValue

            if not pairing.IsUnlinked then
                Paragraph
                    "Paired readings also vary because the true value moves, so these figures hold more than the methods' errors."

        for tests in Option.toList study.Tested do
            Caption "The test that the methods are interchangeable, and its factors."
            Tabulate.everyTest tests []
            Paragraph(Grounds.ofTest tests.Headline.Ratio)

        yield! fullIccs found
        Paragraph(AgreementWords.measurementError study found)
        Paragraph(AgreementWords.theseAlone study found)
        yield! Tabulate.columns study.Data @ Tabulate.missingPatterns study.Data
    ]

let verdict (study: AgreementStudy) : string =
    match study.Categories with
    | Some categories -> CategoryWords.verdict study categories
    | None -> AgreementWords.verdict study study.Intraclass.Value

let content (study: AgreementStudy) : Content =
    {
        Title = "How well do these methods agree?"
        Source = study.Data.Provenance.Name
        Paper = fun () -> AgreementPaper.paragraph study
        Notes = AgreementNotes.all study
        Caveats =
            fun () ->
                [
                    if study.Categories.IsNone then
                        AgreementWords.grounds study
                        yield! LineWords.lacking study
                ]
        Inputs = study.Data.Provenance.Paths
        Blocks =
            fun depth ->
                match study.Categories, depth with
                | Some categories, _ -> CategoryPage.blocks study categories depth
                | None, Brief rows -> brief (rows - 1) study study.Intraclass.Value
                | None, _ -> full depth.IsIllustrated study study.Intraclass.Value
        Fields = fun () -> AgreementFields.all study (verdict study)
    }
