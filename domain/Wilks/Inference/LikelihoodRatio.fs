namespace Wilks

open Wilks.Kernel

/// The statistics of resamples under the null. None stands for a resample that could not be fitted.
[<NoComparison>]
type internal Resamples = { Method: PMethod; Values: Statistics.Both option array }

/// A statistic -2 ln λ, and how unusual it is under the null.
[<Sealed; StructuredFormatDisplay("{Display}")>]
type Evidence
    internal (statistic: float, df: int, law: NullLaw option, preferred: PMethod, resamples: float array option) =
    let logChiSquare = lazy (ChiSquare.LogUpperTail(float df, statistic))

    let method =
        match resamples, law with
        | Some _, _ -> preferred
        | None, Some _ when preferred <> PMethod.ChiSquare -> PMethod.Exact
        | None, _ -> PMethod.ChiSquare

    let logP =
        lazy
            (match resamples, law with
             // The observed sample counts as one more, and a tie to rounding as exceeding it.
             | Some values, _ ->
                 let beyond =
                     values |> Array.sumBy (fun value -> if value >= statistic * (1.0 - 1e-9) then 1.0 else 0.0)

                 log ((beyond + 1.0) / (float values.Length + 1.0))
             | None, Some exact when method = PMethod.Exact -> exact.LogUpperTail statistic
             | None, _ -> logChiSquare.Value)

    /// -2 ln λ.
    member _.Statistic: float = statistic

    /// The p-value. It underflows to 0 below 1e-308, where Log10PValue does not.
    member _.PValue: float = exp logP.Value

    /// The common logarithm of the p-value.
    member _.Log10PValue: float = logP.Value / log 10.0

    /// Where the p-value comes from.
    member _.PMethod: PMethod = method

    /// The standard error of a resampled p-value; 0 for any other.
    member evidence.MonteCarloError: float =
        match resamples with
        | Some values -> sqrt (evidence.PValue * (1.0 - evidence.PValue) / float values.Length)
        | None -> 0.0

    /// The p-value that the large-sample chi-square law gives.
    member _.ChiSquarePValue: float = exp logChiSquare.Value

    /// The exact law under normality, with Box's ρ and ω2; null where there is none.
    member _.Law: NullLaw | null = Option.toObj law

    member internal _.LogP: float = logP.Value
    member internal _.LogChiSquareP: float = logChiSquare.Value

    /// The statistic and its p-value.
    override _.ToString() : string = $"-2 ln λ = {Show.decimals 3 statistic}, p = {Show.probability logP.Value}"

    member internal this.Display: string = this.ToString()

module internal Words =
    let pMethod (method: PMethod) : string =
        match method with
        | PMethod.Exact -> "exact"
        | PMethod.ChiSquare -> "chi-square"
        | PMethod.Parametric -> "parametric"
        | PMethod.Bootstrap -> "bootstrap"
        | PMethod.Permutation -> "permutation"

