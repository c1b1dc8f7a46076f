/// What programs rely on, recorded in Fixtures/Surface. A released line may never change or go.
module Wilks.Tests.SurfaceTests

open System
open System.CommandLine
open System.IO
open System.Reflection
open System.Text.Json
open System.Text.RegularExpressions
open Expecto
open Wilks

/// One line for each type and member. API generators pass over union cases and optional arguments, as compiler-made.
let private ofAssembly (assembly: Assembly) =
    let name (t: Type) = Regex.Replace(string t, @"(System|Microsoft|MathNet|Wilks)\.(\w+\.)*|`\d", "")
    let boilerplate = Regex "^(get_|set_|<|Equals$|GetHashCode$|CompareTo$|ToString$|value__$)"

    let parameters (method: MethodBase) =
        let curried = method.IsDefined typeof<CompilationArgumentCountsAttribute>

        method.GetParameters()
        |> Seq.map (fun p -> (if p.IsOptional then "?" else "") + $"{p.Name}: {name p.ParameterType}")
        |> String.concat (if curried then ") (" else ", ")

    let describe (m: MemberInfo) =
        match m with
        | :? MethodInfo as f ->
            [ $"""{f.Name}({parameters f}): {name f.ReturnType}{if f.IsStatic then ", static" else ""}""" ]
        | :? ConstructorInfo as c -> [ $"new({parameters c})" ]
        | :? PropertyInfo as p ->
            [ $"""{p.Name}: {name p.PropertyType}{if isNull (p.GetSetMethod()) then "" else ", settable"}""" ]
        | :? FieldInfo as f -> [ $"{f.Name} = {f.GetRawConstantValue()}" ]
        | _ -> []

    [
        for t in assembly.GetExportedTypes() do
            $"{t} : {t.BaseType}"

            for m in t.GetMembers() |> Seq.filter (fun m -> m.DeclaringType = t && not (boilerplate.IsMatch m.Name)) do
                yield! describe m |> List.map (fun text -> $"{t}.{text}")
    ]
    |> List.sort
    |> String.concat "\n"

let private ofCommands () =
    // fsharplint:disable-next-line EnsureTailCallDiagnosticsInRecursiveFunctions
    let rec lines (path: string) (command: Command) =
        [
            for option in command.Options -> $"{path} {option.Name} {option.HelpName}".TrimEnd()
            for child in command.Subcommands do
                yield! lines $"{path} {child.Name}" child
        ]

    let terminal: Cli.Terminal =
        {
            Output = TextWriter.Null
            Errors = TextWriter.Null
            Interactive = false
            Cancellation = Threading.CancellationToken.None
        }

    String.Join("\n", lines "wilks" (Cli.Program.root terminal [||]))

/// Only an audit that fails names files.
let private failedAudit () =
    use folder = new Folder()
    VerificationReport.Audit(Call.Of(Settings(Calibrate = false)), 60, folder.Path "").ToJson()

