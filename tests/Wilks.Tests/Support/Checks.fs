/// Comparisons, and seeded properties.
[<AutoOpen>]
module internal Wilks.Tests.Checks

open System
open Expecto
open FsCheck
open FsCheck.FSharp
open Wilks

let private misses (allowed: float) (expected: float) (actual: float) =
    Double.IsNaN(actual - expected + allowed) || abs (actual - expected) > allowed

/// Within a share of the expected value, or of a scale if that is larger.
let closeOn (scale: float) (tolerance: float) (expected: float) (actual: float) =
    if misses (tolerance * max scale (abs expected)) expected actual then
        failtest $"Expected {expected:R} to within {tolerance:g2} on the scale of {scale:g3}, but got {actual:R}."

let close = closeOn 0.0

/// Each within a share of the largest expected value.
let allClose (tolerance: float) (expected: float seq) (actual: float seq) =
    Expect.hasLength actual (Seq.length expected) "The number of values"
    Seq.iter2 (closeOn (expected |> Seq.map abs |> Seq.max) tolerance) expected actual

/// Within so many units of the last of so many printed decimals.
let printed (units: float) (places: int) (expected: float) (actual: float) =
    if misses (units * 10.0 ** float -places) expected actual then
        failtest $"The paper prints {expected}, but got {actual:R}."

/// A simulated value within four of its standard errors.
let withinError (error: float) (expected: float) (actual: float) =
    if misses (4.0 * error) expected actual then
        failtest $"Expected {expected} ± {error}, but got {actual}."

let within (least: float) (most: float) (actual: float) =
    if not (actual >= least && actual <= most) then
        failtest $"Expected from {least} to {most}, but got {actual}."

/// The share of so many seeded trials in which something happens.
let rateOf (trials: int) (happens: Random -> bool) =
    Seq.init trials Random |> Seq.averageBy (fun random -> if happens random then 1.0 else 0.0)

let covers (truth: float) (interval: Interval) = interval.Lower <= truth && truth <= interval.Upper

/// Kolmogorov's test at the 0.1% level.
let uniform (pValues: float array) =
    let n = float pValues.Length
    let gap i p = max (p - float i / n) (float (i + 1) / n - p)
    Expect.isLessThan (sqrt n * (Array.sort pValues |> Array.mapi gap |> Array.max)) 1.95 "√n D"

let oneLine (report: Report) = report.ToText().Replace('\n', ' ')

let mentions (words: string list) (text: string) =
    for word in words do
        Expect.stringContains text word "The text"

let problemOf (work: unit -> 'T) : Problem =
    match Problem.catch work () with
    | Ok result -> failtest $"Expected a refusal, but got {result}."
    | Error problem -> problem

let refused (words: string list) (work: unit -> 'T) = mentions words (problemOf work).Message

let seeds = Gen.choose (0, Int32.MaxValue - 1)

/// Holds for so many generated inputs, each with its own random stream. A failure prints the input and the seed.
let property (name: string) (cases: int) (inputs: Gen<'T>) (check: 'T -> Random -> unit) =
    let config =
        { FsCheckConfig.defaultConfig with
            maxTest = cases
            replay = Some(42UL, 43UL, None)
        }

    Prop.forAll (Arb.fromGen (Gen.zip inputs seeds)) (fun (input, seed) -> check input (Random seed))
    |> testPropertyWithConfig config name

let between (low: int) (high: int) = Gen.choose (low, high)

/// A test that takes long. It is skipped unless WILKS_SLOW is set, as .ci/run sets it.
let slow (lengthy: Test) =
    if isNull (Environment.GetEnvironmentVariable "WILKS_SLOW") then
        match lengthy with
        | TestLabel(name, inner, _) -> TestLabel(name, inner, Pending)
        | unnamed -> unnamed
    else
        lengthy
