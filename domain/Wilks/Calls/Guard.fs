/// What every public function checks first: that nothing is null, and that it can honour its settings.
module internal Wilks.Guard

open System

let present (name: string) (value: 'T) : 'T =
    ArgumentNullException.ThrowIfNull(box value, name)
    value

let each (name: string) (items: 'T seq) : 'T list = List.ofSeq (NotNull.Each(items, name))

let private eachOfEach (name: string) (lists: 'T list list) = each name lists |> List.iter (each name >> ignore)

let forms (value: Forms) : Forms =
    match present "forms" value with
    | AllColumns -> ()
    | Sets sets
    | Crossed sets -> eachOfEach "forms" sets

    value

let private shared (name: string) (anchor: string list) (subtests: Subtest list) =
    eachOfEach
        name
        (anchor :: (each name subtests |> List.collect (fun subtest -> [ subtest.Columns; subtest.Groups ])))

let design (value: Design) : Design =
    match present "design" value with
    | NoAnchor -> ()
    | Anchor anchor -> shared "design" anchor []
    | Shared(anchor, subtests) -> shared "design" anchor subtests

    value

[<TailCall>]
let rec private ofMeans (name: string) (means: Means) : unit =
    match present name means with
    | Means.Labels labels -> each name labels |> ignore
    | Means.Basis z -> present name z |> ignore
    | Means.Common own -> ofMeans name own
    | Means.Free
    | Means.Equal
    | Means.Linear
    | Means.Zero -> ()

[<TailCall>]
let rec private ofCovariances (name: string) (covariances: Covariances) : unit =
    match present name covariances with
    | Covariances.Labels labels -> eachOfEach name labels
    | Covariances.Basis bases -> each name bases |> ignore
    | Covariances.Common own -> ofCovariances name own
    | Covariances.Free
    | Covariances.Compound
    | Covariances.TauEquivalent
    | Covariances.Toeplitz
    | Covariances.Circular
    | Covariances.Diagonal
    | Covariances.Spherical
    | Covariances.Congeneric
    | Covariances.Ar1
    | Covariances.Ar1Heterogeneous
    | Covariances.HuynhFeldt
    | Covariances.Banded _ -> ()

let private pattern (name: string) (means: Means) (covariances: Covariances) : unit =
    ofMeans name means
    ofCovariances name covariances

let hypothesis (name: string) (value: Hypothesis) : Hypothesis =
    match present name value with
    | Unrestricted
    | GroupsAlike
    | CommonCovariance -> ()
    | Counterbalanced model -> present name model |> ignore
    | Parallel sets
    | EqualCovariances sets
    | Replicated sets
    | SamePrecision sets
    | SameSpread sets
    | Interchangeable sets
    | ParallelAndAlike sets
    | ParallelWithCommonCovariance sets -> forms sets |> ignore
    | CommonCovarianceAndAnchorMean anchor
    | AnchorAlike anchor
    | CommonAnchorCovariance anchor -> shared name anchor []
    | SubtestsAlike(anchor, subtests) -> shared name anchor subtests
    | Patterned(means, covariances) -> pattern name means covariances
    | NamedPattern(title, columns, means, covariances) ->
        each name (title :: present name columns) |> ignore
        pattern name means covariances

    value

/// What a setting asks for, where only some analyses can give it.
type Ability =
    | Margins
    | Pairing
    | Rating
    | LeavingOut
    | Resampling
    | ChosenLaw
    | ChosenFit
    | ChosenLevel

let ofSymmetryAndGroups: Ability list =
    [ Margins; LeavingOut; Resampling; ChosenLaw; ChosenFit; ChosenLevel ]

/// The call of an analysis with these abilities. Replicates, the seed and the threads only
/// bound work, so they suit any.
let call (analysis: string) (abilities: Ability list) (settings: Settings) : Call =
    let call = Call.Of(present "settings" settings)
    let frozen, usual = call.Settings, Settings()

    let asked =
        [
            Margins, frozen.MarginMean.HasValue, Remedy.MarginMean
            Margins, frozen.MarginSd.HasValue, Remedy.MarginSd
            Pairing, frozen.Margin.HasValue, Remedy.Margin
            Pairing, not (isNull frozen.Reference), Remedy.Reference
            Rating, not frozen.Scale.IsAutomatic, Remedy.Scale
            Rating, frozen.ErrorRatio.HasValue, Remedy.ErrorRatio
            Rating, frozen.AtLevels.Count > 0, Remedy.AtLevels
            LeavingOut, frozen.AlwaysLeaveOneOut, Remedy.LeaveOneOut
            Resampling, frozen.PMethod.IsBootstrap || frozen.PMethod.IsPermutation, Remedy.Resample
            ChosenLaw, frozen.PMethod.IsChiSquare || frozen.PMethod.IsParametric, Remedy.Resample
            ChosenFit, not frozen.Method.IsAutomatic, Remedy.Method
            ChosenFit, not frozen.Information.IsAutomatic, Remedy.Information
            ChosenLevel, frozen.Alpha <> usual.Alpha, Remedy.Alpha
        ]

    match asked |> List.filter (fun (ability, isSet, _) -> isSet && not (List.contains ability abilities)) with
    | [] -> call.StopIfCancelled()
    | idle ->
        refuse
            $"{Phrases.List [ for _, _, remedy in idle -> remedy.ToString() ]} cannot apply to {analysis}. Leave that out."

    call

let forComparison: Settings -> Call =
    call "a comparison of two models" [ Resampling; ChosenLaw; ChosenFit; ChosenLevel ]

/// Works on data that must be there. A refusal carries what their reader noticed, such as the rows that it skipped.
let on (data: Summary) (work: Summary -> 'T) : 'T =
    try
        work (present "data" data)
    with :? WilksException as refusal ->
        refusal.Noting data.Provenance.Notes |> ignore
        reraise ()
