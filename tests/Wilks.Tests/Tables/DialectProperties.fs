/// Random tables in random dialects, and random damage.
module Wilks.Tests.DialectProperties

open System
open System.Globalization
open System.IO
open System.Text
open Expecto
open FsCheck.FSharp
open Wilks

type Dialect =
    {
        Delimiter: string
        Comma: bool
        Quoted: bool
        LineEnd: string
        Missing: string
        Wide: bool
        Titled: bool
        Named: bool
    }

let private dialects =
    gen {
        let flag = Gen.elements [ false; true ]

        let! delimiter, lineEnd =
            Gen.zip (Gen.elements [ ","; ";"; "\t"; "|"; "  " ]) (Gen.elements [ "\n"; "\r\n"; "\r" ])

        let! missing =
            Gen.elements
                [
                    "NA"
                    "."
                    "#N/A"
                    if delimiter <> "  " then
                        ""
                ]

        let! (comma, quoted, wide), (titled, named) = Gen.zip (Gen.three flag) (Gen.two flag)

        return
            {
                Delimiter = delimiter
                Comma = comma
                Quoted = quoted || (comma && delimiter = ",")
                LineEnd = lineEnd
                Missing = missing
                Wide = wide
                Titled = titled
                Named = named
            }
    }

let private scores (random: Random) n p =
    anyRows random n p
    |> withGaps random 0.1
    |> Array.map (Array.map (fun x -> Math.Round(20.0 * x, 2)))

let private write (dialect: Dialect) (rows: float array array) =
    let number (x: float) =
        if Double.IsNaN x then
            dialect.Missing
        else
            x.ToString(CultureInfo.InvariantCulture).Replace('.', if dialect.Comma then ',' else '.')

    let line name (cells: string seq) =
        Seq.append (if dialect.Named then [ name ] else []) cells
        |> Seq.map (fun cell -> if dialect.Quoted then $"\"{cell}\"" else cell)
        |> String.concat dialect.Delimiter

    let text =
        [
            if dialect.Titled then
                "Scores"
            line "who" (columnNames rows[0].Length)
            for i, row in Array.indexed rows do
                line $"person{i}" (Seq.map number row)
        ]
        |> String.concat dialect.LineEnd

    if dialect.Wide then
        Array.append (Encoding.Unicode.GetPreamble()) (Encoding.Unicode.GetBytes text)
    else
        utf8 text

let private damage (random: Random) (bytes: byte array) =
    let harm (bytes: byte array) _ =
        let at = random.Next(max 1 bytes.Length)

        let intruder =
            if random.Next 3 = 0 then
                byte (random.Next 256)
            else
                Array.randomChoiceWith random ",;\"\n\r\t .-e09[]{}:"B

        match random.Next 8 with
        | _ when bytes.Length = 0 -> bytes
        | 0 -> bytes[..at]
        | 1 -> Array.append bytes[..at] bytes[random.Next bytes.Length ..]
        | 2
        | 3 -> Array.removeAt at bytes
        | 4
        | 5 -> Array.insertAt at intruder bytes
        | _ -> Array.updateAt at intruder bytes

    List.fold harm bytes [ 0 .. random.Next 4 ]

/// Any exception but the library's own fails the test.
let private survives (bytes: byte array) =
    match bytes |> Problem.catch (readBytes (ReadOptions()) >> Symmetry.test AllColumns >> _.ToText()) with
    | Ok text -> mentions [ "(p " ] (text.Replace('\n', ' '))
    | Error problem -> Expect.isFalse (problem.Message |> Seq.exists Char.IsControl) problem.Message

[<Tests>]
let tests =
    testList
        "dialects"
        [
            property "a table reads back from any of them" 600 (Gen.zip3 dialects (between 8 40) (between 2 6))
            <| fun (dialect, n, p) random ->
                let rows = scores random n p
                sameData (summarise rows) (readBytes (ReadOptions()) (write dialect rows))

            property "damaged text gives a result or a message" 1500 dialects
            <| fun dialect random -> scores random 15 3 |> write dialect |> damage random |> survives

            property
                "so do damaged summaries and workbooks"
                900
                (Gen.elements [ "Reference/totals.json"; "Reference/huge.json"; "orthodont.xlsx"; "orthodont.xls" ])
            <| fun name random -> File.ReadAllBytes(fixture name) |> damage random |> survives

            property "quick numbers have the bits of the general parser's" 200 (between 1 21)
            <| fun digits random ->
                let cell _ =
                    let whole = String(Array.init digits (fun _ -> char (int '0' + random.Next 10)))
                    (if random.Next 2 = 0 then "-" else "") + whole.Insert(random.Next(digits + 1), ".")

                let cells = Array.init 200 cell

                let data =
                    readWith
                        (ReadOptions(DecimalMark = '.', Columns = [| "a" |]))
                        (String.Join("\n", "a,b" :: [ for c in cells -> c + ",x" ]))

                Expect.sequenceEqual
                    ((nonNull data.Rows).Weighted |> Seq.map _.Values[0])
                    (Array.map float cells)
                    "The values"

            test "so have long ones, at and beside the midpoints of doubles" {
                let midpoints =
                    [
                        "9007199254740993"
                        "9007199254740995"
                        "4503599627370497.5"
                        "1125899906842624.125"
                        "9223372036854776832"
                    ]

                let beside (digits: string) =
                    [
                        for step in [ -1m; 0m; 1m ] ->
                            string (decimal digits + step * pown 0.1m (int (decimal digits).Scale))
                    ]

                let cells = List.collect beside midpoints @ [ "9999999999999999999"; "0.100000000000000006" ]

                let data =
                    readWith
                        (ReadOptions(DecimalMark = '.', Columns = [| "a" |], AllRows = true))
                        (String.Join("\n", "a" :: cells))

                Expect.sequenceEqual
                    ((nonNull data.Rows).Weighted |> Seq.map _.Values[0])
                    (List.map float cells)
                    "The values"
            }

            test "neither the result nor the first error depends on the threads" {
                let rows = scores (Random 24) 150_000 4

                let plain =
                    {
                        Delimiter = ","
                        Comma = false
                        Quoted = true
                        LineEnd = "\r\n"
                        Missing = ""
                        Wide = false
                        Titled = false
                        Named = true
                    }

                let bytes = write plain rows

                let on (bytes: byte array) (threads: int) = readBytes (ReadOptions(Threads = threads)) bytes

                sameData (summarise rows) (on bytes 1)
                Expect.equal ((on bytes 5).ToJson()) ((on bytes 1).ToJson()) "The summary"

                let broken =
                    write
                        plain
                        (rows
                         |> Array.mapi (fun i row -> if i % 60_000 = 59_999 then Array.updateAt 2 infinity row else row))

                for threads in [ 1; 5 ] do
                    refused [ "line 60001"; "'x3'" ] (fun () -> on broken threads)
            }
        ]
