/// The shapes, axes and inks of charts. Whatever colour tells apart, a shape or dashes tell apart too. The view engine escapes every text.
module internal Wilks.Drawing

open System
open Giraffe.ViewEngine

let ink, blue, orange, grey = "#1c1e21", "#1f5fa8", "#b8480f", "#8a8f98"

let private colours: string array = [| blue; orange; "#2b7a3d"; "#7a3d9c"; ink |]
let private dashes: string array = [| "none"; "7 4"; "2 3"; "9 3 2 3" |]

let number: float -> string = Show.decimals 1

let shape (name: string) (numbers: (string * float) list) (styles: (string * string) list) : XmlNode list -> XmlNode =
    tag
        name
        ([ for key, value in numbers -> attr key (number value) ]
         @ [ for key, value in styles -> attr key value ])

let line (x1: float, y1: float) (x2: float, y2: float) (colour: string) (thickness: float) : XmlNode =
    shape "line" [ "x1", x1; "y1", y1; "x2", x2; "y2", y2; "stroke-width", thickness ] [ "stroke", colour ] []

let private listed (points: (float * float) list) : string =
    String.Join(' ', [ for x, y in points -> number x + "," + number y ])

let polyline (points: (float * float) list) (colour: string, thickness: float, dashes: string) : XmlNode =
    shape
        "polyline"
        [ "stroke-width", thickness ]
        [ "points", listed points; "fill", "none"; "stroke", colour; "stroke-dasharray", dashes ]
        []

let area (points: (float * float) list) (colour: string) : XmlNode =
    shape "polygon" [] [ "points", listed points; "fill", colour; "fill-opacity", "0.14" ] []

let box (x: float, y: float) (width: float, height: float) (colour: string) : XmlNode =
    shape "rect" [ "x", x; "y", y; "width", width; "height", height ] [ "fill", colour ] []

let words (x: float, y: float) (anchor: string) (text: string) : XmlNode =
    shape "text" [ "x", x; "y", y ] [ "text-anchor", anchor ] [ str (Phrases.Printable text) ]

let upright (x: float, y: float) (anchor: string) (text: string) : XmlNode =
    shape "g" [] [ "transform", $"translate({number x},{number y}) rotate(-90)" ] [ words (0.0, 0.0) anchor text ]

/// A group's colour, thickness and dashes.
let penOf (owner: int) : string * float * string = colours[owner % colours.Length], 1.5, dashes[owner % dashes.Length]

/// So many people get a mark of their own: six shapes, filled and hollow.
[<Literal>]
let DistinctMarks = 12

/// One owner's points.
let marks (owner: int) (opacity: string) (points: (float * float) list) : XmlNode =
    let corners, turn = [| 0, 0.0; 3, 0.0; 4, 0.5; 3, 0.5; 4, 0.0; 10, 0.0 |][owner % 6]

    // The last is a star, whose corners go in and out.
    let corner (x: float, y: float) (k: int) =
        let angle, radius =
            Math.Tau * (float k + turn) / float corners, (if corners = 10 && k % 2 = 1 then 1.8 else 4.0)

        x + radius * sin angle, y - radius * cos angle

    let mark (x: float, y: float) =
        if corners = 0 then
            shape "circle" [ "cx", x; "cy", y; "r", 2.5 ] [] []
        else
            shape "polygon" [] [ "points", listed (List.init corners (corner (x, y))) ] []

    let colour, isHollow = colours[owner % colours.Length], owner % DistinctMarks >= 6
    let paint = if isHollow then [ "fill", "none"; "stroke", colour ] else [ "fill", colour ]
    shape "g" [] (paint @ [ "fill-opacity", opacity; "stroke-opacity", opacity ]) (List.map mark points)

/// Labels that fit, and are still told apart.
let short (names: string list) : string list =
    if names.IsEmpty then
        []
    else
        [ for name in Phrases.ShortenApart(List.toArray names, 32) -> Phrases.Printable name ]

/// The width that the longest of some texts takes, with a margin.
let room (texts: string list) : float = 12.0 + 7.2 * float (texts |> List.map Text.width |> List.fold max 0)

let scale (low: float, high: float) (start: float, finish: float) (value: float) : float =
    start + (finish - start) * (value - low) / (high - low)

/// A range around some values, with a length that rounding cannot absorb.
let span (values: float list) : float * float =
    let known = values |> List.filter Double.IsFinite
    let low, high = List.min known, List.max known

    match max ((high - low) / 12.0) (1e-12 * abs high) with
    | 0.0 -> low - 1.0, high + 1.0
    | slack -> low - slack, high + slack

let plain (label: string) : Axis = { Label = label; IsLogarithmic = false }

/// Each tick's place and text. A logarithmic axis that spans a decade has 1, 2 and 5 times the powers of ten.
let private ticks (axis: Axis) (low: float, high: float) : (float * string) list =
    let text (range: float) (value: float) =
        let digits = Show.beside range value

        if digits.Contains '.' && not (digits.Contains 'e') then
            digits.TrimEnd('0').TrimEnd '.'
        else
            digits

    if not axis.IsLogarithmic then
        [ for tick in RoundNumbers.between 6.0 low high -> tick, text (high - low) tick ]
    elif high - low < log 10.0 then
        [
            for tick in RoundNumbers.between 6.0 (exp low) (exp high) -> log tick, text (exp high - exp low) tick
        ]
    else
        let decades = (high - low) / log 10.0

        [
            for power in floor (low / log 10.0) .. ceil (decades / 6.0) .. high / log 10.0 do
                for digit in (if decades < 3.0 then [ 1.0; 2.0; 5.0 ] else [ 1.0 ]) do
                    let tick = digit * 10.0 ** power

                    if low <= log tick && log tick <= high then
                        log tick, text tick tick
        ]

let across (axis: Axis) (low: float, high: float) (x: float -> float) (y: float) : XmlNode list =
    [
        line (x low, y) (x high, y) grey 1.0
        for tick, text in ticks axis (low, high) do
            line (x tick, y) (x tick, y + 4.0) grey 1.0
            words (x tick, y + 17.0) "middle" text
        words ((x low + x high) / 2.0, y + 34.0) "middle" axis.Label
    ]

/// The vertical axis, with a faint line across the chart at each tick.
let upward (axis: Axis) (low: float, high: float) (y: float -> float) (left: float, right: float) : XmlNode list =
    [
        for tick, text in ticks axis (low, high) do
            line (left, y tick) (right, y tick) "#eceef0" 1.0
            words (left - 6.0, y tick + 4.0) "end" text
        upright (14.0, (y low + y high) / 2.0) "middle" axis.Label
    ]

/// A sample of each pen, and its name, one below the other.
let key (left: float) (entries: (string * (string * float * string)) list) : XmlNode list =
    [
        for i, (name, pen) in List.indexed entries do
            let y = 12.0 + 16.0 * float i
            polyline [ left, y; left + 28.0, y ] pen
            words (left + 34.0, y + 4.0) "start" name
    ]
