/// The charts of points against lines: Bland and Altman's plot, and the readings against each other. Each gives its size and its shapes.
module internal Wilks.Scatters

open System
open Giraffe.ViewEngine
open Wilks.Drawing

let private left, side = 68.0, 320.0

let private penFor (stroke: Stroke) : string * float * string =
    match stroke with
    | Stroke.Estimate -> orange, 2.0, "none"
    | Stroke.Limit -> orange, 1.6, "7 4"
    | Stroke.Margin -> "#2b7a3d", 1.8, "2 3"
    | Stroke.Neutral -> ink, 1.0, "none"

let private courseOf (low: float, high: float) (guide: Guide) : (float * Interval) list =
    [ for step in 0.0 .. 20.0 -> Double.Lerp(low, high, step / 20.0) ]
    |> List.map (fun place -> place, guide.Height place)

/// The bands, the points, and then the lines. What lies past the edge stays there.
let private layers
    (x: float -> float, y: float -> float)
    (low: float, high: float)
    (points: Owned<float * float> list)
    (courses: ((string * float * string) * (float * Interval) list) list)
    : XmlNode list =
    let at (place: float) (height: float) = x place, y (Math.Clamp(height, low, high))
    let opacity = if points.Length > 300 then "0.5" else "0.75"

    [
        for (colour, _, _), course in courses do
            if course |> List.forall (fun (_, band) -> Double.IsFinite(band.Lower + band.Upper)) then
                area
                    ([ for u, band in course -> at u band.Upper ]
                     @ [ for u, band in List.rev course -> at u band.Lower ])
                    colour

        for owner, own in List.groupBy _.Owner points do
            marks owner opacity [ for point in own -> point.Drawn ||> at ]

        for pen, course in courses do
            polyline
                [
                    for u, band in course do
                        if low <= band.Estimate && band.Estimate <= high then
                            at u band.Estimate
                ]
                pen
    ]

/// Moves labels apart as little as need be, from the top down, and then back inside the bottom.
let private apart (height: float) (bottom: float) (wanted: float list) : float list =
    let down = List.scan (fun above own -> max own (above + height)) (12.0 - height) wanted |> List.tail

    List.scanBack (fun own below -> min own (below - height)) down (bottom + height)
    |> List.take wanted.Length

let differences
    (xAxis: Axis)
    (yAxis: Axis)
    (points: Owned<float * float> list)
    (guides: (Guide * string) list)
    : (float * float) * XmlNode list =
    let xs, ys = points |> List.map _.Drawn |> List.unzip
    let xRange, right, bottom = span xs, left + 1.15 * side, 10.0 + side

    // A line that follows the level is drawn only as far as the readings go.
    let reach (guide: Guide) =
        match guide.Stroke with
        | Stroke.Estimate
        | Stroke.Limit -> List.min xs, List.max xs
        | Stroke.Margin
        | Stroke.Neutral -> xRange

    let courses = [ for guide, _ in guides -> guide, courseOf (reach guide) guide ]

    let heights =
        [
            for _, course in courses do
                for _, band in course -> band.Estimate
        ]

    // A band may reach far, and must not crush the points.
    let low, high = span (ys @ heights)

    let bounds =
        [
            for _, course in courses do
                for _, band in course do
                    yield! [ band.Lower; band.Upper ]
        ]

    let yRange =
        span (
            ys
            @ heights
            @ List.map (fun bound -> Math.Clamp(bound, low - (high - low) / 4.0, high + (high - low) / 4.0)) bounds
        )

    let x, y = scale xRange (left, right), scale yRange (bottom, 10.0)

    let labels =
        List.zip guides courses
        |> List.filter (fun ((guide, _), _) -> guide.Key <> "")
        |> List.map (fun ((guide, value), (_, course)) ->
            y (snd (List.last course)).Estimate, $"{guide.Key} {value}".TrimEnd())
        |> List.sortBy fst

    (right + 14.0 + room (List.map snd labels), bottom + 42.0),
    [
        yield! upward yAxis yRange y (left, right)
        yield! layers (x, y) yRange points [ for guide, course in courses -> penFor guide.Stroke, course ]

        for (height, text), place in List.zip labels (apart 15.0 bottom (List.map fst labels)) do
            line (right + 1.0, height) (right + 11.0, place) grey 0.8
            words (right + 14.0, place + 4.0) "start" text

        yield! across xAxis xRange x bottom
    ]

let readings
    (xAxis: Axis)
    (yAxis: Axis)
    (points: Owned<float * float> list)
    (guides: Guide list)
    : (float * float) * XmlNode list =
    let xs, ys = points |> List.map _.Drawn |> List.unzip
    let range, top = span (xs @ ys), 14.0 + 16.0 * float guides.Length
    let x, y = scale range (left, left + side), scale range (top + side, top)
    let pen (guide: Guide) = if guide.Stroke.IsNeutral then ink, 1.2, "5 4" else penFor guide.Stroke

    (max (left + side + 16.0) (left + 34.0 + room (List.map _.Key guides)), top + side + 42.0),
    [
        yield! key left [ for guide in guides -> guide.Key, pen guide ]
        yield! upward yAxis range y (left, left + side)

        yield!
            layers
                (x, y)
                range
                points
                [
                    for guide in guides ->
                        pen guide, courseOf (if guide.Stroke.IsNeutral then range else (List.min xs, List.max xs)) guide
                ]

        yield! across xAxis range x (top + side)
    ]
