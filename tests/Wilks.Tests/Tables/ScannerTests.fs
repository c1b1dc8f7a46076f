/// Texts that are long enough to be read in vectors.
module Wilks.Tests.ScannerTests

open System
open Expecto
open FsCheck.FSharp
open Wilks
open Wilks.Tables

let private number (random: Random) (mostDigits: int) =
    let digits =
        String(Array.init (random.Next(1, mostDigits + 1)) (fun _ -> char (int '0' + random.Next 10)))

    let sign = if random.Next 3 = 0 then "-" else ""
    sign + if random.Next 4 = 0 then digits else digits.Insert(random.Next(digits.Length + 1), ".")

/// A cell and its value. Some share of them are no short decimals.
let private anyCell (random: Random) (oddShare: float) =
    match if random.NextDouble() < oddShare then random.Next 7 else -1 with
    | 0 -> "", nan
    | 1 -> "NA", nan
    | 2 -> ".", nan
    | 3 -> number random 6 |> fun text -> $"\"{text}\"", float text
    | 4 -> number random 6 |> fun text -> $" {text} ", float text
    | 5 -> number random 3 |> fun text -> text + "e2", float (text + "e2")
    | 6 -> number random 18 |> fun text -> text, float text
    | _ -> number random 6 |> fun text -> text, float text

let private layouts =
    Gen.zip3
        (Gen.elements [ ",", '.'; ";", ','; "\t", '.' ])
        (Gen.elements [ "\n"; "\r\n"; "\r" ])
        (Gen.elements [ 2; 3; 7; 20; 45 ])

let private rowsFor (p: int) = 40_000 / p

[<Tests>]
let tests =
    testList
        "the scanner"
        [
            property
                "every score has the bits of the general parser's, and every row its line"
                60
                (Gen.zip3 layouts (Gen.elements [ 0.0; 0.001; 0.1 ]) (Gen.elements [ 0; 1; 2 ]))
            <| fun (((delimiter, mark), lineEnd, p), oddShare, variant) random ->
                // Variant 1 has a quoted remark that looks like scores, and variant 2 takes the columns out of order.
                let cells = Array.init (rowsFor p) (fun _ -> Array.init p (fun _ -> anyCell random oddShare))
                let order = if variant = 2 then [ p / 2 .. p - 1 ] @ [ 0 .. p / 2 - 1 ] else [ 0 .. p - 1 ]

                let join (remark: string) (row: string seq) =
                    String.Join(
                        delimiter,
                        [
                            if variant = 1 then
                                remark
                            yield! row
                        ]
                    )

                let line (row: (string * float) array) =
                    join
                        $"\"1{delimiter}2{lineEnd}3\""
                        [ for text, _ in row -> text.Replace('.', if text = "." then '.' else mark) ]

                let text = String.Join(lineEnd, join "remark" (columnNames p) :: [ for row in cells -> line row ])
                let columns = [| for j in order -> $"x{j + 1}" |]

                let data =
                    readWith (ReadOptions(DecimalMark = mark, Columns = columns, KeepRows = true, AllRows = true)) text

                // A double's text shows all its bits, but for the sign of 0.
                let show (line: int64) (values: float seq) =
                    String.Join(" ", float line :: [ for x in values -> x + 0.0 ])

                let expected =
                    [
                        for i, row in Array.indexed cells do
                            if row |> Array.exists (snd >> Double.IsFinite) then
                                show (2L + int64 (if variant = 1 then 2 * i else i)) [ for j in order -> snd row[j] ]
                    ]

                let actual = [ for row in keptRows data -> show row.Line row.Values ]
                Expect.sequenceEqual actual expected "The rows"

            property
                "a cell that is nearly a number is refused at its place"
                60
                (Gen.zip
                    layouts
                    (Gen.elements
                        [
                            "-"
                            "-."
                            "1..2"
                            "1.2.3"
                            "1-2"
                            "0-5"
                            "--1"
                            "5-"
                            "1:2"
                            "1/2"
                            "1 2"
                            "1234567x"
                            "12345678x"
                        ]))
            <| fun (((delimiter, mark), lineEnd, p), fault) random ->
                let row, column = random.Next(300, rowsFor p), random.Next p
                let cell i j = (if (i, j) = (row, column) then fault else number random 6).Replace('.', mark)
                let lines = [ for i in 0 .. rowsFor p - 1 -> String.Join(delimiter, Array.init p (cell i)) ]
                let text = String.Join(lineEnd, String.Join(delimiter, columnNames p) :: lines)
                refused [ $"line {row + 2}"; $"'x{column + 1}'" ] (fun () -> read text)

            property "so is a row with a cell too few or too many" 20 (Gen.zip layouts (Gen.elements [ -1; 1 ]))
            <| fun (((delimiter, _), lineEnd, p), extra) random ->
                let row = random.Next(300, rowsFor p)

                let line i =
                    String.Join(
                        delimiter,
                        Array.init (if i = row then p + extra else p) (fun _ -> random.Next(1000, 9999))
                    )

                let text = String.Join(lineEnd, String.Join(delimiter, columnNames p) :: List.init (rowsFor p) line)
                refused [ $"line {row + 2}"; "cell" ] (fun () -> read text)

            test "missing codes and empty lines count in whole lines of scores too" {
                let random = Random 31

                let rows =
                    anyRows random 20_000 4 |> withGaps random 0.01 |> Array.map (Array.map (fun x -> Math.Round(x, 3)))

                let line (row: float array) =
                    String.Join(",", row |> Array.map (fun x -> if Double.IsNaN x then -99.0 else x))

                let lines = [ for i, row in Array.indexed rows -> line row + if i % 999 = 500 then "\n\n,,," else "" ]

                let data =
                    readWith (ReadOptions(MissingCodes = [| "-99" |])) (String.Join("\n", "x1,x2,x3,x4" :: lines))

                sameData (summarise rows) data
                mentions [ "20 rows" ] (notesOf data)
            }

            property
                "vectors find each column's extremes and any gap"
                30
                (Gen.zip (between 1 30) (Gen.elements [ 0.0; 0.0005 ]))
            <| fun (p, share) random ->
                let rows =
                    anyRows random (9000 / p + 1) p
                    |> withGaps random share
                    |> Array.map (Array.map (fun x -> Math.Round(x, 1)))

                let extremes, present = Extremes p, Array.transpose rows |> Array.map (Array.filter Double.IsFinite)
                let isComplete = extremes.Survey(ReadOnlySpan(Array.concat rows))
                Expect.equal isComplete (rows |> Array.forall (Array.forall Double.IsFinite)) "Completeness"
                Expect.equal (extremes.Lowest.ToArray()) (Array.map Array.min present) "The lowest"
                Expect.equal (extremes.Highest.ToArray()) (Array.map Array.max present) "The highest"

            test "an undeclared code is seen in a long file, however often it occurs" {
                let random = Random 32
                let cell j = if j = 4 && random.Next 50 = 0 then 999 else random.Next(100, 200)

                let data =
                    read (
                        String.Join(
                            "\n",
                            "a,b,c,d,e" :: List.init 20_000 (fun _ -> String.Join(",", Array.init 5 cell))
                        )
                    )

                mentions [ "999 lies far from the other values of e" ] (notesOf data)
            }
        ]
