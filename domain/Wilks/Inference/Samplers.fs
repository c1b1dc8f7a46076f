namespace Wilks

open System
open Wilks.Kernel

/// How samples in which the null is true are drawn.
[<NoComparison; NoEquality>]
type internal Sampler =
    | OneByOne of (Random -> Sample)
    /// Permutations for models that all have closed forms.
    | InLanes of LanePermutations

module internal Samplers =
    /// Permutations under a null fit, for its tests against these models.
    let permuting (rows: RowSet) (trades: Exchangeability) (nullFit: Fit) (others: CompiledModel list) : Sampler =
        let areExplicit =
            nullFit.Compiled :: others |> List.forall (fun model -> not (isNull model.Model.ClosedForm))

        if areExplicit && LanePermutations.Suits(nullFit.Data.Sample, trades) then
            InLanes(LanePermutations(rows, trades, nullFit.Point))
        else
            OneByOne(Permutations.Of(rows, trades, nullFit.Compiled.Model.Pattern, nullFit.Point).Invoke)

    let private inLanes
        (call: Call)
        (lanes: LanePermutations)
        (counts: float array)
        (pairs: (CompiledModel * CompiledModel) list)
        (first: int)
        (count: int)
        =
        let weighings (inner: CompiledModel, outer: CompiledModel) =
            let both reduction =
                struct (nonNull inner.Model.ClosedForm, reduction), struct (nonNull outer.Model.ClosedForm, reduction)

            both 0, both (defaultArg (Nesting.bartlettReduction inner outer counts) 0)

        let models =
            [|
                for (a, b), (c, d) in List.map weighings pairs do
                    yield! [ a; b; c; d ]
            |]
            |> Array.distinct

        let deviances = lanes.Deviances(models, first, count, call.Settings.Seed, call.Work)

        let ofModel model = deviances[Array.findIndex ((=) model) models]

        let statistics (inner, outer) =
            Array.map2 (fun small large -> max 0.0 (small - large)) (ofModel inner) (ofModel outer)

        let paired (plain: float) (modified: float) : Statistics.PlainAndModified option =
            if Double.IsNaN plain then None else Some { Plain = plain; Modified = modified }

        [
            for plain, modified in List.map weighings pairs ->
                Array.map2 paired (statistics plain) (statistics modified)
        ]

    /// For each pair, the statistics of the samples with these numbers; None where one could not be fitted. The pairs share their null.
    let statistics
        (call: Call)
        (sampler: Sampler)
        (design: Sample)
        (truth: Lazy<Estimate>)
        (pairs: (CompiledModel * CompiledModel) list)
        (first: int, count: int)
        : Statistics.PlainAndModified option array list =
        match sampler with
        | InLanes lanes -> inLanes call lanes design.Counts pairs first count
        | OneByOne draw ->
            let trial (own: Call) (random: Random) =
                let statistic = Statistics.onSample own.Work truth (draw random)
                [| for inner, outer in pairs -> statistic inner outer |]

            let trials = call.Trials(first, count, trial)
            List.init pairs.Length (fun k -> trials |> Array.map (Array.item k))
