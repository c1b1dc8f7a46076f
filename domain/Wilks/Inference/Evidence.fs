namespace Wilks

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
    /// The law under normality, rescaled for the scores' tails.
    | Rescaled of ScaledChiSquare
    /// The same, where the law under normality was simulated.
    | SimulatedAndRescaled of SimulatedTail

/// A statistic -2 ln λ, and how unusual it is under the null.
[<Sealed; StructuredFormatDisplay("{Display}")>]
type Evidence internal (statistic: float, df: int, law: NullLaw option, reference: Reference) =
    let logChiSquare = lazy (ChiSquare.LogUpperTail(float df, statistic))

    let simulation =
        match reference with
        | Reference.Resampled(_, tail)
        | Reference.Simulated tail
        | Reference.Permuted tail
        | Reference.SimulatedAndRescaled tail -> Some tail
        | Reference.Exact _
        | Reference.ChiSquare
        | Reference.Corrected _
        | Reference.Rescaled _ -> None

    let matched () =
        match reference with
        | Reference.Exact exact -> ScaledChiSquare.Matching(exact.Mean, exact.Variance)
        | Reference.ChiSquare -> ScaledChiSquare(float df, float df)
        | Reference.Corrected scaled
        | Reference.Rescaled scaled -> scaled
        | Reference.Resampled(_, tail)
        | Reference.Simulated tail
        | Reference.Permuted tail
        | Reference.SimulatedAndRescaled tail -> tail.Law

    let logP =
        lazy
            (match reference, simulation with
             | _, Some tail -> tail.LogP
             | Reference.Exact exact, _ -> exact.LogUpperTail statistic
             | _, None -> matched().LogUpperTail statistic)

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
        | Reference.Rescaled _ -> PMethod.ChiSquare
        | Reference.Resampled(method, _) -> method
        | Reference.Simulated _
        | Reference.SimulatedAndRescaled _ -> PMethod.Parametric
        | Reference.Permuted _ -> PMethod.Permutation

    /// Where the p-value comes from: exact, calibrated, permutation, robust, chi-square, parametric or bootstrap.
    member _.Method: string =
        match reference with
        | Reference.Exact _ -> "exact"
        | Reference.ChiSquare -> "chi-square"
        | Reference.Resampled(method, _) -> method.Name
        | Reference.Corrected _
        | Reference.Simulated _ -> "calibrated"
        | Reference.Permuted _ -> "permutation"
        | Reference.Rescaled _
        | Reference.SimulatedAndRescaled _ -> "robust"

    /// The standard error of a simulated p-value; 0 for any other.
    member _.MonteCarloError: float = simulation |> Option.map _.Error |> Option.defaultValue 0.0

    /// The p-value that the large-sample chi-square law gives.
    member _.ChiSquarePValue: float = exp logChiSquare.Value

    /// The exact law under normality, with Box's ρ and ω2; null where there is none.
    member _.Law: NullLaw | null = Option.toObj law

    member internal _.Reference: Reference = reference
    member internal _.Simulation: SimulatedTail option = simulation

    /// The scaled chi-square law that has the reference's mean and variance.
    member internal _.Matched: ScaledChiSquare = matched ()

    member internal _.LogP: float = logP.Value
    member internal _.LogChiSquareP: float = logChiSquare.Value

    /// The p-value with no more digits than it has.
    member internal evidence.Digits: string =
        match simulation with
        | Some tail -> Show.roughProbability tail.Error logP.Value
        | None when reference.IsRescaled -> Show.roughProbability (evidence.PValue / 10.0) logP.Value
        | None -> Show.probability logP.Value

    member internal evidence.Phrase: string = Show.pPhrase evidence.Digits

    /// The statistic and its p-value.
    override evidence.ToString() : string = $"-2 ln λ = {Show.decimals 3 statistic}, {evidence.Phrase}"

    member internal this.Display: string = this.ToString()
