/// Scores that are not normal are noticed, and keep the level.
module Wilks.Tests.ShapeTests

open System
open Expecto
open Wilks
open Wilks.Kernel
open Wilks.Tests.Studies

[<Tests>]
let tests =
    testList
        "looks at shapes"
        [
            for name, law, gaps, sizes in
                [
                    "a few gaps", ScoreLaw.Exponential, Gaps.Scattered, [| 200; 30 |]
                    "drop-out", ScoreLaw.Exponential, Gaps.DropOut, [| 200; 30 |]
                    "ten ratings in one", ScoreLaw.FivePoint, Gaps.None, [| 100; 10 |]
                ] do
                slow
                <| test $"skewed groups of unequal sizes keep the level, with {name}" {
                    let study = RandomStudy(sizes, 3, law, 0.5, gaps, 0, 1.0, 0.0)

                    let rejects seed =
                        Summary.FromRows(
                            study.Rows(Random seed, Departure.None),
                            columnNames 3,
                            Array.map string study.Groups
                        )
                        |> Problem.catch (Groups.testWith alone NoAnchor)
                        |> Result.exists _.Rejects

                    within 0.02 0.08 (share 400 rejects)
                }

            for law, words in
                [
                    ScoreLaw.Binary, "has only 2 values"
                    ScoreLaw.FivePoint, "has only 5 values"
                    ScoreLaw.Ceiling, "at its ceiling"
                    ScoreLaw.Exponential, "are skewed"
                ] do
                test $"{law} scores are not said to look normal" {
                    mentions
                        [ words ]
                        (rowsOf law Gaps.None 150 3 Departure.None 3 |> summarise |> Symmetry.test AllColumns |> oneLine)
                }

            test "normal scores show no skewness, whoever lacks them" {
                let isSkewed seed =
                    let rows =
                        RandomStudy([| 1000 |], 2, ScoreLaw.Normal, 0.95, Gaps.DropOut, 0, 1.0, 0.0)
                            .Rows(Random seed, Departure.None)

                    let free = summarise rows |> fitOf Unrestricted
                    (nonNull (ColumnShapes((nonNull free.Data.Rows).Weighted, free.Point).MostSkewed)).LogP < log 0.05

                within 0.01 0.15 (share 100 isSkewed)
            }

            slow
            <| test "a small skewed group beside a large normal one is seldom called different" {
                let rejects seed =
                    let study = RandomStudy([| 30; 150 |], 3, ScoreLaw.Mixed, 0.3, Gaps.None, 0, 1.0, 0.0)

                    let data =
                        Summary.FromRows(
                            study.Rows(Random seed, Departure.None),
                            columnNames 3,
                            Array.map string study.Groups
                        )

                    (Test.runWith alone GroupsAlike Unrestricted data).Recommended.PValue <= 0.05

                within 0.02 0.1 (share 1000 rejects)
            }

            test "the kept rows depend on the scores alone, and the p-value has their error" {
                let rows = rowsOf ScoreLaw.Lognormal Gaps.None 60_000 3 Departure.None 4
                let lines = "a,b,c" :: [ for row in rows -> String.Join(',', row |> Array.map _.ToString("F3")) ]
                let best (ending: string) = (read (String.Join(ending, lines)) |> Test.run mvc Unrestricted).Recommended
                let plain = best "\n"
                close 1e-7 plain.PValue (best "\r\n").PValue
                close 1e-7 plain.PValue (best "\n\n").PValue

                Expect.isTrue
                    (plain.MonteCarloError > 0.0 && plain.MonteCarloError < 0.05)
                    $"The error is {plain.MonteCarloError}"
            }
        ]
