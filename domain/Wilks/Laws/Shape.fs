namespace Wilks

open Wilks.Kernel
open Wilks.Tables

/// What the rows show about the law of the scores.
[<NoComparison>]
type internal Tails =
    /// A summary has no rows, and a tiny sample shows nothing.
    | Unseen
    | LikeNormal
    | NotNormal of Abnormality * Kurtosis * WeighedRows

/// What the rows show, apart from any hypothesis.
[<NoComparison>]
type internal Shape =
    {
        Tails: Tails
        /// The free fit, against which the rows were judged.
        Free: Estimate
        /// Sought only where the scores are not normal, since the likelihood of normal ones allows for it.
        GapCause: GapCause option
        /// Set if rows belong together.
        Clusters: Clusters option
    }

    member shape.Sign: Sign option =
        match shape.Tails with
        | NotNormal(abnormality, _, _) -> Some abnormality.Sign
        | Unseen
        | LikeNormal -> None

    /// Gaps that follow skewed or bounded scores.
    member shape.CrookedGaps: GapCause option =
        if shape.Sign = Some Sign.OtherTails then None else shape.GapCause

    /// Whether intervals and p-values should do without normal, independent rows.
    member shape.IsDoubted(settings: Settings) : bool =
        settings.Calibrate && (shape.Tails.IsNotNormal || shape.Clusters.IsSome)

    member private shape.SandwichRows(settings: Settings) : Row array option =
        match shape.Clusters, shape.Tails with
        | _ when not settings.Calibrate -> None
        | Some clusters, _ -> Some clusters.Rows
        | None, NotNormal(_, _, rows) -> Some rows.Weighted
        | None, (Unseen | LikeNormal) -> None

    /// The errors that intervals use: the sandwich where the scores are doubted.
    member shape.Errors(settings: Settings, normal: Precision) : Precision =
        shape.SandwichRows settings |> Option.map normal.Sandwiched |> Option.defaultValue normal

    /// The fit with those errors.
    member shape.Recommended(settings: Settings, fit: Fit) : Fit =
        shape.SandwichRows settings |> Option.map fit.Sandwiched |> Option.defaultValue fit
