namespace Wilks.Cli

open System
open System.Diagnostics
open System.IO
open System.Threading
open Wilks

/// Where results and messages go. Tests supply their own.
[<NoComparison; NoEquality>]
type internal Terminal =
    {
        Output: TextWriter
        Errors: TextWriter
        /// Whether a person is watching the error stream, so that progress is worth showing.
        Interactive: bool
        Cancellation: CancellationToken
    }

    /// Messages may quote the command line, whose control characters must not drive the terminal.
    member terminal.Complain(message: string) : unit = terminal.Say("wilks: " + Phrases.Printable(Flags.word message))

    /// If the error stream is full or closed, there is nowhere left to say so.
    member terminal.Say(line: string) : unit =
        try
            terminal.Errors.WriteLine line
        with
        | :? IOException
        | :? UnauthorizedAccessException -> ()

    member terminal.Note(notes: string seq) : unit =
        for note in Seq.map Flags.word notes do
            terminal.Say(if note.StartsWith "Warning" then note else "Note: " + note)

/// One line of progress, shown once work has taken half a second, and wiped before anything else is printed.
[<Sealed>]
type internal ProgressLine(terminal: Terminal) =
    let clock = Stopwatch.StartNew()
    let mutable next = 500L
    let mutable width = 0

    member _.For(activity: string) : IProgress<float> =
        { new IProgress<float> with
            member _.Report share =
                if terminal.Interactive then
                    lock clock (fun () ->
                        if clock.ElapsedMilliseconds >= next then
                            let text = $"{activity}: {int (100.0 * share)}%%".PadRight width
                            next <- clock.ElapsedMilliseconds + 100L
                            width <- text.Length
                            terminal.Errors.Write("\r" + text))
        }

    member _.Wipe() : unit =
        if width > 0 then
            terminal.Errors.Write("\r" + String(' ', width) + "\r")

        width <- 0
