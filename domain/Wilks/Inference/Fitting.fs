/// Fits that succeed, or say why not.
module internal Wilks.Fitting

open Wilks.Kernel

/// A fit of a model nested in this one, if there is one, guards against a lower maximum.
let run (call: Call) (id: string) (model: CompiledModel) (nested: Fit option) (data: Summary) : Fit =
    call.StopIfCancelled()
    Diagnosis.check data model call.Settings.Algorithm
    let rival = nested |> Option.map _.Solution |> Option.toObj
    let solution = Fitter.Fit(model.Model, data.Sample, call.Settings.Algorithm, rival, call.Work)

    if solution.Succeeded then
        Diagnosis.checkFitted (Frame.Of data) model solution
        Fit(id, model, data, solution, call.Settings, None)
    else
        Diagnosis.explain data model solution

let hypothesis (call: Call) (hypothesis: Hypothesis) (data: Summary) : Fit =
    let model = CompiledModel.Of(Frame.Of data, hypothesis)
    run call model.Name model None data

/// The larger of two nested fits, refitted from the smaller's estimates should it have stopped below them.
let ordered (call: Call) (inner: Fit) (outer: Fit) : Fit =
    let isLower (fit: Fit) = fit.LogLikelihood < inner.LogLikelihood

    let best =
        if isLower outer && outer.Iterations > 0 then
            run call outer.Id outer.Compiled (Some inner) outer.Data
        else
            outer

    let values = inner.Data.Sample.Count * float inner.Variables.Count
    let rounding = Tolerances.Typed * (abs inner.LogLikelihood + values)

    if inner.LogLikelihood - best.LogLikelihood > rounding then
        Diagnosis.outOfOrder (Frame.Of inner.Data) inner.Compiled best.Compiled

    best
