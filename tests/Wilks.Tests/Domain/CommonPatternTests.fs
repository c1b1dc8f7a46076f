/// Patterns that groups share, and the ranking of models.
module Wilks.Tests.CommonPatternTests

open System
open Expecto
open Wilks

let private arms =
    Summary.ofFileWith (ReadOptions(Group = "arm")) (fixture "Reference/designs/arms.csv")

let private commonTests =
    [
        property "a pattern that is common to all, in means too, is the pattern of one sample" 20 (between 0 5)
        <| fun choice random ->
            let covariance = [ "compound"; "toeplitz"; "ar1"; "huynh-feldt"; "free"; "ar1-heterogeneous" ][choice]
            let groups = [ parallelRows random 15 4; parallelRows random 25 4 ]
            let common = summariseGroups groups |> fitOf (Hypothesis.parse $"common-linear/common-{covariance}")
            let pooled = summarise (Array.concat groups) |> fitOf (Hypothesis.parse $"linear/{covariance}")
            close 1e-9 pooled.LogLikelihood common.LogLikelihood
            Expect.equal common.Parameters pooled.Parameters "Parameters"

            allClose
                1e-4
                (1.0 :: [ for own in pooled.NamedParameters -> own.StandardError ])
                (1.0 :: [ for own in common.NamedParameters -> own.StandardError ])

        test "a model file is shared too" {
            let path = fixture "Reference/model-compound.json"
            let columns = Compile.columnsOf [ Hypothesis.ofFile path ] |> Option.defaultValue (columnNames 4)

            let data =
                Summary.ofGroups
                    [ for g in 1..2 -> string g, Summary.ofRows columns (anyRows (Random g) 20 columns.Length) ]

            let ofModel name = (fitOf (Hypothesis.parse name) data).LogLikelihood
            close 1e-10 (ofModel "free/common-compound") (ofModel $"free/common-{path}")
            close 1e-10 (ofModel "common-equal/common-compound") (ofModel $"common-{path}")
        }

        test "models are ranked by AIC, and only nested pairs are tested" {
            let result =
                arms
                |> Models.rank (
                    List.map Hypothesis.parse [ "free/common-free"; "free/common-ar1"; "free/common-compound" ]
                )

            Expect.isAscending
                [ for fit in result.Models -> -2.0 * fit.LogLikelihood + 2.0 * float fit.Parameters ]
                "AIC"

            Expect.equal [ for test in result.Tests -> test.DegreesOfFreedom ] [ 8; 8 ] "The tests"
            mentions [ result.Models[0].Id + " has the lowest AIC" ] (oneLine result)
        }

        test "symmetry says that it left out arms that plainly differ" {
            mentions
                [ "'arm' was left out, and its groups plainly differ" ]
                (Summary.ofFile (fixture "Reference/designs/arms.csv") |> Symmetry.test AllColumns |> oneLine)
        }

        test "groups are not compared within a premise that fails" {
            let result = arms |> Symmetry.test AllColumns
            Expect.equal result.Outcome Outcome.NoVerdict result.Verdict
            mentions [ "not parallel within the groups" ] result.Verdict
        }

        for labels, warns in
            [
                [ "Baseline"; "Week 1"; "Week 2"; "Week 12" ], true
                [ "Day 1"; "Week 1"; "Month 1" ], true
                [ "Week 4"; "Week 8"; "Follow-up" ], true
                [ "Baseline"; "Week 4"; "Week 8" ], false
                [ "q7_t1"; "q7_t2"; "q7_t3" ], false
            ] do
            test $"""the steps of {String.concat ", " labels} are {if warns then "in doubt" else "equal"}""" {
                let result =
                    Summary.ofRows labels (parallelRows (Random 9) 20 labels.Length)
                    |> Models.fit (Hypothesis.parse "linear/free")

                Expect.equal ((oneLine result).Contains "equally spaced") warns "The warning"
            }
    ]

[<Tests>]
let tests = testList "common patterns" commonTests
