/// -2 ln λ for two models on any sample, observed or simulated.
module internal Wilks.Statistics

open Wilks.Kernel

/// The plain statistic, and Bartlett's; the same again where there is no modification.
[<Struct>]
type PlainAndModified = { Plain: float; Modified: float }

/// Rounding can leave two equal maxima a hair out of order. Fitting.ordered has refused anything worse.
let ofSolutions (reduction: int option) (inner: Solution) (outer: Solution) : PlainAndModified =
    let plain = max 0.0 (inner.Deviance - outer.Deviance)

    match reduction, inner.Closed, outer.Closed with
    | Some r, NonNull small, NonNull large ->
        { Plain = plain; Modified = max 0.0 (small.Deviance r - large.Deviance r) }
    | _ -> { Plain = plain; Modified = plain }

/// Gives a function that fits each model at most once, or None where a fit fails. The smaller model starts from a
/// member of it, and the larger from the smaller's fit.
let onSample
    (work: Work)
    (start: Lazy<Estimate>)
    (sample: Sample)
    : CompiledModel -> CompiledModel -> PlainAndModified option =
    let solutions = System.Collections.Generic.Dictionary<Model, Solution>(HashIdentity.Reference)

    let solve (model: CompiledModel) (start: Lazy<Estimate>) =
        if not (solutions.ContainsKey model.Model) then
            solutions[model.Model] <- Fitter.Refit(model.Model, sample, start, work)

        Some solutions[model.Model] |> Option.filter _.Succeeded

    fun inner outer ->
        let reduction = Nesting.bartlettReduction inner outer sample.Counts

        solve inner start
        |> Option.bind (fun small -> solve outer small.Estimate |> Option.map (ofSolutions reduction small))
