/// Methods that read only some of the people, or only some of their occasions.
module Wilks.Tests.PartialMethodTests

open System
open Expecto
open Wilks

/// Identical methods with errors of SD 3. The last of them reads only the people whom a rule picks by the other readings.
let private picked (random: Random) (people: int) (columns: int) (last: int) (isPicked: float array -> bool) =
    Array.init people (fun _ ->
        let truth = 50.0 + 10.0 * gaussian random
        let row = Array.init columns (fun _ -> truth + 3.0 * gaussian random)

        if isPicked row then
            row
        else
            row |> Array.mapi (fun j score -> if j < columns - last then score else nan))

[<Tests>]
let tests =
    testList
        "methods that read only some"
        [
            test "gaps in paired readings add nothing of the true value's movement to the SEM" {
                let random = Random 1

                let lines =
                    [
                        for person in 1..200 do
                            let level = 15.0 * gaussian random

                            for _ in 1..5 do
                                let truth = level + 8.0 * gaussian random
                                let read () = (truth + 2.0 * gaussian random).ToString "R"
                                $"P{person},{read ()}," + (if random.NextDouble() < 0.3 then "" else read ())
                    ]

                let result = csv "id,watch,ecg" lines |> read |> Agreement.test AllColumns
                close 0.1 2.0 result.MeasurementError.Estimate
            }

            test "a rater who reads when the first reads high has no bias against the second" {
                let isCovered (random: Random) =
                    let rows = picked random 150 3 1 (fun row -> row[0] > 55.0)
                    covers 0.0 (Agreement.test AllColumns (summarise rows)).Pairs[2].Recommended.Bias

                within 0.88 1.0 (rateOf 60 isCovered)
            }

            test "a method with replicates that only settles disputes is left out" {
                let rows = picked (Random 2) 200 6 2 (fun row -> abs (row[0] + row[1] - row[2] - row[3]) > 8.0)
                let sets = Sets(Layouts.consecutive [ 2; 2; 2 ])
                let result = summarise rows |> Agreement.testWith (Settings(Replicates = 20)) sets
                Expect.hasLength result.Pairs 1 "The pairs"
                mentions [ "x5+x6 read mostly the cases" ] (oneLine result)
            }

            test "a rater who only settles wide disputes about grades does not count" {
                let grade (score: float) =
                    if Double.IsNaN score then nan else Math.Clamp(round (score / 3.0), 10.0, 23.0)

                let rows = picked (Random 3) 200 3 1 (fun row -> abs (grade row[0] - grade row[1]) > 2.0)
                let settings = Settings(Scale = RatingScale.Ordinal)

                let alphaOf (columns: int) =
                    let data = summarise [| for row in rows -> Array.map grade row[.. columns - 1] |]
                    (nonNull (Agreement.testWith settings AllColumns data).Categories).Krippendorff.Estimate

                close 1e-9 (alphaOf 2) (alphaOf 3)
            }

            test "a form that five people have does not make the others' gaps look sure" {
                let isCovered (random: Random) =
                    let rows =
                        picked random 200 3 1 (fun _ -> true)
                        |> Array.mapi (fun i row -> if i < 5 then row else Array.updateAt 2 nan row)

                    let result = summarise rows |> Symmetry.testWith (Settings(Replicates = 20)) AllColumns
                    covers 0.0 result.Differences[0].Standardised

                within 0.85 1.0 (rateOf 100 isCovered)
            }

            test "the column with too few scores is the one to leave out" {
                for seed in 1..6 do
                    let rows =
                        picked (Random seed) 30 3 1 (fun _ -> true)
                        |> Array.mapi (fun i row -> if i < 3 then row else Array.updateAt 2 nan row)

                    refused [ "predict 'x3'" ] (fun () -> Symmetry.test AllColumns (summarise rows))
            }
        ]
