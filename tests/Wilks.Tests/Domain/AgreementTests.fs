module Wilks.Tests.AgreementTests

open System
open System.Text.RegularExpressions
open Expecto
open FsCheck.FSharp
open Wilks

let private uncalibrated () = Settings(Calibrate = false)

let private within margin data =
    (Agreement.testWith (Settings(Margin = Nullable margin)) AllColumns data).Equivalence

let private long () = ReadOptions(Layout = LongLayout("id", "method", "y"), Replicates = true)

let private replicated =
    Gen.zip3 (between 2 3) (between 2 3) (Gen.elements [ Sets; Crossed ])
    |> Gen.map (fun (methods, replicates, kind) -> kind (partition (List.replicate methods replicates)))

[<Tests>]
let tests =
    testList
        "agreement"
        [
            property "the closed forms of replicates are the maxima that scoring finds" 20 replicated
            <| fun forms random ->
                let data = summarise (anyRows random 40 (widthOf forms))

                for model in [ SamePrecision forms; SameSpread forms; Interchangeable forms ] do
                    Expect.equal (fitOf model data).StoppingReason StoppingReason.ClosedForm "The route"
                    close 1e-10 (fitBy FitMethod.Scoring model data).LogLikelihood (fitOf model data).LogLikelihood

            property "the three factors multiply to the headline" 10 replicated
            <| fun forms random ->
                let tests =
                    (Agreement.testWith (uncalibrated ()) forms (summarise (anyRows random 20 (widthOf forms)))).Tests

                let product = tests |> Seq.tail |> Seq.sortBy _.Null.Parameters |> Seq.reduce (*)
                close 1e-10 tests[0].Statistic product.Statistic
                close 1e-8 tests[0].PValue product.PValue

            for forms in [ Sets(partition [ 2; 2; 2 ]); Crossed(partition [ 3; 3 ]) ] do
                slow
                <| test $"p-values are uniform for 8 people, {forms}" {
                    let random = Random 2009

                    let pValues =
                        Array.init 600 (fun _ ->
                            let result =
                                Agreement.testWith (uncalibrated ()) forms (summarise (parallelRows random 8 6))

                            [| for test in result.Tests -> test.PValue |])

                    Array.iter uniform (Array.transpose pValues)
                }

            slow
            <| test "the limits' intervals miss on each side as often as they say, with 5 people" {
                let random, truth = Random 1999, 1.959964 * sqrt 2.0

                let limits =
                    Array.init 3000 (fun _ ->
                        (Agreement.testWith (uncalibrated ()) AllColumns (summarise (parallelRows random 5 2)))
                            .Pairs[0].UpperLimit)

                let share holds = limits |> Array.averageBy (fun limit -> if holds limit then 1.0 else 0.0)
                withinError 0.003 0.025 (share (fun limit -> limit.Upper < truth))
                withinError 0.003 0.025 (share (fun limit -> limit.Lower > truth))
            }

            test "a margin has three answers" {
                let data = summarise (parallelRows (Random 1) 60 2)
                Expect.equal (within 1.0 data) Equivalence.Different "Inside the limits' intervals"
                Expect.equal (within 2.8 data) Equivalence.TooFewPeople "At the limits, 1.96 √2"
                Expect.equal (within 5.0 data) Equivalence.Same "Beyond them"
                Expect.equal (Agreement.test AllColumns data).Equivalence Equivalence.NotTested "No margin"
            }

            test "logarithms give ratios, and a score without one names its line" {
                let rows = parallelRows (Random 2) 40 2
                let text = csv "a,b" [ for row in rows -> $"{exp row[0]},{exp row[1]}" ]
                let ratios = Agreement.test AllColumns (readWith (ReadOptions(Logarithms = true)) text)
                close 1e-10 (Agreement.test AllColumns (summarise rows)).Pairs[0].Sd ratios.Pairs[0].Sd
                mentions [ "times b" ] ratios.Verdict
                mentions [ "Logarithms" ] (String.concat " " (Agreement.test AllColumns (read text)).Notes)

                refused [ "line 42"; "logarithm" ] (fun () ->
                    readWith (ReadOptions(Logarithms = true)) (text + "\n3,0"))
            }

            test "unequal replicates in a long table are the wide table with gaps" {
                let rows = parallelRows (Random 3) 30 5
                rows |> Array.iteri (fun i row -> row[2] <- if i % 3 = 0 then nan else row[2])

                let lines =
                    [
                        for i, row in Array.indexed rows do
                            for j in 0..4 do
                                if not (Double.IsNaN row[j]) then
                                    $"{i},{(if j < 3 then 'a' else 'b')},{row[j]}"
                    ]

                let fromLong = Agreement.test AllColumns (readWith (long ()) (csv "id,method,y" lines))
                let fromWide = Agreement.test (Sets(partition [ 3; 2 ])) (summarise rows)
                close 1e-8 fromWide.Tests[0].Statistic fromLong.Tests[0].Statistic
                close 1e-8 fromWide.Pairs[0].Sd fromLong.Pairs[0].Sd
                Expect.equal fromLong.Tests[0].Recommended.Method fromWide.Tests[0].Recommended.Method "The law"
                Expect.notEqual fromLong.Tests[0].Recommended.Method "exact" "The law"
            }

            test "each essay has two of six raters" {
                let layout = ReadOptions(Layout = LongLayout("essay", "rater", "score"))
                let data = Summary.ofFileWith layout (fixture "Reference/two-raters-each.csv")
                let consistency = (Agreement.test AllColumns data).Intraclass[4].Value.Estimate
                Expect.isTrue (0.74 < consistency && consistency < 0.91) $"{consistency} against the reference's range"
                refused [ "nobody has more than 2"; "Agreement" ] (fun () -> Symmetry.test AllColumns data)
            }

            test "a long table that is read as a wide one is refused" {
                let run = wilks [ "agreement"; fixture "Reference/two-raters-each.csv" ]
                Expect.equal run.Status 2 run.Output
                mentions [ "--long" ] run.Errors
            }

            for name, people, byPerson in [ "by method", 30, false; "by person", 300, true ] do
                test $"so is one in order {name}, whose people and replicates have no telling names" {
                    let rows =
                        [
                            for method in [ "A"; "B" ] do
                                for item in 1..people do
                                    for repl in 1 .. 2 + item % 7 / 3 -> item, method, repl
                        ]

                    let lines =
                        [
                            for item, method, repl in (if byPerson then List.sort rows else rows) ->
                                $"{method},{item},{repl},{item * repl * 37 % 23}.5"
                        ]

                    refused [ "only y"; "ReadOptions.Layout" ] (fun () ->
                        read (csv "meth,item,repl,y" lines) |> Agreement.test AllColumns)
                }

            test "the report fits a screen, whatever the raters and their names" {
                for raters in [ 2; 3; 5; 12 ] do
                    let names = [ for j in 1..raters -> $"{j} is the rater with a long name" ]

                    let text =
                        (Agreement.test AllColumns (Summary.ofRows names (parallelRows (Random raters) 12 raters)))
                            .ToText()

                    Expect.isLessThanOrEqual (text.Split('\n').Length) 24 text
                    Expect.all (text.Split '\n') (fun line -> line.Length <= 80) text
            }

            test "the page draws a bounded sample with the extremes, or nobody" {
                let rows = parallelRows (Random 4) 100_000 2
                rows[77_777] <- [| 510.0; 10.0 |]
                let data = summarise rows
                let page = (Agreement.test AllColumns data).ToHtml()
                let points = [ for figure in (page.Split "<svg")[1..] -> Regex.Count(figure, "<circle") ]
                Expect.isTrue (1000 < List.max points && List.max points < 1500) $"{points} points"
                mentions [ ">400<"; "individual scores" ] page
                let bare = (Agreement.testWith (Settings(ShowScores = false)) AllColumns data).ToHtml()
                Expect.equal (Regex.Count(bare, "<circle")) 0 "Points"
            }
        ]
