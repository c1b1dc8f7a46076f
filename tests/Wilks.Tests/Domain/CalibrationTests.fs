/// The default verdict on scores that are incomplete, not normal, or tested against a model with no exact law.
module Wilks.Tests.CalibrationTests

open System
open System.Text.Json
open Expecto
open MathNet.Numerics.Distributions
open Wilks

let private mvc, vc = Parallel AllColumns, EqualCovariances AllColumns
let private toeplitz = Hypothesis.parse "free/toeplitz"
let private reference name = Summary.ofFile (fixture $"Reference/{name}")

/// A saved summary has no rows, so nothing can cast doubt on its normality.
let private asNormal name = read ((reference name).ToJson())

let private lognormal (random: Random) n p =
    Array.init n (fun _ ->
        let own = LogNormal.Sample(random, 0.0, 1.0)
        Array.init p (fun _ -> own + LogNormal.Sample(random, 0.0, 1.0)))

/// The p-values of seeded studies: by default, and by the released PValue.
let private pValues studies hypothesis (study: Random -> Summary) =
    Array.Parallel.init studies (fun seed ->
        let settings = Settings(Alpha = 0.1, Replicates = 100, Seed = seed, Threads = 1)
        let test = study (Random seed) |> Test.runWith settings hypothesis Unrestricted
        test.Recommended.PValue, test.PValue)
    |> Array.unzip

let private shareBelow level (values: float array) =
    values |> Array.averageBy (fun p -> if p <= level then 1.0 else 0.0)

let private verdictTests =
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
                    Laws.inflationAt (Call.Of(Settings())) test.Bench.Shape observed rows point Kernel.RowFactor.None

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
            mentions [ "calibrated by simulation, because some scores are missing" ] (blank.ToText().Replace('\n', ' '))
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
                (asNormal "one-cell-missing.csv" |> Test.runWith (Settings(Alpha = alpha)) mvc Unrestricted).Recommended

            let far, near = best 0.001, best 0.14
            Expect.equal (far.Simulation.Value.Replicates, near.Simulation.Value.Replicates) (200, 1999) "Replicates"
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
                close 1e-6 (p hypothesis (summarise rows)) (p hypothesis (readWith (ReadOptions(Weight = "n")) counted))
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

            Expect.equal (trades 1 (Parallel(Crossed sets))) (Some([| [| [| 0; 1 |]; [| 2; 3 |] |] |], false)) "Crossed"
            Expect.equal (trades 2 CommonCovariance) (Some([||], true)) "Groups"

            for model in [ "free/spherical"; "zero/compound"; "free/toeplitz"; "free/free" ] do
                Expect.isNone (trades 1 (Hypothesis.parse model)) model
        }
    ]

