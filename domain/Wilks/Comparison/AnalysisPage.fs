/// The order in which an analysis speaks: the verdict, what differs, the p-values, and then the rest.
module internal Wilks.AnalysisPage

let private describe (findings: Findings) =
    let data = findings.Study.Data
    let kind = if findings.Study.Subject.IsOfOrders then "orders" else "groups"
    let groups = if data.Groups.Count > 1 then $" in {data.Groups.Count} {kind}" else ""

    String.concat
        " "
        [
            $"""N = {Show.count (float data.Count)}{groups}, {Phrases.Count(float data.Variables.Count, "column")}."""
            if
                findings.Study.Subject.IsOfGroups
                && findings.Study.Subject.AdjustsMeans
                && not findings.Differences.IsEmpty
            then
                "Adjusted means, and the SDs and gaps, allow for what the groups took in common."
            yield! Cautions.incomplete data
            $"Misfit: RMSEA {Show.interval (Show.decimals 3) findings.Decision.Evidence.Rmsea} (90%%)."
        ]

/// Where the headline rejects, the one form or group without which it would not.
let private oddOneOut (findings: Findings) =
    let study = findings.Study

    [
        if findings.Outcome.IsRejected && not findings.LeftOut.Value.IsEmpty then
            let best = findings.LeftOut.Value |> List.maxBy _.Test.Recommended.LogP

            let cleared = findings.LeftOut.Value |> List.filter (_.Test >> study.Rejects >> not)

            // With fewer forms, far rows may be too few to show anything.
            if not cleared.IsEmpty && (study.Bench.Far.IsNone || cleared.Length = 1) then
                $"Without {Phrases.Shorten(best.Name, 30)}, the rest show no difference ({best.Test.Recommended.Phrase}; exploratory)."
    ]

/// The figures that the papers and other programs give.
let private classics (findings: Findings) =
    let study = findings.Study

    let share (factor: Tested) =
        $"{factor.Pair.Label} {Show.decimals 0 (100.0 * findings.Share factor.Ratio)}%%"

    [
        if study.Tests |> List.exists (fun test -> not (isNull test.Ratio.Bartlett)) then
            "*Bartlett's modification."

        if not study.Factors.IsEmpty then
            $"""Shares of the first statistic: {String.concat "; " (List.map share study.Factors)}."""

        match findings.Criteria, study.Spread, study.Means with
        | Some criteria, _, _ -> criteria.ToString()
        | None, Some spread, Some means when study.Subject = OfGroups NoAnchor && spread.Ratio.Law.IsSome ->
            $"Box's M = {Show.decimals 2 spread.Ratio.Recommended.Statistic}; Wilks' lambda = {Show.significant means.Ratio.Criterion}."
        | None, _, _ -> ()

        if findings.HuynhFeldt.Value.IsFound then
            $"Mauchly's test for repeated measures is huynh-feldt / free; Greenhouse-Geisser epsilon = {Show.decimals 3 findings.Epsilon}."

        yield! findings.Absences

        for alone in Option.toList findings.MeansAlone.Value do
            $"Means, whatever the covariances: {alone}."

        match study.Shape.Tails with
        | NotNormal(_, k, _) ->
            $"Mardia's kurtosis is {Show.decimals 2 k.Relative} times its normal value (z = {Show.decimals 1 k.Z})."
        | Unseen
        | LikeNormal -> ()
    ]
    |> List.map Paragraph

/// One line for each set: its reliability under vc, and its common moments under mvc if that stands.
let private estimates (findings: Findings) =
    let study = findings.Study

    let common (r: Reliability) =
        match study.Fits |> List.tryFind _.Hypothesis.IsParallel with
        | Some fit when findings.Outcome.IsNotRejected ->
            let columns, known = (Frame.Of study.Data).Columns r.Set, fit.Known
            let i, j = columns[0], columns[1]
            let variance, covariance = known.CovarianceOf(0, i, i), known.CovarianceOf(0, i, j)
            let sd = sqrt variance
            $" If parallel: mean {Show.beside sd known.Mean[i]}, SD {Show.beside sd sd}, correlation {Show.decimals 2 (covariance / variance)}."
        | Some _
        | None -> ""

    let condition =
        if
            findings.Outcome.IsRejected
            && study.Tests
               |> List.exists (fun test -> test.Pair.Aspect.IsSpread && study.Settings.Rejects(findings.LogPOf test))
        then
            "were equal (rejected above)"
        else
            "are equal"

    match study.Subject, findings.Reliability with
    | (OfForms _ | OfOrders), [ r ] ->
        [ Paragraph $"Reliability if variances and covariances {condition}: {r}.{common r}" ]
    | (OfForms _ | OfOrders), several ->
        let each =
            [ for r in several -> $"{Show.decimals 2 r.Single.Estimate} ({Phrases.Shorten(r.Set[0], 12)}...)" ]

        [
            if not several.IsEmpty then
                Paragraph $"Reliability of one form, by set: {Phrases.List(each, 4)}."
        ]
    | OfModels, _ -> Tabulate.fits study.Fits
    | (OfFormsInGroups _ | OfGroups _), _ -> []

