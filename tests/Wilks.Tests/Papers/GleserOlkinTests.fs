module Wilks.Tests.GleserOlkinTests

open Expecto
open MathNet.Numerics.LinearAlgebra
open Wilks

let private anchor = [ "verbal"; "math" ]
let private estimates hypothesis = (fitOf hypothesis (sample "gleser-olkin-1972.json")).Groups |> List.ofSeq
let private table (expected: float list) (actual: float seq) = List.iter2 (printed 1.5 2) expected (List.ofSeq actual)
let private lower (m: Matrix<float>) = [ m[0, 0]; m[1, 0]; m[1, 1]; m[2, 0]; m[2, 1]; m[2, 2] ]

/// Table 2's intercepts, slopes and residual variances, which Tables 3 and 4 repeat.
let private hasOwnRegressions (groups: GroupEstimate list) =
    let expected =
        [ 0.3502, 0.3928, 0.0497, 19.82; -0.0705, 0.3608, 0.0980, 15.40; 0.1328, 0.3630, 0.1226, 11.90 ]

    for (intercept, onVerbal, onMath, residual), group in List.zip expected groups do
        let regression = group.Given anchor
        Seq.iter2 (printed 1.0 4) [ onVerbal; onMath ] (regression.Slopes.Row 0)
        // The printed intercepts were worked from slopes rounded to four places, times means of about 30.
        printed 30.0 4 intercept regression.Intercepts[0]
        printed 1.5 2 residual regression.ResidualCovariance[0, 0]

let private inOrder = Shared([ "T" ], [ { Columns = [ "U" ]; Groups = [ "1"; "2" ] } ])

[<Tests>]
let tests =
    testList
        "Gleser and Olkin"
        [
            test "1972, Table 2: the usual estimates" {
                let groups = estimates Unrestricted
                table [ 33.62; 25.43; 14.55 ] groups[1].Mean
                table [ 1401.64; 910.14; 656.54; 595.81; 390.14; 273.25 ] (lower groups[0].Covariance)
                hasOwnRegressions groups
            }

            test "1972, Table 3: one covariance matrix on the anchor" {
                let groups = estimates (CommonAnchorCovariance anchor)
                table [ 36.05; 24.40; 16.21 ] groups[2].Mean

                // Here too the paper multiplies rounded slopes, by covariances of about 1,000.
                [ 619.04; 417.51; 283.74; 619.39; 421.36; 280.14; 646.55; 441.32; 300.69 ]
                |> List.iter2
                    (fun actual paper -> printed 15.0 2 paper actual)
                    (groups |> List.collect (fun g -> (lower g.Covariance)[3..]))

                table [ 1452.98; 971.72; 722.60 ] (lower groups[0].Covariance).[..2]
                hasOwnRegressions groups
            }

            test "1972, Table 4: one distribution on the anchor, with the A₀₀ that the table omits" {
                let groups = estimates (AnchorAlike anchor)
                // The second group's 14.94 is a misprint: (3.10) gives 14.55 + 0.89 × 0.3608 - 1.31 × 0.0980 = 14.74.
                table [ 34.51; 24.12; 15.10; 34.51; 24.12; 14.74; 34.51; 24.12; 15.61 ] (groups |> Seq.collect _.Mean)
                let between = scatterOfRows [| [| 33.86; 22.52 |]; [| 33.62; 25.43 |]; [| 36.05; 24.40 |] |] / 3.0
                table [ 1452.98; 971.72; 971.72; 722.60 ] (entries (groups[0].Given(anchor).AnchorCovariance - between))
                hasOwnRegressions groups
            }

            test "1972, Table 5: one covariance matrix" {
                let groups = estimates CommonCovariance
                table [ 1452.98; 971.72; 722.60; 629.46; 427.30; 289.11 ] (lower groups[2].Covariance)
                Seq.iter2 (printed 1.0 4) [ 0.3750; 0.0871 ] (groups[0].Given(anchor).Slopes.Row 0)

                List.iter2
                    (printed 30.0 4)
                    [ 0.1122; -0.2712; 0.5673 ]
                    [ for g in groups -> g.Given(anchor).Intercepts[0] ]
            }

            test "1972, section 5: the corrected L, and the printed ρ and conclusion" {
                let result = sample "gleser-olkin-1972.json" |> Groups.test (Anchor anchor)
                let modified = nonNull result.Headline.Bartlett
                printed 0.5 6 0.003382 (exp (-modified.Statistic / 2.0))
                printed 1.0 5 1.00401 (nonNull modified.Law).BoxRho

                Expect.equal
                    (result.Headline.DegreesOfFreedom, result.Tests.Count, result.Rejects)
                    (8, 14, false)
                    "The test"
            }

            test "1973, section 3: the corrected statistic, and the printed df and conclusion" {
                let result = sample "gleser-olkin-1973.json" |> Groups.test inOrder
                printed 0.5 3 33.950 result.Headline.Statistic
                Expect.equal result.Headline.DegreesOfFreedom 11 "df"
                Expect.isLessThan result.Headline.PValue 0.005 "p"
                Expect.sequenceEqual (result.Factors |> Seq.map _.Name) [ "Subtest U"; "Subtest V" ] "The stages"
                close 1e-12 result.Headline.PValue (result.Factors[0].Test * result.Factors[1].Test).PValue
            }
        ]
