/// The roles of columns and rows, against the table that a user would have cut out by hand.
module Wilks.Tests.RoleTests

open System
open Expecto
open Wilks

let private pairs (random: Random) (people: int) =
    Array.init people (fun _ ->
        let level = 50.0 + 10.0 * gaussian random
        Array.init 2 (fun _ -> Math.Round(level + 2.0 * gaussian random, 1)))

let private typed (row: float array) = String.Join(',', row)

/// Twelve sites with biases of their own, each with five people who are read three times. The true bias is 1.
let private inSites (random: Random) =
    csv
        "site,patient,a,b"
        [
            for site in 0..11 do
                let ofSite = 1.0 + 2.0 * gaussian random

                for person in 0..4 do
                    let level, bias = 80.0 + 10.0 * gaussian random, ofSite + gaussian random

                    for _ in 1..3 do
                        $"S{site},{5 * site + person},{level + bias + gaussian random:F2},{level + gaussian random:F2}"
        ]

let private items =
    let random = Random 5

    Array.init 120 (fun _ ->
        let level = gaussian random
        Array.init 5 (fun _ -> Math.Clamp(round (3.0 + level + 0.8 * gaussian random), 1.0, 5.0)))

let private beside (name: string) (cell: float array -> float) =
    csv $"x1,x2,x3,x4,x5,{name}" [ for row in items -> $"{typed row},{cell row}" ]

