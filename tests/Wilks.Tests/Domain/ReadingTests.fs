/// Agreement on readings as devices give them: skewed, repeated, in a series, or with errors that grow.
module Wilks.Tests.ReadingTests

open System
open Expecto
open Wilks
open Wilks.Kernel

let private ofPeople (rows: (int * float * float) seq) =
    csv
        "patient,watch,ecg"
        [ for person, watch, ecg in rows -> FormattableString.Invariant $"P{person},{watch:R},{ecg:R}" ]
    |> readWith (ReadOptions(Categories = true))

let private best (data: Summary) = (Agreement.test AllColumns data).Pairs[0].Recommended

/// Each person has a bias of their own, and the heart speeds up within them.
let private exercise (slope: float) (random: Random) =
    [
        for person in 1..12 do
            let own = 2.0 * gaussian random

            for _ in 1..15 do
                let rate = 70.0 + 100.0 * random.NextDouble()
                person, 120.0 + slope * (rate - 120.0) + own + 2.0 * gaussian random, rate + 2.0 * gaussian random
    ]

let private constantCv (n: int) (random: Random) =
    Array.init n (fun _ ->
        let level = 2.0 * 100.0 ** random.NextDouble()
        [| level * (1.0 + 0.05 * gaussian random); level * (1.0 + 0.05 * gaussian random) |])

/// Two readings whose level and difference each drift.
let private drifting (random: Random) =
    Array.init 300 (fun _ -> gaussian random, gaussian random)
    |> Array.scan (fun (level, gap) (a, b) -> 0.95 * level + a, 0.7 * gap + 0.3 * b) (0.0, 0.0)
    |> Array.map (fun (level, gap) -> [| 80.0 + level + gap; 80.0 + level |])

