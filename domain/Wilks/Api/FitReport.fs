namespace Wilks

/// One model's estimates and standard errors. Recommended has those of the report.
[<Sealed>]
type FitReport internal (settings: Settings, shape: Shape, fit: Fit) =
    inherit Report(lazy (FitPage.content settings shape fit))
    let recommended = Normality.recommended settings shape fit

    /// The fit as the report gives it: its standard errors are the sandwich's where the scores are not normal.
    member _.Recommended: Fit = recommended

    /// The fit, with standard errors for normal scores.
    member _.Fit: Fit = fit

    static member internal Of(call: Call, hypothesis: Hypothesis, data: Summary) : FitReport =
        let fit = Compile.narrow [ hypothesis ] data |> Fitting.hypothesis call hypothesis
        FitReport(call.Settings, Normality.check call fit, fit)
