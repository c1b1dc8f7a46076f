/// The audit's studies of people who are measured many times, and of ratings in categories.
module internal Wilks.Auditing.RaterDesigns

open System
open Wilks
open Wilks.Kernel
open Wilks.Auditing.RandomStudies

type private Layout =
    | RowForEachPair
    | LongInOrder
    | LongShuffled

let private asFile (layout: Layout) (study: RandomRepeats) (random: Random) : Scores =
    let pairs = study.Rows random

    let places =
        [|
            for person, count in Array.indexed study.Readings do
                for visit in 1..count -> $"P{person}", string visit
        |]

    let long =
        [|
            for i in 0 .. pairs.Length - 1 do
                for j in 0..1 -> places[i], "AB".Substring(j, 1), pairs[i][j]
        |]

    if layout.IsLongShuffled then
        random.Shuffle long

    let keys, methods, scores = Array.unzip3 long

    let labels =
        [
            "id", Array.map fst keys
            "method", methods
            if layout.IsLongShuffled then
                "visit", Array.map snd keys
        ]

    if layout.IsRowForEachPair then
        { Names = [ "A"; "B" ]; Labels = [ "id", Array.map fst places ]; Rows = pairs }
    else
        { Names = [ "y" ]; Labels = labels; Rows = Array.map Array.singleton scores }

/// From 12 to 100 people, each with up to 2 to 200 readings.
let repeated (random: Random) : Drawn =
    let people, most, isEqual =
        int (logUniform random 12.0 100.0), int (logUniform random 2.0 200.0), random.Next 3 = 0

    let counts =
        Array.append [| most |] (Array.init (people - 1) (fun _ -> if isEqual then most else random.Next(1, most + 1)))

    let isLinked, layout = random.Next 2 = 0, pick random [ RowForEachPair; LongInOrder; LongShuffled ]
    let error () = logUniform random 0.1 0.8
    let movement = if isLinked then logUniform random 0.3 2.0 else 0.0

    let study =
        RandomRepeats(counts, movement, random.NextDouble(), pick random [ 0.0; error () ], [| error (); error () |])

    let run (call: Call) (_: Departure) (data: Summary) : Answer =
        let result = AgreementAnalysis(AgreementStudies.run call AllColumns data)
        let pair = result.Pairs[0].Recommended

        {
            Outcome = None
            Verdict = result.Verdict
            Covered =
                [
                    holds study.Bias pair.Bias
                    holds study.UpperLimit pair.UpperLimit
                    holds study.Consistency result.Intraclass[4].Recommended
                ]
            IsConsistent = pair.Count = int64 people && result.ToDetailedText().Contains "pair"
        }

    {
        Features = [ "readings: " + (if isLinked then "linked" else "not linked") ]
        Departures = []
        Scores = fun stream _ -> asFile layout study stream
        Options =
            if layout.IsRowForEachPair then
                ReadOptions()
            else
                ReadOptions(Layout = LongLayout("id", "method", "y"), Replicates = true, Columns = [| "A"; "B" |])
        Run = run
    }

let private lawsOfDifferences: (ScoreLaw * string) list =
    laws
    |> List.filter (fun (law, _) ->
        List.contains law [ ScoreLaw.Normal; ScoreLaw.Student; ScoreLaw.Exponential; ScoreLaw.Lognormal ])

let private measured
    (features: string list)
    (scores: Random -> Departure -> Scores)
    (judge: AgreementAnalysis -> Departure -> Outcome option * bool list)
    : Drawn =
    let run (call: Call) (departure: Departure) (data: Summary) : Answer =
        let result = AgreementAnalysis(AgreementStudies.run call AllColumns data)
        let outcome, covered = judge result departure

        {
            Outcome = outcome
            Verdict = result.Verdict
            Covered = covered
            IsConsistent = not result.Study.IsSeries
        }

    {
        Features = features
        Departures = []
        Scores = scores
        Options = ReadOptions(Categories = true)
        Run = run
    }

let private inPairs (study: RandomDifferences) (random: Random) : Scores =
    let people =
        study.Readings
        |> Array.indexed
        |> Array.collect (fun (person, count) -> Array.create count $"P{person}")

    { Names = [ "A"; "B" ]; Labels = [ "id", people ]; Rows = study.Rows random }

