/// Bland and Altman's plots, the readings against each other, and who said what.
module internal Wilks.AgreementFigures

open Wilks.Kernel

[<Literal>]
let private MostPairs = 6

[<Literal>]
let private MostPoints = 1200

let private level (value: float) (_: float) : Interval = Interval.Around(value, nan)

/// The lines of the table, each with its value; and any margin.
let private guides (study: AgreementStudy) (pair: PairAgreement) : (Guide * string) list =
    let best, areRatios = pair.Recommended, study.Data.Traits.AreLogarithms
    let show, centre = AgreementWords.show study best.Sd, (if areRatios then "Mean ratio" else "Bias")

    let steady (key: string) (stroke: Stroke) (value: Interval) =
        { Key = key; Stroke = stroke; Height = fun _ -> value }, show value.Estimate

    [
        { Key = ""; Stroke = Stroke.Neutral; Height = level 0.0 }, ""
        steady "Upper limit" Stroke.Limit best.UpperLimit
        steady centre Stroke.Estimate best.Bias
        steady "Lower limit" Stroke.Limit best.LowerLimit

        for margin in Option.toList (AgreementStudies.margin study.Settings study.Data) do
            for side in [ 1.0; -1.0 ] do
                let guide, rounded = steady "Margin" Stroke.Margin (level (side * margin) 0.0)
                let given = if areRatios then study.Settings.Margin.Value else side * margin
                guide, (if areRatios && side < 0.0 then rounded else Phrases.Number given)
    ]

/// The same with the lines that follow the level, and their values at both ends.
let private following (study: AgreementStudy) (pair: PairAgreement) (byLevel: LimitsByLevel) : (Guide * string) list =
    let levels, show = pair.Findings.Readings.Value |> Array.map _.Level, AgreementWords.show study pair.Sd

    let sloping (key: string) (stroke: Stroke) (height: float -> float) =
        { Key = key; Stroke = stroke; Height = fun place -> level (height place) place },
        $"{show (height (Array.min levels))} to {show (height (Array.max levels))}"

    let bias (place: float) = byLevel.Bias.At place

    [
        yield! guides study pair |> List.filter (fun (guide, _) -> guide.Stroke.IsNeutral || guide.Stroke.IsMargin)
        sloping "Upper limit" Stroke.Limit (fun place -> byLevel.At(place, 1))
        sloping (if study.Data.Traits.AreLogarithms then "Mean ratio" else "Bias") Stroke.Estimate bias
        sloping "Lower limit" Stroke.Limit (fun place -> byLevel.At(place, -1))
    ]

/// A line with its equation. Its band joins the errors of its slope and of its height at the median reading, which are nearly independent.
let private fitted (study: AgreementStudy) (pair: PairAgreement) (name: string, line: ComparisonLine) : Guide =
    let a, b, points = line.Intercept, line.Slope, pair.Findings.Points.Value
    let y, x = if study.Data.Traits.AreLogarithms then "ln y", "ln x" else "y", "x"
    let centre = OrderStatistics(points, _.Second).At 0.5

    let middle =
        Sampled(points).Quantiles((fun own -> own.First - b.Estimate * own.Second), [| 0.5 |], study.Settings.Alpha)[0]

    let height (place: float) =
        let near = middle.Plus(Bounded(b.Estimate, b.Lower, b.Upper).Times(place - centre))
        (toInterval near).Map(fun bound -> bound - near.Estimate + a.Estimate + b.Estimate * place)

    let sign = if a.Estimate < 0.0 then "−" else "+"

    {
        Key = $"{name}: {y} = {Show.decimals 3 b.Estimate} {x} {sign} {Show.beside pair.Sd (abs a.Estimate)}"
        Stroke = Stroke.Estimate
        Height = height
    }

