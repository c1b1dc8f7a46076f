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
        Caveats: string list
        Inputs: string seq
        Blocks: Depth -> Block list
        Fields: unit -> (string * Json) list
    }

/// A result that prints itself: as text in F# Interactive or a console, as JSON, or as a page.
[<AbstractClass; StructuredFormatDisplay("{Display}")>]
type Report internal (page: Lazy<Content>) =
    /// What the reader and the analysis chose or noticed.
    member _.Notes: IReadOnlyList<string> = List.toArray page.Value.Notes

    /// The report for one screen, without the notes.
    member _.ToText() : string = Text.render (page.Value.Blocks Brief)

    /// The report with every test and estimate, without the notes.
    member _.ToDetailedText() : string = Text.render (page.Value.Blocks Full)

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

        Json.render
            output
            (Json.Object(
                ("schema", Json.whole 1) :: page.Value.Fields()
                @ [ "notes", Json.texts (page.Value.Notes @ page.Value.Caveats) ]
            ))

    /// One self-contained page.
    member _.ToHtml() : string =
        let notes =
            if page.Value.Notes.IsEmpty then
                []
            else
                Heading "Notes" :: List.map Paragraph page.Value.Notes

        Html.render page.Value.Title (page.Value.Blocks Illustrated @ notes)

    /// <summary>Writes the page whole or not at all, and never over the data or the other files named.</summary>
    /// <param name="path">The path of the file.</param>
    /// <param name="otherInputs">Further files that must not be replaced.</param>
    /// <exception cref="T:Wilks.InputException">The file cannot be written, or is one of the inputs.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    member report.SaveHtml(path: string, [<ParamArray>] otherInputs: string array) : unit =
        OutputFile.Write(
            path,
            report.ToHtml(),
            Seq.append page.Value.Inputs (NotNull.Each(otherInputs, nameof otherInputs) |> Seq.map IO.Path.GetFullPath)
        )

    /// The report for one screen, and then the notes.
    override report.ToString() : string =
        String.Join("\n", report.ToText() :: List.collect (fun note -> Text.wrap ("Note: " + note)) page.Value.Notes)

    member internal report.Display: string = "\n" + report.ToString()
