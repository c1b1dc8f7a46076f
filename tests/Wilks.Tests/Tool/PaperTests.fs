/// The way from a file to a journal: the paragraph, its sources, the saved page and the figures.
module Wilks.Tests.PaperTests

open System
open System.IO
open System.Text.Json
open System.Text.RegularExpressions
open System.Xml.Linq
open Expecto
open Wilks

let private words (line: string) =
    [ for word in line.Split ' ' -> if File.Exists(samplePath word) then samplePath word else word ]

let private json (line: string) = JsonDocument.Parse((wilks (words line @ [ "--json" ])).Output).RootElement
let private paragraph (line: string) = string ((json line).GetProperty "paragraph")

/// Each command, and an author whom its paragraph must cite.
let private analyses =
    [
        "symmetry sleep.csv", "Wilks"
        "symmetry two-orders.csv", "Wilks"
        "groups baumann.csv --group group --anchor pretest.1", "Gleser"
        "agreement analysers.csv --at 20 --margin 10%", "Bland"
        "agreement pairs.csv", "Zou"
        "agreement devices.csv --set cuff1,cuff2 --set wrist1,wrist2", "Roy"
        "agreement diagnoses.csv", "Fleiss"
        "reliability sites.csv --columns x1:x5", "Cronbach"
        "fit orthodont.csv --model linear/ar1", "Szatrowski"
        "compare sleep.csv --null equal/compound --alternative free/toeplitz", "Szatrowski"
        "power sleep.csv --null mvc --alternative free --target 0.8 --replicates 50", "Szatrowski"
    ]

