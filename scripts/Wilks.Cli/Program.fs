/// Parses the command line, runs a command, and turns its outcome into output and an exit status.
module internal Wilks.Cli.Program

open System
open System.CommandLine
open System.IO
open System.Text
open System.Threading
open Wilks
open Wilks.Cli.Commands
open Wilks.Cli.Definitions

module private Status =
    let ran, verificationFailed, badInput, noConvergence, internalError, interrupted = 0, 1, 2, 3, 70, 130

/// Files have their own messages, so these can only come from the standard output.
let private isWriteFailure (failure: exn) = failure :? IOException || failure :? UnauthorizedAccessException

let private print
    (terminal: Terminal)
    (progress: ProgressLine)
    (arguments: Arguments)
    (command: string)
    (outcome: Outcome)
    =
    let finish (notes: string seq) (text: string) =
        progress.Wipe()
        terminal.Note notes
        terminal.Output.Write text

    match outcome with
    | Summarised summary ->
        terminal.Note
            [
                for clustering in Option.toList (Option.ofObj summary.Traits.Clustering) do
                    Tables.SummaryFile.Loss clustering
            ]

        match arguments.Text Options.output with
        | None
        | Some "-" -> finish summary.Provenance.Notes (summary.ToJson())
        | Some path ->
            summary.Save path
            finish [ yield! summary.Provenance.Notes; $"Wrote the summary of {summary}." ] ""

        Status.ran
    | Query query ->
        finish [] (query + "\n")
        Status.ran
    | Reported report ->
        let rendering = report.ForTool command

        if arguments.Flag Options.json then
            finish rendering.Notes ""
            rendering.WriteJson terminal.Output
        else
            // The text has the warnings. A log of the error stream gets them too, but a person need not read them twice.
            let notes = if terminal.Interactive then rendering.Remarks else rendering.Notes

            finish
                notes
                ((if arguments.Flag Options.details then rendering.DetailedText() else rendering.Text()) + "\n")

        let models =
            [| Options.model; Options.nullModel; Options.alternative |]
            |> Array.choose arguments.Text
            |> Array.append (List.toArray (arguments.All Options.models))
            |> Array.collect (fun model -> [| model; model.Substring(model.IndexOf '/' + 1) |])
            |> Array.collect (fun path -> [| path; path.Replace("common-", "") |])
            |> Array.filter File.Exists

        arguments.Text Options.html |> Option.iter (fun path -> rendering.SaveHtml(path, models))

        for folder in Option.toList (arguments.Text Options.svg) do
            terminal.Note
                [
                    $"""Wrote {Phrases.Count(float (rendering.SaveFigures folder).Length, "figure")} to {Phrases.Printable folder}."""
                ]

        match report with
        | :? VerificationReport as verification when not verification.Passed -> Status.verificationFailed
        | _ -> Status.ran

/// Turns any failure of some work into a message and a status.
let private guarded (terminal: Terminal) (progress: ProgressLine) (file: unit -> string) (work: unit -> int) : int =
    let fail status (message: string) =
        progress.Wipe()
        terminal.Complain message
        status

    try
        work ()
    with
    | :? WilksException as refusal ->
        progress.Wipe()
        terminal.Note refusal.UnwordedNotes
        fail (if refusal :? ConvergenceException then Status.noConvergence else Status.badInput) refusal.Unworded
    | UsageException message -> fail Status.badInput message
    | :? OperationCanceledException -> fail Status.interrupted "Stopped."
    | :? OutOfMemoryException ->
        let shortage = Limits.Shortage "the analysis, though the data were read"

        fail
            Status.badInput
            $"{file ()}{shortage} It grows with the rows that belong together, the groups and the patterns of gaps, and fast with the columns."
    | unexpected when not (isWriteFailure unexpected) ->
        fail
            Status.internalError
            $"An internal error; please report it with the command. {unexpected.GetType().Name}: {unexpected.Message}"

let private execute (terminal: Terminal) (words: string array) (definition: Definition) (parsed: ParseResult) : int =
    let progress = ProgressLine terminal
    let arguments = Arguments(parsed, progress.For, terminal.Cancellation)
    let command = String.Join(' ', "wilks" :: List.map Flags.quoted (List.ofArray words))

    let file () =
        if definition.Input = Some Options.file then $"{arguments.File}: "
        elif definition.Input = Some Options.files then $"{Phrases.List arguments.Files}: "
        else ""

    guarded terminal progress file (fun () -> definition.Run arguments |> print terminal progress arguments command)

