/// The order in which an analysis speaks: the verdict, the tests, what differs, and then the estimates.
module internal Wilks.AnalysisPage

[<Literal>]
let private ScreenLines = 24

let private describe (study: Study) =
    let data, test = study.Data, snd study.Headline
    let groups = if data.Groups.Count > 1 then $" in {data.Groups.Count} groups" else ""
    let shown = test :: List.map snd (study.Factors @ Option.toList study.Premise)

    let method =
        match test.Resamples, test.Recommended.PMethod with
        | Some resamples, _ ->
            $" {Show.count (float resamples.Values.Length)} {Words.pMethod resamples.Method} resamples, Monte Carlo error {Show.significant test.Recommended.MonteCarloError}."
        | None, PMethod.Exact -> ""
        | None, _ -> " The p-values are approximate (chi-square); --resample parametric suits small samples."

    String.concat
        " "
        [
            $"""N = {Show.count (float data.Count)}{groups}, {Phrases.Count(float data.Variables.Count, "column")}."""
            $"Misfit: RMSEA {Show.interval (Show.decimals 3) test.Rmsea} (90%%)."
            yield! Cautions.incomplete data
        ]
    + method
    + if shown |> List.exists (fun t -> not (isNull t.Bartlett)) then
          " *Bartlett's modification."
      else
          ""

let private classics (findings: Findings) =
    match findings.Criteria, findings.Study.Subject, findings.Study.Factors with
    | Some criteria, _, _ -> [ Paragraph(criteria.ToString()) ]
    | _, OfGroups NoAnchor, [ _, covariances; _, means ] when covariances.Law.IsSome ->
        [
            Paragraph
                $"Box's M = {Show.decimals 2 covariances.Recommended.Statistic}; Wilks' lambda = {Show.significant means.Criterion}."
        ]
    | _ -> []

/// One line for each set: its common moments under mvc, and its reliability under vc.
let private estimates (findings: Findings) =
    let study = findings.Study

    let common (r: Reliability) =
        match study.Fits |> List.tryFind _.Hypothesis.IsParallel with
        | Some fit ->
            let columns, group = (Frame.Of study.Data).Columns r.Set, fit.Groups[0]
            let covariance, i, j = group.Covariance, columns[0], columns[1]
            let sd = sqrt covariance[i, i]
            $" If parallel: mean {Show.beside sd group.Mean[i]}, SD {Show.beside sd sd}, correlation {Show.decimals 2 (covariance[i, j] / covariance[i, i])}."
        | None -> ""

    let condition =
        if study.Tests |> List.exists (fun (pair, test) -> pair.Inner.IsEqualCovariances && study.Rejects test) then
            "were equal (rejected above)"
        else
            "are equal"

    match study.Subject, lazy findings.Reliability with
    | OfForms _, Lazy [ r ] -> [ Paragraph $"Reliability if variances and covariances {condition}: {r}.{common r}" ]
    | OfForms _, Lazy several ->
        let each =
            [ for r in several -> $"{Show.decimals 2 r.Single.Estimate} ({Phrases.Shorten(r.Set[0], 12)}...)" ]

        [
            if not several.IsEmpty then
                Paragraph $"Reliability of one form, by set: {Phrases.List(each, 4)}."
        ]
    | OfModels, _ -> [ Tabulate.fits study.Fits ]
    | _ -> []

let private opening (findings: Findings) =
    [
        Verdict(Verdicts.verdict findings)
        yield! Verdicts.premise findings.Study @ Verdicts.size findings |> List.map Paragraph
        Tabulate.headline findings
        yield! classics findings
        Paragraph(describe findings.Study)
    ]

let private brief (findings: Findings) =
    let before, after = opening findings, estimates findings
    let page rows = before @ Tabulate.differences rows findings @ after
    let fitsTheScreen blocks = (Text.render blocks).Split('\n').Length <= ScreenLines
    [ 12..-1..2 ] |> Seq.map page |> Seq.tryFind fitsTheScreen |> Option.defaultWith (fun () -> page 2)

let private full (illustrated: bool) (findings: Findings) =
    let study = findings.Study
    let test, anchor = snd study.Headline, Fields.anchorOf study
    let widest = study.Fits |> List.maxBy _.Parameters

    [
        yield! opening findings

        if illustrated || not findings.Differences.IsEmpty then
            Heading "What differs"

        if illustrated then
            yield! Figures.moments study.Settings.Alpha widest @ Figures.differences findings

        yield! Tabulate.differences System.Int32.MaxValue findings

        if illustrated then
            yield! Figures.residuals widest test.Null
            Heading "The null law"
            Figures.density test

        yield! Tabulate.missingPatterns study.Data
        Heading "For a paper"
        Quotation(Verdicts.citation study)

        if not findings.Reliability.IsEmpty then
            Heading "Reliability, if variances and covariances are equal"
            Tabulate.reliability findings

        Heading "Every test (null / alternative), with Box's ρ and ω2"
        Tabulate.everyTest findings
        Tabulate.fits study.Fits

        if not illustrated then
            for fit in study.Fits do
                Heading $"Means and covariances under {fit.Checked.Name}"
                yield! fit.Tables System.Int32.MaxValue

                if not anchor.IsEmpty then
                    Tabulate.regressions anchor fit
    ]

let content (findings: Findings) : Content =
    let study = findings.Study

    let title =
        match study.Subject with
        | OfForms _ -> "Are these forms parallel?"
        | OfFormsInGroups _
        | OfGroups NoAnchor -> "Are these groups alike?"
        | OfGroups _ -> "Are these groups' forms interchangeable?"
        | OfModels -> "Does the smaller model hold?"

    {
        Title = $"{title} {System.IO.Path.GetFileName study.Data.Provenance.Name}"
        Notes = Cautions.ofStudy study
        Caveats =
            Cautions.incomplete study.Data
            |> List.map (fun text -> text + " The p-values are then approximate.")
        Inputs = study.Data.Provenance.Paths
        Blocks =
            function
            | Brief -> brief findings
            | depth -> full depth.IsIllustrated findings
        Fields = fun () -> Fields.analysis findings
    }
