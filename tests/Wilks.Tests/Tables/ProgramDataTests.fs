/// Data that a program holds: its ways in, its options, and what a summary shows.
module Wilks.Tests.ProgramDataTests

open System
open Expecto
open MathNet.Numerics.Statistics
open Wilks

type Pupil =
    {
        Name: string
        Form: string
        First: float option
        Second: Nullable<int>
        Third: float32 voption
        Seen: DateOnly
    }

let private rows =
    [|
        [| 1.0; 4.0; 2.0 |]
        [| 2.0; nan; 7.0 |]
        [| nan; 9.0; 3.0 |]
        [| 5.0; 6.0; nan |]
        [| 3.0; 1.0; 8.0 |]
    |]

let private names = [ "First"; "Second"; "Third" ]

let private withOptions options (rows: float array array) =
    Summary.FromRows(rows, columnNames rows[0].Length, options = options)

[<Tests>]
let tests =
    testList
        "data in programs"
        [
            test "named columns and records give the summary of their rows" {
                let forms = [ "x"; "y"; "x"; "y"; "x" ]
                let present (value: float) = if Double.IsNaN value then None else Some value

                let pupils =
                    [
                        for i, row in Array.indexed rows ->
                            {
                                Name = $"pupil {i}"
                                Form = forms[i]
                                First = present row[0]
                                Second = present row[1] |> Option.map int |> Option.toNullable
                                Third = present row[2] |> Option.map float32 |> ValueOption.ofOption
                                Seen = DateOnly(2024, 1, i + 1)
                            }
                    ]

                sameData (Summary.ofRows names rows) (Summary.ofColumns (Seq.zip names (Array.transpose rows)))

                sameData
                    (Summary.FromRows(rows, names, forms))
                    (pupils |> Summary.ofRecordsWith (ReadOptions(Group = "form")))

                sameData
                    (Summary.ofRows [ "A"; "B" ] [ [| 2.0; 5.0 |]; [| 7.0; 1.0 |] ])
                    (Summary.ofRecords [ {| A = 2.0; B = 5 |}; {| A = 7.0; B = 1 |} ])

                refused [ "'b'"; "1 score" ] (fun () -> Summary.ofColumns [ "a", [| 1.0; 2.0 |]; "b", [| 3.0 |] ])
            }

            test "a summary shows its sizes, and the means and covariances of the rows that have them" {
                let group = (Summary.ofRows names rows).ByGroup |> Seq.exactlyOne
                Expect.equal group.Count 5L "The size"
                allClose 1e-14 [ 2.75; 5.0; 5.0 ] group.Mean
                close 1e-14 (Statistics.Variance [ 1.0; 2.0; 5.0; 3.0 ]) group.Covariance[0, 0]
                close 1e-14 (Statistics.Covariance([ 1.0; 5.0; 3.0 ], [ 4.0; 6.0; 1.0 ])) group.Covariance[0, 1]

                Expect.sequenceEqual
                    [ for g in (sampleBy "sex" "orthodont.csv").ByGroup -> g.Name, g.Count ]
                    [ "Male", 16L; "Female", 11L ]
                    "Groups"
            }

            test "numbers in memory honour missing codes, groups, weights and the long layout" {
                let coded = rows |> Array.map (Array.map (fun x -> if Double.IsNaN x then -99.0 else x))
                sameData (summarise rows) (withOptions (ReadOptions(MissingCodes = [| "-99" |])) coded)
                let keyed = rows |> Array.mapi (fun i row -> Array.append row [| float (i % 2 + 1) |])

                sameData
                    (Summary.FromRows(rows, columnNames 3, [ "1"; "2"; "1"; "2"; "1" ]))
                    (withOptions (ReadOptions(Group = "x4")) keyed)

                sameData
                    (summarise (Array.append rows [| rows[1]; rows[3] |]))
                    (withOptions (ReadOptions(Weight = "x4")) keyed)

                let long =
                    [|
                        for i in 0..4 do
                            for j in 0..2 -> [| float i; float j; rows[i][j] |]
                    |]

                sameData (summarise rows) (withOptions (ReadOptions(Layout = LongLayout("x1", "x2", "x3"))) long)
            }

            test "a source refuses the options that it cannot honour" {
                let file options name () = Summary.ofFileWith options name
                refused [ "ReadOptions.Skip"; "numbers in memory" ] (fun () -> withOptions (ReadOptions(Skip = 1)) rows)

                refused
                    [ "ReadOptions.Sheet"; "a text file" ]
                    (file (ReadOptions(Sheet = "1")) (samplePath "sleep.csv"))

                refused [ "ReadOptions.Delimiter" ] (file (ReadOptions(Delimiter = ';')) (fixture "orthodont.xlsx"))

                refused
                    [ "ReadOptions.Group"; "without groups" ]
                    (file (ReadOptions(Group = "g")) (samplePath "wilks-1946.json"))

                refused [ "MissingCodes" ] (file (ReadOptions(MissingCodes = [| "9" |])) (samplePath "wilks-1946.json"))
                let matrix = ReadOptions(MatrixCount = 9L, MatrixDivisor = Divisor.N, Weight = "a")
                refused [ "ReadOptions.Weight"; "a matrix" ] (fun () -> readWith matrix "a,b\n4,3\n3,9")
            }

            test "a running total is as small as the summary of all the rows at once, however it was merged" {
                let random = Random 35

                let batches =
                    Array.init 2000 (fun _ ->
                        parallelRows random 50 3 |> Array.append [| [| nan; nan; nan |] |] |> summarise)

                let running, atOnce =
                    batches |> Array.reduce (fun total batch -> Summary.merge [ total; batch ]), Summary.Merge batches

                let kept (data: Summary) =
                    [| for row in (nonNull data.Rows).Weighted -> row.Values.ToArray(), row.Weight |]

                sameData atOnce running
                Expect.sequenceEqual (kept running) (kept atOnce) "The rows kept"
                Expect.isLessThanOrEqual (kept running).Length 6250 "Their number"
                Expect.equal (notesOf running) "Skipped 1 row with no score. (In each of 2,000 parts.)" "The notes"
            }
        ]
