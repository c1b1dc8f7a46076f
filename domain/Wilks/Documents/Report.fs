namespace Wilks

open System
open System.Collections.Generic
open Wilks.Tables

/// All that a result needs to be printed. Nothing is computed until it is asked for.
[<NoComparison; NoEquality>]
type internal Content =
    {
        Title: string
        /// The name of the data; empty if there are none.
        Source: string
        /// The paragraph for a paper; empty if there is nothing to report.
        Paper: unit -> string
        Notes: string list
        /// What the blocks already say, and JSON therefore adds to its notes.
        Caveats: unit -> string list
        Inputs: string seq
        Blocks: Depth -> Block list
        Fields: unit -> (string * Json) list
    }

/// A result in one front end's words for the remedies.
[<Sealed>]
type internal Rendering(content: Content, wording: Func<Remedy, string>, command: string option) =
    let word (message: string) = Remedy.Word(message, wording)

    let warnings, remarks =
        content.Notes |> List.partition _.StartsWith("Warning", StringComparison.Ordinal)

    let paper = lazy (content.Paper())
    let file = if content.Source = "" then "" else string (IO.Path.GetFileName content.Source)

    let unworded (depth: Depth) =
        let all = content.Blocks depth
        let afterVerdict = all |> List.takeWhile _.IsVerdict |> List.length

        [
            yield! List.insertManyAt afterVerdict (List.map Warning warnings) all

            if depth.IsIllustrated && not remarks.IsEmpty then
                yield! Heading "Notes" :: List.map Paragraph remarks

            if not depth.IsBrief && paper.Value <> "" then
                yield! [ Heading "For a paper"; Quotation paper.Value; Heading "References" ]
                yield! List.map Paragraph (Sources.citedIn paper.Value)
        ]

    let blocks (depth: Depth) = unworded depth |> List.map _.Reworded(word)
    let illustrated = lazy (Svg.named (file.Split('.')[0]) (unworded Illustrated))

    member _.Paragraph: string = paper.Value
    member _.References: string list = Sources.citedIn paper.Value

    member _.Notes: string list = List.map word content.Notes

    /// The notes that the text does not hold.
    member _.Remarks: string list = List.map word remarks

    member _.Text() : string =
        seq { for rows in 12..-1..2 -> blocks (Brief rows) } |> Text.fitToScreen |> Text.render

    member _.DetailedText() : string = Text.render (blocks Full)

    member _.WriteJson(output: IO.TextWriter) : unit =
        let notes = "notes", Json.texts (content.Notes @ content.Caveats())

        Json.render
            word
            output
            (Json.Object(("schema", Json.whole 1) :: content.Fields() @ Rendering.Cited paper.Value @ [ notes ]))

    static member Cited(paragraph: string) : (string * Json) list =
        [
            if paragraph <> "" then
                "paragraph", Json.Text paragraph
                "references", Json.texts (Sources.citedIn paragraph)
        ]

    member _.Html() : string =
        let version = (nonNull (typeof<Content>.Assembly.GetName().Version)).ToString 3
        let made = $"""Made by Wilks {version}{if file = "" then "" else " from " + file}."""
        Html.render $"{content.Title} {file}" made command (illustrated.Value |> List.map _.Reworded(word))

    /// The sentences of that page that another front end would word otherwise, each beside that wording.
    member _.Otherwise(other: Func<Remedy, string>) : string array list =
        [
            for block in illustrated.Value do
                match block with
                | Verdict text
                | Warning text
                | Paragraph text when word text <> text -> [| Phrases.Printable(word text); Remedy.Word(text, other) |]
                | _ -> ()
        ]

    member _.SaveFigures(folder: string) : string list =
        let files = Svg.files illustrated.Value
        OutputFile.MakeFolder folder

        [
            for name, svg in files do
                OutputFile.Write(IO.Path.Join(folder, name), svg, content.Inputs)
                IO.Path.Join(folder, name)
        ]

    member rendering.SaveHtml(path: string, otherInputs: string seq) : unit =
        OutputFile.Write(path, rendering.Html(), Seq.append content.Inputs (Seq.map IO.Path.GetFullPath otherInputs))

/// A result that prints itself: as text in F# Interactive or a console, as JSON, or as a page.
[<AbstractClass; StructuredFormatDisplay("{Display}")>]
type Report internal (page: Lazy<Content>) =
    let forProgram = lazy (Rendering(page.Value, Func<Remedy, string> Remedy.ForProgram, None))

    /// What the reader and the analysis chose or noticed.
    member _.Notes: IReadOnlyList<string> = List.toArray forProgram.Value.Notes

    /// A paragraph for a paper, which states the method and the result and cites by author and year. It is empty for critical values and self-checks.
    member _.Paragraph: string = forProgram.Value.Paragraph

    /// The works that it cites, in full.
    member _.References: IReadOnlyList<string> = List.toArray forProgram.Value.References

    /// The report for one screen. Of the notes, it has only the warnings.
    member _.ToText() : string = forProgram.Value.Text()

    /// The report with every test and estimate. Of the notes, it has only the warnings.
    member _.ToDetailedText() : string = forProgram.Value.DetailedText()

    /// The JSON that the tool prints.
    member report.ToJson() : string =
        use text = new IO.StringWriter()
        report.WriteJson text
        text.ToString()

    /// <summary>Writes that JSON as it goes, which for many columns takes far less memory.</summary>
    /// <param name="output">Where to write. It is left open.</param>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    member _.WriteJson(output: IO.TextWriter) : unit =
        ArgumentNullException.ThrowIfNull(output, nameof output)
        forProgram.Value.WriteJson output

    /// One self-contained page.
    member _.ToHtml() : string = forProgram.Value.Html()

    /// <summary>Writes the page whole or not at all, and never over the data or the other files named.</summary>
    /// <param name="path">The path of the file.</param>
    /// <param name="otherInputs">Further files that must not be replaced.</param>
    /// <exception cref="T:Wilks.InputException">The file cannot be written, or is one of the inputs.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    member _.SaveHtml(path: string, [<ParamArray>] otherInputs: string array) : unit =
        forProgram.Value.SaveHtml(path, NotNull.Each(otherInputs, nameof otherInputs))

    /// <summary>Writes each figure of the page as an SVG file, named for the data and for what it shows, and returns the paths.</summary>
    /// <param name="folder">Where to write them. It is made if need be.</param>
    /// <exception cref="T:Wilks.InputException">A file cannot be written.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    member _.SaveFigures(folder: string) : IReadOnlyList<string> =
        ArgumentNullException.ThrowIfNull(folder, nameof folder)
        List.toArray (forProgram.Value.SaveFigures folder)

    /// The report for one screen, and then the other notes.
    override report.ToString() : string =
        let notes = forProgram.Value.Remarks |> List.collect (fun note -> Text.wrap ("Note: " + note))
        String.Join("\n", report.ToText() :: notes)

    member internal _.Content: Content = page.Value

    /// In the words of the tool, which this command runs.
    member internal _.ForTool(command: string) : Rendering = Rendering(page.Value, Flags.wording, Some command)

    member internal report.Display: string = "\n" + report.ToString()
