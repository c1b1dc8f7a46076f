/// Ratings in categories as studies keep them: counted, rare, or given again for a reason.
module Wilks.Tests.RatingTests

open System
open Expecto
open Wilks
open Wilks.Kernel

let private ratings = ReadOptions(Categories = true)
let private crosstab = ReadOptions(Crosstab = true)
let private tallies = ReadOptions(Tallies = true)
let private agreement (options: ReadOptions) (text: string) = Agreement.test AllColumns (readWith options text)

let private nominal (rows: float array array) =
    Agreement.testWith (Settings(Scale = RatingScale.Nominal)) AllColumns (summarise rows)

/// 42 of 50 agree, and chance would give 25.
let private kappa = (42.0 - 25.0) / (50.0 - 25.0)

/// Identical raters, of whom the later ones rate only the cases that the others' ratings pick.
let private reviewed (raters: int) (isPicked: float array -> bool) (random: Random) =
    RandomRaters(300, raters, [| 0.7; 0.3 |], 0.7, 0.0).Rows random
    |> Array.map (fun row -> if isPicked row then row else Array.append row[.. raters - 2] [| nan |])

[<Tests>]
let tests =
    testList
        "ratings as they are kept"
        [
            for name, text in
                [
                    "plain", ",yes,no\nyes,20,5\nno,3,22"
                    "with its columns in another order", "A\\B,no,yes\nyes,5,20\nno,22,3"
                    "from R", "\"yes\" \"no\"\n\"yes\" 20 5\n\"no\" 3 22"
                    "with its totals first", ",All,yes,no\nAll,50,23,27\nyes,25,20,5\nno,25,3,22"
                    "with per cents after its totals",
                    ",yes,no,Total,%\nyes,20,5,25,50.0%\nno,3,22,25,50.0%\nTotal,23,27,50,100%"
                    "with titles and totals",
                    "Table 3\n\n,,Rater B,,\n,,No,Yes,Total\nRater A,Yes,5,20,25\n,No,22,3,25\nTotal,,27,23,50"
                ] do
                test $"a table of who said what is noticed: {name}" {
                    close 1e-12 kappa (agreement ratings text).Pairs[0].Kappa.Estimate
                }

            for name, text in
                [
                    "bare", "20,5\n3,22"
                    "under a header", "yes,no\n20,5\n3,22"
                    "with labels that differ", ",B pos,B neg\nA pos,20,5\nA neg,3,22"
                    "with such labels in another order", ",B neg,B pos\nA pos,5,20\nA neg,22,3"
                    "with numbers for labels", ",1,2,Sum\n1,20,5,25\n2,3,22,25\nSum,23,27,50"
                ] do
                test $"one that may be people is asked about: {name}" {
                    refused [ "ReadOptions.Crosstab" ] (fun () -> agreement ratings text)
                    close 1e-12 kappa (agreement crosstab text).Pairs[0].Kappa.Estimate
                }

            test "labels that differ are not matched by place against their counts" {
                refused [ "opposite order" ] (fun () ->
                    agreement crosstab ",Detected,Absent\nNegative,5,80\nPositive,40,10")
            }

            test "a consensus is no third rater" {
                let rows = RandomRaters(200, 3, [| 0.6; 0.4 |], 0.5, 0.0).Rows(Random 3)

                let notes (name: string) (third: float array -> float) =
                    notesOf (
                        readWith
                            ratings
                            (csv $"first,second,{name}" [ for row in rows -> $"c{row[0]},c{row[1]},c{third row}" ])
                    )

                let settled (row: float array) = if row[0] = row[1] then row[0] else row[2]
                mentions [ "Left out: consensus" ] (notes "consensus" settled)
                mentions [ "Warning: final only settles"; "Columns = first,second" ] (notes "final" settled)
                Expect.isFalse ((notes "third" Array.last).Contains "Warning") "A third rater"
            }

            test
                "nor is a column that is filled in only for disputes, but a device that few people used is no consensus" {
                let rows = RandomRaters(200, 3, [| 0.6; 0.4 |], 0.5, 0.0).Rows(Random 3)
                let settled (row: float array) = if row[0] = row[1] then "" else $"c{row[2]}"
                let text = csv "first,second,consensus" [ for row in rows -> $"c{row[0]},c{row[1]},{settled row}" ]
                mentions [ "Left out: consensus" ] (notesOf (readWith ratings text))

                let lines =
                    parallelRows (Random 4) 100 3
                    |> Array.mapi (fun i row ->
                        $"{row[0]:F2},{row[1]:F2}," + (if i % 3 = 0 then $"{row[2]:F2}" else ""))

                Expect.isFalse ((notesOf (read (csv "wrist,cuff,line" lines))).Contains "Warning") "A third device"
            }

            test "ticks with empty cells for no are asked about" {
                mentions
                    [ "If they mean no" ]
                    (String.Join(" ", (agreement ratings "a,b\nx,x\nx,\n,x\nx,x\nx,x\n,").Notes))
            }

            test "grades that one rater never gave keep their place" {
                let names (text: string) =
                    let settings = Settings(Scale = RatingScale.Ordinal)

                    List.ofSeq
                        (nonNull (Agreement.testWith settings AllColumns (readWith crosstab text)).Categories).Names

                Expect.equal (names ",1,2,4\n1,9,2,0\n3,1,4,3\n4,0,1,8") [ "1"; "2"; "3"; "4" ] "Numbers"

                Expect.equal
                    (names ",none,mild,bad\nmild,2,9,0\nbad,0,2,7\nworst,0,1,3")
                    [ "none"; "mild"; "bad"; "worst" ]
                    "Words"

                refused [ "only you know" ] (fun () -> names ",none,mild,worst\nnone,9,2,0\nbad,1,4,3\nworst,0,1,8")
                refused [ "low,medium,high" ] (fun () -> names ",high,low,medium\nhigh,9,0,2\nlow,0,8,3\nmedium,1,2,8")
            }

            test "raters who spell the categories differently are refused" {
                let text = csv "a,b" (List.replicate 10 "pos,present\nneg,absent\nneg,present")
                let named = ReadOptions(Categories = true, Columns = [| "a"; "b" |])
                refused [ "no other rater"; "Spell" ] (fun () -> agreement named text)
            }

            test "a row for each cell needs its counts named" {
                let text = "a,b,n\nyes,yes,20\nyes,no,5\nno,yes,3\nno,no,22"
                refused [ "ReadOptions.Weight = n" ] (fun () -> agreement ratings text)

                close
                    1e-12
                    kappa
                    (agreement (ReadOptions(Categories = true, Weight = "n")) text).Pairs[0].Kappa.Estimate
            }

            test "a table with remarks beside it is not taken for three devices" {
                let text = ",a,b,c,remark\na,20,5,1,fine\nb,3,22,4,hard\nc,0,2,17,rare"
                refused [ "ReadOptions.Crosstab" ] (fun () -> agreement ratings text)
            }

            test "a cell in per cent is refused at its place" {
                refused [ "line 3"; "no per cents" ] (fun () -> agreement crosstab ",yes,no\nyes,20,5\nno,6%,22")
            }

            property "tallies give what the ratings behind them give, and are noticed" 20 (between 3 12)
            <| fun raters random ->
                let rows = RandomRaters(40, raters, [| 0.5; 0.3; 0.2 |], 0.8, 0.1).Rows random

                let count (row: float array) (category: int) =
                    string (row |> Array.filter ((=) (float category))).Length

                let text =
                    csv
                        "item,cat,dog,bird"
                        [
                            for i, row in Array.indexed rows ->
                                String.Join(",", string (i + 1) :: List.init 3 (count row))
                        ]

                let expected, actual = nonNull (nominal rows).Categories, nonNull (agreement tallies text).Categories

                for figure in [ (fun (found: CategoryAgreement) -> found.Fleiss); _.Krippendorff; _.Ac1; _.Agreement ] do
                    let both (interval: Interval) = [ interval.Estimate; interval.Lower; interval.Upper ]
                    allClose 1e-3 (both (figure expected)) (both (figure actual))

                refused [ "ReadOptions.Tallies" ] (fun () -> agreement ratings text)

            property "raters are not taken for tallies" 100 (between 2 6)
            <| fun raters random ->
                let rows = RandomRaters(30, raters, [| 0.4; 0.3; 0.2; 0.1 |], random.NextDouble(), 0.0).Rows random
                let text = csv (String.Join(",", columnNames raters)) [ for row in rows -> String.Join(",", row) ]
                Expect.equal (readWith ratings text).Count 30L "The cases"

            test "linear weights give the mean of the kappas at each cut, weighed by chance" {
                // With the cut after low, 9 disagree, and with it after mid, 12.
                let text = ",low,mid,high\nlow,33,4,1\nmid,3,21,5\nhigh,1,5,27"

                let result =
                    Agreement.testWith (Settings(Weights = KappaWeights.Linear)) AllColumns (readWith crosstab text)

                let byChance (rows: float) (columns: float) =
                    (rows * (100.0 - columns) + columns * (100.0 - rows)) / 100.0

                close
                    1e-12
                    (1.0 - (9.0 + 12.0) / (byChance 38.0 37.0 + byChance 67.0 67.0))
                    result.Pairs[0].Kappa.Estimate

                mentions [ "linear weights"; "low < mid < high" ] (result.ToText().Replace('\n', ' '))
            }

            test "grades in any language are asked for their order" {
                let notes (text: string) = String.Join(" ", (agreement ratings text).Notes)

                let chain =
                    ",mittel,leicht,schwer,keine\nmittel,30,8,7,0\nleicht,9,30,1,8\nschwer,6,0,30,0\nkeine,1,7,0,30"

                Expect.isMatch (notes chain) "keine,leicht,mittel,schwer|schwer,mittel,leicht,keine" "The order"
                Expect.isFalse ((notes ",cat,dog,bird\ncat,30,5,4\ndog,6,30,5\nbird,5,4,30").Contains "grades") "Kinds"
            }

            slow
            <| test "kappa's interval covers for a category of 3%" {
                let study = RandomRaters(100, 2, [| 0.97; 0.03 |], 0.8, 0.0)

                let kappas =
                    Array.init 400 (fun seed -> (nominal (study.Rows(Random seed))).Pairs[0].Kappa)
                    |> Array.filter (fun found -> Double.IsFinite found.Estimate)

                within 0.9 1.0 (kappas |> Array.averageBy (fun found -> if covers study.Kappa found then 1.0 else 0.0))
                Expect.all kappas (fun found -> found.Upper - found.Lower > 0.2) "The widths"
            }

            for name, isPicked in
                [
                    "a first yes", (fun (row: float array) -> row[0] = 1.0)
                    "a disagreement", (fun row -> row[0] <> row[1])
                ] do
                slow
                <| test $"identical raters stay so when {name} brings a third" {
                    let results = Array.init 200 (fun seed -> nominal (reviewed 3 isPicked (Random seed)))
                    Expect.all results (fun result -> String.Join(" ", result.Notes).Contains "gaps") "The warning"

                    within
                        0.01
                        0.09
                        (results
                         |> Array.averageBy (fun result ->
                             if (nonNull result.Categories).PValue <= 0.05 then 1.0 else 0.0))
                }

            test "a second rater who sees only the first one's positives gives no test" {
                let result = nominal (reviewed 2 (fun row -> row[0] = 1.0) (Random 1))
                mentions [ "No coefficient can be trusted" ] result.Verdict
                Expect.isTrue (Double.IsNaN (nonNull result.Categories).PValue) "The p-value"
            }

            test "raters who share people but no case are no pair" {
                let row (person: int) (visit: int) =
                    let said = if (person + visit) % 3 = 0 then "yes" else "no"
                    if visit < 2 then $"P{person},{said},{said}," else $"P{person},{said},,{said}"

                let result =
                    agreement
                        ratings
                        (csv
                            "patient,a,b,c"
                            [
                                for person in 1..12 do
                                    for visit in 0..3 -> row person visit
                            ])

                Expect.equal
                    [ for pair in result.Pairs -> pair.First, pair.Second, pair.Count ]
                    [ "a", "b", 24L; "a", "c", 24L ]
                    "The pairs"
            }
        ]
