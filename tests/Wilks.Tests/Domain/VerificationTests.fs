module Wilks.Tests.VerificationTests

open System.Text.Json
open Expecto
open Wilks

[<Tests>]
let tests =
    testList
        "verification"
        [
            test "a short run passes" {
                let report = Verification.run (Settings(Seed = 3)) 30
                Expect.isTrue report.Passed (report.ToText())
                mentions [ "Closed form equals iteration"; "30 of 30" ] (report.ToText())
            }

            slow
            <| test "an audit of 600 studies rejects 3% to 7.5% of true hypotheses, and meets its targets" {
                use folder = new Folder()
                let report = Verification.audit (Settings(Seed = 5)) 600 (folder.Path "")
                Expect.isTrue report.Passed (report.ToText())
                Expect.isEmpty folder.Names "Files"
                let all = JsonDocument.Parse(report.ToJson()).RootElement.GetProperty("features")[0]
                let counted (name: string) = (all.GetProperty("faults")[0]).GetProperty(name).GetDouble()
                within 0.03 0.075 (counted "count" / counted "of")
            }

            test "an audit reports on each feature" {
                use folder = new Folder()

                mentions
                    [ "gaps: drop-out"; "Rejected" ]
                    ((Verification.audit (Settings(Seed = 5)) 30 (folder.Path "")).ToText())
            }

            slow
            <| test "the audit fails normal theory, and writes files that show it" {
                use folder = new Folder()
                let report = VerificationReport.Audit(Call.Of(Settings(Calibrate = false)), 150, folder.Path "")
                mentions [ "FAILED"; "Rejected in all"; "Rejected: seed" ] (report.ToText())
                Expect.isGreaterThan (Summary.ofFile (folder.Path folder.Names[0])).Count 49L "The rows of a file"
            }

            for name, pValue in
                [
                    "chi-square",
                    (fun (law: Kernel.NullLaw) w -> exp (Kernel.ChiSquare.LogUpperTail(float law.DegreesOfFreedom, w)))
                    "the right law stretched by 3%", (fun law w -> law.UpperTail(1.03 * w))
                ] do
                test $"it fails when given {name}" {
                    let report = VerificationReport.Of(Call.Of(Settings(Seed = 3)), 30, pValue)
                    Expect.isFalse report.Passed "The outcome"
                    mentions [ "FAILED"; "Uniform p-values" ] ((report.ToText().Split "\n\n")[0])
                }
        ]
