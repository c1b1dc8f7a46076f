/// The default verdict on scores that are incomplete, not normal, or tested against a model with no exact law.
module Wilks.Tests.CalibrationTests

open System
open System.Text.Json
open Expecto
open Wilks
open Wilks.Tests.Studies

let private vc = EqualCovariances AllColumns
let private toeplitz = Hypothesis.parse "free/toeplitz"

/// A saved summary has no rows, so nothing can cast doubt on its normality.
let private asNormal name = read ((reference name).ToJson())

/// The p-values of seeded studies: by default, and by the released PValue.
let private pValues studies hypothesis (study: Random -> Summary) =
    Array.Parallel.init studies (fun seed ->
        let settings = Settings(Alpha = 0.1, Replicates = 100, Seed = seed, Threads = 1)
        let test = study (Random seed) |> Test.runWith settings hypothesis Unrestricted
        test.Recommended.PValue, test.PValue)
    |> Array.unzip

let private shareBelow level (values: float array) =
    values |> Array.averageBy (fun p -> if p <= level then 1.0 else 0.0)

[<Tests>]
let tests =
    testList
        "the default verdict"
        [
            // The bounds are 2.5 standard errors: 7.3% to 12.7% for 800 studies, and 5.7% to 14.3% for 300.
            for name, studies, hypothesis, study in
                [
                    "a pattern in a small sample", 300, toeplitz, fun random -> summarise (parallelRows random 12 5)
                    "incomplete scores",
                    300,
                    mvc,
                    fun random -> parallelRows random 14 4 |> withGaps random 0.15 |> summarise
                    "skewed scores", 800, mvc, fun random -> summarise (lognormal random 50 4)
                    "skewed scores and a pattern", 800, toeplitz, fun random -> summarise (lognormal random 300 4)
                    "skewed groups",
                    800,
                    GroupsAlike,
                    fun random -> summariseGroups [ lognormal random 30 2; lognormal random 50 2 ]
                    "the covariances of skewed groups",
                    800,
                    CommonCovariance,
                    fun random -> summariseGroups [ lognormal random 30 2; lognormal random 50 2 ]
                    "skewed, incomplete scores",
                    800,
                    mvc,
                    fun random -> lognormal random 300 3 |> withGaps random 0.2 |> summarise
                ] do
                slow
                <| test $"the default keeps its level on {name}, where the plain p-value does not" {
                    let recommended, plain = pValues studies hypothesis study
                    closeOn 1.0 (2.5 * sqrt (0.1 * 0.9 / float studies)) 0.1 (shareBelow 0.1 recommended)
                    Expect.isGreaterThan (shareBelow 0.1 plain) 0.22 "The plain p-value's level"
                }

            // From lavaan 0.6.14 with estimator MLM. It takes fourth moments about the sample's own covariances, so at the null fit
            // ours has more: the misfit ½ tr((S - Σ)Σ⁻¹)² = 0.410354137819, over df.
            for name, hypothesis, atNull, expected in
                [
                    "toeplitz", toeplitz, false, 6.20096493574
                    "mvc", mvc, false, 3.92425147011
                    "toeplitz at the null fit", toeplitz, true, 9.88263351925 + 0.410354137819 / 6.0
                ] do
                test $"the undamped scale is Satorra and Bentler's, for {name}" {
                    let test = reference "skewed.csv" |> Test.run hypothesis Unrestricted
                    let point = if atNull then test.Null.Point else test.Alternative.Point
                    let observed, rows = Observed.Plain(test.Null, test.Alternative), nonNull test.Null.Data.Rows

                    let inflation =
                        Laws.inflationAt
                            (Call.Of(Settings()))
                            test.Bench.Shape
                            observed
                            rows
                            point
                            Kernel.RowFactor.None

                    close 1e-6 expected inflation.Value.Scale
                }

            // The references were simulated by an independent program, and allow a third of p either way.
            test "one blank cell, or no closed form, does not make a true hypothesis false" {
                let blank = asNormal "one-cell-missing.csv" |> Symmetry.test AllColumns
                let pattern = reference "no-closed-form.csv" |> Models.compare toeplitz Unrestricted
                close (1.0 / 3.0) 0.1407 blank.Headline.Recommended.PValue
                close (1.0 / 3.0) 0.2653 pattern.Headline.Recommended.PValue
                Expect.isLessThan blank.Headline.PValue 0.05 "PValue keeps its meaning"
                Expect.isFalse blank.Rejects "Rejects"

                mentions
                    [ "calibrated by simulation, because some scores are missing" ]
                    (blank.ToText().Replace('\n', ' '))

                Expect.isFalse (blank.ToHtml().Contains "exact p") "The sentence for a paper"
            }

            test "skewed forms are told apart only if they differ" {
                let rejects name = (reference name |> Symmetry.test AllColumns).Rejects
                Expect.equal (rejects "skewed.csv", rejects "skewed-shifted.csv") (false, true) "The verdicts"
            }

            test "the choice can be turned off, and a note then warns of the tails" {
                let result = reference "skewed.csv" |> Symmetry.testWith (Settings(Calibrate = false)) AllColumns
                Expect.equal (result.Headline.Recommended.Method, result.Rejects) ("exact", true) "Normal theory"
                mentions [ "assume normality"; "are skewed" ] (String.Concat result.Notes)
            }

            test "a summary says that it assumes normality" {
                mentions [ "assume normality" ] ((sample "wilks-1946.json" |> Symmetry.test AllColumns).ToText())
            }

            test
                "the p-value depends on the seed, and not on the threads, the order of the rows, or how the test was reached" {
                let random = Random 3
                let rows = lognormal random 40 3 |> withGaps random 0.1
                let p settings rows = (summarise rows |> Test.runWith settings mvc Unrestricted).Recommended.PValue
                let expected = p (Settings(Threads = 1)) rows
                let data = summarise rows
                Expect.equal (p (Settings(Threads = 4)) rows) expected "On four threads"
                close 1e-4 expected (p (Settings()) (Array.rev rows))
                close 1e-4 expected (Test.run mvc vc data * Test.run vc Unrestricted data).Recommended.PValue
                Expect.notEqual (p (Settings(Seed = 2)) rows) expected "Another seed's"
            }

            test "a p-value near alpha gets more replicates, and shows only the digits that it has" {
                let best alpha =
                    (asNormal "one-cell-missing.csv" |> Test.runWith (Settings(Alpha = alpha)) mvc Unrestricted)
                        .Recommended

                let far, near = best 0.001, best 0.14

                Expect.equal
                    (far.Simulation.Value.Replicates, near.Simulation.Value.Replicates)
                    (200, 1999)
                    "Replicates"

                Expect.isMatch (string far) @"p = 0\.\d\d$" "Two digits"

                Expect.isMatch
                    (reference "skewed-shifted.csv" |> Symmetry.test AllColumns).Verdict
                    @"p (< 0\.001|= 0\.\d{2,3})\)"
                    "The tail"
            }

            test "a bounded sample of many rows keeps the far ones, and gives nearly the law of them all" {
                let rows = lognormal (Random 4) 120_000 3
                let summary keep = Summary.FromRows(rows, columnNames 3, options = ReadOptions(KeepRows = keep))
                let law data = (Test.run mvc Unrestricted data).Recommended.Matched
                let sampled = summary false
                let kept = keptRows sampled |> Array.map _.Values
                Expect.isLessThan kept.Length 7000 "Rows kept"
                Expect.containsAll kept (rows |> Array.sortByDescending Array.max |> Array.take 50) "The farthest"
                let whole = law (summary true)
                let sd = whole.Mean * sqrt (2.0 / whole.DegreesOfFreedom)

                Expect.isLessThan
                    (abs ((law sampled).Mean - whole.Mean))
                    (0.1 * sd)
                    "The shift, which a simulation of 100 would have too"
            }

            test "counts stand for repeated rows" {
                let rows = lognormal (Random 5) 700 3 |> Array.map (Array.map round)
                let text (lines: string seq) = String.Join("\n", lines)

                let counted =
                    text ("a,b,c,n" :: [ for row, n in Array.countBy id rows -> $"{row[0]},{row[1]},{row[2]},{n}" ])

                let p hypothesis data = (Test.run hypothesis Unrestricted data).Recommended.PValue

                for hypothesis in [ mvc; toeplitz ] do
                    close
                        1e-6
                        (p hypothesis (summarise rows))
                        (p hypothesis (readWith (ReadOptions(Weight = "n")) counted))
            }

            test "exchangeability is read off the model, however it was written" {
                let trades groups hypothesis =
                    let frame =
                        {
                            Variables = columnNames 4
                            Groups = List.init groups string
                            Provenance = Tables.Provenance ""
                            Traits = Tables.Traits.Plain
                        }

                    (Compile.build frame hypothesis).Exchangeability
                    |> Option.ofObj
                    |> Option.map (fun found ->
                        found.Orbits |> Array.filter (fun orbit -> orbit.Length > 1), found.AcrossGroups)

                let sets = [ [ "x1"; "x3" ]; [ "x2"; "x4" ] ]
                Expect.equal (trades 1 (Hypothesis.parse "equal/compound")) (trades 1 mvc) "A pattern"

                Expect.equal
                    (trades 1 (Parallel(Sets sets)))
                    (Some([| [| [| 0 |]; [| 2 |] |]; [| [| 1 |]; [| 3 |] |] |], false))
                    "Sets"

                Expect.equal
                    (trades 1 (Parallel(Crossed sets)))
                    (Some([| [| [| 0; 1 |]; [| 2; 3 |] |] |], false))
                    "Crossed"

                Expect.equal (trades 2 CommonCovariance) (Some([||], true)) "Groups"

                for model in [ "free/spherical"; "zero/compound"; "free/toeplitz"; "free/free" ] do
                    Expect.isNone (trades 1 (Hypothesis.parse model)) model
            }
        ]
