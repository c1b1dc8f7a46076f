module Wilks.Tests.Program

open Expecto

[<EntryPoint>]
let main words =
    System.Environment.CurrentDirectory <- root // as the manual's examples assume
    let ran = ref 0

    let count (summary: Impl.TestRunSummary) =
        let failed = summary.failed.Length + summary.errored.Length
        ran.Value <- summary.passed.Length + failed
        let skipped = if summary.ignored.IsEmpty then "" else $", {summary.ignored.Length} skipped"
        System.Console.WriteLine $"\n{summary.passed.Length} passed, {failed} failed{skipped}"

    let status =
        runTestsInAssemblyWithCLIArgs
            [ No_Spinner; Fail_On_Focused_Tests; Append_Summary_Handler(SummaryHandler count) ]
            words

    // A filter that matches nothing is no success.
    if ran.Value = 0 then max 1 status else status