/// The likelihood ratio λ of two nested models. It knows both fits and its null law, and the product of the
/// ratios for (a, b) and (b, c) is the ratio for (a, c).
[<Sealed; StructuredFormatDisplay("{Display}")>]
type LikelihoodRatio
    internal (inner: Fit, outer: Fit, law: NullLaw option, preferred: PMethod, resamples: Resamples option) =
    let sample = inner.Data.Sample
    let df = outer.Parameters - inner.Parameters

    let reduction =
        law |> Option.bind (fun _ -> Nesting.bartlettReduction inner.Checked outer.Checked sample.Counts)

    let evidence (part: Statistics.Both -> float) (observed: Statistics.Both) law =
        let values =
            resamples
            |> Option.map (fun r -> r.Values |> Array.map (Option.map part >> Option.defaultValue infinity))

        Evidence(part observed, df, law, resamples |> Option.map _.Method |> Option.defaultValue preferred, values)

    let plain = evidence _.Plain (Statistics.ofSolutions None inner.Solution outer.Solution) law

    let modified =
        lazy
            (reduction
             |> Option.bind (fun r ->
                 // Bartlett's weights apply to Wishart blocks, so a fit by iteration is done again in closed form.
                 (if inner.Method.IsAutomatic then
                      Some(Statistics.ofSolutions reduction inner.Solution outer.Solution)
                  else
                      Statistics.onSample System.Threading.CancellationToken.None sample inner.Checked outer.Checked)
                 |> Option.map (fun observed ->
                     evidence _.Modified observed (Nesting.law inner.Checked outer.Checked sample.Counts r))))

    /// The smaller model.
    member _.Null: Fit = inner

    /// The larger model.
    member _.Alternative: Fit = outer

    /// -2 ln λ.
    member _.Statistic: float = plain.Statistic

    /// ln λ.
    member _.LogValue: float = -plain.Statistic / 2.0

    /// λ^(2/N): the criterion L of Wilks and Votaw, and MANOVA's lambda.
    member _.Criterion: float = exp (-plain.Statistic / sample.Count)

    /// The number of identified parameters that the null removes.
    member _.DegreesOfFreedom: int = df

    /// The p-value of the unmodified statistic.
    member _.PValue: float = plain.PValue

    /// Its common logarithm, which does not underflow.
    member _.Log10PValue: float = plain.Log10PValue

    /// The unmodified statistic, with its law and its approximations.
    member _.Unmodified: Evidence = plain

    /// Bartlett's modified statistic, where Gleser and Olkin recommend it and the data are complete; otherwise null.
    member _.Bartlett: Evidence | null = Option.toObj modified.Value

    /// What a verdict uses: Bartlett's statistic if there is one, and otherwise the unmodified one.
    member _.Recommended: Evidence = defaultArg modified.Value plain

    /// The root mean square error of approximation, √(k (W - f) / (f N)) for k groups, with its 90% interval.
    member _.Rmsea: Interval =
        let scale noncentrality = sqrt (max 0.0 noncentrality * float sample.Groups / (float df * sample.Count))
        let bound tail = scale (ChiSquare.Noncentrality(float df, plain.Statistic, tail))

        {
            Estimate = scale (plain.Statistic - float df)
            Lower = bound 0.05
            Upper = bound 0.95
        }

    member internal _.Law: NullLaw option = law
    member internal _.Resamples: Resamples option = resamples
    member internal _.Preferred: PMethod = if preferred = PMethod.ChiSquare then preferred else PMethod.Exact

    /// The ratio for (a, c) from those for (a, b) and (b, c) on the same data, in either order. Resampling does not carry over.
    static member (*)(left: LikelihoodRatio, right: LikelihoodRatio) : LikelihoodRatio =
        let same (a: Fit) (b: Fit) =
            a.Checked.Model.Pattern.Contains b.Checked.Model.Pattern
            && b.Checked.Model.Pattern.Contains a.Checked.Model.Pattern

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

        let law =
            match first.Law, second.Law with
            | Some a, Some b -> Some(a.Times b)
            | _ -> LikelihoodRatio.LawOf(first.Null, second.Alternative)

        LikelihoodRatio(first.Null, second.Alternative, law, first.Preferred, None)

    static member internal LawOf(inner: Fit, outer: Fit) : NullLaw option =
        if inner.Data.Sample.IsComplete && not inner.Method.IsOneStep then
            Nesting.law inner.Checked outer.Checked inner.Data.Sample.Counts 0
        else
            None

    member internal _.Name: string = $"{inner.Checked.Name} against {outer.Checked.Name}"

    /// A table of the statistic and its p-values.
    override ratio.ToString() : string =
        let row name (e: Evidence) =
            [
                name
                Show.decimals 3 e.Statistic
                string df
                Show.probability e.LogP
                Show.probability e.LogChiSquareP
            ]

        Text.render
            [
                Table(
                    [ ""; "-2 ln λ"; "df"; Words.pMethod plain.PMethod + " p"; "χ² p" ],
                    row ratio.Name plain
                    :: [ for bartlett in Option.toList modified.Value -> row "with Bartlett's modification" bartlett ]
                )
            ]

    member internal ratio.Display: string = "\n" + ratio.ToString()
