namespace Wilks

/// One model's estimates and standard errors.
[<Sealed>]
type FitReport internal (settings: Settings, shape: Deferred<Shape>, fit: Fit) =
    inherit Report(lazy (FitPage.content settings shape.Value fit))

    /// The fit.
    member _.Fit: Fit = fit

    static member internal Of(call: Settings, hypothesis: Hypothesis, data: Summary) : FitReport =
        let fit = Compile.narrow [ hypothesis ] data |> Fitting.hypothesis call hypothesis
        let shape = Deferred(call, Normality.check fit)

        if call.IsWatched then
            Normality.precision call (shape.Within call) fit |> ignore

        FitReport(call.Detached(), shape, fit)
