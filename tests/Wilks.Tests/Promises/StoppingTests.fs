/// A call does its work before it returns, and returns soon after it is cancelled. These tests run alone, since they watch the clock.
module Wilks.Tests.StoppingTests

open System
open System.Diagnostics
open System.Text.Json
open System.Threading
open Expecto
open Wilks
open Wilks.Kernel

let private skewed people forms gaps =
    lazy
        (RandomStudy([| people |], forms, ScoreLaw.Exponential, 0.5, gaps, 0, 1.0, 0.0).Rows(Random 1, Departure.None)
         |> summarise)

let private readings, items = skewed 20_000 7 Gaps.None, skewed 6000 50 Gaps.Scattered

let private ratings =
    lazy
        (let rows = RandomRaters(150_000, 12, [| 0.2; 0.2; 0.2; 0.2; 0.2 |], 0.3, 0.1).Rows(Random 2)
         Summary.FromRows(rows, columnNames 12, options = ReadOptions(Categories = true)))

let private toeplitz = Hypothesis.parse "free/toeplitz"

[<Tests>]
let tests =
    testSequenced
    <| testList
        "stopping"
        [
            for name, data, call in
                [
                    "lines", readings, (fun settings data -> Agreement.testWith settings AllColumns data |> ignore)
                    "the robust law",
                    items,
                    (fun settings data -> Test.runWith settings toeplitz Unrestricted data |> ignore)
                    "categories",
                    ratings,
                    fun (settings: Settings) data ->
                        settings.Scale <- RatingScale.Nominal
                        Agreement.testWith settings AllColumns data |> ignore
                ] do
                slow
                <| test $"{name} stop within a second, wherever they are cancelled" {
                    let delayAt (seconds: float) =
                        use stop = new CancellationTokenSource()
                        let clock = Stopwatch()

                        use timer =
                            new Timer(
                                (fun _ ->
                                    clock.Start()
                                    stop.Cancel()),
                                null,
                                TimeSpan.FromSeconds seconds,
                                Timeout.InfiniteTimeSpan
                            )

                        try
                            call (Settings(Cancellation = stop.Token, Threads = 1)) data.Value
                            None
                        with :? OperationCanceledException ->
                            Some clock.Elapsed.TotalSeconds

                    data.Force() |> ignore
                    let delays = List.choose delayAt [ 0.1; 0.4; 0.8; 1.3; 2.0 ]
                    Expect.isNonEmpty delays "Calls that were cancelled"
                    Expect.isLessThan (List.max delays) 1.0 "The longest delay"
                }

            for name, call in
                [
                    "agreement", fun () -> box (Agreement.test AllColumns readings.Value)
                    "symmetry", fun () -> box (Symmetry.test AllColumns (skewed 20_000 12 Gaps.None).Value)
                ] do
                slow
                <| test $"reading all of {name} takes less than its call" {
                    let clock = Stopwatch.StartNew()
                    let result = call ()
                    let inCall = clock.Elapsed
                    mentions [ "\"schema\"" ] ((nonNull result :?> Report).ToJson())
                    mentions [ "Verdict" ] (JsonSerializer.Serialize result)
                    Expect.isLessThan (clock.Elapsed - inCall) inCall "The time afterwards"
                }
        ]