let private ofJson () =
    // fsharplint:disable-next-line EnsureTailCallDiagnosticsInRecursiveFunctions
    let rec paths (path: string) (json: JsonElement) =
        match json.ValueKind with
        | JsonValueKind.Object ->
            json.EnumerateObject() |> Seq.collect (fun field -> paths $"{path}.{field.Name}" field.Value)
        | JsonValueKind.Array -> json.EnumerateArray() |> Seq.collect (paths $"{path}[]")
        | JsonValueKind.Null -> Seq.empty
        | JsonValueKind.True
        | JsonValueKind.False -> [ $"{path}: Boolean" ]
        | kind -> [ $"{path}: {kind}" ]

    [
        "symmetry sleep.csv --margin-mean 0.2 --resample parametric --replicates 20"
        "groups gleser-olkin-1972.json --anchor verbal,math"
        "fit sleep.csv --model equal/toeplitz"
        "compare sleep.csv --null equal/compound --alternative free/free"
        "power sleep.csv --null mvc --alternative free --target 0.8 --replicates 20"
        "equate sleep.csv --from drug1 --to control"
        "critical groups --variables 2 --n 9,9"
        "verify --cases 1"
        "symmetry davis.csv --columns weight,repwt"
        "fit davis.csv --columns weight,repwt --model free"
        "symmetry two-orders.csv"
        "groups arms.csv --group arm"
        "fit arms.csv --group arm --model free/common-compound --model free/common-free"
        "agreement judges.csv --margin 2"
        "agreement judges.csv --set J1,J2 --set J3,J4"
        "reliability lord-vocabulary.json"
        "agreement diagnoses.csv"
        "agreement analysers.csv --at 20"
        "agreement pairs.csv"
        "power analysers.csv --margin 12 --target 0.8"
        "equate orthodont.csv --from distance8 --to distance10 --by Sex"
        "symmetry orthodont.csv --by distance8"
        "symmetry dropout-210.csv"
        "agreement dropout-210.csv"
        "reliability half-reversed.csv"
        "reliability two-abilities.json"
        "power sleep.csv --null mvc --alternative free --n 30 --replicates 20"
    ]
    |> Seq.collect (fun line ->
        let words =
            [
                for word in line.Split ' ' ->
                    [ samplePath word; fixture $"Reference/{word}"; fixture $"Surface/{word}" ]
                    |> List.tryFind File.Exists
                    |> Option.defaultValue word
            ]

        paths words.Head (JsonDocument.Parse((wilks (words @ [ "--json" ])).Output)).RootElement)
    |> fun ofTool -> Seq.append ofTool (paths "verify" (JsonDocument.Parse(failedAudit ())).RootElement)
    |> Seq.distinct
    |> String.concat "\n"

[<Tests>]
let tests =
    testList
        "public surface"
        [
            for name, surface in
                [
                    "Wilks.Kernel", fun () -> ofAssembly typeof<Kernel.NullLaw>.Assembly
                    "Wilks.Tables", fun () -> ofAssembly typeof<Summary>.Assembly
                    "Wilks", fun () -> ofAssembly typeof<Hypothesis>.Assembly
                    "Wilks.Cli", ofCommands
                    "Json", ofJson
                ] do
                test (name.Replace('.', ' ')) {
                    let path, actual = fixture $"Surface/{name}.txt", (surface ()).TrimEnd() + "\n"

                    if not (File.Exists path && File.ReadAllText path = actual) then
                        File.WriteAllText(path + ".new", actual)
                        failtest $"The surface has changed. If {path}.new only adds to {name}.txt, put it in its place."
                }

            test "every field that the library can write is recorded" {
                let recorded =
                    Regex.Matches(File.ReadAllText(fixture "Surface/Json.txt"), @"\.(\w+)") |> Seq.map _.Groups[1].Value

                let written =
                    Directory.GetFiles(Path.Join(root, "domain", "Wilks"), "*.fs", SearchOption.AllDirectories)
                    |> Seq.map File.ReadAllText
                    |> Seq.filter _.Contains("Json.")
                    |> Seq.collect (fun code ->
                        Regex.Matches(code, @"(?m)(?:^ +|yield |\[ |-> |; )""([a-z]\w*)"",\s+[^""$\s]"))
                    |> Seq.map _.Groups[1].Value
                    |> set

                Expect.isGreaterThan written.Count 100 "The fields were found"

                Expect.isEmpty
                    (written - set recorded)
                    $"Add a command that writes %A{List.ofSeq (written - set recorded)}"
            }

            test "the C# facade and its results show no F# list, option, function or result" {
                let unions =
                    [
                        typeof<Hypothesis>
                        typeof<Forms>
                        typeof<Design>
                        typeof<Subtest>
                        typeof<Means>
                        typeof<Covariances>
                        typeof<Problem>
                    ]

                let isForFSharp (t: Type) =
                    Reflection.FSharpType.IsModule t || List.exists (fun (u: Type) -> u.IsAssignableFrom t) unions

                let signatures =
                    [
                        for t in typeof<Hypothesis>.Assembly.GetExportedTypes() |> Array.filter (isForFSharp >> not) do
                            yield! t.GetMembers() |> Seq.map (fun m -> $"{t.Name}: {m}")
                    ]

                Expect.exists
                    signatures
                    (fun s -> s.StartsWith "Symmetry: Wilks.SymmetryAnalysis Test")
                    "The facade is among them"

                Expect.isEmpty (signatures |> List.filter _.Contains("FSharp")) "Members"
            }
        ]
