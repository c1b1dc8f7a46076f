module Wilks.Tests.FittingTests

open System
open Expecto
open FsCheck.FSharp
open MathNet.Numerics.LinearAlgebra
open Wilks

let private methods = [ FitMethod.Scoring; FitMethod.Newton; FitMethod.Em ]

let private agree tolerance (expected: Fit) (actual: Fit) =
    close 1e-10 expected.LogLikelihood actual.LogLikelihood

    for a, b in Seq.zip expected.Groups actual.Groups do
        allClose tolerance (Seq.append a.Mean (entries a.Covariance)) (Seq.append b.Mean (entries b.Covariance))

let private iterationsReachTheClosedForm (data: Summary) (hypothesis: Hypothesis) =
    let closed = fitOf hypothesis data
    Expect.equal closed.StoppingReason StoppingReason.ClosedForm "The default"

    for method in methods do
        let iterated = fitBy method hypothesis data
        Expect.equal iterated.Method method "The method"
        agree 1e-7 closed iterated

let private patterns =
    Gen.map2
        (fun means covariances -> Patterned(means, covariances))
        (Gen.elements [ Means.Free; Means.Equal; Means.Linear ])
        (Gen.elements
            [
                Covariances.Free
                Covariances.Compound
                Covariances.TauEquivalent
                Covariances.Toeplitz
                Covariances.Circular
                Covariances.Diagonal
                Covariances.Banded 2
            ])

let private gappy random p = parallelRows random 120 p |> withGaps random 0.25

