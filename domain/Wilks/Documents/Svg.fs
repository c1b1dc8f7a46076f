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

let private intervals title neutral margins (rows: (string * Interval) list) =
    let bounds = margins |> Option.toList |> List.collect (fun (low, high) -> [ low; high ])

    let values =
        neutral :: bounds
        @ [
            for _, v in rows do
                yield! [ v.Estimate; v.Lower; v.Upper ]
        ]
        |> List.filter Double.IsFinite

    // The axis must have a length that rounding cannot absorb.
    let slack =
        match max ((List.max values - List.min values) / 12.0) (1e-12 * abs neutral) with
        | 0.0 -> 1.0
        | some -> some

    let range = List.min values - slack, List.max values + slack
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
            for tick in RoundNumbers.between 6.0 0.0 top do
                line (64.0, y tick) (620.0, y tick) "#e6e8eb" 1.0
                words (58.0, y tick + 4.0) "end" (tickText top tick)
            upright (12.0, 147.0) "middle" yAxis
            for i, curve in List.indexed curves do
                let colour, dashes = if i = 0 then blue, "none" else orange, "5 4"
                let points = String.Join(' ', [ for u, v in curve.Points -> number (x u) + "," + number (y v) ])

                shape
                    "polyline"
                    [ "stroke-width", 2.0 ]
                    [ "points", points; "fill", "none"; "stroke", colour; "stroke-dasharray", dashes ]
                    []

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

let draw (chart: Chart) : XmlNode =
    match chart with
    | Intervals(title, neutral, margins, rows) -> intervals title neutral margins rows
    | HeatMap(names, values) -> heatMap names values
    | Curves(xAxis, yAxis, lines, marker) -> curves xAxis yAxis lines marker
