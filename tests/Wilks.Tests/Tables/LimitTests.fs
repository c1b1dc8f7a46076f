module Wilks.Tests.LimitTests

open System
open System.IO
open System.IO.Compression
open System.Threading
open Expecto
open Wilks

/// A header, and then lines without end. Reading must stop by itself.
type private Endless(header: string, line: int -> string) =
    inherit MemoryStream()
    let mutable pending, next = ReadOnlyMemory(utf8 (header + "\n")), 0
    override _.CanSeek = false

    override _.Read(buffer: Span<byte>) =
        if pending.IsEmpty then
            pending <- ReadOnlyMemory(utf8 (line next))
            next <- next + 1

        let count = min buffer.Length pending.Length
        pending.Span.Slice(0, count).CopyTo buffer
        pending <- pending.Slice count
        count

let private endless options header line () = Summary.FromStream(new Endless(header, line), "endless.csv", options)
let private row (count: int) (cell: int -> string) = String.Join(',', Seq.init count cell) + "\n"
let private header p = String.Join(',', columnNames p)

[<Tests>]
let tests =
    testList
        "limits"
        [
            test "variables" {
                refused
                    [ "2,000 variables" ]
                    (endless (ReadOptions()) (header 2001) (fun i -> row 2001 (fun j -> $"{i * j % 7}.5")))
            }
            test "groups" {
                refused [ "1,000 groups" ] (endless (ReadOptions(Group = "g")) "g,a" (fun i -> $"g{i},{i % 7}.5\n"))
            }
            test "the length of a line" {
                refused [ "4 MB" ] (endless (ReadOptions()) "a,b\n1,5\n4,2" (fun _ -> String('7', 65536)))
            }
            test "a long line, wherever it stands" {
                for before in [ 0; 1; 100; 300_000 ] do
                    let text = "a,b\n" + String.replicate before "1,5\n" + "2," + String('7', 4_300_000) + "\n3,4\n"
                    refused [ "4 MB"; $"line {before + 2}" ] (fun () -> read text)
            }
            test "the depth of JSON" {
                refused [ "16 levels" ] (fun () -> read ("{\"samples\":" + String('[', 100_000)))
            }

            test "patterns of missing values" {
                let pattern i =
                    row 21 (fun j -> if j > 0 && (i * 40503 >>> j - 1) % 2 <> 0 then "" else $"{(i + j) % 7}.5")

                refused [ "250,000 patterns" ] (endless (ReadOptions()) (header 21) pattern)
            }

            test "the unpacked size of a workbook" {
                use packed = new MemoryStream()

                do
                    use archive = new ZipArchive(packed, ZipArchiveMode.Create, true)
                    use entry = archive.CreateEntry("xl/sharedStrings.xml", CompressionLevel.Fastest).Open()
                    let blanks = Array.create (1 <<< 20) ' 'B

                    for _ in 1..130 do
                        entry.Write(ReadOnlySpan blanks)

                refused [ "unpacked bytes"; "CSV" ] (fun () -> readBytes (ReadOptions()) (packed.ToArray()))
            }

            test "a long read stops when asked" {
                use stop = new CancellationTokenSource()

                let line i =
                    if i = 200_000 then
                        stop.Cancel()

                    $"{i % 7}.5,{i % 11}.25\n"

                Expect.throwsT<OperationCanceledException>
                    (endless (ReadOptions(Cancellation = stop.Token)) "a,b" line >> ignore)
                    ""
            }

            test "a long read reports its progress, and keeps a bounded sample of rows" {
                let progress = Recorder()

                let data =
                    readWith
                        (ReadOptions(Progress = progress))
                        ("a,b\n" + String.init 400_000 (fun i -> $"{i % 7}.5,{i % 11}.25\n"))

                Expect.isAscending progress.Shares "Shares"
                Expect.isTrue (Seq.head progress.Shares < 0.5 && Seq.last progress.Shares = 1.0) "From part to all"
                Expect.equal data.Count 400_000L "Rows"
                Expect.isLessThanOrEqual (keptRows data).Length 6250 "Rows kept"
            }
        ]
