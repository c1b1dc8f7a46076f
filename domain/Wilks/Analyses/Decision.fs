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

/// A part of a hypothesis that can show a difference by itself.
[<RequireQualifiedAccess; NoComparison>]
type internal Part =
    | Factor of Tested
    | Gap of Difference
    | SdRatio of Difference

/// Why the p-values cannot allow for clusters.
type internal Dependence =
    /// The identifier was seen to repeat only after the first rows, when too many rows had passed.
    | FoundTooLate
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

[<NoComparison>]
type internal Decision =
    {
        /// The test's own evidence, unless a part overrules it.
        Evidence: Evidence
        IsSignificant: bool
        /// The clearest part that shows a difference beyond doubt.
        Plainest: Part option
        Doubt: Doubt option
    }

module internal Decisions =
    /// Beyond doubt is at alpha over this, and at Bonferroni's level. On normal scores it adds about 0.2 points to a level of 5%.
    [<Literal>]
    let BeyondDoubtFactor = 20.0

    /// Our own bound, from the audit: misleading gaps alone seldom add more than this to -2 ln λ for each person.
    [<Literal>]
    let private MostMisfitFromGaps = 0.25

    /// The clearest of a family of parts, and its p-value as a second look.
    let private clearest (family: (Part * float) list) : (Part * float) option =
        match family |> List.filter (snd >> System.Double.IsNaN >> not) with
        | [] -> None
        | known ->
            let part, logP = List.minBy snd known
            Some(part, logP + log (BeyondDoubtFactor * float known.Length))

    /// With fewer clusters, no arrangement of their signs is rare enough to count as evidence.
    [<Literal>]
    let FewestClusters = 8

    [<Literal>]
    let FewestClustersInGroup = 3

    let private dependence (study: Study) : Dependence option =
        match study.Shape.Clusters with
        | None -> Some FoundTooLate
        | Some _ when not study.Settings.ChoosesLaw -> Some LawWasChosen
        | Some clusters when clusters.Count < FewestClusters -> Some(TooFewClusters clusters.Count)
        | Some clusters when clusters.FewestInGroup < FewestClustersInGroup ->
            Some(TooFewInGroup clusters.FewestInGroup)
        | Some _ -> None

    let private doubt (study: Study) : Doubt option =
        let bulk = study.Shape.OfBulk

        Option.ofObj study.Data.Provenance.Clustering
        |> Option.bind (fun column -> dependence study |> Option.map (fun why -> Dependent(column.Name, why)))
        |> Option.orElse (if bulk.AreGapsMisleading then Option.map MisleadingGaps bulk.GapCause else None)

    /// A test has little power against a difference in one of its many parts. So it rejects too if a part is beyond doubt.
    let judge (study: Study) (test: LikelihoodRatio) (families: (Part * float) list list) : Decision =
        let settings, own = study.Settings, test.Recommended

        let plainest =
            List.choose clearest families
            |> List.filter (fun (_, logP) -> settings.ChoosesLaw && settings.Rejects logP)
            |> List.sortBy snd
            |> List.tryHead

        let evidence =
            match plainest with
            | Some(_, logP) when not (settings.Rejects own.LogP) -> own.Overruled(Safeguard.OnePart, logP)
            | Some _
            | None -> own

        {
            Evidence = evidence
            IsSignificant = settings.Rejects evidence.LogP
            Plainest = Option.map fst plainest
            Doubt = doubt study
        }

    /// Whether a difference is shown that no misleading gaps could have made.
    let showsDifference (decision: Decision) : bool =
        match decision.Doubt with
        | Some(MisleadingGaps _) -> decision.IsSignificant && decision.Evidence.Misfit > MostMisfitFromGaps
        | Some(Dependent _)
        | None -> decision.IsSignificant

    let outcome (decision: Decision) : Outcome =
        match decision.Doubt with
        | Some(Dependent _) -> Outcome.NoVerdict
        | _ when showsDifference decision -> Outcome.Rejected
        | _ when decision.IsSignificant -> Outcome.NoVerdict
        | _ -> Outcome.NotRejected

    /// A factor's p-value. Where the covariances differ, only the test that allows for that speaks of the means.
    let logPOf (study: Study) (meansAlone: Lazy<MeansAlone option>) (factor: Tested) : float =
        if factor.Pair.Aspect.IsMeansGivenSpread && study.IsMeansFactorVoid then
            meansAlone.Value |> Option.map _.LogP |> Option.defaultValue nan
        else
            factor.Ratio.Recommended.LogP

    let ofHeadline (study: Study) (meansAlone: Lazy<MeansAlone option>) (differences: Difference list) : Decision =
        let factors = [ for factor in study.Factors -> Part.Factor factor, logPOf study meansAlone factor ]

        let intervals =
            [
                for difference in differences do
                    Part.Gap difference, difference.GapLogP
                    Part.SdRatio difference, difference.SdRatioLogP
            ]

        judge study study.Headline.Ratio [ factors; intervals ]
