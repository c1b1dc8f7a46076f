module Wilks.Tests.SymmetryTests

open System
open Expecto
open FsCheck.FSharp
open MathNet.Numerics.Distributions
open Wilks

let private cases = Gen.zip anyForms (between 1 30)
let private rowsFor (forms, extra) random = anyRows random (widthOf forms + extra + 1) (widthOf forms)
let private statistics forms rows = (summarise rows |> Symmetry.test forms).Tests |> Seq.map _.Statistic

[<Tests>]
let tests =
    testList
        "symmetry"
        [
            property "λ_mvc = λ_vc · λ_m, laws included, and each lies in [0, 1]" 60 cases
            <| fun (forms, extra) random ->
                let data = summarise (rowsFor (forms, extra) random)
                let vc = data |> Test.run (EqualCovariances forms) Unrestricted
                let m = data |> Test.run (Parallel forms) (EqualCovariances forms)
                let mvc = data |> Test.run (Parallel forms) Unrestricted
                close 1e-11 mvc.LogValue (vc.LogValue + m.LogValue)
                close 1e-11 mvc.Log10PValue (m * vc).Log10PValue
                Expect.equal (vc * m).DegreesOfFreedom (lawOf mvc).DegreesOfFreedom "df"

                Expect.isAscending
                    [ mvc.Null.LogLikelihood; vc.Null.LogLikelihood; vc.Alternative.LogLikelihood ]
                    "ln L"

            property
                "Wilks's criteria, F and Mauchly's criterion follow their definitions"
                60
                (Gen.zip (between 2 8) (between 2 30))
            <| fun (p, extra) random ->
                let rows = anyRows random (p + extra) p
                let n, k, result = float rows.Length, float p, summarise rows |> Symmetry.test AllColumns
                let s, means = scatterOfRows rows / n, meanOfRows rows
                let variance, total = s.Trace() / k, s.RowSums().Sum() / k

                let contrast, spread =
                    (s.Trace() - total) / (k - 1.0), (means - means.Sum() / k).L2Norm() ** 2.0 / (k - 1.0)

                let c = nonNull result.Criteria
                close 1e-9 (s.Determinant() / (total * contrast ** (k - 1.0))) c.Lvc
                close 1e-10 (contrast / (contrast + spread)) c.Lm
                close 1e-10 c.Lmvc (c.Lvc * c.Lm ** (k - 1.0))
                close 1e-9 ((n - 1.0) * spread / contrast) c.F

                closeOn
                    1e-3
                    1e-9
                    (1.0 - FisherSnedecor.CDF(k - 1.0, (n - 1.0) * (k - 1.0), c.F))
                    result.EqualMeans.PValue

                close 1e-9 (s.Determinant() / variance ** k) (nonNull result.Sphericity).Criterion

            property "a common shift and scale change nothing" 40 (Gen.zip cases (Gen.elements [ 1e-30; -1.0; 1e30 ]))
            <| fun ((forms, extra), scale) random ->
                let rows = rowsFor (forms, extra) random

                allClose
                    1e-9
                    (statistics forms rows)
                    (statistics forms (Array.map (Array.map (fun x -> scale * (x + 100.0))) rows))

            property "nor does the order of forms within their sets" 40 cases
            <| fun (forms, extra) random ->
                let rows = rowsFor (forms, extra) random

                let shuffled =
                    match forms with
                    | Crossed sets -> Crossed(sets |> List.transpose |> List.randomShuffleWith random |> List.transpose)
                    | _ -> Sets(setsOf forms |> List.map (List.randomShuffleWith random) |> List.rev)

                allClose 1e-10 (statistics forms rows) (statistics shuffled rows)

            property "merged summaries equal the summary of the joined rows" 40 (Gen.zip (between 1 6) (between 1 5))
            <| fun (p, parts) random ->
                let rows = anyRows random 90 p |> withGaps random 0.2
                let shuffled = Array.randomShuffleWith random rows
                let reversed (part: float array array) = summarise part |> Summary.select (List.rev (columnNames p))
                let merged = Array.splitInto parts shuffled |> Array.map reversed |> Summary.merge
                sameData (summarise rows) (merged |> Summary.select (columnNames p))

            for forms in [ Sets(partition [ 5 ]); Sets(partition [ 1; 2; 3 ]); Crossed(partition [ 3; 3 ]) ] do
                slow
                <| test $"p-values are uniform with 8 people and sets {setsOf forms |> List.map List.length}" {
                    let random = Random 5

                    let results =
                        Array.init 1500 (fun _ ->
                            summarise (parallelRows random 8 (widthOf forms)) |> Symmetry.test forms)

                    for i in 0..2 do
                        uniform [| for result in results -> result.Tests[i].PValue |]

                    let rough =
                        results |> Array.filter (fun result -> result.Parallel.Unmodified.ChiSquarePValue < 0.05)

                    Expect.isGreaterThan rough.Length 300 "Chi-square rejects far more than 5%"
                }

            test "ratios multiply only along a chain on the same data" {
                let data, other = sample "sleep.csv", sample "wilks-1946.json"
                let vc = Test.run (EqualCovariances AllColumns) Unrestricted
                let m = Test.run (Parallel AllColumns) (EqualCovariances AllColumns)
                refused [ "one's alternative is the other's null" ] (fun () -> vc data * vc data)
                refused [ "same rows" ] (fun () -> m other * vc data)
            }

            test "each fault in the data has its own problem" {
                let rows = anyRows (Random 6) 12 3
                let problem rows = problemOf (fun () -> summarise rows |> Symmetry.test AllColumns)

                match
                    problem rows[..2],
                    problem (Array.map (Array.updateAt 1 7.0) rows),
                    problem [| for r in rows -> [| yield! r; r[0] + r[2] |] |]
                with
                | Problem.TooFewRows("", 3L, 4L, _),
                  Problem.SingularData("", [ "x2" ], constant),
                  Problem.SingularData("", [ "x4"; "x1"; "x3" ], total) ->
                    mentions [ "'x2' is constant" ] constant
                    mentions [ "'x4' is a linear combination of x1 and x3" ] total
                | other -> failtest $"{other}"

                match problemOf (fun () -> sample "sleep.csv" |> Symmetry.test (Sets [ [ "contrl"; "drug1" ] ])) with
                | Problem.UnknownName("contrl", Some "Control", _) -> ()
                | other -> failtest $"{other}"
            }

            test "designs that say nothing are refused" {
                let analyse forms () = summarise (anyRows (Random 7) 12 4) |> Symmetry.test forms
                refused [ "nothing to compare" ] (analyse (Sets(partition [ 1; 1 ])))
                refused [ "one size" ] (analyse (Crossed(partition [ 1; 3 ])))
                refused [ "'x1' is named twice" ] (analyse (Sets [ [ "x1"; "x2" ]; [ "X1"; "x3" ] ]))
            }

            test "without means, only the tests that need none run" {
                let rows = anyRows (Random 8) 20 3

                let result =
                    Summary.FromCovariance(columnNames 3, 20L, null, scatterOfRows rows / 19.0, Divisor.NMinusOne)
                    |> Symmetry.test AllColumns

                Expect.hasLength result.Tests 1 "Tests"
                close 1e-11 (summarise rows |> Symmetry.test AllColumns).EqualCovariances.PValue result.Headline.PValue
                mentions [ "variances or covariances" ] result.Verdict
                Expect.isNaN result.Parallel.PValue "The test that needs means"
            }
        ]
