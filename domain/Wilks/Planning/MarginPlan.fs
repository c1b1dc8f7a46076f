namespace Wilks

open System.Text.Json.Serialization

/// The answer to "how many people, so that we can conclude 'the same' within this margin?".
[<Sealed>]
[<JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)>]
type MarginPlan private (people: float, power: float, range: Interval, verdict: string, content: Content) =
    inherit Report(lazy content)

    /// The number of people, who each have one reading by each method.
    member _.N: int64 = int64 people

    /// The chance that the outer bounds of every pair's limits of agreement then lie within the margin.
    member _.Power: float = power

    /// From a pilot, the 80% range of the number that is needed, whose upper end may be infinite. Otherwise its bounds are NaN.
    member _.NRange: Interval = range

    /// The answer in plain words.
    member _.Verdict: string = verdict

    static member private NameOf(planning: MarginPlanning) : string =
        (if planning.AreRatios then "the logarithm of " else "") + planning.Worst.Name

    static member private Of(planning: MarginPlanning, people: float, target: float option) : MarginPlan =
        let power, worst, margin =
            planning.Power people,
            planning.Worst,
            (if planning.AreRatios then "a ratio of " else "") + Phrases.Number planning.Settings.Margin.Value

        let source, bounds = planning.Population.Truth.Provenance, Option.bind planning.Range target
        let low, high = defaultArg bounds (nan, nan)
        let show = Show.beside (4.0 * worst.Sd)

        let verdict =
            $"With N = {Show.count people}, the chance of concluding 'the same' within your margin ({margin}) is {Show.decimals 2 power}."
            + (if target.IsSome then " No fewer people reach your target." else "")

        let doubt =
            [
                if bounds.IsSome then
                    let most =
                        if high < infinity then $"to {Show.count high}" else "up, and perhaps no number is enough"

                    $"The pilot leaves that in doubt: with {Show.percent Pilot.Confidence} confidence, the number needed is from {Show.count low} {most}."
            ]

        let grounds =
            $"The plan takes {MarginPlan.NameOf planning} to have a bias of {show worst.Bias} and an SD of {show worst.Sd}, so that its farther limit is {show worst.Reach} from 0. "
            + "It assumes normal differences, and one reading by each method for each person."

        let paper =
            String.concat
                " "
                [
                    $"The study was planned for the {Show.percent (1.0 - planning.Settings.Alpha)} intervals of both limits of agreement ({Sources.blandAltman}) to lie within the margin ({margin})."
                    $"With N = {Show.count people}, the chance of that is {Show.decimals 2 power}."
                    grounds
                    yield! doubt
                ]

        let fields =
            [
                "n", Json.Number people
                "power", Json.Number power
                "margin", Json.Number planning.Settings.Margin.Value
                "bias", Json.Number worst.Bias
                "sd", Json.Number worst.Sd
                if bounds.IsSome then
                    "nRange", Json.Numbers [| low; high |]
            ]

        let content =
            {
                Title = "How many people for a study of agreement?"
                Source = source.Name
                Paper = fun () -> paper
                Notes = List.ofSeq source.Notes
                Caveats = fun () -> doubt @ [ grounds ]
                Inputs = source.Paths
                Blocks = fun _ -> Verdict verdict :: List.map Paragraph (doubt @ [ grounds ])
                Fields = fun () -> [ "verdict", Json.Text verdict; "sameWithinMargin", Json.Object fields ]
            }

        MarginPlan(people, power, { Estimate = people; Lower = low; Upper = high }, verdict, content)

    static member internal At(planning: MarginPlanning, n: int64) : MarginPlan =
        require
            (float n >= Pairs.FewestPeople && n <= 1_000_000_000L)
            "The number of people must be from 3 to 1,000,000,000."

        MarginPlan.Of(planning, float n, None)

    static member internal Reaching(planning: MarginPlanning, target: float) : MarginPlan =
        require (target > 0.0 && target < 1.0) "The target power must lie between 0 and 1, such as 0.8."
        let people, worst = planning.Fewest target, planning.Worst

        require
            (people < infinity)
            $"No number of people is enough: a limit of agreement of {MarginPlan.NameOf planning} is {Show.significant worst.Reach} from 0, which is not clearly inside the margin. Plan with a wider one."

        MarginPlan.Of(planning, people, Some target)
