module Wilks.Tests.LadderTests

open System
open Expecto
open MathNet.Numerics.LinearAlgebra
open Wilks

let private congeneric (loadings: float list) (errors: float list) =
    let p = loadings.Length

    let covariance =
        Matrix<float>.Build.Dense(p, p, fun i j -> loadings[i] * loadings[j] + if i = j then errors[i] else 0.0)

    Summary.FromCovariance(columnNames p, 2000L, null, covariance, Divisor.N)

[<Tests>]
let tests =
    testList
        "the ladder"
        [
            for simplest, coefficient, loadings, errors in
                [
                    "vc", "alpha", [ 1.0; 1.0; 1.0; 1.0 ], [ 1.0; 1.0; 1.0; 1.0 ]
                    "tau-equivalent", "alpha", [ 1.0; 1.0; 1.0; 1.0 ], [ 0.5; 1.0; 1.5; 2.0 ]
                    "congeneric", "omega", [ 0.5; 1.0; 1.5; 2.0 ], [ 1.0; 1.0; 1.0; 1.0 ]
                ] do
                test $"forms that are just {simplest} call for {coefficient}" {
                    let result = Ladder.test (congeneric loadings errors)
                    Expect.equal (nonNull result.Simplest).Id simplest "The model"
                    mentions [ $"Report {coefficient}" ] result.Verdict
                    let omega (l: float list) (e: float list) = List.sum l ** 2.0 / (List.sum l ** 2.0 + List.sum e)
                    close 1e-8 (omega loadings errors) result.Omega.Estimate
                    close 1e-8 (omega loadings.Tail errors.Tail) result.Forms[0].OmegaWithout
                    close 1e-8 (loadings[0] ** 2.0 / (loadings[0] ** 2.0 + errors[0])) result.Forms[0].Reliability
                }

            test "its steps multiply to the exact test of equal covariances" {
                let data = sample "lord-vocabulary.json"
                let steps = (Ladder.test data).Tests

                close
                    1e-8
                    (Symmetry.test AllColumns data).EqualCovariances.PValue
                    (steps[0] * steps[1] * steps[2]).PValue
            }

            test "alpha is that of the parallel model, with or without a form" {
                let data = summarise (parallelRows (Random 1) 60 4)
                let alpha (part: Summary) = (Symmetry.test AllColumns part).Reliability[0].Composite.Estimate
                let result = Ladder.test data
                close 1e-10 (alpha data) result.Alpha.Estimate
                close 1e-10 (alpha (data.Select(columnNames 3))) result.Forms[3].AlphaWithout
            }

            test "for parallel forms, both intervals have the width of Feldt's large-sample law" {
                let result = Ladder.test (congeneric (List.replicate 4 1.0) (List.replicate 4 1.0))

                for interval in [ result.Alpha; result.Omega ] do
                    close 1e-3 (1.96 * sqrt (2.0 * 4.0 / 3.0 / 2000.0)) (log ((1.0 - interval.Lower) / 0.2))
            }

            test "two forms get alpha, and the reason why there is no omega" {
                let result = Ladder.test (congeneric [ 1.0; 1.0 ] [ 1.0; 1.0 ])
                close 1e-10 (2.0 / 3.0) result.Alpha.Estimate
                Expect.isTrue (Double.IsNaN result.Omega.Estimate) "Omega"
                mentions [ "no omega"; "cannot identify" ] (String.concat " " result.Notes)
            }

            test "two abilities are told from a slight misfit, and their items are named" {
                let twoBundles (link: float) =
                    let entry i j =
                        if i = j then 1.0
                        elif i / 3 = j / 3 then 0.6
                        else link

                    let covariance = matrixOf [ for i in 0..5 -> [ for j in 0..5 -> entry i j ] ]
                    Ladder.test (Summary.FromCovariance(columnNames 6, 5000L, null, covariance, Divisor.N))

                mentions [ "not exactly congeneric"; "does not matter"; "Report omega" ] (twoBundles 0.55).Verdict
                mentions [ "poorly"; "belong together" ] (twoBundles 0.2).Verdict
                close 1e-9 (1.8 / sqrt (5.0 + 8.0 * 0.6 + 12.0 * 0.2)) (twoBundles 0.2).Forms[0].WithRest
            }

            test "a negative error variance withholds omega" {
                mentions
                    [ "negative"; "cannot be trusted" ]
                    (Ladder.test (congeneric [ 1.2; 0.5; 0.5; 0.5 ] [ -0.2; 1.0; 1.0; 1.0 ])).Verdict
            }
        ]
