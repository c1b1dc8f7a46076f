/// Charts as SVG that stands by itself, in a page or in a file.
module internal Wilks.Svg

open System
open Giraffe.ViewEngine
open Wilks.Drawing

type private Picture = (float * float) * XmlNode list

let private intervals
    (title: string)
    (neutral: float)
    (margins: (float * float) option)
    (rows: (string * Interval) list)
    : Picture =
    let bounds = margins |> Option.toList |> List.collect (fun (low, high) -> [ low; high ])

    let range =
        span (neutral :: bounds @ List.collect (fun (_, v: Interval) -> [ v.Estimate; v.Lower; v.Upper ]) rows)

    let labels = short (List.map fst rows)
    let left, bottom = room labels, 10.0 + 20.0 * float rows.Length
    let x = scale range (left, left + 250.0)

    (left + 270.0, bottom + 42.0),
    [
        for low, high in Option.toList margins do
            box (x low, 0.0) (x high - x low, bottom) "#dfeadc"
        line (x neutral, 0.0) (x neutral, bottom) grey 1.0
        for i, (name, (_, value)) in List.indexed (List.zip labels rows) do
            let y = 15.0 + 20.0 * float i
            words (left - 8.0, y + 4.0) "end" name

            if Double.IsFinite(value.Lower + value.Upper) then
                line (x value.Lower, y) (x value.Upper, y) blue 2.0

            shape "circle" [ "cx", x value.Estimate; "cy", y; "r", 3.5 ] [ "fill", blue ] []
        yield! across (plain title) range x bottom
    ]

/// Darker is farther from 0. A cell that is too small for its number shows a minus by a bar, and an unknown value by a dot.
let private heatMap
    (title: string list)
    (names: string list)
    (values: float array array)
    (show: float -> string)
    : Picture =
    let size, known =
        Math.Clamp(520.0 / float names.Length, 4.0, 46.0), values |> Seq.concat |> Seq.filter Double.IsFinite

    let margin, largest = room (short names), known |> Seq.map abs |> Seq.fold max 0.25
    let top, areUpright = 8.0 + 16.0 * float title.Length, margin > size + 8.0
    let x (j: int) = margin + size * float j
    let y (i: int) = top + (if areUpright then margin else 20.0) + size * float i

    let colour (value: float) =
        let tint (full: float) = int (250.0 + (full - 250.0) * abs value / largest)
        let red, green, blue = if value > 0.0 then 225.0, 125.0, 70.0 else 85.0, 150.0, 215.0
        if Double.IsNaN value then "#ffffff" else $"#{tint red:x2}{tint green:x2}{tint blue:x2}"

    let cell (left: float, above: float) (width: float) (value: float) =
        [
            box (left, above) (width - 1.0, width - 1.0) (colour value)

            if width >= 40.0 then
                words
                    (left + width / 2.0, above + width / 2.0 + 4.0)
                    "middle"
                    (if Double.IsNaN value then "?" else show value)
            elif Double.IsNaN value || value <= -largest / 5.0 then
                let length = if Double.IsNaN value then 2.0 else width / 2.0
                box (left + (width - length - 1.0) / 2.0, above + width / 2.0 - 1.2) (length, 1.4) ink
        ]

    let legend =
        if size >= 40.0 then
            []
        else
            [ largest; 0.0 ] @ (if Seq.exists ((>) 0.0) known then [ -largest ] else [])

    (max (room title) (x names.Length + (if legend.IsEmpty then 8.0 else 100.0)), y names.Length + 4.0),
    [
        for i, text in List.indexed title do
            words (4.0, 16.0 + 16.0 * float i) "start" text

        for i, name in List.indexed (short names) do
            if size >= 12.0 then
                words (margin - 6.0, y i + size / 2.0 + 4.0) "end" name

                if areUpright then
                    upright (x i + size / 2.0 + 4.0, y 0 - 6.0) "start" name
                else
                    words (x i + size / 2.0, y 0 - 6.0) "middle" name

            for j, value in Array.indexed values[i] do
                yield! cell (x j, y i) size value

        for i, value in List.indexed legend do
            yield! cell (x names.Length + 20.0, y 0 + 20.0 * float i) 17.0 value
            words (x names.Length + 42.0, y 0 + 12.0 + 20.0 * float i) "start" (show value)
    ]

let private curves (xAxis: string) (yAxis: string) (curves: Curve list) (mark: string, place: float) : Picture =
    let xs, ys = curves |> List.collect _.Points |> List.unzip

    let range, highest, top =
        (min 0.0 (List.min xs), List.max xs), 1.03 * List.max ys, 30.0 + 16.0 * float curves.Length

    let x, y = scale range (68.0, 620.0), scale (0.0, highest) (top + 210.0, top)
    let shown = min place (snd range)

    (640.0, top + 252.0),
    [
        yield! upward (plain yAxis) (0.0, highest) y (68.0, 620.0)
        yield! key 68.0 [ for i, curve in List.indexed curves -> curve.Legend, penOf i ]
        for i, curve in List.indexed curves do
            polyline [ for u, v in curve.Points -> x u, y v ] (penOf i)
        if place = shown then
            line (x shown, top - 4.0) (x shown, y 0.0) ink 1.5
        words
            (x shown, top - 10.0)
            (if x shown > 540.0 then "end" else "middle")
            (if place > shown then mark + ", off the scale →" else mark)
        yield! across (plain xAxis) range x (y 0.0)
    ]

