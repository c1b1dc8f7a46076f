namespace Wilks

open System.Text.Json.Serialization
open Wilks.Kernel

/// The statistics of resamples under the null. None stands for a resample that could not be fitted.
[<NoComparison>]
type internal Resamples = { Method: PMethod; Values: RatioStatistics option array }

/// The likelihood ratio λ of two nested models. Recommended has the p-value that a report gives. A ratio knows both fits and its null law, and the product of the
/// ratios for (a, b) and (b, c) is the ratio for (a, c).
[<Sealed; StructuredFormatDisplay("{Display}")>]
[<JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)>]
type LikelihoodRatio
    internal
    (observed: Observed, settings: Settings, bench: Bench, resamples: Resamples option, calibrated: Evidence option) =
    let inner, outer = observed.Inner, observed.Outer

    /// By the law that the settings name.
    let evidence (part: RatioStatistics -> float) (seen: Observed) =
        match resamples, seen.Law with
        | Some drawn, _ ->
            let values = drawn.Values |> Array.map (Option.map part >> Option.defaultValue infinity)
            Reference.Resampled(drawn.Method, SimulatedTail.Counted(seen.Statistic, values, float seen.Df))
        | None, Some exact when not settings.PMethod.IsChiSquare -> Reference.Exact exact
        | None, _ -> Reference.ChiSquare
        |> seen.Under

    let plain = evidence _.Plain observed
    let modified = lazy observed.Modified
    let bartlett = lazy (modified.Value |> Option.map (evidence _.Modified))

    let recommend (call: Call) =
        if settings.Calibrate && resamples.IsNone && not settings.PMethod.IsChiSquare then
            let pair = (Questions.comparison inner.Hypothesis outer.Hypothesis).Headline
            Looks.evidence call bench { Claim.Of(pair, []) with IsVerdict = false }
        else
            defaultArg bartlett.Value plain

    let recommended = lazy (calibrated |> Option.defaultWith (fun () -> recommend (Call.Later settings)))

    /// The smaller model.
    member _.Null: Fit = inner

    /// The larger model.
    member _.Alternative: Fit = outer

    /// -2 ln λ.
    member _.Statistic: float = plain.Statistic

    /// ln λ.
    member _.LogValue: float = -plain.Statistic / 2.0

    /// λ^(2/N): the criterion L of Wilks and Votaw, and MANOVA's lambda.
    member _.Criterion: float = exp (-plain.Statistic / observed.Sample.Count)

    /// The number of identified parameters that the null removes.
    member _.DegreesOfFreedom: int = observed.Df

    /// The p-value of the unmodified statistic under normality, or by the method that the settings name. Decide by Recommended.
    member _.PValue: float = plain.PValue

    /// Its common logarithm, which does not underflow.
    member _.Log10PValue: float = plain.Log10PValue

    /// The unmodified statistic, with its law and its approximations.
    member _.Unmodified: Evidence = plain

    /// Bartlett's modified statistic, where Gleser and Olkin recommend it and the data are complete; otherwise null.
    member _.Bartlett: Evidence | null = Option.toObj bartlett.Value

    /// What a verdict uses: the best p-value that the data allow. It is exact where that law applies, calibrated for
    /// incomplete data or no closed form, and free of normality where the scores are not normal.
    member _.Recommended: Evidence = recommended.Value

    /// The root mean square error of approximation, √(k (W - f) / (f N)) for k groups, with its large-sample 90% interval.
    member _.Rmsea: Interval = plain.LargeSampleRmsea

    /// Recommended.Rmsea.
    member ratio.RecommendedRmsea: Interval = ratio.Recommended.Rmsea

    member internal _.Law: NullLaw option = observed.Law
    member internal _.Resamples: Resamples option = resamples
    member internal _.Settings: Settings = settings
    member internal _.Bench: Bench = bench

    /// The same ratio, with its recommended p-value found within a call. Every ratio that a program can reach has been through this.
    member internal _.Calibrated(call: Call) : LikelihoodRatio =
        LikelihoodRatio(observed, settings, bench, resamples, Some(recommend call))

    /// Stands for a test that these data cannot make.
    member internal _.Unknown: LikelihoodRatio =
        let nothing = { Inner = inner; Outer = inner; Statistic = nan; Law = None }
        LikelihoodRatio(nothing, settings, bench, None, Some(nothing.Under Reference.ChiSquare))

    /// <summary>The ratio for (a, c) from those for (a, b) and (b, c) on the same data, in either order. Resampling does not carry over.</summary>
    /// <param name="left">One ratio.</param>
    /// <param name="right">The other.</param>
    /// <exception cref="T:Wilks.DesignException">The ratios do not chain, or come from different data.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    static member (*)(left: LikelihoodRatio, right: LikelihoodRatio) : LikelihoodRatio =
        System.ArgumentNullException.ThrowIfNull(left, nameof left)
        System.ArgumentNullException.ThrowIfNull(right, nameof right)

        let same (a: Fit) (b: Fit) =
            a.Compiled.Model.Pattern.Contains b.Compiled.Model.Pattern
            && b.Compiled.Model.Pattern.Contains a.Compiled.Model.Pattern

        require
            (left.Null.Data.HoldsTheSameAs right.Null.Data)
            "Likelihood ratios multiply only if they come from the same rows and columns."

        let first, second =
            if same left.Alternative right.Null then
                left, right
            elif same right.Alternative left.Null then
                right, left
            else
                refuse
                    $"Likelihood ratios multiply only if one's alternative is the other's null; these are {left.Name} and {right.Name}."

        let whole = Observed.Plain(first.Null, second.Alternative)

        let law =
            match first.Law, second.Law with
            | Some a, Some b -> Some(a.Times b)
            | _ -> whole.Law

        let call = Call.Later first.Settings
        let pair = (Questions.comparison first.Null.Hypothesis second.Alternative.Hypothesis).Headline
        let bench = Bench.Of(call, pair, [ first.Null; second.Alternative ], second.Bench.Shape)
        LikelihoodRatio({ whole with Law = law }, first.Settings, bench, None, None).Calibrated call

    member internal _.Name: string = $"{inner.Compiled.Name} against {outer.Compiled.Name}"

    /// A table of the statistic, its recommended p-value, and what the chi-square law would say.
    override ratio.ToString() : string =
        let best = ratio.Recommended

        let name =
            if observed.Df = 0 then "A test that these data cannot make"
            elif modified.Value.IsSome then $"{ratio.Name}, with Bartlett's modification"
            else ratio.Name

        Text.render
            [
                Table(
                    [ ""; "-2 ln λ"; "df"; best.Method + " p"; "χ² p" ],
                    [
                        [
                            name
                            Show.decimals 3 best.Statistic
                            string observed.Df
                            best.Digits
                            Show.probability best.LogChiSquareP
                        ]
                    ]
                )
            ]

    member internal ratio.Display: string = "\n" + ratio.ToString()
