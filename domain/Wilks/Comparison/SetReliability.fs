namespace Wilks

open System.Collections.Generic
open System.Text.Json.Serialization
open Wilks.Kernel

/// The reliability of a set of forms with equal variances and covariances: SPSS's parallel model. Variances have divisor N - 1.
[<Sealed; StructuredFormatDisplay("{Display}")>]
[<JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)>]
type Reliability
    internal
    (
        set: string array,
        group: string,
        variance: float,
        ratio: Interval,
        exact: bool,
        robust: Reliability option,
        isInner: bool
    ) =
    let k = float set.Length
    let single = ratio.Map(fun f -> 1.0 - k / (f + k - 1.0))

    /// The forms.
    member _.Set: IReadOnlyList<string> = set

    /// The group; empty for a single sample.
    member _.Group: string = group

    /// The variance that each form has.
    member _.CommonVariance: float = variance

    /// The part of it that the forms share: their covariance.
    member _.TrueVariance: float = variance * single.Estimate

    /// The rest of it.
    member _.ErrorVariance: float = variance * (1.0 - single.Estimate)

    /// The standard error of measurement.
    member this.StandardError: float = sqrt this.ErrorVariance

    /// The reliability of one form: the common correlation, or ICC(3,1).
    member _.Single: Interval = single

    /// The reliability of the forms' sum: coefficient alpha, or ICC(3,k).
    member _.Composite: Interval = ratio.Map(fun f -> 1.0 - 1.0 / f)

    /// True for the F intervals of complete data; false for the large-sample ones.
    member _.IsExact: bool = exact

    /// What the report gives: the same with sandwich intervals where the scores are not normal, and otherwise this.
    [<JsonIgnore>]
    member this.Recommended: Reliability = defaultArg robust this

    /// Recommended can be the value itself, which JSON cannot hold. So there it is a copy that has none of its own.
    [<JsonInclude; JsonPropertyName("Recommended"); JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)>]
    member internal this.InJson: Reliability | null = if isInner then null else this.Recommended.AsInner()

    member internal _.AsInner() : Reliability = Reliability(set, group, variance, ratio, exact, None, true)

    /// The two reliabilities and the standard error of measurement.
    override this.ToString() : string =
        let show = Show.interval (Show.decimals 2)
        $"one form {show this.Recommended.Single}, sum {show this.Recommended.Composite}, SEM {Show.significant this.StandardError}"

    member internal this.Display: string = this.ToString()

module internal Reliabilities =
    /// Everything follows from F = (v + (k - 1)c) / (v - c), the ratio of the total's variance to a contrast's.
    let private ofSet (call: Call) (shape: Shape) (fit: Fit) (normal: Lazy<Precision>) (g: int) (set: int array) =
        let data, point, k, alpha = fit.Data, fit.Point, float set.Length, call.Alpha

        // Orders pool their people, and each uses up one for its means.
        let people, fitted, group =
            if fit.Hypothesis.IsCounterbalanced then
                data.Sample.Count, float data.Groups.Count, ""
            else
                data.Sample.Counts[g], 1.0, data.Groups[g]

        let df = people - fitted
        let total, one = Total.Of(g, set), Total.Of(g, set[..0])
        let contrast = one.Variance point - total.Variance point / (k * k)
        let f = total.Variance point / contrast * (k - 1.0) / (k * k)

        let exact () =
            let critical tail = FRatio.CriticalValue(df, df * (k - 1.0), tail)

            {
                Estimate = f
                Lower = f / critical (alpha / 2.0)
                Upper = f / critical (1.0 - max 1e-15 (alpha / 2.0))
            }

        let byDeltaMethod (precision: Precision) =
            let logFByVariance = [| 1.0 / total.Variance point + 1.0 / (k * k * contrast); -1.0 / contrast |]
            let error = precision.Of([| total; one |]).Of([| 0; 1 |], [| 0.0; 0.0 |], logFByVariance)
            Interval.Around(log f, FRatio.TwoSidedT(min df error.DegreesOfFreedom, alpha) * error.Value).Map exp

        let make (ratio: Interval) (isExact: bool) (robust: Reliability option) =
            let names = set |> Array.map (fun j -> data.Variables[j])
            Reliability(names, group, one.Variance point * people / df, ratio, isExact, robust, false)

        if fit.KnowsVarianceOf total && fit.KnowsVarianceOf one then
            let robust =
                if shape.IsDoubted call.Settings then
                    Some(make (byDeltaMethod (shape.Errors(call.Settings, normal.Value))) false None)
                else
                    None

            if data.Sample.IsComplete then
                Some(make (exact ()) true robust)
            else
                Some(make (byDeltaMethod normal.Value) false robust)
        else
            None

    let all (study: Study) (call: Call) : Reliability list =
        match study.Subject with
        | OfForms forms
        | OfFormsInGroups forms ->
            let frame, vc = Frame.Of study.Data, EqualCovariances forms

            let fitted =
                study.TryFit vc
                |> Option.orElseWith (fun () ->
                    attempt (fun () -> MaximumLikelihood.ofHypothesis call vc study.Data) |> Result.toOption)

            [
                for fit in Option.toList fitted do
                    let normal = lazy (fit.Precision call)

                    for g in frame.AllGroups do
                        for set in SymmetricModels.sets frame forms do
                            call.StopIfCancelled()

                            if set.Length > 1 then
                                yield! ofSet call study.Shape fit normal g set |> Option.toList
            ]
        | OfOrders ->
            let fit = study.Bench.Fit(Counterbalanced OrderModel.EqualCovariances)
            Option.toList (ofSet call study.Shape fit (lazy fit.Precision call) 0 (Frame.Of study.Data).AllColumns)
        | OfGroups _
        | OfModels -> []
