/// A sheet that holds more than one clean block of scores gives the result of the block that the user would have cut out.
module Wilks.Tests.SheetTests

open System
open Expecto
open Wilks

let private answers = Array.init 90 (fun i -> Array.init 3 (fun j -> 1 + (i * (j + 2) + i / 7) % 5))
let private siteOf (i: int) = if i = 5 then "west" else [| "north"; "south" |].[i % 2]

let private clean (keep: int -> bool) =
    summarise
        [|
            for i, row in Array.indexed answers do
                if keep i then
                    Array.map float row
        |]

let private sheet (header: string) (cells: int -> int array -> string) = csv header (Array.mapi cells answers)

let private bySite =
    sheet "site,wave,x1,x2,x3" (fun i row -> $"{siteOf i},{i / 30 + 1}.0,{row[0]},{row[1]},{row[2]}")

let private words = [| "Never"; "Rarely"; "Sometimes"; "Often"; "Always" |]

[<Tests>]
let tests =
    testList
        "whole sheets"
        [
            test "a reversed item is turned about the middle of the scale" {
                let text = sheet "x1,x2,x3" (fun _ row -> $"{row[0]},{6 - row[1]},{row[2]}")
                sameData (clean (fun _ -> true)) (readWith (ReadOptions(Reverse = [ "x2" ])) text)
            }

            test "an end that nobody chose comes from the options, and a score past it is refused" {
                let text = sheet "x1,x2,x3" (fun _ row -> $"{row[0]},{6 - row[1]},{row[2]}")
                let readTo (top: float) = readWith (ReadOptions(Reverse = [ "x2" ], Ends = ScaleEnds(1.0, top))) text

                close
                    1e-12
                    ((clean (fun _ -> true)).Sample.Marginals.Mean[1] + 2.0)
                    (readTo 7.0).Sample.Marginals.Mean[1]

                refused [ "no score may be 5"; "Ends" ] (fun () -> readTo 4.0)
            }

            test "each set of columns gets what a run of its own would" {
                use folder = new Folder()
                let path = folder.Write("sheet.csv", bySite)
                let sets = [ ColumnSet("first", [ "x1:x2" ]); ColumnSet("last", [ "x2"; "x3" ]) ]
                let subsets = Summary.FromFileEach(path, sets, ReadOptions(Reverse = [ "x3" ]))

                for subset, score in
                    Seq.zip subsets [ (fun row -> Array.take 2 row); (fun row -> [| row[1]; 6 - row[2] |]) ] do
                    sameData (summarise (Array.map (score >> Array.map float) answers)) (nonNull subset.Data)
            }

            for format in [ "xlsx"; "xls"; "ods" ] do
                test $"cells of {format} are read as they are shown" {
                    let sheetOf name =
                        Summary.ofFileWith (ReadOptions(Sheet = name)) (fixture $"Exports/shown.{format}")

                    let shown = Array.init 12 (fun i -> [| float (20 + i * 7 % 23); float (21 + i * 7 % 23 + i % 3) |])
                    sameData (summarise shown) (sheetOf "percent")
                    mentions [ "%" ] (notesOf (sheetOf "percent"))
                    refused [ "'b'"; "date" ] (fun () -> sheetOf "date")
                }

            test "words match whatever their case, and one that is not listed names its line" {
                let text =
                    sheet "x1,x2,x3" (fun _ row ->
                        $"{words[row[0] - 1]}, {words[row[1] - 1].ToUpperInvariant()},{words[row[2] - 1]}")

                let options = ReadOptions(Levels = words)
                sameData (clean (fun _ -> true)) (readWith options text)
                refused [ "line 92"; "Seldom" ] (fun () -> readWith options (text + "\nNever,Seldom,Often"))
            }

            test "ranges and positions name columns, where names repeat" {
                let text = sheet "a,b,a,b,c" (fun i row -> $"{i},{i * i},{row[0]},{row[1]},{row[2]}")
                sameData (clean (fun _ -> true)) (readWith (ReadOptions(Columns = [ "#3:#5" ])) text)
                refused [ "backwards" ] (fun () -> readWith (ReadOptions(Columns = [ "x3:x1" ])) bySite)
                refused [ "#1 to #5" ] (fun () -> readWith (ReadOptions(Columns = [ "#6" ])) bySite)
            }

            test "conditions choose rows, and a value that no row has is an error" {
                let where conditions = readWith (ReadOptions(Columns = [ "x1:x3" ], Where = conditions)) bySite
                let chosen = where [ RowCondition("site", [ "NORTH"; "west" ]); RowCondition("wave", [ "1"; "3" ]) ]
                sameData (clean (fun i -> siteOf i <> "south" && i / 30 <> 1)) chosen
                refused [ "'nort'"; "north" ] (fun () -> where [ RowCondition("site", [ "nort"; "south" ]) ])
            }

            test "each subset is analysed by itself, and one that cannot be does not stop the rest" {
                use folder = new Folder()

                let subsets =
                    Summary.FromFileBy(folder.Write("sites.csv", bySite), "site", ReadOptions(Columns = [ "x1:x3" ]))

                let result = subsets |> Subsets.analyse (Symmetry.test AllColumns)

                Expect.equal
                    [ for each in result.Results -> each.Name, isNull each.Problem ]
                    [ "north", true; "south", true; "west", false ]
                    "The subsets"

                for subset in Seq.take 2 subsets do
                    sameData (clean (fun i -> siteOf i = subset.Name)) (nonNull subset.Data)

                mentions [ "not adjusted"; "west" ] (result.ToText().Replace('\n', ' '))
                mentions [ "north"; "south"; "<svg" ] (result.ToHtml())
            }

            test "a sheet's own rounded mean and difference are left out, whatever their names" {
                let rows = parallelRows (Random 1) 40 2 |> Array.map (Array.map (fun x -> Math.Round(10.0 * x, 2)))

                let data =
                    read (
                        csv
                            "A,B,u,v"
                            [ for row in rows -> $"{row[0]},{row[1]},{Array.average row:F1},{row[0] - row[1]:F2}" ]
                    )

                sameData (summarise rows) data
                mentions [ "u (the mean of A and B)"; "v (the difference" ] (notesOf data)
            }

            test "ratings with a space and a number in them do not make spaces the delimiter" {
                for delimiter in [ ","; "\t"; ";" ] do
                    let text =
                        sheet $"Rater 1{delimiter}Rater 2" (fun _ row -> $"grade {row[0]}{delimiter}grade {row[1]}")

                    let data = readWith (ReadOptions(Levels = [ for k in 1..5 -> $"Grade {k}" ])) text
                    sameData ((clean (fun _ -> true)).Select [ "x1"; "x2" ]) data
            }

            test "durations in text are scores, in minutes" {
                let data = read (csv "psg,watch" [ "7:30,7:00"; "6:15,6:45"; "8:00,8:30" ])
                sameData (summarise [| [| 450.0; 420.0 |]; [| 375.0; 405.0 |]; [| 480.0; 510.0 |] |]) data
                mentions [ "minutes" ] (notesOf data)
            }

            test "thousands may be set apart by a no-break space" {
                let data = read (csv "a;b" [ "1\u00a0234,5;2\u202f000"; "987,5;1\u202f100"; "1\u00a0050,0;3\u202f500" ])
                sameData (summarise [| [| 1234.5; 2000.0 |]; [| 987.5; 1100.0 |]; [| 1050.0; 3500.0 |] |]) data
            }

            test "clock times in a long table are times" {
                let rows, clock = parallelRows (Random 2) 20 3, [| "08:00"; "09:00"; "14:00" |]

                let text =
                    csv
                        "id,t,y"
                        [
                            for i, row in Array.indexed rows do
                                for j in 0..2 -> $"{i},{clock[j]},{row[j]:R}"
                        ]

                let likelihood data = (fitOf (Patterned(Means.Linear, Covariances.Compound)) data).LogLikelihood

                close
                    1e-10
                    (likelihood ((summarise rows).AtTimes [ 8.0; 9.0; 14.0 ]))
                    (likelihood (readWith (ReadOptions(Layout = LongLayout("id", "t", "y"))) text))
            }
        ]
