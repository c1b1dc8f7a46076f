/// Forms that were taken in counterbalanced orders.
module Wilks.Tests.OrderTests

open System
open Expecto
open MathNet.Numerics.Distributions
open MathNet.Numerics.LinearAlgebra
open Wilks

let private mvc, additive = Counterbalanced OrderModel.Parallel, Counterbalanced OrderModel.Additive

/// Parallel forms x1, x2 and so on, with practice of 0.7 for each place, and so much more on x1.
let private taken (random: Random) (gap: float) (orders: (int list * int) list) =
    [
        for order, people in orders ->
            String.concat "-" [ for j in order -> $"x{j + 1}" ],
            parallelRows random people order.Length
            |> Array.map (
                Array.mapi (fun j x -> x + 0.7 * float (List.findIndex ((=) j) order) + (if j = 0 then gap else 0.0))
            )
    ]

let private inOrders (groups: (string * float array array) list) =
    (Summary.ofGroups [ for name, rows in groups -> name, summarise rows ]).InOrders()

let private square = [ [ 0; 1; 2 ], 9; [ 1; 2; 0 ], 14; [ 2; 0; 1 ], 20 ]

let private orderTests =
    [
        test "two forms have the crossover trial's t test and intervals" {
            let groups = taken (Random 1) 0.4 [ [ 0; 1 ], 12; [ 1; 0 ], 25 ]
            let differences = [ for _, rows in groups -> rows |> Array.map (fun row -> row[0] - row[1]) ]
            let squares (own: float array) = own |> Array.sumBy (fun d -> pown (d - Array.average own) 2)
            let error = sqrt (List.sumBy squares differences / 35.0 * (1.0 / 12.0 + 1.0 / 25.0)) / 2.0
            let first, second = Array.average differences[0], Array.average differences[1]
            let result = inOrders groups |> Symmetry.testWith (Settings(Calibrate = false)) AllColumns
            close 1e-10 ((first + second) / 2.0) result.Differences[0].Points
            close 1e-8 (2.0 * StudentT.CDF(0.0, 1.0, 35.0, -abs(first + second) / 2.0 / error)) result.EqualMeans.PValue

            close
                1e-8
                ((second - first) / 2.0 + StudentT.InvCDF(0.0, 1.0, 35.0, 0.975) * error)
                result.Practice[0].PointsInterval.Upper
        }

        test "three forms have the F test and the gaps of least squares on people, places and forms" {
            let groups = taken (Random 2) 0.4 square

            let cells =
                [
                    for (order, _), (_, rows) in List.zip square groups do
                        for row in rows ->
                            [ for j in 0..2 -> j, List.findIndex ((=) j) order, row[j] - Array.average row ]
                ]
                |> List.concat

            let centred (level: int) (own: int) = (if level = own then 1.0 else 0.0) - 1.0 / 3.0
            let y = vectorOf [ for _, _, score in cells -> score ]

            let x =
                matrixOf
                    [
                        for form, place, _ in cells ->
                            [ centred 1 place; centred 2 place; centred 0 form; centred 1 form ]
                    ]

            let residual (design: Matrix<float>) = pown ((y - design * design.QR().Solve y).L2Norm()) 2
            let f = (residual (x.SubMatrix(0, x.RowCount, 0, 2)) - residual x) / 2.0 / (residual x / 82.0)
            close 1e-8 (1.0 - FisherSnedecor.CDF(2.0, 82.0, f)) (inOrders groups |> Test.run mvc additive).PValue
            let effects = x.QR().Solve y

            close
                1e-9
                (effects[2] - effects[3] / 2.0)
                (inOrders groups |> Symmetry.test AllColumns).Differences[0].Points
        }

        slow
        <| test "p-values are uniform in small, unequal orders" {
            let settings = Settings(Calibrate = false, Threads = 1)
            let small = [ [ 0; 1; 2 ], 2; [ 1; 2; 0 ], 3; [ 0; 2; 1 ], 5 ]
            let free = Counterbalanced OrderModel.Unrestricted

            uniform (
                Array.init 3000 (fun seed ->
                    (taken (Random seed) 0.0 small |> inOrders |> Test.runWith settings mvc free).PValue)
            )
        }

        slow
        <| test "a gap that the order would hide is found, and reliability's interval covers" {
            let results gap =
                Array.Parallel.init 500 (fun seed ->
                    taken (Random seed) gap [ [ 0; 1 ], 78; [ 1; 0 ], 42 ]
                    |> inOrders
                    |> Symmetry.testWith (Settings(Threads = 1)) AllColumns)

            let share (holds: SymmetryAnalysis -> bool) =
                Array.averageBy (fun result -> if holds result then 1.0 else 0.0)

            within 0.03 0.07 (share _.Rejects (results 0.0))
            within 0.92 0.98 (share (fun result -> covers 0.5 result.Reliability[0].Recommended.Single) (results 0.0))

            // The contrast's noncentrality is 0.5² / (2 (1/78 + 1/42) / 4) = 13.6, which on two degrees of freedom has a power of 0.92.
            within 0.88 0.96 (share _.Rejects (results 0.5))
        }

        test "orders that confound forms say which, and give no verdict" {
            let verdict orders = (taken (Random 3) 0.0 orders |> inOrders |> Symmetry.test AllColumns).Verdict
            Expect.stringStarts (verdict [ [ 0; 1; 2 ], 40 ]) "No verdict: everybody took the forms in one order" ""
            mentions [ "No verdict"; "x1 and x2; x3 and x4" ] (verdict [ [ 0; 1; 2; 3 ], 30; [ 1; 0; 3; 2 ], 30 ])
        }

        test "with too many orders for free covariances, the means alone are tested" {
            let result =
                taken (Random 4) 0.0 [ [ 0; 1; 2 ], 2; [ 1; 2; 0 ], 2; [ 2; 0; 1 ], 1 ]
                |> inOrders
                |> Symmetry.test AllColumns

            Expect.equal result.Headline.Alternative.Id "vc" "The alternative"
            mentions [ "too many orders" ] (oneLine result)
        }

        test "a long table with gaps gives the wide one's result" {
            let groups =
                taken (Random 5) 0.3 square |> List.map (fun (name, rows) -> name, withGaps (Random 6) 0.1 rows)

            let lines =
                [
                    for (order, _), (name, rows) in List.zip square groups do
                        for person, row in Array.indexed rows do
                            for place, j in List.indexed order |> List.filter (fun (_, j) -> Double.IsFinite row[j]) ->
                                $"{name}{person},x{j + 1},{row[j]:R},visit {place + 1},{name}"
                ]

            for column in [ "visit"; "order" ] do
                let options = ReadOptions(Layout = LongLayout("id", "form", "y"), Order = column)
                let data = readWith options (String.Join('\n', "id,form,y,visit,order" :: lines))
                close 1e-6 (inOrders groups |> Test.run mvc additive).Statistic (Test.run mvc additive data).Statistic
        }

        test "a program that leaves out the column of orders gets no verdict, and is told its name" {
            let result = Summary.ofFile (fixture "Reference/designs/two-orders.csv") |> Symmetry.test AllColumns
            Expect.equal result.Outcome Outcome.NoVerdict result.Verdict
            mentions [ "ReadOptions.Order" ] (oneLine result)
        }

        test "equating takes the forms' means at an average place" {
            let groups = taken (Random 7) 0.5 [ [ 0; 1 ], 60; [ 1; 0 ], 20 ]
            let result = inOrders groups |> Equate.columns Unrestricted [ "x1" ] [ "x2" ]
            let pooled = List.map (snd >> scatterOfRows) groups |> List.reduce (+)
            let gap = groups |> List.averageBy (fun (_, rows) -> (meanOfRows rows)[0] - (meanOfRows rows)[1])
            let level = (meanOfRows (Array.concat (List.map snd groups))).Sum() / 2.0
            close 1e-10 (sqrt (pooled[1, 1] / pooled[0, 0])) result.Slope
            close 1e-10 (level - gap / 2.0) (result.Convert(level + gap / 2.0))
        }

        for forms, label, places in
            [
                [ "A_total"; "B_total" ], "BA", [ 1; 0 ]
                [ "Test"; "Reference" ], "RT", [ 1; 0 ]
                [ "FormA"; "FormB" ], "B then A", [ 1; 0 ]
                [ "paper"; "computer" ], "paper-first", [ 0; 1 ]
                [ "x1"; "x10"; "x2" ], "x10 > x2 > x1", [ 2; 0; 1 ]
            ] do
            test $"{label} is an order" {
                Expect.sequenceEqual (nonNull (Tables.FormOrders.Places(label, forms))) places "The places"
            }

        test "an order that is spelt in two ways is one" {
            let groups =
                taken (Random 10) 0.0 [ [ 0; 1 ], 20; [ 1; 0 ], 20; [ 0; 1 ], 3 ]
                |> List.mapi (fun i (name, rows) -> (if i = 2 then "12" else name), rows)

            Expect.equal (inOrders groups |> Symmetry.test AllColumns).Data.Groups.Count 2 "The orders"
        }

        test "a coded order is known by what it does to the gap" {
            let groups = taken (Random 11) 0.0 [ [ 0; 1 ], 90; [ 1; 0 ], 60 ]

            let lines =
                [
                    for code, (_, rows) in List.indexed groups do
                        for row in rows -> $"g{code},{row[0]:R},{row[1]:R}"
                ]

            mentions
                [ "'arm' was left out. If it says in which order" ]
                (read (String.Join('\n', "arm,a,b" :: lines)) |> Symmetry.test AllColumns |> oneLine)
        }

        test "columns that are named as periods are not taken for forms" {
            let groups =
                [
                    for name in [ "1-2"; "2-1" ] ->
                        name, Summary.ofRows [ "period1"; "period2" ] (parallelRows (Random 3) 9 2)
                ]

            refused [ "named as periods" ] (fun () -> (Summary.ofGroups groups).InOrders() |> Symmetry.test AllColumns)
        }

        test "carry-over is not called a difference in means, and equating warns of it" {
            let data =
                taken
                    (Random 11)
                    0.0
                    [
                        for order, _ in square do
                            for own in [ order; List.rev order ] -> own, 30
                    ]
                |> List.map (fun (name, rows) ->
                    let forms = name.Split '-'
                    let follows j = Array.pairwise forms |> Array.contains ("x1", $"x{j + 1}")
                    name, rows |> Array.map (Array.mapi (fun j x -> if follows j then x + 2.0 else x)))
                |> inOrders

            mentions [ "they differ in their effects on the next form." ] (Symmetry.test AllColumns data).Verdict

            mentions
                [ "Warning: a score depends on the form before it" ]
                (oneLine (Equate.Columns(data, [ "x1" ], [ "x2" ])))
        }

        test "where few people share an order, the slope's error counts the degrees of freedom that are left" {
            let orders =
                [
                    for order, _ in square do
                        for own in [ order; List.rev order ] -> own, 2
                ]

            let lines =
                Array.init 400 (fun seed ->
                    Equate.Columns(inOrders (taken (Random seed) 0.0 orders), [ "x1" ], [ "x2" ]))

            let coverage =
                lines
                |> Array.averageBy (fun line ->
                    if abs (log line.Slope) <= StudentT.InvCDF(0.0, 1.0, 6.0, 0.975) * line.SlopeSe / line.Slope then
                        1.0
                    else
                        0.0)

            within 0.89 0.98 coverage
        }

        test "where each person takes two forms of three, there is no third place" {
            let random = Random 12

            let lines =
                [
                    for person in 0..59 do
                        let first, level = person % 3, gaussian random

                        for place, form in [ 1, first; 2, (first + 1 + person / 3 % 2) % 3 ] do
                            $"{person},{place},F{form},{level + float place + 0.5 * gaussian random:F2}"
                ]

            let options = ReadOptions(Layout = LongLayout("id", "form", "y"), Order = "period")
            let practice = (readWith options (csv "id,period,form,y" lines) |> Symmetry.test AllColumns).Practice
            Expect.isTrue (covers 1.0 (Seq.exactlyOne practice).PointsInterval) "The practice"
        }

        test "an order that names no forms is refused" {
            refused [ "'north' does not name each of x1 and x2" ] (fun () ->
                inOrders [ "north", parallelRows (Random 8) 9 2 ] |> Symmetry.test AllColumns)
        }
    ]

[<Tests>]
let tests = testList "orders" orderTests
