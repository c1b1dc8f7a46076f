namespace Wilks

module internal FitPage =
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

    let content (alpha: float) (fit: Fit) : Content =
        let data = fit.Data
        let screenful = 6

        let blocks (depth: Depth) =
            let cut = depth.IsBrief && data.Variables.Count > screenful

            [
                Verdict $"""The model {fit.Checked.Name}, fitted to {Phrases.Count(float data.Count, "row")}."""
                yield! Cautions.incomplete data |> List.map Paragraph
                Tabulate.fits [ fit ]
                if depth.IsIllustrated then
                    yield! Figures.moments alpha fit
                Heading(
                    "Means and covariances"
                    + if cut then $" of the first {screenful} columns (--details has all)" else ""
                )
                yield! fit.Tables(if cut then screenful else System.Int32.MaxValue)

                if not cut then
                    Heading "Their standard errors"
                    yield! errors fit

                if not depth.IsBrief then
                    yield! Tabulate.missingPatterns data
            ]

        {
            Title = "A fitted model"
            Notes = List.ofSeq data.Notes @ Cautions.ofFits [ fit ]
            Caveats = Cautions.incomplete data
            Inputs = data.Provenance.Paths
            Blocks = blocks
            Fields = fun () -> Fields.data data @ [ "models", Json.each (Fields.fit []) [ fit ] ]
        }

/// One model's estimates and standard errors.
[<Sealed>]
type FitReport internal (alpha: float, fit: Fit) =
    inherit Report(FitPage.content alpha fit)

    /// The fit.
    member _.Fit: Fit = fit

    static member internal Of(settings: Settings, hypothesis: Hypothesis, data: Summary) : FitReport =
        let settings = settings.Frozen()
        FitReport(settings.Alpha, Compile.narrow [ hypothesis ] data |> Fitting.hypothesis settings hypothesis)
