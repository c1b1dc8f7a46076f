module Wilks.Tests.PowerTests

open Expecto
open MathNet.Numerics
open MathNet.Numerics.Distributions
open MathNet.Numerics.LinearAlgebra
open Wilks

let private mvc, vc = Parallel AllColumns, EqualCovariances AllColumns

let private pair gap =
    Population.FromMoments([ "a"; "b" ], vectorOf [ 0.0; gap ], matrixOf [ [ 1.0; 0.5 ]; [ 0.5; 1.0 ] ])

let private many = Settings(Replicates = 20_000)

/// The power of a two-sided t test at 5%, from the noncentral F law.
let private powerOfT (df: float) (noncentrality: float) =
    let square = StudentT.InvCDF(0.0, 1.0, df, 0.975) ** 2.0

    [ 0..100 ]
    |> List.sumBy (fun j ->
        Poisson.PMF(noncentrality / 2.0, j)
        * SpecialFunctions.BetaRegularized(df / 2.0, 0.5 + float j, df / (df + square)))

[<Tests>]
let tests =
    testList
        "power"
        [
            test "for two forms' means it is the paired t test's" {
                let power = pair 0.8 |> Power.atWith many 8L mvc vc
                close 1e-10 (log (1.0 + 0.64)) power.Centre
                withinError power.SimulatedSe (powerOfT 7.0 (8.0 * 0.64)) power.Simulated
            }

            test "for two groups' means it is Student's" {
                let group mean =
                    Population.FromMoments([ "a" ], vectorOf [ mean ], Matrix<float>.Build.DenseIdentity 1)

                let population = Population.FromGroups [ struct ("x", 0.25, group 0.0); struct ("y", 0.75, group 1.0) ]
                let power = population |> Power.atWith many 20L GroupsAlike CommonCovariance
                withinError power.SimulatedSe (powerOfT 18.0 (5.0 * 15.0 / 20.0)) power.Simulated
            }

            test "under the null it is the level, even with four people" {
                let power = pair 0.0 |> Power.atWith many 4L mvc Unrestricted
                close 1e-9 0.05 power.Noncentral
                withinError power.SimulatedSe 0.05 power.Simulated
                refused [ "no sample size" ] (fun () -> pair 0.0 |> Power.sampleSize 0.8 mvc Unrestricted)
            }

            test "the sample size is the smallest that reaches the target" {
                let population, few = Population.ofFile (samplePath "population.json"), Settings(Replicates = 400)
                let plan = population |> Power.sampleSizeWith few 0.8 mvc Unrestricted
                let fewer = population |> Power.atWith few (plan.N - 1L) mvc Unrestricted
                Expect.isTrue (fewer.Simulated < 0.8 && 0.8 <= plan.Simulated) $"{fewer.Simulated} and {plan.Simulated}"
            }

            test "so it is in a small sample, where the noncentral law is far too hopeful" {
                let plan = pair 1.5 |> Power.sampleSizeWith many 0.8 mvc vc
                let power (n: int64) = powerOfT (float n - 1.0) (float n * 2.25)
                Expect.isTrue (power (plan.N - 1L) < 0.8 && 0.8 <= power plan.N) $"N = {plan.N}"
            }

            test "with no exact law, the power under the null is still the level" {
                let population =
                    Population.FromMoments(
                        columnNames 4,
                        vectorOf [ 0.0; 0.0; 0.0; 0.0 ],
                        Matrix<float>.Build.DenseIdentity 4
                    )

                let power = population |> Power.at 10L (Hypothesis.parse "free/toeplitz") Unrestricted
                withinError (sqrt 2.0 * power.SimulatedSe) 0.05 power.Simulated
            }

            test "taken as it stands, a pilot's centre is its own statistic over N" {
                let pilot, settings = sample "sleep.csv", Settings(Replicates = 1, Calibrate = false)
                let power = Population.ofPilot pilot |> Power.atWith settings 30L mvc Unrestricted
                close 1e-10 ((Test.run mvc Unrestricted pilot).Statistic / 10.0) power.Centre
            }

            test "pilots of 20 recommend too many people as often as too few, and their range holds the truth" {
                let mean = vectorOf [ 0.0; 0.0; 0.0; 0.35 ]
                let covariance = Matrix<float>.Build.Dense(4, 4, fun i j -> if i = j then 1.0 else 0.5)

                let needed =
                    Population.FromMoments(columnNames 4, mean, covariance) |> Power.sampleSize 0.8 mvc Unrestricted

                let plans =
                    Array.Parallel.init 150 (fun seed ->
                        Population.ofPilot (summarise (draw (System.Random seed) 20 mean covariance))
                        |> Power.sampleSizeWith (Settings(Replicates = 100, Threads = 1)) 0.8 mvc Unrestricted)

                let share holds =
                    plans |> Array.averageBy (fun plan -> if holds plan.NRange (float needed.N) then 1.0 else 0.0)

                closeOn 1.0 0.12 0.5 (share (fun range truth -> range.Estimate < truth))

                Expect.isGreaterThan
                    (share (fun range truth -> range.Lower <= truth && truth <= range.Upper))
                    0.75
                    "The range"
            }

            test "too few people are refused" { refused [ "at least 3" ] (fun () -> pair 1.0 |> Power.at 2L mvc vc) }
        ]
