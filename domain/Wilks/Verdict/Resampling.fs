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

let private sampler (call: Call) (nullFit: Fit) : PMethod * NullSamples =
    let data, model, fit, seed =
        nullFit.Data, nullFit.Compiled.Model, nullFit.Solution.Estimate, call.Settings.Seed

    match call.Settings.PMethod, model.Exchangeability with
    | PMethod.Parametric, _ -> PMethod.Parametric, NullSamples.Normal(data.Sample, fit, fit.Value, seed)
    | PMethod.Permutation, NonNull trades when trades.HoldsForScores model.Pattern ->
        PMethod.Permutation, NullSamples.Permuted(allRows data, data.Sample, model, fit, seed)
    | _ ->
        let free = MaximumLikelihood.ofHypothesis call Unrestricted data
        let bootstrap = Bootstrap(allRows data, free.Point, fit.Value)
        PMethod.Bootstrap, NullSamples(data.Sample, fit, (fun random -> bootstrap.Next(random).Reduce()), seed)

/// The resamples of each of these pairs of fits, by its position. Pairs with the same null share them.
let private resample (call: Call) (pairs: (Fit * Fit) list) : Map<int, Resamples> =
    require
        (not call.Settings.Method.IsOneStep)
        "Resampling compares maxima, so it cannot go with the one-step estimator."

    let underOneNull (part: Call) (nullFit: Fit, members: (int * (Fit * Fit)) list) =
        let models =
            [|
                for _, (inner, outer) in members -> Nesting.pair inner.Compiled outer.Compiled inner.Data.Sample.Counts
            |]

        let method, samples = sampler part nullFit

        List.ofArray (samples.Statistics(models, 0, part.Settings.Replicates, part.Work))
        |> List.map2
            (fun (index, _) values -> index, { Method = method; Values = Array.map Option.ofObj values })
            members

    call.InTurn(List.indexed pairs |> List.groupBy (snd >> fst), underOneNull) |> List.concat |> Map

/// The tests of these pairs of fits.
let tests (call: Call) (bench: Bench) (pairs: (Fit * Fit) list) : LikelihoodRatio list =
    let resamples = if call.Settings.Resamples then resample call pairs else Map.empty

    [
        for index, (inner, outer) in List.indexed pairs ->
            LikelihoodRatio(Observed.Plain(inner, outer), call.Settings, bench, resamples.TryFind index, None)
    ]
