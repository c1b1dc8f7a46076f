/// What is wrong with a command line.
module internal Wilks.Cli.Mistakes

open System.CommandLine
open System.CommandLine.Parsing
open Wilks

/// The parser takes any word for a file or a value, even one that was plainly meant as an option.
let private misplacedOptions (words: string array) (parsed: ParseResult) =
    let command = parsed.CommandResult.Command
    let known = [ for option in command.Options -> option.Name ]
    let isTypedAsOption (word: string) = word.Length > 2 && word.StartsWith "--" && Array.contains word words

    let unknown (word: string) =
        match Names.Nearest(known, word.Split('=')[0]) with
        | NonNull nearest -> $"{command.Name} has no option {word}. Did you mean {nearest}?"
        | Null -> $"{command.Name} has no option {word}."

    [
        for result in parsed.CommandResult.Children do
            for word in result.Tokens |> Seq.map _.Value |> Seq.filter isTypedAsOption do
                match result with
                | :? OptionResult as taker ->
                    $"{taker.Option.Name} needs {taker.Option.HelpName} before {word}. If that is its value, write {taker.Option.Name}={word}."
                | _ when not (Array.contains "--" words) -> unknown word
                | _ -> ()

        yield! parsed.UnmatchedTokens |> Seq.filter isTypedAsOption |> Seq.map unknown
    ]

let inCommandLine (words: string array) (parsed: ParseResult) : string list =
    let isFaulty =
        match parsed.Action with
        | :? Invocation.ParseErrorAction -> words.Length > 0
        | _ -> false

    let asksForHelp = words |> Array.exists (fun word -> word = "--help" || word = "-h")

    match if asksForHelp then [] else misplacedOptions words parsed with
    | [] when isFaulty -> [ for error in parsed.Errors -> error.Message ]
    | misplaced -> misplaced
