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
            if study.Data.Provenance.AreLogarithms then "Mean ratio" else "Bias"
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

let private linesOf (pair: PairAgreement) : (string * ComparisonLine) list =
    [ "Deming", pair.Deming; "Passing-Bablok", pair.PassingBablok ]
    |> List.filter (fun (_, line) -> System.Double.IsFinite line.Slope.Estimate)

let private biasAtLevels (study: AgreementStudy) (pair: PairAgreement) : Block list =
    let at (level: float) =
        let bias = pair.BiasAt(if study.Data.Provenance.AreLogarithms then log level else level)
        $"at {Phrases.Number level}, {Show.interval (AgreementWords.show study pair.Recommended.Sd) bias}"

    [
        if study.Settings.AtLevels.Count > 0 then
            Paragraph
                $"""Bias by Deming's line{AgreementWords.whose study pair}: {String.concat "; " (Seq.map at study.Settings.AtLevels)}."""
    ]

/// A short report has a line only if the user asks about it, or the bias is proportional.
let private shortLine (study: AgreementStudy) (pair: PairAgreement) : Block list =
    let asksForDeming = study.Settings.ErrorRatio.HasValue || study.Settings.AtLevels.Count > 0

    [
        if asksForDeming || Levels.hasProportionalBias pair.Findings then
            for name, line in Option.toList ((if asksForDeming then List.tryHead else List.tryLast) (linesOf pair)) do
                Paragraph $"{name}{AgreementWords.whose study pair}: {line}: {AgreementWords.kindOfBias line}."

        yield! biasAtLevels study pair
    ]

let private fullLines (study: AgreementStudy) (pair: PairAgreement) : Block list =
    let first, second = Phrases.Shorten(pair.First, 30), Phrases.Shorten(pair.Second, 30)

    let row (name: string, line: ComparisonLine) =
        [
            name
            Show.interval (Show.decimals 3) line.Slope
            Show.interval (Show.beside pair.Sd) line.Intercept
            AgreementWords.kindOfBias line
        ]

    [
        Heading $"Lines that predict {first} from {second}"
        Table([ "Line"; "Slope"; "Intercept"; "" ], List.map row (linesOf pair))
        Paragraph(
            $"Deming's line takes the ratio of the error variances as {Show.significant (Levels.errorRatio study.Settings pair.Findings)}."
            + (if study.Pairing.IsSome then " The lines are through the people's means." else "")
        )
        yield! biasAtLevels study pair

        for limits in Option.toList pair.Findings.ByLevel.Value do
            Paragraph $"Limits that follow the level: {AgreementWords.byLevel study pair limits}."
    ]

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
        yield! study.WorstFirst |> List.truncate 1 |> List.collect (shortLine study)

        if study.Tests.IsSome then
            repeatability study (max 2 most)
            Paragraph $"Between methods, ICC(2,1) = {AgreementWords.correlation found.Correlations[2].Recommended}."
        else
            shortIccs found
            Paragraph(if most > 1 then $"{AgreementWords.whichIcc} {error}" else error)

        if most > 1 then
            yield! List.map Paragraph (AgreementWords.fewRaters study found)

        Paragraph(AgreementWords.grounds study)
    ]

/// Lines are shown for so many pairs, from the worst.
[<Literal>]
let private MostPairsWithLines = 6

let private full (illustrated: bool) (study: AgreementStudy) (found: IntraclassFindings) : Block list =
    [
        yield! opening study found
        Paragraph(AgreementWords.grounds study)

        if illustrated then
            yield! RowFigures.agreement study

        if not study.Pairs.IsEmpty then
            Heading "Limits of agreement for single readings"
            limitsWith Show.interval study LongName study.Pairs
            trends study

        yield! List.map Paragraph (AgreementWords.concordanceAndTrend study)
        yield! study.WorstFirst |> List.truncate MostPairsWithLines |> List.collect (fullLines study)

        for pairing in Option.toList study.Pairing do
            Heading "Replicates"
            repeatability study System.Int32.MaxValue

            if not pairing.IsUnlinked then
                Paragraph
                    "Paired readings also vary because the true value moves, so these figures hold more than the methods' errors."

        for tests in Option.toList study.Tested do
            Tabulate.everyTest tests []
            Paragraph(Grounds.ofTest tests.Headline.Ratio)

        yield! fullIccs found
        yield! List.map Paragraph (AgreementWords.measurementError study found :: AgreementWords.fewRaters study found)
        yield! Tabulate.missingPatterns study.Data
    ]

let verdict (study: AgreementStudy) : string =
    match study.Categories with
    | Some categories -> CategoryPage.verdict study categories
    | None -> AgreementWords.verdict study study.Intraclass.Value

let content (study: AgreementStudy) : Content =
    {
        Title = $"How well do these methods agree? {System.IO.Path.GetFileName study.Data.Provenance.Name}"
        Notes = AgreementNotes.all study
        Caveats =
            fun () ->
                [
                    if study.Categories.IsNone then
                        AgreementWords.grounds study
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
