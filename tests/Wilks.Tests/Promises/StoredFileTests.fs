/// Files of every released format must keep opening whole. Never edit these fixtures: add the next version beside them.
module Wilks.Tests.StoredFileTests

open Expecto
open Wilks

[<Tests>]
let tests =
    testList
        "stored files"
        [
            test "summary, version 1" {
                let data = Summary.ofFile (fixture "Version1/summary.json")

                let strata =
                    [
                        for s in data.Sample.Strata ->
                            data.Groups[s.Group],
                            s.Observed,
                            s.Moments.Count,
                            s.Moments.Mean.ToArray(),
                            s.Moments.Scatter.ToArray()
                    ]

                Expect.sequenceEqual data.Variables [ "a"; "b" ] "Variables"

                Expect.equal
                    strata
                    [
                        "x", [| 0; 1 |], 8.0, [| 1e8; 2.0 |], [| 32.0; 8.0; 8.0; 16.0 |]
                        "x", [| 1 |], 5.0, [| 3.0 |], [| 8.0 |]
                        "x", [| 0 |], 1.0, [| 7.0 |], [| 0.0 |]
                        "y", [| 0; 1 |], 4.0, [| 0.0; 1.0 |], [| 16.0; 12.0; 12.0; 36.0 |]
                        "y", [| 0; 1 |], 6.0, [| 4.0 |], [| 30.0 |]
                    ]
                    "Samples"

                Expect.equal (nonNull data.Sample.Strata[4].Combinations).Values [| 1.0; 1.0 |] "The total"

                Expect.equal
                    (data.Sample.Strata[0].Moments.MeanLess(System.ReadOnlySpan [| 1e8; 2.0 |]))
                    [| 1e-9; 0.0 |]
                    "The remainder"
            }

            test "summary, version 2" {
                let data = Summary.ofFile (fixture "Version2/summary.json")
                Expect.equal (data.Count, List.ofSeq data.Variables) (40L, [ "a"; "b" ]) "The shape"
                Expect.equal (data.Sample.Strata[0].Moments.Scatter.ToArray()) [| 32.0; 8.0; 8.0; 16.0 |] "The scatter"
                mentions [ "Warning"; "class" ] (notesOf data)
            }

            test "model, version 1" {
                let opens name columns means covariances =
                    let path = fixture $"Version1/{name}.json"
                    Expect.equal (Hypothesis.ofFile path) (NamedPattern(path, columns, means, covariances)) name

                opens
                    "model-labels"
                    [ "a"; "b" ]
                    (Means.Labels [ "m"; "0" ])
                    (Covariances.Labels [ [ "v"; "0" ]; [ "0"; "w" ] ])

                opens
                    "model-bases"
                    []
                    (Means.Basis(matrixOf [ [ 1.0 ]; [ 2.0 ] ]))
                    (Covariances.Basis [ matrixOf [ [ 1.0; 0.5 ]; [ 0.5; 1.0 ] ] ])
            }

            test "population, version 1" {
                let contents name =
                    let population = Population.ofFile (fixture $"Version1/{name}.json")

                    List.ofSeq population.Groups,
                    population.Moments.Mean,
                    population.Moments.Covariance,
                    [ for s in population.Design.Sample.Strata -> s.Moments.Dimension, s.Moments.Count ]

                Expect.equal
                    (contents "population")
                    ([ "" ], [| 0.0; 0.2 |], [| 1.0; 0.5; 0.5; 2.0 |], [ 2, 0.5; 1, 0.25; 1, 0.25 ])
                    "One group"

                Expect.equal
                    (contents "population-groups")
                    ([ "x"; "y" ], [| 0.0; 1.0 |], [| 1.0; 2.0 |], [ 1, 0.25; 1, 0.75 ])
                    "Two"
            }

            test "a later version is refused, not misread" {
                refused [ "version 2"; "newer release" ] (fun () ->
                    read """{ "format": "wilks-summary", "version": 3, "variables": ["a"], "samples": [] }""")
            }
        ]
