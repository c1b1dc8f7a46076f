/// The report of a linear conversion.
module internal Wilks.EquatingPage

let content (equated: Conversion.Equated) : Content =
    let fit, source, target, conversion = equated.Fit, equated.Source, equated.Target, equated.Line
    let toSd = conversion.ToSd
    let intercept, interceptSe = conversion.Convert 0.0, conversion.StandardError 0.0

    let errors =
        if equated.IsRobust then
            "Standard errors that allow for the scores' tails"
        else
            "Standard errors"

    let scores steps = Conversion.tableScores steps fit source conversion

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
                + $"N = {Show.count (float fit.Data.Count)}; moments under the model {fit.Compiled.Name}."
            )
            yield! Cautions.incomplete fit.Data |> List.map Paragraph
            Table([ "Score"; "Converted"; "Standard error" ], List.map row shown)
            if not depth.IsBrief then
                yield! Tabulate.missingPatterns fit.Data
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

            for test in Option.toList equated.FailedPremise do
                $"The groups differ on the anchor ({test.Recommended.Phrase}). The conversion adjusts for that, assuming that each form's regression on the anchor would be the same in every group."
        ]

    {
        Title = "Linear equating"
        Notes = List.ofSeq fit.Data.Provenance.Notes @ Cautions.ofFits [ fit ] @ premise
        Caveats = fun () -> Cautions.incomplete fit.Data
        Inputs = fit.Data.Provenance.Paths
        Blocks = blocks
        Fields = fields
    }
