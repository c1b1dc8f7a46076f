/// The laboratories' lines, and the bias at decision levels, as blocks of a report.
module internal Wilks.LineWords

open Wilks.Kernel

/// The bias and the limits where the second method has one reading.
type AtLevel = { Level: float; Bias: Interval; Lower: Interval; Upper: Interval }

/// The limits are those that the report gives: they follow the level only if the data call for that.
let atLevels (study: AgreementStudy) (pair: PairAgreement) : AtLevel list =
    let best = pair.Recommended

    [
        for level in study.Settings.AtLevels do
            let second = if study.Data.Traits.AreLogarithms then log level else level
            let bias = best.BiasAt second
            let mean = second + bias.Estimate / 2.0

            if (PairTrends.following pair.Findings).IsSome then
                {
                    Level = level
                    Bias = bias
                    Lower = best.LowerLimitAt mean
                    Upper = best.UpperLimitAt mean
                }
            else
                { Level = level; Bias = bias; Lower = best.LowerLimit; Upper = best.UpperLimit }
    ]

/// Each line by name, or why there is none.
let private all (lines: PairLines) : (string * Lazy<Result<BoundedLine, string>>) list =
    let deming () =
        let line = lines.Deming.Value.Line

        if System.Double.IsFinite line.Slope.Estimate then
            Ok line
        else
            Error "it needs readings that vary together"

    [
        "Deming", lazy (deming ())
        "Weighted Deming", lazy (lines.Weighted.Value |> Result.map _.Line)
        "Passing-Bablok", lines.PassingBablok
    ]

/// The lines that some pairs lack, each with its reason.
let lacking (study: AgreementStudy) : string list =
    [
        for pair in study.Pairs do
            for name, line in Option.toList pair.Lines |> List.collect all do
                match line.Value with
                | Error why -> (name, why), AgreementWords.pairName study 20 pair
                | Ok _ -> ()
    ]
    |> List.groupBy fst
    |> List.map (fun ((name, why), pairs) ->
        let whose =
            if pairs.Length = study.Pairs.Length then
                ""
            else
                $" for {Phrases.List(List.map snd pairs, 3)}"

        $"There is no {name} line{whose}: {why}.")

/// What a line's intervals say. The mean difference can show a bias that neither of them can place.
let private kindOfBias (study: AgreementStudy) (pair: PairAgreement) (line: BoundedLine) : string =
    match line.Intercept.Excludes 0.0, line.Slope.Excludes 1.0 with
    | _ when System.Double.IsNaN(line.Slope.Lower + line.Slope.Upper) -> "too few people to tell"
    // On logarithms an intercept is a constant ratio.
    | _, true when study.Data.Traits.AreLogarithms -> "the ratio changes with the level"
    | true, false when study.Data.Traits.AreLogarithms -> "proportional bias"
    | true, true -> "constant and proportional bias"
    | true, false -> "constant bias"
    | false, true -> "proportional bias"
    | false, false when pair.Findings.Best.Bias.Excludes 0.0 -> "cannot tell the kind of bias"
    | false, false -> "no bias shown"

let ofLogarithms (study: AgreementStudy) : string = if study.Data.Traits.AreLogarithms then ", of logarithms" else ""

let private decisionLevels (study: AgreementStudy) (pair: PairAgreement) (lines: PairLines) : Block list =
    let row (found: AtLevel) =
        let show = AgreementWords.show study ((found.Upper.Estimate - found.Lower.Estimate) / 4.0)
        Phrases.Number found.Level :: List.map (Show.interval show) [ found.Bias; found.Lower; found.Upper ]

    [
        if study.Settings.AtLevels.Count > 0 then
            let what = if study.Data.Traits.AreLogarithms then "Ratio" else "Bias"
            let by = fst (Lines.forBias lines pair.Findings)
            Caption $"The bias and the limits of {AgreementWords.pairName study 24 pair} at each decision level."
            Table([ "At"; $"{what}, {by}"; "Lower limit"; "Upper limit" ], List.map row (atLevels study pair))
    ]