/// From 60 people with one reading each, or from 12 with up to 5 to 100.
let private differences (areRepeated: bool) (random: Random) : RandomDifferences * string list =
    let law, name = pick random lawsOfDifferences

    if areRepeated then
        let most = int (logUniform random 5.0 100.0)
        let counts = Array.init (int (logUniform random 12.0 40.0)) (fun _ -> random.Next(most / 2, most + 1))
        RandomDifferences(counts, law, 0.7 * random.NextDouble()), [ "repeated differences: " + name ]
    else
        RandomDifferences(Array.create (int (logUniform random 60.0 300.0)) 1, law, 0.0), [ "differences: " + name ]

/// The limits, against the true quantiles of the differences.
let limits (areRepeated: bool) (random: Random) : Drawn =
    let study, features = differences areRepeated random

    measured features (fun stream _ -> inPairs study stream) (fun result _ ->
        let pair, truth = result.Pairs[0].Recommended, study.Limits()
        None, [ holds truth[0] pair.LowerLimit; holds truth[1] pair.UpperLimit ])

/// A slope of 1 and then of 0.9, with the intervals of both lines.
let slope (random: Random) : Drawn =
    let drawn, _ = differences true random
    let slopeOf (departure: Departure) = if departure = Departure.None then 1.0 else 0.9
    let study (departure: Departure) = RandomDifferences(drawn.Readings, drawn.Law, drawn.OwnShare, slopeOf departure)

    let judge (result: AgreementAnalysis) (departure: Departure) =
        let pair = result.Pairs[0].Recommended

        Some(if pair.SlopePValue <= 0.05 then Outcome.Rejected else Outcome.NotRejected),
        [ for line in [ pair.Deming; pair.PassingBablok ] -> holds (slopeOf departure) line.Slope ]

    { measured [] (fun stream departure -> inPairs (study departure) stream) judge with
        Departures = [ Departure.SlightlyHigher ]
    }

/// The SEM, from 60 people and 2 to 8 raters who are drawn at random.
let judges (random: Random) : Drawn =
    let law, name = pick random lawsOfDifferences

    let study =
        RandomJudges(int (logUniform random 60.0 300.0), random.Next(2, 9), logUniform random 0.1 2.0, law)

    let names = List.concat (Layouts.consecutive [ study.Raters ])

    measured
        [ "errors of raters: " + name ]
        (fun stream _ -> { Names = names; Labels = []; Rows = study.Rows stream })
        (fun result _ -> None, [ holds study.MeasurementError result.MeasurementError ])

let private ofCategories (people: int) (shares: float array) (random: Random) : Drawn =
    let isOrdinal = random.Next 2 = 0

    let study =
        RandomRaters(people, random.Next(2, 7), shares, 0.4 + 0.55 * random.NextDouble(), pick random [ 0.0; 0.15 ])

    let names = List.concat (Layouts.consecutive [ study.Raters ])

    let run (call: Call) (_: Departure) (data: Summary) : Answer =
        let settings = call.Settings.Frozen()
        settings.Scale <- if isOrdinal then RatingScale.Ordinal else RatingScale.Nominal
        let result = AgreementAnalysis(AgreementStudies.run { call with Settings = settings } AllColumns data)
        let found = nonNull result.Categories
        let isRejected = found.PValue <= call.Alpha

        {
            Outcome = Some(if isRejected then Outcome.Rejected else Outcome.NotRejected)
            Verdict = result.Verdict
            Covered =
                // Where nobody gave the rare category, there is no coefficient.
                [
                    study.Agreement, found.Agreement
                    study.Ac1, found.Ac1
                    for kappa in [ result.Pairs[0].Kappa; found.Fleiss; found.Krippendorff ] do
                        study.Kappa, kappa
                ]
                |> List.filter (fun (_, interval) -> Double.IsFinite interval.Estimate)
                |> List.map ((<||) holds)
            IsConsistent = result.Verdict.Contains "not interchangeable" = isRejected
        }

    {
        Features = [ "categories: " + (if isOrdinal then "ordinal" else "nominal") ]
        Departures = []
        Scores = fun stream _ -> { Names = names; Labels = []; Rows = study.Rows stream }
        Options = ReadOptions(Columns = List.toArray names)
        Run = run
    }

/// 100 people, 2 to 6 raters and 2 to 5 categories, of which the commonest may have ten times the share of the rarest.
let categories (random: Random) : Drawn =
    let weights = Array.init (random.Next(2, 6)) (fun _ -> logUniform random 1.0 10.0)
    ofCategories 100 (weights |> Array.map (fun weight -> weight / Array.sum weights)) random

/// From 60 people, and two categories of which one has 3%.
let rareCategory (random: Random) : Drawn = ofCategories (int (logUniform random 60.0 600.0)) [| 0.97; 0.03 |] random
