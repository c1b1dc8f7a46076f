/// Seeded damage to a file of every format. Set WILKS_MUTATIONS for a longer run.
module Wilks.Tests.DamageTests

open System
open System.IO
open System.IO.Compression
open System.Threading
open Expecto
open Wilks

let private mutations =
    Environment.GetEnvironmentVariable "WILKS_MUTATIONS"
    |> Option.ofObj
    |> Option.map int
    |> Option.defaultValue 150

let private files =
    [
        for name in
            BinaryFormatTests.packages
            @ BinaryFormatTests.gradebooks
            @ [ "nested.parquet"; "lz4.parquet"; "decimal-v2.parquet" ] -> fixture $"Exports/{name}"
        yield fixture "Version1/summary.json"
        yield samplePath "orthodont-missing.csv"
        yield!
            Environment.GetEnvironmentVariable "WILKS_MUTATED_FOLDER"
            |> Option.ofObj
            |> Option.toList
            |> Seq.collect Directory.GetFiles
    ]

/// Lengths and counts lie among the bytes that are not zero, and go wrong at their extremes.
let private mutate (random: Random) (original: byte array) =
    let bytes = Array.copy original

    let marked =
        [|
            for i in 0 .. bytes.Length - 1 do
                if bytes[i] <> 0uy && bytes[i] <> 32uy then
                    i
        |]

    let extremes =
        [|
            [| 0uy |]
            [| 255uy |]
            [| 255uy; 255uy; 255uy; 127uy |]
            [| 0uy; 0uy; 0uy; 128uy |]
            "99999999"B
            "-1"B
        |]

    for _ in 0 .. random.Next 3 do
        let place = marked[int (float marked.Length * random.NextDouble() ** 2.0)] + random.Next 3

        let patch =
            if random.Next 2 = 0 then
                [| byte (random.Next 256) |]
            else
                extremes[random.Next extremes.Length]

        Array.Copy(patch, 0, bytes, min place bytes.Length, max 0 (min patch.Length (bytes.Length - place)))

    bytes

/// A checksum stops most damage to an archive, so its parts are damaged too, and packed again.
let private mutateParts (random: Random) (original: byte array) =
    use archive = new ZipArchive(new MemoryStream(original))

    zip
        [
            for entry in archive.Entries do
                use part = new MemoryStream()
                entry.Open().CopyTo part
                let isHit = entry.Length > 100L && random.Next 3 = 0
                entry.FullName, (if isHit then mutate random (part.ToArray()) else part.ToArray())
        ]

/// The number of rows, or None for a refusal. Anything else that is raised fails the test.
let private outcome (what: string) (bytes: byte array) =
    use timeout = new CancellationTokenSource(TimeSpan.FromSeconds 60.0)

    // All that is allocated counts, even if it is freed at once. The library for xls builds every row up to a cell's, and there may be 65,536.
    let cap = if Array.tryHead bytes = Some 0xD0uy then 1_000_000_000L else 100_000_000L
    let before = GC.GetAllocatedBytesForCurrentThread()

    let result =
        try
            Problem.catch (readBytes (ReadOptions(Cancellation = timeout.Token))) bytes
        with failure ->
            failtest $"{what}: {failure}"

    Expect.isFalse timeout.IsCancellationRequested $"{what}: the cap on time"
    Expect.isLessThan (GC.GetAllocatedBytesForCurrentThread() - before) cap $"{what}: bytes allocated"
    result |> Result.toOption |> Option.map _.Count

[<Tests>]
let tests =
    testList
        "damaged files"
        [
            for path in files do
                let name, bytes = (nonNull (Path.GetFileName path)).Replace('.', ' '), File.ReadAllBytes path

                test $"{name} is read or refused, within the caps" {
                    for seed in 1..mutations do
                        let change = if bytes[..1] = "PK"B && seed % 4 > 0 then mutateParts else mutate
                        outcome $"Seed {seed}" (change (Random seed) bytes) |> ignore
                }

                if not (path.EndsWith ".csv") then
                    test $"{name} cut short never gives part of its table" {
                        let whole, random = outcome "Whole" bytes, Random 34
                        Expect.isSome whole "The whole file"

                        for cut in
                            [ 1; 2; 8; 16; 24 ] @ List.init (mutations / 4) (fun _ -> random.Next(1, bytes.Length - 40)) do
                            Expect.contains
                                [ None; whole ]
                                (outcome $"Cut {cut}" bytes[.. bytes.Length - 1 - cut])
                                $"Cut {cut}"
                    }
        ]
