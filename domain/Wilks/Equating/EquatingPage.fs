/// The report of a linear conversion.
module internal Wilks.EquatingPage

let content (equated: EquatingStudy.Equated) : Content =
    let fit, source, target, conversion = equated.Fit, equated.Source, equated.Target, equated.Line
    let toSd = conversion.ToSd
    let intercept, interceptSe = conversion.Convert 0.0, conversion.StandardError 0.0

    let errors =
        if equated.IsRobust then
            "Standard errors that allow for the scores' tails"
        else
            "Standard errors"

    let practice = if fit.Hypothesis.IsCounterbalanced then ", with order and practice allowed for" else ""
    let scores steps = EquatingStudy.tableScores steps fit source conversion

    let blocks (depth: Depth) =
        let sign, shown = (if intercept < 0.0 then "-" else "+"), scores (if depth.IsBrief then 12.0 else 60.0)

        let row x =
            [
                Phrases.Number x
                Show.beside toSd (conversion.Convert x)
                Show.beside (toSd / 10.0) (conversion.StandardError x)
            ]

        [
            Verdict
                $"To put {source.Title} on the scale of {target.Title}: {Show.decimals 4 conversion.Slope} × score {sign} {Show.beside (toSd / 100.0) (abs intercept)}."
            Paragraph(
                $"{errors}: slope {Show.significant conversion.SlopeSe}, intercept {Show.significant interceptSe}. "
                + $"N = {Show.count (float fit.Data.Count)}; moments under the model {fit.Compiled.Name}{practice}."
            )
            yield! Cautions.incomplete fit.Data |> List.map Paragraph
            Caption "Some scores, and what they convert to."
            Table([ "Score"; "Converted"; "Standard error" ], List.map row shown)
            if not depth.IsBrief then
                yield! Tabulate.columns fit.Data @ Tabulate.missingPatterns fit.Data
        ]

    let fields () =
        let entry x =
            [
                "score", Json.Number x
                "converted", Json.Number(conversion.Convert x)
                "se", Json.Number(conversion.StandardError x)
            ]

        Fields.data fit.Data
        @ [
            "equating",
            Json.Object
                [
                    "slope", Json.Number conversion.Slope
                    "intercept", Json.Number intercept
                    "slopeSe", Json.Number conversion.SlopeSe
                    "interceptSe", Json.Number interceptSe
                    "table", Json.each entry (scores 60.0)
                ]
            "models", Json.each (Fields.fit false []) [ fit ]
        ]

    // The model assumes equivalent groups, but the conversion needs only its regressions to carry over.
    let premise =
        [
            if source.Group <> target.Group && fit.Hypothesis.IsUnrestricted then
                "With no anchor, the conversion holds only if people were given their forms at random."

            yield! Cautions.ofOrders fit.Data

            for test in Option.toList equated.FailedPremise do
                if fit.Hypothesis.IsCounterbalanced then
                    $"Warning: a score depends on the form before it ({test.Recommended.Phrase}), which the conversion takes for a difference between the forms. Equate each person's first form alone, as groups."
                else
                    $"The groups differ on the anchor ({test.Recommended.Phrase}). The conversion adjusts for that, assuming that each form's regression on the anchor would be the same in every group."
        ]

    let paper () =
        let design, cited =
            match source.Group <> target.Group, fit.Hypothesis with
            | true, Unrestricted -> "taking the groups as drawn at random", Sources.gleserOlkin
            | true, _ -> "taking the groups as alike on the anchor", Sources.gleserOlkin
            | false, _ -> $"under {Paper.model fit}{practice}", Sources.szatrowski

        let confident (value: float) (error: float) =
            Paper.estimate 0.05 (Show.beside (10.0 * error)) (Interval.Around(value, Kernel.PairFigures.Z * error))

        String.concat
            " "
            [
                $"The scores of {source.Title} were equated linearly to those of {target.Title} (N = {Show.count (float fit.Data.Count)}), from means and SDs that were"
                $"estimated by maximum likelihood ({cited}), {design}."
                $"The slope was {confident conversion.Slope conversion.SlopeSe}, and the intercept {confident intercept interceptSe},"
                (if equated.IsRobust then "by sandwich standard errors." else "by the delta method.")

                for test in Option.toList equated.FailedPremise do
                    if fit.Hypothesis.IsCounterbalanced then
                        $"Scores depended on the form before them ({test.Recommended.Phrase}), which the conversion does not allow for."
                    else
                        $"The groups differed on the anchor ({test.Recommended.Phrase}), so the conversion assumes that each form's regression on the anchor is the same in every group."

                yield! Paper.ignoredOrder fit.Data @ Paper.rows fit.Data
            ]

    {
        Title = "Linear equating."
        Source = fit.Data.Provenance.Name
        Paper = paper
        Notes = List.ofSeq fit.Data.Provenance.Notes @ Cautions.ofFits [ fit ] @ premise
        Caveats = fun () -> Cautions.incomplete fit.Data
        Inputs = fit.Data.Provenance.Paths
        Blocks = blocks
        Fields = fields
    }
