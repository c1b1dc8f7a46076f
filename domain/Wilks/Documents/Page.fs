namespace Wilks

type internal Curve = { Legend: string; Points: (float * float) list }

/// Whose a point or a line is: a number for each person or group, which picks its look.
type internal Owned<'T> = { Owner: int; Drawn: 'T }

/// The values on a logarithmic axis are natural logarithms, and its ticks are on the readings' own scale.
type internal Axis = { Label: string; IsLogarithmic: bool }

/// What a line stands for. Each kind has its own dashes, so that it reads in grey.
[<RequireQualifiedAccess>]
type internal Stroke =
    | Estimate
    | Limit
    | Margin
    /// No difference.
    | Neutral

/// A line to read points against: a height for each place on the horizontal axis, with a band unless its bounds are NaN.
[<NoComparison; NoEquality>]
type internal Guide = { Key: string; Stroke: Stroke; Height: float -> Interval }

[<NoComparison; NoEquality>]
type internal Chart =
    /// Each guide's name and last value stand at its end, beside the points.
    | Differences of x: Axis * y: Axis * points: Owned<float * float> list * guides: (Guide * string) list
    /// Both axes have one range, and the guides have a key above them.
    | Readings of x: Axis * y: Axis * points: Owned<float * float> list * guides: Guide list
    /// A line through each row's values, with a break at NaN, and a key to any groups.
    | Profiles of names: string list * groups: string list * rows: Owned<float array> list
    /// Each group's values, as a strip of points.
    | Strips of axis: string * groups: (string * float list) list
    /// Intervals on one axis, with a line at the value that means no difference, and a band between any margins.
    | Intervals of axis: string * neutral: float * margins: (float * float) option * rows: (string * Interval) list
    /// A square of signed values under lines of a title, with NaN for unknown.
    | HeatMap of title: string list * names: string list * values: float array array * show: (float -> string)
    /// Curves, with one labelled place on the horizontal axis.
    | Curves of xAxis: string * yAxis: string * curves: Curve list * marker: (string * float)

/// What a report says, apart from how it looks as text or as HTML.
[<NoComparison; NoEquality>]
type internal Block =
    | Verdict of string
    /// What qualifies the verdict, and so stands next to it.
    | Warning of string
    | Heading of string
    | Paragraph of string
    | Quotation of string
    /// What the tables that follow hold, in a page. Without one, a table has the heading above it.
    | Caption of string
    /// The first column is text, and the others are numbers.
    | Table of header: string list * rows: string list list
    /// Each chart has a few words that name its file.
    | Figure of caption: string * charts: (string * Chart) list

    /// The same block with its sentences changed.
    member block.Reworded(change: string -> string) : Block =
        match block with
        | Verdict text -> Verdict(change text)
        | Warning text -> Warning(change text)
        | Heading text -> Heading(change text)
        | Paragraph text -> Paragraph(change text)
        | Quotation _
        | Caption _
        | Table _
        | Figure _ -> block

type internal Depth =
    /// One screen, with at most so many rows in a long table.
    | Brief of rows: int
    /// Every test and estimate.
    | Full
    /// Everything, with figures.
    | Illustrated
