module Wilks.Tests.Wilks1946Tests

open Expecto
open Wilks

/// The critical value of a criterion: exact, and by chi-square. L_m is a (k - 1)th root.
let private points (criterion: string) (k: int) (n: int) (alpha: float) =
    if criterion = "m" then
        // L_m needs no more than two people, so its law is built from the analysis of variance's two blocks.
        let weight = float (n * (k - 1))
        let block df = [ Kernel.WishartBlock(1, df, weight) ]
        let law = Kernel.NullLaw.Between(block weight, block (weight - float (k - 1)))
        exp (-law.CriticalValue alpha / weight), exp (-Kernel.ChiSquare.CriticalValue(float (k - 1), alpha) / weight)
    else
        let test =
            (Symmetry.critical alpha (Sets [ columnNames k ]) [ n ]).Tests
            |> Seq.find (fun t -> t.Null = criterion)

        test.Criterion, exp (-test.ChiSquare / float n)

[<Tests>]
let tests =
    testList
        "Wilks 1946"
        [
            test "the example of section 1.8" {
                let result = sample "wilks-1946.json" |> Symmetry.test AllColumns
                let criteria = nonNull result.Criteria
                List.iter2 (printed 1.0 4) [ 0.9209; 0.9370; 0.9914 ] [ criteria.Lmvc; criteria.Lvc; criteria.Lm ]

                let mvc, vc =
                    result.Parallel.Null.Groups[0].Covariance, result.EqualCovariances.Null.Groups[0].Covariance

                let estimates = [ vc[0, 0]; mvc[0, 0]; vc[0, 1] / vc[0, 0]; mvc[0, 1] / mvc[0, 0] ]
                List.iter2 (printed 1.0 4) [ 17.5558; 17.5764; 0.7963; 0.7948 ] estimates
            }

            test "every legible entry of Tables I and II" {
                let rows = System.IO.File.ReadAllLines(fixture "wilks-1946-tables.csv")[1..] |> Array.map _.Split(',')
                Expect.hasLength rows 339 "Entries"

                for c in rows do
                    printed 1.5 4 (float c[4]) (fst (points c[0] (int c[1]) (int c[2]) (float c[3])))
            }

            test "the misprint in Table II" {
                let test = (Symmetry.critical 0.01 (Sets [ columnNames 3 ]) [ 6L ]).Tests[2]
                printed 0.5 4 0.3981 (sqrt test.Criterion)
            }

            test "Table III" {
                let table =
                    [
                        2, [ 2, 5.99147, 9.21034; 1, 3.84146, 6.63490; 1, 3.84146, 6.63490 ]
                        3, [ 6, 12.5916, 16.8119; 4, 9.48773, 13.2767; 2, 5.99147, 9.21034 ]
                        4, [ 11, 19.6751, 24.7250; 8, 15.5073, 20.0902; 3, 7.81473, 11.3449 ]
                        5, [ 17, 27.5871, 33.4087; 13, 22.3621, 27.6883; 4, 9.48773, 13.2767 ]
                        6, [ 24, 36.4151, 42.9798; 19, 30.1435, 36.1908; 5, 11.0705, 15.0863 ]
                    ]

                for k, row in table do
                    let at alpha = (Symmetry.critical alpha (Sets [ columnNames k ]) [ 1_000_000_000L ]).Tests

                    for (df, five, one), atFive, atOne in Seq.zip3 row (at 0.05) (at 0.01) do
                        Expect.equal atFive.Law.DegreesOfFreedom df "df"

                        [ atFive.ChiSquare; atFive.Statistic; atOne.ChiSquare; atOne.Statistic ]
                        |> List.iter2 (printed 1.0 4) [ five; five; one; one ]
            }

            test "Table IV" {
                let table =
                    [
                        "mvc", 2, 30, [ 0.8074; 0.8190; 0.7197; 0.7357 ]
                        "mvc", 2, 62, [ 0.9050; 0.9079; 0.8577; 0.8619 ]
                        "mvc", 2, 122, [ 0.9513; 0.9521; 0.9261; 0.9273 ]
                        "mvc", 3, 33, [ 0.6660; 0.6828; 0.5811; 0.6008 ]
                        "mvc", 3, 63, [ 0.8135; 0.8188; 0.7591; 0.7658 ]
                        "vc", 2, 30, [ 0.8697; 0.8799; 0.7857; 0.8016 ]
                        "vc", 2, 62, [ 0.9375; 0.9399; 0.8945; 0.8985 ]
                        "vc", 2, 122, [ 0.9684; 0.9690; 0.9460; 0.9471 ]
                        "vc", 3, 33, [ 0.7326; 0.7501; 0.6470; 0.6688 ]
                        "vc", 3, 63, [ 0.8549; 0.8602; 0.8029; 0.8100 ]
                        "m", 2, 31, [ 0.8779; 0.8835; 0.7987; 0.8073 ]
                        "m", 2, 61, [ 0.9375; 0.9389; 0.8945; 0.8969 ]
                        "m", 2, 121, [ 0.9684; 0.9688; 0.9460; 0.9467 ]
                        "m", 3, 31, [ 0.9050; 0.9079; 0.8577; 0.8619 ]
                        "m", 3, 61, [ 0.9513; 0.9521; 0.9261; 0.9273 ]
                        "m", 4, 41, [ 0.9372; 0.9385; 0.9101; 0.9119 ]
                        "m", 5, 31, [ 0.9246; 0.9264; 0.8961; 0.8984 ]
                    ]

                for criterion, k, n, row in table do
                    let (exact5, rough5), (exact1, rough1) = points criterion k n 0.05, points criterion k n 0.01
                    List.iter2 (printed 1.5 4) row [ exact5; rough5; exact1; rough1 ]
            }
        ]
