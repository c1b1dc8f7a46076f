/// Delimited text as people save it, each form against its clean twin.
module Wilks.Tests.TextTests

open System
open System.Globalization
open System.IO
open System.IO.Compression
open System.Text
open Expecto
open Wilks

let private rows = [ "1.5,2,3.25"; "2.25,1,0.5"; "-0.75,4,2"; "3,3.5,1.75"; "0.5,,4.5"; "2,0.25,3" ]
let private lines (all: string list) = String.Join("\n", all) + "\n"
let private clean = lines ("größe,b,c" :: rows)
let private each (change: int -> string -> string) = List.mapi change rows

let private expected =
    Summary.ofRows
        [ "größe"; "b"; "c" ]
        [ for row in rows -> row.Split ',' |> Array.map (fun c -> if c = "" then nan else float c) ]

let private marked (encoding: Encoding) = Array.append (encoding.GetPreamble()) (encoding.GetBytes clean)
let private codePage (number: int) = nonNull (CodePagesEncodingProvider.Instance.GetEncoding number)

let private gzip (bytes: byte array) =
    use packed = new MemoryStream()

    do
        use stream = new GZipStream(packed, CompressionLevel.Optimal)
        stream.Write(ReadOnlySpan bytes)

    packed.ToArray()

let private texts =
    [
        "commas", clean
        "semicolons", clean.Replace(',', ';')
        "tabs", clean.Replace(',', '\t')
        "bars", clean.Replace(',', '|')
        "runs of spaces", clean.Replace(",,", ",NA,").Replace(",", "   ")
        "spaces after commas", clean.Replace(",", ", ")
        "quotes", lines [ for line in "größe,b,c" :: rows -> "\"" + line.Replace(",", "\",\"") + "\"" ]
        "decimal commas", clean.Replace(',', ';').Replace('.', ',')
        "quoted decimal commas",
        lines (
            "größe,b,c"
            :: each (fun _ row -> "\"" + row.Replace(",", "\";\"").Replace('.', ',').Replace(';', ',') + "\"")
        )
        "CR LF", clean.Replace("\n", "\r\n")
        "CR", clean.Replace('\n', '\r')
        "no last line end", clean.TrimEnd()
        "a sep= line", "sep=;\r\n" + clean.Replace(',', ';')
        "title rows", "Results for 2024,,\n\n" + clean
        "empty rows", clean.Replace("\n2", "\n\n,,\n2")
        "trailing separators", clean.Replace("\n", ",,\n")
        "write.csv's row names", lines ("\"\",größe,b,c" :: each (fun i row -> $"\"{i + 1}\",{row}"))
        "write.table's row names", lines ("größe,b,c" :: each (fun i row -> $"\"{i + 1}\",{row}"))
        "identifiers, text and dates",
        lines (
            "Subject ID,note,größe,b,c,seen"
            :: each (fun i row -> $"{907 * i % 1000},\"a, \"\"b\"\"\nc\",{row},2024-01-0{i + 1}")
        )
        "exponents and signs", clean.Replace("3.25", "+3.25E0").Replace("-0.75", "\u22127.5e-1")
        for mark in [ "NA"; "."; "NaN"; "n/a"; "#N/A"; "#NULL!" ] do
            $"the mark {mark.Replace('.', '·')}", clean.Replace(",,", $",{mark},")
    ]

let private bytes =
    [
        for name, text in texts -> name, utf8 text
        yield "UTF-8 with a mark", marked Encoding.UTF8
        yield "UTF-16", marked Encoding.Unicode
        yield "big-endian UTF-16", marked Encoding.BigEndianUnicode
        yield "UTF-16 without a mark", Encoding.Unicode.GetBytes clean
        yield "Windows-1252", (codePage 1252).GetBytes clean
        yield "gzip", gzip (utf8 clean)
        yield
            "gzip with padding between and after its members",
            Array.concat
                [ gzip (utf8 clean[..19]); Array.zeroCreate 70_001; gzip (utf8 clean[20..]); Array.zeroCreate 9 ]
        yield "a zip archive of one file", zip [ "folder/scores.csv", utf8 clean; "__MACOSX/._scores.csv", [| 0uy |] ]
        yield "gzip in two members", Array.append (gzip (utf8 clean[..19])) (gzip (utf8 clean[20..]))
    ]

