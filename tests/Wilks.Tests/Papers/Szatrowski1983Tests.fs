module Wilks.Tests.Szatrowski1983Tests

open System
open Expecto
open MathNet.Numerics.Statistics
open Wilks

let private inner, outer =
    Patterned(Means.Equal, Covariances.Compound), Patterned(Means.Free, Covariances.Toeplitz)

/// Rows, not moments, drawn from a planned-missing population in which neither model is true.
let private studies =
    lazy
        (let n = 2000
         let mean = vectorOf [ 0.0; 0.5; 0.9 ]
         let covariance = matrixOf [ [ 1.0; 0.7; 0.1 ]; [ 0.7; 2.0; 0.6 ]; [ 0.1; 0.6; 0.8 ] ]
         let design = [ struct ([| "x1"; "x2"; "x3" |], 0.5); struct ([| "x1"; "x3" |], 0.5) ]

         let plan =
             Population.FromMoments(columnNames 3, mean, covariance).WithDesign design
             |> Power.atWith (Settings(Replicates = 1)) n inner outer

         let study seed =
             let rows =
                 draw (Random seed) n mean covariance
                 |> Array.mapi (fun i row -> if i % 2 = 0 then row else Array.updateAt 1 nan row)

             summarise rows |> Test.run inner outer

         float n, plan, Array.Parallel.init 800 study)

[<Tests>]
let tests =
    testList
        "Szatrowski 1983"
        [
            test "Theorem 3.1's matrix matches simulation" {
                let n, plan, tests = studies.Value

                let parameters (test: LikelihoodRatio) =
                    let small, large = test.Null.Groups[0], test.Alternative.Groups[0]

                    [|
                        small.Mean[0]
                        small.Covariance[0, 0]
                        small.Covariance[0, 1]
                        yield! large.Mean
                        yield! large.Covariance.Row 0
                    |]

                let expected, count = nonNull plan.JointCovariance, float tests.Length
                let simulated = scatterOfRows (Array.map parameters tests) * (n / (count - 1.0))

                for struct (i, j, value) in expected.EnumerateIndexed() do
                    withinError (sqrt ((expected[i, i] * expected[j, j] + value * value) / count)) value simulated[i, j]
            }

            test "Theorem 4.1's centre and variance match simulation" {
                let n, plan, tests = studies.Value
                let statistics, count = tests |> Array.map _.Statistic, float tests.Length

                withinError
                    (sqrt (plan.Variance / n / count))
                    plan.Centre
                    ((statistics.Mean() - float plan.DegreesOfFreedom) / n)

                withinError (plan.Variance * sqrt (2.0 / count)) plan.Variance (statistics.Variance() / n)
            }

            test "Theorem 3.4's one step is as good as the maximum in a large sample" {
                let random = Random 4
                let data = parallelRows random 20_000 4 |> withGaps random 0.3 |> summarise
                let quick, best = fitBy FitMethod.OneStep outer data, fitOf outer data

                let error =
                    (quick.Groups[0].Covariance - best.Groups[0].Covariance).PointwiseDivide best.Groups[0].CovarianceSe

                Expect.equal quick.StoppingReason StoppingReason.OneStep "The stop"
                Expect.isLessThan (error.InfinityNorm()) 0.05 "The distance, in standard errors"
            }

            test "sections never taken together have unknown covariances, and no degrees of freedom for them" {
                let free = Summary.ofFile (fixture "Reference/sections-one.csv") |> Models.fit Unrestricted
                let covariance = free.Fit.Groups[0].Covariance

                let unknown =
                    [
                        for struct (i, j, value) in covariance.EnumerateIndexed() do
                            if i < j && Double.IsNaN value then
                                i, j
                    ]

                Expect.equal (List.sort unknown) [ 3, 4; 3, 5; 4, 5 ] "The pairs of B's sections"
                Expect.equal free.Fit.Parameters (6 + 21 - 3) "Parameters"
                mentions [ "cannot identify 3 parameters" ] (String.Concat free.Notes)
            }
        ]
