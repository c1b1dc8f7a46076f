namespace Wilks

open Wilks.Kernel

/// How closely one method repeats itself on the same person.
[<Sealed; StructuredFormatDisplay("{Display}")>]
type Repeatability internal (name: string, withinSd: Interval) =
    /// The method.
    member _.Name: string = name

    /// The standard deviation of its replicates within a person; NaN if it has only one.
    member _.WithinSd: Interval = withinSd

    /// The repeatability coefficient, 1.96 √2 times that: two of its readings differ by less for 95% of people.
    member _.Coefficient: Interval = withinSd.Map(fun sd -> PairFigures.Z * sqrt 2.0 * sd)

    /// The name and both figures.
    override this.ToString() : string =
        let show = Show.interval (Show.beside withinSd.Estimate)
        $"{name}: SD within people {show withinSd}, repeatability {show this.Coefficient}"

    member internal this.Display: string = this.ToString()

    /// The variance is half that of the difference of two replicates. Under normality its chi-square interval is exact on complete data.
    static member internal Of(call: Call, shape: Shape, fit: Fit, method: Method) : Repeatability =
        let contrast = lazy (Total(0, method.Columns[..1], [| sqrt 0.5; -sqrt 0.5 |]))

        if method.Columns.Length < 2 || not (fit.KnowsVarianceOf contrast.Value) then
            Repeatability(method.Name, Interval.Around(nan, nan))
        else
            let variance = contrast.Value.Variance fit.Point

            let error =
                (Normality.precision call.Settings shape (fit.Precision call))
                    .Of([| contrast.Value |])
                    .Of([| 0 |], [| 0.0 |], [| 1.0 / variance |])

            let interval =
                if System.Double.IsFinite error.DegreesOfFreedom then
                    Interval
                        .Around(log variance, FRatio.TwoSidedT(error.DegreesOfFreedom, call.Alpha) * error.Value)
                        .Map
                        exp
                else
                    let df = 2.0 / pown error.Value 2
                    let bound tail = variance * df / ChiSquare.CriticalValue(df, tail)

                    {
                        Estimate = variance
                        Lower = bound (call.Alpha / 2.0)
                        Upper = bound (1.0 - max 1e-15 (call.Alpha / 2.0))
                    }

            Repeatability(method.Name, interval.Map sqrt)
