/// People who are measured many times, and rows that share a class.
module Wilks.Tests.RepeatTests

open System
open Expecto
open Wilks

/// A person, a visit, and two devices that were read together while the true value moved.
let private readings (random: Random) (counts: int seq) =
    [|
        for person, count in Seq.indexed counts do
            let level, ownBias = 10.0 * gaussian random, gaussian random

            for visit in 1..count do
                let truth = level + 5.0 * gaussian random
                person, visit, truth + 1.0 + ownBias + gaussian random, truth + gaussian random
    |]

let private wide rows =
    csv "id,A,B" [ for person, _, a: float, b: float in rows -> $"P{person},{a:R},{b:R}" ] |> read

let private long (random: Random) rows =
    let lines =
        [|
            for person, visit, a: float, b: float in rows do
                yield! [ $"P{person},{visit},A,{a:R}"; $"P{person},{visit},B,{b:R}" ]
        |]

    random.Shuffle lines

    csv "id,visit,method,y" lines
    |> readWith (ReadOptions(Layout = LongLayout("id", "method", "y"), Replicates = true, Columns = [ "A"; "B" ]))

let private pairOf (data: Summary) = (Agreement.test AllColumns data).Pairs[0].Recommended

/// Zou's (2013) bias and SD, from each person's differences.
let private byDefinition rows =
    let people =
        [
            for _, own in Array.groupBy (fun (person: int, _, _, _) -> person) rows ->
                [| for _, _: int, a, b in own -> a - b |]
        ]

    let squares (values: float seq) = let mean = Seq.average values in Seq.sumBy (fun x -> (x - mean) ** 2.0) values
    let means = List.map Array.average people
    let inside = List.sumBy squares people / float (rows.Length - people.Length)
    let lost = 1.0 - List.averageBy (fun (own: float array) -> 1.0 / float own.Length) people
    [ List.average means; sqrt (squares means / float (people.Length - 1) + lost * inside) ]

/// Two forms that are given out by class, where a third of the variance lies between classes.
let private classes (count: int) (shift: float) (random: Random) =
    let lines =
        [
            for number in 1..count do
                let own = 0.7 * gaussian random + shift * float (number % 2)
                for _ in 1..15 -> $"c{number},f{number % 2},{own + gaussian random:R}"
        ]

    csv "class,form,y" lines
    |> readWith (ReadOptions(Group = "form", Cluster = "class"))
    |> Groups.test NoAnchor

[<Tests>]
let tests =
    testList
        "repeated readings"
        [
            // Roy's test of the long table simulates its p-value, which takes the time.
            slow
            <| property
                "a row for each pair and a shuffled long table both give Zou's limits"
                12
                (between 3 400)
                (fun most random ->
                    let rows =
                        readings random [ for person in 0..13 -> if person < 2 then most else random.Next(1, most) ]

                    for pair in [ pairOf (wide rows); pairOf (long random rows) ] do
                        Expect.equal pair.Count 14L "The people"
                        allClose 1e-9 (byDefinition rows) [ pair.Bias.Estimate; pair.Sd ])

            test "one person may have 100,000 readings, and another one" {
                let rows = readings (Random 1) [ 100_000; 1; 40; 3; 7 ]
                let pair = pairOf (long (Random 2) rows)
                allClose 1e-9 (byDefinition rows) [ pair.Bias.Estimate; pair.Sd ]
            }

            slow
            <| test "with 12 people, the interval of the upper limit covers" {
                let coversUpper (random: Random) =
                    covers
                        (1.0 + 1.959964 * sqrt 3.0)
                        (pairOf (wide (readings random [ for _ in 1..12 -> random.Next(2, 20) ]))).UpperLimit

                within 0.92 0.99 (rateOf 400 coversUpper)
            }

            test "replicates in columns are paired only if they move together, and the report says which" {
                let rows = readings (Random 3) (List.replicate 30 3) |> Array.chunkBySize 3

                let run (second: int -> int) =
                    [|
                        for own in rows ->
                            Array.append
                                [| for _, _, a, _ in own -> a |]
                                [| for _, _, _, b in Array.permute second own -> b |]
                    |]
                    |> summarise
                    |> Agreement.test (Sets(partition [ 3; 3 ]))

                let inOrder, turned = run id, run (fun k -> (k + 1) % 3)
                Expect.equal (inOrder.AreLinked, turned.AreLinked) (true, false) "Linked"
                close 1e-9 (byDefinition (Array.concat rows)).[1] inOrder.Pairs[0].Recommended.Sd
                mentions [ "paired by their order" ] (inOrder.ToDetailedText().Replace('\n', ' '))
            }

            test "the standard error of measurement is that of Shrout and Fleiss's mean squares" {
                let result = Agreement.test AllColumns (sample "judges.csv")
                let sem = sqrt (1.02 + (32.49 - 1.02) / 6.0)
                close 1e-3 sem result.MeasurementError.Estimate
                close 1e-3 (1.96 * sqrt 2.0 * sem) result.SmallestDetectableChange.Estimate
            }

            test "forms that are given out by class keep their level, and a plain difference is found" {
                within 0.02 0.08 (rateOf 500 (fun random -> (classes 16 0.0 random).Outcome.IsRejected))
                within 0.97 1.0 (rateOf 100 (fun random -> (classes 16 2.5 random).Outcome.IsRejected))
            }

            test "six classes are too few to tell" {
                let result = classes 6 2.5 (Random 1)
                Expect.equal result.Outcome Outcome.NoVerdict result.Verdict
                mentions [ "No verdict"; "class"; "6" ] result.Verdict
            }
        ]
