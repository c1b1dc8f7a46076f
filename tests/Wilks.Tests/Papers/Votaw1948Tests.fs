module Wilks.Tests.Votaw1948Tests

open Expecto
open FsCheck.FSharp
open MathNet.Numerics
open Wilks

/// P(L ≤ u) by our law equals I_x(a, b) at x = u^power.
let private isBeta (test: LikelihoodRatio) (power: float) (a: float) (b: float) =
    close 1e-9 (SpecialFunctions.BetaRegularized(a, b, test.Criterion ** power)) test.PValue

let private analyse random n forms = summarise (parallelRows random n (widthOf forms)) |> Symmetry.test forms

[<Tests>]
let tests =
    testList
        "Votaw 1948"
        [
            test "example 1: essays and an outside criterion" {
                let forms = Sets [ [ "criterion" ]; [ "original"; "longhand"; "carbon" ] ]
                let tests = (sample "votaw-essays.json" |> Symmetry.test forms).Tests
                Seq.iter2 (printed 1.5 4) [ 0.9214; 0.9568; 0.9630 ] (tests |> Seq.map _.Criterion)
                Seq.iter2 (printed 0.5 2) [ 0.26; 0.49; 0.09 ] (tests |> Seq.map _.PValue)
            }

            test "example 2: crossed measures of dogs, with the two corrected criteria" {
                let forms = Crossed [ [ "co2_4"; "co2_7" ]; [ "hct_4"; "hct_7" ] ]
                let tests = (sample "votaw-dogs.json" |> Symmetry.test forms).Tests
                Seq.iter2 (printed 0.5 4) [ 0.08998; 0.3259; 0.2761 ] (tests |> Seq.map _.Criterion)
                Seq.iter2 (printed 1.0 3) [ 0.012; 0.124; 0.006 ] (tests |> Seq.map _.PValue)
            }

            property "the type I laws of (7.13)" 40 (Gen.zip3 (between 0 3) (between 10 60) (between 2 5))
            <| fun (criteria, people, size) random ->
                let result size = analyse random people (Sets(partition (List.replicate criteria 1 @ [ size ])))
                let n, b, k, two, three = float people, float criteria, float size, result 2, result 3
                isBeta two.Parallel 1.0 ((n - b - 2.0) / 2.0) ((b + 2.0) / 2.0)
                isBeta three.Parallel 0.5 (n - b - 3.0) (b + 3.0)
                isBeta two.EqualCovariances 1.0 ((n - b - 2.0) / 2.0) ((b + 1.0) / 2.0)
                isBeta three.EqualCovariances 0.5 (n - b - 3.0) (b + 2.0)
                isBeta (result size).EqualMeans (1.0 / (k - 1.0)) ((n - 1.0) * (k - 1.0) / 2.0) ((k - 1.0) / 2.0)

            property "the type II laws of (7.13)" 40 (Gen.zip (between 11 60) (between 2 5))
            <| fun (people, size) random ->
                let result size = analyse random people (Crossed(partition [ size; size ]))
                let n, k, two = float people, float size, result 2
                isBeta two.Parallel 0.5 (n - 4.0) 3.0
                isBeta two.EqualCovariances 0.5 (n - 4.0) 2.0
                isBeta (result size).EqualMeans (0.5 / (k - 1.0)) ((n - 1.0) * (k - 1.0) - 1.0) (k - 1.0)
        ]
