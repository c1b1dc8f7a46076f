namespace Wilks

open System.Text.Json.Serialization
open Wilks.Kernel

/// Wilks's (1946) criteria for one set of forms on complete data.
[<Sealed; StructuredFormatDisplay("{Display}")>]
[<JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)>]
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

    member internal this.Display: string = this.ToString()
