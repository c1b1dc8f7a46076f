namespace Wilks

open Wilks.Kernel

/// The true bias and SD of the differences of two methods.
type internal PlannedPair =
    {
        Name: string
        Bias: float
        Sd: float
    }

    member pair.Reach: float = abs pair.Bias + PairFigures.Z * pair.Sd

/// The chance that a study of agreement concludes "the same", with one reading by each method.
[<Sealed>]
type internal MarginPlanning(call: Call, population: Population) =
    let source, settings = Phrases.Printable population.Truth.Provenance.Name, call.Settings
    do require settings.Margin.HasValue $"To plan a study of agreement, give its margin with {Remedy.Margin}."

    do
        require
            (population.Groups.Count = 1)
            $"{source} has groups, and agreement is about one sample. Leave out {Remedy.Group}."

    let areRatios = population.Pilot |> Option.ofObj |> Option.exists _.Traits.AreLogarithms
    let frame, margin = Frame.Of population.Truth, (PairMargins.ofSettings areRatios settings).Value
    let mostPeople = 1e9

    let pilotPeople =
        Option.ofObj population.Pilot
        |> Option.filter (fun _ -> settings.Calibrate)
        |> Option.map (fun pilot ->
            Option.ofObj (Clusters.Of pilot.ClusterRows)
            |> Option.map (_.Count >> float)
            |> Option.defaultValue pilot.Sample.Count)
        |> Option.filter (fun people -> people >= Pairs.FewestPeople)

    // A pilot's variance has divisor N. This multiple makes it as often too large as too small.
    let unbias =
        pilotPeople
        |> Option.map (fun n -> n / ChiSquare.CriticalValue(n - 1.0, 0.5))
        |> Option.defaultValue 1.0

    let names = Phrases.ShortenApart(population.Variables, 40)

    let pairs =
        [
            for first, second in Methods.pairs frame settings.Reference (Methods.ofForms frame AllColumns) do
                let difference = Total(0, [| first.Columns[0]; second.Columns[0] |], [| 1.0; -1.0 |])

                {
                    Name = $"""{names[first.Columns[0]]} {if areRatios then "/" else "-"} {names[second.Columns[0]]}"""
                    Bias = difference.Mean population.Moments
                    Sd = sqrt (unbias * difference.Variance population.Moments)
                }
        ]

    let worst = pairs |> List.maxBy _.Reach

    /// With all the differences so many times as large. For several pairs it is Bonferroni's lower bound.
    let power (scale: float) (people: float) : float =
        call.StopIfCancelled()

        let miss (pair: PlannedPair) =
            1.0 - MarginPower.Of(people, scale * pair.Bias, scale * pair.Sd, margin, call.Alpha)

        max 0.0 (1.0 - List.sumBy miss pairs)

    let fewest (target: float) (scale: float) : float =
        let isEnough (people: float) = power scale people >= target

        let doublings =
            Seq.initInfinite (pown 2.0) |> Seq.skip 2 |> Seq.takeWhile (fun people -> people <= mostPeople)

        let halve (low: float, high: float) =
            let middle = floor ((low + high) / 2.0)
            if isEnough middle then low, middle else middle, high

        match (if scale * worst.Reach < margin then Seq.tryFind isEnough doublings else None) with
        | None -> infinity
        | Some enough ->
            List.fold (fun range _ -> halve range) (enough / 2.0, enough) [ 2 .. int (System.Math.Log2 enough) ]
            |> snd

    member _.Population: Population = population
    member _.Settings: Settings = settings
    member _.AreRatios: bool = areRatios
    member _.Worst: PlannedPair = worst
    member _.Power(people: float) : float = power 1.0 people

    /// The fewest people who give this power; infinite if no number does.
    member _.Fewest(target: float) : float = fewest target 1.0

    /// The same at both ends of what a pilot allows for the farther limit; None for a known population.
    member _.Range(target: float) : (float * float) option =
        pilotPeople
        |> Option.map (fun people ->
            let struct (near, far) = NormalQuantileBounds.Of(people, PairFigures.Z, 1.0 - Pilot.Confidence)
            let at (multiple: float) = fewest target ((abs worst.Bias + multiple * worst.Sd) / worst.Reach)
            at near, at far)
