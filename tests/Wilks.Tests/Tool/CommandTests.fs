module Wilks.Tests.CommandTests

open System
open System.IO
open System.Threading
open Expecto
open Wilks

let private sleep = samplePath "sleep.csv"

let private fails (status: int) (words: string list) (run: Run) =
    Expect.equal (run.Status, run.Output) (status, "") run.Errors
    mentions words run.Errors
    Expect.isFalse (run.Errors.Contains "   at ") "A stack trace"

[<Tests>]
let tests =
    testList
        "the tool"
        [
            test "results go to standard output and notes to standard error, whatever the verdict" {
                let run = wilks [ "symmetry"; sleep ]

                Expect.equal
                    run
                    {
                        Status = 0
                        Output = (sample "sleep.csv" |> Symmetry.test AllColumns).ToText() + "\n"
                        Errors = "Note: Columns used: Control, drug1, drug2L and drug2R.\n"
                    }
                    "The run"
            }

            test "it reads standard input" {
                let run = dotnet (File.ReadAllText sleep) [ typeof<Cli.Terminal>.Assembly.Location; "summarize"; "-" ]
                sameData (sample "sleep.csv") (read run.Output)
            }

            for name, words, message in
                [
                    "an absent file", [ "symmetry"; "absent.csv" ], [ "absent.csv"; "no such file" ]
                    "an unknown column",
                    [ "symmetry"; sleep; "--columns"; "drug1,drug2" ],
                    [ "'drug2'"; "Did you mean" ]
                    "an unknown option", [ "symmetry"; sleep; "--sets"; "2" ], [ "--sets"; "--help" ]
                    "a mistyped option before the file",
                    [ "symmetry"; "--colums"; "a,b"; sleep ],
                    [ "Did you mean --columns" ]
                    "an option in place of a value",
                    [ "symmetry"; sleep; "--html"; "--json" ],
                    [ "--html needs FILE before --json" ]
                    "margins for two models",
                    [
                        "groups"
                        samplePath "baumann.csv"
                        "--group"
                        "group"
                        "--null"
                        "vc"
                        "--alternative"
                        "free"
                        "--margin-sd"
                        "1.1"
                    ],
                    [ "--margin-sd cannot apply" ]
                    "a decimal comma in an option", [ "symmetry"; sleep; "--alpha"; "0,05" ], [ "--alpha"; "'0,05'" ]
                    "an alpha out of range", [ "symmetry"; sleep; "--alpha"; "5" ], [ "between 0 and 1" ]
                    "one group", [ "groups"; sleep ], [ "--group" ]
                    "a missing model", [ "fit"; sleep ], [ "--model" ]
                    "both N and a target",
                    [ "power"; sleep; "--null"; "mvc"; "--alternative"; "free"; "--n"; "9"; "--target"; "0.8" ],
                    [ "either" ]
                    "a population as data", [ "symmetry"; samplePath "population.json" ], [ "population file" ]
                    "a sample too small for its forms",
                    [ "critical"; "symmetry"; "--sets"; "4"; "--n"; "4" ],
                    [ "at least 5" ]
                    "models that are not nested",
                    [ "compare"; sleep; "--null"; "free/toeplitz"; "--alternative"; "free/tau-equivalent" ],
                    [ "not nested" ]
                ] do
                test $"{name} gives status 2" { wilks words |> fails 2 message }

            test "a refusal comes with the notes that explain it" {
                use folder = new Folder()

                wilks [ "symmetry"; folder.Write("gaps.csv", "a,b\n1,5\n4,\n3,\n7,2\n"); "--missing"; "listwise" ]
                |> fails 2 [ "Note: Left out 2 incomplete rows"; "too few rows" ]
            }

            test "a missing code may have a decimal comma" {
                use folder = new Folder()

                let count text code =
                    (read (wilks [ "summarize"; folder.Write("codes.csv", text); $"--na={code}" ]).Output)
                        .IncompleteCount

                let commas = "a;b\n0;1,5\n-99,0;2\n3,5;0\n1;7\n"

                Expect.equal
                    (count commas "-99,0", count "a,b\n0,1.5\n-99,2\n3.5,4\n" "-99,0")
                    (1L, 2L)
                    "Incomplete rows"

                wilks [ "summarize"; folder.Write("codes.csv", commas); "--na=98,99" ] |> fails 2 [ "two ways" ]
            }

            test "output that cannot be written gives status 2, even if errors cannot be either" {
                let full =
                    { new TextWriter() with
                        member _.Encoding = Text.Encoding.UTF8
                        member _.Write(_: char) : unit = raise (IOException "No space left on device")
                    }

                for words in [ [| "symmetry"; sleep |]; [| "--help" |] ] do
                    let terminal: Cli.Terminal =
                        {
                            Output = full
                            Errors = full
                            Interactive = false
                            Cancellation = CancellationToken.None
                        }

                    Expect.equal (Cli.Program.run terminal words) 2 "The status"
            }

            test "an unbounded likelihood gives status 3" {
                use folder = new Folder()

                wilks [ "symmetry"; folder.Write("few.csv", "a,b\n1,5\n4,2\n3,\n7,\n,6\n,9\n") ]
                |> fails 3 [ "few.csv"; "unbounded" ]
            }

            test "an interruption gives status 130, and writes nothing" {
                use folder = new Folder()

                wilksUntil (CancellationToken true) [ "summarize"; sleep; "--output"; folder.Path "out.json" ]
                |> fails 130 [ "Stopped" ]

                Expect.isEmpty folder.Names "Files"
            }

            test "analysing merged shards equals analysing the joined rows" {
                use folder = new Folder()
                let all = File.ReadAllLines(samplePath "orthodont-missing.csv")
                let shard name (rows: string array) = folder.Write(name, String.Join("\n", Array.append all[..0] rows))
                let first, merged = folder.Path "first.json", folder.Path "merged.json"

                Expect.equal
                    (wilks [ "summarize"; shard "a.csv" all[1..9]; "--group"; "sex"; "--output"; first ]).Status
                    0
                    "One shard"

                Expect.equal
                    (wilks [ "summarize"; first; shard "b.csv" all[10..]; "--group"; "sex"; "--output"; merged ]).Status
                    0
                    "Both"

                // A summary has no rows, so it can only be held to the analysis that takes the scores as normal.
                let tables (words: string list) =
                    (wilks ("groups" :: words @ [ "--no-calibration"; "--details" ])).Output.Split('\n')
                    |> Array.filter (fun line -> line.Contains " / " || line.Contains "distance")
                    |> Array.filter (fun line -> not (line.StartsWith "Line"))

                Expect.equal
                    (tables [ merged ])
                    (tables [ samplePath "orthodont-missing.csv"; "--group"; "sex" ])
                    "The report"

                Expect.equal folder.Names [| "a.csv"; "b.csv"; "first.json"; "merged.json" |] "No drafts are left"
            }

            test "no output replaces an input, even through a link" {
                use folder = new Folder()

                let scores, model =
                    folder.Write("scores.csv", File.ReadAllText sleep),
                    folder.Write("model.json", """{ "mean": ["m", "m", "m", "m"] }""")

                let link =
                    if OperatingSystem.IsWindows() then
                        scores
                    else
                        File.CreateSymbolicLink(folder.Path "link", scores).FullName

                let contents () = List.map File.ReadAllText [ scores; model ]
                let before = contents ()

                for words in
                    [
                        [ "summarize"; scores; "--output"; link ]
                        [ "symmetry"; link; "--html"; scores ]
                        [ "fit"; scores; "--model"; model; "--html"; model ]
                    ] do
                    let run = wilks words
                    Expect.equal (run.Status, contents ()) (2, before) "The files"
                    mentions [ "one of the inputs" ] run.Errors
            }

            test "a page that cannot be written does not lose the result" {
                use folder = new Folder()
                let run = wilks [ "symmetry"; sleep; "--html"; folder.Path "absent/page.html" ]
                Expect.equal run.Status 2 "The status"
                mentions [ "not parallel"; "folder does not exist" ] (run.Output + run.Errors)
            }

            test "text from the command line cannot drive a terminal" {
                for words in
                    [ [ "symmetry"; sleep; "--alpha"; "\u001b[2J" ]; [ "\u001b[2J" ]; [ "symmetry"; "\u001b[2J.csv" ] ] do
                    Expect.isFalse ((wilks words).Errors.Contains '\u001b') "An escape"
            }
        ]
