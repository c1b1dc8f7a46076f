/// The tool's JSON against an independent implementation: closed forms in 50 digits, and plain scoring.
module Wilks.Tests.ReferenceTests

open System.IO
open System.Text.Json
open Expecto

let private field (name: string) (json: JsonElement) =
    match json.TryGetProperty name with
    | true, value -> Some value
    | _ -> None

/// Values that may be near zero are compared on at least this scale.
let private floors =
    Map
        [
            "statistic", 1.0
            "log10P", 1.0
            "omega2", 1e-2
            "p", 1e-290
            "pChiSquare", 1e-290
            "criterion", 1e-290
        ]

// fsharplint:disable-next-line EnsureTailCallDiagnosticsInRecursiveFunctions
let rec private largest (json: JsonElement) =
    match json.ValueKind with
    | JsonValueKind.Array -> json.EnumerateArray() |> Seq.map largest |> Seq.max
    | JsonValueKind.Number -> abs (json.GetDouble())
    | _ -> 0.0

// fsharplint:disable-next-line EnsureTailCallDiagnosticsInRecursiveFunctions
let rec private holds (tolerance: float) (scale: float) (expected: JsonElement) (actual: JsonElement) =
    match expected.ValueKind with
    | JsonValueKind.Object when (field "between" expected).IsSome ->
        let bounds = expected.GetProperty "between"
        within (bounds[0].GetDouble()) (bounds[1].GetDouble()) (actual.GetDouble())
    | JsonValueKind.Object ->
        for wanted in expected.EnumerateObject() do
            holds tolerance (defaultArg (floors.TryFind wanted.Name) 0.0) wanted.Value (actual.GetProperty wanted.Name)
    | JsonValueKind.Array when expected[0].ValueKind = JsonValueKind.Object && (field "between" expected[0]).IsNone ->
        for item in expected.EnumerateArray() do
            let isIt other =
                [ "id"; "null"; "alternative"; "first"; "second"; "name" ]
                |> List.forall (fun key ->
                    field key item |> Option.forall (fun name -> string name = string (field key other).Value))

            holds tolerance 0.0 item (actual.EnumerateArray() |> Seq.find isIt)
    | JsonValueKind.Array ->
        Expect.equal (actual.GetArrayLength()) (expected.GetArrayLength()) "The length"
        Seq.iter2 (holds tolerance (max scale (largest expected))) (expected.EnumerateArray()) (actual.EnumerateArray())
    | JsonValueKind.Number -> closeOn scale tolerance (expected.GetDouble()) (actual.GetDouble())
    | _ -> Expect.equal (actual.GetRawText()) (expected.GetRawText()) "The value"

[<Tests>]
let tests =
    testList
        "reference results"
        [
            for case in
                JsonDocument.Parse(File.ReadAllText(fixture "Reference/cases.json")).RootElement.EnumerateArray() do
                test (string (case.GetProperty "name")) {
                    let place (word: JsonElement) =
                        (string word).Replace("{data}", samplePath "").Replace("{here}", fixture "Reference")

                    let run = wilks [ yield! case.GetProperty("args").EnumerateArray() |> Seq.map place; "--json" ]

                    let refusal = field "refusal" case

                    Expect.equal run.Status (if refusal.IsSome then 2 else 0) run.Errors

                    // A word in the file's own name does not count as said.
                    for words in refusal |> Option.orElse (field "warns" case) |> Option.toList do
                        run.Errors.Replace(place (case.GetProperty("args")[1]), "").ToLowerInvariant()
                        |> mentions [ for word in words.EnumerateArray() -> (string word).ToLowerInvariant() ]

                    for expected in field "expect" case |> Option.toList do
                        let tolerance = field "tolerance" case |> Option.map _.GetDouble() |> Option.defaultValue 1e-8
                        holds tolerance 0.0 expected (JsonDocument.Parse run.Output).RootElement
                }
        ]
