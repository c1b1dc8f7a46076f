namespace Wilks

open System.Collections.Generic

/// The answer to "how reliable is the sum of these forms, and by which coefficient?".
[<Sealed>]
type LadderAnalysis internal (ladder: LadderStudy) =
    inherit Report(lazy (LadderPage.content ladder))

    /// The data that were analysed.
    member _.Data: Summary = ladder.Study.Data

    /// The answer in plain words.
    member _.Verdict: string = LadderPage.verdict ladder

    /// Rejected if the data reject every model of the ladder.
    member _.Outcome: Outcome = ladder.Outcome

    /// The coefficient that the report advises, alpha or omega; NaN if it advises neither.
    member _.Recommended: Interval =
        match LadderPage.coefficient ladder with
        | Some "alpha" -> ladder.Alpha
        | Some _ -> ladder.Omega
        | None -> Interval.Around(nan, nan)

    /// The simplest model that the data do not reject against the free one; null if they reject all.
    member _.Simplest: Fit | null = Option.toObj ladder.Simplest

    /// Each step up the ladder, from equal variances and covariances; and then each lower rung against the free model.
    member _.Tests: IReadOnlyList<LikelihoodRatio> = [| for test in ladder.Study.Tests -> test.Ratio |]

    /// Cronbach's alpha.
    member _.Alpha: Interval = ladder.Alpha

    /// McDonald's omega; NaN if the congeneric model has no fit, and then the notes say why.
    member _.Omega: Interval = ladder.Omega

    /// Each form's loading, error variance and reliability, and both coefficients without it.
    member _.Forms: IReadOnlyList<FormReliability> = List.toArray ladder.Forms
