/// Tables of score frequencies, and equating from them.
module Wilks.Tests.FrequencyTests

open System
open Expecto
open Wilks

let private frequencyTests =
    let counts = [ 0, 0, 2; 1, 5, 1; 2, 9, 3; 3, 5, 8; 4, 0, 4 ]

    let table =
        "score,X,Y,Total" :: [ for score, x, y in counts -> $"{score},{x},{y},{x + y}" ]
        @ [ "Total,19,18,37" ]
        |> String.concat "\n"

    [
        test "a table of frequencies is the table of its people, without its totals" {
            let people (count: int * int * int -> int) =
                [|
                    for score, _, _ as row in counts do
                        yield! Array.create (count row) [| float score |]
                |]

            let expected =
                Summary.ofGroups
                    [ "X", summarise (people (fun (_, x, _) -> x)); "Y", summarise (people (fun (_, _, y) -> y)) ]

            sameData expected (readWith (ReadOptions(Frequencies = true)) table)
        }

        test "per cents and running sums beside the counts are left out" {
            let text = "score,X,share,so far\n1,2,6.25,2\n2,10,31.25,12\n3,16,50,28\n5,4,12.5,32"
            let data = readWith (ReadOptions(Frequencies = true)) text
            Expect.equal (List.ofSeq data.Groups, data.Count) ([ "X" ], 32L) "The groups and the people"
        }

        test "counts in the first column are not taken for the scores" {
            refused [ "'X'"; "each possible score once" ] (fun () ->
                readWith (ReadOptions(Frequencies = true)) "X,Punkte\n2,1\n9,2\n2,3")
        }

        test "row names, rounded per cents, ranks and scaled scores are no groups, wherever the scores stand" {
            let counts = [| 1; 4; 11; 25; 38; 47; 36; 22; 10; 4; 2 |]

            let counted (header: string) (line: int -> string) =
                readWith (ReadOptions(Frequencies = true)) (csv header (Seq.init 11 line))

            let plain = counted "score,X" (fun k -> $"{k},{counts[k]}")
            let below k = Array.sum counts[.. k - 1]
            sameData plain (counted ",Punkte,X" (fun k -> $"{k + 1},{k},{counts[k]}"))
            sameData plain (counted "X,score" (fun k -> $"{counts[k]},{k}"))

            sameData
                plain
                (counted "raw,scaled,X,share,rank" (fun k ->
                    $"{k},{100 + 5 * k},{counts[k]},{counts[k] / 2},{below k / 2}"))
        }

        test "and is refused without the option" {
            refused [ "how many people"; "ReadOptions.Frequencies" ] (fun () -> read table)
        }
    ]

[<Tests>]
let tests = testList "score frequencies" frequencyTests