let private firstOf (wanted: string list) (lines: PairLines) : (string * BoundedLine) option =
    let found (name: string) =
        (all lines |> List.find (fst >> (=) name) |> snd).Value
        |> Result.toOption
        |> Option.map (fun line -> name, line)

    List.tryPick found wanted

/// The line that the figure of the readings draws.
let plotted (pair: PairAgreement) : (string * BoundedLine) option =
    Option.bind (firstOf [ "Passing-Bablok"; "Deming" ]) pair.Lines

/// A short report has a line only if the user asks about it, or the bias is proportional.
let leading (study: AgreementStudy) (pair: PairAgreement) : (string * BoundedLine) option =
    match pair.Lines with
    | Some lines when study.Settings.ErrorRatio.HasValue -> firstOf [ fst (Lines.forBias lines pair.Findings) ] lines
    | Some _ when PairTrends.hasProportionalBias pair.Findings -> plotted pair
    | _ -> None

/// Decision levels take the line's place, unless the user asks about that too.
let brief (study: AgreementStudy) (pair: PairAgreement) : Block list =
    [
        if study.Settings.ErrorRatio.HasValue || study.Settings.AtLevels.Count = 0 then
            for name, line in Option.toList (leading study pair) do
                Paragraph
                    $"{name}{AgreementWords.whose study pair}{ofLogarithms study}: {ComparisonLine(Some line)}: {kindOfBias study pair line}."

        yield! Option.toList pair.Lines |> List.collect (decisionLevels study pair)
    ]

let private ofPair (study: AgreementStudy) (pair: PairAgreement) (lines: PairLines) : Block list =
    let first, second = Phrases.Shorten(pair.First, 24), Phrases.Shorten(pair.Second, 24)
    let ratio = Show.significant (Lines.errorRatio study.Settings pair.Findings)

    let rows =
        [
            for name, found in all lines do
                for line in Result.toList found.Value ->
                    [
                        name
                        Show.interval (Show.decimals 3) (toInterval line.Slope)
                        Show.interval (Show.beside pair.Sd) (toInterval line.Intercept)
                        kindOfBias study pair line
                    ]
        ]

    let points =
        if study.Pairing.IsNone then ""
        elif pair.Findings.ArePointsMeans then " The lines are through the people's means."
        else " The lines are through single readings, and their intervals count people."

    let byLevel =
        if study.Pairs.Length = 1 then
            pair.Findings.BestByLevel.Value
        else
            PairTrends.following pair.Findings

    [
        Heading $"Lines that predict {first} from {second}{ofLogarithms study}"
        Table([ "Line"; "Slope"; "Intercept"; "" ], rows)
        Paragraph $"Deming's line takes the ratio of the error variances as {ratio}.{points}"
        yield! decisionLevels study pair lines

        for limits in Option.toList byLevel do
            Paragraph $"Limits that follow the level: {AgreementWords.byLevel study pair limits}."
    ]

/// Every pair's lines, from the pair that agrees least.
let full (study: AgreementStudy) : Block list =
    [
        for pair in study.WorstFirst do
            yield! Option.toList pair.Lines |> List.collect (ofPair study pair)

        yield! List.map Paragraph (lacking study)
    ]

/// The decision levels that no reading reaches, as a clause that follows "the".
let beyondReadings (study: AgreementStudy) (pair: PairAgreement) : string option =
    if study.Settings.AtLevels.Count = 0 || pair.Findings.Readings.Value.Length = 0 then
        None
    else
        let asRead (value: float) = if study.Data.Traits.AreLogarithms then exp value else value
        let readings = pair.Findings.Readings.Value |> Array.map (_.Second >> asRead)
        let lowest, highest = Array.min readings, Array.max readings

        match
            [
                for level in study.Settings.AtLevels do
                    if level < lowest || level > highest then
                        Phrases.Number level
            ]
        with
        | [] -> None
        | beyond ->
            Some
                $"readings of {Phrases.Shorten(pair.Second, 24)} run from {Show.significant lowest} to {Show.significant highest}, so the figures at {Phrases.List beyond} only extend a line beyond the data"
