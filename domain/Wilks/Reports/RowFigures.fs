/// The figures that draw people. A page that has them holds individual scores, and says so.
module internal Wilks.RowFigures

open Wilks.Kernel

[<Literal>]
let private MostPairs = 6

[<Literal>]
let private MostPoints = 1200

[<Literal>]
let private MostProfiles = 120

[<Literal>]
let private MostForms = 40

let private disclosure () =
    Paragraph $"This page holds individual scores, without names. To leave them out, use {Remedy.NoScores}."

let private sampled (drawn: int) (all: float) =
    if float drawn < all then
        $" Of {Show.count all}, {Show.count (float drawn)} are drawn: the most extreme, and an even sample of the rest."
    else
        ""

let private blandAltman (study: AgreementStudy) (pair: PairAgreement) : Block =
    let readings, best = pair.Findings.Readings.Value, pair.Recommended
    let keys = [| System.Func<Reading, float>(_.Difference); System.Func<Reading, float>(_.Level) |]
    let drawn = DrawnRows.Of(readings, MostPoints, _.Weight, keys) |> List.ofArray

    let prefix, names =
        (if study.Data.Provenance.AreLogarithms then "ln " else ""), AgreementWords.names study 18

    let first, second =
        prefix + names[pair.Findings.First.Number], prefix + names[pair.Findings.Second.Number]

    let guides, limits =
        match Levels.following pair.Findings with
        | Some byLevel ->
            let limit (side: float) (level: float) = byLevel.Bias.At level + side * PairFigures.Z * byLevel.SdAt level

            [ Course("upper limit", limit 1.0); Course("bias", limit 0.0); Course("lower limit", limit -1.0) ],
            "limits of agreement that follow the level"
        | None ->
            [
                Band("upper limit", best.UpperLimit)
                Band("bias", best.Bias)
                Band("lower limit", best.LowerLimit)
            ],
            "the limits of agreement; the bands are their intervals"

    let lines =
        [ "Passing-Bablok", pair.PassingBablok; "Deming", pair.Deming ]
        |> List.filter (fun (_, line) -> System.Double.IsFinite line.Slope.Estimate)
        |> List.truncate 1

    let named = lines |> List.map (fun (name, _) -> $" and the {name} line") |> String.concat ""

    Figure(
        $"{AgreementWords.pairName study 60 pair}. Left: each difference against its level, with the bias and {limits}. "
        + $"Right: the readings, with the dashed line of equality{named}.{sampled drawn.Length (readings |> Array.sumBy _.Weight |> round)}",
        [
            Scatter(
                "Mean of the two",
                $"{first} − {second}",
                [ for reading in drawn -> reading.Level, reading.Difference ],
                guides
            )
            Scatter(
                second,
                first,
                [ for reading in drawn -> reading.Second, reading.First ],
                Equality
                :: [
                    for name, line in lines -> Course(name, fun x -> line.Intercept.Estimate + line.Slope.Estimate * x)
                ]
            )
        ]
    )

let agreement (study: AgreementStudy) : Block list =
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

            disclosure ()
            yield! List.map (blandAltman study) pairs
    ]

/// Each person's scores across the forms.
let profiles (settings: Settings) (data: Summary) : Block list =
    [
        match data.Rows with
        | NonNull rows when settings.ShowScores && data.Variables.Count > 1 ->
            let shown = min MostForms data.Variables.Count
            let keys = Array.init shown (fun j -> System.Func<Row, float>(fun row -> row.Values[j]))
            let drawn = DrawnRows.Of(rows.Weighted, MostProfiles, _.Weight, keys)
            let cut = if shown < data.Variables.Count then $" Only the first {shown} columns are shown." else ""
            Heading "The people"
            disclosure ()

            Figure(
                $"Each line is one person.{sampled drawn.Length data.Sample.Count}{cut}",
                [
                    Profiles(
                        List.ofSeq (Seq.take shown data.Variables),
                        [ for row in drawn -> row.Values[.. shown - 1] ]
                    )
                ]
            )
        | _ -> ()
    ]
