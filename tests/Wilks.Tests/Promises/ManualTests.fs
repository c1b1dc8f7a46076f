/// The manual's examples run, and print what it shows.
module Wilks.Tests.ManualTests

open System
open System.IO
open System.Text.RegularExpressions
open Expecto

let private pages =
    "README.md"
    :: [
        for path in Directory.GetFiles(Path.Join(root, "docs"), "*.md") -> $"docs/{Path.GetFileName path}"
    ]

let private textOf (page: string) = File.ReadAllText(Path.Join(root, page)).ReplaceLineEndings "\n"

/// Each block of code in a language, and the text block right below it, which is its output.
let private examples (language: string) (page: string) =
    [
        for found in Regex.Matches(textOf page, $"```{language}\n([^`]*)```(?:\n\n```text\n([^`]*)```)?") ->
            found.Groups[1].Value, found.Groups[2].Value
    ]

let private prints (outputs: string list) (run: Run) =
    Expect.equal run.Status 0 (run.Output + run.Errors)
    Expect.equal run.Output (String.Concat outputs) "The output"

let private libraries =
    [
        for name in
            [
                "FSharp.Core"
                "Deedle"
                "Microsoft.Data.Analysis"
                "Microsoft.ML.DataView"
                "Apache.Arrow"
                "MathNet.Numerics"
                "Wilks.Kernel"
                "Wilks.Tables"
                "Wilks"
            ] -> Path.Join(AppContext.BaseDirectory, name + ".dll")
    ]

[<Tests>]
let tests =
    testList
        "the manual"
        [
            test "its commands" {
                let commands =
                    [
                        for block, _ in List.collect (examples "console") pages do
                            yield!
                                Regex.Matches(
                                    block,
                                    @"^\$ (?:wilks|dotnet run .*? --) (.*)\n((?:(?!\$ ).*\n)*)",
                                    RegexOptions.Multiline
                                )
                    ]

                Expect.isGreaterThan commands.Length 15 "Commands"

                for command in commands do
                    let run, shown = wilks (List.ofArray (command.Groups[1].Value.Split ' ')), command.Groups[2].Value
                    Expect.equal run.Status 0 $"{command.Groups[1]}: {run.Errors}"

                    if shown <> "" then
                        Expect.equal (run.Errors + run.Output) shown command.Groups[1].Value
            }

            for page in [ "README.md"; "docs/library.md" ] do
                test $"the F# of {Path.GetFileNameWithoutExtension page}" {
                    use folder = new Folder()
                    let code, outputs = List.unzip (examples "fsharp" page)
                    let references = [ for path in libraries.Tail -> $"#r @\"{path}\"\n" ]
                    Expect.isNonEmpty code "Examples"

                    dotnet "" [ "fsi"; "--warnaserror"; folder.Write("page.fsx", String.Concat(references @ code)) ]
                    |> prints outputs
                }

            test "the C# of the library page" {
                use folder = new Folder()
                let code, outputs = List.unzip (examples "csharp" "docs/library.md")
                folder.Write("Program.cs", String.Concat code) |> ignore

                let project =
                    $"""<Project Sdk="Microsoft.NET.Sdk">
                          <PropertyGroup><OutputType>Exe</OutputType><TargetFramework>net10.0</TargetFramework></PropertyGroup>
                          <PropertyGroup><ImplicitUsings>enable</ImplicitUsings><InvariantGlobalization>true</InvariantGlobalization></PropertyGroup>
                          <ItemGroup><Reference Include="{String.Join(';', libraries)}" /></ItemGroup>
                        </Project>"""

                dotnet "" [ "run"; "--disable-build-servers"; "--project"; folder.Write("Page.csproj", project) ]
                |> prints outputs
            }

            test "a C# program uses every analysis" {
                let run = dotnet "" [ Path.Join(AppContext.BaseDirectory, "Wilks.Consumer.dll") ]
                Expect.equal run.Status 0 (run.Output + run.Errors)
                mentions [ "checks hold" ] run.Output
            }

            test "its links lead somewhere, and it names every option" {
                for page in pages do
                    for link in Regex.Matches(textOf page, @"\]\(([^)#]+)") do
                        Expect.isTrue
                            (Path.Exists(Path.Join(root, Path.GetDirectoryName page, link.Groups[1].Value)))
                            $"{page}: {link}"

                let options = Regex.Matches(File.ReadAllText(fixture "Surface/Wilks.Cli.txt"), "--[a-z-]+")
                mentions [ for option in options -> option.Value ] (textOf "docs/tool.md" + textOf "docs/input.md")
            }
        ]