[<Tests>]
let tests =
    testList
        "for a paper"
        [
            for line, author in analyses do
                test $"the paragraph has N, no advice, and a reference for each citation: {line.Replace('.', ' ')}" {
                    let result = json line
                    let text = string (result.GetProperty "paragraph")
                    let references = [ for each in result.GetProperty("references").EnumerateArray() -> string each ]
                    mentions [ "N = "; author ] text
                    Expect.isFalse (Regex.IsMatch(text, @"--[a-z]|\b(you|your|Use|Report)\b|NaN")) text

                    let cited =
                        [
                            for found in Regex.Matches(text, @"[(;] ?(\p{Lu}[\w-]+)[^();]*, (\d{4})") ->
                                found.Groups[1].Value, found.Groups[2].Value
                        ]
                        |> List.distinct

                    Expect.equal references.Length cited.Length text

                    for name, year in cited do
                        Expect.exists references (fun full -> full.StartsWith name && full.Contains year) name
                }

            test "the paragraph is the verdict's twin" {
                for margin, verdict, twin in
                    [
                        "40", "The same", "agreed within"
                        "17", "Too few", "could not show"
                        "5", "Different", "did not agree"
                    ] do
                    let result = json $"agreement devices.csv --columns wrist1,cuff1 --margin {margin}"
                    mentions [ verdict ] (string (result.GetProperty "verdict"))
                    mentions [ twin ] (string (result.GetProperty "paragraph"))

                let same = "symmetry pairs.csv --all-rows --columns watch,ecg --margin-mean 0.5 --margin-sd 1.5"
                mentions [ "The same within your margins" ] (string ((json same).GetProperty "verdict"))
                mentions [ "within the margins" ] (paragraph same)
            }

            for line, said in
                [
                    "symmetry pairs.csv", [ "cluster-robust"; "25 clusters" ]
                    "symmetry orthodont-missing.csv --missing listwise", [ "left out"; "with a missing score" ]
                    "reliability orthodont.csv --where Sex=Male", [ "left out 11 rows"; "Sex = Male" ]
                    "equate two-orders.csv --from A --to B", [ "practice may distort" ]
                    "agreement analysers.csv --log", [ "concordance correlation of the logarithms" ]
                ] do
                test $"the paragraph says how the rows were used: {line.Replace('.', ' ')}" {
                    mentions said (paragraph line)
                }

            test "a plan for ratios is the plan for the differences of their logarithms" {
                let rows = parallelRows (Random 3) 40 2 |> Array.map (Array.map (fun score -> score / 100.0))
                use folder = new Folder()

                let plan (scale: float -> float) (margin: string) =
                    let path = folder.Path $"pilot{margin.Length}.csv"
                    let lines = [ for row in rows -> FormattableString.Invariant $"{scale row[0]:R},{scale row[1]:R}" ]
                    File.WriteAllText(path, csv "a,b" lines)

                    (json $"power {path} --margin {margin} --n 12")
                        .GetProperty("sameWithinMargin")
                        .GetProperty("power")
                        .GetDouble()

                let sd = (Agreement.test AllColumns (summarise rows)).Pairs[0].Sd
                let ratio = Math.Round(100.0 * (exp (3.5 * sd) - 1.0), 3)
                let expected = plan id (FormattableString.Invariant $"{log (1.0 + ratio / 100.0):R}")
                within 0.05 0.95 expected
                close 1e-8 expected (plan exp (FormattableString.Invariant $"{ratio}%%"))
            }

            test "one typo is named, and is no trend" {
                let rows = parallelRows (Random 5) 80 2 |> Array.map (Array.map ((+) 100.0))
                rows[11][1] <- 10.0 * rows[11][1]
                let result = Agreement.test AllColumns (summarise rows)
                Expect.isFalse (result.Verdict.Contains "depends on the level") result.Verdict
                mentions [ "check line 12" ] (result.ToText())
                mentions [ "1 difference far beyond" ] result.Paragraph
            }

            test "subsets show their margins, and long names stay apart" {
                mentions [ "Margin" ] (wilks (words "symmetry orthodont.csv --by Sex --margin-mean 0.2")).Output
                let names = [ for k in 1..3 -> $"The reading paper of the spring term, form {k}" ]
                let result = Summary.ofRows names (anyRows (Random 1) 20 3) |> Symmetry.test AllColumns
                mentions [ "form 1 "; "form 2 "; "form 3 " ] (result.ToText())
                mentions [ "form 1</text>"; "form 3</text>" ] (result.ToHtml())
                mentions [ "The reading paper of the spring term" ] result.Paragraph
            }

            test "a saved page names its file, release and command, and numbers its tables and figures" {
                use folder = new Folder()
                let path = folder.Path "report.html"
                wilks (words "symmetry sleep.csv --margin-mean 0.2 --html" @ [ path ]) |> ignore
                let page = File.ReadAllText path

                mentions
                    [
                        "from sleep.csv"
                        "Made by Wilks 1."
                        "--margin-mean 0.2"
                        "Table 2. "
                        "Figure 2. "
                        "References"
                    ]
                    page

                Expect.equal (Regex.Count(page, "<caption>")) (Regex.Count(page, "<table>")) "Captions"
            }

            test "names that a spreadsheet would take for a formula or a date stay text" {
                let names = [ "=1+2"; "1-2"; "@x" ]
                let page = (Summary.ofRows names (anyRows (Random 1) 20 3) |> Symmetry.test AllColumns).ToHtml()

                for name in names do
                    mentions [ $"<td>\u2060{name}" ] page
                    Expect.isFalse (page.Contains $"<td>{name}") name
            }

            test "Bland and Altman's plot is a file of its own, with the table's values and the unit" {
                use folder = new Folder()
                let line = "agreement devices.csv --columns wrist1,cuff1 --margin 25 --unit mmHg"
                wilks (words line @ [ "--svg"; folder.Path "" ]) |> ignore
                let plot = XElement.Load(folder.Path "devices-bland-altman-wrist1-cuff1.svg")

                let data =
                    Summary.ofFileWith (ReadOptions(Columns = [| "wrist1"; "cuff1" |])) (samplePath "devices.csv")

                let pair = (Agreement.test AllColumns data).Pairs[0].Recommended

                mentions
                    [
                        $"Upper limit %.1f{pair.UpperLimit.Estimate}"
                        $"Lower limit %.1f{pair.LowerLimit.Estimate}"
                        $"Bias %.1f{pair.Bias.Estimate}"
                        "Margin 25"
                        "(mmHg)"
                    ]
                    plot.Value
            }

            test "a bare file gets commands that work" {
                for path in
                    [ samplePath "devices.csv"; samplePath "baumann.csv"; fixture "Reference/two-raters-each.csv" ] do
                    let advice = (wilks [ path ]).Output.Split '\n' |> Array.filter _.StartsWith("  wilks ")
                    Expect.isNonEmpty advice path

                    for line in advice do
                        let options =
                            line.Split ' ' |> List.ofArray |> List.skipWhile (fun word -> not (word.StartsWith "--"))

                        Expect.equal (wilks (line.Trim().Split(' ')[1] :: path :: options)).Status 0 line
            }

            test "each command's help leads with an example, and fits 80 columns" {
                for command in [ "symmetry"; "groups"; "agreement"; "reliability"; "fit"; "compare"; "power"; "equate" ] do
                    let help = (wilks [ "help"; command ]).Output

                    Expect.isAscending
                        [ for part in [ "Example:"; "most people need"; "Reading the file" ] -> help.IndexOf part ]
                        help

                    Expect.all (help.Split '\n') (fun line -> line.Length <= 80) help

                mentions [ "symmetry" ] (wilks [ "simmetry"; samplePath "sleep.csv" ]).Errors
            }
        ]
