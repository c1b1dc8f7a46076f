namespace Wilks

open System.Collections.Generic
open System.Text.Json.Serialization
open Wilks.Kernel

/// Why a fit stopped. A fit that fails is an error, never a result.
[<RequireQualifiedAccess>]
[<JsonConverter(typeof<TextConverter>)>]
type StoppingReason =
    /// The closed form needed no iteration.
    | ClosedForm
    /// The step fell below the tolerance.
    | Converged
    /// The step was tiny, and rounding hid any further gain.
    | Rounding
    /// The one-step estimator took its step.
    | OneStep

    /// The name of the case.
    override value.ToString() : string =
        match value with
        | ClosedForm -> "ClosedForm"
        | Converged -> "Converged"
        | Rounding -> "Rounding"
        | OneStep -> "OneStep"

/// A model fitted to data by maximum likelihood.
[<Sealed; StructuredFormatDisplay("{Display}")>]
[<JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)>]
type Fit
    internal
    (id: string, model: CompiledModel, data: Summary, solution: Solution, settings: Settings, sandwich: Row array option)
    =
    static let once (store: 'T option ref) (work: unit -> 'T) : 'T =
        store.Value <- store.Value |> Option.orElseWith (work >> Some)
        store.Value.Value

    let sample, pattern = data.Sample, model.Model.Pattern
    let identification = lazy (Identification.Of(sample, pattern))

    // The one-step estimator stops short of the maximum, where the curvature need not be definite.
    let usesObserved =
        match settings.Information with
        | Information.Automatic -> not (sample.IsComplete || settings.Method.IsOneStep)
        | Information.Observed -> true
        | Information.Expected -> false

    let normal = ref None

    let precisionIn (call: Call) : Precision =
        once normal (fun () ->
            Precision(sample, pattern, identification.Value, solution.Estimate.Value, usesObserved, call.Work))

    let ownPrecision (call: Call) : Precision =
        sandwich |> Option.map (precisionIn call).Sandwiched |> Option.defaultValue (precisionIn call)

    let censor (entries: Estimate) =
        let means =
            if data.HasMeans then
                identification.Value.Mean.Censor entries.Mean
            else
                Array.create entries.Mean.Length nan

        Estimate(entries.Variables, means, identification.Value.Covariance.Censor entries.Covariance)

    let known = lazy (censor solution.Estimate.Value)
    let own, robust = ref None, ref None
    let errorsIn (call: Call) = once own (fun () -> censor ((ownPrecision call).StandardErrors call.Token))

    let robustErrorsIn (call: Call) =
        once robust (fun () ->
            match data.Rows with
            | NonNull rows ->
                let all = defaultArg (Option.ofObj data.ClusterRows) rows.Weighted
                censor ((precisionIn call).Sandwiched(all).StandardErrors call.Token)
            | Null -> known.Value.Plus(nan, known.Value))

    let precision = lazy (ownPrecision (Call.Later settings))

    let errors, robustErrors =
        lazy (errorsIn (Call.Later settings)), lazy (robustErrorsIn (Call.Later settings))

    let named (precision: Lazy<Precision>) =
        [|
            for place in Option.toList (Option.ofObj solution.Estimate.Value.Place) do
                let points = place.Theta.Length / place.Curve.Parameters
                let frame = if points < sample.Groups then { Frame.Of data with Groups = [| "" |] } else Frame.Of data

                for g in 0 .. points - 1 do
                    let reported = place.Curve.Report(place.OfGroup g) |> Seq.toArray

                    let gradient (slope: Slope) =
                        Array.init place.Curve.Parameters (fun k -> if k = slope.Parameter then slope.Value else 0.0)

                    let errors = lazy (precision.Value.OfCurve(g, reported |> Array.map (_.Slope >> gradient)))

                    for k, parameter in Array.indexed reported ->
                        NamedParameter(frame, g, parameter, lazy errors.Value[k].Value)
        |]

    /// The model's name in JSON results.
    member _.Id: string = id

    /// The hypothesis that was fitted.
    member _.Hypothesis: Hypothesis = model.Hypothesis

    /// The names of the columns, in the order of the estimates.
    member _.Variables: IReadOnlyList<string> = data.Variables

    /// The maximum of ln L, with its constant.
    member _.LogLikelihood: float = -solution.Deviance / 2.0

    /// The number of parameters that the data identify.
    member _.Parameters: int = identification.Value.Parameters

    /// Akaike's criterion, -2 ln L + 2k for k parameters. Lower is better.
    member fit.Aic: float = solution.Deviance + 2.0 * float fit.Parameters

    /// Schwarz's criterion, -2 ln L + k ln N, where N counts people and not their scores.
    member fit.Bic: float = solution.Deviance + log sample.Count * float fit.Parameters

    /// The estimates of each group.
    member _.Groups: IReadOnlyList<GroupEstimate> =
        sample.Counts
        |> Array.mapi (fun g count -> GroupEstimate(Frame.Of data, g, count, known, errors, robustErrors))
        :> _

    /// The loadings and error variances of a congeneric model, or the ρ and variances of an autoregressive one; otherwise empty.
    member _.NamedParameters: IReadOnlyList<NamedParameter> =
        if pattern :? CurvedPattern then named precision else [||]

    /// The iteration that was used; Automatic for a closed form.
    member _.Method: FitMethod =
        match solution.Algorithm with
        | Algorithm.Scoring -> FitMethod.Scoring
        | Algorithm.Newton -> FitMethod.Newton
        | Algorithm.Em -> FitMethod.Em
        | Algorithm.OneStep -> FitMethod.OneStep
        | _ -> FitMethod.Automatic

    /// The number of iterations.
    member _.Iterations: int = solution.Iterations

    /// The size of the final gradient, measured by the information in one row, so that it has no units.
    member _.Gradient: float = solution.Gradient

    /// Why the fit stopped.
    member _.StoppingReason: StoppingReason =
        match solution.Stop, solution.Algorithm with
        | Stop.Converged, _ -> StoppingReason.Converged
        | Stop.Rounding, _ -> StoppingReason.Rounding
        | _, Algorithm.OneStep -> StoppingReason.OneStep
        | _ -> StoppingReason.ClosedForm

    member internal _.Compiled: CompiledModel = model
    member internal _.Data: Summary = data
    member internal _.Solution: Solution = solution
    member internal _.Identification: Identification = identification.Value

    /// The errors for normal scores.
    member internal _.Precision(call: Call) : Precision = precisionIn call

    /// Finds within a call the standard errors that would later take more than a moment: some 10⁹ multiply-adds.
    member internal _.Finish(call: Call) : unit =
        let rows, squares =
            float sample.Strata.Count + float pattern.Parameters, pown (float pattern.Parameters) 2

        let isSlow (steps: float) = steps > 1e9 && Curvature.IsAffordable pattern && not call.Settings.IsBrief

        if isSlow (rows * squares) then
            errorsIn call |> ignore

        if
            isSlow (float (Option.ofObj data.Rows |> Option.map _.Weighted.Length |> Option.defaultValue 0) * squares)
        then
            robustErrorsIn call |> ignore

    /// The same fit, with all its standard errors from the sandwich of these rows.
    member internal _.Sandwiched(rows: Row array) : Fit = Fit(id, model, data, solution, settings, Some rows)

    member internal _.NamedWith(errors: Precision) : NamedParameter array = named (lazy errors)

    /// The estimates, with NaN where the data identify none.
    member internal _.Known: Estimate = known.Value

    member internal _.KnowsMeanOf(total: Total) : bool =
        let struct (mean, _) = total.IsKnown(identification.Value, sample.Variables, sample.Groups)
        mean

    member internal _.KnowsVarianceOf(total: Total) : bool =
        let struct (_, variance) = total.IsKnown(identification.Value, sample.Variables, sample.Groups)
        variance

    /// The whole point, with arbitrary values where the data identify none.
    member internal _.Point: Estimate = solution.Estimate.Value

    /// Each group's means and the lower triangle of its covariances, for the first columns.
    member internal fit.Tables(most: int) : Block list =
        let shown = [ 0 .. min most data.Variables.Count - 1 ]

        [
            for group in fit.Groups do
                let mean, covariance = group.Mean, group.Covariance
                let sd i = sqrt covariance[i, i]

                let row i =
                    [ for j in shown -> if j <= i then Show.beside (sd i * sd j) covariance[i, j] else "" ]

                Table(
                    group.Name :: "Mean" :: [ for j in shown -> Phrases.Shorten(data.Variables[j], 12) ],
                    [ for i in shown -> data.Variables[i] :: Show.beside (sd i) mean[i] :: row i ]
                )
        ]

    /// The log-likelihood, and a table of means and covariances for each group.
    override fit.ToString() : string =
        Paragraph $"Model {model.Name}: ln L = {Show.decimals 3 fit.LogLikelihood}, {fit.Parameters} parameters"
        :: fit.Tables 12
        |> Text.render

    member internal fit.Display: string = "\n" + fit.ToString()
