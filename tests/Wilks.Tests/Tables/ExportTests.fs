/// Gradebooks, surveys and the like as text, each against the plain table of the same people.
module Wilks.Tests.ExportTests

open System
open Expecto
open MathNet.Numerics.Statistics
open Wilks

let private scores = parallelRows (Random 31) 30 3 |> Array.map (Array.map (fun x -> round (6.0 * x)))
let private expected = Summary.ofRows [ "a"; "b"; "c" ] scores
let private cells (values: float seq) = String.Join(',', values)
let private lines (all: string seq) = String.Join("\n", all) + "\n"
let private plain = [ for row in scores -> cells row ]
let private named = [ for i, row in List.indexed plain -> $"Pupil {i},{row}" ]

let private statistic (places: int) (f: float array -> float) =
    Array.transpose scores |> Array.map (fun column -> Math.Round(f column, places)) |> cells

let private means, sds = statistic 2 Array.average, statistic 3 Statistics.StandardDeviation

let private subtotals =
    [
        for part in Array.chunkBySize 15 scores do
            yield! part |> Array.map (fun row -> "x," + cells row)

            "Class average,"
            + cells [ for column in Array.transpose part -> Math.Round(Array.average column, 2) ]
    ]

let private tables =
    [
        "points possible", [ "who,a,b,c"; "Points Possible,100,100,80" ] @ named, "line 2"
        "maximum marks in another language", [ "who,a,b,c"; "Barème,100,100,100" ] @ named, "maximum marks"
        "averages with no label", "a,b,c" :: plain @ [ means ], "averages"
        "totals with no label", "a,b,c" :: plain @ [ ",,"; statistic 0 Array.sum ], "totals"
        "a label in the last column",
        "a,b,c,who" :: [ for row in plain -> row + ",x" ] @ [ means + ",Keskiarvo"; sds + ",Hajonta" ],
        "standard deviations"
        "a median above the mean",
        "who,a,b,c" :: named
        @ [ "Median," + statistic 1 Statistics.Median; "Mean," + means; "Max," + statistic 0 Array.max ],
        "lines 32, 33 and 34"
        "labels among row numbers",
        "id,a,b,c" :: List.mapi (fun i row -> $"{i + 1},{row}") plain @ [ "Mean," + means ],
        "averages"
        "subtotals", "who,a,b,c" :: subtotals, "lines 17 and 33"
        "numbered identifiers",
        "RaterID1,rater_id_2,a,b,c" :: List.mapi (fun i row -> $"{i * 7 % 5},{i * 3 % 4},{row}") plain,
        "an identifier"
        "a per cent sign", "a,b,c" :: [ for row in plain -> row.Replace(",", "%,") + "%" ], "unit '%'"
        "a unit in letters", "a,b,c" :: [ for row in plain -> row.Replace(",", " mmHg,") + " mmHg" ], "unit 'mmHg'"
        "a currency", "a,b,c" :: [ for row in plain -> "$" + row.Replace(",", ",$") ], "unit '$'"
        "a row of units", [ "a,b,c"; "kg,kg,kg" ] @ plain, "lines 1 to 2 as the header"
        "a survey's own columns",
        [
            "Progress,a,b,c"
            "Progress,\"Rate it,\nplease\",And this?,And that?"
            String.Join(
                ',',
                [ for id in [ "progress"; "QID1"; "QID2"; "QID3" ] -> $"\"{{\"\"ImportId\"\":\"\"{id}\"\"}}\"" ]
            )
        ]
        @ List.mapi (fun i row -> $"{100 - i % 3},{row}") plain,
        "the survey's own record"
        "a title over the names", [ "who,Scores,,"; ",a,b,c" ] @ named, "who (text)"
        "joined files", "a,b,c" :: plain[..9] @ [ "\uFEFFa,b,c" ] @ plain[10..], "1 row where the header is repeated"
    ]

let private long (labels: string list) =
    let rows =
        [|
            for i in 0..9 do
                for k, label in List.indexed labels -> $"p{i};{label};{(i * 7 + k * k) % 11}"
        |]

    (Random 32).Shuffle rows
    readWith (ReadOptions(Layout = LongLayout("id", "visit", "y"))) (lines [ "id;visit;y"; yield! rows ])