[<Tests>]
let tests =
    testList
        "roles"
        [
            for name, formula in
                [
                    "best", Array.max
                    "Urteil", (fun row -> (Array.sort row)[2])
                    "Prozent", (fun row -> round (100.0 * Array.sum row / 27.0))
                    "odd", (fun row -> row[0] + row[2] + row[4])
                    "keyed", (fun row -> Array.sum row + 6.0 - 2.0 * row[1])
                    "Angst", (fun row -> Math.Round((row[0] + row[2] + row[4]) / 3.0, 2))
                    "x2r", (fun row -> 6.0 - row[1])
                    "Stufe", (fun row -> floor (Array.sum row / 6.0))
                    "rank", (fun row -> float (items |> Array.filter (fun own -> Array.sum own < Array.sum row)).Length)
                ] do
                test $"a formula is left out: {name}" { sameData (summarise items) (read (beside name formula)) }

            test "a whole score that decides who is tested again is not asked about" {
                let line (row: float array) = if row[0] > 55.0 then $"{row[0]:F0},{row[1]:F0}" else $"{row[0]:F0},"
                let notes = notesOf (read (csv "first,second" (Array.map line (pairs (Random 8) 1000))))
                Expect.equal notes "Columns used: first and second." "The notes"
            }

            test "a column that follows no item is asked about" {
                let random = Random 6

                mentions
                    [ "Warning: Bildung agrees with none" ]
                    (notesOf (read (beside "Bildung" (fun _ -> random.Next(1, 6)))))
            }

            test "a range that is not the series that its ends name is asked about" {
                let notes (header: string) (range: string) =
                    notesOf (readWith (ReadOptions(Columns = [| range |])) (csv header (Array.map typed items)))

                mentions [ "Warning"; "Columns = q1,q2,q3,q10" ] (notes "q1,q10,q11,q2,q3" "q1:q10")
                mentions [ "Warning"; "Columns = q1,q2,q3,q4" ] (notes "q1,q2,age,q3,q4" "q1:q4")
                Expect.equal (notes "q1,q2r,q3,q4,q5" "q1:q4", notes "q1,q10,q11,q2,q3" "#1:#2") ("", "") "Plain ranges"
            }

            test "a label that is no answer is not taken for the end of a scale" {
                let reversed (name: string) (codes: string list) =
                    Summary.ofFileWith
                        (ReadOptions(Reverse = [ "q2"; "q5" ], MissingCodes = codes))
                        (fixture $"Labels/{name}.sav")

                refused [ "'Not applicable'"; "MissingCodes = 6"; "Ends = 1,6" ] (fun () ->
                    reversed "not-applicable" [])

                mentions [ "on a scale from 1 to 5" ] (notesOf (reversed "not-applicable" [ "6" ]))

                mentions
                    [ "Warning: the code 8, 'Don't know'" ]
                    (notesOf (Summary.ofFile (fixture "Labels/dont-know.sav")))
            }

            for by, cluster in [ 1, "school+class"; 3, "school" ] do
                test $"pupils who are numbered in each class of each school come in clusters of {cluster}" {
                    let random = Random by

                    let lines =
                        [
                            for school in 0..9 do
                                let ofSchool = gaussian random

                                for room in 0..2 do
                                    let level = 50.0 + 4.0 * (ofSchool + gaussian random)

                                    for pupil, row in Array.indexed (pairs random 12) do
                                        $"{school + 1},{room + 1},{pupil + 1},F{(3 * school + room) / by % 2},{level + row[0]:F1},{level + row[1]:F1}"
                        ]

                    let data = readWith (ReadOptions(Group = "form")) (csv "school,class,pupil,form,a,b" lines)
                    Expect.equal (nonNull data.Traits.Clustering).Name cluster "The cluster"
                }

            test "each person's row of means is left out, wide or long" {
                let people = Array.chunkBySize 3 (pairs (Random 9) 60)

                let rows (withMeans: bool) =
                    [
                        for person, own in Array.indexed people do
                            for turn, row in Array.indexed own -> $"P{person},{turn + 1}", row

                            if withMeans then
                                yield
                                    $"P{person},Mittel",
                                    Array.init 2 (fun j -> Math.Round(own |> Array.averageBy (Array.item j), 2))
                    ]

                let wide withMeans =
                    read (csv "patient,reading,a,b" [ for who, row in rows withMeans -> $"{who},{typed row}" ])

                let long withMeans =
                    csv
                        "patient,reading,device,y"
                        [
                            for who, row in rows withMeans do
                                for j in 0..1 -> $"{who},D{j},{row[j]}"
                        ]
                    |> readWith (ReadOptions(Layout = LongLayout("patient", "device", "y"), Replicates = true))

                sameData (wide false) (wide true)
                sameData (long false) (long true)
            }

            test "times of day on both sides of midnight are minutes from it" {
                let data = read "diary,watch\n23:30,23:50\n0:10,23:55\n1:20,1:05\n22:40,22:50"

                sameData
                    (summarise [| [| -30.0; -10.0 |]; [| 10.0; -5.0 |]; [| 80.0; 65.0 |]; [| -80.0; -70.0 |] |])
                    data
            }

            test "a date in a condition matches its whole day" {
                let text = "when,a,b\n2024-03-01 00:00,1,2\n2024-03-01 09:15,3,5\n2024-03-10 09:15,4,4\n2024-03-01,7,6"

                Expect.equal
                    (readWith (ReadOptions(Where = [ RowCondition("when", [ "2024-03-01" ]) ])) text).Count
                    3L
                    "The rows"
            }

            test "P1 and P 01 are P01, where people have several rows" {
                let spelt (i: int) = [| $"P{i / 3:D2}"; $"P{i / 3}"; $"p {i / 3:D2}" |][i % 3]

                let data =
                    read (
                        csv
                            "id,visit,a,b"
                            (pairs (Random 10) 60 |> Seq.mapi (fun i row -> $"{spelt i},{i % 3},{typed row}"))
                    )

                Expect.equal (Agreement.test AllColumns data).Pairs[0].Recommended.Count 20L "The people"
            }

            test "last rows with words for numbers are statistics, or are refused" {
                let rows = pairs (Random 7) 30

                let text (last: string) =
                    csv "id,x1,x2" [ yield! Seq.mapi (fun i row -> $"{i + 1},{typed row}") rows; last ]

                sameData (summarise rows) (read (text "n,30,30"))
                refused [ "line 32"; "'Q3'" ] (fun () -> read (text "Q3,56.5,57.1"))
            }

            test "a person who is typed once is carried past the rows that a condition leaves out" {
                let rows = pairs (Random 8) 60

                let text (person: int -> string) =
                    csv "id,visit,a,b" (rows |> Seq.mapi (fun i row -> $"{person i},{i % 5},{typed row}"))

                for cluster in [ None; Some "id" ] do
                    let options =
                        ReadOptions(
                            Cluster = Option.toObj cluster,
                            Where = [ RowCondition("visit", [ "1"; "2"; "4" ]) ]
                        )

                    let reportOf id = (Agreement.test AllColumns (readWith options (text id))).Pairs[0].Recommended
                    let once = reportOf (fun i -> if i % 5 = 0 then string (i / 5) else "")
                    Expect.equal (once.Count, once.Bias) (12L, (reportOf (fun i -> string (i / 5))).Bias) "The people"
            }

            test "tenths or a name show that durations are minutes and seconds" {
                for text in
                    [ "a,b\n6:30.0,6:20\n7:00.0,7:11\n9:00.0,8:48"; "a (min:sec),b\n6:30,6:20\n7:00,7:11\n9:00,8:48" ] do
                    close 1e-12 7.5 ((read text).Sample.Marginals.Mean[0])
            }

            test "files that share their identifiers are asked about" {
                let visit (first: int) =
                    read (csv "id,a,b" (pairs (Random first) 20 |> Seq.mapi (fun i row -> $"{first + i},{typed row}")))

                let asks (second: int) = (notesOf (Summary.merge [ visit 1; visit second ])).Contains "same identifiers"
                Expect.equal (asks 2, asks 21) (true, false) "Only where they overlap"
            }

            test "people who repeat only after the table's end are found" {
                let rows = pairs (Random 1) 400_000
                let text = csv "patient,a,b" (rows |> Seq.mapi (fun i row -> $"{i % 200_000},{typed row}"))
                let result = Agreement.test AllColumns (readWith (ReadOptions(Categories = true)) text)
                Expect.equal result.Pairs[0].Recommended.Count 200_000L "People"
            }

            test "a closing total is left out of a file that is longer than the table" {
                let rows = pairs (Random 2) 300_000
                let totals = Array.init 2 (fun j -> Math.Round(rows |> Array.sumBy (fun row -> row[j]), 1))
                sameData (summarise rows) (read (csv "x1,x2" (Seq.map typed (Array.append rows [| totals |]))))
            }

            test "the share within a margin counts every row" {
                let rows = pairs (Random 3) 400_000
                let data = readWith (ReadOptions(Categories = true)) (csv "a,b" (Seq.map typed rows))
                let result = Agreement.testWith (Settings(Margin = 3.05)) AllColumns data
                let inside = rows |> Array.filter (fun row -> abs (row[0] - row[1]) < 3.05)
                close 1e-12 (float inside.Length / 400_000.0) result.Pairs[0].WithinMargin.Estimate
            }

            slow
            <| test "the interval of a bias covers when people repeat within sites" {
                let coverage (options: ReadOptions) =
                    rateOf 400 (fun random ->
                        let result = Agreement.test AllColumns (readWith options (inSites random))
                        covers 1.0 result.Pairs[0].Recommended.Bias)

                let bySite, byPerson =
                    coverage (ReadOptions(Cluster = "site")), coverage (ReadOptions(Cluster = "patient"))

                printfn $"The bias is covered in {bySite:P1} by sites, and {byPerson:P1} by people."
                withinError (sqrt (0.05 * 0.95 / 400.0)) 0.95 bySite
                Expect.isLessThan byPerson 0.8 "People alone are not enough"
            }

            test "a saved summary of clustered rows gives no verdict" {
                use folder = new Folder()
                let data = readWith (ReadOptions(Cluster = "site")) (inSites (Random 4))
                data.Save(folder.Path "saved.json")
                let opened = Summary.ofFile (folder.Path "saved.json")
                mentions [ "Warning"; "site" ] (notesOf opened)
                Expect.equal (Symmetry.test AllColumns opened).Outcome Outcome.NoVerdict "The outcome"
            }
        ]
