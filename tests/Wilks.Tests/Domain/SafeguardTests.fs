/// No plain difference is missed, no far row makes one, and a verdict that cannot be sound says so.
module Wilks.Tests.SafeguardTests

open System
open System.Text.Json
open Expecto
open Wilks
open Wilks.Kernel

let private mvc = Parallel AllColumns

let private rowsOf law gaps (people: int) forms departure seed =
    RandomStudy([| people |], forms, law, 0.5, gaps, 0, 1.0, 0.0).Rows(Random seed, departure)

let private share studies (holds: int -> bool) =
    Array.Parallel.init studies holds |> Array.averageBy (fun yes -> if yes then 1.0 else 0.0)

let private alone = Settings(Threads = 1, Replicates = 200)
let private oneLine (report: Report) = report.ToText().Replace('\n', ' ')

let private withCell row column value (rows: float array array) =
    rows |> Array.updateAt row (Array.updateAt column value rows[row])

let private powerTests =
    [
        for name, hypothesis in [ "mvc", mvc; "toeplitz", Hypothesis.parse "free/toeplitz" ] do
            for gaps in [ Gaps.DropOut; Gaps.Scattered ] do
                test $"{name} rejects a form with four times the SD on skewed scores with gaps: {gaps}" {
                    let rejects seed =
                        let data = rowsOf ScoreLaw.Lognormal gaps 200 5 Departure.FourTimesTheSd seed |> summarise
                        (Test.runWith alone hypothesis Unrestricted data).Recommended.PValue <= 0.05

                    Expect.isGreaterThan (share 60 rejects) 0.96 "The power"
                }

        test "a typo does not hide a difference, and is named" {
            let rows = rowsOf ScoreLaw.Normal Gaps.None 60 2 Departure.TwoSdsHigher 1
            let result = rows |> withCell 7 0 999.0 |> summarise |> Symmetry.test AllColumns
            let others = Array.removeAt 7 rows |> summarise |> Test.run mvc Unrestricted
            Expect.equal result.Outcome Outcome.Rejected "The outcome"
            close 1e-9 others.Recommended.Log10PValue result.Recommended.Log10PValue
            mentions [ "differ in their means"; "Line 8 lies far"; "leaves out line 8" ] (oneLine result)
        }

        test "nor does it make one" {
            let rejects seed =
                let rows = rowsOf ScoreLaw.Normal Gaps.Scattered 300 4 Departure.None seed |> withCell 0 1 25.0
                (summarise rows |> Test.runWith alone mvc Unrestricted).Recommended.PValue <= 0.05

            Expect.isLessThan (share 300 rejects) 0.08 "The level"
        }

        test "the p-value without a huge code has all its digits" {
            let rows = rowsOf ScoreLaw.Normal Gaps.None 70 3 Departure.None 2
            let result = rows |> withCell 31 0 99999999.0 |> summarise |> Symmetry.test AllColumns

            let without =
                JsonDocument.Parse(result.ToJson()).RootElement.GetProperty("decisiveRows").GetProperty "without"

            let expected = Array.removeAt 31 rows |> summarise |> Test.run mvc Unrestricted
            close 1e-10 expected.PValue (without.GetProperty("p").GetDouble())
            mentions [ "apart from line 32" ] result.Verdict
        }

        test "one form of many decides the verdict, where the test of everything misses it" {
            let p = 40

            let covariance =
                MathNet.Numerics.LinearAlgebra.Matrix<float>.Build.Dense(p, p, fun i j -> if i = j then 1.0 else 0.5)

            let means = vectorOf (0.4 :: List.replicate (p - 1) 0.0)

            let result =
                Summary.FromCovariance(columnNames p, 100L, means, covariance, Divisor.N)
                |> Symmetry.test AllColumns

            Expect.isGreaterThan result.Headline.Recommended.PValue 0.9 "The test of everything"
            Expect.equal (result.Outcome, result.Recommended.Method) (Outcome.Rejected, "bonferroni") "The verdict"
            mentions [ "the mean of x1 is higher than the rest" ] result.Verdict
        }

        test "a step that is beyond doubt takes its rung of the ladder with it" {
            let p = 30
            let loading j = if j = 0 then 0.2 else 0.8

            let covariance =
                MathNet.Numerics.LinearAlgebra.Matrix<float>.Build.Dense(
                    p,
                    p,
                    fun i j -> if i = j then 1.0 else loading i * loading j
                )

            let result = Summary.FromCovariance(columnNames p, 400L, null, covariance, Divisor.N) |> Ladder.test
            let tau = result.Tests |> Seq.find (fun t -> t.Null.Id = "tau-equivalent" && t.Alternative.Id = "free")
            Expect.isGreaterThan tau.Recommended.PValue 0.5 "Against the free model"
            Expect.equal (nonNull result.Simplest).Id "congeneric" "The simplest model"
        }
    ]

