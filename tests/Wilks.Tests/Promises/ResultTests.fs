/// A result is a plain value: it prints, it serializes, and nothing that reads it can fail.
module Wilks.Tests.ResultTests

open System
open System.Collections
open System.Collections.Concurrent
open System.IO
open System.Text.Json
open System.Threading
open Expecto
open Wilks

let private mvc = Parallel AllColumns
let private skewed = Summary.ofFile (fixture "Reference/skewed.csv")

let private results () : obj list =
    let anchored = sample "gleser-olkin-1972.json" |> Groups.test (Anchor [ "verbal" ])
    let replicates = Sets [ [ "wrist1"; "wrist2" ]; [ "cuff1"; "cuff2" ] ]

    [
        skewed |> Symmetry.testWith (Settings(MarginMean = 0.2)) AllColumns
        sample "sections.csv" |> Models.fit Unrestricted
        sample "lord-vocabulary.json" |> Symmetry.test AllColumns
        anchored
        anchored.Models[0].Groups[0].Given [ "verbal" ]
        sample "devices.csv" |> Agreement.test replicates
        skewed |> Agreement.test AllColumns
        sample "judges.csv" |> Agreement.testWith (Settings(Scale = RatingScale.Ordinal)) AllColumns
        Population.ofPilot (sample "devices.csv")
        |> Power.sampleSizeForAgreement (Settings(Margin = 30.0)) 0.8
        Summary.FromFileBy(samplePath "orthodont.csv", "Sex") |> Subsets.analyse (Symmetry.test AllColumns)
        sample "devices.csv" |> Ladder.test
        sample "sleep.csv" |> Equate.columns Unrestricted [ "drug1" ] [ "Control" ]
        Population.ofPilot (sample "sleep.csv")
        |> Power.atWith (Settings(Replicates = 5)) 20L mvc Unrestricted
        Symmetry.critical 0.05 (Sets [ [ "a"; "b" ] ]) [ 9L ]
        Verification.run (Settings()) 1
        problemOf (fun () -> Groups.test NoAnchor skewed)
    ]

/// One value of each of our types that can be reached from some results.
let private parts (roots: obj list) =
    let found, waiting = ConcurrentDictionary<Type, obj>(), Generic.Queue<obj> roots

    while waiting.Count > 0 do
        match waiting.Dequeue() with
        | :? string -> ()
        | :? IEnumerable as items when not (items.GetType().Name.Contains "Vector") ->
            Seq.cast<obj> items |> Seq.iter waiting.Enqueue
        | value when (string (value.GetType().Namespace)).StartsWith "Wilks" && found.TryAdd(value.GetType(), value) ->
            for property in value.GetType().GetProperties() do
                if property.GetIndexParameters().Length = 0 then
                    property.GetValue value |> Option.ofObj |> Option.iter waiting.Enqueue
        | _ -> ()

    List.ofSeq found.Values

