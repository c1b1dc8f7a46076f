/// Where a hypothesis meets the variables. It is checked once, and becomes a pattern with, if it has one, a closed form.
module internal Wilks.Compile

open Wilks.Kernel
open Wilks.SymmetricModels

let meansByName: (string * Means) list =
    [ "free", Means.Free; "equal", Means.Equal; "linear", Means.Linear; "zero", Means.Zero ]

let covariancesByName: (string * Covariances) list =
    [
        "free", Covariances.Free
        "compound", Covariances.Compound
        "tau-equivalent", Covariances.TauEquivalent
        "toeplitz", Covariances.Toeplitz
        "circular", Covariances.Circular
        "diagonal", Covariances.Diagonal
        "spherical", Covariances.Spherical
        "huynh-feldt", Covariances.HuynhFeldt
        "congeneric", Covariances.Congeneric
        "ar1", Covariances.Ar1
        "ar1-heterogeneous", Covariances.Ar1Heterogeneous
    ]

let ordersByName: (string * OrderModel) list =
    [
        "mvc", OrderModel.Parallel
        "additive", OrderModel.Additive
        "vc", OrderModel.EqualCovariances
        "free", OrderModel.Unrestricted
    ]

let private nameIn (table: (string * 'T) list) (value: 'T) =
    table |> List.tryFind (snd >> (=) value) |> Option.map fst |> Option.defaultValue "custom"

[<TailCall>]
let rec private meansName (prefix: string) (means: Means) : string =
    match means with
    | Means.Common own -> meansName "common-" own
    | _ -> prefix + nameIn meansByName means

[<TailCall>]
let rec private covariancesName (prefix: string) (covariances: Covariances) : string =
    match covariances with
    | Covariances.Common own -> covariancesName "common-" own
    | Covariances.Banded lag -> $"{prefix}banded:{lag}"
    | _ -> prefix + nameIn covariancesByName covariances

/// The short name of a hypothesis in reports and JSON.
let name (groups: int) (hypothesis: Hypothesis) : string =
    match hypothesis with
    | Unrestricted -> "free"
    | Parallel _ -> if groups = 1 then "mvc" else "symmetric"
    | EqualCovariances _ -> if groups = 1 then "vc" else "symmetric-vc"
    | ParallelAndAlike _ -> "equal-mvc"
    | ParallelWithCommonCovariance _ -> "equal-vc"
    | GroupsAlike -> "mvc"
    | CommonCovariance -> "vc"
    | CommonCovarianceAndAnchorMean _ -> "vc-anchor-m"
    | AnchorAlike _ -> "anchor-mvc"
    | CommonAnchorCovariance _ -> "anchor-vc"
    | SubtestsAlike _ -> "design"
    | Patterned(means, covariances) -> meansName "" means + "/" + covariancesName "" covariances
    | NamedPattern(name, _, _, _) -> Phrases.Printable name
    | Replicated _ -> "replicates"
    | SamePrecision _ -> "same-precision"
    | SameSpread _ -> "same-spread"
    | Interchangeable _ -> "interchangeable"
    | Counterbalanced model -> nameIn ordersByName model

let private namedBy (hypothesis: Hypothesis) : string list option =
    match hypothesis with
    | Parallel forms
    | EqualCovariances forms
    | Replicated forms
    | SamePrecision forms
    | SameSpread forms
    | Interchangeable forms
    | ParallelAndAlike forms
    | ParallelWithCommonCovariance forms -> Layouts.columns forms
    | NamedPattern(_, columns, _, _) -> if columns.IsEmpty then None else Some columns
    | Unrestricted
    | GroupsAlike
    | CommonCovariance
    | CommonCovarianceAndAnchorMean _
    | AnchorAlike _
    | CommonAnchorCovariance _
    | SubtestsAlike _
    | Counterbalanced _
    | Patterned _ -> None

[<TailCall>]
let rec private dependsOnLags (covariances: Covariances) : bool =
    match covariances with
    | Covariances.Common own -> dependsOnLags own
    | Covariances.Ar1
    | Covariances.Ar1Heterogeneous
    | Covariances.Toeplitz
    | Covariances.Banded _
    | Covariances.Circular -> true
    | Covariances.Free
    | Covariances.Compound
    | Covariances.TauEquivalent
    | Covariances.Diagonal
    | Covariances.Spherical
    | Covariances.Labels _
    | Covariances.Basis _
    | Covariances.Congeneric
    | Covariances.HuynhFeldt -> false

/// Whether the columns' times have a say in a hypothesis.
let usesTimes (hypothesis: Hypothesis) : bool =
    match hypothesis with
    | Patterned(means, covariances)
    | NamedPattern(_, _, means, covariances) ->
        List.contains means [ Means.Linear; Means.Common Means.Linear ] || dependsOnLags covariances
    | Unrestricted
    | Parallel _
    | EqualCovariances _
    | ParallelAndAlike _
    | ParallelWithCommonCovariance _
    | GroupsAlike
    | CommonCovariance
    | CommonCovarianceAndAnchorMean _
    | AnchorAlike _
    | CommonAnchorCovariance _
    | SubtestsAlike _
    | Replicated _
    | SamePrecision _
    | SameSpread _
    | Counterbalanced _
    | Interchangeable _ -> false

/// The columns that the first hypothesis to name any is about.
let columnsOf (hypotheses: Hypothesis list) : string list option = List.tryPick namedBy hypotheses

let narrow (hypotheses: Hypothesis list) (data: Summary) : Summary =
    match columnsOf hypotheses with
    | Some columns -> data.Select columns
    | None -> data

let build (frame: Frame) (hypothesis: Hypothesis) : Model =
    let pooled tiers =
        if frame.K < 2 then
            refuse (
                (if frame.Groups[0] = "" then
                     "The data are one sample"
                 else
                     $"There is only one group, {Phrases.Quote frame.Groups[0]}")
                + $", and this test compares two or more groups. Name the column that tells them apart with {Remedy.Group}."
            )

        GroupModels.build frame [ for columns, intercept in tiers -> GroupModels.forAll frame columns intercept ]

    match hypothesis with
    | Unrestricted -> GroupModels.build frame []
    | Counterbalanced model -> OrderModels.build frame model
    | SamePrecision forms -> ReplicateModels.build frame forms ReplicateModels.Precision
    | SameSpread forms -> ReplicateModels.build frame forms ReplicateModels.PrecisionAndSpread
    | Interchangeable forms -> ReplicateModels.build frame forms ReplicateModels.Everything
    | Replicated forms
    | Parallel forms -> SymmetricModels.build frame forms EqualInSets EachGroupApart
    | EqualCovariances forms -> SymmetricModels.build frame forms EachItsOwn EachGroupApart
    | ParallelAndAlike forms -> SymmetricModels.build frame forms EqualInSets OneDistribution
    | ParallelWithCommonCovariance forms -> SymmetricModels.build frame forms EqualInSets OneCovariance
    | GroupsAlike -> pooled [ frame.AllColumns, Intercept.Common ]
    | CommonCovariance -> pooled [ frame.AllColumns, Intercept.Own ]
    | CommonCovarianceAndAnchorMean anchor ->
        pooled [ frame.Columns anchor, Intercept.Common; frame.AllColumns, Intercept.Own ]
    | AnchorAlike anchor -> pooled [ frame.Columns anchor, Intercept.Common ]
    | CommonAnchorCovariance anchor -> pooled [ frame.Columns anchor, Intercept.Own ]
    | SubtestsAlike(anchor, subtests) -> GroupModels.build frame (GroupModels.tree frame anchor subtests)
    | Patterned(means, covariances) -> PatternModels.build frame (name frame.K hypothesis) [] means covariances
    | NamedPattern(_, columns, means, covariances) ->
        PatternModels.build frame (name frame.K hypothesis) columns means covariances
