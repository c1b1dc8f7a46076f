/// No plain difference is missed, no far row makes one, and a verdict that cannot be sound says so.
module Wilks.Tests.LookTests

open System
open System.Text.Json
open Expecto
open MathNet.Numerics.Distributions
open Wilks
open Wilks.Kernel

let private mvc = Parallel AllColumns

let private rowsOf law gaps (people: int) forms departure seed =
    RandomStudy([| people |], forms, law, 0.5, gaps, 0, 1.0, 0.0).Rows(Random seed, departure)

let private share studies (holds: int -> bool) =
    Array.Parallel.init studies holds |> Array.averageBy (fun yes -> if yes then 1.0 else 0.0)

let private alone = Settings(Threads = 1, Replicates = 200)
let private oneLine (report: Report) = report.ToText().Replace('\n', ' ')

let private withCell row column value (rows: float array array) =
    rows |> Array.updateAt row (Array.updateAt column value rows[row])

let private powerTests =
    [
        for name, hypothesis in [ "mvc", mvc; "toeplitz", Hypothesis.parse "free/toeplitz" ] do
            for gaps in [ Gaps.DropOut; Gaps.Scattered ] do
                test $"{name} rejects a form with four times the SD on skewed scores with gaps: {gaps}" {
                    let rejects seed =
                        let data = rowsOf ScoreLaw.Lognormal gaps 200 5 Departure.FourTimesTheSd seed |> summarise
                        (Test.runWith alone hypothesis Unrestricted data).Recommended.PValue <= 0.05

                    Expect.isGreaterThan (share 60 rejects) 0.96 "The power"
                }

        test "a typo does not hide a difference, and is named" {
            let rows = rowsOf ScoreLaw.Normal Gaps.None 60 2 Departure.TwoSdsHigher 1
            let result = rows |> withCell 7 0 999.0 |> summarise |> Symmetry.test AllColumns
            let others = Array.removeAt 7 rows |> summarise |> Test.run mvc Unrestricted
            Expect.equal result.Outcome Outcome.Rejected "The outcome"
            close 1e-9 others.Recommended.Log10PValue result.Recommended.Log10PValue
            mentions [ "differ in their means"; "Line 8 lies far"; "apart from line 8" ] (oneLine result)
        }

        for name, hypothesis, law, gaps in
            [
                "mvc with gaps", mvc, ScoreLaw.Normal, Gaps.Scattered
                "toeplitz", Hypothesis.parse "free/toeplitz", ScoreLaw.Normal, Gaps.None
                "vc on skewed scores", EqualCovariances AllColumns, ScoreLaw.Exponential, Gaps.None
            ] do
            for typos in [ 1; 4 ] do
                slow
                <| test $"nor do {typos} of 999 make one, for {name}" {
                    let rejects seed =
                        let random = Random seed
                        let spoil rows row = withCell row (random.Next 4) 999.0 rows
                        let rows = List.fold spoil (rowsOf law gaps 300 4 Departure.None seed) [ 1..typos ]
                        (summarise rows |> Models.compareWith alone hypothesis Unrestricted).Rejects

                    // With four, most of alpha goes to a look that so few rows can seldom reach.
                    within (if typos = 1 then 0.02 else 0.005) 0.08 (share 400 rejects)
                }

        for name, people, codes in [ "one code among 8 people", 8, 1; "two among 18", 18, 2; "30 among 200", 200, 30 ] do
            test $"{name} are all named, and seldom make a difference" {
                let resultOf seed =
                    let random = Random seed
                    let spoil rows row = withCell row (random.Next 3) 999.0 rows

                    List.fold spoil (rowsOf ScoreLaw.Normal Gaps.None people 3 Departure.None seed) [ 1..codes ]
                    |> summarise
                    |> Symmetry.testWith alone AllColumns

                let results = Array.Parallel.init 200 resultOf
                Expect.all results (fun result -> result.DecisiveLines.Count >= codes) "The lines"
                within 0.01 0.09 (share 200 (fun seed -> results[seed].Rejects))
            }

        test "a typo neither hides the form that differs nor sets the reliability" {
            let rows =
                rowsOf ScoreLaw.Normal Gaps.None 80 4 Departure.TwoSdsHigher 9 |> withCell 4 0 999.0 |> summarise

            mentions [ "Largest gap in means: x4 is" ] (Symmetry.test AllColumns rows |> oneLine)
            Expect.stringStarts (Ladder.test rows).Verdict "Check line 5 before" "The advice"
        }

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

        test "far rows are the same whichever form or group they fall on, and do not hide each other" {
            let rows = rowsOf ScoreLaw.Normal Gaps.None 60 3 Departure.None 6
            let spoilt = rows |> withCell 4 0 999.0 |> withCell 9 0 999.0 |> withCell 20 0 40.0
            let lines (each: float array array) = List.ofSeq (summarise each |> Symmetry.test AllColumns).DecisiveLines
            Expect.equal (lines spoilt) [ 5L; 10L; 21L ] "As they are"

            Expect.equal
                (lines (spoilt |> Array.map (fun row -> Array.randomShuffleWith (Random(hash row)) row)))
                [ 5L; 10L; 21L ]
                "Shuffled"
        }

        // The chance that all six fall on one form of four; or of the three that drop-out does not reach, at Bonferroni's level for four.
        for name, gaps, look, most in
            [
                "permutations", Gaps.None, "covariances", 3.0 * 4.0 / 4.0 ** 6.0
                "their count", Gaps.DropOut, "far rows", 4.0 / 3.0 ** 6.0 * (1.0 + 1e-9)
            ] do
            test $"a device that fails on six people is a difference, by {name}" {
                let study = RandomStudy([| 120 |], 4, ScoreLaw.Normal, 0.5, gaps, 0, 1.0, 0.0)
                let fail (rows: float array array) row = withCell row 1 (rows[row][1] - 30.0) rows

                let result =
                    List.fold fail (study.Rows(Random 7, Departure.None)) [ 0..5 ]
                    |> summarise
                    |> Symmetry.test AllColumns

                let p = (result.Recommended.Looks |> List.find (fun own -> own.Name = look)).LogP |> exp
                Expect.equal (result.Outcome, result.DecisiveLines.Count) (Outcome.Rejected, 6) result.Verdict
                within 0.0 most p
            }

        property "the verdict's p is the least p over share, and the shares sum to 1" 40 (between 0 7)
        <| fun law random ->
            let study =
                RandomStudy([| 60 |], 3, enum<ScoreLaw> law, 0.5, enum<Gaps>(random.Next 4), random.Next 5, 1.0, 0.0)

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
            mentions [ String.Join('\n', rows) + "\n\n" ] (IO.File.ReadAllText(IO.Path.Join(root, "docs/methods.md")))
        }

        test "the bound on a column with gaps is that of the worst missing scores" {
            // Three of four people have x2. With the fourth's at -9, its mean is that of x1, and its variance the least possible.
            let seen, filled = [| 2.0; 3.0; 4.0; nan |], [| 2.0; 3.0; 4.0; -9.0 |]
            let rowsWith last = Array.map2 (fun x y -> [| x; y |]) [| -1.0; 1.0; -1.0; 1.0 |] last
            let data = summarise (rowsWith seen)

            let bound =
                Kernel.GapBound.Of((nonNull data.Rows).Weighted, data.Sample, (fitOf mvc data).Point, 1, [| 1 |])

            let scatter = scatterOfRows (rowsWith filled)
            close 1e-12 (log (scatter[1, 1] / scatter[0, 0])) (nonNull bound).LogRatio
        }

        property "the tightest share of some scores is the least variable of all subsets of that size" 30 (between 4 9)
        <| fun kept random ->
            let scores = Array.init 10 (fun _ -> float (random.Next 6) ** 2.0)
            let rows = (nonNull (summarise [| for x in scores -> [| x; random.NextDouble() |] |]).Rows).Weighted

            let least =
                [
                    for mask in 0..1023 do
                        let subset =
                            [|
                                for i, x in Array.indexed scores do
                                    if mask &&& (1 <<< i) <> 0 then
                                        [| x |]
                            |]

                        if subset.Length = kept then
                            (scatterOfRows subset)[0, 0] / float kept
                ]
                |> List.min

            close 1e-9 (1.0 + least) (1.0 + Kernel.TightestShare.Of(rows, 0, float kept / 10.0).Variance)

        for who, isRetested, words in
            [
                "the best", (fun (a: float) (_: float) -> a > 70.0), "score lower"
                "borderline cases", (fun a _ -> abs (a - 50.0) < 30.0), "farther from the middle"
                "both ends", (fun a _ -> abs (a - 50.0) > 30.0), "nearer the middle"
                "disputed cases", (fun a b -> abs (a - b) > 18.0), "more like their other scores"
            ] do
            test $"when only {who} get a third rating on a bounded scale, identical raters get no verdict" {
                let percent (score: float) = round (100.0 * Normal.CDF(0.0, 1.0, score))
                let retest (row: float array) = if isRetested row[0] row[1] then row else Array.updateAt 2 nan row
                let study = RandomStudy([| 1000 |], 3, ScoreLaw.Normal, 0.8, Gaps.None, 0, 1.0, 0.0)

                let result =
                    study.Rows(Random 11, Departure.None)
                    |> Array.map (Array.map percent >> retest)
                    |> summarise
                    |> Symmetry.test AllColumns

                Expect.equal result.Outcome Outcome.NoVerdict result.Verdict
                mentions [ words; "flatter than normal" ] (String.concat " " result.Notes)
                Expect.isFalse ((oneLine result).Contains "rejected above") "Nothing was rejected"
            }

        test "far scores that only misleading gaps make one-sided are no difference" {
            let random = Random 5

            // The sick and the well score far apart. Either test may misjudge a person, and whoever seems well takes no second.
            let person _ =
                let truth = Normal.Sample(random, 0.5, 0.9)

                let score () =
                    let seen = Normal.Sample(random, truth, 0.4)
                    2.0 * float (sign seen) + 0.3 * seen

                let first, second = score (), score ()
                [| first; (if first < 0.0 then nan else second) |]

            let result = Array.init 200 person |> summarise |> Symmetry.test AllColumns
            Expect.isGreaterThan result.DecisiveLines.Count 3 "The far rows"
            Expect.equal result.Outcome Outcome.NoVerdict result.Verdict
        }

        test "a form with misleading gaps is found if it varies too little" {
            let study = RandomStudy([| 300 |], 2, ScoreLaw.Ceiling, 0.6, Gaps.DropOut, 0, 1.0, 0.0)

            let verdict (scale: float) =
                study.Rows(Random 3, Departure.None)
                |> Array.map (fun row -> [| row[0]; scale * row[1] |])
                |> summarise
                |> Symmetry.test AllColumns

            Expect.equal
                ((verdict 1.0).Outcome, (verdict 0.25).Outcome)
                (Outcome.NoVerdict, Outcome.Rejected)
                "Alike, and then not"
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
                    RandomStudy([| 120; 120 |], 3, ScoreLaw.Normal, 0.5, Gaps.None, 0, 1.0, 0.0).InClusters(random, 5),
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
                    let lines = rows |> Array.mapi (fun i row -> $"""{groups[i]},{cluster i},{String.Join(',', row)}""")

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

        test "the p-value without a huge code has all its digits" {
            let rows = rowsOf ScoreLaw.Normal Gaps.None 70 3 Departure.None 2
            let result = rows |> withCell 31 0 99999999.0 |> summarise |> Symmetry.test AllColumns

            let without =
                JsonDocument.Parse(result.ToJson()).RootElement.GetProperty("decisiveRows").GetProperty "without"

            let expected = Array.removeAt 31 rows |> summarise |> Test.run mvc Unrestricted
            close 1e-10 expected.PValue (without.GetProperty("p").GetDouble())
            mentions [ "apart from line 32" ] result.Verdict
        }

        test "one form of many decides the verdict, where the test of everything misses it" {
            let p = 40

            let covariance =
                MathNet.Numerics.LinearAlgebra.Matrix<float>.Build.Dense(p, p, fun i j -> if i = j then 1.0 else 0.5)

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
    ]

let private shapeTests =
    [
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

        test "when those who pass a test with a ceiling are not retested, identical forms are not called different" {
            let results =
                Array.Parallel.init 40 (fun seed ->
                    rowsOf ScoreLaw.Ceiling Gaps.None 1000 2 Departure.None seed
                    |> Array.map (fun row -> if row[0] > 0.0 then [| row[0]; nan |] else row)
                    |> summarise
                    |> Symmetry.testWith alone AllColumns)

            Expect.all results (fun r -> not r.Rejects && r.Verdict.Contains "no method is sound") "The verdicts"
            let undecided = results |> Array.find _.Outcome.IsNoVerdict
            mentions [ "\"rejected\": false"; "\"outcome\": \"no verdict\"" ] (undecided.ToJson())
        }

        slow
        <| test "neither far rows nor single forms raise the level of ten lognormal forms" {
            let rejects seed =
                let rows = rowsOf ScoreLaw.Lognormal Gaps.None 50 10 Departure.None seed
                (rows |> summarise |> Symmetry.test AllColumns).Outcome.IsRejected

            within 0.02 0.08 (share 400 rejects)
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

        test "a warning stands right after the verdict, in the text and on the page" {
            let result =
                rowsOf ScoreLaw.Normal Gaps.None 40 3 Departure.None 5
                |> withCell 3 0 -99.0
                |> summarise
                |> Symmetry.test AllColumns

            Expect.stringStarts (oneLine result) (result.Verdict + " Warning: -99") "The text"
            Expect.isMatch (result.ToHtml()) "class=\"verdict\">[^<]*</p><p class=\"warning\">Warning: -99" "The page"
        }
    ]

[<Tests>]
let tests = testList "looks" (powerTests @ shapeTests)
