/// Where gaps mislead, only what they cannot explain is a difference.
module Wilks.Tests.GapTests

open System
open Expecto
open MathNet.Numerics.Distributions
open Wilks
open Wilks.Kernel
open Wilks.Tests.Studies

[<Tests>]
let tests =
    testList
        "looks despite gaps"
        [
            test "the bound on a column with gaps is that of the worst missing scores" {
                // Three of four people have x2. With the fourth's at -9, its mean is that of x1, and its variance the least possible.
                let seen, filled = [| 2.0; 3.0; 4.0; nan |], [| 2.0; 3.0; 4.0; -9.0 |]
                let rowsWith last = Array.map2 (fun x y -> [| x; y |]) [| -1.0; 1.0; -1.0; 1.0 |] last
                let data = summarise (rowsWith seen)

                let bound =
                    Kernel.GapBound.Of((nonNull data.Rows).Weighted, data.Sample, (fitOf mvc data).Point, 1, [| 1 |])

                let scatter = scatterOfRows (rowsWith filled)
                close 1e-12 (log (scatter[1, 1] / scatter[0, 0])) (nonNull bound).LogRatio
            }

            property
                "the tightest share of some scores is the least variable of all subsets of that size"
                30
                (between 4 9)
            <| fun kept random ->
                let scores = Array.init 10 (fun _ -> float (random.Next 6) ** 2.0)
                let rows = (nonNull (summarise [| for x in scores -> [| x; random.NextDouble() |] |]).Rows).Weighted

                let least =
                    [
                        for mask in 0..1023 do
                            let subset =
                                [|
                                    for i, x in Array.indexed scores do
                                        if mask &&& (1 <<< i) <> 0 then
                                            [| x |]
                                |]

                            if subset.Length = kept then
                                (scatterOfRows subset)[0, 0] / float kept
                    ]
                    |> List.min

                close 1e-9 (1.0 + least) (1.0 + Kernel.TightestShare.Of(rows, 0, float kept / 10.0).Variance)

            for who, isRetested, words in
                [
                    "the best", (fun (a: float) (_: float) -> a > 70.0), "score lower"
                    "borderline cases", (fun a _ -> abs (a - 50.0) < 30.0), "farther from the middle"
                    "both ends", (fun a _ -> abs (a - 50.0) > 30.0), "nearer the middle"
                    "disputed cases", (fun a b -> abs (a - b) > 18.0), "other scores that agree better"
                ] do
                test $"when only {who} get a third rating on a bounded scale, identical raters get no verdict" {
                    let percent (score: float) = round (100.0 * Normal.CDF(0.0, 1.0, score))
                    let retest (row: float array) = if isRetested row[0] row[1] then row else Array.updateAt 2 nan row
                    let study = RandomStudy([| 1000 |], 3, ScoreLaw.Normal, 0.8, Gaps.None, 0, 1.0, 0.0)

                    let result =
                        study.Rows(Random 11, Departure.None)
                        |> Array.map (Array.map percent >> retest)
                        |> summarise
                        |> Symmetry.test AllColumns

                    Expect.equal result.Outcome Outcome.NoVerdict result.Verdict
                    mentions [ words; "flatter than normal" ] (String.concat " " result.Notes)
                    Expect.isFalse ((oneLine result).Contains "rejected above") "Nothing was rejected"
                }

            test "far scores that only misleading gaps make one-sided are no difference" {
                let random = Random 5

                // The sick and the well score far apart. Either test may misjudge a person, and whoever seems well takes no second.
                let person _ =
                    let truth = Normal.Sample(random, 0.5, 0.9)

                    let score () =
                        let seen = Normal.Sample(random, truth, 0.4)
                        2.0 * float (sign seen) + 0.3 * seen

                    let first, second = score (), score ()
                    [| first; (if first < 0.0 then nan else second) |]

                let result = Array.init 200 person |> summarise |> Symmetry.test AllColumns
                Expect.isGreaterThan result.DecisiveLines.Count 3 "The far rows"
                Expect.equal result.Outcome Outcome.NoVerdict result.Verdict
            }

            test "a form with misleading gaps is found if it varies too little" {
                let study = RandomStudy([| 300 |], 2, ScoreLaw.Ceiling, 0.6, Gaps.DropOut, 0, 1.0, 0.0)

                let verdict (scale: float) =
                    study.Rows(Random 3, Departure.None)
                    |> Array.map (fun row -> [| row[0]; scale * row[1] |])
                    |> summarise
                    |> Symmetry.test AllColumns

                Expect.equal
                    ((verdict 1.0).Outcome, (verdict 0.25).Outcome)
                    (Outcome.NoVerdict, Outcome.Rejected)
                    "Alike, and then not"
            }

            test "when those who pass a test with a ceiling are not retested, identical forms are not called different" {
                let results =
                    Array.Parallel.init 40 (fun seed ->
                        rowsOf ScoreLaw.Ceiling Gaps.None 1000 2 Departure.None seed
                        |> Array.map (fun row -> if row[0] > 0.0 then [| row[0]; nan |] else row)
                        |> summarise
                        |> Symmetry.testWith alone AllColumns)

                Expect.all results (fun r -> not r.Rejects && r.Verdict.Contains "no method is sound") "The verdicts"
                let undecided = results |> Array.find _.Outcome.IsNoVerdict
                mentions [ "\"rejected\": false"; "\"outcome\": \"no verdict\"" ] (undecided.ToJson())
            }
        ]
