/// Fits that succeed, or say why not.
module internal Wilks.MaximumLikelihood

open Wilks.Kernel

/// A fit of a model nested in this one, if there is one, guards against a lower maximum.
let ofModel (call: Call) (id: string) (model: CompiledModel) (nested: Fit option) (data: Summary) : Fit =
    call.StopIfCancelled()
    Diagnosis.check data model call.Settings.Algorithm
    let rival = nested |> Option.map _.Solution |> Option.toObj
    let solution = Fitter.Fit(model.Model, data.Sample, call.Settings.Algorithm, rival, call.Work)

    if solution.Succeeded then
        Diagnosis.checkFitted (Frame.Of data) model solution
        Fit(id, model, data, solution, call.Settings, None)
    else
        Diagnosis.explain data model solution

let ofHypothesis (call: Call) (hypothesis: Hypothesis) (data: Summary) : Fit =
    let model = CompiledModel.Of(Frame.Of data, hypothesis)
    ofModel call model.Name model None data

/// The larger of two nested fits, refitted from the smaller's estimates should it have stopped below them.
let ordered (call: Call) (inner: Fit) (outer: Fit) : Fit =
    let isLower (fit: Fit) = fit.LogLikelihood < inner.LogLikelihood

    let best =
        if isLower outer && outer.Iterations > 0 then
            ofModel call outer.Id outer.Compiled (Some inner) outer.Data
        else
            outer

    let values = inner.Data.Sample.Count * float inner.Variables.Count
    let rounding = Tolerances.Typed * (abs inner.LogLikelihood + values)

    if inner.LogLikelihood - best.LogLikelihood > rounding then
        Diagnosis.outOfOrder (Frame.Of inner.Data) inner.Compiled best.Compiled

    best

/// Refits the larger model of each pair from the smaller, where it has stopped below that.
let inOrder (call: Call) (pairs: (Hypothesis * Hypothesis) list) (apart: Fit list) : Fit list =
    let find (fits: Fit list) (hypothesis: Hypothesis) = fits |> List.find (fun fit -> fit.Hypothesis = hypothesis)

    let mend (fits: Fit list) (inner: Hypothesis, outer: Hypothesis) =
        [ for fit in fits -> if fit.Hypothesis = outer then ordered call (find fits inner) fit else fit ]

    pairs |> List.sortBy (fun (inner, _) -> (find apart inner).Parameters) |> List.fold mend apart

/// The models of a question, in its order. Without means, only those of the tests that need none are fitted.
let ofQuestion (call: Call) (question: Question) (data: Summary) : Fit list =
    let frame = Frame.Of data

    let models =
        [
            for id, hypothesis in Questions.hypotheses frame question -> id, CompiledModel.Of(frame, hypothesis)
        ]

    let model (hypothesis: Hypothesis) = models |> List.map snd |> List.find (fun own -> own.Hypothesis = hypothesis)

    if question.Subject.IsOfModels then
        Nesting.verify (model question.Headline.Inner) (model question.Headline.Outer)

    let possible =
        question.Tests @ question.Factors
        |> List.filter (fun pair -> data.HasMeans || (model pair.Inner).Model.Pattern.HasFreeMeans)

    // If no test is possible, the headline's fit says why.
    let pairs =
        [
            for pair in (if possible.IsEmpty then [ question.Headline ] else possible) -> pair.Inner, pair.Outer
        ]

    let needed =
        models
        |> List.filter (fun (_, own) -> pairs |> List.exists (fun (a, b) -> List.contains own.Hypothesis [ a; b ]))

    // The largest model comes first, because its demands on the data are the ones to report.
    needed
    |> List.sortByDescending (fun (_, own) -> own.Model.Pattern.Parameters)
    |> List.map (fun (id, own) -> ofModel call id own None data)
    |> inOrder call (List.distinct pairs)
    |> List.sortBy (fun fit -> needed |> List.findIndex (fun (_, own) -> own.Hypothesis = fit.Hypothesis))

/// Each model with each larger one that contains it.
let nested (fits: Fit list) : (Hypothesis * Hypothesis) list =
    [
        for inner, outer in List.allPairs fits fits do
            if
                inner.Parameters < outer.Parameters
                && outer.Compiled.Model.Pattern.Contains inner.Compiled.Model.Pattern
            then
                inner.Hypothesis, outer.Hypothesis
    ]

/// Those of the same models that can be fitted to other rows.
let again (call: Call) (fits: Fit list) (data: Summary) : Fit list =
    let refit (fit: Fit) =
        attempt (fun () -> ofModel call fit.Id fit.Compiled None data) |> Result.toOption

    let apart = List.choose refit fits
    let pairs = if apart |> List.exists (fun fit -> fit.Iterations > 0) then nested apart else []
    attempt (fun () -> inOrder call pairs apart) |> Result.defaultValue []