[<Tests>]
let tests =
    testList
        "fitting"
        [
            property
                "iteration equals the closed form for Wilks's and Votaw's models"
                20
                (Gen.zip anyForms (between 1 3))
            <| fun (forms, k) random ->
                let data = summariseGroups (List.init k (fun _ -> anyRows random (random.Next(30, 50)) (widthOf forms)))

                [
                    Parallel forms
                    EqualCovariances forms
                    ParallelAndAlike forms
                    ParallelWithCommonCovariance forms
                ]
                |> List.iter (iterationsReachTheClosedForm data)

            property "and for Gleser and Olkin's" 12 (Gen.zip (between 3 4) (between 1 2))
            <| fun (k, q) random ->
                let data = summariseGroups (List.init k (fun _ -> anyRows random (random.Next(15, 40)) 4))
                let design = SubtestsAlike(columnNames q, [ { Columns = [ "x4" ]; Groups = [ "1"; "3" ] } ])
                design :: sixModels (columnNames q) |> List.iter (iterationsReachTheClosedForm data)

            property "and for the patterns that have one, whose p-values are then exact" 12 (between 4 6)
            <| fun p random ->
                let data = summarise (anyRows random 40 p)

                for covariances in
                    [
                        Covariances.Spherical
                        Covariances.Compound
                        Covariances.Circular
                        Covariances.Diagonal
                        Covariances.Free
                    ] do
                    for means in
                        [
                            Means.Zero
                            if covariances <> Covariances.Free then
                                Means.Free
                        ] do
                        iterationsReachTheClosedForm data (Patterned(means, covariances))

                        Expect.equal
                            (Test.run (Patterned(means, covariances)) Unrestricted data).Unmodified.PMethod
                            PMethod.Exact
                            "The p-value"

            property "every method reaches the same maximum on incomplete data" 40 (Gen.zip patterns (between 3 5))
            <| fun (hypothesis, p) random ->
                let data = summarise (gappy random p)
                let best = fitOf hypothesis data
                Expect.isLessThan best.Gradient 1e-6 "The final gradient"
                methods |> List.iter (fun method -> agree 1e-6 best (fitBy method hypothesis data))

            property
                "scaling the data by 1e-6 or 1e6 changes no test"
                30
                (Gen.zip patterns (Gen.elements [ 1e-6; 1e6 ]))
            <| fun (hypothesis, scale) random ->
                let rows = gappy random 4

                let statistic rows =
                    (summarise rows |> Test.run (Patterned(Means.Equal, Covariances.Spherical)) hypothesis).Statistic

                closeOn 1.0 1e-8 (statistic rows) (statistic (Array.map (Array.map ((*) scale)) rows))

            property
                "a free model takes columns whose scales differ by 1e10"
                20
                (Gen.elements (FitMethod.Automatic :: methods))
            <| fun method random ->
                let rows, scales = gappy random 3, [| 1e-5; 1.0; 1e5 |]
                let plain = (fitBy method Unrestricted (summarise rows)).Groups[0]
                let scaled = (fitBy method Unrestricted (summarise (Array.map (Array.map2 (*) scales) rows))).Groups[0]
                let unscale (m: Matrix<float>) = entries (m.MapIndexed(fun i j x -> x / scales[i] / scales[j]))
                allClose 1e-7 (entries plain.Covariance) (unscale scaled.Covariance)
                allClose 1e-7 (entries plain.CovarianceSe) (unscale scaled.CovarianceSe)

            property "monotone drop-out gives Anderson's regression estimates" 20 (between 5 30)
            <| fun complete random ->
                let rows = anyRows random 40 2

                let data =
                    rows |> Array.mapi (fun i row -> if i < complete then row else [| row[0]; nan |]) |> summarise

                let both, estimate = rows[.. complete - 1], (fitOf Unrestricted data).Groups[0]
                let slope = (scatterOfRows both).At(0, 1) / (scatterOfRows both).At(0, 0)

                closeOn
                    1.0
                    1e-7
                    ((meanOfRows both).At 1 + slope * (meanOfRows rows - meanOfRows both).At 0)
                    estimate.Mean[1]

                closeOn 1.0 1e-7 (slope * (scatterOfRows rows).At(0, 0) / 40.0) estimate.Covariance[0, 1]

            test "names, labels and bases give the same model, closed form included" {
                let data = sample "wilks-1946.json"
                let ones columns = Matrix<float>.Build.Dense(3, columns, 1.0)

                let labels =
                    Patterned(
                        Means.Labels [ "m"; "m"; "m" ],
                        Covariances.Labels [ [ "v" ]; [ "c"; "v" ]; [ "c"; "c"; "v" ] ]
                    )

                let bases =
                    Patterned(Means.Basis(ones 1), Covariances.Basis [ ones 3; Matrix<float>.Build.DenseIdentity 3 ])

                for hypothesis in [ Hypothesis.parse "Equal / Compound"; labels; bases ] do
                    close
                        1e-10
                        (Test.run (Parallel AllColumns) Unrestricted data).PValue
                        (Test.run hypothesis Unrestricted data).PValue
            }

            test "incomplete data use every row, and say what that assumes" {
                let result = sample "orthodont-missing.csv" |> Symmetry.test AllColumns
                Expect.equal (result.Data.Count, result.Headline.Unmodified.PMethod) (27L, PMethod.ChiSquare) "The test"

                mentions [ "9 of 27 rows are incomplete"; "missing at random" ] (result.ToText().Replace('\n', ' '))
            }

            test "an unbounded likelihood gives its cause, never a result" {
                let rows = anyRows (Random 12) 30 3

                let seenTogether times =
                    rows |> Array.mapi (fun i row -> if i < times then row else Array.updateAt (i % 2) nan row)

                match problemOf (fun () -> fitOf Unrestricted (summarise (seenTogether 2))) with
                | Problem.NoConvergence message -> mentions [ "unbounded"; "x1 and x2"; "2 rows" ] message
                | other -> failtest $"{other}"

                // Here only the iteration can find it: x2 = 2 x1 wherever both are seen.
                let onALine =
                    seenTogether 8
                    |> Array.mapi (fun i row -> if i < 8 then Array.updateAt 1 (2.0 * row[0]) row else row)

                refused [ "unbounded"; "perfectly" ] (fun () -> fitOf Unrestricted (summarise onALine))
            }

            test "so does a closed form that is singular to rounding" {
                let far = parallelRows (Random 25) 20 3 |> Array.map (Array.map ((+) 1e9)) |> summarise
                refused [ "singular to rounding" ] (fun () -> fitOf (Hypothesis.parse "zero/compound") far)
            }

            test "past the limit on parameters, a closed form has estimates and says that it has no errors" {
                let rows = anyRows (Random 27) 200 80
                let report = summariseGroups [ rows; rows ] |> Models.fit CommonCovariance
                allClose 1e-12 (entries (scatterOfRows rows / 200.0)) (entries report.Fit.Groups[1].Covariance)
                Expect.isTrue (Double.IsNaN report.Fit.Groups[1].MeanSe[0]) "Unknown"
                mentions [ "under vc are unknown"; "3,000 parameters" ] (String.Concat report.Notes)
                refused [ "limit of 3000" ] (fun () -> fitBy FitMethod.Newton Unrestricted (summarise rows))
            }

            test "faulty patterns are refused" {
                let fit covariances () =
                    fitOf (Patterned(Means.Free, covariances)) (summarise (anyRows (Random 13) 9 2))

                let identity = Matrix<float>.Build.DenseIdentity 2
                refused [ "not symmetric" ] (fit (Covariances.Labels [ [ "a"; "b" ]; [ "c"; "a" ] ]))
                refused [ "written for 1 columns" ] (fit (Covariances.Labels [ [ "a" ] ]))
                refused [ "linearly dependent" ] (fit (Covariances.Basis [ identity; 2.0 * identity ]))
                refused [ "no positive definite" ] (fit (Covariances.Basis [ matrixOf [ [ 1.0; 2.0 ]; [ 2.0; 1.0 ] ] ]))
                refused [ "MEAN/COVARIANCE"; "toeplitz" ] (fun () -> Hypothesis.parse "equal/toplitz")
            }
        ]
