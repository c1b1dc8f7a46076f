/// Permutations and fits across the lanes of a vector, against their plain versions.
module Wilks.Tests.LaneTests

open System
open System.Threading
open Expecto
open FsCheck.FSharp
open Wilks
open Wilks.Kernel

let private designs =
    Gen.oneof
        [
            anyForms |> Gen.map (fun forms -> widthOf forms, 1, Parallel forms)
            anyForms |> Gen.map (fun forms -> widthOf forms, 2, ParallelAndAlike forms)
            Gen.elements
                [
                    3, 1, EqualCovariances AllColumns
                    3, 3, GroupsAlike
                    3, 2, CommonCovarianceAndAnchorMean [ "x1" ]
                ]
        ]

let private lanesFor (hypothesis: Hypothesis) (data: Summary) =
    let fit = fitOf hypothesis data
    let rows = RowSet.Of((nonNull data.Rows).Weighted, data.Variables.Count, data.Groups.Count)
    LanePermutations(rows, nonNull fit.Compiled.Model.Exchangeability, fit.Point), nonNull fit.Compiled.Model.ClosedForm

[<Tests>]
let tests =
    testList
        "lanes"
        [
            property "each lane's deviance is the plain one" 30 designs
            <| fun (p, k, hypothesis) random ->
                let data = summariseGroups (List.init k (fun g -> anyRows random (2 * p + 3 + g) p))
                let lanes, form = lanesFor hypothesis data
                let groups = lanes.Draw(LaneRandom(random.Next(), 0))
                let deviances = LaneFit(form, data.Sample.Counts, 1).Deviance groups

                for lane in 0 .. Numerics.Vector<float>.Count - 1 do
                    let own (values: Numerics.Vector<float> array) = values |> Array.map (fun value -> value[lane])

                    let moments =
                        [|
                            for group in groups -> Moments(group.Count, own group.Mean, Dense(p, p, own group.Scatter))
                        |]

                    close 1e-10 ((nonNull (form.Fit(moments, Array.zeroCreate (k * p)))).Deviance 1) deviances[lane]

            property
                "a permutation leaves an exchangeable null's fit as it was"
                30
                (designs |> Gen.filter (fun (_, _, h) -> h.IsParallel || h.IsParallelAndAlike || h.IsGroupsAlike))
            <| fun (p, k, hypothesis) random ->
                let data = summariseGroups (List.init k (fun g -> anyRows random (2 * p + 3 + g) p))
                let lanes, form = lanesFor hypothesis data

                let deviances = lanes.Deviances([| struct (form, 0) |], 0, 9, random.Next(), Work.Alone)

                allClose 1e-10 (Array.create 9 (fitOf hypothesis data).Solution.Deviance) deviances[0]

            // Sums of these powers tell where every score went.
            for name, hypothesis, groups, arrangements in
                [
                    "forms", Parallel AllColumns, [ [| [| 1.0; 2.0; 4.0; 8.0 |]; [| 16.0; 16.0; 16.0; 16.0 |] |] ], 24
                    "people",
                    GroupsAlike,
                    [ [| [| 1.0 |]; [| 2.0 |] |]; [| [| 4.0 |]; [| 8.0 |] |]; [| [| 16.0 |]; [| 32.0 |] |] ],
                    90
                ] do
                test $"every arrangement of {name} is equally likely" {
                    let lanes, _ = lanesFor hypothesis (summariseGroups groups)
                    let width = Numerics.Vector<float>.Count

                    let counts =
                        [
                            for first in 0..width..17_999 do
                                let drawn = lanes.Draw(LaneRandom(1, first))

                                for lane in 0 .. width - 1 ->
                                    [
                                        for group in drawn do
                                            for mean in group.Mean -> round (100.0 * mean[lane])
                                    ]
                        ]
                        |> List.countBy id

                    let expected = 18_000.0 / float arrangements
                    Expect.hasLength counts arrangements "The arrangements"
                    let chiSquare = counts |> List.sumBy (fun (_, count) -> (float count - expected) ** 2.0 / expected)
                    withinError (sqrt (2.0 * float (arrangements - 1))) (float (arrangements - 1)) chiSquare
                }

            test "a permutation does not depend on its lane or on the threads" {
                let data = summarise (anyRows (Random 1) 20 3)
                let lanes, _ = lanesFor (Parallel AllColumns) data
                let free = nonNull (fitOf Unrestricted data).Compiled.Model.ClosedForm

                let run first count threads =
                    lanes.Deviances(
                        [| struct (free, 0) |],
                        first,
                        count,
                        7,
                        Work(threads, null, CancellationToken.None)
                    )
                    |> Array.head

                Expect.equal (run 3 20 2) (run 0 23 1 |> Array.skip 3) "The deviances"
            }
        ]
