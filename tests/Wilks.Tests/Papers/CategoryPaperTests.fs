/// Ratings in categories, against Fleiss (1971), Krippendorff (2011), Stuart (1955), and the R packages vcd and psych.
module Wilks.Tests.CategoryPaperTests

open Expecto
open Wilks

let private on (scale: RatingScale) (data: Summary) = Agreement.testWith (Settings(Scale = scale)) AllColumns data
let private categories (result: AgreementAnalysis) = nonNull result.Categories

/// Two raters, from the table of who said what.
let private crossed (counts: int list list) =
    csv
        "a,b,n"
        [
            for i, row in List.indexed counts do
                for j, count in List.indexed row -> $"{i},{j},{count}"
        ]
    |> readWith (ReadOptions(Columns = [ "a"; "b" ], Weight = "n", Categories = true))

[<Tests>]
let tests =
    testList
        "the papers on categories"
        [
            test "Fleiss, Table 1: six diagnoses of each of 30 patients" {
                let counts =
                    "00060 03003 01401 00006 03030 20400 00402 20310 20040 00006 10050 11040 03300 10050 02031 "
                    + "00501 30012 51000 02040 10203 00006 01050 02013 20040 10041 05010 40002 02040 10500 00006"

                let ratings (patient: string) =
                    [|
                        for k in 0..4 do
                            for _ in 1 .. int patient[k] - int '0' -> float k
                    |]

                let found = counts.Split ' ' |> Array.map ratings |> summarise |> on RatingScale.Nominal |> categories
                printed 0.5 3 0.430 found.Fleiss.Estimate
                printed 0.5 4 0.5556 found.Agreement.Estimate
            }

            test "Krippendorff's four observers, with gaps" {
                let observers = [ "123321412..."; "1233224125.3"; ".3332342251."; "12332441251." ]
                let value (mark: char) = if mark = '.' then nan else float (int mark - int '0')
                let data = summarise [| for unit in 0..11 -> [| for marks in observers -> value marks[unit] |] |]
                printed 0.5 3 0.743 (categories (on RatingScale.Nominal data)).Krippendorff.Estimate
                printed 0.5 3 0.815 (categories (on RatingScale.Ordinal data)).Krippendorff.Estimate
            }

            test "vcd's Kappa on its SexualFun table, plain and with Fleiss and Cohen's weights" {
                let data = crossed [ [ 7; 7; 2; 3 ]; [ 2; 8; 3; 7 ]; [ 1; 5; 4; 9 ]; [ 2; 8; 9; 14 ] ]

                for scale, kappa, error in [ RatingScale.Nominal, 0.1293, 0.0686; RatingScale.Ordinal, 0.3320, 0.0973 ] do
                    let found = (on scale data).Pairs[0].Kappa
                    printed 0.5 4 kappa found.Estimate
                    close 0.05 (2.0 * 1.96 * error) (found.Upper - found.Lower)
            }

            test "psych's cohen kappa on the table of Cohen 1968" {
                let data = crossed [ [ 88; 14; 18 ]; [ 10; 40; 10 ]; [ 2; 6; 12 ] ]
                printed 0.5 4 0.4915 (on RatingScale.Nominal data).Pairs[0].Kappa.Estimate
                printed 0.5 4 0.4545 (on RatingScale.Ordinal data).Pairs[0].Kappa.Estimate
            }

            test "Stuart's eyes: the right one is graded better, with a chi-square of 11 point 96" {
                let result =
                    crossed
                        [
                            [ 1520; 266; 124; 66 ]
                            [ 234; 1512; 432; 78 ]
                            [ 117; 362; 1772; 205 ]
                            [ 36; 82; 179; 492 ]
                        ]
                    |> on RatingScale.Nominal

                close 0.002 (1.0 - MathNet.Numerics.Distributions.ChiSquared.CDF(3.0, 11.96)) (categories result).PValue
                mentions [ "not interchangeable" ] result.Verdict
            }

            test "where one category dominates, kappa is low, AC1 is high, and the report says why" {
                let result = crossed [ [ 118; 5 ]; [ 2; 0 ] ] |> Agreement.test AllColumns
                let share = 243.0 / 250.0
                let chance = 2.0 * share * (1.0 - share)
                close 1e-12 ((118.0 / 125.0 - chance) / (1.0 - chance)) (categories result).Ac1.Estimate
                Expect.isLessThan result.Pairs[0].Kappa.Estimate 0.0 "Kappa"
                mentions [ "chance alone" ] (result.ToText().Replace('\n', ' '))
            }

            test "free text is past the limit, and a few whole numbers get a note" {
                let text = csv "a,b" [ for i in 1..300 -> $"remark {i % 70},remark {i * 7 % 70}" ]

                refused [ "50"; "categories" ] (fun () ->
                    readWith (ReadOptions(Columns = [ "a"; "b" ], Categories = true)) text)

                let codes = crossed [ [ 8; 1; 1 ]; [ 1; 4; 1 ]; [ 2; 1; 6 ] ] |> Agreement.test AllColumns
                mentions [ "Settings.Scale" ] (String.concat " " codes.Notes)
            }
        ]
