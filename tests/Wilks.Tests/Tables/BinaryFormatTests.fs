/// Files that other programs wrote, each against its twin in plain text.
module Wilks.Tests.BinaryFormatTests

open System
open System.IO
open Expecto
open Wilks

let private path name = fixture $"Exports/{name}"
let private byMethod = ReadOptions(Group = "method")

let packages =
    [
        "-plain.sav"
        ".sav"
        ".zsav"
        "-10.dta"
        "-13.dta"
        "-14.dta"
        "-15.dta"
        ".sas7bdat"
        "-char.sas7bdat"
    ]
    |> List.map ((+) "packages")

let gradebooks = [ "gradebook.xlsx"; "gradebook.xls"; "gradebook.ods" ]

let private twins =
    [
        for name in packages @ gradebooks -> name, "packages", byMethod
        for name in [ "book.ods"; "coverB2.xlsx"; "lastcell.xlsx"; "strict.xlsx"; "mean-sd-rows.xlsx" ] ->
            name, "book", ReadOptions()
        for name in [ "decimal-v2"; "lz4"; "bool-v2"; "float16"; "time"; "nested" ] ->
            $"{name}.parquet", name, ReadOptions()
        yield "float32-na.parquet", "float32-na", ReadOptions(MissingCodes = [| "-99.9" |])
        yield "group-uuid.parquet", "group-uuid", ReadOptions(Group = "g")
        yield "merged-group.xlsx", "merged-group", ReadOptions(Group = "g")
        yield "merged-header.xlsx", "merged-header", ReadOptions()
    ]

let private unpacked (packed: int list) (length: int) =
    let row = Array.zeroCreate<byte> length
    Tables.SasCompression.Ross(ReadOnlySpan(Array.map byte (List.toArray packed)), Span row)
    Text.Encoding.ASCII.GetString row

[<Tests>]
let tests =
    testList
        "binary formats"
        [
            for name, twin, options in twins do
                test (name.Replace('.', ' ')) {
                    let expected, data =
                        Summary.ofFileWith options (path $"{twin}.twin.csv"), Summary.ofFileWith options (path name)

                    Expect.sequenceEqual data.Variables expected.Variables "The names"
                    Expect.sequenceEqual data.Groups expected.Groups "The groups"
                    Expect.equal (data.Count, data.IncompleteCount) (expected.Count, expected.IncompleteCount) "Rows"

                    for a, b in Seq.zip expected.ByGroup data.ByGroup do
                        allClose 1e-6 a.Mean b.Mean // single precision
                        allClose 1e-6 (entries a.Covariance) (entries b.Covariance)
                }

            test "strings of any length name groups whole" {
                for name in [ "packages.sav"; "packages-13.dta"; "packages-15.dta"; "packages.sas7bdat" ] do
                    let data = Summary.ofFileWith (ReadOptions(Group = "remark", Columns = [| "third" |])) (path name)

                    Expect.sequenceEqual
                        data.Groups
                        [ for k in 1..4 -> (String.replicate (12 * k) "é and more ").Trim() ]
                        name
            }

            test "labelled occasions follow their codes" {
                let data =
                    Summary.ofFileWith
                        (ReadOptions(Layout = LongLayout("pupil_id", "method", "third")))
                        (path "packages.sav")

                Expect.sequenceEqual data.Variables [ "Basal"; "Lesen & Denken, größer"; "Стратегия" ] "The forms"
                Expect.isFalse data.Traits.IsOrderedByAppearance "By appearance"
            }

            test "what is left out is named" {
                let notes name = notesOf (Summary.ofFile (path name))
                mentions [ "st (a list or a nested column)" ] (notes "nested.parquet")

                mentions
                    [ "tested (a date or time)"; "took (a date or time)"; "labelled codes of method" ]
                    (notes "packages.sav")
            }

            test "a file is known by its content, also in a pipe or an archive" {
                let bytes = File.ReadAllBytes(path "packages.zsav")
                sameData (readBytes byMethod bytes) (readBytes byMethod (zip [ "scores.txt", bytes ]))

                refused [ "zip archive of a.csv and b.csv" ] (fun () ->
                    readBytes byMethod (zip [ "a.csv", bytes; "b.csv", bytes ]))
            }

            for name, sheet, words in
                [
                    "formula-nocache.xlsx", (null: string | null), [ "line 3"; "'b'"; "formula has no stored value" ]
                    "err-noref.xlsx", null, [ "line 4"; "'b'"; "#DIV/0!" ]
                    "gradebook.ods", "Faulty", [ "line 5"; "'b'"; "#DIV/0!" ]
                    "book.xlsb", null, [ "binary workbook"; "xlsx or CSV" ]
                ] do
                test $"{name.Replace('.', ' ')} is refused with its cause" {
                    refused words (fun () -> Summary.ofFileWith (ReadOptions(Sheet = sheet)) (path name))
                }

            test "an error value can be declared missing" {
                let data = Summary.ofFileWith (ReadOptions(MissingCodes = [| "#DIV/0!" |])) (path "err-noref.xlsx")
                Expect.equal data.IncompleteCount 1L "Incomplete rows"
            }

            test "SAS's binary compression, packed by its description" {
                // Four plain bytes; a short run of 5; a copy of 4 from 9 back; a long run of 19; a long copy of 16 from 3 back.
                let packed = [ 0x0F; 0x00; 97; 98; 99; 100; 0x02; 120; 0x46; 0; 0x10; 0; 121; 0x20; 0; 0 ]
                Expect.equal (unpacked packed 48) ("abcdxxxxxabcd" + String('y', 35)) "The row"
            }
        ]
