module Wilks.Tests.NullLawTests

open System
open Expecto
open FsCheck.FSharp
open MathNet.Numerics
open MathNet.Numerics.Distributions
open Wilks
open Wilks.Kernel

let private law (test: string) (p: int) (sizes: int64 list) =
    let tests, inner =
        if test = "groups" then
            (Groups.critical 0.05 (columnNames p) NoAnchor sizes).Tests, "vc"
        else
            (Symmetry.critical 0.05 (Sets [ columnNames p ]) sizes).Tests, test

    (tests |> Seq.find (fun t -> t.Null = inner && t.Alternative = "free")).Law

let private anyLaw =
    gen {
        let! test, p = Gen.zip (Gen.elements [ "mvc"; "vc"; "groups" ]) (between 2 12)
        let! extra = Gen.elements [ 1L; 2L; 20L; 1000L; 1_000_000_000L ]
        return test, p, (if test = "groups" then [ int64 p + extra; int64 p + 3L ] else [ int64 p + extra ])
    }

[<Tests>]
let tests =
    testList
        "null law"
        [
            test "both tails are within 1e-9 of 60-digit arithmetic" {
                let rows = IO.File.ReadLines(fixture "null-law.csv") |> Seq.tail |> Seq.map _.Split(',') |> Seq.toList

                let errors =
                    [
                        for key, alike in rows |> List.groupBy (fun cells -> cells[..2]) do
                            let exact = law key[0] (int key[1]) [ for n in key[2].Split ' ' -> int64 n ]

                            for cells in alike do
                                let tail = if cells[4] = "upper" then exact.LogUpperTail else exact.LogLowerTail
                                abs (tail (float cells[3]) - float cells[5]), String.Join(", ", cells)
                    ]

                let worst, input = List.max errors
                Console.WriteLine $"Exact law: worst relative error {worst:g2} of {errors.Length} tails, at {input}"
                Expect.all errors (fun (error, _) -> error <= 1e-9) $"The worst is at {input}"
            }

            property "two forms give a power of a uniform variable" 100 (Gen.zip (between 3 100_000) (between -30 30))
            <| fun (n, size) _ ->
                // P(L_mvc ≤ u) = u^((n - 2)/2), so W is exponential.
                let w, rate, exact = 1.5 ** float size, (float n - 2.0) / (2.0 * float n), law "mvc" 2 [ int64 n ]
                close 1e-10 (-rate * w) (exact.LogUpperTail w)
                close 1e-10 (let half = tanh (rate * w / 2.0) in 2.0 * half / (1.0 + half)) (exact.LowerTail w)
                close 1e-9 (rate * exp (-rate * w)) (exact.Density w)
                close 1e-12 (1.0 / rate) exact.Mean
                close 1e-12 (1.0 / (rate * rate)) exact.Variance
                close 1e-12 (rate / (rate + 1.5)) (exact.Moment 3.0)

            property
                "the quantile inverts the tail"
                100
                (Gen.zip anyLaw (Gen.elements [ 0.9; 0.5; 0.05; 1e-6; 1e-40; 1e-300 ]))
            <| fun ((test, p, sizes), probability) _ ->
                let exact = law test p sizes
                close 1e-9 probability (exact.UpperTail(exact.CriticalValue probability))
                close 1e-9 probability (exact.LowerTail(exact.Quantile probability))

            property
                "chi-square quantiles invert Math.NET's tail, with a fraction of a degree of freedom too"
                100
                (Gen.zip
                    (Gen.elements [ 0.5; 1.0; 2.5; 40.0; 1000.0 ])
                    (Gen.elements [ 0.975; 0.5; 0.025; 1e-9; 1e-200 ]))
            <| fun (df, alpha) _ ->
                let w = ChiSquare.CriticalValue(df, alpha)
                close 1e-9 alpha (SpecialFunctions.GammaUpperRegularized(df / 2.0, w / 2.0))

            property "the density integrates to the tails' difference" 30 anyLaw
            <| fun (test, p, sizes) _ ->
                let exact = law test p sizes

                let area =
                    Integrate.GaussLegendre(
                        Func<float, float> exact.Density,
                        exact.Quantile 0.2,
                        exact.CriticalValue 0.01,
                        32
                    )

                close 1e-9 0.79 area

            property "chi-square tails equal Math.NET's" 100 (Gen.two (between 1 200))
            <| fun (df, w) _ ->
                let expected = SpecialFunctions.GammaUpperRegularized(float df / 2.0, float w / 2.0)
                close 1e-10 expected (exp (ChiSquare.LogUpperTail(float df, float w)))

            property "noncentral tails are Poisson mixtures" 50 (Gen.three (between 1 40))
            <| fun (df, w, delta) _ ->
                let term j =
                    Poisson.PMF(float delta / 2.0, j)
                    * SpecialFunctions.GammaUpperRegularized(float df / 2.0 + float j, float w / 2.0)

                close 1e-10 (List.sumBy term [ 0..150 ]) (exp (ChiSquare.LogUpperTail(float df, float w, float delta)))

            test "Box's approximation closes in faster than chi-square" {
                let errors n =
                    let exact = law "mvc" 5 [ n ]
                    let w = exact.CriticalValue 0.05
                    abs (exact.BoxUpperTail w - 0.05), abs (1.0 - ChiSquared.CDF(17.0, w) - 0.05)

                let (box, plain), (boxLater, plainLater) = errors 100L, errors 1000L
                Expect.isLessThan boxLater (box / 500.0) "Box's error is of order N⁻³"
                close 0.2 10.0 (plain / plainLater)
            }

            test "the ends of the range are exact" {
                let exact = law "vc" 4 [ 9L ]

                Expect.equal
                    (exact.UpperTail 0.0, exact.LowerTail 0.0, exact.UpperTail infinity)
                    (1.0, 0.0, 0.0)
                    "Tails"

                Expect.throwsT<ArgumentOutOfRangeException> (fun () -> exact.Quantile 1.0 |> ignore) "Probability 1"
            }

            test "blocks that are not nested are refused" {
                let blocks weight = [ WishartBlock(2, 9.0, weight) ]
                Expect.throwsT<ArgumentException> (fun () -> NullLaw.Between(blocks 10.0, blocks 12.0) |> ignore) ""
            }
        ]
