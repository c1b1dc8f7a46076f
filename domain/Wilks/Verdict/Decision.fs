namespace Wilks

open System.Text.Json.Serialization
open Wilks.Kernel

/// What a report concludes about its hypothesis.
[<RequireQualifiedAccess>]
[<JsonConverter(typeof<TextConverter>)>]
type Outcome =
    /// The data reject it.
    | Rejected
    /// They do not, which does not prove it true.
    | NotRejected
    /// No sound method can judge it on these data. The verdict says why.
    | NoVerdict

    /// The name of the case.
    override value.ToString() : string =
        match value with
        | Rejected -> "Rejected"
        | NotRejected -> "NotRejected"
        | NoVerdict -> "NoVerdict"

/// Why the p-values cannot allow for clusters.
type internal Dependence =
    /// The identifier was seen to repeat only after the first rows, when too many rows had passed.
    | FoundTooLate
    /// The data are a summary, which does not keep who is who.
    | NotKept
    | TooFewClusters of count: int
    | TooFewInGroup of count: int
    /// The user chose a law for independent rows.
    | LawWasChosen

/// Why the p-values may be wrong.
[<NoComparison>]
type internal Doubt =
    /// Rows with one value of this column belong together, and the p-values cannot allow for it.
    | Dependent of name: string * Dependence
    /// The scores decide who lacks some, and are skewed or bounded.
    | MisleadingGaps of GapCause
    /// The test assumes forms that are parallel within each group, and this rejects that.
    | FailedPremise of Evidence
    /// The orders cannot tell practice from a difference between these sets of forms.
    | Confounded of string list list
    /// This column spells the orders in which people took the forms, and was left out.
    | IgnoredOrder of name: string

[<NoComparison>]
type internal Decision = { Evidence: Evidence; Outcome: Outcome; Doubt: Doubt option }

module internal Decisions =
    /// With fewer clusters, no arrangement of their signs is rare enough to count as evidence.
    [<Literal>]
    let FewestClusters = 8

    [<Literal>]
    let FewestClustersInGroup = 3

    /// Why rows that belong together are not known by their clusters.
    let unfollowed (data: Summary) : Dependence = if isNull data.Kept then NotKept else FoundTooLate

    let private dependence (study: Study) : Dependence option =
        match study.Shape.Clusters with
        | None -> Some(unfollowed study.Data)
        | Some _ when not study.Settings.ChoosesLaw -> Some LawWasChosen
        | Some clusters when clusters.Count < FewestClusters -> Some(TooFewClusters clusters.Count)
        | Some clusters when clusters.FewestInGroup < FewestClustersInGroup ->
            Some(TooFewInGroup clusters.FewestInGroup)
        | Some _ -> None

    let private ofOrders (study: Study) : Doubt option =
        match study.Subject, study.Data.Traits.LeftOut with
        | OfOrders, _ ->
            match (OrderModels.design (Frame.Of study.Data)).Comparable() with
            | [| _ |] -> None
            | sets -> Some(Confounded [ for set in sets -> [ for j in set -> study.Data.Variables[j] ] ])
        | OfForms AllColumns, NonNull column when column.Divides = Tables.Divides.Orders ->
            Some(IgnoredOrder column.Name)
        | _ -> None

    /// A test's own ratio stands where the user has chosen its law. Otherwise the looks decide.
    let judge (call: Call) (study: Study) (test: LikelihoodRatio) (claim: Claim) : Decision =
        let isOurs = call.Settings.ChoosesLaw

        let evidence =
            if isOurs then
                Looks.evidence call study.Bench claim
            else
                test.Recommended.Through [ Sightings.ofTest claim.Whole 1.0 test.Recommended ]

        let doubt =
            Option.ofObj study.Data.Traits.Clustering
            |> Option.bind (fun column -> dependence study |> Option.map (fun why -> Dependent(column.Name, why)))
            |> Option.orElse (claim.MisleadingGaps(study.Bench, study.Bench.Bulk.Shape) |> Option.map MisleadingGaps)
            |> Option.orElse (ofOrders study)

        let outcome =
            match doubt, call.Settings.Rejects evidence.LogP with
            | None, false -> Outcome.NotRejected
            | (None | Some(Confounded _)), true -> Outcome.Rejected
            | Some(MisleadingGaps _), true when isOurs -> Outcome.Rejected
            | Some _, _ -> Outcome.NoVerdict

        { Evidence = evidence; Outcome = outcome; Doubt = doubt }
