module Wilks.Tests.ReportTests

open System
open System.Text.Json
open System.Text.RegularExpressions
open Expecto
open Wilks

let private few = Settings(Replicates = 50)
let private hostile = [ "<script>alert(1)</script>"; "\"></svg>&amp;"; "数学\u001b[2J"; "درجة\u202e" ]

let private reports: (string * (unit -> Report)) list =
    [
        "sleep", fun () -> sample "sleep.csv" |> Symmetry.test AllColumns :> Report
        "25 forms", fun () -> summarise (anyRows (Random 22) 200 25) |> Symmetry.test AllColumns :> Report
        "missing values", fun () -> sample "orthodont-missing.csv" |> Symmetry.test AllColumns :> Report
        "Votaw's samples", fun () -> sampleBy "sex" "orthodont.csv" |> Symmetry.test AllColumns :> Report
        "an anchor",
        fun () -> sampleBy "group" "baumann.csv" |> Groups.test (Anchor [ "pretest.1"; "pretest.2" ]) :> Report
        "a fit", fun () -> sample "orthodont-missing.csv" |> Models.fit (Hypothesis.parse "linear/toeplitz") :> Report
        "a comparison",
        fun () -> sample "sections.csv" |> Models.compare (Hypothesis.parse "free/compound") Unrestricted :> Report
        "power",
        fun () ->
            Population.ofFile (samplePath "population.json")
            |> Power.atWith few 100L (Parallel AllColumns) Unrestricted
            :> Report
        "equating", fun () -> sample "sleep.csv" |> Equate.columns Unrestricted [ "drug1" ] [ "control" ] :> Report
        "critical values", fun () -> Groups.critical 0.05 (columnNames 3) (Anchor [ "x1" ]) [ 10L; 12L ]
    ]

let private withHostileNames () = Summary.ofRows hostile (anyRows (Random 23) 30 4) |> Symmetry.test AllColumns

[<Tests>]
let tests =
    testList
        "reports"
        [
            for name, make in reports do
                test $"{name}: one screen, valid JSON, and a page that stands alone" {
                    let report = make ()
                    let lines, page = report.ToText().Split '\n', report.ToHtml()
                    Expect.isLessThanOrEqual lines.Length 24 "Lines"
                    Expect.all lines (fun line -> line.Length <= 80) "Columns"
                    Expect.isGreaterThanOrEqual (report.ToDetailedText().Length) (report.ToText().Length) "Details"

                    Expect.equal
                        (JsonDocument.Parse(report.ToJson()).RootElement.GetProperty("schema").GetInt32())
                        1
                        "The schema"

                    Expect.isFalse
                        (Regex.IsMatch(page, "<script|src=|href=|url\\(|NaN|Infinity|unknown[\",]"))
                        "The page"
                }

            test "a p-value is never printed as 0" {
                let result = Summary.ofFile (fixture "Reference/underflow.json") |> Symmetry.test AllColumns
                Expect.equal result.Headline.PValue 0.0 "It underflows"
                Expect.isMatch result.Verdict $@"p = \d\.\de{floor result.Headline.Log10PValue}\)" "The verdict"

                let shown = List.map (log >> Show.probability) [ 1.0; 0.04999; 0.002; 9.96e-7 ]
                Expect.equal shown [ "1.00"; "0.0500"; "0.00200"; "1.0e-6" ] "Rounding"
            }

            test "a test that does not reject proves nothing" {
                mentions
                    [ "No evidence"; "does not prove" ]
                    (sample "wilks-1946.json" |> Symmetry.test AllColumns).Verdict
            }

            test "a chart of one huge value still has an axis" {
                let point = { Estimate = 1e25; Lower = nan; Upper = nan }

                mentions
                    [ "<circle cx=\"144.2\"" ]
                    (Html.render "" "" None [ Figure("", [ "", Intervals("Mean", 1e25, None, [ "a", point ]) ]) ])
            }

            test "the page has its parts in order" {
                let page = (sample "orthodont-missing.csv" |> Symmetry.test AllColumns).ToHtml()

                let parts =
                    [
                        "class=\"verdict\""
                        "Means and standard deviations"
                        "less those fitted"
                        "Chi-square with 11 df"
                        "Missing values"
                        "A likelihood-ratio test (Wilks, 1946)"
                    ]

                mentions parts page
                Expect.isAscending [ for part in parts -> page.IndexOf(part, StringComparison.Ordinal) ] "Their order"
            }

            test "users' text stays text" {
                let result = withHostileNames ()
                let page, json = result.ToHtml(), result.ToJson()
                mentions [ "&lt;script&gt;"; "&amp;amp;"; "数学" ] page

                for text in [ page; json ] do
                    Expect.isFalse (text.Contains "<script" || text.Contains "\"></svg>&") "Markup"

                for text in [ page; json; result.ToDetailedText() ] do
                    Expect.isFalse (text.Contains '\u001b' || text.Contains '\u202e') "Control characters"

                let names = JsonDocument.Parse(json).RootElement.GetProperty("variables").EnumerateArray()
                Expect.equal [ for name in names -> string name ] hostile "Names in JSON"
            }

            test "results print as tables with %A, as in F# Interactive" {
                let result = sample "sleep.csv" |> Symmetry.test AllColumns
                mentions [ "The forms are not parallel"; "Gap in SDs" ] $"%A{result}"
                mentions [ "mvc against free"; "45.303"; "exact p" ] $"%A{result.Headline}"
                mentions [ "Model mvc"; "drug2L" ] $"%A{result.Headline.Null}"
            }
        ]
