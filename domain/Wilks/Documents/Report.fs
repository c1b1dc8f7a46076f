namespace Wilks

open System
open System.Collections.Generic
open Wilks.Tables

/// All that a result needs to be printed. Nothing is computed until it is asked for.
[<NoComparison; NoEquality>]
type internal Content =
    {
        Title: string
        Notes: string list
        /// What the blocks already say, and JSON therefore adds to its notes.
        Caveats: unit -> string list
        Inputs: string seq
        Blocks: Depth -> Block list
        Fields: unit -> (string * Json) list
    }

/// A result in one front end's words for the remedies.
[<Sealed>]
type internal Rendering(content: Content, wording: Func<Remedy, string>) =
    let word (message: string) = Remedy.Word(message, wording)

    let warnings, remarks =
        content.Notes |> List.partition _.StartsWith("Warning", StringComparison.Ordinal)

    let blocks (depth: Depth) =
        let all = content.Blocks depth
        let afterVerdict = all |> List.takeWhile _.IsVerdict |> List.length
        all |> List.insertManyAt afterVerdict (List.map Warning warnings) |> List.map _.Reworded(word)

    member _.Notes: string list = List.map word content.Notes

    /// The notes that the text does not hold.
    member _.Remarks: string list = List.map word remarks

    member _.Text() : string =
        seq { for rows in 12..-1..2 -> blocks (Brief rows) } |> Text.fitToScreen |> Text.render

    member _.DetailedText() : string = Text.render (blocks Full)

    member _.WriteJson(output: IO.TextWriter) : unit =
        let notes = "notes", Json.texts (content.Notes @ content.Caveats())
        Json.render word output (Json.Object(("schema", Json.whole 1) :: content.Fields() @ [ notes ]))

    member rendering.Html() : string =
        let foot = if remarks.IsEmpty then [] else Heading "Notes" :: List.map Paragraph rendering.Remarks
        Html.render content.Title (blocks Illustrated @ foot)

    member rendering.SaveHtml(path: string, otherInputs: string seq) : unit =
        OutputFile.Write(path, rendering.Html(), Seq.append content.Inputs (Seq.map IO.Path.GetFullPath otherInputs))

/// A result that prints itself: as text in F# Interactive or a console, as JSON, or as a page.
[<AbstractClass; StructuredFormatDisplay("{Display}")>]
type Report internal (page: Lazy<Content>) =
    let forProgram = lazy (Rendering(page.Value, Func<Remedy, string> Remedy.ForProgram))

    /// What the reader and the analysis chose or noticed.
    member _.Notes: IReadOnlyList<string> = List.toArray forProgram.Value.Notes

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

    /// The report for one screen, and then the other notes.
    override report.ToString() : string =
        let notes = forProgram.Value.Remarks |> List.collect (fun note -> Text.wrap ("Note: " + note))
        String.Join("\n", report.ToText() :: notes)

    member internal _.Content: Content = page.Value
    member internal _.In(wording: Func<Remedy, string>) : Rendering = Rendering(page.Value, wording)
    member internal report.Display: string = "\n" + report.ToString()
