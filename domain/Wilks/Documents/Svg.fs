/// Charts as inline SVG. The view engine escapes every text and attribute.
module internal Wilks.Svg

open System
open Giraffe.ViewEngine

let private blue, orange, grey = "#1f5fa8", "#c8551b", "#8a8f98"

let private number = Show.decimals 1

let private shape name (numbers: (string * float) list) (styles: (string * string) list) =
    tag
        name
        ([ for key, value in numbers -> attr key (number value) ]
         @ [ for key, value in styles -> attr key value ])

let private line (x1, y1) (x2, y2) colour (thickness: float) =
    shape "line" [ "x1", x1; "y1", y1; "x2", x2; "y2", y2; "stroke-width", thickness ] [ "stroke", colour ] []

let private polyline (points: (float * float) list) (colour: string) (dashes: string) : XmlNode =
    let listed = String.Join(' ', [ for x, y in points -> number x + "," + number y ])

    shape
        "polyline"
        [ "stroke-width", 2.0 ]
        [ "points", listed; "fill", "none"; "stroke", colour; "stroke-dasharray", dashes ]
        []

let private box (x, y) (width, height) colour =
    shape "rect" [ "x", x; "y", y; "width", width; "height", height ] [ "fill", colour ]

let private words (x, y) anchor (text: string) = shape "text" [ "x", x; "y", y ] [ "text-anchor", anchor ] [ str text ]

let private upright (x, y) anchor (text: string) =
    shape "g" [] [ "transform", $"translate({number x},{number y}) rotate(-90)" ] [ words (0.0, 0.0) anchor text ]

let private canvas (width: float) (height: float) =
    shape "svg" [ "width", width ] [ "viewBox", $"0 0 {number width} {number height}"; "role", "img" ]

let private short (name: string) = Phrases.Printable(Phrases.Shorten(name, 24))

let private room (names: string list) = 12.0 + 7.2 * float (names |> List.map (short >> Text.width) |> List.max)

let private tickText (range: float) (value: float) =
    let text = Show.beside range value

    if text.Contains '.' && not (text.Contains 'e') then
        text.TrimEnd('0').TrimEnd '.'
    else
        text

let private scale (low, high) (start, finish) (value: float) = start + (finish - start) * (value - low) / (high - low)

let private axis (low, high) (x: float -> float) (y: float) (title: string) =
    [
        line (x low, y) (x high, y) grey 1.0
        for tick in RoundNumbers.between 6.0 low high do
            line (x tick, y) (x tick, y + 4.0) grey 1.0
            words (x tick, y + 17.0) "middle" (tickText (high - low) tick)
        words ((x low + x high) / 2.0, y + 34.0) "middle" title
    ]

/// A range around some values, with a length that rounding cannot absorb.
let private span (values: float list) =
    let known = values |> List.filter Double.IsFinite
    let low, high = List.min known, List.max known

    match max ((high - low) / 12.0) (1e-12 * abs high) with
    | 0.0 -> low - 1.0, high + 1.0
    | slack -> low - slack, high + slack

let private gridLines (low, high) (y: float -> float) (left: float, right: float) =
    [
        for tick in RoundNumbers.between 6.0 low high do
            line (left, y tick) (right, y tick) "#e6e8eb" 1.0
            words (left - 6.0, y tick + 4.0) "end" (tickText (high - low) tick)
    ]

