/// Blocks as one page that needs no network and no script, and is fit to print.
module internal Wilks.Html

open Giraffe.ViewEngine

[<Literal>]
let private Style =
    """
body { font: 15px/1.5 system-ui, sans-serif; color: #1c1e21; max-width: 54rem; margin: 2rem auto; padding: 0 1rem; }
h1 { font-size: 1rem; font-weight: 500; color: #5b6068; margin: 0; }
h2 { font-size: 1.1rem; margin: 1.8rem 0 .4rem; break-after: avoid; }
p, li, h1, h2, blockquote { overflow-wrap: anywhere; }
.verdict { font-size: 1.35rem; line-height: 1.35; font-weight: 600; margin: .4rem 0 1rem; }
.warning { padding: .4rem 1rem; border-left: 3px solid #c8551b; background: #fdf3ec; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; margin: .5rem 0; font-variant-numeric: tabular-nums; font-size: .92rem; }
th, td { padding: .2rem .6rem; text-align: right; white-space: pre; border-bottom: 1px solid #e6e8eb; }
th { border-bottom-color: #8a8f98; }
th:first-child, td:first-child { text-align: left; padding-left: 0; white-space: pre-wrap; }
figure { margin: 1rem 0; break-inside: avoid; }
figcaption { color: #5b6068; font-size: .9rem; }
svg { max-width: 100%; height: auto; vertical-align: top; }
caption { text-align: left; color: #5b6068; font-size: .9rem; min-width: 18rem; }
footer { margin-top: 2rem; color: #5b6068; font-size: .9rem; overflow-wrap: anywhere; }
@media (max-width: 32rem) { th, td { white-space: normal; padding: .2rem .3rem; font-size: .8rem; } }
blockquote { margin: .5rem 0; padding: .4rem 1rem; border-left: 3px solid #1f5fa8; background: #f5f7fa; }
@media print { body { margin: 0; max-width: none; font-size: 11pt; } .scroll { overflow: visible; } tr { break-inside: avoid; } }
"""

let private text (content: string) = [ str (Phrases.Printable content) ]

/// A spreadsheet takes a pasted cell for a formula or a date by its start. An unseen word joiner there keeps it text.
let private cellText (isLabel: bool) (content: string) : XmlNode list =
    let isNumber =
        fst (System.Double.TryParse(content.TrimEnd '%', System.Globalization.CultureInfo.InvariantCulture))

    let mayChange =
        content <> ""
        && (if isLabel then
                not (System.Char.IsLetter content[0])
            else
                "=+-@".Contains content[0] && not isNumber)

    [ str ((if mayChange then "\u2060" else "") + Phrases.Printable content) ]

/// The numbers of the tables and the figures so far, and what the next table holds.
type private Place = { Tables: int; Figures: int; Holds: string }

let private node (place: Place) (block: Block) : XmlNode list * Place =
    match block with
    | Verdict content -> [ p [ _class "verdict" ] (text content) ], place
    | Warning content -> [ p [ _class "warning" ] (text content) ], place
    | Heading content -> [ h2 [] (text content) ], { place with Holds = content + "." }
    | Paragraph content -> [ p [] (text content) ], place
    | Quotation content -> [ blockquote [] (text content) ], place
    | Caption content -> [], { place with Holds = content }
    | Table(header, rows) ->
        let row (contents: string list) =
            tr [] (contents |> List.mapi (fun j content -> td [] (cellText (j = 0) content)))

        let heads = thead [] [ tr [] [ for content in header -> th [] (cellText true content) ] ]
        let title = caption [] (text $"Table {place.Tables + 1}. {place.Holds}")

        [ div [ _class "scroll" ] [ table [] [ title; heads; tbody [] (List.map row rows) ] ] ],
        { place with Tables = place.Tables + 1 }
    | Figure(words, charts) ->
        let title = figcaption [] (text $"Figure {place.Figures + 1}. {words}")

        [ figure [] ([ for name, chart in charts -> Svg.draw name words chart ] @ [ title ]) ],
        { place with Figures = place.Figures + 1 }

/// The foot says what made the page, and how to make it again.
let render (heading: string) (made: string) (command: string option) (blocks: Block list) : string =
    let nodes = List.mapFold node { Tables = 0; Figures = 0; Holds = "" } blocks |> fst |> List.concat

    let foot =
        footer
            []
            (text made
             @ [
                 for words in Option.toList command do
                     yield! [ str " This command gives it again: "; code [] (text words) ]
             ])

    let policy = "default-src 'none'; style-src 'unsafe-inline'"

    html
        [ _lang "en" ]
        [
            head
                []
                [
                    meta [ _charset "utf-8" ]
                    meta [ _httpEquiv "Content-Security-Policy"; _content policy ]
                    meta [ _name "viewport"; _content "width=device-width, initial-scale=1" ]
                    title [] (text heading)
                    style [] [ rawText Style ]
                ]
            body [] (h1 [] (text heading) :: nodes @ [ foot ])
        ]
    |> RenderView.AsString.htmlDocument
