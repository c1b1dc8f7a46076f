/// Parses the command line, runs a command, and turns its outcome into output and an exit status.
module internal Wilks.Cli.Program

open System
open System.CommandLine
open System.IO
open System.Text
open System.Threading
open Wilks
open Wilks.Cli.Commands

module private Status =
    let ran, verificationFailed, badInput, noConvergence, internalError, interrupted = 0, 1, 2, 3, 70, 130

/// Files have their own messages, so these can only come from the standard output.
let private isWriteFailure (failure: exn) = failure :? IOException || failure :? UnauthorizedAccessException

let private print (terminal: Terminal) (progress: ProgressLine) (arguments: Arguments) (outcome: Outcome) =
    let finish (notes: string seq) (text: string) =
        progress.Wipe()
        terminal.Note notes
        terminal.Output.Write text

    match outcome with
    | Summarised summary ->
        terminal.Note
            [
                for column in Option.toList (Option.ofObj summary.Provenance.Clustering) do
                    $"Warning: a summary does not keep who is who, so tests on it will take the repeated rows of {Phrases.Quote column.Name} for different people."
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
        let rendering = report.In Flags.wording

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
            |> Array.filter File.Exists

        arguments.Text Options.html |> Option.iter (fun path -> rendering.SaveHtml(path, models))

        match report with
        | :? VerificationReport as verification when not verification.Passed -> Status.verificationFailed
        | _ -> Status.ran

let private execute (terminal: Terminal) (definition: Definition) (parsed: ParseResult) =
    let progress = ProgressLine terminal
    let arguments = Arguments(parsed, progress.For, terminal.Cancellation)

    let fail status (message: string) =
        progress.Wipe()
        terminal.Complain message
        status

    try
        definition.Run arguments |> print terminal progress arguments
    with
    | :? WilksException as refusal ->
        progress.Wipe()
        terminal.Note refusal.UnwordedNotes
        fail (if refusal :? ConvergenceException then Status.noConvergence else Status.badInput) refusal.Unworded
    | UsageException message -> fail Status.badInput message
    | :? OperationCanceledException -> fail Status.interrupted "Stopped."
    | :? OutOfMemoryException ->
        fail Status.badInput "There is not enough memory for this. Choose fewer columns or groups."
    | unexpected when not (isWriteFailure unexpected) ->
        fail
            Status.internalError
            $"An internal error; please report it with the command. {unexpected.GetType().Name}: {unexpected.Message}"

let root (terminal: Terminal) : Command =
    let command (definition: Definition) =
        let command = Command(definition.Name, definition.Help)
        definition.Input |> Option.iter command.Arguments.Add
        definition.Options |> List.iter command.Options.Add
        command.SetAction(Func<ParseResult, int>(execute terminal definition))
        command

    let critical = Command("critical", "Exact critical values, for any sample size")
    Commands.critical |> List.iter (command >> critical.Subcommands.Add)
    let root = Command("wilks", "Are these test forms, raters, devices or occasions interchangeable?")
    List.map command Commands.all @ [ critical ] |> List.iter root.Subcommands.Add
    root.Options.Add(Help.HelpOption())
    root.Options.Add(VersionOption())
    root

let run (terminal: Terminal) (words: string array) : int =
    let parsed = (root terminal).Parse(words, ParserConfiguration(ResponseFileTokenReplacer = null))

    let streams =
        InvocationConfiguration(
            Output = terminal.Output,
            Error = terminal.Errors,
            EnableDefaultExceptionHandler = false
        )

    match Mistakes.inCommandLine words parsed with
    | [] ->
        try
            let status = parsed.Invoke streams
            if words.Length = 0 then Status.badInput else status
        with failure when isWriteFailure failure ->
            let cause = failure.GetBaseException().Message
            terminal.Complain $"The result could not be written to the standard output. {cause}"
            Status.badInput
    | mistakes ->
        List.iter terminal.Complain mistakes
        terminal.Say "Add --help to see the commands, or a command's options."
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
