namespace Wilks

open System
open Wilks.Kernel

/// One form against the average of the others in its set; or one group against the others, on one column.
[<Sealed; StructuredFormatDisplay("{Display}")>]
type Difference
    internal
    (column: string, group: string, mean: float, sd: float, contrast: Contrast, t: float -> float, alpha: float) =
    /// The column.
    member _.Column: string = column

    /// The group; empty for a single sample.
    member _.Group: string = group

    /// Its mean.
    member _.Mean: float = mean

    /// Its standard deviation, with divisor N - 1.
    member _.Sd: float = sd

    /// Its mean less the others', in the units of the scores.
    member _.Points: float = contrast.Difference

    /// That difference in standard deviations of the set, with its confidence interval.
    member this.Standardised: Interval = this.StandardisedAt alpha

    /// Its standard deviation over the others', with its confidence interval.
    member this.SdRatio: Interval = this.SdRatioAt alpha

    member internal _.Name: string = if group = "" then column else $"{group}: {column}"

    member internal _.StandardisedAt(level: float) : Interval =
        let reach = t level * contrast.StandardisedSe

        {
            Estimate = contrast.Standardised
            Lower = contrast.Standardised - reach
            Upper = contrast.Standardised + reach
        }

    /// With asinh, this is Pitman's interval when there are two forms.
    member internal _.SdRatioAt(level: float) : Interval =
        let reach = Math.Asinh(t level * contrast.LogSdRatioSe)

        {
            Estimate = exp contrast.LogSdRatio
            Lower = exp (contrast.LogSdRatio - reach)
            Upper = exp (contrast.LogSdRatio + reach)
        }

    /// The difference and the ratio, with their intervals.
    override this.ToString() : string =
        $"{this.Name}: difference {Show.interval (Show.decimals 2) this.Standardised}, SD ratio {Show.interval (Show.decimals 2) this.SdRatio}"

    member internal this.Display: string = this.ToString()

/// Whether the differences matter, by the margins in the settings.
[<RequireQualifiedAccess>]
type Equivalence =
    /// No margin was set, or there is nothing to hold against it.
    | NotTested
    /// Every difference is shown to lie within the margins.
    | Same
    /// Some difference is shown to lie beyond them.
    | Different
    /// Neither is shown.
    | TooFewPeople

module internal Differences =
    /// Members are (group, column). Those that the data do not identify are left out.
    let private among (alpha: float) (t: float -> float -> float) (fit: Fit) (members: (int * int) array) =
        let data, point, p = fit.Data, fit.Point, fit.Data.Variables.Count
        let entry (g, j) = g * p + j
        let variance (g, j) = point.Covariance[entry (g, j) * p + j]

        let rows (g, j) = data.Sample.RowsWith(g, j)

        let known = fit.Groups |> Seq.map _.Mean |> Seq.toArray
        let members = members |> Array.filter (fun (g, j) -> rows (g, j) > 1.0 && Double.IsFinite(known[g][j]))
        let unbias = members |> Array.map (fun m -> rows m / (rows m - 1.0))

        // Forms share their people. Groups do not, and take Satterthwaite's degrees of freedom.
        let freedom own =
            if data.Groups.Count = 1 then
                rows own - 1.0
            else
                let part m =
                    variance m / rows m / (if m = own then 1.0 else pown (float members.Length - 1.0) 2)

                pown (Array.sumBy part members) 2
                / (members |> Array.sumBy (fun m -> pown (part m) 2 / (rows m - 1.0)))

        if members.Length < 2 then
            []
        else
            Contrast.EachAgainstTheRest(point, fit.Precision, Array.map entry members, unbias)
            |> Array.mapi (fun i contrast ->
                let g, j = members[i]
                let sd = sqrt (unbias[i] * variance members[i])

                Difference(
                    data.Variables[j],
                    data.Groups[g],
                    known[g][j],
                    sd,
                    contrast,
                    t (floor (freedom members[i] + 1e-9)),
                    alpha
                ))
            |> List.ofArray

    /// Groups are compared under the design's own model, which adjusts for the anchor.
    let all (study: Study) : Difference list =
        let frame = Frame.Of study.Data
        let quantiles = Collections.Concurrent.ConcurrentDictionary<struct (float * float), float>()
        let t df level = quantiles.GetOrAdd(struct (df, level), fun _ -> FRatio.TwoSidedT(df, level))

        let compare fit sets =
            match fit with
            | Some fit when study.Data.HasMeans -> sets |> Seq.toList |> List.collect (among study.Settings.Alpha t fit)
            | _ -> []

        let acrossGroups (anchor: string list) =
            [
                for j in Array.except (frame.Columns anchor) frame.AllColumns -> [| for g in frame.AllGroups -> g, j |]
            ]

        match study.Subject with
        | OfForms forms ->
            SymmetricModels.sets frame forms
            |> Seq.map (Array.map (fun j -> 0, j))
            |> compare (study.TryFit Unrestricted)
        | OfFormsInGroups _
        | OfGroups NoAnchor -> acrossGroups [] |> compare (study.TryFit Unrestricted)
        | OfGroups(Anchor anchor | Shared(anchor, _)) ->
            acrossGroups anchor |> compare (Some (snd study.Headline).Alternative)
        | OfModels -> []

    /// "The same" needs every 1 - 2α interval inside its margins (two one-sided tests, which need no adjustment
    /// for their number). "Different" needs one interval wholly outside, at Bonferroni's level.
    let equivalence (settings: Settings) (differences: Difference list) : Equivalence =
        let checks =
            [
                for difference in differences do
                    if settings.MarginMean.HasValue then
                        difference.StandardisedAt, -settings.MarginMean.Value, settings.MarginMean.Value

                    if settings.MarginSd.HasValue then
                        difference.SdRatioAt, 1.0 / settings.MarginSd.Value, settings.MarginSd.Value
            ]

        let inside (at: float -> Interval, low, high) =
            let interval = at (2.0 * settings.Alpha)
            interval.Lower > low && interval.Upper < high

        let outside (at: float -> Interval, low, high) =
            let interval = at (2.0 * settings.Alpha / float checks.Length)
            interval.Lower > high || interval.Upper < low

        if checks.IsEmpty then Equivalence.NotTested
        elif List.forall inside checks then Equivalence.Same
        elif List.exists outside checks then Equivalence.Different
        else Equivalence.TooFewPeople