/// Names under the places 0, 1, 2 and so on, and the height that they take.
let private under (x: float -> float) (y: float) (names: string list) : XmlNode list * float =
    let width = room (short names)
    let fitsAcross = x 1.0 - x 0.0 > width

    [
        for j, name in List.indexed (short names) ->
            if fitsAcross then
                words (x (float j), y + 18.0) "middle" name
            else
                upright (x (float j) + 4.0, y + 8.0) "end" name
    ],
    (if fitsAcross then 26.0 else 12.0 + width)

let private profiles (names: string list) (groups: string list) (rows: Owned<float array> list) : Picture =
    let range, top = span (rows |> List.collect (_.Drawn >> List.ofArray)), 8.0 + 16.0 * float groups.Length
    let x, y = scale (-0.3, float names.Length - 0.7) (68.0, 620.0), scale range (top + 252.0, top)
    let labels, height = under x (top + 252.0) names

    // A score with no neighbour is a line of no length, which its round ends make a dot.
    let path (row: float array) =
        let step (j: int) (value: float) =
            let place = number (x (float j)) + "," + number (y value)

            if Double.IsNaN value then ""
            elif j > 0 && Double.IsFinite row[j - 1] then "L" + place
            else "M" + place + "h0"

        shape "path" [] [ "d", String.Concat(Array.mapi step row) ] []

    (640.0, top + 252.0 + height),
    [
        yield! upward (plain "Score") range y (68.0, 620.0)
        yield! key 68.0 [ for g, name in List.indexed (short groups) -> name, penOf g ]

        for owner, own in List.groupBy _.Owner rows do
            let colour, thickness, dashes = penOf owner

            let paint =
                [
                    "fill", "none"
                    "stroke", colour
                    "stroke-dasharray", dashes
                    "stroke-opacity", "0.45"
                    "stroke-linecap", "round"
                ]

            shape "g" [ "stroke-width", thickness ] paint (List.map (_.Drawn >> path) own)

        yield! labels
    ]

/// Points are spread across their strip by the golden ratio, so that equal scores do not hide each other.
let private strips (title: string) (groups: (string * float list) list) : Picture =
    let range, right =
        span (List.collect snd groups), 68.0 + Math.Clamp(90.0 * float groups.Length, 200.0, 552.0)

    let x, y = scale (-0.5, float groups.Length - 0.5) (68.0, right), scale range (240.0, 8.0)
    let labels, height = under x 240.0 (List.map fst groups)

    (right + 12.0, 240.0 + height),
    [
        yield! upward (plain (short [ title ]).Head) range y (68.0, right)

        for g, (_, values) in List.indexed groups do
            marks
                g
                "0.6"
                [
                    for i, value in List.indexed values -> x (float g + 0.6 * (float i * 0.618034 % 1.0 - 0.5)), y value
                ]

        yield! labels
    ]

/// The name is that of its file, and the title says what it shows to whoever cannot see it.
let draw (name: string) (title: string) (chart: Chart) : XmlNode =
    let (width, height), shapes =
        match chart with
        | Differences(xAxis, yAxis, points, guides) -> Scatters.differences xAxis yAxis points guides
        | Readings(xAxis, yAxis, points, guides) -> Scatters.readings xAxis yAxis points guides
        | Profiles(names, groups, rows) -> profiles names groups rows
        | Strips(axis, groups) -> strips axis groups
        | Intervals(axis, neutral, margins, rows) -> intervals axis neutral margins rows
        | HeatMap(lines, names, values, show) -> heatMap lines names values show
        | Curves(xAxis, yAxis, lines, marker) -> curves xAxis yAxis lines marker

    let styles =
        [
            "viewBox", $"0 0 {number width} {number height}"
            "font-family", "Helvetica, Arial, sans-serif"
            "font-size", "12"
            "fill", ink
            "role", "img"
            "aria-label", Phrases.Printable title
            "data-name", name
        ]

    tag
        "svg"
        [
            for key, value in
                ("xmlns", "http://www.w3.org/2000/svg")
                :: ("width", number width)
                :: ("height", number height)
                :: styles -> attr key value
        ]
        (box (0.0, 0.0) (width, height) "#ffffff" :: shapes)

/// Gives each chart a file's name of its own: letters, digits and hyphens, after the stem.
let named (stem: string) (blocks: Block list) : Block list =
    let nameOf (taken: Set<string>) (words: string, chart: Chart) =
        let slug (text: string) =
            let parts =
                (String.map (fun c -> if Char.IsLetterOrDigit c then Char.ToLowerInvariant c else ' ') text)
                    .Split(' ', StringSplitOptions.RemoveEmptyEntries)

            String(String.Join('-', parts) |> Seq.truncate 40 |> Seq.toArray)

        let first = $"{slug stem}-{slug words}".Trim '-'

        let name =
            Seq.initInfinite (fun i -> if i = 0 then first else $"{first}-{i + 1}")
            |> Seq.find (taken.Contains >> not)

        (name, chart), taken.Add name

    let ofBlock (taken: Set<string>) (block: Block) =
        match block with
        | Figure(caption, charts) ->
            let own, after = List.mapFold nameOf taken charts
            Figure(caption, own), after
        | other -> other, taken

    List.mapFold ofBlock Set.empty blocks |> fst

/// Each chart of some named blocks, as the text of its file.
let files (blocks: Block list) : (string * string) list =
    blocks
    |> List.collect (function
        | Figure(caption, charts) ->
            [
                for name, chart in charts -> name + ".svg", RenderView.AsString.xmlNode (draw name caption chart)
            ]
        | _ -> [])
