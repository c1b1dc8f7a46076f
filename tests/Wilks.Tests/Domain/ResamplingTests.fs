module Wilks.Tests.ResamplingTests

open System
open System.Threading
open Expecto
open MathNet.Numerics.Distributions
open Wilks

let private mvc = Parallel AllColumns

let private skewed (random: Random) n =
    Array.init n (fun _ ->
        Array.init 3 (fun _ -> Exponential.Sample(random, 1.0))
        |> Array.map ((+) (Exponential.Sample(random, 1.0))))

/// The share of 500 studies that reject at 10%, with 19 resamples each.
let private level method hypothesis (study: Random -> Summary) =
    let rejects seed =
        let settings = Settings(PMethod = method, Calibrate = false, Replicates = 19, Seed = seed, Threads = 1)

        if (study (Random seed) |> Test.runWith settings hypothesis Unrestricted).Recommended.PValue < 0.1001 then
            1.0
        else
            0.0

    Array.Parallel.init 500 rejects |> Array.average

let private isNominal = withinError (sqrt (0.1 * 0.9 / 500.0)) 0.1

[<Tests>]
let tests =
    testList
        "resampling"
        [
            for method in [ PMethod.Parametric; PMethod.Bootstrap; PMethod.Permutation ] do
                test $"{method} depends on the seed, and not on the threads" {
                    let random = Random 20
                    let data = parallelRows random 40 3 |> withGaps random 0.1 |> summarise

                    let run seed threads =
                        let test =
                            data
                            |> Test.runWith
                                (Settings(PMethod = method, Replicates = 60, Seed = seed, Threads = threads))
                                mvc
                                Unrestricted

                        Expect.equal test.Unmodified.PMethod method "The method"
                        test.Resamples.Value.Values

                    Expect.equal (run 1 4) (run 1 1) "The statistics"
                    Expect.notEqual (run 2 1) (run 1 1) "Another seed's"
                }

            test "parametric p-values agree with the exact law, Bartlett's too" {
                let data = sampleBy "group" "baumann.csv"

                let test method =
                    data |> Test.runWith (Settings(PMethod = method, Replicates = 4000)) CommonCovariance Unrestricted

                let simulated, exact = test PMethod.Parametric, test PMethod.Exact
                withinError simulated.Unmodified.MonteCarloError exact.PValue simulated.PValue
                withinError simulated.Recommended.MonteCarloError exact.Recommended.PValue simulated.Recommended.PValue
            }

            test "permutations approach the p-value of all rearrangements" {
                let rows = skewed (Random 21) 9 |> Array.map (Array.take 2)
                let statistic rows = (summarise rows |> Test.run mvc Unrestricted).Statistic

                let swapped bits =
                    rows |> Array.mapi (fun i row -> if (bits >>> i) % 2 = 1 then Array.rev row else row)

                let observed = statistic rows * (1.0 - 1e-9)

                let expected =
                    [ 0..511 ] |> List.averageBy (fun bits -> if statistic (swapped bits) >= observed then 1.0 else 0.0)

                let test =
                    summarise rows
                    |> Test.runWith (Settings(PMethod = PMethod.Permutation, Replicates = 10_000)) mvc Unrestricted

                withinError test.Unmodified.MonteCarloError expected test.PValue
            }

            test "on skewed scores, permutations keep their level where normal theory does not" {
                let forms random = summarise (skewed random 40)
                let groups random = summariseGroups [ skewed random 12; skewed random 30 ]
                isNominal (level PMethod.Permutation mvc forms)
                isNominal (level PMethod.Permutation GroupsAlike groups)
                Expect.isGreaterThan (level PMethod.Exact mvc forms) 0.2 "Normal theory"
            }

            test "so does the bootstrap, when the means differ" {
                let study random =
                    skewed random 150 |> Array.map (Array.mapi (fun j x -> x + float j)) |> summarise

                isNominal (level PMethod.Bootstrap (EqualCovariances AllColumns) study)
            }

            test "parametric p-values keep their level in a small incomplete sample" {
                isNominal (
                    level PMethod.Parametric mvc (fun random ->
                        parallelRows random 16 2 |> withGaps random 0.2 |> summarise)
                )
            }

            test "each test says which method it got" {
                let result =
                    sample "sleep.csv"
                    |> Symmetry.testWith (Settings(PMethod = PMethod.Permutation, Replicates = 99)) AllColumns

                let methods = [ for test in result.Tests -> test.Unmodified.PMethod ]
                Expect.equal methods [ PMethod.Permutation; PMethod.Bootstrap; PMethod.Permutation ] "mvc, vc and m"
            }

            test "a resample that lacks a column counts as exceeding the statistic" {
                let rows =
                    parallelRows (Random 26) 30 2 |> Array.mapi (fun i row -> if i < 3 then row else [| row[0]; nan |])

                let settings = Settings(PMethod = PMethod.Bootstrap, Replicates = 100)

                let result =
                    summarise rows
                    |> Models.compareWith
                        settings
                        (Hypothesis.parse "equal/spherical")
                        (Hypothesis.parse "free/diagonal")

                let failed = result.Headline.Resamples.Value.Values |> Array.filter Option.isNone |> Array.length
                Expect.isGreaterThan result.Headline.PValue (float failed / 101.0) "p"
                mentions [ $"{failed} of 100 resamples could not be fitted" ] (String.Concat result.Notes)
            }

            test "moments alone cannot be permuted" {
                refused [ "need the rows"; "PMethod.Parametric" ] (fun () ->
                    sample "wilks-1946.json" |> Symmetry.testWith (Settings(PMethod = PMethod.Permutation)) AllColumns)
            }

            test "it reports progress, and stops when asked" {
                let progress, data = Recorder(), sample "sleep.csv"
                let run settings () = data |> Symmetry.testWith settings AllColumns |> ignore
                run (Settings(PMethod = PMethod.Parametric, Replicates = 50, Threads = 1, Progress = progress)) ()
                Expect.isAscending progress.Shares "Shares"
                Expect.equal (Seq.last progress.Shares) 1.0 "The last"
                Expect.throwsT<OperationCanceledException> (run (Settings(Cancellation = CancellationToken true))) ""
            }
        ]
