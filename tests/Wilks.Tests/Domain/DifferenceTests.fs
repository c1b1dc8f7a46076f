module Wilks.Tests.DifferenceTests

open System
open Expecto
open MathNet.Numerics.Distributions
open MathNet.Numerics.Statistics
open Wilks

let private moved column (f: float -> float) = Array.map (Array.mapi (fun j x -> if j = column then f x else x))

let private coverage (truth: float) (intervals: Interval array) =
    let covered =
        intervals |> Array.averageBy (fun i -> if i.Lower <= truth && truth <= i.Upper then 1.0 else 0.0)

    withinError (sqrt (0.95 * 0.05 / float intervals.Length)) 0.95 covered

[<Tests>]
let tests =
    testList
        "what differs"
        [
            property "two normal forms have Pitman's interval for the ratio of their SDs" 30 (between 30 200)
            <| fun n random ->
                let rows = anyRows random n 2
                let x, y = Array.map Array.head rows, Array.map Array.last rows

                let difference =
                    (summarise rows |> Symmetry.testWith (Settings(Calibrate = false)) AllColumns).Differences[0]

                let ratio, r, df = x.Variance() / y.Variance(), Correlation.Pearson(x, y), float n - 2.0
                let k = 1.0 + 2.0 * (1.0 - r * r) * StudentT.InvCDF(0.0, 1.0, df, 0.975) ** 2.0 / df
                close 1e-10 (sqrt ratio) difference.SdRatio.Estimate
                // Ours has N - 1 degrees of freedom where Pitman has N - 2.
                close (1.0 / float n) (sqrt (ratio * (k + sqrt (k * k - 1.0)))) difference.SdRatio.Upper

                close
                    1e-10
                    ((x.Mean() - y.Mean()) / sqrt ((x.Variance() + y.Variance()) / 2.0))
                    difference.Standardised.Estimate

            slow
            <| test "intervals cover the truth 95 times in 100" {
                let random = Random 14

                // The first form has mean 0.5 above the others, and 1.5 times their SD of √2.
                let study _ =
                    parallelRows random 60 3
                    |> moved 0 (fun x -> 10.5 + 1.5 * (x - 10.0))
                    |> summarise
                    |> Symmetry.test AllColumns

                let first = Array.init 2000 (study >> _.Differences >> Seq.head)
                coverage (0.5 / sqrt (8.5 / 3.0)) (first |> Array.map _.Standardised)
                coverage 1.5 (first |> Array.map _.SdRatio)
            }

            for name, share in [ "complete", 0.0; "incomplete", 0.2 ] do
                slow
                <| test $"so do the intervals for reliability, on {name} data" {
                    let random = Random 15

                    let study _ =
                        parallelRows random 50 3 |> withGaps random share |> summarise |> Symmetry.test AllColumns

                    let all = Array.init 800 (study >> _.Reliability >> Seq.exactlyOne)
                    coverage 0.5 (all |> Array.map _.Single)
                    coverage 0.75 (all |> Array.map _.Composite)
                }

            property "reliability is coefficient alpha, with variances on N - 1" 30 (between 2 6)
            <| fun p random ->
                let rows, k = parallelRows random 30 p, float p
                let s, r = scatterOfRows rows / 29.0, (summarise rows |> Symmetry.test AllColumns).Reliability[0]
                let covariance = (s.RowSums().Sum() - s.Trace()) / (k * (k - 1.0))
                close 1e-10 (k / (k - 1.0) * (1.0 - s.Trace() / s.RowSums().Sum())) r.Composite.Estimate

                allClose
                    1e-10
                    [ s.Trace() / k; covariance; sqrt (s.Trace() / k - covariance) ]
                    [ r.CommonVariance; r.TrueVariance; r.StandardError ]

            test "RMSEA's bounds are the noncentralities that put the statistic at 95% and 5%" {
                let test = (sample "sleep.csv" |> Symmetry.test AllColumns).Headline

                let below (rmsea: float) =
                    [ 0..200 ]
                    |> List.sumBy (fun j ->
                        Poisson.PMF(110.0 * rmsea * rmsea / 2.0, j)
                        * ChiSquared.CDF(11.0 + 2.0 * float j, test.Statistic))

                close 1e-12 (sqrt ((test.Statistic - 11.0) / 110.0)) test.Rmsea.Estimate
                allClose 1e-9 [ 0.95; 0.05 ] [ below test.Rmsea.Lower; below test.Rmsea.Upper ]
            }

            test "leaving out the odd form removes the difference" {
                let rows = parallelRows (Random 16) 100 4 |> moved 2 ((+) 1.5)
                let result = summarise rows |> Symmetry.test AllColumns
                let without = result.LeaveOneOut |> Seq.filter (fun left -> left.Test.PValue > 0.001) |> Seq.exactlyOne
                Expect.equal without.Name "x3" "The form"

                close
                    1e-10
                    (rows |> Array.map (Array.removeAt 2) |> summarise |> Symmetry.test AllColumns).Headline.PValue
                    without.Test.PValue

                Expect.isGreaterThan result.Factors[1].Share 0.8 "The means' share"
            }

            for n, gap, expected, words in
                [
                    20_000, 0.1, Equivalence.Same, "The same within your margins"
                    2000, 0.8, Equivalence.Different, "Different"
                    15, 0.1, Equivalence.TooFewPeople, "Too few people to tell"
                ] do
                test $"margins can give the verdict '{words}'" {
                    let data = parallelRows (Random 17) n 2 |> moved 0 ((+) gap) |> summarise
                    let result = data |> Symmetry.testWith (Settings(MarginMean = 0.2, MarginSd = 1.1)) AllColumns
                    Expect.equal result.Equivalence expected "The outcome"
                    Expect.stringStarts result.Verdict words "The verdict"
                }

            test "groups are compared after allowing for the anchor" {
                let random = Random 18
                let harder = parallelRows random 3000 2 |> Array.map (fun row -> [| row[0] + 1.0; row[1] + 0.5 - 0.4 |])
                let result = summariseGroups [ parallelRows random 3000 2; harder ] |> Groups.test (Anchor [ "x1" ])

                withinError
                    (sqrt (1.5 * 2.0 / 3000.0) * 1.1)
                    -0.4
                    (result.Differences |> Seq.find (fun d -> d.Group = "2")).Points
            }

            test "heavy tails change the method, and normal ones do not" {
                let random = Random 19
                let method rows = (summarise rows |> Symmetry.test AllColumns).Headline.Recommended.Method

                let heavy =
                    Array.map (fun row ->
                        let scale = sqrt (5.0 / ChiSquared.Sample(random, 5.0)) in
                        Array.map (fun x -> scale * (x - 10.0)) row)

                Expect.equal (method (heavy (parallelRows random 500 4))) "permutation" "A small sample"
                Expect.equal (method (heavy (parallelRows random 10_000 4))) "robust" "A large one"
                Expect.equal (method (parallelRows random 5000 4)) "exact" "Normal scores"
            }
        ]
