/// -2 ln λ for two models on any sample, observed or simulated.
module internal Wilks.Statistics

open System.Threading
open Wilks.Kernel

/// The plain statistic, and Bartlett's; the same again where there is no modification.
[<Struct>]
type Both = { Plain: float; Modified: float }

/// Rounding can leave two equal maxima a hair out of order.
let ofSolutions (reduction: int option) (inner: Solution) (outer: Solution) : Both =
    let plain = max 0.0 (inner.Deviance - outer.Deviance)

    match reduction, inner.Closed, outer.Closed with
    | Some r, NonNull small, NonNull large ->
        { Plain = plain; Modified = max 0.0 (small.Deviance r - large.Deviance r) }
    | _ -> { Plain = plain; Modified = plain }

/// Gives a function that fits each model at most once, or None where a fit fails.
let onSample (cancellation: CancellationToken) (sample: Sample) : Checked -> Checked -> Both option =
    let solutions = System.Collections.Generic.Dictionary<Model, Solution>(HashIdentity.Reference)

    let solve (model: Checked) (rival: Solution | null) =
        if not (solutions.ContainsKey model.Model) then
            solutions[model.Model] <- Fitter.Fit(model.Model, sample, Algorithm.Automatic, rival, cancellation)

        solutions[model.Model]

    fun inner outer ->
        let small = solve inner null
        let large = solve outer (if small.Succeeded then small else null)

        if small.Succeeded && large.Succeeded then
            Some(ofSolutions (Nesting.bartlettReduction inner outer sample.Counts) small large)
        else
            None
