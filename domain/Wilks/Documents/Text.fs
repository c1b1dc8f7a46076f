/// Blocks as plain text, 80 columns wide.
module internal Wilks.Text

open System
open System.Globalization
open System.Text

[<Literal>]
let private Width = 80

[<Literal>]
let private Height = 24

/// East Asian characters and emoji take two columns of a terminal, and combining marks none.
let width (text: string) : int =
    let columns (rune: Rune) =
        match rune.Value with
        | c when c < 0x300 -> 1
        | _ when Rune.GetUnicodeCategory rune = UnicodeCategory.NonSpacingMark -> 0
        | c when (c >= 0x2E80 && c <= 0xD7A3) || (c >= 0xFF01 && c <= 0xFF60) || c >= 0x1F300 -> 2
        | _ -> 1

    if Ascii.IsValid(text.AsSpan()) then
        text.Length
    else
        text.EnumerateRunes() |> Seq.sumBy columns

let wrapTo (columns: int) (text: string) : string list =
    // "p = 0.05" stays on one line.
    let words =
        Phrases.Printable(text).Replace(" = ", "\u0001=\u0001").Replace(" < ", "\u0001<\u0001").Split ' '

    words
    |> Array.fold
        (fun lines word ->
            match lines with
            | line :: above when width line + 1 + width word <= columns -> (line + " " + word) :: above
            | _ -> word :: lines)
        []
    |> List.rev
    |> List.map _.Replace('\u0001', ' ')

let wrap: string -> string list = wrapTo Width

let table (header: string list) (rows: string list list) : string list =
    let cells =
        [
            for row in header :: rows -> [| for cell in row -> Phrases.Printable(Phrases.Shorten(cell, 44)) |]
        ]

    let widths = Array.init header.Length (fun j -> cells |> List.map (fun row -> width row[j]) |> List.max)

    let pad j (cell: string) =
        let space = String(' ', widths[j] - width cell)
        if j = 0 then cell + space else space + cell

    [ for row in cells -> String.Join("  ", Array.mapi pad row).TrimEnd() ]

let render (all: Block list) : string =
    let blocks = all |> List.filter (_.IsCaption >> not)

    let lines previous block =
        match block, previous with
        | (Figure _ | Caption _), _ -> []
        | Table(header, rows), Some(Heading _) -> table header rows
        | Table(header, rows), _ -> "" :: table header rows
        | Warning text, _
        | Paragraph text, Some(Table _ | Paragraph _ | Heading _) -> wrap text
        | (Verdict text | Heading text | Paragraph text | Quotation text), _ -> "" :: wrap text

    let previous = None :: List.map Some blocks |> List.take blocks.Length
    String.Join("\n", List.map2 lines previous blocks |> List.concat |> List.skipWhile ((=) ""))

let fitsWidth (block: Block) : bool =
    (render [ block ]).Split('\n') |> Array.forall (fun line -> width line <= Width)

/// The first of these pages that fits one screen, or else the last.
let fitToScreen (pages: Block list seq) : Block list =
    let fits blocks = (render blocks).Split('\n').Length <= Height
    pages |> Seq.tryFind fits |> Option.defaultWith (fun () -> Seq.last pages)
