/// Samples in which a null is true, for p-values that need no law.
module internal Wilks.Resampling

open System
open Wilks.Kernel

/// The rows that a summary kept: all of them, or a random sample.
let rowsOf (data: Summary) : RowSet option =
    data.Provenance.Rows
    |> Option.ofObj
    |> Option.map (fun kept -> RowSet.Of(kept.Rows, data.Variables.Count, data.Groups.Count))

let private allRows (data: Summary) =
    match data.Provenance.Rows, rowsOf data with
    | NonNull kept, Some rows when kept.AreAll -> rows
    | NonNull _, _ -> refuse "The bootstrap and permutations need every row. Read the data with KeepRows set."
    | _ ->
        refuse
            $"The bootstrap and permutations need the rows, and {Phrases.Printable data.Provenance.Name} holds only their moments. Use --resample parametric."

/// What a hypothesis makes exchangeable: forms within rows, rows between groups, or both.
let private shuffle (frame: Frame) (hypothesis: Hypothesis) (rows: RowSet) : (Random -> RowSet) option =
    let ofForms (forms: Forms) =
        let sets = SymmetricModels.sets frame forms

        let orbits =
            if forms.IsCrossed then
                [| Array.transpose sets |]
            else
                Array.map (Array.chunkBySize 1) sets

        let permute = Permutations.OfForms(rows, orbits)
        fun random -> permute.Invoke(rows, random)

    match hypothesis with
    | Parallel forms -> Some(ofForms forms)
    | Patterned(Means.Equal, Covariances.Compound) -> Some(ofForms AllColumns)
    | GroupsAlike -> Some(fun random -> Permutations.OfGroups(rows, random))
    | ParallelAndAlike forms ->
        let withinRows = ofForms forms
        Some(fun random -> Permutations.OfGroups(withinRows random, random))
    | _ -> None

let private sampler (settings: Settings) (nullFit: Fit) : PMethod * (Random -> Sample) =
    let data = nullFit.Data

    if settings.PMethod = PMethod.Parametric then
        PMethod.Parametric, NormalDraws(data.Sample, nullFit.Point).Next
    else
        let rows = allRows data

        match
            if settings.PMethod = PMethod.Permutation then
                shuffle (Frame.Of data) nullFit.Hypothesis rows
            else
                None
        with
        | Some permute -> PMethod.Permutation, (fun random -> (permute random).Reduce())
        | None ->
            let bootstrap = Bootstrap(rows, (Fitting.hypothesis settings Unrestricted data).Point, nullFit.Point)
            PMethod.Bootstrap, (fun random -> bootstrap.Next(random).Reduce())

/// The tests of these pairs of fits. Pairs with the same null share their resamples.
let tests (settings: Settings) (pairs: (Fit * Fit) list) : LikelihoodRatio list =
    let resample (nullFit: Fit, members: (int * (Fit * Fit)) list) (settings: Settings) =
        let method, draw = sampler settings nullFit

        let trials =
            settings.Trials(fun random ->
                let statistic = Statistics.onSample settings.Cancellation (draw random)
                [| for _, (inner, outer) in members -> statistic inner.Checked outer.Checked |])

        members
        |> List.mapi (fun k (index, _) -> index, { Method = method; Values = trials |> Array.map (Array.item k) })

    let inPart (parts: int) (part: int) =
        let own = settings.Frozen()

        for whole in Option.ofObj settings.Progress |> Option.toList do
            own.Progress <-
                { new IProgress<float> with
                    member _.Report share = whole.Report((float part + share) / float parts)
                }

        own

    let resamples =
        match settings.PMethod with
        | PMethod.Exact
        | PMethod.ChiSquare -> Map.empty
        | _ ->
            require
                (not settings.Method.IsOneStep)
                "Resampling compares maxima, so it cannot go with the one-step estimator."

            let byNull = List.indexed pairs |> List.groupBy (snd >> fst)

            byNull
            |> List.mapi (fun part group -> resample group (inPart byNull.Length part))
            |> List.concat
            |> Map

    pairs
    |> List.mapi (fun index (inner, outer) ->
        LikelihoodRatio(inner, outer, LikelihoodRatio.LawOf(inner, outer), settings.PMethod, resamples.TryFind index))