let private intervals title neutral margins (rows: (string * Interval) list) =
    let bounds = margins |> Option.toList |> List.collect (fun (low, high) -> [ low; high ])

    let values =
        neutral :: bounds
        @ [
            for _, v in rows do
                yield! [ v.Estimate; v.Lower; v.Upper ]
        ]
        |> List.filter Double.IsFinite

    let range = span values
    let left, bottom = room (List.map fst rows), 10.0 + 20.0 * float rows.Length
    let x = scale range (left, left + 250.0)

    canvas
        (left + 270.0)
        (bottom + 42.0)
        [
            for low, high in Option.toList margins do
                box (x low, 0.0) (x high - x low, bottom) "#e4efe2" []
            line (x neutral, 0.0) (x neutral, bottom) grey 1.0
            for i, (name, value) in List.indexed rows do
                let y = 15.0 + 20.0 * float i
                words (left - 8.0, y + 4.0) "end" (short name)

                if Double.IsFinite(value.Lower + value.Upper) then
                    line (x value.Lower, y) (x value.Upper, y) blue 2.0

                shape "circle" [ "cx", x value.Estimate; "cy", y; "r", 3.5 ] [ "fill", blue ] []
            yield! axis range x bottom title
        ]

let private heatMap (names: string list) (values: float array array) =
    let size, margin = Math.Clamp(520.0 / float names.Length, 4.0, 46.0), room names
    let largest = values |> Seq.concat |> Seq.filter Double.IsFinite |> Seq.map abs |> Seq.fold max 0.25
    let at i = margin + size * float i
    let side = at names.Length

    let colour (value: float) =
        if Double.IsNaN value then
            "#cccccc"
        else
            let hue = if value > 0.0 then 20 else 212
            $"hsl({hue} 70%% {number (98.0 - 42.0 * abs value / largest)}%%)"

    canvas
        (side + 90.0)
        (side + 4.0)
        [
            for i, name in List.indexed names do
                if size >= 12.0 then
                    words (margin - 6.0, at i + size / 2.0 + 4.0) "end" (short name)
                    upright (at i + size / 2.0 + 4.0, margin - 6.0) "start" (short name)

                for j, value in Array.indexed values[i] do
                    box (at j, at i) (size - 1.0, size - 1.0) (colour value) []

                    if size >= 40.0 then
                        words
                            (at j + size / 2.0, at i + size / 2.0 + 4.0)
                            "middle"
                            (if Double.IsNaN value then "?" else Show.decimals 2 value)
            for i, value in List.indexed [ largest; 0.0; -largest ] do
                box (side + 20.0, margin + 20.0 * float i) (16.0, 16.0) (colour value) []
                words (side + 42.0, margin + 12.0 + 20.0 * float i) "start" (Show.decimals 2 value)
        ]

let private curves xAxis yAxis (curves: Curve list) (mark: string, place: float) =
    let xs, ys = curves |> List.collect _.Points |> List.unzip
    let range, top = (min 0.0 (List.min xs), List.max xs), 1.03 * List.max ys
    let x, y = scale range (64.0, 620.0), scale (0.0, top) (250.0, 44.0)
    let shown = min place (snd range)

    canvas
        640.0
        292.0
        [
            yield! gridLines (0.0, top) y (64.0, 620.0)
            upright (12.0, 147.0) "middle" yAxis
            for i, curve in List.indexed curves do
                let colour, dashes = if i = 0 then blue, "none" else orange, "5 4"
                polyline [ for u, v in curve.Points -> x u, y v ] colour dashes
                line (64.0 + 230.0 * float i, 10.0) (84.0 + 230.0 * float i, 10.0) colour 2.0
                words (90.0 + 230.0 * float i, 14.0) "start" curve.Legend
            if place = shown then
                line (x shown, 40.0) (x shown, 250.0) "#1c1e21" 1.5
            words
                (x shown, 34.0)
                (if x shown > 540.0 then "end" else "middle")
                (if place > shown then mark + ", off the scale →" else mark)
            yield! axis range x 250.0 xAxis
        ]

