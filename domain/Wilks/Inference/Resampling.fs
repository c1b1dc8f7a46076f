/// The resampling that a user asks for by name.
module internal Wilks.Resampling

open Wilks.Kernel

let private allRows (data: Summary) =
    match data.Rows with
    | NonNull rows when rows.AreAll ->
        Limits.CheckResampled(data.Sample.Count, data.Variables.Count, data.Provenance.Name)
        RowSet.Of(rows.Weighted, data.Variables.Count, data.Groups.Count)
    | NonNull _ -> refuse "The bootstrap and permutations need every row. Read the data with ReadOptions.KeepRows set."
    | Null ->
        refuse
            $"The bootstrap and permutations need the rows, and {Phrases.Printable data.Provenance.Name} holds only their moments. Use {Remedy.Parametric}."

let private sampler (call: Call) (nullFit: Fit) (others: CompiledModel list) : PMethod * Sampler =
    let data, model = nullFit.Data, nullFit.Compiled.Model

    match call.Settings.PMethod, model.Exchangeability with
    | PMethod.Parametric, _ -> PMethod.Parametric, OneByOne(NormalDraws(data.Sample, nullFit.Point).Next)
    | PMethod.Permutation, NonNull trades when trades.HoldsForScores model.Pattern ->
        PMethod.Permutation, Samplers.permuting (allRows data) trades nullFit others
    | _ ->
        let bootstrap =
            Bootstrap(allRows data, (Fitting.hypothesis call Unrestricted data).Point, nullFit.Point)

        PMethod.Bootstrap, OneByOne(fun random -> bootstrap.Next(random).Reduce())

/// The resamples of each of these pairs of fits, by its position. Pairs with the same null share them.
let private resample (call: Call) (pairs: (Fit * Fit) list) : Map<int, Resamples> =
    require
        (not call.Settings.Method.IsOneStep)
        "Resampling compares maxima, so it cannot go with the one-step estimator."

    let underOneNull (part: Call) (nullFit: Fit, members: (int * (Fit * Fit)) list) =
        let models = [ for _, (inner, outer) in members -> inner.Compiled, outer.Compiled ]
        let method, drawn = sampler part nullFit (List.map snd models)

        Samplers.statistics
            part
            drawn
            nullFit.Data.Sample
            nullFit.Solution.Estimate
            models
            (0, part.Settings.Replicates)
        |> List.map2 (fun (index, _) values -> index, { Method = method; Values = values }) members

    call.InTurn(List.indexed pairs |> List.groupBy (snd >> fst), underOneNull) |> List.concat |> Map

/// The tests of these pairs of fits.
let tests (call: Call) (shape: Shape) (pairs: (Fit * Fit) list) : LikelihoodRatio list =
    let resamples = if call.Settings.Resamples then resample call pairs else Map.empty

    [
        for index, (inner, outer) in List.indexed pairs ->
            LikelihoodRatio(Observed.Plain(inner, outer), call.Settings, shape, resamples.TryFind index, None)
    ]
