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
svg { max-width: 100%; font-size: 12px; fill: #1c1e21; vertical-align: top; }
svg:has(+ svg), svg + svg { max-width: 50%; }
blockquote { margin: .5rem 0; padding: .4rem 1rem; border-left: 3px solid #1f5fa8; background: #f5f7fa; }
@media print { body { margin: 0; max-width: none; font-size: 11pt; } .scroll { overflow: visible; } tr { break-inside: avoid; } }
"""

let private text (content: string) = [ str (Phrases.Printable content) ]

let private node (block: Block) =
    match block with
    | Verdict content -> p [ _class "verdict" ] (text content)
    | Warning content -> p [ _class "warning" ] (text content)
    | Heading content -> h2 [] (text content)
    | Paragraph content -> p [] (text content)
    | Quotation content -> blockquote [] (text content)
    | Table(header, rows) ->
        let row cell contents = tr [] [ for content in contents -> cell [] (text content) ]
        div [ _class "scroll" ] [ table [] [ thead [] [ row th header ]; tbody [] (List.map (row td) rows) ] ]
    | Figure(caption, charts) -> figure [] (List.map Svg.draw charts @ [ figcaption [] (text caption) ])

let render (heading: string) (blocks: Block list) : string =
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
            body [] (h1 [] (text heading) :: List.map node blocks)
        ]
    |> RenderView.AsString.htmlDocument
