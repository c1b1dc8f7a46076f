namespace Wilks

type internal Curve = { Legend: string; Points: (float * float) list }

/// A line to read points against.
[<NoComparison; NoEquality>]
type internal Guide =
    /// A level, with its interval as a band.
    | Band of name: string * Interval
    | Equality
    /// A height for each place on the horizontal axis.
    | Course of name: string * (float -> float)

[<NoComparison; NoEquality>]
type internal Chart =
    | Scatter of xAxis: string * yAxis: string * points: (float * float) list * guides: Guide list
    /// A line through each row's values, with a break at NaN.
    | Profiles of names: string list * rows: float array list
    /// Intervals on one axis, with a line at the value that means no difference, and a band between any margins.
    | Intervals of axis: string * neutral: float * margins: (float * float) option * rows: (string * Interval) list
    /// A square of signed values, with NaN for unknown.
    | HeatMap of names: string list * values: float array array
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
    /// The first column is text, and the others are numbers.
    | Table of header: string list * rows: string list list
    | Figure of caption: string * charts: Chart list

    /// The same block with its sentences changed.
    member block.Reworded(change: string -> string) : Block =
        match block with
        | Verdict text -> Verdict(change text)
        | Warning text -> Warning(change text)
        | Heading text -> Heading(change text)
        | Paragraph text -> Paragraph(change text)
        | Quotation _
        | Table _
        | Figure _ -> block

type internal Depth =
    /// One screen, with at most so many rows in a long table.
    | Brief of rows: int
    /// Every test and estimate.
    | Full
    /// Everything, with figures.
    | Illustrated