let private scatter xAxis yAxis (points: (float * float) list) (guides: Guide list) =
    let xs, ys = List.unzip points

    let bands =
        guides
        |> List.choose (function
            | Band(name, band) -> Some(name, band)
            | Equality
            | Course _ -> None)

    let hasEquality = guides |> List.exists _.IsEquality
    let steps = 40

    let places =
        [ for step in 0..steps -> List.min xs + (List.max xs - List.min xs) * float step / float steps ]

    let courses =
        guides
        |> List.choose (function
            | Course(name, height) -> Some(name, [ for place in places -> place, height place ])
            | Equality
            | Band _ -> None)

    let heights = courses |> List.collect (snd >> List.map snd)
    let levels = bands |> List.collect (fun (_, band) -> [ band.Estimate; band.Lower; band.Upper; 0.0 ])
    let xRange = span (if hasEquality then xs @ ys @ heights else xs)
    let yRange = if hasEquality then xRange else span (ys @ levels @ heights)
    let left, right = 64.0, 410.0
    let x, y = scale xRange (left, right), scale yRange (300.0, 8.0)
    let opacity = if points.Length > 300 then "0.35" else "0.7"

    canvas
        420.0
        342.0
        [
            yield! gridLines yRange y (left, right)
            for _, band in bands do
                if Double.IsFinite(band.Lower + band.Upper) then
                    shape
                        "g"
                        []
                        [ "opacity", "0.16" ]
                        [ box (left, y band.Upper) (right - left, y band.Lower - y band.Upper) orange [] ]

                line (left, y band.Estimate) (right, y band.Estimate) orange 1.5
            if hasEquality then
                shape "g" [] [ "stroke-dasharray", "5 4" ] [ line (left, 300.0) (right, 8.0) grey 1.5 ]
            for _, course in courses do
                polyline [ for u, v in course -> x u, y v ] orange "none"
            shape
                "g"
                []
                [ "fill", blue; "fill-opacity", opacity ]
                [ for u, v in points -> shape "circle" [ "cx", x u; "cy", y v; "r", 2.5 ] [] [] ]
            for name, band in bands do
                words (right, y band.Estimate - 4.0) "end" name
            for name, course in courses do
                // The name stands above the last quarter of its line, whichever way that slopes.
                let highest = course |> List.skip (3 * steps / 4) |> List.map (snd >> y) |> List.min
                words (x (fst (List.last course)) - 8.0, max 12.0 (highest - 6.0)) "end" name
            upright (12.0, 154.0) "middle" (Phrases.Printable yAxis)
            yield! axis xRange x 300.0 (Phrases.Printable xAxis)
        ]

let private profiles (names: string list) (rows: float array list) =
    let range = span (List.collect List.ofArray rows)
    let x, y = scale (-0.3, float names.Length - 0.7) (64.0, 620.0), scale range (260.0, 8.0)
    let fitsAcross = 556.0 / float names.Length > room names

    // A score with no neighbour is a line of no length, which its round ends make a dot.
    let path (row: float array) =
        let step j (value: float) =
            let place = number (x (float j)) + "," + number (y value)

            if Double.IsNaN value then ""
            elif j > 0 && Double.IsFinite row[j - 1] then "L" + place
            else "M" + place + "h0"

        shape "path" [] [ "d", String.Concat(Array.mapi step row) ] []

    canvas
        640.0
        (272.0 + if fitsAcross then 14.0 else room names)
        [
            yield! gridLines range y (64.0, 620.0)
            shape
                "g"
                [ "stroke-width", 1.5 ]
                [ "fill", "none"; "stroke", blue; "stroke-opacity", "0.35"; "stroke-linecap", "round" ]
                (List.map path rows)
            for j, name in List.indexed names do
                if fitsAcross then
                    words (x (float j), 278.0) "middle" (short name)
                else
                    upright (x (float j) + 4.0, 268.0) "end" (short name)
        ]

let draw (chart: Chart) : XmlNode =
    match chart with
    | Scatter(xAxis, yAxis, points, guides) -> scatter xAxis yAxis points guides
    | Profiles(names, rows) -> profiles names rows
    | Intervals(title, neutral, margins, rows) -> intervals title neutral margins rows
    | HeatMap(names, values) -> heatMap names values
    | Curves(xAxis, yAxis, lines, marker) -> curves xAxis yAxis lines marker
