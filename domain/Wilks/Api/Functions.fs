namespace Wilks

/// One likelihood-ratio test, as a value that multiplies.
[<RequireQualifiedAccess>]
module Test =
    /// Tests a hypothesis against an alternative that contains it, with settings.
    let runWith
        (settings: Settings)
        (hypothesis: Hypothesis)
        (alternative: Hypothesis)
        (data: Summary)
        : LikelihoodRatio =
        let call = settings.Frozen()
        let ratio = Studies.test call hypothesis alternative data

        if call.IsWatched then
            ratio.Settle call

        ratio

    /// Tests a hypothesis against an alternative that contains it, on the columns that they name, or on all.
    let run (hypothesis: Hypothesis) (alternative: Hypothesis) (data: Summary) : LikelihoodRatio =
        runWith (Settings()) hypothesis alternative data

/// The same people take every form (Wilks 1946, Votaw 1948).
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Symmetry =
    /// Are the forms parallel? With settings.
    let testWith (settings: Settings) (forms: Forms) (data: Summary) : SymmetryAnalysis =
        Analyses.symmetry settings forms data

    /// Are the forms parallel? If the data have groups: are the groups alike, given parallel forms in each?
    let test (forms: Forms) (data: Summary) : SymmetryAnalysis = testWith (Settings()) forms data

    /// Exact critical values for one sample size, or for one in each group.
    let critical (alpha: float) (forms: Forms) (sizes: int64 list) : CriticalValues =
        CriticalValues.OfSymmetry(alpha, forms, sizes)

/// Each group takes its own form (Gleser and Olkin 1972, 1973).
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Groups =
    /// Are the groups' forms interchangeable? With settings.
    let testWith (settings: Settings) (design: Design) (data: Summary) : Analysis = Analyses.groups settings design data

    /// Are the groups' forms interchangeable?
    let test (design: Design) (data: Summary) : Analysis = testWith (Settings()) design data

    /// Exact critical values for groups of these sizes, which are named 1, 2 and so on.
    let critical (alpha: float) (variables: string list) (design: Design) (sizes: int64 list) : CriticalValues =
        CriticalValues.Of(alpha, variables, sizes, fun frame -> Questions.groups frame design)

/// Any hypothesis, and any nested pair (Szatrowski 1983).
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Models =
    /// Fits a model, with settings.
    let fitWith (settings: Settings) (model: Hypothesis) (data: Summary) : FitReport =
        FitReport.Of(settings, model, data)

    /// Fits a model by maximum likelihood.
    let fit (model: Hypothesis) (data: Summary) : FitReport = fitWith (Settings()) model data

    /// Compares two nested models, with settings.
    let compareWith (settings: Settings) (hypothesis: Hypothesis) (alternative: Hypothesis) (data: Summary) : Analysis =
        Analyses.comparison settings hypothesis alternative data

    /// Compares two nested models: one test, with a verdict and a report.
    let compare (hypothesis: Hypothesis) (alternative: Hypothesis) (data: Summary) : Analysis =
        compareWith (Settings()) hypothesis alternative data

/// Power and sample size, for any nested pair.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Power =
    /// The power with n people in all, with settings.
    let atWith
        (settings: Settings)
        (n: int64)
        (hypothesis: Hypothesis)
        (alternative: Hypothesis)
        (population: Population)
        : PowerAnalysis =
        let call = settings.Frozen()
        PowerAnalysis.At(call, Planning(call, hypothesis, alternative, population), n)

    /// The power with n people in all.
    let at (n: int64) (hypothesis: Hypothesis) (alternative: Hypothesis) (population: Population) : PowerAnalysis =
        atWith (Settings()) n hypothesis alternative population

    /// The number of people for a target power, with settings.
    let sampleSizeWith
        (settings: Settings)
        (target: float)
        (hypothesis: Hypothesis)
        (alternative: Hypothesis)
        (population: Population)
        : PowerAnalysis =
        let call = settings.Frozen()
        PowerAnalysis.For(call, Planning(call, hypothesis, alternative, population), target)

    /// The smallest number of people whose simulated power reaches a target.
    let sampleSize
        (target: float)
        (hypothesis: Hypothesis)
        (alternative: Hypothesis)
        (population: Population)
        : PowerAnalysis =
        sampleSizeWith (Settings()) target hypothesis alternative population

/// Linear conversions between forms that are not parallel. A list of columns means their sum.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Equate =
    /// From one score to another in one sample, with settings.
    let columnsWith
        (settings: Settings)
        (model: Hypothesis)
        (source: string list)
        (target: string list)
        (data: Summary)
        : Equating =
        Equating.OfColumns(settings, model, source, target, data)

    /// From one score to another in one sample, by the moments under a model.
    let columns (model: Hypothesis) (source: string list) (target: string list) (data: Summary) : Equating =
        columnsWith (Settings()) model source target data

    /// From one group's form to another's, with settings.
    let groupsWith
        (settings: Settings)
        (anchor: string list)
        (score: string list)
        (source: string)
        (target: string)
        (data: Summary)
        : Equating =
        Equating.OfGroups(settings, anchor, score, source, target, data)

    /// From one group's form to another's, by the moments under AnchorAlike.
    let groups (anchor: string list) (score: string list) (source: string) (target: string) (data: Summary) : Equating =
        groupsWith (Settings()) anchor score source target data

/// Checks this installation on random designs.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Verification =
    /// Runs so many cases, with the seed, threads, progress and cancellation of the settings.
    let run (settings: Settings) (cases: int) : VerificationReport =
        VerificationReport.Of(settings, cases, fun law -> law.UpperTail)
