/// Bland and Altman (1999), from their printed statistics, and Shrout and Fleiss (1979), from their table of ratings.
module Wilks.Tests.AgreementPaperTests

open Expecto
open Wilks

/// The variance between people is arbitrary: no limit depends on it.
let private pressures (names: string list) (means: float list) (covariance: int -> int -> float) =
    let p = names.Length
    let entries = matrixOf [ for i in 0 .. p - 1 -> [ for j in 0 .. p - 1 -> 900.0 + covariance i j ] ]
    Summary.FromCovariance(names, 85L, vectorOf means, entries, Divisor.NMinusOne)

[<Tests>]
let tests =
    testList
        "the papers on agreement"
        [
            test "Bland and Altman, section 2: an observer and a machine" {
                let data =
                    pressures [ "J"; "S" ] [ 128.54; 128.54 + 16.29 ] (fun i j ->
                        if i = j then 19.61 ** 2.0 / 2.0 else 0.0)

                let pair = (Agreement.test AllColumns data).Pairs[0]
                printed 0.5 1 -54.7 pair.LowerLimit.Estimate
                printed 0.5 1 22.1 pair.UpperLimit.Estimate
                printed 0.5 1 -20.5 pair.Bias.Lower
                printed 0.5 1 -12.1 pair.Bias.Upper
            }

            test "Bland and Altman, sections 4 and 5.1: three replicates of each" {
                // Their mean squares within people are about zero and have N(r - 1) degrees of freedom, not (N - 1)(r - 1).
                let within = [| 37.408 * 85.0 / 84.0; 83.141 * 85.0 / 84.0 |]
                let ofMethod = (358.493 - Array.sum within / 3.0) / 2.0

                let covariance i j =
                    (if i / 3 = j / 3 then ofMethod else 0.0) + (if i = j then within[i / 3] else 0.0)

                let sets = [ [ "J1"; "J2"; "J3" ]; [ "S1"; "S2"; "S3" ] ]
                let data = pressures (List.concat sets) (List.replicate 3 127.0 @ List.replicate 3 142.62) covariance
                let result = Agreement.test (Sets sets) data
                printed 0.5 2 20.95 result.Pairs[0].Sd
                printed 1.0 2 -56.68 result.Pairs[0].LowerLimit.Estimate
                printed 1.0 2 25.44 result.Pairs[0].UpperLimit.Estimate
                printed 0.5 2 16.95 result.Repeatability[0].Coefficient.Estimate
                printed 0.5 2 25.27 result.Repeatability[1].Coefficient.Estimate
            }

            test "Shrout and Fleiss, Table 4" {
                let correlations = (Agreement.test AllColumns (sample "judges.csv")).Intraclass
                Expect.hasLength correlations 6 "The ICCs"

                for expected, icc in Seq.zip [ 0.17; 0.44; 0.29; 0.62; 0.71; 0.91 ] correlations do
                    printed 0.5 2 expected icc.Value.Estimate
            }
        ]
