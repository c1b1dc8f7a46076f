/// What the reader decides, warns of, and refuses.
module Wilks.Tests.JudgementTests

open System
open Expecto
open Wilks

let private table (header: string) (count: int) (row: int -> string) = String.Join("\n", header :: List.init count row)
let private score i = string (i * 37 % 23 + 20)

let private withCell (line: int) (text: string) =
    table "a,b" 400 (fun i -> score i + "," + (if i + 2 = line then text else $"{score (i * i)}.5"))

[<Tests>]
let tests =
    testList
        "the reader's judgement"
        [
            for name, text in
                [
                    "a typo", "1O"
                    "a suffix", "12abc"
                    "infinity", "Inf"
                    "overflow", "1e999"
                    "a share", "45%"
                    "another decimal mark", "\"0,435\""
                    "two marks", "1.2.3"
                ] do
                test $"{name} stops the run, early or late in the file" {
                    for line in [ 3; 350 ] do
                        match problemOf (fun () -> read (withCell line text)) with
                        | Problem.BadInput("scores.csv", Some at, Some "b", message) when at = int64 line ->
                            mentions [ text.Trim '"' ] message
                        | other -> failtest $"{other}"
                }

            test "a score column that starts as text does not vanish" {
                refused [ "line 2"; "'b'"; "'absent'" ] (fun () ->
                    read (table "a,b" 900 (fun i -> score i + "," + (if i < 250 then "absent" else score (i * i)))))
            }

            test "0,435 is never 435" {
                close 1e-12 0.435 ((read "a;b\n0,435;1\n0,435;2\n0,435;7\n").Sample.Marginals.Mean[0])
                refused [ "line 2"; "more cells" ] (fun () -> read "a,b\n0,435,1\n0,5,2\n0,25,7\n")
            }

            test "an ambiguous file names the option that settles it" {
                let grouped = "a\tb\n1,234\t5\n987\t6\n2,001\t8\n"
                refused [ "'1,234'"; "DecimalMark" ] (fun () -> read grouped)
                close 1e-12 (4222.0 / 3.0) (readWith (ReadOptions(DecimalMark = '.')) grouped).Sample.Marginals.Mean[0]
                let years = table "2019,2020,2021" 20 (fun i -> $"{score i},{score (i * i)},{score (i + 9)}")
                refused [ "ReadOptions.Header" ] (fun () -> read years)
                Expect.equal (readWith (ReadOptions(Header = true)) years).Count 20L "Rows"
            }

            test "a far value gets a warning, and a code removes it" {
                for code in [ "-99"; "9999" ] do
                    mentions [ $"Warning: {code} lies far"; "MissingCodes" ] (notesOf (read (withCell 300 code)))

                    sameData
                        (read (withCell 300 ""))
                        (readWith (ReadOptions(MissingCodes = [| code |])) (withCell 300 $"{code}.0"))

                Expect.equal (notesOf (read (withCell 300 "30"))) "Columns used: a and b." "Notes on a clean file"
            }

            test "codes that were used as scores get a warning" {
                let text = table "kind,y" 60 (fun i -> $"{i % 3 + 1},{score i}")
                mentions [ "kind count up"; "ReadOptions.Layout" ] (notesOf (read text))
            }

            test "under a large offset, a person who lies near the mean is no row of averages" {
                let near =
                    table "a,b" 62 (fun i ->
                        if i = 60 then
                            "60000.000310001,60000.000309999"
                        else
                            $"60000.000{score i},60000.000{score (i + 5)}")

                Expect.equal (read near).Count 62L "The people"
            }

            test "sorted scores are no identifier" {
                let data = read (table "a,b" 150 (fun i -> $"{int (float i ** 0.7)},{score i}"))
                Expect.equal (List.ofSeq data.Variables) [ "a"; "b" ] "The scores"
            }

            test "a column that counts each person's rows is no score" {
                let text = table "item,trial,y" 60 (fun i -> $"{i / 3 + 1},{i % 3 + 1},{score i}")
                mentions [ "trial (the occasion)"; "'item' repeats" ] (notesOf (read text))
            }

            test "names match whatever their case, spaces and way of writing accents" {
                let text =
                    table " Form A ,b,Group" 12 (fun i ->
                        $"""{score i},{score (i * i)},{[ "Zoë"; " ZOË "; "zoe\u0308"; "Al" ][i % 4]}""")

                let data = readWith (ReadOptions(Group = "group ", Columns = [| "B"; "form a" |])) text

                Expect.equal
                    (List.ofSeq data.Variables, List.ofSeq data.Groups)
                    ([ "b"; "Form A" ], [ "Zoë"; "Al" ])
                    "Names"
            }

            test "rows with no score or no group are skipped and counted" {
                let data = readWith (ReadOptions(Group = "g")) "g,a,b\nx,1,2\nx,NA,NA\n,3,4\nx,5,1\nx,,\n"
                Expect.equal data.Count 2L "Rows"
                mentions [ "2 rows with no score"; "1 row whose group is missing" ] (notesOf data)
            }

            test "listwise deletion equals deleting the rows" {
                sameData (read "a,b\n1,5\n4,3\n") (readWith (ReadOptions(Listwise = true)) "a,b\n1,5\n7,\n4,3\n,2\n")
            }

            for name, text, words in
                [
                    "an empty file", "", [ "no data" ]
                    "a header alone", "a,b\n", [ "no rows" ]
                    "a short row", "a,b\n1,5\n4,2\n3\n7,7\n", [ "line 4"; "1 cell" ]
                    "an open quote", "a,b\n1,5\n4,2\n\"3,1\n7,7\n", [ "line 4"; "quote" ]
                    "two columns of one name", "a,a\n1,5\n4,2\n3,9\n", [ "2 columns are named 'a'" ]
                    "a label of totals on other numbers",
                    "who,a,b\nx,1,5\ny,4,2\nz,3,9\nMean,2.5,5.5\n",
                    [ "line 5"; "totals" ]
                    "a matrix without its N", ",a,b\na,2,1\nb,1,3\n", [ "MatrixCount"; "MatrixDivisor" ]
                    "a binary file", "\u0001\u0002\u0000\u0003rest of it", [ "not text" ]
                ] do
                test $"{name} is refused" { refused ("scores.csv" :: words) (fun () -> read text) }
        ]