let private ofPair (study: AgreementStudy) (pair: PairAgreement) : Block list =
    let readings, areRatios = pair.Findings.Readings.Value, study.Data.Traits.AreLogarithms
    let keys = [| System.Func<Reading, float>(_.Difference); System.Func<Reading, float>(_.Level) |]
    let drawn = DrawnRows.Of(readings, MostPoints, _.Weight, keys) |> List.ofArray

    let owners =
        drawn
        |> List.map _.Cluster
        |> List.distinct
        |> List.indexed
        |> List.map (fun (i, owner) -> owner, i)
        |> Map

    let points (place: Reading -> float * float) =
        [ for reading in drawn -> { Owner = owners[reading.Cluster]; Drawn = place reading } ]

    let first, second = AgreementWords.namesOf study 22 pair
    let unit = AgreementWords.unitOf study |> Option.filter (fun own -> not (first.Contains own))

    let axis (label: string) =
        {
            Label = label + (unit |> Option.map (fun own -> $" ({own})") |> Option.defaultValue "")
            IsLogarithmic = areRatios
        }

    let mean, difference, what =
        if areRatios then
            axis "Geometric mean of the two", { Label = $"{first} / {second}"; IsLogarithmic = true }, "ratio"
        else
            axis "Mean of the two", axis $"{first} − {second}", "difference"

    let whose = if study.AreNested then "cluster" else "person"

    let people =
        (if owners.Count > Drawing.DistinctMarks then
             $" The {Drawing.DistinctMarks} kinds of mark go from {whose} to {whose} in turn."
         elif owners.Count > 1 then
             $" Each {whose} has a mark of its own."
         else
             "")
        + RowFigures.sampled drawn.Length (readings |> Array.sumBy _.Weight |> round)

    let confidence, pairName = Show.percent (1.0 - study.Settings.Alpha), $"{first} {second}"

    let chart (lines: (Guide * string) list) =
        Differences(mean, difference, points (fun own -> own.Level, own.Difference), lines)

    let lines =
        [ "Passing–Bablok", pair.PassingBablok; "Deming", pair.Deming ]
        |> List.filter (fun (_, line) -> System.Double.IsFinite line.Slope.Estimate)
        |> List.truncate 1

    let identity =
        {
            Key = "Identity: y = x"
            Stroke = Stroke.Neutral
            Height = fun place -> level place place
        }

    [
        Figure(
            $"Bland–Altman plot of {first} and {second}: each {what} against its level, with the mean (solid) and the 95%% limits of agreement (dashed). "
            + $"The bands are their {confidence} intervals.{people}",
            [ $"Bland-Altman {pairName}", chart (guides study pair) ]
        )

        for byLevel in Option.toList (PairTrends.following pair.Findings) do
            Figure(
                $"The same {what}s of {first} and {second}, with a mean and limits that follow the level, by weighted regression. The labels give each line's two ends.",
                [ $"limits by level {pairName}", chart (following study pair byLevel) ]
            )

        Figure(
            $"{first} against {second}, with the line of identity (dashed)"
            + String.concat
                ""
                [ for name, _ in lines -> $" and the {name} line (solid), with its approximate {confidence} band" ]
            + ".",
            [
                $"""{lines |> List.tryHead |> Option.map fst |> Option.defaultValue "readings"} {pairName}""",
                Readings(
                    axis second,
                    axis first,
                    points (fun own -> own.Second, own.First),
                    List.map (fitted study pair) lines @ [ identity ]
                )
            ]
        )
    ]

let all (study: AgreementStudy) : Block list =
    let pairs =
        study.WorstFirst
        |> List.filter (fun pair -> pair.Findings.Readings.Value.Length > 0)
        |> List.truncate MostPairs

    [
        if study.Settings.ShowScores && not pairs.IsEmpty then
            Heading(
                if pairs.Length < study.Pairs.Length then
                    $"The people, in the {pairs.Length} pairs that agree least"
                else
                    "The people"
            )

            RowFigures.disclosure ()
            yield! List.collect (ofPair study) pairs
    ]

/// Two raters' table of counts; or for any others, what a second rating says given the first.
let ofCategories (study: AgreementStudy) (found: CategoryAgreement) : Block =
    let names, methods = List.ofSeq found.Names, AgreementWords.names study 24

    match found.Raters with
    | Some raters when methods.Length = 2 ->
        let counts = CategoryWords.rowsOf (raters.All.CrossTable(0, 1))

        Figure(
            $"How many cases got each pair of categories from {methods[0]} and {methods[1]}. The raters agree on the diagonal.",
            [
                "who said what",
                HeatMap([ $"Cases: rows by {methods[0]}, columns by {methods[1]}" ], names, counts, Show.count)
            ]
        )
    | _ ->
        let shares =
            CategoryWords.rowsOf found.Tallies.Coincidences
            |> Array.map (fun row -> Array.map (fun count -> count / Array.sum row) row)

        Figure(
            "Where one rater gave a case the row's category, how often another gave it the column's. The raters agree on the diagonal.",
            [
                "who said what",
                HeatMap([ "A second rating (columns), given the first (rows)" ], names, shares, AgreementWords.percent)
            ]
        )
