namespace Wilks

open System
open System.Threading
open System.Text.Json.Serialization
open Wilks.Kernel

/// How a model is fitted.
[<RequireQualifiedAccess>]
[<JsonConverter(typeof<TextConverter>)>]
type FitMethod =
    /// The closed form where there is one, and otherwise the quickest iteration that is safe.
    | Automatic
    /// Fisher's scoring.
    | Scoring
    /// Newton-Raphson.
    | Newton
    /// Accelerated EM.
    | Em
    /// One scoring step from a consistent estimate (Szatrowski's Theorem 3.4): efficient, but not the maximum.
    | OneStep

    /// The name of the case.
    override value.ToString() : string =
        match value with
        | Automatic -> "Automatic"
        | Scoring -> "Scoring"
        | Newton -> "Newton"
        | Em -> "Em"
        | OneStep -> "OneStep"

/// Where a p-value comes from.
[<RequireQualifiedAccess>]
[<JsonConverter(typeof<TextConverter>)>]
type PMethod =
    /// The exact law under normality, and the chi-square one where there is none. Recommended then chooses for itself.
    | Exact
    /// The large-sample chi-square law.
    | ChiSquare
    /// Normal samples from the null fit, with the same pattern of missing values.
    | Parametric
    /// Bollen and Stine's bootstrap.
    | Bootstrap
    /// Permutations, free of any distribution. Where the null makes nothing exchangeable, asking for this gives the bootstrap.
    | Permutation

    /// The name of the case.
    override value.ToString() : string =
        match value with
        | Exact -> "Exact"
        | ChiSquare -> "ChiSquare"
        | Parametric -> "Parametric"
        | Bootstrap -> "Bootstrap"
        | Permutation -> "Permutation"

    member internal method.Name: string =
        match method with
        | Exact -> "exact"
        | ChiSquare -> "chi-square"
        | Parametric -> "parametric"
        | Bootstrap -> "bootstrap"
        | Permutation -> "permutation"

/// The information matrix that standard errors come from.
[<RequireQualifiedAccess>]
[<JsonConverter(typeof<TextConverter>)>]
type Information =
    /// The observed one on incomplete data, and the expected one on complete data.
    | Automatic
    /// The curvature of the likelihood, which is right if values are missing at random.
    | Observed
    /// Szatrowski's, which is right only if they are missing completely at random.
    | Expected

    /// The name of the case.
    override value.ToString() : string =
        match value with
        | Automatic -> "Automatic"
        | Observed -> "Observed"
        | Expected -> "Expected"

/// What kind of values the ratings in a study of agreement are.
[<RequireQualifiedAccess>]
[<JsonConverter(typeof<TextConverter>)>]
type RatingScale =
    /// Words are nominal, or ordinal if their levels were given. Two values alone are categories too, and other numbers are measurements.
    | Automatic
    /// Categories with no order.
    | Nominal
    /// Categories in order.
    | Ordinal
    /// Measurements, whose differences have meaning.
    | Interval

    /// The name of the case.
    override value.ToString() : string =
        match value with
        | Automatic -> "Automatic"
        | Nominal -> "Nominal"
        | Ordinal -> "Ordinal"
        | Interval -> "Interval"

/// How much Cohen's kappa counts a disagreement between categories in order.
[<RequireQualifiedAccess>]
[<JsonConverter(typeof<TextConverter>)>]
type KappaWeights =
    /// Quadratic if the categories have an order. Either of the others says that they have one.
    | Automatic
    /// By the number of steps between them.
    | Linear
    /// By the square of that number.
    | Quadratic

    /// The name of the case.
    override value.ToString() : string =
        match value with
        | Automatic -> "Automatic"
        | Linear -> "Linear"
        | Quadratic -> "Quadratic"

