module Wilks.Tests.EquatingTests

open System
open Expecto
open MathNet.Numerics.Statistics
open Wilks

/// The spread of estimates over studies matches their average standard error.
let private errorsAreRight (study: int -> Equating) =
    let all = Array.Parallel.init 600 study

    for estimate, error in
        [
            (fun (e: Equating) -> e.Slope), (fun (e: Equating) -> e.SlopeSe)
            _.Intercept, _.InterceptSe
            _.Convert(10.0), _.StandardError(10.0)
        ] do
        withinError (1.0 / sqrt 1200.0) 1.0 ((Array.map estimate all).StandardDeviation() / Array.averageBy error all)

[<Tests>]
let tests =
    testList
        "equating"
        [
            property "converted totals get the target's mean and SD" 20 (between 5 50)
            <| fun n random ->
                let rows = anyRows random n 3
                let conversion = summarise rows |> Equate.columns Unrestricted [ "x1"; "x2" ] [ "x3" ]

                let converted, target =
                    [| for r in rows -> conversion.Convert(r[0] + r[1]) |], Array.map Array.last rows

                allClose
                    1e-10
                    [ target.Mean(); target.StandardDeviation() ]
                    [ converted.Mean(); converted.StandardDeviation() ]

            property "an anchor design gives Lord's estimates" 20 (between 10 50)
            <| fun n random ->
                let a, b = anyRows random n 2, anyRows random 30 2
                let all = Array.append a b
                let anchorMean, anchorVariance = (meanOfRows all).At 0, (scatterOfRows all).At(0, 0) / float all.Length

                let adjusted (rows: float array array) =
                    let mean, s = meanOfRows rows, scatterOfRows rows / float rows.Length
                    let slope = s[0, 1] / s[0, 0]

                    mean[1] + slope * (anchorMean - mean[0]),
                    sqrt (s[1, 1] + slope * slope * (anchorVariance - s[0, 0]))

                let (fromMean, fromSd), (toMean, toSd) = adjusted a, adjusted b
                let conversion = summariseGroups [ a; b ] |> Equate.groups [ "x1" ] [ "x2" ] "1" "2"
                allClose 1e-10 [ toSd / fromSd; toMean ] [ conversion.Slope; conversion.Convert fromMean ]

            test "standard errors match simulation on incomplete data" {
                errorsAreRight (fun seed ->
                    let random = Random seed

                    parallelRows random 300 3
                    |> withGaps random 0.3
                    |> summarise
                    |> Equate.columns Unrestricted [ "x1" ] [ "x2"; "x3" ])
            }

            test "and in an anchor design" {
                errorsAreRight (fun seed ->
                    let random = Random seed

                    summariseGroups [ parallelRows random 200 2; parallelRows random 300 2 ]
                    |> Equate.groups [ "x1" ] [ "x2" ] "1" "2")
            }

            test "a total that the data cannot identify is refused" {
                let data = Summary.ofFile (fixture "Reference/sections-one.csv")

                refused [ "never show B1 with B2" ] (fun () ->
                    data |> Equate.columns Unrestricted [ "B1"; "B2"; "B3" ] [ "A1" ])
            }
        ]
