/// Fits that succeed, or say why not.
module internal Wilks.Fitting

open Wilks.Kernel

/// A fit of a model nested in this one, if there is one, guards against a lower maximum.
let run (settings: Settings) (id: string) (model: CompiledModel) (nested: Fit option) (data: Summary) : Fit =
    settings.Cancellation.ThrowIfCancellationRequested()
    Diagnosis.check data model settings.Algorithm
    let rival = nested |> Option.map _.Solution |> Option.toObj
    let solution = Fitter.Fit(model.Model, data.Sample, settings.Algorithm, rival, settings.Cancellation)

    if solution.Succeeded then
        Diagnosis.checkFitted (Frame.Of data) model solution
        Fit(id, model, data, solution, settings)
    else
        Diagnosis.explain data model solution

/// Work on each model, threaded where many columns or patterns of missing values make it long. The first failure in order is raised.
let sideBySide (settings: Settings) (data: Summary) (work: 'T -> 'U) (models: 'T list) : 'U list =
    let inputs = List.toArray models
    let results: Result<'U, exn> option array = Array.create inputs.Length None

    let attempt (i: int) =
        try
            results[i] <- Some(Ok(work inputs[i]))
        with :? WilksException as refusal ->
            results[i] <- Some(Error refusal)

    if data.Sample.Strata.Count > 100 || data.Sample.Variables > 200 then
        Threads.For(inputs.Length, settings.Threads, attempt)

    [
        for input, result in Array.zip inputs results ->
            match result with
            | None -> work input
            | Some(Ok value) -> value
            | Some(Error refusal) -> raise refusal
    ]

let hypothesis (settings: Settings) (hypothesis: Hypothesis) (data: Summary) : Fit =
    let model = CompiledModel.Of(Frame.Of data, hypothesis)
    run settings model.Name model None data

/// The larger of two nested fits, refitted from the smaller's estimates should it have stopped below them.
let ordered (settings: Settings) (inner: Fit) (outer: Fit) : Fit =
    let isLower (fit: Fit) = fit.LogLikelihood < inner.LogLikelihood

    let best =
        if isLower outer && outer.Iterations > 0 then
            run settings outer.Id outer.Compiled (Some inner) outer.Data
        else
            outer

    let values = inner.Data.Sample.Count * float inner.Variables.Count
    let rounding = 1e-9 * (abs inner.LogLikelihood + values)

    if inner.LogLikelihood - best.LogLikelihood > rounding then
        Diagnosis.outOfOrder (Frame.Of inner.Data) inner.Compiled best.Compiled

    best