[<Tests>]
let tests =
    testList
        "what people export"
        [
            for name, table, note in tables do
                test name {
                    let data = read (lines table)
                    Expect.sequenceEqual data.Variables expected.Variables "The names"
                    sameData expected data
                    mentions [ note ] (notesOf data)
                }

            test "averages are found below any number of rows, and before incomplete ones are left out" {
                let rows = parallelRows (Random 33) 60_000 3 |> Array.map (Array.map (fun x -> Math.Round(x, 2)))
                let rows = Array.updateAt 5 [| nan; 9.0; 8.0 |] rows
                let last = Array.transpose rows |> Array.map (Array.filter Double.IsFinite >> Array.average)
                let text = lines [ "a,b,c"; yield! Array.map cells rows; cells last; yield! List.replicate 40_000 ",," ]
                sameData (summarise rows |> Summary.listwise) (readWith (ReadOptions(Listwise = true)) text)
            }

            property "ordinary people are never taken for statistics" 300 (between 6 40)
            <| fun n random ->
                let who = [| "Max"; "Min Park"; "M"; "F"; "Al"; "Sum Lee" |]

                let rows =
                    parallelRows random n 3 |> Array.map (Array.map (fun x -> Math.Clamp(round (x - 7.0), 1.0, 5.0)))

                let text =
                    lines ("who,a,b,c" :: [ for i, row in Array.indexed rows -> $"{who[i % who.Length]},{cells row}" ])

                Expect.equal (read text).Count (int64 n) "Rows"

            test "a guess about rows can be overruled" {
                let text = lines ([ "who,a,b,c"; "Points Possible,100,100,80" ] @ named @ [ "Mean," + means ])
                Expect.equal (readWith (ReadOptions(AllRows = true)) text).Count 32L "Rows"
            }

            test "names are joined where two rows give them" {
                let body = [ for row in scores -> cells [ yield! row; row[0] % 7.0 ] ]
                let names header = List.ofSeq (read (lines (header @ body))).Variables
                Expect.equal (names [ "Pre,,Post,"; "a,b,a,b" ]) [ "Pre a"; "Pre b"; "Post a"; "Post b" ] "Words"
                Expect.equal (names [ "Pre,,Post,"; "1,2,1,2" ]) [ "Pre 1"; "Pre 2"; "Post 1"; "Post 2" ] "Numbers"
            }

            test "a few people with several rows each get no verdict" {
                let text header =
                    lines (header + ",a,b,c" :: List.mapi (fun i row -> $"{i % 6 + 1},{row}") plain)

                let verdict options header = (readWith options (text header) |> Symmetry.test AllColumns).Verdict
                let chosen = ReadOptions(Columns = [| "a"; "b"; "c" |])
                Expect.stringStarts (verdict chosen "Patient") "No verdict" "A person"
                Expect.stringStarts (verdict chosen "rater_id") "No evidence" "A rater"
                Expect.stringStarts (verdict (ReadOptions(AllRows = true)) "subject") "No evidence" "Overruled"
                mentions [ "lines 2 and 8" ] (notesOf (read (text "subject")))
            }

            for labels in
                [
                    [ "-1"; "0,5"; "2"; "10" ]
                    [ "T1"; "T2"; "t10" ]
                    [ "day -7"; "day 0"; "day 14" ]
                    [ "visit-1"; "visit-2"; "visit-11" ]
                    [ "1 month"; "3 months"; "12 months" ]
                    [ "2023-12-30"; "2024-01-05"; "2024-02-01" ]
                    [ "30/12/2023"; "05/01/2024"; "01/02/2024" ]
                    [ "Jan"; "Feb"; "Apr" ]
                    [ "Form A"; "Form B"; "Form C" ]
                ] do
                test $"""occasions such as {labels[1].Replace('.', ' ')} have their own order""" {
                    Expect.sequenceEqual (long labels).Variables labels "The order"
                }

            test "labels with no order keep the file's, and a model that depends on it says so" {
                let data = long [ "pre"; "mid"; "post" ]
                let notes model data = String.Concat (Models.fit (Hypothesis.parse model) data).Notes
                mentions [ "as they first appear" ] (notes "linear/free" data)
                mentions [ "as they first appear" ] (notes "free/toeplitz" data)

                for quiet in [ notes "equal/tau-equivalent" data; notes "linear/free" (long [ "1"; "2"; "3" ]) ] do
                    Expect.isFalse (quiet.Contains "first appear") quiet
            }

            test "a missing code spares the person and the count that have its number" {
                let options =
                    ReadOptions(Layout = LongLayout("id", "form", "y"), MissingCodes = [| "99" |], Weight = "n")

                let data = readWith options "id,form,y,n\n99,a,1,99\n99,b,2,99\n5,a,99,1\n5,b,3,1\n"
                Expect.equal (data.Count, data.IncompleteCount) (100L, 1L) "Rows"
            }

            test "forms in rows are turned on request" {
                let header = "rater," + String.Join(',', [ for i in 1..30 -> $"essay{i}" ])

                let text =
                    lines (
                        "A title"
                        :: header
                        :: [
                            for name, row in Seq.zip expected.Variables (Array.transpose scores) ->
                                $"{name},{cells row}"
                        ]
                    )

                sameData expected (readWith (ReadOptions(Transpose = true)) text)
                refused [ "ReadOptions.Transpose" ] (fun () -> read text |> Symmetry.test AllColumns)
            }

            for name, text, words in
                [
                    "thousands between semicolons", "a;b\n873;1,289\n1,020;986\n765;952\n", [ "'1,289'"; "DecimalMark" ]
                    "thousands between tabs", "a\tb\n873\t1.289\n1.020\t986\n765\t952\n", [ "'1.289'"; "DecimalMark" ]
                    "answers as words",
                    "a,b\nNever,Often\nOften,Often\nNever,Always\n",
                    [ "are words"; "ReadOptions.Levels = Never,Often,Always" ]
                    "a limit of detection",
                    lines ("a,b,c" :: plain @ [ "<0.5,1,2" ]),
                    [ "line 32"; "limit of detection" ]
                    "a column mostly below the limit",
                    "a,b\n1,<2\n3,<2\n4,<2\n2,<2\n7,2.5\n",
                    [ "'<2'"; "limit of detection" ]
                    "a share among per cents", "a,b\n10%,5%\n30%,2%\n20%,7%\n0.5,1%\n", [ "line 5"; "same unit" ]
                    "a repeated header in another order",
                    lines ("a,b,c" :: plain @ [ "b,a,c"; "1,2,3" ]),
                    [ "line 32"; "'b'" ]
                    "a web page", "<html><body><table><tr><td>1</td></tr></table>", [ "web page"; "xlsx or CSV" ]
                ] do
                test $"{name} gets its real cause" { refused words (fun () -> read text) }
        ]
