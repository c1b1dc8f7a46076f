namespace Wilks

open System.Collections.Generic
open Wilks.Kernel

/// The reliability of a set of forms with equal variances and covariances: SPSS's parallel model. Variances have divisor N - 1.
[<Sealed; StructuredFormatDisplay("{Display}")>]
type Reliability internal (set: string array, group: string, variance: float, ratio: Interval, exact: bool) =
    let k = float set.Length
    let map f = { Estimate = f ratio.Estimate; Lower = f ratio.Lower; Upper = f ratio.Upper }
    let single = map (fun f -> 1.0 - k / (f + k - 1.0))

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
    member _.Composite: Interval = map (fun f -> 1.0 - 1.0 / f)

    /// True for the F intervals of complete data; false for the large-sample ones of incomplete data.
    member _.IsExact: bool = exact

    /// The two reliabilities and the standard error of measurement.
    override this.ToString() : string =
        let show = Show.interval (Show.decimals 2)
        $"one form {show single}, sum {show this.Composite}, SEM {Show.significant this.StandardError}"

    member internal this.Display: string = this.ToString()

module internal Reliabilities =
    /// Everything follows from F = (v + (k - 1)c) / (v - c), the ratio of the total's variance to a contrast's.
    let private ofSet (alpha: float) (fit: Fit) (g: int) (set: int array) =
        let data, point, k = fit.Data, fit.Point, float set.Length
        let n = data.Sample.Counts[g]
        let varianceOf (columns: int array) = Total.Of(data.Variables.Count, data.Groups.Count, g, columns).Variance
        let total, one = varianceOf set, varianceOf set[..0]
        let contrast = one.Plus(-1.0 / (k * k), total)
        let f = total.Dot point / contrast.Dot point * (k - 1.0) / (k * k)

        let interval () =
            if data.Sample.IsComplete then
                let critical tail = FRatio.CriticalValue(n - 1.0, (n - 1.0) * (k - 1.0), tail)

                {
                    Estimate = f
                    Lower = f / critical (alpha / 2.0)
                    Upper = f / critical (1.0 - max 1e-15 (alpha / 2.0))
                }
            else
                let gradient = total.Plus(-(total.Dot point) / contrast.Dot point, contrast)

                let reach =
                    exp (FRatio.TwoSidedT(n - 1.0, alpha) * sqrt (fit.Precision.Variance gradient) / total.Dot point)

                { Estimate = f; Lower = f / reach; Upper = f * reach }

        if
            [ total; one ]
            |> List.forall (fun gradient -> fit.Identification.Covariance.Determines gradient.Covariance)
        then
            let names = set |> Array.map (fun j -> data.Variables[j])
            Some(Reliability(names, data.Groups[g], one.Dot point * n / (n - 1.0), interval (), data.Sample.IsComplete))
        else
            None

    let all (study: Study) : Reliability list =
        match study.Subject with
        | OfForms forms
        | OfFormsInGroups forms ->
            let frame = Frame.Of study.Data
            let vc = EqualCovariances forms

            let fit =
                study.TryFit vc |> Option.defaultWith (fun () -> Fitting.hypothesis study.Settings vc study.Data)

            [
                for g in frame.AllGroups do
                    for set in SymmetricModels.sets frame forms do
                        if set.Length > 1 then
                            yield! ofSet study.Settings.Alpha fit g set |> Option.toList
            ]
        | OfGroups _
        | OfModels -> []
