/// No far row makes a difference or hides one, and a device that fails is one.
module Wilks.Tests.FarRowTests

open System
open System.Text.Json
open Expecto
open Wilks
open Wilks.Kernel
open Wilks.Tests.Studies

[<Tests>]
let tests =
    testList
        "looks at far rows"
        [
            test "a typo does not hide a difference, and is named" {
                let rows = rowsOf ScoreLaw.Normal Gaps.None 60 2 Departure.TwoSdsHigher 1
                let result = rows |> withCell 7 0 999.0 |> summarise |> Symmetry.test AllColumns
                let others = Array.removeAt 7 rows |> summarise |> Test.run mvc Unrestricted
                Expect.equal result.Outcome Outcome.Rejected "The outcome"
                close 1e-9 others.Recommended.Log10PValue result.Recommended.Log10PValue
                mentions [ "differ in their means"; "Line 8 lies far"; "apart from line 8" ] (oneLine result)
            }

            for name, hypothesis, law, gaps in
                [
                    "mvc with gaps", mvc, ScoreLaw.Normal, Gaps.Scattered
                    "toeplitz", Hypothesis.parse "free/toeplitz", ScoreLaw.Normal, Gaps.None
                    "vc on skewed scores", EqualCovariances AllColumns, ScoreLaw.Exponential, Gaps.None
                ] do
                for typos in [ 1; 4 ] do
                    slow
                    <| test $"nor do {typos} of 999 make one, for {name}" {
                        let rejects seed =
                            let random = Random seed
                            let spoil rows row = withCell row (random.Next 4) 999.0 rows
                            let rows = List.fold spoil (rowsOf law gaps 300 4 Departure.None seed) [ 1..typos ]
                            (summarise rows |> Models.compareWith alone hypothesis Unrestricted).Rejects

                        // With four, most of alpha goes to a look that so few rows can seldom reach.
                        within (if typos = 1 then 0.02 else 0.005) 0.08 (share 400 rejects)
                    }

            for name, people, codes in
                [ "one code among 8 people", 8, 1; "two among 18", 18, 2; "30 among 200", 200, 30 ] do
                test $"{name} are all named, and seldom make a difference" {
                    let resultOf seed =
                        let random = Random seed
                        let spoil rows row = withCell row (random.Next 3) 999.0 rows

                        List.fold spoil (rowsOf ScoreLaw.Normal Gaps.None people 3 Departure.None seed) [ 1..codes ]
                        |> summarise
                        |> Symmetry.testWith alone AllColumns

                    let results = Array.Parallel.init 200 resultOf
                    Expect.all results (fun result -> result.DecisiveLines.Count >= codes) "The lines"
                    within 0.01 0.09 (share 200 (fun seed -> results[seed].Rejects))
                }

            test "a typo neither hides the form that differs nor sets the reliability" {
                let rows =
                    rowsOf ScoreLaw.Normal Gaps.None 80 4 Departure.TwoSdsHigher 9 |> withCell 4 0 999.0 |> summarise

                mentions [ "Largest gap in means: x4 is" ] (Symmetry.test AllColumns rows |> oneLine)
                Expect.stringStarts (Ladder.test rows).Verdict "Check line 5 before" "The advice"
            }

            test "far rows are the same whichever form or group they fall on, and do not hide each other" {
                let rows = rowsOf ScoreLaw.Normal Gaps.None 60 3 Departure.None 6
                let spoilt = rows |> withCell 4 0 999.0 |> withCell 9 0 999.0 |> withCell 20 0 40.0

                let lines (each: float array array) =
                    List.ofSeq (summarise each |> Symmetry.test AllColumns).DecisiveLines

                Expect.equal (lines spoilt) [ 5L; 10L; 21L ] "As they are"

                Expect.equal
                    (lines (spoilt |> Array.map (fun row -> Array.randomShuffleWith (Random(hash row)) row)))
                    [ 5L; 10L; 21L ]
                    "Shuffled"
            }

            // All six fall on one form of four with the chance 4/4⁶. Where drop-out reaches a form, only the other three count.
            for name, hypothesis, gaps, look, holds in
                [
                    "permutations", mvc, Gaps.None, "covariances", within 0.0 (3.0 * 4.0 / 4.0 ** 6.0)
                    "their count",
                    Hypothesis.parse "free/toeplitz",
                    Gaps.None,
                    "far rows",
                    close 1e-9 (4.0 / 4.0 ** 6.0)
                    "their count beside drop-out", mvc, Gaps.DropOut, "far rows", close 1e-9 (4.0 / 3.0 ** 6.0)
                ] do
                test $"a device that fails on six people is a difference, by {name}" {
                    let rows =
                        RandomStudy([| 120 |], 4, ScoreLaw.Normal, 0.5, gaps, 0, 1.0, 0.0)
                            .Rows(Random 7, Departure.None)

                    let fail (so: float array array) row = withCell row 1 (so[row][1] - 30.0) so
                    let data = List.fold fail rows [ 0..5 ] |> summarise

                    let result: Analysis =
                        if hypothesis = mvc then
                            Symmetry.test AllColumns data
                        else
                            Models.compare hypothesis Unrestricted data

                    let p = (result.Recommended.Looks |> List.find (fun own -> own.Name = look)).LogP |> exp
                    Expect.equal (result.Outcome, result.DecisiveLines.Count) (Outcome.Rejected, 6) result.Verdict
                    holds p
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

            test "a warning stands right after the verdict, in the text and on the page" {
                let result =
                    rowsOf ScoreLaw.Normal Gaps.None 40 3 Departure.None 5
                    |> withCell 3 0 -99.0
                    |> summarise
                    |> Symmetry.test AllColumns

                Expect.stringStarts (oneLine result) (result.Verdict + " Warning: -99") "The text"

                Expect.isMatch
                    (result.ToHtml())
                    "class=\"verdict\">[^<]*</p><p class=\"warning\">Warning: -99"
                    "The page"
            }
        ]