let root (terminal: Terminal) (words: string array) : Command =
    let command (definition: Definition) =
        let command = Command(definition.Name, definition.Help)
        definition.Input |> Option.iter command.Arguments.Add
        definition.Options |> List.iter command.Options.Add
        command.SetAction(Func<ParseResult, int>(execute terminal words definition))
        command

    let critical = Command("critical", Definitions.CriticalHelp)
    Definitions.critical |> List.iter (command >> critical.Subcommands.Add)
    let root = Command("wilks", "Are these test forms, raters, devices or occasions interchangeable?")
    List.map command Definitions.all @ [ critical ] |> List.iter root.Subcommands.Add
    root.Options.Add(System.CommandLine.Help.HelpOption())
    root.Options.Add(VersionOption())
    root

let private invoke (terminal: Terminal) (words: string array) : int =
    let parsed = (root terminal words).Parse(words, ParserConfiguration(ResponseFileTokenReplacer = null))

    match Mistakes.inCommandLine words parsed with
    | _ when (parsed.Action :? System.CommandLine.Help.HelpAction) ->
        terminal.Output.WriteLine(
            Help.ofWords (words |> List.ofArray |> List.filter (fun word -> not (word.StartsWith '-')))
        )

        Status.ran
    | [] ->
        parsed.Invoke(
            InvocationConfiguration(
                Output = terminal.Output,
                Error = terminal.Errors,
                EnableDefaultExceptionHandler = false
            )
        )
    | mistakes ->
        List.iter terminal.Complain mistakes
        terminal.Say "Add --help to see the commands, or a command's options."
        Status.badInput

/// A first word that is no command is a file to look at, or a slip.
let private start (terminal: Terminal) (words: string list) : int =
    let commands = "critical" :: List.map _.Name Definitions.all

    match words with
    | "help" :: topic ->
        terminal.Output.WriteLine(Help.ofWords topic)
        Status.ran
    | []
    | [ "critical" ] ->
        terminal.Output.WriteLine(Help.ofWords words)
        Status.badInput
    | first :: _ when first.StartsWith '-' || List.contains first commands -> invoke terminal (List.toArray words)
    | first :: command :: rest when Path.Exists first && List.contains command commands ->
        invoke terminal (List.toArray (command :: first :: rest))
    | first :: rest when Path.Exists first ->
        if not rest.IsEmpty then
            terminal.Note [ "Options need a command, so they were passed over." ]

        guarded terminal (ProgressLine terminal) (fun () -> first + ": ") (fun () ->
            terminal.Output.WriteLine(FirstLook.at terminal first)
            Status.ran)
    | first :: _ ->
        let nearest =
            Names.Nearest(commands, first) |> Option.ofObj |> Option.map (fun name -> $" Did you mean {name}?")

        terminal.Complain $"""There is no command or file {Phrases.Quote first}.{defaultArg nearest ""}"""
        terminal.Say("\n" + Help.ofTool ())
        Status.badInput

let run (terminal: Terminal) (words: string array) : int =
    try
        start terminal (List.ofArray words)
    with failure when isWriteFailure failure ->
        terminal.Complain
            $"The result could not be written to the standard output. {failure.GetBaseException().Message}"

        Status.badInput

[<EntryPoint>]
let main (words: string array) : int =
    use stop = new CancellationTokenSource()
    let utf8 = UTF8Encoding false

    if OperatingSystem.IsWindows() then
        Console.OutputEncoding <- utf8

    let writer (stream: Stream) = new StreamWriter(stream, utf8, 1 <<< 15, AutoFlush = true)

    // Work that is blocked on input cannot see the token, so the process ends anyway after a moment.
    let interrupt (signal: Runtime.InteropServices.PosixSignalContext) =
        signal.Cancel <- true
        stop.Cancel()
        Tasks.Task.Delay(2000).ContinueWith(Action<Tasks.Task>(fun _ -> exit Status.interrupted)) |> ignore

    use _ =
        Runtime.InteropServices.PosixSignalRegistration.Create(Runtime.InteropServices.PosixSignal.SIGINT, interrupt)

    run
        {
            Output = writer (Console.OpenStandardOutput())
            Errors = writer (Console.OpenStandardError())
            Interactive = not Console.IsErrorRedirected
            Cancellation = stop.Token
        }
        words
