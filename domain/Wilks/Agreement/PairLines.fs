namespace Wilks

open Wilks.Kernel

/// The lines that laboratories report. Each that a pair lacks has its reason.
[<NoComparison; NoEquality>]
type internal PairLines =
    {
        Deming: Lazy<Deming>
        Weighted: Lazy<Result<Deming, string>>
        PassingBablok: Lazy<Result<BoundedLine, string>>
    }

module internal Lines =
    /// The lines that need every point take about 2 µs for each, so all the pairs together get so many.
    [<Literal>]
    let MostPoints = 2_097_152.0

    let errorRatio (settings: Settings) (pair: PairFindings) : float =
        if settings.ErrorRatio.HasValue then settings.ErrorRatio.Value
        elif pair.ErrorRatio > 0.0 && System.Double.IsFinite pair.ErrorRatio then pair.ErrorRatio
        else 1.0

    /// Whether each pair is within that limit. Those that agree least come first.
    let afforded (pairs: PairFindings list) : bool list =
        let spend (left: float) (place: int, pair: PairFindings) =
            if pair.Moments.Count <= left then
                (place, true), left - pair.Moments.Count
            else
                (place, false), left

        let worstFirst = List.indexed pairs |> List.sortByDescending (fun (_, pair) -> pair.Reach)
        List.mapFold spend MostPoints worstFirst |> fst |> List.sort |> List.map snd

    let private everyPoint (isAfforded: bool) (pair: PairFindings) : Result<Reading array, string> =
        let all () = if pair.ArePointsMeans then Sampled pair.Points.Value else pair.AllReadings()

        match (if isAfforded then Some(all ()) else None) with
        | None -> Error $"the pairs together are past the limit of {Show.count MostPoints} readings for it"
        | Some points when points.AreAll && points.Readings.Length > 0 -> Ok points.Readings
        | Some _ -> Error "it needs every row, and those were not kept"

    let find (data: Summary) (isAfforded: bool) (call: Call) (pair: PairFindings) : PairLines =
        let ratio, alpha = errorRatio call.Settings pair, call.Alpha

        let weighted (own: Call) (points: Reading array) =
            match Deming.Weighted(points, pair.Points.Value, ratio, alpha, own.Token) with
            | NonNull line -> Ok line
            | Null -> Error "it needs readings that are all above zero, and that rise together"

        let passingBablok (own: Call) (points: Reading array) =
            let line = PassingBablok(points, own.Token).Line alpha

            if System.Double.IsFinite line.Slope.Estimate then
                Ok line
            else
                Error "it needs readings that rise together"

        {
            Deming = call.Detail(fun _ -> Deming.Of(pair.Moments, pair.Points.Value, ratio, alpha))
            Weighted =
                call.Detail(fun own ->
                    if data.Traits.AreLogarithms then
                        Error "logarithms already allow for errors that grow with the level"
                    else
                        everyPoint isAfforded pair |> Result.bind (weighted own))
            PassingBablok = call.Detail(fun own -> everyPoint isAfforded pair |> Result.bind (passingBablok own))
        }

    /// The line that gives the bias at a level, with its name. Where errors grow with the level, only the weighted one is sure of the low end.
    let forBias (lines: PairLines) (pair: PairFindings) : string * Deming =
        match (if PairTrends.growsWithLevel pair then Result.toOption lines.Weighted.Value else None) with
        | Some weighted -> "Weighted Deming", weighted
        | None -> "Deming", lines.Deming.Value
