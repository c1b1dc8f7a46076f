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

/// Student's law for a contrast: its degrees of freedom, given its standard error; and the two-sided t for those and a level.
[<NoComparison; NoEquality>]
type internal Student =
    {
        Freedom: StandardError -> float
        Quantile: float -> float -> float
    }

    member t.Reach(error: StandardError, level: float) : float = t.Quantile (t.Freedom error) level * error.Value

    member t.LogP(estimate: float, error: StandardError) : float =
        let square = pown (estimate / error.Value) 2

        if Double.IsFinite square && t.Freedom error >= 1.0 then
            FRatio.LogUpperTail(1.0, t.Freedom error, square)
        else
            nan

/// One form against the average of the others in its set, or against one other; or the same for groups, on one column.
[<Sealed; StructuredFormatDisplay("{Display}")>]
[<JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)>]
type Difference
    internal (place: Place, against: Place option, mean: float, sd: float, contrast: Contrast, t: Student, alpha: float)
    =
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

    /// Its mean.
    member _.Mean: float = mean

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

    member internal _.GapLogP: float = t.LogP(contrast.Standardised, contrast.StandardisedError)

    /// With asinh, this is Pitman's interval for two normal forms. A sandwich error gets no such shortening.
    member internal _.SdRatioAt(level: float) : Interval =
        let error = contrast.LogSdRatioError
        let reach = t.Reach(error, level)
        let shortened = if Double.IsFinite error.DegreesOfFreedom then reach else Math.Asinh reach
        Interval.Around(contrast.LogSdRatio, shortened).Map exp

    /// The level at which that interval just holds 1.
    member internal _.SdRatioLogP: float =
        let error, ratio = contrast.LogSdRatioError, contrast.LogSdRatio
        t.LogP((if Double.IsFinite error.DegreesOfFreedom then ratio else Math.Sinh ratio), error)

    /// The difference and the ratio, with their intervals.
    override this.ToString() : string =
        let show = Show.interval (Show.decimals 2)
        let name = if against.IsSome then $"{this.Name} against {this.Against}" else this.Name
        $"{name}: difference {show this.Standardised}, SD ratio {show this.SdRatio}"

    member internal this.Display: string = this.ToString()

/// Means that should be equal: the forms of a set, or the groups on one column. Members are single columns.
[<Sealed>]
type internal Peers
    (alpha: float, t: float -> float -> float, fit: Fit, precision: Precision, members: Total array, isSkewed: bool) =
    let data, point = fit.Data, fit.Point
    let rows = members |> Array.map (fun m -> data.Sample.RowsWith(m.Group, m.Columns[0]))
    let unbias = rows |> Array.map (fun n -> n / (n - 1.0))
    let contrasts = Contrasts(point, precision, members, unbias)
    let everyone = Array.init members.Length id

    let place i =
        {
            Column = data.Variables[members[i].Columns[0]]
            Group = data.Groups[members[i].Group]
        }

    // A skewed sample that lacks its tail has errors that are too small, and cannot show it. Our own bound, from simulation.
    let peoplePerDegree = 6.0

    /// Forms share their people. Groups do not, and take Satterthwaite's degrees of freedom.
    let freedom (own: int) (among: int array) =
        if data.Groups.Count = 1 && isSkewed then
            min (rows[own] - 1.0) (2.0 + rows[own] / peoplePerDegree)
        elif data.Groups.Count = 1 then
            rows[own] - 1.0
        else
            let part i =
                members[i].Variance point / rows[i] / (if i = own then 1.0 else pown (float among.Length - 1.0) 2)

            pown (Array.sumBy part among) 2
            / (among |> Array.sumBy (fun i -> pown (part i) 2 / (rows[i] - 1.0)))

    let difference (own: int) (against: int option) (df: float) (contrast: Contrast) =
        // Whole degrees of freedom, so that many contrasts share one quantile. Rounding must not cost one.
        let student =
            {
                Freedom = (fun error -> floor (min df error.DegreesOfFreedom + Tolerances.Typed))
                Quantile = t
            }

        let sd = sqrt (unbias[own] * members[own].Variance point)
        Difference(place own, Option.map place against, members[own].Mean point, sd, contrast, student, alpha)

    let between (first: int) (second: int) =
        let df = min (freedom first [| first; second |]) (freedom second [| first; second |])
        difference first (Some second) df (contrasts.Between(first, second))

    member _.EachAgainstTheRest: Difference list =
        [ for i in everyone -> difference i None (freedom i everyone) (contrasts.AgainstTheRest i) ]

    member _.Pairs: Difference seq =
        seq {
            for first in everyone do
                for second in first + 1 .. members.Length - 1 -> between first second
        }

    /// The highest mean against the lowest.
    member _.WidestGap: Difference =
        let mean i = members[i].Mean point
        between (everyone |> Array.rev |> Array.maxBy mean) (everyone |> Array.minBy mean)

module internal Differences =
    /// The fit that the means are compared under, and the sets of means. Groups are compared under the design's own
    /// model, which adjusts for the anchor. Means that the data do not identify are left out.
    let sets (study: Study) : (Fit * Total array list) option =
        let frame, sample = Frame.Of study.Data, study.Data.Sample

        let acrossGroups (anchor: string list) =
            [
                for j in Array.except (frame.Columns anchor) frame.AllColumns -> [| for g in frame.AllGroups -> g, j |]
            ]

        let fit, places =
            match study.Subject with
            | OfForms forms ->
                study.TryFit Unrestricted, [ for set in SymmetricModels.sets frame forms -> [| for j in set -> 0, j |] ]
            | OfFormsInGroups _
            | OfGroups NoAnchor -> study.TryFit Unrestricted, acrossGroups []
            | OfGroups(Anchor anchor | Shared(anchor, _)) -> Some study.Headline.Ratio.Alternative, acrossGroups anchor
            | OfModels -> None, []

        let known (fit: Fit) =
            let isKnown (g, j) = sample.RowsWith(g, j) > 1.0 && Double.IsFinite fit.Known.Mean[g * frame.P + j]

            places
            |> List.map (Array.filter isKnown >> Array.map (fun (g, j) -> Total.Of(g, [| j |])))
            |> List.filter (fun set -> set.Length > 1)

        fit |> Option.filter (fun _ -> study.Data.HasMeans) |> Option.map (fun fit -> fit, known fit)

    /// With the errors of that fit for normal scores.
    let peers (study: Study) (call: Call) (fit: Fit, sets: Total array list, normal: Precision) : Peers list =
        let quantiles = Collections.Concurrent.ConcurrentDictionary<struct (float * float), float>()
        let t df level = quantiles.GetOrAdd(struct (df, level), fun _ -> FRatio.TwoSidedT(df, level))
        let precision = Normality.precision study.Settings study.Shape normal

        [
            for set in sets do
                call.StopIfCancelled()
                Peers(call.Alpha, t, fit, precision, set, study.Settings.Calibrate && study.Shape.OfBulk.IsSkewed)
        ]