[<Tests>]
let tests =
    testList
        "results"
        [
            test "every result and every part prints, and serializes with System Text Json" {
                let roots = results ()
                let all = roots @ parts roots
                Expect.isGreaterThan all.Length 45 "Values"

                for value in all do
                    Expect.notEqual (string value) (string (value.GetType())) "Its text"
                    let declared = if value :? Problem then typeof<Problem> else value.GetType()
                    Expect.notEqual (JsonSerializer.Serialize(value, declared)) "{}" (string declared)
            }

            test "serialized subsets have their figures" {
                let subsets =
                    Summary.FromFileBy(samplePath "orthodont.csv", "Sex") |> Subsets.analyse (Symmetry.test AllColumns)

                let json = JsonDocument.Parse(JsonSerializer.Serialize subsets).RootElement

                let p =
                    (json.GetProperty("Results")[0]).GetProperty("Report").GetProperty("Recommended").GetProperty
                        "PValue"

                Expect.equal
                    (p.GetDouble())
                    (nonNull subsets.Results[0].Report :?> Analysis).Recommended.PValue
                    "The p-value"
            }

            test "a test that needs means is unknown without them" {
                let result = sample "lord-vocabulary.json" |> Symmetry.test AllColumns
                Expect.all [ result.Parallel.PValue; result.EqualMeans.Recommended.PValue ] Double.IsNaN "The p-values"
                mentions [ "NaN" ] (JsonSerializer.Serialize result.Parallel + string result.Parallel)
            }

            test "30,000 rows of yes and no are categories, with no option" {
                let rows = Kernel.RandomRaters(30_000, 3, [| 0.7; 0.3 |], 0.8, 0.0).Rows(Random 3)
                let found = nonNull (summarise rows |> Agreement.test AllColumns).Categories

                close
                    1e-12
                    (rows |> Array.averageBy (fun row -> if row[0] = row[1] && row[1] = row[2] then 1.0 else 1.0 / 3.0))
                    found.Agreement.Estimate
            }

            test "a serialized pair has the figures of the report" {
                let pair = (skewed |> Agreement.test AllColumns).Pairs[0]
                let json = JsonDocument.Parse(JsonSerializer.Serialize pair).RootElement
                let upper = json.GetProperty("Recommended").GetProperty("UpperLimit").GetProperty("Upper").GetDouble()
                Expect.equal upper pair.Recommended.UpperLimit.Upper "The bound"
                Expect.notEqual upper pair.UpperLimit.Upper "That for normal scores"
            }

            test "Recommended has the p-value and the standard errors of the report" {
                let result, fit = Symmetry.test AllColumns skewed, Models.fit Unrestricted skewed
                printed 0.5 2 (float (result.Verdict.Split("p = ").[1].Split(')').[0])) result.Recommended.PValue
                Expect.isLessThan result.Headline.PValue 1e-6 "That for normal scores"
                Expect.equal fit.Recommended.Groups[0].CovarianceSe fit.Fit.Groups[0].RobustCovarianceSe "The errors"
            }

            test "a side test that has no fit is absent, with a note" {
                let rows = parallelRows (Random 1) 70 3 |> Array.map (fun row -> Array.updateAt 0 (1e7 * row[0]) row)
                let result = summarise rows |> Symmetry.test AllColumns
                Expect.isNull result.HuynhFeldt "The test"
                mentions [ "A further test is left out" ] (result.ToJson())
                mentions [ "<html" ] (result.ToHtml() + result.ToDetailedText())

                // Nor does the one large variance cancel the digits of the others.
                let ratio = result.Differences[0].SdRatio
                Expect.isGreaterThan (ratio.Upper / ratio.Lower) 1.2 "The width of its interval"
            }

            test "what a handler of progress throws is not blamed on the file" {
                for name in [ "Exports/lz4.parquet"; "Exports/packages.sav"; "Reference/skewed.csv" ] do
                    for failure in
                        [ IOException "mine" :> exn; InvalidDataException "mine"; InvalidOperationException "mine" ] do
                        let throwing =
                            { new IProgress<float> with
                                member _.Report _ = raise failure
                            }

                        Expect.throwsC
                            (fun () -> Summary.ofFileWith (ReadOptions(Progress = throwing)) (fixture name) |> ignore)
                            (fun thrown -> Expect.equal thrown failure name)
            }

            test "one thread does all the work when one is asked for" {
                let threads = ConcurrentDictionary<int, unit>()

                let watching =
                    { new IProgress<float> with
                        member _.Report _ = threads[Environment.CurrentManagedThreadId] <- ()
                    }

                Symmetry.testWith (Settings(Threads = 1, Progress = watching)) AllColumns skewed |> ignore
                Expect.sequenceEqual threads.Keys [ Thread.CurrentThread.ManagedThreadId ] "The threads"

                let readers =
                    [
                        for folder in [ "kernel"; "domain" ] do
                            for path in Directory.GetFiles(Path.Join(root, folder), "*.?s", SearchOption.AllDirectories) do
                                if (File.ReadAllText path).Contains "ProcessorCount" then
                                    string (Path.GetFileName path)
                    ]

                // Two defaults, and a public method that takes no settings.
                Expect.equal
                    (List.sort readers)
                    [ "Moments.cs"; "ReadOptions.cs"; "Settings.fs" ]
                    "Who counts processors"
            }

            test "the tool has a flag for every remedy" {
                let remedies =
                    typeof<Remedy>.GetFields() |> Array.map (fun field -> nonNull (field.GetValue null) :?> Remedy)

                Expect.containsAll (List.map fst Flags.all) remedies "Remedies"
                Expect.equal (Flags.word (string (Remedy.Columns.With "a b,c"))) "--columns 'a b,c'" "To paste"
            }
        ]
