/// The report of one fitted model.
module internal Wilks.FitPage

let private errors (fit: Fit) =
    [
        for group in fit.Groups do
            let mean, covariance = group.MeanSe, group.CovarianceSe
            let all = [ 0 .. fit.Variables.Count - 1 ]
            let row i = [ for j in all -> if j <= i then Show.significant covariance[i, j] else "" ]

            Table(
                group.Name :: "Mean" :: [ for name in fit.Variables -> Phrases.Shorten(name, 12) ],
                [ for i in all -> fit.Variables[i] :: Show.significant mean[i] :: row i ]
            )
    ]

let content (settings: Settings) (shape: Shape) (fit: Fit) : Content =
    let data, robust = fit.Data, shape.IsDoubted settings
    let recommended, screenful = shape.Recommended(settings, fit), 6

    let blocks (depth: Depth) =
        let cut = depth.IsBrief && data.Variables.Count > screenful

        [
            Verdict $"""The model {fit.Compiled.Name}, fitted to {Phrases.Count(float data.Count, "row")}."""
            yield! Cautions.incomplete data |> List.map Paragraph
            yield! Tabulate.fits [ fit ]
            Paragraph $"AIC = {Show.decimals 2 fit.Aic}, BIC = {Show.decimals 2 fit.Bic}."
            yield! Tabulate.named recommended.NamedParameters
            if depth.IsIllustrated then
                yield! Figures.moments settings shape (Figures.apartInGroups data) fit
            Heading(
                "Means and covariances"
                + if cut then $" of the first {screenful} columns ({Remedy.Details} has all)" else ""
            )
            yield! fit.Tables(if cut then screenful else System.Int32.MaxValue)

            if not cut then
                Heading(
                    if robust then
                        "Their sandwich standard errors, since the scores are not normal"
                    else
                        "Their standard errors"
                )

                yield! errors recommended

            if not depth.IsBrief then
                yield! Tabulate.missingPatterns data
        ]

    let paper () =
        String.concat
            " "
            [
                $"A multivariate normal model ({Paper.model fit}) was fitted by maximum likelihood ({Sources.szatrowski}) to {data.Variables.Count} columns"
                $"(N = {Show.count (float data.Count)}): ln L = {Show.decimals 2 fit.LogLikelihood}, with {fit.Parameters} parameters, AIC = {Show.decimals 2 fit.Aic} and BIC = {Show.decimals 2 fit.Bic}."

                for named in
                    recommended.NamedParameters |> Seq.filter (fun named -> named.Column = "") |> Seq.truncate 4 do
                    let whose = if named.Group = "" then "" else $" in {named.Group}"
                    $"The estimate of {named.Name}{whose} was {Show.decimals 3 named.Estimate} (SE {Show.decimals 3 named.StandardError})."

                if robust then
                    "Standard errors are by the sandwich."

                yield! Paper.rows data
            ]

    {
        Title = "A fitted model."
        Source = data.Provenance.Name
        Paper = paper
        Notes = List.ofSeq data.Provenance.Notes @ Cautions.ofFits [ fit ]
        Caveats = fun () -> Cautions.incomplete data
        Inputs = data.Provenance.Paths
        Blocks = blocks
        Fields = fun () -> Fields.data data @ [ "models", Json.each (Fields.fit robust []) [ fit ] ]
    }