let private shapeTests =
    [
        for law, words in
            [
                ScoreLaw.Binary, "has only 2 values"
                ScoreLaw.FivePoint, "has only 5 values"
                ScoreLaw.Ceiling, "at its ceiling"
                ScoreLaw.Exponential, "are skewed"
            ] do
            test $"{law} scores are not said to look normal" {
                mentions
                    [ words ]
                    (rowsOf law Gaps.None 150 3 Departure.None 3 |> summarise |> Symmetry.test AllColumns |> oneLine)
            }

        test "normal scores show no skewness, whoever lacks them" {
            let isSkewed seed =
                let rows =
                    RandomStudy([| 1000 |], 2, ScoreLaw.Normal, 0.95, Gaps.DropOut, 0, 1.0, 0.0)
                        .Rows(Random seed, Departure.None)

                let free = summarise rows |> fitOf Unrestricted
                (nonNull (Skewness.Clearest((nonNull free.Data.Rows).Weighted, free.Point))).LogP < log 0.05

            Expect.isLessThan (share 100 isSkewed) 0.15 "The share of samples"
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

        test "neither far rows nor single forms raise the level of ten lognormal forms" {
            let rejects seed =
                let rows = rowsOf ScoreLaw.Lognormal Gaps.None 50 10 Departure.None seed
                (rows |> summarise |> Symmetry.test AllColumns).Outcome.IsRejected

            within 0.02 0.08 (share 400 rejects)
        }

        test "a small skewed group beside a large normal one is seldom called different" {
            let rejects seed =
                let study = RandomStudy([| 30; 150 |], 3, ScoreLaw.Mixed, 0.3, Gaps.None, 0, 1.0, 0.0)

                let data =
                    Summary.FromRows(
                        study.Rows(Random seed, Departure.None),
                        columnNames 3,
                        Array.map string study.Groups
                    )

                (Test.runWith alone GroupsAlike Unrestricted data).Recommended.PValue <= 0.05

            Expect.isLessThan (share 1000 rejects) 0.1 "The level"
        }

        test "the kept rows depend on the scores alone, and the p-value has their error" {
            let rows = rowsOf ScoreLaw.Lognormal Gaps.None 60_000 3 Departure.None 4
            let lines = "a,b,c" :: [ for row in rows -> String.Join(',', row |> Array.map _.ToString("F3")) ]
            let best (ending: string) = (read (String.Join(ending, lines)) |> Test.run mvc Unrestricted).Recommended
            let plain = best "\n"
            close 1e-7 plain.PValue (best "\r\n").PValue
            close 1e-7 plain.PValue (best "\n\n").PValue

            Expect.isTrue
                (plain.MonteCarloError > 0.0 && plain.MonteCarloError < 0.05)
                $"The error is {plain.MonteCarloError}"
        }

        test "a warning stands right after the verdict, in the text and on the page" {
            let result =
                rowsOf ScoreLaw.Normal Gaps.None 40 3 Departure.None 5
                |> withCell 3 0 -99.0
                |> summarise
                |> Symmetry.test AllColumns

            Expect.stringStarts (oneLine result) (result.Verdict + " Warning: -99") "The text"
            Expect.isMatch (result.ToHtml()) "class=\"verdict\">[^<]*</p><p class=\"warning\">Warning: -99" "The page"
        }
    ]

[<Tests>]
let tests = testList "safeguards" (powerTests @ shapeTests)
