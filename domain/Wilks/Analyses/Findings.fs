namespace Wilks

open Wilks.Kernel

/// Wilks's (1946) criteria for one set of forms on complete data.
[<Sealed>]
type WilksCriteria internal (mvc: LikelihoodRatio, vc: LikelihoodRatio, means: LikelihoodRatio) =
    let n, contrasts = mvc.Null.Data.Sample.Count, float mvc.Null.Variables.Count - 1.0
    let logRatio = means.Statistic / (n * contrasts)

    /// L_mvc = L_vc · L_m^(k - 1).
    member _.Lmvc: float = mvc.Criterion

    /// L_vc.
    member _.Lvc: float = vc.Criterion

    /// L_m, the (k - 1)th root of Votaw's criterion for the means.
    member _.Lm: float = exp -logRatio

    /// The analysis of variance's F for the forms, which is equivalent to L_m.
    member this.F: float = FRatio.OfStatistic(logRatio, contrasts, float this.DenominatorDf)

    /// k - 1.
    member _.NumeratorDf: int = int contrasts

    /// (N - 1)(k - 1).
    member _.DenominatorDf: int64 = int64 ((n - 1.0) * contrasts)

    /// The three criteria and F.
    override this.ToString() : string =
        let show value = if value >= 0.01 then Show.decimals 4 value else Show.significant value
        $"L_mvc = {show this.Lmvc}, L_vc = {show this.Lvc}, L_m = {show this.Lm}; F({this.NumeratorDf}, {this.DenominatorDf}) = {Show.decimals 2 this.F}"

/// A study, and all that follows from it. Each part is computed when it is first asked for.
[<Sealed>]
type internal Findings(study: Study) =
    let differences = lazy (Differences.all study)
    let leftOut = lazy (LeaveOneOut.all study)
    let reliability = lazy (Reliabilities.all study)

    let oneCompleteSet =
        match study.Subject with
        | OfForms forms -> study.Data.Sample.IsComplete && (SymmetricModels.sets (Frame.Of study.Data) forms).Length = 1
        | _ -> false

    let sphericity =
        lazy
            (if oneCompleteSet then
                 Some(Studies.test (Settings()) (Patterned(Means.Free, Covariances.Spherical)) Unrestricted study.Data)
             else
                 None)

    member _.Study: Study = study
    member _.Differences: Difference list = differences.Value
    member _.LeftOut: LeftOut list = leftOut.Value
    member _.Reliability: Reliability list = reliability.Value
    member _.Sphericity: LikelihoodRatio option = sphericity.Value

    member _.Equivalence: Equivalence =
        if study.Settings.MarginMean.HasValue || study.Settings.MarginSd.HasValue then
            Differences.equivalence study.Settings differences.Value
        else
            Equivalence.NotTested

    member _.Criteria: WilksCriteria option =
        match study.Factors with
        | [ _, vc; _, means ] when oneCompleteSet -> Some(WilksCriteria(snd study.Headline, vc, means))
        | _ -> None

    /// The part of the headline's statistic that a factor carries.
    member _.Share(factor: LikelihoodRatio) : float =
        match (snd study.Headline).Statistic with
        | 0.0 -> 0.0
        | whole -> factor.Statistic / whole