let private farRows (findings: Findings) : string list =
    Grounds.farRows
        findings.Study.Settings
        findings.Study.Bench
        findings.Decision.Evidence.Looks
        findings.DifferencesOfRest.IsSome

let private opening (findings: Findings) =
    Verdict(AnalysisWords.verdict findings)
    :: List.map
        Paragraph
        (farRows findings
         @ AnalysisWords.premise findings
         @ AnalysisWords.size findings
         @ AnalysisWords.practice findings)

let private pValues (findings: Findings) =
    Caption "The p-value of the verdict, and what it rests on."
    :: Tabulate.headline findings
    :: List.map Paragraph (Grounds.ofTest findings.Study.Headline.Ratio :: oddOneOut findings @ [ describe findings ])

let private brief (rows: int) (findings: Findings) =
    opening findings @ Tabulate.differences rows findings @ pValues findings @ estimates findings

let private full (illustrated: bool) (findings: Findings) =
    let study = findings.Study
    let test, anchor = study.Headline.Ratio, Fields.anchorOf study
    let widest = study.Fits |> List.maxBy _.Parameters

    [
        yield! opening findings
        yield! pValues findings

        if illustrated || not findings.Differences.IsEmpty then
            Heading "What differs"

        if illustrated then
            yield!
                Figures.moments study.Settings study.Shape (Figures.scales study) widest
                @ Figures.differences findings

        yield! Tabulate.differences System.Int32.MaxValue findings
        yield! Tabulate.leftOut findings

        if illustrated then
            yield! Figures.residuals widest test.Null
            yield! RowFigures.people study (Figures.scales study)
            Heading "The null law"
            Figures.density test

        yield! Tabulate.missingPatterns study.Data

        if findings.Differences.IsEmpty || study.Subject <> OfForms AllColumns then
            yield! Tabulate.columns study.Data

        if not findings.Reliability.IsEmpty then
            Heading "Reliability, if variances and covariances are equal"
            Tabulate.reliability findings

        Heading "Every test (null / alternative)"
        Tabulate.everyTest
            study
            [
                for test in Option.toList findings.Sphericity.Value.Test do
                    "spherical / free", test
                for test in Option.toList findings.HuynhFeldt.Value.Test do
                    "huynh-feldt / free", test
            ]

        yield! classics findings
        yield! Tabulate.fits study.Fits

        if not illustrated then
            for fit in study.Fits do
                Heading $"Means and covariances under {fit.Compiled.Name}"
                yield! fit.Tables System.Int32.MaxValue
                yield! Tabulate.named (study.Shape.Recommended(study.Settings, fit).NamedParameters)

                if not anchor.IsEmpty then
                    Tabulate.regressions anchor fit
    ]

let content (findings: Findings) : Content =
    let study = findings.Study

    let title =
        match study.Subject with
        | OfForms _
        | OfOrders -> "Are these forms parallel?"
        | OfFormsInGroups _
        | OfGroups NoAnchor -> "Are these groups alike?"
        | OfGroups _ -> "Are these groups' forms interchangeable?"
        | OfModels -> "Does the smaller model hold?"

    {
        Title = title
        Source = study.Data.Provenance.Name
        Paper = fun () -> Paper.ofAnalysis findings
        Notes = Cautions.ofStudy study
        Caveats =
            fun () ->
                farRows findings
                @ Cautions.incomplete study.Data
                @ Grounds.ofTest study.Headline.Ratio :: findings.Absences
        Inputs = study.Data.Provenance.Paths
        Blocks =
            function
            | Brief rows -> brief rows findings
            | depth -> full depth.IsIllustrated findings
        Fields = fun () -> Fields.analysis findings
    }
