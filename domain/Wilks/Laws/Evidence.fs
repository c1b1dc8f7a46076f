namespace Wilks

open System.Text.Json.Serialization
open Wilks.Kernel

/// The law that a statistic is referred to.
[<RequireQualifiedAccess; NoComparison>]
type internal Reference =
    | Exact of NullLaw
    | ChiSquare
    /// Resamples that the user asked for.
    | Resampled of PMethod * SimulatedTail
    /// The chi-square law, with its mean corrected for the size of the sample.
    | Corrected of ScaledChiSquare
    /// Normal samples with the data's own missing values.
    | Simulated of SimulatedTail
    | Permuted of SimulatedTail
    /// The law under normality, rescaled for the scores' tails. The scale has this relative error if a sample of the rows gave it.
    | Rescaled of ScaledChiSquare * error: float
    /// The same, where the law under normality was simulated.
    | SimulatedAndRescaled of SimulatedTail
    /// The law if the signs of whole clusters' scores are drawn at random.
    | ByClusters of ScaledChiSquare

/// A statistic -2 ln λ, and how unusual it is under the null.
[<Sealed; StructuredFormatDisplay("{Display}")>]
[<JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)>]
type Evidence
    internal
    (statistic: float, df: int, sample: Sample, law: NullLaw option, reference: Reference, looks: Look list option) =
    let isKnown = not (System.Double.IsNaN statistic)
    let logChiSquare = lazy (if isKnown then ChiSquare.LogUpperTail(float df, statistic) else nan)

    let simulation =
        match reference with
        | Reference.Resampled(_, tail)
        | Reference.Simulated tail
        | Reference.Permuted tail
        | Reference.SimulatedAndRescaled tail -> Some tail
        | Reference.Exact _
        | Reference.ChiSquare
        | Reference.Corrected _
        | Reference.ByClusters _
        | Reference.Rescaled _ -> None

    let matched () =
        match reference with
        | Reference.Exact exact -> ScaledChiSquare.Matching(exact.Mean, exact.Variance)
        | Reference.ChiSquare -> ScaledChiSquare(float df, float df)
        | Reference.Corrected scaled
        | Reference.ByClusters scaled
        | Reference.Rescaled(scaled, _) -> scaled
        | Reference.Resampled(_, tail)
        | Reference.Simulated tail
        | Reference.Permuted tail
        | Reference.SimulatedAndRescaled tail -> tail.Law

    let clearest = Option.bind Look.Clearest looks

    /// Whether this is more than the statistic's own p-value.
    let isCombined =
        match looks with
        | None -> false
        | Some [ only ] -> only.IsAside || not only.Without.IsEmpty
        | Some _ -> true

    let logP =
        lazy
            (match looks, simulation, reference with
             | Some _, _, _ -> clearest |> Option.map _.Weighed |> Option.defaultValue 0.0
             | None, Some tail, _ -> tail.LogP
             | None, None, Reference.ChiSquare -> logChiSquare.Value
             | None, None, Reference.Exact exact -> exact.LogUpperTail statistic
             | None, None, _ -> matched().LogUpperTail statistic)

    let error () =
        match looks, simulation, reference with
        | Some _, _, _ -> clearest |> Option.map (fun look -> look.Error / look.Share) |> Option.defaultValue 0.0
        | None, Some tail, _ -> tail.Error
        | None, None, Reference.Rescaled(scaled, relative) -> scaled.TailError(statistic, relative)
        | None, None, _ -> 0.0

    /// √(k (W - m) / (df N)), for k groups and the mean m of a law.
    let rmsea (underNull: ScaledChiSquare) =
        let scale excess = sqrt (max 0.0 excess * float sample.Groups / (float df * sample.Count))
        let bound (tail: float) = if isKnown then scale (underNull.Noncentrality(statistic, tail)) else nan

        {
            Estimate = scale (statistic - underNull.Mean)
            Lower = bound 0.05
            Upper = bound 0.95
        }

    /// -2 ln λ.
    member _.Statistic: float = statistic

    /// The p-value. It underflows to 0 below 1e-308, where Log10PValue does not.
    member _.PValue: float = exp logP.Value

    /// The common logarithm of the p-value.
    member _.Log10PValue: float = logP.Value / log 10.0

    /// The kind of law that the p-value comes from. Method says more.
    member _.PMethod: PMethod =
        match reference with
        | Reference.Exact _ -> PMethod.Exact
        | Reference.ChiSquare
        | Reference.Corrected _
        | Reference.ByClusters _
        | Reference.Rescaled _ -> PMethod.ChiSquare
        | Reference.Resampled(method, _) -> method
        | Reference.Simulated _
        | Reference.SimulatedAndRescaled _ -> PMethod.Parametric
        | Reference.Permuted _ -> PMethod.Permutation

    /// Where the p-value comes from: exact, calibrated, permutation, robust, cluster, chi-square, parametric or bootstrap. A verdict
    /// that one part of its hypothesis decides has bonferroni.
    member _.Method: string =
        match reference with
        | _ when clearest |> Option.exists _.IsAside -> "bonferroni"
        | Reference.Exact _
        | Reference.Corrected _
        | Reference.Simulated _ when clearest |> Option.exists (fun look -> not look.Without.IsEmpty) -> "robust"
        | Reference.Exact _ -> "exact"
        | Reference.ChiSquare -> "chi-square"
        | Reference.Resampled(method, _) -> method.Name
        | Reference.Corrected _
        | Reference.Simulated _ -> "calibrated"
        | Reference.ByClusters _ -> "cluster"
        | Reference.Permuted _ -> "permutation"
        | Reference.Rescaled _
        | Reference.SimulatedAndRescaled _ -> "robust"

    /// The standard error of a p-value that comes from simulation or from a sample of the rows; 0 for any other.
    member _.MonteCarloError: float = error ()

    /// The root mean square error of approximation, measured from this law, with its 90% interval.
    member _.Rmsea: Interval = rmsea (matched ())

    /// The p-value that the large-sample chi-square law gives.
    member _.ChiSquarePValue: float = exp logChiSquare.Value

    /// The exact law under normality, with Box's ρ and ω2; null where there is none.
    member _.Law: NullLaw | null = Option.toObj law

    member internal _.Reference: Reference = reference
    member internal _.Count: float = sample.Count
    member internal _.Looks: Look list = defaultArg looks []
    member internal _.Clearest: Look option = clearest
    member internal _.IsCombined: bool = isCombined
    member internal _.LargeSampleRmsea: Interval = rmsea (ScaledChiSquare(float df, float df))

    /// The same statistic, with the p-value that some looks give.
    member internal _.Through(taken: Look list) : Evidence = Evidence(statistic, df, sample, law, reference, Some taken)

    member internal _.Simulation: SimulatedTail option = simulation

    /// The scaled chi-square law that has the reference's mean and variance.
    member internal _.Matched: ScaledChiSquare = matched ()

    member internal _.LogP: float = logP.Value
    member internal _.LogChiSquareP: float = logChiSquare.Value

    /// The p-value with no more digits than it has.
    member internal evidence.Digits: string =
        if isCombined || reference.IsRescaled || reference.IsByClusters then
            // A law that is only matched in two moments is good to about a tenth of p.
            Show.roughProbability (max (error ()) (evidence.PValue / 10.0)) logP.Value
        elif simulation.IsSome then
            Show.roughProbability (error ()) logP.Value
        else
            Show.probability logP.Value

    member internal evidence.Phrase: string = Show.pPhrase evidence.Digits

    /// The statistic and its p-value.
    override evidence.ToString() : string = $"-2 ln λ = {Show.decimals 3 statistic}, {evidence.Phrase}"

    member internal this.Display: string = this.ToString()
