/// The C# projects' folders build on each other in the order of docs/architecture.md. F# holds its own order.
module Wilks.Tests.LayoutTests

open System
open System.IO
open System.Text.RegularExpressions
open Expecto
open Microsoft.CodeAnalysis
open Microsoft.CodeAnalysis.CSharp

/// The folders that the manual's table lists for a project.
let private documented (project: string) =
    let table =
        Regex.Match(File.ReadAllText(Path.Join(root, "docs", "architecture.md")), $@"\| {project} (\|.*\n(\| \|.*\n)*)")

    [
        for cell in Regex.Matches(table.Value, @"^\|[^|]*\|([^|]*)\|", RegexOptions.Multiline) do
            for name in Regex.Matches(cell.Groups[1].Value, @"\w+") -> name.Value
    ]

let private compile (name: string) (paths: string seq) =
    let usings =
        [ ""; ".Collections.Generic"; ".IO"; ".Linq"; ".Threading"; ".Threading.Tasks" ]
        |> List.map (fun space -> $"global using System{space};")

    let parse (path: string) (text: string) =
        CSharpSyntaxTree.ParseText(text, CSharpParseOptions LanguageVersion.Latest, path)

    let references =
        (string (AppContext.GetData "TRUSTED_PLATFORM_ASSEMBLIES")).Split Path.PathSeparator
        |> Array.filter (fun path -> not (path.EndsWith(name + ".dll") || path.EndsWith "Wilks.dll"))
        |> Array.map (fun path -> MetadataReference.CreateFromFile path :> MetadataReference)

    let trees =
        parse "" (String.Concat usings) :: [ for path in paths -> parse path (File.ReadAllText path) ]

    CSharpCompilation.Create(
        name,
        trees,
        references,
        CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary, allowUnsafe = true)
    )

[<Tests>]
let tests =
    testList
        "the layout"
        [
            for project in [ "Kernel"; "Tables" ] do
                test $"no folder of {project} uses a later one" {
                    let home, order = Path.Join(root, "kernel", $"Wilks.{project}"), documented project
                    let folderOf (path: string) = Path.GetRelativePath(home, path).Split(Path.DirectorySeparatorChar)[0]

                    let paths =
                        Directory.GetFiles(home, "*.cs", SearchOption.AllDirectories)
                        |> Array.filter (fun path -> not (List.contains (folderOf path) [ "bin"; "obj" ]))

                    Expect.equal (paths |> Seq.map folderOf |> set) (set order) "The manual lists every folder"
                    let rank (path: string) = List.findIndex ((=) (folderOf path)) order
                    let compilation = compile $"Wilks.{project}" paths

                    let uses =
                        [
                            for tree in Seq.tail compilation.SyntaxTrees do
                                let model = compilation.GetSemanticModel(tree, false)

                                for node in
                                    tree.GetRoot().DescendantNodes()
                                    |> Seq.filter (fun node -> node :? Syntax.SimpleNameSyntax) do
                                    match model.GetSymbolInfo(node).Symbol with
                                    | NonNull symbol when
                                        symbol.Kind <> SymbolKind.Namespace
                                        && not symbol.DeclaringSyntaxReferences.IsEmpty
                                        ->
                                        let declared =
                                            symbol.DeclaringSyntaxReferences
                                            |> Seq.map (_.SyntaxTree.FilePath >> rank)
                                            |> Seq.min

                                        $"{Path.GetFileName tree.FilePath} uses {symbol.Name}",
                                        declared - rank tree.FilePath
                                    | _ -> ()
                        ]

                    Expect.exists uses (fun (_, steps) -> steps < 0) "Uses of earlier folders are seen"

                    Expect.equal
                        (uses |> List.filter (fun (_, steps) -> steps > 0) |> List.map fst |> List.distinct)
                        []
                        "Uses of later folders"
                }
        ]
