namespace Wilks

open System.Collections.Generic
open System.Text.Json.Serialization

/// The answer to "how reliable is the sum of these forms, and by which coefficient?".
[<Sealed>]
[<JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)>]
type LadderAnalysis internal (sum: SumStudy) =
    inherit Report(lazy (LadderPage.content sum))
    let ladders = Result.toList sum.Ladder

    let ofMisfit (figure: Misfit -> float) =
        List.tryPick _.Misfit ladders |> Option.map figure |> Option.defaultValue nan

    /// The data that were analysed.
    member _.Data: Summary = sum.Data

    /// The answer in plain words.
    member _.Verdict: string = LadderWords.verdict sum

    /// Rejected if the data reject every model of the ladder, and NoVerdict if none could be tested.
    member _.Outcome: Outcome = LadderPage.outcome sum

    /// The coefficient that the report advises, alpha or omega; NaN if it advises neither.
    member _.Recommended: Interval =
        match LadderWords.coefficient sum with
        | Some "alpha" -> sum.Alpha
        | Some _ -> sum.Omega
        | None -> Interval.Around(nan, nan)

    /// The simplest model that the data do not reject against the free one; null if they reject all.
    member _.Simplest: Fit | null = ladders |> List.tryPick _.Simplest |> Option.toObj

    /// Each step up the ladder, from equal variances and covariances; and then each lower rung against the free model.
    member _.Tests: IReadOnlyList<LikelihoodRatio> =
        [| for test in List.collect _.Study.Tests ladders -> test.Ratio |]

    /// Cronbach's alpha.
    member _.Alpha: Interval = sum.Alpha

    /// McDonald's omega; NaN if the congeneric model has no fit, and then the notes say why.
    member _.Omega: Interval = sum.Omega

    /// Bentler's comparative fit index of the congeneric model; NaN if it has no fit.
    member _.Cfi: float = ofMisfit _.Cfi

    /// Its standardised root mean square residual.
    member _.Srmr: float = ofMisfit _.Srmr

    /// The forms that correlate negatively with the others, as reversed items do.
    member _.Reversed: IReadOnlyList<string> = List.toArray sum.Reversed

    /// Each form's loading, error variance and reliability, and both coefficients without it.
    member _.Forms: IReadOnlyList<FormReliability> = List.toArray sum.Forms
