/// Congeneric and autoregressive patterns, and the times that patterns use.
module Wilks.Tests.CurveTests

open System
open System.Threading
open Expecto
open FsCheck.FSharp
open MathNet.Numerics.LinearAlgebra
open Wilks
open Wilks.Kernel

let private free covariances = Patterned(Means.Free, covariances)
let private curves = [ Covariances.Congeneric; Covariances.Ar1; Covariances.Ar1Heterogeneous ]
let private spacings = [ [ 0.0; 1.0; 2.0; 3.0 ]; [ 0.0; 2.0; 6.0; 8.0 ]; [ 0.0; 1.3; 2.0; 4.5 ] ]
let private cases = Gen.zip3 (Gen.elements curves) (Gen.elements spacings) (Gen.elements [ 0.0; 0.15 ])

let private scores random times share =
    parallelRows random 120 4 |> withGaps random share |> summarise |> Summary.atTimes times

let private published (covariance: Matrix<float>) =
    Summary.FromCovariance(columnNames covariance.RowCount, 100L, null, covariance, Divisor.N)

let private estimates name (fit: Fit) =
    [
        for named in fit.NamedParameters do
            if named.Name = name then
                named.Estimate
    ]

[<Tests>]
let tests =
    testList
        "curves"
        [
            property "the Hessian matches second differences of the likelihood" 20 cases
            <| fun (curve, times, share) random ->
                let data = scores random times share
                let pattern, likelihood = (Compile.build (Frame.Of data) (free curve)).Pattern, Likelihood data.Sample

                let point =
                    pattern.Locate (fitOf (free Covariances.Toeplitz) (data |> Summary.atTimes spacings.Head)).Point

                let direction = Array.init pattern.Parameters (fun _ -> gaussian random)

                let deviance length =
                    (nonNull (
                        likelihood.At(let struct (moved, _) = pattern.Along(point, direction).Invoke length in moved)
                    ))
                        .Deviance

                let h = 1e-4
                let hessian = Curvature.Observed(likelihood, pattern, point, Work.Alone)

                closeOn
                    100.0
                    1e-4
                    ((deviance h - 2.0 * deviance 0.0 + deviance -h) / (2.0 * h * h))
                    (hessian.Quadratic direction)

            property "every iteration finds the same maximum" 15 cases
            <| fun (curve, times, share) random ->
                let data = scores random times share

                for method in [ FitMethod.Scoring; FitMethod.Newton; FitMethod.Em ] do
                    close 1e-10 (fitOf (free curve) data).LogLikelihood (fitBy method (free curve) data).LogLikelihood

            property "groups are fitted apart" 10 cases
            <| fun (curve, _, share) random ->
                let parts = List.init 2 (fun _ -> parallelRows random 80 4 |> withGaps random share)
                let apart = parts |> List.sumBy (fun rows -> (fitOf (free curve) (summarise rows)).LogLikelihood)
                close 1e-10 apart (fitOf (free curve) (summariseGroups parts)).LogLikelihood

            test "three congeneric forms are Spearman's triads, and a negative error variance is named" {
                let report =
                    Models.fit
                        (free Covariances.Congeneric)
                        (published (matrixOf [ [ 1.0; 0.8; 0.7 ]; [ 0.8; 1.0; 0.4 ]; [ 0.7; 0.4; 1.0 ] ]))

                allClose 1e-8 [ sqrt 1.4; sqrt (0.32 / 0.7); sqrt 0.35 ] (estimates "loading" report.Fit)
                mentions [ "error variance of x1 is negative (-0.400)" ] (String.concat " " report.Notes)
            }

            test "of two factors' maxima, the higher is found" {
                // Two independent clusters. A factor fits one exactly, and gains most from the larger.
                let entry i j =
                    if i = j then 1.0
                    elif i < 3 && j < 3 then 0.75
                    elif i >= 3 && j >= 3 then 0.6
                    else 0.0

                let fit = fitOf (free Covariances.Congeneric) (published (Matrix<float>.Build.Dense(8, 8, entry)))
                allClose 1e-6 (List.replicate 3 0.0 @ List.replicate 5 (sqrt 0.6)) (estimates "loading" fit)
            }

            test "what has no answer is named" {
                let fit (rows: float list list) () = fitOf (free Covariances.Congeneric) (published (matrixOf rows))
                refused [ "cannot identify"; "2 columns" ] (fit [ [ 1.0; 0.5 ]; [ 0.5; 1.0 ] ])
                refused [ "no maximum"; "'x1'" ] (fit [ [ 1.0; 0.5; 0.5 ]; [ 0.5; 1.0; -0.1 ]; [ 0.5; -0.1; 1.0 ] ])
            }

            test "ρ is per unit of time, and its bound is named" {
                let times = [ 0.0; 1.3; 2.0; 4.5 ]

                let fit entry =
                    Models.fit
                        (free Covariances.Ar1)
                        (published (Matrix<float>.Build.Dense(4, 4, Func<_, _, _> entry)) |> Summary.atTimes times)

                allClose 1e-8 [ 0.6 ] (estimates "rho" (fit (fun i j -> 2.0 * 0.6 ** abs (times[i] - times[j]))).Fit)

                mentions
                    [ "rho is at its bound" ]
                    (String.concat " " (fit (fun i j -> if i = j then 1.0 else -0.2)).Notes)
            }

            test "ρ has the standard error of a correlation, for two occasions" {
                let rho =
                    (fitOf (free Covariances.Ar1) (published (matrixOf [ [ 3.0; -1.5 ]; [ -1.5; 3.0 ] ])))
                        .NamedParameters[0]

                close 1e-9 -0.5 rho.Estimate
                close 1e-9 ((1.0 - 0.25) / 10.0) rho.StandardError
            }

            test "nesting" {
                let frame = Frame.Of(summarise (parallelRows (Random 1) 20 5))
                let pattern covariances = (Compile.build frame (free covariances)).Pattern

                let nested =
                    [
                        Covariances.Compound, Covariances.Congeneric, true
                        Covariances.TauEquivalent, Covariances.Congeneric, true
                        Covariances.Spherical, Covariances.Ar1, true
                        Covariances.Ar1, Covariances.Toeplitz, true
                        Covariances.Ar1, Covariances.Ar1Heterogeneous, true
                        Covariances.Compound, Covariances.HuynhFeldt, true
                        Covariances.Ar1, Covariances.Congeneric, false
                        Covariances.Ar1, Covariances.Banded 3, false
                        Covariances.Compound, Covariances.Ar1Heterogeneous, false
                        Covariances.Ar1Heterogeneous, Covariances.Toeplitz, false
                        Covariances.Congeneric, Covariances.HuynhFeldt, false
                    ]

                for inner, outer, expected in nested do
                    Expect.equal ((pattern outer).Contains(pattern inner)) expected $"{inner} in {outer}"
            }

            property "a visit that nobody attended keeps its place" 5 (between 30 60)
            <| fun n random ->
                let rows = parallelRows random n 4
                let timed = summarise rows |> Summary.atTimes [ 10.0; 12.0; 16.0; 18.0 ]
                let steps = [ 0; 1; 3; 4 ]

                let labels (ofLag: int -> int -> string) =
                    Covariances.Labels [ for a in steps -> [ for b in steps -> ofLag (abs (a - b)) (a + b) ] ]

                let line = Means.Basis(matrixOf [ for step in steps -> [ 1.0; float step ] ])

                for named, written in
                    [
                        Covariances.Toeplitz, labels (fun lag _ -> $"lag {lag}")
                        Covariances.Circular, labels (fun lag _ -> $"lag {min lag (5 - lag)}")
                        Covariances.Banded 1, labels (fun lag sum -> if lag > 1 then "0" else $"at {sum}")
                    ] do
                    close
                        1e-10
                        (fitOf (Patterned(line, written)) (summarise rows)).LogLikelihood
                        (fitOf (Patterned(Means.Linear, named)) timed).LogLikelihood

            test "labels give times if they are numbers or dates, and a warning if they only hold them" {
                let rows, model = parallelRows (Random 2) 30 3, Patterned(Means.Linear, Covariances.Ar1)
                let fit names = Models.fit model (Summary.ofRows names rows)
                let at times = (fitOf model (summarise rows |> Summary.atTimes times)).LogLikelihood
                close 1e-10 (at [ 0.0; 1.0; 9.0 ]) (fit [ "0"; "1"; "9" ]).Fit.LogLikelihood
                close 1e-10 (at [ 0.0; 2.0; 9.0 ]) (fit [ "2024-02-28"; "2024-03-01"; "2024-03-08" ]).Fit.LogLikelihood
                close 1e-10 (at [ 0.0; 1.0; 2.0 ]) (fit [ "2024-01"; "2024-02"; "2024-03" ]).Fit.LogLikelihood

                mentions
                    [ "equally spaced"; "day0, day1 and day9" ]
                    (String.concat " " (fit [ "day0"; "day1"; "day9" ]).Notes)

                refused [ "no common grid" ] (fun () ->
                    summarise rows |> Summary.atTimes [ 0.0; 1.0; Math.PI ] |> fitOf (free Covariances.Toeplitz))

                refused [ "one time for each" ] (fun () -> summarise rows |> Summary.atTimes [ 0.0; 1.0; 1.0 ])
            }

            property
                "Huynh and Feldt's closed form is the maximum"
                10
                (Gen.zip (between 3 6) (Gen.elements [ Means.Free; Means.Equal; Means.Linear; Means.Zero ]))
            <| fun (p, means) random ->
                let data, model = summarise (anyRows random 40 p), Patterned(means, Covariances.HuynhFeldt)
                Expect.equal (fitOf model data).StoppingReason StoppingReason.ClosedForm "The route"
                close 1e-10 (fitBy FitMethod.Scoring model data).LogLikelihood (fitOf model data).LogLikelihood

            test "for three forms, Mauchly's W has the tail W^((N - 2)/2), and ε = 1/(2 - W)" {
                let result =
                    Symmetry.testWith (Settings(Calibrate = false)) AllColumns (summarise (anyRows (Random 3) 12 3))

                let test = nonNull result.HuynhFeldt
                close 1e-9 (test.Criterion ** 5.0) test.PValue
                close 1e-9 (1.0 / (2.0 - test.Criterion)) result.Epsilon
            }
        ]
