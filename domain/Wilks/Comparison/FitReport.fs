namespace Wilks

/// One model's estimates and standard errors. Recommended has those of the report.
[<Sealed>]
type FitReport internal (settings: Settings, shape: Shape, fit: Fit, recommended: Fit) =
    inherit Report(lazy (FitPage.content settings shape fit))

    /// The fit as the report gives it: its standard errors are the sandwich's where the scores are not normal.
    member _.Recommended: Fit = recommended

    /// The fit, with standard errors for normal scores.
    member _.Fit: Fit = fit

    static member internal Of(call: Call, hypothesis: Hypothesis, data: Summary) : FitReport =
        let fit = Compile.narrow [ hypothesis ] data |> MaximumLikelihood.ofHypothesis call hypothesis
        let shape = Normality.check call fit
        let recommended = shape.Recommended(call.Settings, fit)
        fit.Finish call
        recommended.Finish call
        FitReport(call.Settings, shape, fit, recommended)
