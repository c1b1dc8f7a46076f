namespace Wilks

open System.Collections.Generic
open System.Text.Json.Serialization

/// One factor of the headline's likelihood ratio.
[<Sealed; StructuredFormatDisplay("{Display}")>]
[<JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)>]
type Contribution internal (name: string, test: LikelihoodRatio, share: float, pValue: float) =
    /// What the factor tests.
    member _.Name: string = name

    /// The p-value by which the verdict says that it differs. For the means, where the covariances differ, it is that of MeansAlone.
    member _.PValue: float = pValue

    /// The factor itself.
    member _.Test: LikelihoodRatio = test

    /// The part of the headline's -2 ln λ that it carries, from 0 to 1.
    member _.Share: float = share

    /// The name, share and p-value.
    override _.ToString() : string = $"{name}: {Show.decimals 0 (100.0 * share)}%%, {test.Recommended.Phrase}"

    member internal this.Display: string = this.ToString()

/// The answer to one question. Outcome is the report's conclusion, and Recommended has its p-value; the tests behind it,
/// and what differs, follow.
[<JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)>]
type Analysis internal (findings: Findings) =
    inherit Report(lazy (AnalysisPage.content findings))
    let study = findings.Study

    /// The data that were analysed.
    member _.Data: Summary = study.Data

    /// The answer in plain words.
    member _.Verdict: string = AnalysisWords.verdict findings

    /// What the report concludes.
    member _.Outcome: Outcome = findings.Outcome

    /// The p-value and the misfit that the report gives.
    member _.Recommended: Evidence = findings.Decision.Evidence

    /// The test that answers the question. Its own PValue takes the scores as normal.
    member _.Headline: LikelihoodRatio = study.Headline.Ratio

    /// Whether Outcome is Rejected.
    member _.Rejects: bool = findings.Outcome.IsRejected

    /// The independent factors whose product is the headline.
    member _.Factors: IReadOnlyList<Contribution> =
        [|
            for factor in study.Factors ->
                Contribution(factor.Pair.Label, factor.Ratio, findings.Share factor.Ratio, exp (findings.LogPOf factor))
        |]

    /// The test of what the headline assumes; null if it assumes nothing.
    member _.Premise: LikelihoodRatio | null = study.Premise |> Option.map _.Ratio |> Option.toObj

    /// Every test.
    member _.Tests: IReadOnlyList<LikelihoodRatio> = study.Tests |> List.map _.Ratio |> List.toArray :> _

    /// Every model.
    member _.Models: IReadOnlyList<Fit> = List.toArray study.Fits

    /// Each form, or each group on each column, against the rest.
    member _.Differences: IReadOnlyList<Difference> = List.toArray findings.Differences

    /// The headline without each form or group in turn, where there are three or more.
    member _.LeaveOneOut: IReadOnlyList<LeftOut> = List.toArray findings.LeftOut.Value

    /// Whether the differences of every pair lie within the margins of the settings.
    member _.Equivalence: Equivalence = findings.Margins.Outcome

    /// The pair of forms or groups that decides Equivalence; null without margins.
    member _.WorstPair: Difference | null = Option.toObj findings.Margins.WorstPair

    /// The test of the means that does not assume equal covariances; null if there is none, as for two models.
    member _.MeansAlone: MeansAlone | null = Option.toObj findings.MeansAlone.Value

    /// Mauchly's test for repeated measures, within any groups; null unless the scores are complete, and are one set of three forms or more, or groups with no anchor.
    member _.Mauchly: LikelihoodRatio | null = Option.toObj findings.HuynhFeldt.Value.Test

    /// Greenhouse and Geisser's epsilon, within any groups; NaN where Mauchly is null.
    member _.GreenhouseGeisser: float = findings.Epsilon

    /// The lines of the rows that lie far from the others; often none. The verdict says what it did with them.
    member _.DecisiveLines: IReadOnlyList<int64> =
        [| for row in Option.toList study.Bench.Far |> List.collect _.Rows -> row.Line |]

/// The answer to "are these forms parallel?"; with groups, to Votaw's k-sample question. A test that the data cannot
/// make, as when they give no means, has no degrees of freedom, and NaN for its figures.
[<Sealed>]
[<JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)>]
type SymmetryAnalysis internal (findings: Findings, question: Question) =
    inherit Analysis(findings)

    let about (aspect: Aspect) =
        let wanted = question.Headline :: question.Factors |> List.tryFind (fun pair -> pair.Aspect = aspect)

        match findings.Study.Tests |> List.tryFind (fun test -> Some test.Pair = wanted) with
        | Some test -> test.Ratio
        | None -> findings.Study.Headline.Ratio.Unknown

    /// H_mvc: equal means, variances and covariances.
    [<JsonIgnore>]
    member _.Parallel: LikelihoodRatio = about Whole

    /// H_vc: equal variances and covariances.
    [<JsonIgnore>]
    member _.EqualCovariances: LikelihoodRatio = about Spread

    /// H_m: equal means, given equal variances and covariances.
    [<JsonIgnore>]
    member _.EqualMeans: LikelihoodRatio = about MeansGivenSpread

    /// Wilks's L_mvc, L_vc, L_m and F; null unless there is one set of forms in one complete sample.
    member _.Criteria: WilksCriteria | null = Option.toObj findings.Criteria

    /// Mauchly's test that Σ = σ²I; null unless there is one set of forms in one complete sample.
    member _.Sphericity: LikelihoodRatio | null = Option.toObj findings.Sphericity.Value.Test

    /// Mauchly's test for repeated measures, that contrasts are spherical; null where Sphericity is, and for two forms.
    member _.HuynhFeldt: LikelihoodRatio | null = Option.toObj findings.HuynhFeldt.Value.Test

    /// Greenhouse and Geisser's epsilon; NaN where HuynhFeldt is null.
    member _.Epsilon: float = findings.Epsilon

    /// In counterbalanced orders, each place against the first; otherwise empty.
    member _.Practice: IReadOnlyList<Difference> = List.toArray findings.Practice

    /// The reliability of each set of two or more forms, in each group.
    member _.Reliability: IReadOnlyList<Reliability> = List.toArray findings.Reliability

module internal Analyses =
    let symmetry (call: Call) (forms: Forms) (given: Summary) : SymmetryAnalysis =
        let hasOrders = given.Traits.AreGroupsOrders
        let data = if hasOrders then OrderModels.merged given else given

        require
            (forms.IsAllColumns || not hasOrders)
            $"Orders take all the columns as one set of forms. Choose those with {Remedy.Columns}, and leave out the sets."

        let hasRoom = data.Sample.Count - float data.Groups.Count >= float data.Variables.Count
        let question = if hasOrders then Questions.orders hasRoom else Questions.symmetry (Frame.Of data) forms
        SymmetryAnalysis(Compile.narrow [ Parallel forms ] data |> Findings.run call question, question)

    let groups (call: Call) (design: Design) (data: Summary) : Analysis =
        Analysis(Findings.run call (Questions.groups (Frame.Of data) design) data)

    let comparison (call: Call) (inner: Hypothesis) (outer: Hypothesis) (data: Summary) : Analysis =
        Analysis(Compile.narrow [ inner; outer ] data |> Findings.run call (Questions.comparison inner outer))