[<Tests>]
let tests =
    testList
        "single readings"
        [
            property "the jackknife of a mean is its usual standard error, whatever the weights" 20 (between 3 40)
            <| fun n random ->
                let readings = Array.init n (fun _ -> Reading(gaussian random, 0.0, float (random.Next(1, 4))))
                let all = readings |> Array.collect (fun own -> Array.create (int own.Weight) own.First)
                let error = ResampledCloud(readings, fun own -> Point(0.0, own.First)).ErrorOf _.Y

                close
                    1e-10
                    (MathNet.Numerics.Statistics.Statistics.StandardDeviation all / sqrt (float all.Length))
                    error.Value

            test "a quantile's bounds lie within one rank of the binomial law's" {
                // Of 1,000, the 2.5% quantile lies from the 16th to the 36th with 96% confidence.
                let readings = Array.init 1000 (fun i -> Reading(float (i + 1), 0.0, 1.0))
                let found = OrderStatistics(readings, _.First).Quantile(0.025, 1000.0, 0.05)
                within 16.0 17.0 found.Lower
                within 35.0 36.0 found.Upper
            }

            slow
            <| test "a slope of 0.9 within people is found, and a slope of 1 seldom" {
                let isFound (slope: float) (random: Random) =
                    (best (ofPeople (exercise slope random))).SlopePValue < 0.05

                within 0.9 1.0 (rateOf 100 (isFound 0.9))
                within 0.015 0.09 (rateOf 300 (isFound 1.0))
            }

            slow
            <| test "the lines through repeated pairs count people" {
                let pairs = Array.init 200 (Random >> exercise 0.9 >> ofPeople >> best)

                let share (holds: PairAgreement -> bool) =
                    pairs |> Array.averageBy (fun pair -> if holds pair then 1.0 else 0.0)

                within 0.9 0.995 (share (fun pair -> covers 0.9 pair.Deming.Slope))
                within 0.9 1.0 (share (fun pair -> covers 0.9 pair.PassingBablok.Slope))
                within 0.9 1.0 (share (fun pair -> covers 12.0 pair.PassingBablok.Intercept))
                within 0.9 0.995 (share (fun pair -> covers 0.0 (pair.BiasAt 120.0)))
            }

            slow
            <| test "with 60 exponential differences, both limits cover the true quantiles" {
                let pairs =
                    Array.init 300 (fun seed ->
                        let random = Random seed
                        let rows = Array.init 60 (fun _ -> 5.0 * gaussian random)
                        best (summarise [| for own in rows -> [| own - log (random.NextDouble()); own |] |]))

                within
                    0.9
                    0.995
                    (pairs |> Array.averageBy (fun pair -> if covers (-log 0.975) pair.LowerLimit then 1.0 else 0.0))

                within
                    0.9
                    0.995
                    (pairs |> Array.averageBy (fun pair -> if covers (-log 0.025) pair.UpperLimit then 1.0 else 0.0))
            }

            slow
            <| test "normal differences keep their exact intervals, however skewed the people are" {
                let isExact (random: Random) =
                    let levels = Array.init 100 (fun _ -> 10.0 * exp (gaussian random))
                    (best (summarise [| for own in levels -> [| own + gaussian random; own |] |])).IsExact

                within 0.72 0.9 (rateOf 200 isExact)
            }

            slow
            <| test "where errors grow with the level, the limits at the low end are about right" {
                let pairs = Array.init 200 (Random >> constantCv 120 >> summarise >> best)
                let truth = 1.959964 * 0.05 * sqrt 2.0 * 3.0

                for pair in pairs do
                    within
                        0.5
                        2.0
                        (((pair.UpperLimitAt 3.0).Estimate - (pair.LowerLimitAt 3.0).Estimate) / (2.0 * truth))

                within
                    0.9
                    1.0
                    (pairs |> Array.averageBy (fun pair -> if covers truth (pair.UpperLimitAt 3.0) then 1.0 else 0.0))

                within
                    0.9
                    0.99
                    (pairs |> Array.averageBy (fun pair -> if covers 1.0 pair.WeightedDeming.Slope then 1.0 else 0.0))
            }

            // With many raters who differ little, nearly all the doubt is that of the errors' variance.
            for law, raters, severity in [ ScoreLaw.Normal, 3, 1.0; ScoreLaw.Lognormal, 8, 0.2 ] do
                slow
                <| test $"the SEM's interval covers, for {raters} raters who are drawn at random, with {law} errors" {
                    let study = RandomJudges(60, raters, severity, law)

                    let holds (random: Random) =
                        (Agreement.test AllColumns (summarise (study.Rows random))).MeasurementError
                        |> covers (sqrt (1.0 + severity * severity))

                    within 0.9 0.99 (rateOf 200 holds)
                }

            slow
            <| test "with skewed errors in replicates, the intervals of the SEM and of repeatability cover" {
                let sets = Layouts.consecutive [ 5; 5; 5 ]

                let resultOf (seed: int) =
                    let random = Random seed
                    let severities = Array.init 3 (fun _ -> 0.2 * gaussian random)
                    let error () = -log(random.NextDouble()) - 1.0
                    let rate (truth: float) = Array.init 15 (fun j -> truth + severities[j / 5] + error ())

                    Array.init 12 (fun _ -> rate (2.0 * gaussian random))
                    |> summarise
                    |> Agreement.testWith (Settings(Threads = 1, Replicates = 20)) (Sets sets)

                let results = Array.Parallel.init 400 resultOf
                within 0.9 0.99 (Studies.share 400 (fun i -> covers (sqrt 1.04) results[i].MeasurementError))
                within 0.9 0.99 (Studies.share 400 (fun i -> covers 1.0 results[i].Repeatability[0].WithinSd))
            }

            test "a series is noticed, and gets no verdict on a margin" {
                for seed in 1..20 do
                    let result =
                        drifting (Random seed) |> summarise |> Agreement.testWith (Settings(Margin = 9.0)) AllColumns

                    mentions [ "series" ] result.Verdict
                    Expect.equal result.Equivalence Equivalence.TooFewPeople "The verdict"
            }

            test "a heart rate that climbs all through a test is a series, and a drifting analyser only gets a warning" {
                for seed in 1..10 do
                    let random = Random seed
                    let gaps = Array.scan (fun gap _ -> 0.8 * gap + gaussian random) 0.0 [| 1..200 |]
                    let ramp = gaps |> Array.mapi (fun i gap -> 60.0 + 0.6 * float i + 0.4 * gaussian random, gap)

                    let run (rows: (float * float) array) =
                        Agreement.test AllColumns (summarise [| for level, gap in rows -> [| level + gap; level |] |])

                    mentions [ "series" ] (run ramp).Verdict

                    let samples =
                        run (
                            Array.init 600 (fun i ->
                                90.0 + 20.0 * gaussian random, 1.3 * sin (float i / 20.0) + gaussian random)
                        )

                    Expect.isFalse (samples.Verdict.Contains "series") samples.Verdict
                    mentions [ "drifts" ] (String.Join(" ", samples.Notes))
            }

            test "levels that wander as they rise are a series, and levels that only rise get a warning" {
                let notes (level: Random -> float -> int -> float) =
                    let random = Random 4
                    let levels = Array.scan (level random) 70.0 [| 1..400 |]

                    let rows =
                        levels |> Array.map (fun own -> [| own + 2.0 * gaussian random; own + 2.0 * gaussian random |])

                    String.Join(" ", (Agreement.test AllColumns (summarise rows)).Notes)

                mentions [ "as in a series" ] (notes (fun random last _ -> last + 0.4 + 2.0 * gaussian random))
                mentions [ "climb or fall" ] (notes (fun _ _ second -> 70.0 + 0.3 * float second))
            }

            test "readings with time stamps minutes apart are paired as by their day" {
                let limits (stamp: int -> int -> string) =
                    let random = Random 5

                    csv
                        "patient,time,device,y"
                        [
                            for person in 1..15 do
                                for day in 8..11 do
                                    let level = 120.0 + 15.0 * gaussian random

                                    for device in List.filter (fun _ -> random.NextDouble() > 0.1) [ 0; 1 ] do
                                        $"P{person},{stamp day device},D{device},{level + 2.0 * gaussian random:F1}"
                        ]
                    |> readWith (ReadOptions(Layout = LongLayout("patient", "device", "y"), Replicates = true))
                    |> best

                let byDay, byStamp =
                    limits (fun day _ -> $"2024-03-{day:D2}"),
                    limits (fun day device -> $"2024-03-{day:D2} 09:0{2 * device}")

                close 1e-9 byDay.UpperLimit.Upper byStamp.UpperLimit.Upper
            }

            test "a decision level beyond the readings gets a warning" {
                let notes (level: float) =
                    String.Join(
                        " ",
                        (constantCv 60 (Random 6)
                         |> summarise
                         |> Agreement.testWith (Settings(AtLevels = [ level ])) AllColumns)
                            .Notes
                    )

                Expect.equal
                    ((notes 500.0).Contains "beyond the data", (notes 50.0).Contains "beyond the data")
                    (true, false)
                    "The warning"
            }

            test "a third reader who settles disputes is left out, and one who reads a random part is not" {
                let pairs (isRead: Random -> float array -> bool) (seed: int) =
                    let random = Random seed

                    Array.init 200 (fun _ -> 10.0 * gaussian random)
                    |> Array.map (fun own ->
                        let row = Array.init 3 (fun _ -> own + gaussian random)
                        if isRead random row then row else [| row[0]; row[1]; nan |])
                    |> summarise
                    |> Agreement.test AllColumns
                    |> _.Pairs.Count

                for seed in 1..10 do
                    Expect.equal (pairs (fun _ row -> abs (row[0] - row[1]) > 2.0) seed) 1 "Disputes"
                    Expect.equal (pairs (fun random _ -> random.Next 5 = 0) seed) 3 "A random part"
            }

            test "a person with many readings counts once in the share within the margin" {
                let random = Random 5

                let readings (person: int) (count: int) (bias: float) =
                    List.init count (fun _ -> 80.0 + 9.0 * gaussian random)
                    |> List.map (fun level -> person, level + bias + random.NextDouble(), level)

                let data = ofPeople (readings 0 400 20.0 @ List.collect (fun person -> readings person 4 0.0) [ 1..49 ])
                let result = Agreement.testWith (Settings(Margin = 5.0)) AllColumns data
                close 1e-12 0.98 result.Pairs[0].WithinMargin.Estimate
            }

            test "below the range, limits that follow the level keep a width" {
                for seed in 1..20 do
                    let pair = best (summarise (constantCv 120 (Random seed)))
                    let width = (pair.UpperLimitAt 1.0).Estimate - (pair.LowerLimitAt 1.0).Estimate
                    within 0.4 5.0 (width / (2.0 * 1.959964 * 0.05 * sqrt 2.0))
            }

            property "people are no series, however they are sorted" 60 (between 0 4)
            <| fun key random ->
                let order (row: float array) = [ 0.0; row[0]; row[0] - row[1]; abs (row[0] - row[1]); row[2] ][key]

                let rows =
                    Array.init 150 (fun _ -> 10.0 * gaussian random)
                    |> Array.map (fun own -> Array.init 3 (fun _ -> own + gaussian random))

                let verdict = (Agreement.test AllColumns (summarise (Array.sortBy order rows))).Verdict
                Expect.isFalse (verdict.Contains "series") verdict

            test "every pair has its lines, or the reason why not" {
                let random = Random 3

                let rows =
                    Array.init 40 (fun _ -> 3.0 * gaussian random)
                    |> Array.map (fun own -> Array.init 5 (fun _ -> own + gaussian random))

                let text = (Agreement.test AllColumns (summarise rows)).ToDetailedText()
                Expect.equal (text.Split("\nPassing-Bablok").Length - 1) 10 "The pairs"
                mentions [ "There is no Weighted Deming line" ] text
            }

            test "a table past the sample of rows still has Passing and Bablok's line" {
                let rows = constantCv 30_000 (Random 4) |> Array.mapi (fun i row -> i, 1.1 * row[0], row[1])
                close 0.003 1.1 (best (ofPeople rows)).PassingBablok.Slope.Estimate
            }

            test "the verdict blames the share only if that share's interval does" {
                for seed in 1..60 do
                    let result =
                        constantCv 60 (Random seed)
                        |> summarise
                        |> Agreement.testWith (Settings(Margin = 10.0)) AllColumns

                    if result.Equivalence.IsDifferent then
                        Expect.equal
                            (result.Verdict.Contains "over 5%")
                            (result.Pairs[0].WithinMargin.Upper < 0.95)
                            result.Verdict
            }
        ]
