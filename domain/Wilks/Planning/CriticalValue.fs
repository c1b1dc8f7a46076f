namespace Wilks

open System.Text.Json.Serialization
open Wilks.Kernel

/// The exact critical value of one test on complete data.
[<Sealed; StructuredFormatDisplay("{Display}")>]
[<JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)>]
type CriticalValue
    internal (inner: string, outer: string, n: float, alpha: float, law: NullLaw, modified: NullLaw option) =
    let statistic = law.CriticalValue alpha
    let bartlett = modified |> Option.map _.CriticalValue(alpha)

    /// The null model's name.
    member _.Null: string = inner

    /// The alternative's name.
    member _.Alternative: string = outer

    /// The test rejects when -2 ln λ exceeds this.
    member _.Statistic: float = statistic

    /// The test rejects when λ^(2/N) falls below this.
    member _.Criterion: float = exp (-statistic / n)

    /// The critical value of Bartlett's modified statistic; NaN where it is not recommended.
    member _.BartlettStatistic: float = defaultArg bartlett nan

    /// The critical value that the chi-square approximation would use.
    member _.ChiSquare: float = ChiSquare.CriticalValue(float law.DegreesOfFreedom, alpha)

    /// The exact law.
    member _.Law: NullLaw = law

    member internal _.Modified: NullLaw option = modified

    /// The test and its critical value.
    override _.ToString() : string = $"{inner} / {outer}: {Show.decimals 4 statistic}"

    member internal this.Display: string = this.ToString()