/// Choices for an analysis. Each has a default.
[<Sealed>]
type Settings() =
    /// The level of tests; intervals have confidence 1 - Alpha. The default is 0.05.
    member val Alpha: float = 0.05 with get, set

    /// How models are fitted.
    member val Method: FitMethod = FitMethod.Automatic with get, set

    /// How p-values are found. The bootstrap and permutations need a summary that kept its rows.
    member val PMethod: PMethod = PMethod.Exact with get, set

    /// Whether verdicts and intervals allow for small incomplete samples and for scores that are not normal. If false,
    /// they use the exact or the chi-square law, and normal-theory errors. The default is true.
    member val Calibrate: bool = true with get, set

    /// The information matrix that standard errors come from.
    member val Information: Information = Information.Automatic with get, set

    /// The number of resamples or simulated studies, and the most that a calibration draws. The default is 1,999.
    member val Replicates: int = 1999 with get, set

    /// The seed of all random draws.
    member val Seed: int = 1 with get, set

    /// The largest difference of means that does not matter, in standard deviations.
    member val MarginMean: Nullable<float> = Nullable() with get, set

    /// The largest ratio of standard deviations that does not matter, such as 1.1.
    member val MarginSd: Nullable<float> = Nullable() with get, set

    /// For agreement: the largest difference of two readings that does not matter, in the scores' own units; for logarithms, a ratio.
    member val Margin: Nullable<float> = Nullable() with get, set

    /// For agreement: the method that each of the others is compared with. By default, every pair is compared.
    member val Reference: string | null = null with get, set

    /// For agreement: what kind of values the ratings are.
    member val Scale: RatingScale = RatingScale.Automatic with get, set

    /// For agreement: the weights of Cohen's kappa, for categories in order.
    member val Weights: KappaWeights = KappaWeights.Automatic with get, set

    /// For agreement: the error variance of a pair's first method over that of its second, for Deming's line. By default it is 1, or comes from replicates.
    member val ErrorRatio: Nullable<float> = Nullable() with get, set

    /// For agreement: readings of a pair's second method, such as decision limits, at which to give the bias and the limits.
    member val AtLevels: Collections.Generic.IReadOnlyList<float> = [||] with get, set

    /// For agreement: the unit of the readings, for the figures and the paragraph. By default it is any that stood in the cells.
    member val Unit: string | null = null with get, set

    /// Whether a page may draw individual scores. The default is true.
    member val ShowScores: bool = true with get, set

    /// Whether to run the tests that leave out each form even where they are slow: with missing data, or over 30 forms.
    member val AlwaysLeaveOneOut: bool = false with get, set

    /// The most threads that an analysis uses. Results do not depend on it.
    member val Threads: int = Environment.ProcessorCount with get, set

    /// Receives the share of the work that is done.
    member val Progress: IProgress<float> | null = null with get, set

    /// Stops the work.
    member val Cancellation: CancellationToken = CancellationToken.None with get, set

    /// Set by a front end that prints only the short report, so that a call leaves out the work of a long one.
    member val internal IsBrief: bool = false with get, set

    /// A checked copy, which later changes cannot reach. The token and the progress belong to one call, so it has neither.
    member internal settings.Frozen() : Settings =
        let above (bound: float) (margin: Nullable<float>) =
            not margin.HasValue || (margin.Value > bound && Double.IsFinite margin.Value)

        require (settings.Alpha >= 1e-300 && settings.Alpha < 1.0) "Alpha must lie between 0 and 1, such as 0.05."

        require
            (settings.Replicates >= 1 && settings.Replicates <= 10_000_000)
            "The number of replicates must be from 1 to 10,000,000."

        require (above 0.0 settings.Margin) "The margin is in the units of the scores, and must be positive."
        require (above 0.0 settings.ErrorRatio) "The ratio of the error variances must be positive."

        require
            (not (isNull (box settings.AtLevels)) && Seq.forall Double.IsFinite settings.AtLevels)
            "The levels at which to give the bias must be numbers."

        require (settings.Threads >= 1) "The number of threads must be at least 1."

        require
            (above 0.0 settings.MarginMean)
            "The margin for means is in standard deviations, and must be positive, such as 0.2."

        require
            (above 1.0 settings.MarginSd)
            "The margin for standard deviations is a ratio, and must exceed 1, such as 1.1."

        require
            (settings.Alpha < 0.5 || not (settings.MarginMean.HasValue || settings.MarginSd.HasValue))
            "An equivalence test needs an alpha below 0.5."

        let copy = settings.MemberwiseClone() :?> Settings
        copy.Cancellation <- CancellationToken.None
        copy.Progress <- null
        copy.AtLevels <- Seq.toArray settings.AtLevels
        copy

    /// A counted p-value can equal alpha, and must then reject however its logarithm was rounded.
    member internal settings.Rejects(logP: float) : bool = logP <= log settings.Alpha + Tolerances.Arithmetic

    /// Whether the user has named a way of resampling.
    member internal settings.Resamples: bool = not (settings.PMethod.IsExact || settings.PMethod.IsChiSquare)

    /// Whether the law of each p-value is ours to choose.
    member internal settings.ChoosesLaw: bool = settings.Calibrate && settings.PMethod.IsExact

    member internal settings.Algorithm: Algorithm =
        match settings.Method with
        | FitMethod.Automatic -> Algorithm.Automatic
        | FitMethod.Scoring -> Algorithm.Scoring
        | FitMethod.Newton -> Algorithm.Newton
        | FitMethod.Em -> Algorithm.Em
        | FitMethod.OneStep -> Algorithm.OneStep
