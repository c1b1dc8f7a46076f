namespace Wilks

open System.Text.Json.Serialization

/// Whether the differences matter, by the margins in the settings.
[<RequireQualifiedAccess>]
[<JsonConverter(typeof<TextConverter>)>]
type Equivalence =
    /// No margin was set, or there is nothing to hold against it.
    | NotTested
    /// Every difference is shown to lie within the margins.
    | Same
    /// Some difference is shown to lie beyond them.
    | Different
    /// Neither is shown.
    | TooFewPeople

    /// The name of the case.
    override value.ToString() : string =
        match value with
        | NotTested -> "NotTested"
        | Same -> "Same"
        | Different -> "Different"
        | TooFewPeople -> "TooFewPeople"

/// The outcome, and the pair of forms or groups that decides it.
[<NoComparison>]
type internal MarginFinding = { Outcome: Equivalence; WorstPair: Difference option }

module internal MarginTests =
    /// "The same" needs the 1 - 2α intervals of every pair inside the margins (two one-sided tests, which need no
    /// adjustment for their number). "Different" needs one interval wholly outside, at Bonferroni's level.
    let run (call: Call) (doubt: Doubt option) (peers: Peers list) : MarginFinding =
        let settings = call.Settings

        // Intervals in units of their margin, which so runs from -1 to 1.
        let scales: (Difference -> float -> Interval) list =
            [
                if settings.MarginMean.HasValue then
                    fun pair level -> (pair.StandardisedAt level).Map(fun gap -> gap / settings.MarginMean.Value)

                if settings.MarginSd.HasValue then
                    fun pair level -> (pair.SdRatioAt level).Map(fun ratio -> log ratio / log settings.MarginSd.Value)
            ]

        let checks =
            [|
                for scale in scales do
                    for pair in Seq.collect (fun (set: Peers) -> set.Pairs) peers do
                        call.StopIfCancelled()
                        pair, scale pair
            |]

        let farEnd (_, at: float -> Interval) =
            let interval = at (2.0 * settings.Alpha)

            if System.Double.IsNaN interval.Lower then
                infinity
            else
                max interval.Upper -interval.Lower

        let nearEnd (_, at: float -> Interval) =
            let interval = at (2.0 * settings.Alpha / float checks.Length)

            if System.Double.IsNaN interval.Lower then
                -infinity
            else
                max interval.Lower -interval.Upper

        if checks.Length = 0 then
            { Outcome = Equivalence.NotTested; WorstPair = None }
        else
            let widest, clearest = Array.maxBy farEnd checks, Array.maxBy nearEnd checks

            if doubt |> Option.exists (fun why -> why.IsDependent || why.IsIgnoredOrder) then
                { Outcome = Equivalence.TooFewPeople; WorstPair = Some(fst widest) }
            elif farEnd widest < 1.0 && not (Option.exists (fun (why: Doubt) -> why.IsConfounded) doubt) then
                { Outcome = Equivalence.Same; WorstPair = Some(fst widest) }
            elif nearEnd clearest > 1.0 then
                { Outcome = Equivalence.Different; WorstPair = Some(fst clearest) }
            else
                { Outcome = Equivalence.TooFewPeople; WorstPair = Some(fst widest) }
