namespace Wilks

open Wilks.Kernel

/// How closely one method repeats itself on the same person.
[<Sealed; StructuredFormatDisplay("{Display}")>]
type Repeatability internal (name: string, withinSd: Interval, intraclass: Interval) =
    /// The method.
    member _.Name: string = name

    /// The standard deviation of its replicates within a person; NaN if it has only one.
    member _.WithinSd: Interval = withinSd

    /// The repeatability coefficient, 1.96 √2 times that: two of its readings differ by less for 95% of people.
    member _.Coefficient: Interval = withinSd.Map(fun sd -> PairFigures.Z * sqrt 2.0 * sd)

    /// Its agreement with itself: the one-way intraclass correlation of two of its readings.
    member _.Intraclass: Interval = intraclass

    /// The name and both figures.
    override this.ToString() : string =
        let show = Show.interval (Show.beside withinSd.Estimate)
        $"{name}: SD within people {show withinSd}, repeatability {show this.Coefficient}"

    member internal this.Display: string = this.ToString()

    static member internal Of(call: Call, repeats: Repeats, ratings: RepeatedRatings, method: Method) : Repeatability =
        let allowsForTails = repeats.AllowsForTails call.Settings

        let variance =
            toInterval (ratings.Within(method.Number, call.Alpha, allowsForTails).Interval call.Alpha)

        Repeatability(
            method.Name,
            variance.Map sqrt,
            toInterval (ratings.SelfAgreement(method.Number, call.Alpha, allowsForTails))
        )
