module Wilks.Tests.GroupTests

open System
open Expecto
open FsCheck.FSharp
open MathNet.Numerics.Distributions
open Wilks

/// Groups, anchor columns and other columns.
let private shapes = Gen.zip3 (between 2 4) (between 1 2) (between 1 3)
let private anyGroups (random: Random) k p = List.init k (fun _ -> anyRows random (p + random.Next(3, 20)) p)

let private outcomes design groups =
    (summariseGroups groups |> Groups.test design).Tests
    |> Seq.collect (fun t -> [ t.Statistic; t.Recommended.Statistic; t.Log10PValue ])

let private shares columns groups = { Columns = columns; Groups = groups }
let private tree = Shared([ "x4" ], [ shares [ "x2" ] [ "1"; "2" ]; shares [ "x1" ] [ "1"; "2"; "3" ] ])

[<Tests>]
let tests =
    testList
        "groups"
        [
            property "λ(a,c) = λ(a,b) · λ(b,c) along every chain, with df and moments" 25 shapes
            <| fun (k, q, r) random ->
                let tests = (summariseGroups (anyGroups random k (q + r)) |> Groups.test (Anchor(columnNames q))).Tests

                let chains =
                    Seq.allPairs tests tests |> Seq.filter (fun (a, b) -> a.Alternative.Id = b.Null.Id) |> Seq.toList

                Expect.hasLength chains 16 "Chains among the six models"

                for first, second in chains do
                    let whole =
                        tests
                        |> Seq.find (fun t -> t.Null.Id = first.Null.Id && t.Alternative.Id = second.Alternative.Id)

                    close 1e-10 whole.Statistic (first.Statistic + second.Statistic)
                    close 1e-10 ((lawOf whole).Moment 0.3) ((lawOf first).Moment 0.3 * (lawOf second).Moment 0.3)
                    close 1e-10 whole.Log10PValue (first * second).Log10PValue
                    Expect.equal (first.DegreesOfFreedom + second.DegreesOfFreedom) (lawOf whole).DegreesOfFreedom "df"

            property "relabelling groups changes nothing" 25 shapes
            <| fun (k, q, r) random ->
                let groups, design = anyGroups random k (q + r), Anchor(columnNames q)
                allClose 1e-10 (outcomes design groups) (outcomes design (List.rev groups))

            property "nor does a block-triangular affine map" 25 shapes
            <| fun (k, q, r) random ->
                let p = q + r
                let groups, design, shift = anyGroups random k p, Anchor(columnNames q), (noise random 1 p).Row 0

                let map =
                    (noise random p p)
                        .MapIndexed(fun i j x ->
                            if i < q && j >= q then 0.0
                            elif i = j then x + 6.0
                            else x)

                let moved = groups |> List.map (Array.map (fun row -> (map * vectorOf row + shift).ToArray()))
                allClose 1e-9 (outcomes design groups) (outcomes design moved)

            property "Box's M and MANOVA's lambda follow their definitions" 25 (Gen.zip (between 2 4) (between 1 4))
            <| fun (k, p) random ->
                let groups = anyGroups random k p
                let factors = (summariseGroups groups |> Groups.test NoAnchor).Factors
                let within, all = groups |> List.map scatterOfRows |> List.reduce (+), Array.concat groups

                let term (scatter: MathNet.Numerics.LinearAlgebra.Matrix<float>) df =
                    float df * log ((scatter / float df).Determinant())

                let m =
                    term within (all.Length - k)
                    - (groups |> List.sumBy (fun rows -> term (scatterOfRows rows) (rows.Length - 1)))

                closeOn 1.0 1e-10 m factors[0].Test.Recommended.Statistic
                close 1e-10 (within.Determinant() / (scatterOfRows all).Determinant()) factors[1].Test.Criterion

            property "for two groups and one column, the test of means is Student's" 25 (Gen.two (between 3 20))
            <| fun (m, n) random ->
                let a, b, df = parallelRows random m 1, parallelRows random n 1, float (m + n - 2)
                let error = sqrt ((scatterOfRows a + scatterOfRows b).Trace() / df * (1.0 / float m + 1.0 / float n))
                let expected = 2.0 * StudentT.CDF(0.0, 1.0, df, -(meanOfRows a - meanOfRows b).L1Norm() / error)
                close 1e-9 expected (summariseGroups [ a; b ] |> Test.run GroupsAlike CommonCovariance).PValue

            property "a hierarchy's stages multiply to its headline, whatever the order of the columns" 20 (between 3 5)
            <| fun k random ->
                let data = summariseGroups (anyGroups random k 4)
                let result = Groups.test tree data
                let product = result.Factors |> Seq.map _.Test |> Seq.reduce (*)
                close 1e-10 result.Headline.Log10PValue product.Log10PValue
                close 1e-10 1.0 (result.Factors |> Seq.sumBy _.Share)

                let reordered =
                    data |> Summary.select (List.randomShuffleWith random (columnNames 4)) |> Groups.test tree

                close 1e-10 result.Headline.Statistic reordered.Headline.Statistic

            for name, analyse in
                [
                    "an anchor", Groups.test (Anchor [ "x1" ])
                    "a hierarchy", Groups.test tree
                    "Votaw's samples", (fun data -> Symmetry.test (Sets(partition [ 1; 3 ])) data :> Analysis)
                ] do
                slow
                <| test $"p-values are uniform in small, unequal groups, with {name}" {
                    let random = Random 9

                    let study _ =
                        summariseGroups [ for n in [ 6; 7; 11; 25 ] -> parallelRows random n 4 ] |> analyse

                    let pValues =
                        Array.init
                            800
                            (study
                             >> _.Tests
                             >> Seq.collect (fun t -> [ t.PValue; t.Recommended.PValue ])
                             >> Seq.toArray)

                    Array.iter uniform (Array.transpose pValues)
                }

            test "a failed premise is stated" {
                let random = Random 10
                let abler = parallelRows random 80 2 |> Array.map (Array.map ((+) 2.0))
                let result = summariseGroups [ parallelRows random 80 2; abler ] |> Groups.test (Anchor [ "x1" ])
                mentions [ "premise fails"; "the anchor" ] (result.ToText().Replace('\n', ' '))
            }

            test "each fault in a design has its own message" {
                let groups = anyGroups (Random 11) 3 4
                let data = summariseGroups groups
                refused [ "one sample"; "ReadOptions.Group" ] (fun () -> summarise groups[0] |> Groups.test NoAnchor)

                refused [ "no group '7'" ] (fun () ->
                    data |> Groups.test (Shared([], [ shares [ "x1" ] [ "1"; "7" ] ])))

                refused [ "overlap" ] (fun () ->
                    data |> Groups.test (Shared([], [ shares [ "x1" ] [ "1"; "2" ]; shares [ "x2" ] [ "2"; "3" ] ])))

                refused [ "not nested" ] (fun () -> data |> Test.run CommonCovariance (AnchorAlike [ "x1" ]))
                refused [ "swap" ] (fun () -> data |> Test.run Unrestricted GroupsAlike)

                refused [ "group '2'"; "at least 5 rows" ] (fun () ->
                    summariseGroups [ groups[0]; groups[1][..3] ] |> Groups.test NoAnchor)

                refused [ "group '2'"; "'x3' is constant" ] (fun () ->
                    summariseGroups [ groups[0]; Array.map (Array.updateAt 2 1.0) groups[1] ] |> Groups.test NoAnchor)
            }
        ]
