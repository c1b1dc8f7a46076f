/// The help of the tool and of each command, 80 columns wide.
module internal Wilks.Cli.Help

open System
open System.CommandLine
open Wilks
open Wilks.Cli.Definitions

[<Literal>]
let private Indent = 26

/// A term, and beside or below it its meaning.
let private entry (term: string, meaning: string) : string list =
    let lines = Text.wrapTo (80 - Indent) meaning |> List.map (fun line -> String(' ', Indent) + line)
    let head = "  " + term

    if head.Length + 2 > Indent then
        head :: lines
    else
        head + lines.Head[head.Length ..] :: lines.Tail

let private section (title: string) (entries: (string * string) list) : string list =
    if entries.IsEmpty then [] else "" :: title + ":" :: List.collect entry entries

let private ofOptions (title: string) (options: Option list) : string list =
    section title [ for option in options -> $"{option.Name} {option.HelpName}".TrimEnd(), string option.Description ]

/// An example, the options that most people need, and then the others by their topic.
let ofCommand (path: string) (definition: Definition) : string =
    let reading, output = Options.forAnalyses, (Options.output :> Option) :: Options.forReports
    let others = definition.Options |> List.except definition.Main
    let among (topic: Option list) = others |> List.filter (fun option -> List.contains option topic)

    let input =
        definition.Input |> Option.map (fun argument -> " " + argument.Name) |> Option.defaultValue ""

    String.Join(
        "\n",
        [
            yield! Text.wrap definition.Help
            yield! [ ""; "Example:"; $"  wilks {path} {definition.Example}".TrimEnd() ]
            yield! [ ""; "Usage:"; $"  wilks {path}{input} [options]" ]
            for argument in Option.toList definition.Input do
                yield! entry (argument.Name, string argument.Description)
            yield! ofOptions "The options that most people need" definition.Main
            yield! ofOptions "More about the analysis" (others |> List.except (reading @ output))
            yield! ofOptions "Reading the file" (among reading)
            yield! ofOptions "Output" (among output)
        ]
    )

let ofCritical () : string =
    String.Join("\n\n\n", [ for each in Definitions.critical -> ofCommand $"critical {each.Name}" each ])

let ofTool () : string =
    let commands =
        [ for each in Definitions.all -> each.Name, each.Help ] @ [ "critical", Definitions.CriticalHelp ]

    let starts =
        [
            "wilks FILE", "Say what the file holds, and which command fits"
            "wilks help COMMAND", "Give an example of a command, and its options"
            "wilks --version", "Give the release"
        ]

    String.Join(
        "\n",
        "Are these test forms, raters, devices or occasions interchangeable?" :: section "To start" starts
        @ section "Commands" commands
    )

/// The help that some words ask for: that of the command that they name, or else the tool's.
let ofWords (words: string list) : string =
    let named (name: string) (definitions: Definition list) = definitions |> List.tryFind (fun each -> each.Name = name)

    match words with
    | "critical" :: name :: _ when (named name Definitions.critical).IsSome ->
        ofCommand $"critical {name}" (named name Definitions.critical).Value
    | "critical" :: _ -> ofCritical ()
    | name :: _ -> named name Definitions.all |> Option.map (ofCommand name) |> Option.defaultWith ofTool
    | [] -> ofTool ()
