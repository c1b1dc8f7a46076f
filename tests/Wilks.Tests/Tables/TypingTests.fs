/// One study, typed in many ordinary ways, gives the same answer or a question. A clean table gets no question.
module Wilks.Tests.TypingTests

open System
open Expecto
open Wilks

type private Reading = { Person: int; Visit: int; Watch: float; Ecg: float }

/// A column's name, and its cell for a reading.
type private Typed = string * (Reading -> string)

let private pick (random: Random) (choices: 'T list) = choices[random.Next choices.Length]

let private sometimes (random: Random) (chance: float) (columns: Typed list) =
    if random.NextDouble() < chance then columns else []

/// Two devices on 10 to 40 people, who are read once, equally often, or unequally often.
let private study (random: Random) =
    let visits, isBalanced, places = pick random [ 1; 2; 3; 4; 8 ], random.Next 3 > 0, random.Next 2
    let within = pick random [ 3.0; 8.0; 15.0 ]

    [|
        for person in 0 .. random.Next(9, 40) do
            let level, own = 90.0 + 12.0 * gaussian random, 1.5 * gaussian random

            for visit in 1 .. (if isBalanced || visits = 1 then visits else random.Next(2, visits + 2)) do
                let truth = level + within * gaussian random
                let read (bias: float) = Math.Round(truth + bias + 2.0 * gaussian random, places)
                { Person = person; Visit = visit; Watch = read (1.0 + own); Ecg = read 0.0 }
    |]

let private personColumn (random: Random) : Typed =
    let codes = Array.init 41 (fun _ -> random.Next(100_000, 999_999))

    let spell: int -> string =
        pick
            random
            [
                (fun i -> string (i + 1))
                (fun i -> string (1001 + i))
                (fun i -> $"P{i + 1:D2}")
                (fun i -> string codes[i])
                (fun i -> $"{char (65 + i % 26)}{char (65 + codes[i] % 26)}{char (65 + i / 26)}")
            ]

    pick random [ "patient"; "ID"; "USUBJID"; "record_id"; "Proband"; "MRN"; "paciente"; "患者"; "who"; "animal" ],
    (fun reading -> spell reading.Person)

let private occasionColumn (random: Random) : Typed =
    pick
        random
        [
            "visit", (fun reading -> string reading.Visit)
            "Besuch", (fun reading -> string reading.Visit)
            "minute", (fun reading -> string (5 * reading.Visit))
            "stage", (fun reading -> $"T{reading.Visit}")
            "when", (fun reading -> $"2024-03-{reading.Visit:D2}")
        ]

let private ofPeople (random: Random) : Typed list =
    let each (draw: unit -> string) =
        let values = Array.init 41 (fun _ -> draw ())
        fun (reading: Reading) -> values[reading.Person]

    sometimes random 0.4 [ pick random [ "age"; "Alter"; "edad" ], each (fun () -> string (random.Next(20, 80))) ]
    @ sometimes random 0.2 [ "sex", each (fun () -> pick random [ "M"; "F" ]) ]
    @ sometimes random 0.2 [ "Geschlecht", each (fun () -> string (random.Next 2)) ]
    @ sometimes random 0.2 [ "kg", each (fun () -> $"{75.0 + 12.0 * gaussian random:F1}") ]

let private ofPairs (random: Random) : Typed list =
    sometimes random 0.15 [ "Abw", (fun own -> $"{own.Watch - own.Ecg:F1}") ]
    @ sometimes random 0.15 [ "rel", (fun own -> $"{100.0 * (own.Watch - own.Ecg) / own.Ecg:F1}") ]
    @ sometimes random 0.15 [ "ok", (fun own -> if abs (own.Watch - own.Ecg) < 3.0 then "1" else "0") ]

let private ordered (random: Random) (rows: (Reading * string list) array) =
    match random.Next 4 with
    | 0 -> Array.sortBy (fun (own, _) -> own.Visit) rows
    | 1 -> Array.sortBy (fun (own, _) -> own.Ecg) rows
    | 2 -> Array.randomShuffleWith random rows
    | _ -> rows
    |> Array.map (snd >> String.concat ",")

/// The text, and the options without which it could not be read at all.
let private typed (random: Random) (readings: Reading array) =
    let person, options = personColumn random, ReadOptions(Categories = true)
    let first, second = pick random [ "watch", "ecg"; "obs", "ref"; "reading", "standard"; "Gerät", "EKG" ]
    let isLong = random.Next 3 = 0

    let labels =
        person :: sometimes random (if isLong then 1.0 else 0.6) [ occasionColumn random ] @ ofPeople random

    let row (columns: Typed list) (own: Reading) = [ for _, cell in columns -> cell own ]

    if isLong then
        let rows =
            [|
                for own in readings do
                    for device, score in [ first, own.Watch; second, own.Ecg ] ->
                        own, row labels own @ [ device; string score ]
            |]

        csv (String.Join(',', List.map fst labels @ [ "device"; "hr" ])) (ordered random rows),
        if random.Next 4 = 0 then
            options
        else
            ReadOptions(
                Categories = true,
                Replicates = true,
                Layout = LongLayout(fst person, "device", "hr"),
                Columns = [ first; second ]
            )
    else
        let scores: Typed list = [ first, (fun own -> string own.Watch); second, (fun own -> string own.Ecg) ]
        let derived = ofPairs random
        let columns = labels @ scores @ derived
        let lines = ordered random [| for own in readings -> own, row columns own |]

        let totals =
            [ for _ in labels -> "" ]
            @ [ $"{Array.sumBy _.Watch readings:F1}"; $"{Array.sumBy _.Ecg readings:F1}" ]
            @ [ for _ in derived -> "" ]

        let place = pick random [ 0; lines.Length; lines.Length ]
        let all = if random.Next 6 = 0 then Array.insertAt place (String.concat "," totals) lines else lines
        csv (String.Join(',', List.map fst columns)) all, options

/// The number of people, the mean of their mean differences, and the SD of a single difference (Bland and Altman 1999).
let private byDefinition (readings: Reading array) =
    let people =
        [ for _, own in Array.groupBy _.Person readings -> [| for pair in own -> pair.Watch - pair.Ecg |] ]

    let squares (values: float seq) = values |> Seq.sumBy (fun x -> (x - Seq.average values) ** 2.0)

    let means, lost =
        List.map Array.average people, 1.0 - List.averageBy (fun (own: float array) -> 1.0 / float own.Length) people

    let inside =
        if lost = 0.0 then
            0.0
        else
            List.sumBy squares people / float (readings.Length - people.Length)

    [
        float people.Length
        List.average means
        sqrt (squares means / float (people.Length - 1) + lost * inside)
    ]

let private asks (data: Summary) =
    data.Notes |> Seq.exists (fun note -> note.StartsWith "Warning" && note.Contains "ReadOptions")

type private Result =
    | Right
    | Asked
    | Wrong of string

let private resultOf (random: Random) =
    let readings = study random
    let text, options = typed random readings

    match Problem.catch (readWith options >> Agreement.test AllColumns) text with
    | Error _ -> Asked
    | Ok result when asks result.Data -> Asked
    | Ok result ->
        let pair = result.Pairs[0].Recommended
        let found = [ float pair.Count; pair.Bias.Estimate; pair.Sd ]
        let areSame = List.forall2 (fun (a: float) b -> abs (a - b) < 1e-9) (byDefinition readings) found

        if result.Pairs.Count = 1 && areSame then
            Right
        else
            Wrong $"{notesOf result.Data}\n{text[..200]}"

/// Ratings, marks or test scores that correlate weakly or strongly, perhaps beside an identifier, in any order.
let private cleanTable (random: Random) =
    let people, forms = pick random [ 10; 20; 40; 100; 400 ], pick random [ 2; 3; 4; 6; 12 ]

    let middle, spread, top =
        pick random [ 3.0, 1.0, 5.0; 4.0, 1.4, 7.0; 6.0, 2.0, 10.0; 25.0, 7.0, 40.0; 60.0, 15.0, 100.0 ]

    let loading = pick random [ 0.5; 0.7; 0.85; 0.97 ]
    let shifts = Array.init forms (fun _ -> 0.3 * gaussian random)

    let rows =
        Array.init people (fun _ ->
            let common = loading * gaussian random

            let score (shift: float) =
                middle + spread * (shift + common + sqrt (1.0 - loading * loading) * gaussian random)

            shifts |> Array.map (fun shift -> Math.Clamp(round (score shift), 1.0, top)))

    let sorted = if random.Next 4 = 0 then Array.sortBy Array.head rows else rows

    let name, cell =
        pick random [ "", (fun _ -> ""); "id,", (fun (i: int) -> $"{i + 1},"); "Name,", (fun i -> $"N{i},") ]

    csv
        (name + String.Join(',', columnNames forms))
        [ for i, row in Array.indexed sorted -> cell i + String.Join(',', row) ],
    people,
    forms

[<Tests>]
let tests =
    testList
        "ways of typing"
        [
            slow
            <| test "a study gives the same answer or a question, however it is typed" {
                let results = List.init 500 (Random >> resultOf)
                let share (isSo: Result -> bool) = float (List.filter isSo results).Length / float results.Length

                printfn
                    $"Of 500 typings, {share _.IsRight:P1} were right, {share _.IsAsked:P1} asked and {share _.IsWrong:P1} wrong."

                Expect.isLessThan
                    (share _.IsWrong)
                    0.01
                    $"Silently wrong: %A{List.filter (fun (own: Result) -> own.IsWrong) results}"

                Expect.isGreaterThanOrEqual (share _.IsRight) 0.65 "Right with no option"
            }

            test "a clean table of whole scores gets no question" {
                let faults =
                    [
                        for seed in 0..999 do
                            let text, people, forms = cleanTable (Random seed)

                            match Problem.catch read text with
                            | Ok data when
                                (data.Count, data.Variables.Count) = (int64 people, forms)
                                && not (asks data)
                                && isNull data.Traits.Clustering
                                ->
                                ()
                            | Ok data -> $"{seed}: {notesOf data}"
                            | Error problem -> $"{seed}: {problem.Message}"
                    ]

                printfn $"Of 1,000 clean tables, {faults.Length} were touched."
                Expect.isLessThanOrEqual faults.Length 20 (String.Join('\n', faults))
            }
        ]
