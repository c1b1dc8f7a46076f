/// The looks share alpha by one rule, which misses no plain difference.
module Wilks.Tests.LookTests

open System
open System.Text.Json
open Expecto
open Wilks
open Wilks.Kernel
open Wilks.Tests.Studies

[<Tests>]
let tests =
    testList
        "looks"
        [
            for name, hypothesis in [ "mvc", mvc; "toeplitz", Hypothesis.parse "free/toeplitz" ] do
                for gaps in [ Gaps.DropOut; Gaps.Scattered ] do
                    test $"{name} rejects a form with four times the SD on skewed scores with gaps: {gaps}" {
                        let rejects seed =
                            let data = rowsOf ScoreLaw.Lognormal gaps 200 5 Departure.FourTimesTheSd seed |> summarise
                            (Test.runWith alone hypothesis Unrestricted data).Recommended.PValue <= 0.05

                        Expect.isGreaterThan (share 60 rejects) 0.96 "The power"
                    }

            property "the verdict's p is the least p over share, and the shares sum to 1" 40 (between 0 7)
            <| fun law random ->
                let study =
                    RandomStudy(
                        [| 60 |],
                        3,
                        enum<ScoreLaw> law,
                        0.5,
                        enum<Gaps>(random.Next 4),
                        random.Next 5,
                        1.0,
                        0.0
                    )

                let result =
                    study.Rows(random, enum<Departure>(random.Next 5))
                    |> summarise
                    |> Symmetry.testWith alone AllColumns

                let headline = JsonDocument.Parse(result.ToJson()).RootElement.GetProperty "headline"

                let looks =
                    [
                        for look in headline.GetProperty("looks").EnumerateArray() ->
                            look.GetProperty("p").GetDouble(), look.GetProperty("share").GetDouble()
                    ]

                within (1.0 - 1e-9) (1.05 + 1e-9) (List.sumBy snd looks)
                close 1e-9 (List.min (1.0 :: [ for p, share in looks -> p / share ])) result.Recommended.PValue

            test "the manual has the code's table of looks" {
                let rows =
                    IO.File.ReadLines(IO.Path.Join(root, "domain/Wilks/Verdict/Looks.fs"))
                    |> Seq.filter _.StartsWith("/// |")
                    |> Seq.map _.Substring(4)

                Expect.hasLength rows 9 "The lines"

                mentions
                    [ String.Join('\n', rows) + "\n\n" ]
                    (IO.File.ReadAllText(IO.Path.Join(root, "docs/methods.md")))
            }

            for name, draw, least in
                [
                    "0.4 SD between heavy-tailed groups of 100",
                    (fun _ ->
                        RandomStudy([| 100; 100 |], 3, ScoreLaw.Student, 0.6, Gaps.None, 0, 1.0, 0.0),
                        Departure.SlightlyHigher),
                    0.78
                    "2 SD between groups of five classes",
                    (fun random ->
                        RandomStudy([| 120; 120 |], 3, ScoreLaw.Normal, 0.5, Gaps.None, 0, 1.0, 0.0)
                            .InClusters(random, 5),
                        Departure.TwoSdsHigher),
                    0.9
                ] do
                slow
                <| test $"{name} is found, and no difference is not" {
                    let rejects (departs: bool) seed =
                        let random = Random seed
                        let (study: RandomStudy), departure = draw random
                        let rows = study.Rows(random, (if departs then departure else Departure.None))

                        let cluster i =
                            match study.Clusters with
                            | NonNull own -> own[i]
                            | Null -> i

                        let groups = study.Groups

                        let lines =
                            rows |> Array.mapi (fun i row -> $"""{groups[i]},{cluster i},{String.Join(',', row)}""")

                        let options =
                            ReadOptions(
                                Group = "arm",
                                Columns = [| "a"; "b"; "c" |],
                                Cluster = (if isNull study.Clusters then null else "class")
                            )

                        (readWith options (String.Join('\n', Array.append [| "arm,class,a,b,c" |] lines))
                         |> Groups.testWith alone NoAnchor)
                            .Rejects

                    Expect.isGreaterThan (share 500 (rejects true)) least "The power"
                    within 0.025 0.065 (share 1500 (rejects false))
                }

            test "one form of many decides the verdict, where the test of everything misses it" {
                let p = 40

                let covariance =
                    MathNet.Numerics.LinearAlgebra.Matrix<float>.Build.Dense(
                        p,
                        p,
                        fun i j -> if i = j then 1.0 else 0.5
                    )

                let means = vectorOf (0.4 :: List.replicate (p - 1) 0.0)

                let result =
                    Summary.FromCovariance(columnNames p, 100L, means, covariance, Divisor.N)
                    |> Symmetry.test AllColumns

                Expect.isGreaterThan result.Headline.Recommended.PValue 0.9 "The test of everything"
                Expect.equal (result.Outcome, result.Recommended.Method) (Outcome.Rejected, "bonferroni") "The verdict"
                mentions [ "the mean of x1 is higher than the rest" ] result.Verdict
            }

            test "a step that is beyond doubt takes its rung of the ladder with it" {
                let p = 30
                let loading j = if j = 0 then 0.2 else 0.8

                let covariance =
                    MathNet.Numerics.LinearAlgebra.Matrix<float>.Build.Dense(
                        p,
                        p,
                        fun i j -> if i = j then 1.0 else loading i * loading j
                    )

                let result = Summary.FromCovariance(columnNames p, 400L, null, covariance, Divisor.N) |> Ladder.test
                let tau = result.Tests |> Seq.find (fun t -> t.Null.Id = "tau-equivalent" && t.Alternative.Id = "free")
                Expect.isGreaterThan tau.Recommended.PValue 0.5 "Against the free model"
                Expect.equal (nonNull result.Simplest).Id "congeneric" "The simplest model"
            }

            slow
            <| test "neither far rows nor single forms raise the level of ten lognormal forms" {
                let rejects seed =
                    let rows = rowsOf ScoreLaw.Lognormal Gaps.None 50 10 Departure.None seed
                    (rows |> summarise |> Symmetry.test AllColumns).Outcome.IsRejected

                within 0.02 0.08 (share 400 rejects)
            }
        ]
