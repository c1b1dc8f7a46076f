/// What stands beside the default verdict: errors, intervals, margins, the test of means, and the rows that are named.
module Wilks.Tests.EstimateTests

open System
open System.Text.Json
open Expecto
open Wilks
open Wilks.Tests.Studies

[<Tests>]
let tests =
    testList
        "beside the verdict"
        [
            test "standard errors hold when one score decides who takes the other" {
                let errors information =
                    let settings = Settings(Information = information)
                    (reference "missing-at-random.csv" |> Models.fitWith settings Unrestricted).Fit.Groups[0].MeanSe

                allClose 1e-4 [ 0.074493311932661; 0.13048345860146482 ] (errors Information.Automatic) // lavaan's
                allClose 1e-5 [ 0.07449331278712204; 0.09205751236627097 ] (errors Information.Expected)
            }

            test "the sandwich by rows' scores equals the one from fourth moments" {
                let rows = lognormal (Random 6) 200 3
                let sections = Patterned(Means.Free, Covariances.Banded 1)
                let free = (summarise rows |> fitOf Unrestricted).Groups[0]
                let centred = (matrix rows).MapIndexed(fun _ j x -> x - free.Mean[j])
                let squares = centred.PointwisePower 2.0

                let expected =
                    (squares.TransposeThisAndMultiply squares / 200.0 - free.Covariance.PointwisePower 2.0) / 200.0

                allClose 1e-10 (entries (expected.PointwiseSqrt())) (entries free.RobustCovarianceSe)

                // One more row with a single score makes the data incomplete, and leaves the second column's errors near these.
                let general =
                    (Array.append rows [| [| free.Mean[0]; nan; nan |] |] |> summarise |> fitOf Unrestricted).Groups[0]

                close 0.02 (sqrt expected[1, 1]) general.RobustCovarianceSe[1, 1]
                Expect.isNaN (sample "wilks-1946.json" |> fitOf sections).Groups[0].RobustMeanSe[0] "Without rows"
            }

            slow
            <| test "the SD ratio's interval covers on lognormal scores" {
                let coverage calibrate =
                    Array.Parallel.init 400 (fun seed ->
                        let data = summarise (lognormal (Random seed) 200 3)

                        let ratio =
                            (Symmetry.testWith (Settings(Calibrate = calibrate)) AllColumns data)
                                .Differences[0].SdRatio

                        if ratio.Lower <= 1.0 && 1.0 <= ratio.Upper then 1.0 else 0.0)
                    |> Array.average

                Expect.isGreaterThan (coverage true) 0.9 "By default"
                Expect.isLessThan (coverage false) 0.7 "By normal theory"
            }

            test "margins hold for every pair, and the worst is named" {
                let result name = reference name |> Symmetry.testWith (Settings(MarginMean = 0.2)) AllColumns
                let apart = result "either-side.json"

                Expect.equal
                    (apart.Equivalence, (result "all-close.json").Equivalence)
                    (Equivalence.Different, Equivalence.Same)
                    ""

                Expect.all apart.Differences (fun d -> abs d.Standardised.Estimate < 0.2) "Each is near the rest"
                let worst = nonNull apart.WorstPair
                Expect.isGreaterThan (abs worst.Standardised.Estimate) 0.2 "The worst gap"
                mentions [ $"Worst pair: {worst.Column} and {worst.Against}" ] (apart.ToText())
            }

            test "a reversed form is pointed out, and 'the same' comes with the lowest correlation" {
                let result = reference "reversed.json" |> Symmetry.testWith (Settings(MarginMean = 0.2)) AllColumns
                mentions [ "The same within"; "does not make the forms interchangeable"; "-0.80" ] result.Verdict
                mentions [ "x1 correlates negatively" ] (String.Concat result.Notes)

                Expect.isEmpty
                    (Array.init 40 (fun i -> (noise (Random i) 1 5).Row(0).ToArray())
                     |> summarise
                     |> Symmetry.test AllColumns)
                        .Notes
                    "Unrelated forms"
            }

            test "the means alone have Hotelling's test in one sample" {
                let alone = nonNull (sample "sleep.csv" |> Symmetry.test AllColumns).MeansAlone
                close 1e-9 0.02895539651510417 alone.PValue

                close
                    1e-9
                    (sample "sleep.csv" |> Test.run (Hypothesis.parse "equal/free") Unrestricted).PValue
                    alone.PValue
            }

            property "and Welch's for groups on one column" 20 (between 2 5)
            <| fun k random ->
                let groups = [ for g in 1..k -> draw random (5 * g) (vectorOf [ 0.0 ]) (matrixOf [ [ float g ] ]) ]

                let weights =
                    [ for rows in groups -> float (rows.Length * (rows.Length - 1)) / (scatterOfRows rows)[0, 0] ]

                let means, total, f = [ for rows in groups -> (meanOfRows rows)[0] ], List.sum weights, float (k - 1)
                let centre = List.sum (List.map2 (*) weights means) / total

                let a =
                    List.sum (
                        List.map2
                            (fun w (rows: _ array) -> pown (1.0 - w / total) 2 / float (rows.Length - 1))
                            weights
                            groups
                    )

                let q = List.sum (List.map2 (fun w m -> w * pown (m - centre) 2) weights means)

                let alone =
                    nonNull
                        (summariseGroups groups |> Groups.testWith (Settings(Calibrate = false)) NoAnchor).MeansAlone

                close 1e-9 (q / f / (1.0 + 2.0 * (f - 1.0) * a / (f * (f + 2.0)))) alone.F
                close 1e-9 (f * (f + 2.0) / (3.0 * a)) alone.DenominatorDf

            test "unequal spreads do not pass for unequal means" {
                let data = Summary.ofFileWith (ReadOptions(Group = "form")) (fixture "Reference/unequal-spread.csv")
                let result = data |> Groups.test NoAnchor
                Expect.isLessThan result.Factors[1].Test.PValue 0.05 "MANOVA"
                Expect.stringEnds result.Verdict "they differ in their variances or covariances." "The verdict"
            }

            test "the corrected RMSEA excludes 0 only as often as it should" {
                let tests =
                    Array.init 400 (fun seed ->
                        parallelRows (Random seed) 30 10 |> summarise |> Test.run mvc Unrestricted)

                let excluded part =
                    tests |> Array.averageBy (fun test -> if (part test).Lower > 0.0 then 1.0 else 0.0)

                withinError (sqrt (0.05 * 0.95 / 400.0)) 0.05 (excluded _.RecommendedRmsea)
                Expect.isGreaterThan (excluded _.Rmsea) 0.15 "lavaan's"
            }

            test "the person whose height and weight are swapped is named" {
                let data =
                    Summary.ofFileWith (ReadOptions(Columns = [| "weight"; "repwt" |])) (fixture "Reference/davis.csv")

                let result = data |> Symmetry.test AllColumns
                Expect.sequenceEqual result.DecisiveLines [ 13L ] "Lines"
                mentions [ "Line 13 lies far" ] (result.ToText())
            }

            test "a row that would decide the verdict is named, with the test without it" {
                let rows = parallelRows (Random 8) 60 2 |> Array.map (fun row -> [| row[0] + 1.0; row[1] |])
                let result = Array.insertAt 7 [| -70.0; 10.0 |] rows |> summarise |> Symmetry.test AllColumns
                let decisive = JsonDocument.Parse(result.ToJson()).RootElement.GetProperty "decisiveRows"

                mentions
                    [ "The forms are not parallel"; "apart from line 8"; "Line 8 lies far" ]
                    (result.ToText().Replace('\n', ' '))

                close
                    1e-9
                    (summarise rows |> Test.run mvc Unrestricted).Statistic
                    (decisive.GetProperty("without").GetProperty("statistic").GetDouble())

                Expect.isEmpty (summarise rows |> Symmetry.test AllColumns).DecisiveLines "Without it"
            }
        ]
