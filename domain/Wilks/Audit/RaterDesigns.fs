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
        Array.init people (fun person -> if isEqual || person = 0 then most else random.Next(1, most + 1))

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

/// 100 people, 2 to 6 raters and 2 to 5 categories, of which the commonest may have ten times the share of the rarest.
let categories (random: Random) : Drawn =
    let weights = Array.init (random.Next(2, 6)) (fun _ -> logUniform random 1.0 10.0)

    let shares, isOrdinal =
        weights |> Array.map (fun weight -> weight / Array.sum weights), random.Next 2 = 0

    let study =
        RandomRaters(100, random.Next(2, 7), shares, 0.4 + 0.55 * random.NextDouble(), pick random [ 0.0; 0.15 ])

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
                [ holds study.Agreement found.Agreement; holds study.Ac1 found.Ac1 ]
                @ List.map (holds study.Kappa) [ result.Pairs[0].Kappa; found.Fleiss; found.Krippendorff ]
            IsConsistent = result.Verdict.Contains "not interchangeable" = isRejected
        }

    {
        Features = [ "categories: " + (if isOrdinal then "ordinal" else "nominal") ]
        Departures = []
        Scores = fun stream _ -> { Names = names; Labels = []; Rows = study.Rows stream }
        Options = ReadOptions(Columns = List.toArray names)
        Run = run
    }
