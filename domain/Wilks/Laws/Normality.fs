/// Whether the rows look normal, and if not, how.
module internal Wilks.Normality

open Wilks.Kernel
open Wilks.Tables

/// Fewer people than this say nothing about tails that an interval could use.
[<Literal>]
let FewestForSandwich = 10.0

/// The free fit, which is quick to reach from any other; that other where there is none.
let private widest (call: Call) (fit: Fit) : Estimate =
    if fit.Compiled.Model.Pattern.IsFree then
        fit.Point
    else
        let free = Compile.build (Frame.Of fit.Data) Unrestricted
        let solution = Fitter.Refit(free, fit.Data.Sample, fit.Solution.Estimate, call.Work)
        if solution.Succeeded then solution.Estimate.Value else fit.Point

let check (call: Call) (fit: Fit) : Shape =
    let data = fit.Data
    let free = if isNull data.Rows then fit.Point else widest call fit

    let tailsOf (rows: WeighedRows) =
        match
            Kurtosis.Of(rows.Weighted, Residuals(free).Distances(rows.Weighted, call.Work.Threads), data.Sample.Counts)
        with
        | Null -> Unseen
        | NonNull kurtosis ->
            match Abnormality.Of(rows.Weighted, free, kurtosis, not data.Sample.IsComplete) with
            | NonNull found -> NotNormal(found, kurtosis, rows)
            | Null -> LikeNormal

    let tails = Option.ofObj data.Rows |> Option.map tailsOf |> Option.defaultValue Unseen

    {
        Tails = tails
        Free = free
        GapCause =
            match tails with
            | NotNormal(_, _, rows) ->
                Option.ofObj (Missingness.Of(data.Sample, defaultArg (Option.ofObj data.ClusterRows) rows.Weighted))
            | Unseen
            | LikeNormal -> None
        Clusters = Option.ofObj (Clusters.Of data.ClusterRows)
    }