let private figureTests =
    [
        test "standard errors hold when one score decides who takes the other" {
            let errors information =
                let settings = Settings(Information = information)
                (reference "missing-at-random.csv" |> Models.fitWith settings Unrestricted).Fit.Groups[0].MeanSe

            allClose 1e-4 [ 0.074493311932661; 0.13048345860146482 ] (errors Information.Automatic) // lavaan's
            allClose 1e-5 [ 0.07449331278712204; 0.09205751236627097 ] (errors Information.Expected)
        }

        test "the sandwich by rows' scores equals the one from fourth moments" {
            let rows = lognormal (Random 6) 200 3
            let sections = Patterned(Means.Free, Covariances.Banded 1)
            let free = (summarise rows |> fitOf Unrestricted).Groups[0]
            let centred = (matrix rows).MapIndexed(fun _ j x -> x - free.Mean[j])
            let squares = centred.PointwisePower 2.0

            let expected =
                (squares.TransposeThisAndMultiply squares / 200.0 - free.Covariance.PointwisePower 2.0) / 200.0

            allClose 1e-10 (entries (expected.PointwiseSqrt())) (entries free.RobustCovarianceSe)

            // One more row with a single score makes the data incomplete, and leaves the second column's errors near these.
            let general =
                (Array.append rows [| [| free.Mean[0]; nan; nan |] |] |> summarise |> fitOf Unrestricted).Groups[0]

            close 0.02 (sqrt expected[1, 1]) general.RobustCovarianceSe[1, 1]
            Expect.isNaN (sample "wilks-1946.json" |> fitOf sections).Groups[0].RobustMeanSe[0] "Without rows"
        }

        slow
        <| test "the SD ratio's interval covers on lognormal scores" {
            let coverage calibrate =
                Array.Parallel.init 400 (fun seed ->
                    let data = summarise (lognormal (Random seed) 200 3)

                    let ratio =
                        (Symmetry.testWith (Settings(Calibrate = calibrate)) AllColumns data).Differences[0].SdRatio

                    if ratio.Lower <= 1.0 && 1.0 <= ratio.Upper then 1.0 else 0.0)
                |> Array.average

            Expect.isGreaterThan (coverage true) 0.9 "By default"
            Expect.isLessThan (coverage false) 0.7 "By normal theory"
        }

        test "margins hold for every pair, and the worst is named" {
            let result name = reference name |> Symmetry.testWith (Settings(MarginMean = 0.2)) AllColumns
            let apart = result "either-side.json"

            Expect.equal
                (apart.Equivalence, (result "all-close.json").Equivalence)
                (Equivalence.Different, Equivalence.Same)
                ""

            Expect.all apart.Differences (fun d -> abs d.Standardised.Estimate < 0.2) "Each is near the rest"
            let worst = nonNull apart.WorstPair
            Expect.isGreaterThan (abs worst.Standardised.Estimate) 0.2 "The worst gap"
            mentions [ $"Worst pair: {worst.Column} and {worst.Against}" ] (apart.ToText())
        }

        test "a reversed form is pointed out, and 'the same' comes with the lowest correlation" {
            let result = reference "reversed.json" |> Symmetry.testWith (Settings(MarginMean = 0.2)) AllColumns
            mentions [ "The same within"; "does not make the forms interchangeable"; "-0.80" ] result.Verdict
            mentions [ "x1 correlates negatively" ] (String.Concat result.Notes)

            Expect.isEmpty
                (Array.init 40 (fun i -> (noise (Random i) 1 5).Row(0).ToArray())
                 |> summarise
                 |> Symmetry.test AllColumns)
                    .Notes
                "Unrelated forms"
        }

        test "the means alone have Hotelling's test in one sample" {
            let alone = nonNull (sample "sleep.csv" |> Symmetry.test AllColumns).MeansAlone
            close 1e-9 0.02895539651510417 alone.PValue
            close 1e-9 (sample "sleep.csv" |> Test.run (Hypothesis.parse "equal/free") Unrestricted).PValue alone.PValue
        }

        property "and Welch's for groups on one column" 20 (between 2 5)
        <| fun k random ->
            let groups = [ for g in 1..k -> draw random (5 * g) (vectorOf [ 0.0 ]) (matrixOf [ [ float g ] ]) ]

            let weights =
                [ for rows in groups -> float (rows.Length * (rows.Length - 1)) / (scatterOfRows rows)[0, 0] ]

            let means, total, f = [ for rows in groups -> (meanOfRows rows)[0] ], List.sum weights, float (k - 1)
            let centre = List.sum (List.map2 (*) weights means) / total

            let a =
                List.sum (
                    List.map2
                        (fun w (rows: _ array) -> pown (1.0 - w / total) 2 / float (rows.Length - 1))
                        weights
                        groups
                )

            let q = List.sum (List.map2 (fun w m -> w * pown (m - centre) 2) weights means)

            let alone =
                nonNull (summariseGroups groups |> Groups.testWith (Settings(Calibrate = false)) NoAnchor).MeansAlone

            close 1e-9 (q / f / (1.0 + 2.0 * (f - 1.0) * a / (f * (f + 2.0)))) alone.F
            close 1e-9 (f * (f + 2.0) / (3.0 * a)) alone.DenominatorDf

        test "unequal spreads do not pass for unequal means" {
            let data = Summary.ofFileWith (ReadOptions(Group = "form")) (fixture "Reference/unequal-spread.csv")
            let result = data |> Groups.test NoAnchor
            Expect.isLessThan result.Factors[1].Test.PValue 0.05 "MANOVA"
            Expect.stringEnds result.Verdict "they differ in their variances or covariances." "The verdict"
        }

        test "the corrected RMSEA excludes 0 only as often as it should" {
            let tests =
                Array.init 400 (fun seed -> parallelRows (Random seed) 30 10 |> summarise |> Test.run mvc Unrestricted)

            let excluded part =
                tests |> Array.averageBy (fun test -> if (part test).Lower > 0.0 then 1.0 else 0.0)

            withinError (sqrt (0.05 * 0.95 / 400.0)) 0.05 (excluded _.RecommendedRmsea)
            Expect.isGreaterThan (excluded _.Rmsea) 0.15 "lavaan's"
        }

        test "the person whose height and weight are swapped is named" {
            let data =
                Summary.ofFileWith (ReadOptions(Columns = [| "weight"; "repwt" |])) (fixture "Reference/davis.csv")

            let result = data |> Symmetry.test AllColumns
            Expect.sequenceEqual result.DecisiveLines [ 13L ] "Lines"
            mentions [ "Line 13 lies far" ] (result.ToText())
        }

        test "a row that would decide the verdict is named, with the test without it" {
            let rows = parallelRows (Random 8) 60 2 |> Array.map (fun row -> [| row[0] + 1.0; row[1] |])
            let result = Array.insertAt 7 [| -70.0; 10.0 |] rows |> summarise |> Symmetry.test AllColumns
            let decisive = JsonDocument.Parse(result.ToJson()).RootElement.GetProperty "decisiveRows"

            mentions
                [ "The forms are not parallel"; "apart from line 8"; "Line 8 lies far" ]
                (result.ToText().Replace('\n', ' '))

            close
                1e-9
                (summarise rows |> Test.run mvc Unrestricted).Statistic
                (decisive.GetProperty("without").GetProperty("statistic").GetDouble())

            Expect.isEmpty (summarise rows |> Symmetry.test AllColumns).DecisiveLines "Without it"
        }
    ]

[<Tests>]
let tests = testList "the default verdict" (verdictTests @ figureTests)
