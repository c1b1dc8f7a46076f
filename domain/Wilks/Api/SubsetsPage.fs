namespace Wilks

open System
open System.Text.Json.Serialization

/// One subset's report, or why it has none.
[<Sealed>]
type SubsetResult internal (name: string, result: Result<Report, WilksException>) =
    /// The value that the subset's rows share.
    member _.Name: string = name

    /// Its report; null if it could not be analysed.
    [<JsonIgnore>]
    member _.Report: Report | null = Result.toOption result |> Option.toObj

    /// In JSON, the report has the figures of its own kind.
    [<JsonInclude; JsonPropertyName("Report")>]
    member internal this.InJson: objnull = this.Report

    /// Why it could not; null if it could.
    member _.Problem: string | null =
        match result with
        | Ok _ -> null
        | Error refusal -> refusal.Message

    member internal _.Result: Result<Report, WilksException> = result

    /// The name, and the report or the reason.
    override this.ToString() : string = name + ": " + (result |> Result.map string |> Result.defaultWith _.Message)

/// The report on several subsets: a table with a line for each, and then each one's own report.
module internal SubsetsPage =
    let private ofMargin (outcome: Equivalence) : (string * string) list =
        match outcome with
        | Equivalence.NotTested -> []
        | Equivalence.Same -> [ "Margin", "the same" ]
        | Equivalence.Different -> [ "Margin", "different" ]
        | Equivalence.TooFewPeople -> [ "Margin", "too few people" ]

    let private ofAgreement (analysis: AgreementAnalysis) : (string * string) list =
        let study = analysis.Study

        [
            match study.Categories, study.WorstFirst with
            | Some categories, _ ->
                "Agreement", AgreementWords.percent categories.Agreement.Estimate
                CategoryWords.advised study categories |> fun (name, value) -> name, LadderWords.bounded value
            | None, worst :: _ ->
                let best = worst.Recommended
                let show = AgreementWords.show study best.Sd

                if study.Pairs.Length > 1 then
                    "Worst pair", AgreementWords.pairName study 10 worst

                "Bias", Show.interval show best.Bias
                "Limits", $"{show best.LowerLimit.Estimate} to {show best.UpperLimit.Estimate}"
            | None, [] -> ()

            yield! ofMargin study.Equivalence
        ]

    let private said (outcome: Outcome) : string =
        match outcome with
        | Outcome.Rejected -> "rejected"
        | Outcome.NotRejected -> "not rejected"
        | Outcome.NoVerdict -> "no verdict"

    /// The figures of a report that fit in one line, each under its heading.
    let private line (report: Report) : (string * string) list =
        let people (data: Summary) = "N", Show.count (float data.Count)

        match report with
        | :? Analysis as analysis ->
            [ people analysis.Data; "p", analysis.Recommended.Digits; "Hypothesis", said analysis.Outcome ]
            @ ofMargin analysis.Equivalence
        | :? AgreementAnalysis as analysis -> people analysis.Data :: ofAgreement analysis
        | :? LadderAnalysis as analysis ->
            [
                people analysis.Data
                "Alpha", LadderWords.bounded analysis.Alpha
                if Double.IsFinite analysis.Cfi then
                    "Omega", LadderWords.bounded analysis.Omega
                    "CFI", Show.decimals 2 analysis.Cfi
            ]
        | :? Equating as equating ->
            let withError (value: float) (error: float) = $"{Show.beside error value} ({Show.beside error error})"

            [
                people equating.Fit.Data
                "Slope (SE)", withError equating.Slope equating.SlopeSe
                "Intercept (SE)", withError equating.Intercept equating.InterceptSe
            ]
        | :? FitReport as fitted ->
            let fit = fitted.Fit

            [
                people fit.Data
                "ln L", Show.decimals 2 fit.LogLikelihood
                "AIC", Show.decimals 2 fit.Aic
                "BIC", Show.decimals 2 fit.Bic
            ]
        | :? ModelRanking as ranking ->
            [
                people ranking.Models[0].Data
                "Lowest AIC", ranking.Models[0].Id
                "AIC", Show.decimals 2 ranking.Models[0].Aic
            ]
        | _ -> [ "Result", "in the details" ]

    let private reasonOf (refusal: WilksException) : string =
        // The file's name would take up the room.
        let message = Remedy.Word(refusal.Unworded, fun _ -> "")

        message
            .Substring(
                match message.IndexOf ": " with
                | -1 -> 0
                | place -> place + 2
            )
            .Split(". ")[0]

    let private table (column: string) (results: SubsetResult list) : Block =
        let lines =
            [
                for each in results ->
                    each.Result
                    |> Result.map line
                    |> Result.defaultWith (fun refusal -> [ "Not analysed", Phrases.Shorten(reasonOf refusal, 24) ])
            ]

        let headings = lines |> List.collect (List.map fst) |> List.distinct |> List.sortBy ((=) "Not analysed")

        let cell (own: (string * string) list) (heading: string) =
            own |> List.tryFind (fst >> (=) heading) |> Option.map snd |> Option.defaultValue ""

        let names = Phrases.ShortenApart([| for each in results -> each.Name |], 18)

        Table(
            Phrases.Shorten(column, 18) :: headings,
            lines |> List.mapi (fun i own -> names[i] :: List.map (cell own) headings)
        )

    /// A note that every subset has is given once. Any other says whose it is.
    let private notes (reports: (string * Report) list) : string list =
        let isCommon (note: string) =
            reports |> List.forall (fun (_, report) -> List.contains note report.Content.Notes)

        let owned (name: string) (note: string) =
            match note.Split("Warning: ", 2) with
            | _ when isCommon note -> note
            | [| ""; rest |] -> $"Warning: in {Phrases.Quote name}, {rest}"
            | _ -> $"In {Phrases.Quote name}: {note}"

        List.distinct
            [
                for name, report in reports do
                    yield! List.map (owned name) report.Content.Notes
            ]

    let verdict (column: string) (results: SubsetResult list) : string =
        let kind =
            if column = Tables.ColumnSets.Heading then
                "sets of columns"
            else
                $"values of {Phrases.Quote column}"

        $"There is one analysis for each of the {results.Length} {kind}. The p-values and intervals are not adjusted for their number."

    let content (column: string) (results: SubsetResult list) : Content =
        let reports =
            [
                for each in results do
                    for report in Result.toList each.Result -> each.Name, report
            ]

        let verdict = verdict column results

        let blocks (depth: Depth) =
            [
                Verdict verdict
                Caption "The result for each."
                table column results

                for each in results do
                    match each.Result with
                    | Error refusal -> Paragraph $"{Phrases.Quote each.Name} could not be analysed. {refusal.Unworded}"
                    | Ok _ -> ()

                for name, report in (if depth.IsBrief then [] else reports) do
                    Heading $"{column}: {name}"
                    yield! report.Content.Blocks depth
            ]

        let paper () =
            String.concat
                " "
                ($"The analysis was run for each of {results.Length} subsets, with no adjustment for their number."
                 :: [ for name, report in reports -> $"For {Phrases.Quote name}: {report.Paragraph}" ])

        let fields (each: SubsetResult) =
            match each.Result with
            | Ok report ->
                ("name", Json.Text each.Name) :: report.Content.Fields()
                @ Rendering.Cited report.Paragraph
                @ [ "notes", Json.texts (report.Content.Notes @ report.Content.Caveats()) ]
            | Error refusal -> [ "name", Json.Text each.Name; "error", Json.Text refusal.Unworded ]

        {
            Title = (snd reports.Head).Content.Title
            Source = (snd reports.Head).Content.Source
            Paper = paper
            Notes = notes reports
            Caveats = fun () -> []
            Inputs = (snd reports.Head).Content.Inputs
            Blocks = blocks
            Fields =
                fun () -> [ "by", Json.Text column; "verdict", Json.Text verdict; "results", Json.each fields results ]
        }
