/// The level and the power of the verdict on groups that are many, unequal, or made of a few clusters.
module Wilks.Tests.GroupLevelTests

open System
open Expecto
open MathNet.Numerics.Distributions
open Wilks

let private alone = Settings(Threads = 1)

let private share (studies: int) (holds: Random -> bool) =
    Array.Parallel.init studies (Random >> holds)
    |> Array.averageBy (fun yes -> if yes then 1.0 else 0.0)

/// Classes of these sizes are dealt out to the arms in turn. The first arm is so much higher on a.
let private classes (sizes: int list) (arms: int) (gap: float) (random: Random) =
    [
        for place, size in List.indexed sizes do
            let own = 0.4 * gaussian random, 0.4 * gaussian random

            for _ in 1..size do
                let level, shift = 0.7 * gaussian random, (if place % arms = 0 then gap else 0.0)

                place % arms,
                place,
                level + fst own + shift + 0.6 * gaussian random,
                level + snd own + 0.6 * gaussian random
    ]

let private byClass (options: ReadOptions) rows =
    csv "arm,class,a,b" [ for arm, place, a: float, b: float in rows -> $"G{arm},{place},{a:R},{b:R}" ]
    |> readWith options

let private inArms = byClass (ReadOptions(Group = "arm", Cluster = "class", Columns = [| "a"; "b" |]))
let private unequal = [ 5; 8; 10; 12; 20; 30; 60; 150 ]

let private lognormal (sizes: int list) (columns: int) (spread: float) (random: Random) =
    summariseGroups
        [
            for size in sizes ->
                parallelRows random size columns |> Array.map (Array.map (fun x -> exp (spread * x / sqrt 2.0)))
        ]

[<Tests>]
let tests =
    testList
        "levels of groups"
        [
            test "a gap between forms in clusters has the paired t test of the clusters' means" {
                let rows = classes unequal 1 0.9 (Random 1)

                let gaps =
                    [|
                        for _, own in List.groupBy (fun (_, place, _, _) -> place) rows ->
                            own |> List.averageBy (fun (_, _, a, b) -> a - b)
                    |]

                let error = sqrt ((gaps |> Array.sumBy (fun gap -> pown (gap - Array.average gaps) 2)) / 7.0 / 8.0)
                let p = 2.0 * StudentT.CDF(0.0, 1.0, 7.0, -abs(Array.average gaps) / error)

                let result =
                    byClass (ReadOptions(Cluster = "class", Columns = [| "a"; "b" |])) rows |> Symmetry.test AllColumns

                let look = result.Recommended.Looks |> List.find (fun own -> own.Name = "single forms")
                close 1e-9 (2.0 * p) (exp look.LogP) // the gap and the SD ratio share the look
            }

            slow
            <| test "twenty groups of three classes keep the level" {
                let rejects random =
                    (classes (List.replicate 60 15) 20 0.0 random |> inArms |> Groups.testWith alone NoAnchor).Rejects

                within 0.02 0.08 (share 300 rejects)
            }

            slow
            <| test "one large class among eight does not hide a gap of 2 SD" {
                let rejects gap random =
                    (classes unequal 2 gap random |> inArms |> Groups.testWith alone NoAnchor).Rejects

                Expect.isGreaterThan (share 200 (rejects 2.0)) 0.75 "The power"
                within 0.002 0.065 (share 1000 (rejects 0.0))
            }

            slow
            <| test "15 lognormal people beside 300 keep the level" {
                within
                    0.025
                    0.065
                    (share 600 (fun random ->
                        (lognormal [ 300; 15 ] 2 1.0 random |> Groups.testWith alone NoAnchor).Rejects))
            }

            slow
            <| test "small skewed groups that share only their means keep the level" {
                let rejects random =
                    (lognormal (List.replicate 10 15) 1 1.0 random
                     |> Models.compareWith alone (Hypothesis.parse "common-free/free") Unrestricted)
                        .Rejects

                within 0.02 0.1 (share 200 rejects)
            }

            slow
            <| test "600 skewed groups keep all their rows, and are permuted" {
                let data = lognormal (List.replicate 600 45) 3 0.5 (Random 1)
                let result = Groups.testWith alone NoAnchor data
                Expect.equal (nonNull data.Rows).Weighted.Length 27_000 "The rows"
                Expect.equal result.Recommended.Method "permutation" "The law"
                Expect.isFalse result.Rejects "A true hypothesis"
            }

            test "a constant group is named, with remedies that leave something to test" {
                let groups = [ [| [| 5.0 |]; [| 5.0 |]; [| 5.0 |] |]; [| [| 3.0 |]; [| 5.0 |]; [| 4.0 |] |] ]

                refused [ "group '1'"; "ReadOptions.Where"; "mvc against vc" ] (fun () ->
                    summariseGroups groups |> Groups.test NoAnchor)

                close
                    1e-9
                    (2.0 * StudentT.CDF(0.0, 1.0, 4.0, -sqrt 3.0))
                    (summariseGroups groups |> Test.run GroupsAlike CommonCovariance).PValue
            }
        ]