let private long (absent: string list) =
    [
        "person,form,score"
        for j, form in List.indexed [ "größe"; "b"; "c" ] do
            for i, row in List.indexed rows do
                match row.Split(',').[j] with
                | "" -> yield! absent |> List.map (fun cell -> $"p{i},{form},{cell}")
                | score -> $"p{i},{form},{score}"
    ]

let private asLong = ReadOptions(Layout = LongLayout("Person", "form", "score"))

[<Tests>]
let tests =
    testList
        "delimited text"
        [
            for name, content in bytes do
                test name {
                    let data = readBytes (ReadOptions()) content
                    Expect.sequenceEqual data.Variables expected.Variables "The names"
                    sameData expected data
                    mentions [ "Columns used: größe, b and c" ] (notesOf data)
                }

            test "no header" {
                let data = read (lines rows)
                Expect.sequenceEqual data.Variables [ "V1"; "V2"; "V3" ] "The names"
                sameData expected data
            }

            test "a named code page" {
                let data =
                    readBytes
                        (ReadOptions(Encoding = "windows-1251"))
                        ((codePage 1251).GetBytes(clean.Replace("größe", "рост")))

                Expect.equal data.Variables[0] "рост" "The name"
            }

            test "the locale has no say" {
                let culture = CultureInfo.InvariantCulture.Clone() :?> CultureInfo
                culture.NumberFormat.NumberDecimalSeparator <- ","
                culture.NumberFormat.NumberGroupSeparator <- "."
                culture.NumberFormat.NegativeSign <- "~"

                let outputs () =
                    let result = read (clean + "1.25,1.5,1e-1\n7,2,2\n") |> Summary.listwise |> Symmetry.test AllColumns
                    [ result.ToDetailedText(); result.ToJson(); result.ToHtml(); result.Data.ToJson() ]

                let usual, previous = outputs (), CultureInfo.CurrentCulture

                try
                    CultureInfo.CurrentCulture <- culture
                    Expect.equal (outputs ()) usual "The outputs"
                finally
                    CultureInfo.CurrentCulture <- previous
            }

            test "the long layout equals the wide one, with an empty cell or no row" {
                for absent in [ []; [ "" ] ] do
                    sameData expected (readWith asLong (lines (long absent)))

                refused [ "line 19"; "'p0' has a second score for 'B'" ] (fun () ->
                    readWith asLong (lines (long [] @ [ "p0,B,9" ])))
            }

            test "a mistyped form is named" {
                let data = readWith asLong (lines (long [] @ [ "p0,bb,9" ]))
                refused [ "'bb'"; "only one score"; "mistyped" ] (fun () -> Symmetry.test AllColumns data)
            }

            test "counts stand for repeated rows" {
                let repeated = rows |> List.mapi (fun i row -> List.replicate (i % 3 * 2) row) |> List.concat
                let counted = lines ("a,b,c,people" :: each (fun i row -> $"{row},{i % 3 * 2}"))
                sameData (read (lines ("a,b,c" :: repeated))) (readWith (ReadOptions(Weight = "people")) counted)

                refused [ "line 3"; "'people'"; "whole number" ] (fun () ->
                    readWith (ReadOptions(Weight = "people")) (counted.Replace("0.5,2\n", "0.5,2.5\n")))
            }

            test "gzip that is cut short is refused" {
                let whole = gzip (utf8 (lines ("a,b,c" :: List.concat (List.replicate 50 rows))))

                for cut in [ 1; 4; 9; 30 ] do
                    refused [ "damaged or cut short" ] (fun () ->
                        readBytes (ReadOptions()) whole[.. whole.Length - 1 - cut])
            }
        ]
