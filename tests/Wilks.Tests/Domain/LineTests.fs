/// Methods whose difference depends on the level, and the plan of a study of agreement.
module Wilks.Tests.LineTests

open System
open Expecto
open Wilks

let private pairOf (settings: Settings) (rows: float array array) =
    (Agreement.testWith settings AllColumns (summarise rows)).Pairs[0]

/// The first method reads 10% high, and both have errors of 4% of the level.
let private proportional (random: Random) (n: int) =
    Array.init n (fun _ ->
        let level = 20.0 + 180.0 * random.NextDouble()
        [| level * (1.1 + 0.04 * gaussian random); level * (1.0 + 0.04 * gaussian random) |])

/// Passing and Bablok's definition, with every slope stored and in exact decimals.
let private byAllSlopes (rows: decimal array array) =
    let slopes =
        [|
            for i in 0 .. rows.Length - 1 do
                for j in 0 .. i - 1 do
                    match rows[i][0] - rows[j][0], rows[i][1] - rows[j][1] with
                    | rise, run when rise = -run -> ()
                    | _, 0m -> infinity
                    | rise, run -> float (rise / run)
        |]
        |> Array.sort

    let n, shift = float rows.Length, slopes |> Array.filter (fun slope -> slope < -1.0) |> Array.length

    let lowRank =
        int (round ((float slopes.Length - 1.959963984540054 * sqrt (n * (n - 1.0) * (2.0 * n + 5.0) / 18.0)) / 2.0))

    let middle = (slopes[(slopes.Length - 1) / 2 + shift] + slopes[slopes.Length / 2 + shift]) / 2.0
    [ middle; slopes[lowRank - 1 + shift]; slopes[slopes.Length - lowRank + shift] ]

[<Tests>]
let tests =
    testList
        "lines and levels"
        [
            property
                "Passing and Bablok's slope and its bounds are those of all the slopes, with ties"
                40
                (between 20 90)
            <| fun n random ->
                let typed = proportional random n |> Array.map (Array.map (fun x -> Math.Round(decimal x / 50m, 1)))
                let slope = (pairOf (Settings()) (Array.map (Array.map float) typed)).PassingBablok.Slope
                allClose 1e-9 (byAllSlopes typed) [ slope.Estimate; slope.Lower; slope.Upper ]

            property "Deming's line is the first principal axis, once the errors are made equal" 20 (between 1 9)
            <| fun ratio random ->
                let rows = proportional random 30
                let stretch = sqrt (float ratio)

                let axis =
                    (scatterOfRows [| for row in rows -> [| row[0] / stretch; row[1] |] |]).Evd().EigenVectors.Column 1

                let pair, slope, mean =
                    pairOf (Settings(ErrorRatio = float ratio)) rows, stretch * axis[0] / axis[1], meanOfRows rows

                close 1e-10 slope pair.Deming.Slope.Estimate
                close 1e-9 (mean[0] + slope * (200.0 - mean[1]) - 200.0) (pair.BiasAt 200.0).Estimate

            test "limits that follow the level hold 95% of the differences at both ends, and the verdict gives them" {
                let result = Agreement.test AllColumns (summarise (proportional (Random 1) 20_000))
                mentions [ "depends on the level" ] result.Verdict

                for truth in [ 40.0; 180.0 ] do
                    close
                        0.04
                        (truth * (0.1 + 1.96 * 0.04 * sqrt 2.0))
                        (result.Pairs[0].UpperLimitAt(1.05 * truth)).Estimate
            }

            test "a margin that holds on average but not at the top of the range is not met" {
                let result =
                    proportional (Random 2) 2000 |> summarise |> Agreement.testWith (Settings(Margin = 34.0)) AllColumns

                Expect.isLessThan result.Pairs[0].Recommended.UpperLimit.Upper 34.0 "The one upper limit"
                Expect.equal result.Equivalence Equivalence.Different "The verdict"
            }

            test "a method that is merely less precise is seldom said to depend on the level" {
                let isSaid (random: Random) =
                    let rows =
                        Array.init 100 (fun _ -> gaussian random)
                        |> Array.map (fun own -> [| own + 0.8 * gaussian random; own + 0.1 * gaussian random |])

                    (Agreement.test AllColumns (summarise rows)).Verdict.Contains "level"

                within 0.0 0.06 (rateOf 200 isSaid)
            }

            test "on lognormal differences, the limits are quantiles whose intervals cover" {
                let coversUpper (random: Random) =
                    let rows =
                        Array.init 200 (fun _ -> 5.0 * gaussian random)
                        |> Array.map (fun own -> [| own + exp (gaussian random); own |])

                    covers (exp 1.959964) (pairOf (Settings()) rows).Recommended.UpperLimit

                within 0.92 0.995 (rateOf 300 coversUpper)
            }

            test "a plan's power is how often such studies conclude 'the same'" {
                let settings, mean, covariance =
                    Settings(Margin = 3.0, Calibrate = false),
                    vectorOf [ 0.4; 0.0 ],
                    matrixOf [ [ 4.5; 4.0 ]; [ 4.0; 4.5 ] ]

                let population = Population.FromMoments(columnNames 2, mean, covariance)
                let plan = Power.sampleSizeForAgreement settings 0.8 population

                let concludes (random: Random) =
                    (Agreement.testWith settings AllColumns (summarise (draw random (int plan.N) mean covariance)))
                        .Equivalence.IsSame

                withinError (sqrt (0.16 / 600.0)) plan.Power (rateOf 600 concludes)
                Expect.isLessThan (Power.ofAgreement settings (plan.N - 1L) population).Power 0.8 "With one fewer"

                refused [ "No number of people" ] (fun () ->
                    Power.sampleSizeForAgreement (Settings(Margin = 2.0)) 0.8 population)
            }
        ]
