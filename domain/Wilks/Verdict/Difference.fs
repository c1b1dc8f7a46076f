namespace Wilks

open System
open System.Text.Json.Serialization
open Wilks.Kernel

/// The column and the group of a mean.
type internal Place =
    {
        Column: string
        Group: string
    }

    member place.Name: string = if place.Group = "" then place.Column else $"{place.Group}: {place.Column}"

/// One form against the average of the others in its set, or against one other; or the same for groups, on one column.
[<Sealed; StructuredFormatDisplay("{Display}")>]
[<JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)>]
type Difference
    internal
    (
        place: Place,
        against: Place option,
        mean: float,
        observed: float,
        sd: float,
        contrast: Contrast,
        t: Student,
        alpha: float
    ) =
    /// The column.
    member _.Column: string = place.Column

    /// The group; empty for a single sample.
    member _.Group: string = place.Group

    /// The one other form or group of a pair; empty if the comparison is with all the rest.
    member _.Against: string =
        match against with
        | Some other when other.Group <> place.Group -> other.Group
        | Some other -> other.Column
        | None -> ""

    /// Its mean, under the model that compares the forms: so adjusted for any anchor or practice.
    member _.Mean: float = mean

    /// The plain mean of its scores.
    member _.ObservedMean: float = observed

    /// Its standard deviation, with divisor N - 1.
    member _.Sd: float = sd

    /// Its mean less the others', in the units of the scores.
    member _.Points: float = contrast.Difference

    /// That difference in standard deviations of the set or the pair, with its confidence interval.
    member this.Standardised: Interval = this.StandardisedAt alpha

    /// Its standard deviation over the others', with its confidence interval.
    member this.SdRatio: Interval = this.SdRatioAt alpha

    member internal _.Name: string = place.Name

    /// The larger of its gap in SDs and its log SD ratio, in size.
    member internal _.Deviation: float = max (abs contrast.Standardised) (abs contrast.LogSdRatio)

    member internal _.StandardisedAt(level: float) : Interval =
        Interval.Around(contrast.Standardised, t.Reach(contrast.StandardisedError, level))

    member internal _.PointsInterval: Interval =
        Interval.Around(contrast.Difference, t.Reach(contrast.DifferenceError, alpha))

    member internal _.GapTest: Studentised = t.Of(contrast.Difference, contrast.DifferenceError)

    /// With asinh, this is Pitman's interval for two normal forms. A sandwich error gets no such shortening.
    member internal _.SdRatioAt(level: float) : Interval =
        let error = contrast.LogSdRatioError
        let reach = t.Reach(error, level)
        let shortened = if Double.IsFinite error.DegreesOfFreedom then reach else Math.Asinh reach
        Interval.Around(contrast.LogSdRatio, shortened).Map exp

    /// Its p-value is the level at which that interval just holds 1.
    member internal _.SdRatioTest: Studentised =
        let error, ratio = contrast.LogSdRatioError, contrast.LogSdRatio
        t.Of((if Double.IsFinite error.DegreesOfFreedom then ratio else Math.Sinh ratio), error)

    /// The difference and the ratio, with their intervals.
    override this.ToString() : string =
        let show = Show.interval (Show.decimals 2)
        let name = if against.IsSome then $"{this.Name} against {this.Against}" else this.Name
        $"{name}: difference {show this.Standardised}, SD ratio {show this.SdRatio}"

    member internal this.Display: string = this.ToString()
