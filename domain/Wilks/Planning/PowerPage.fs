/// The report of a power analysis.
module internal Wilks.PowerPage

let private curve (plan: Planning) (simulated: SimulatedPower) =
    let n = float simulated.N
    let sizes = [ for i in 0.0 .. 100.0 -> float plan.Fewest + (2.5 * n - float plan.Fewest) * i / 100.0 ]
    let line legend power = { Legend = legend; Points = [ for size in sizes -> size, power size ] }

    let curves =
        line "Noncentral chi-square" plan.Noncentral
        :: [
            if plan.Centre > 0.0 then
                line "Normal law (Szatrowski)" plan.Normal
        ]

    Figure(
        "Power against the total number of people.",
        [ "power", Curves("N", "Power", curves, ($"N = {Show.count n}", n)) ]
    )

/// For the same power, the number of people goes inversely with the departure.
let sizes (plan: Planning) (range: Pilot.Range option) (simulated: SimulatedPower) : Interval =
    let n = float simulated.N

    match range with
    | Some range ->
        {
            Estimate = n
            Lower = max (float plan.Fewest) (floor (n / range.Most))
            Upper = ceil (n / range.Least)
        }
    | None -> Interval.Around(n, nan)

let private powers (plan: Planning) (range: Pilot.Range) (simulated: SimulatedPower) : float array =
    [| for multiple in [ range.Least; range.Most ] -> plan.Noncentral(multiple * float simulated.N) |]

let private ofPilot (plan: Planning) (range: Pilot.Range) (simulated: SimulatedPower) (hasTarget: bool) : string =
    let needed, power = sizes plan (Some range) simulated, powers plan range simulated
    let confidence = Show.percent Pilot.Confidence

    if not hasTarget then
        $" The pilot leaves it between {Show.decimals 2 power[0]} and {Show.decimals 2 power[1]} ({confidence} range)."
    elif range.Least > 0.0 then
        $" The pilot leaves N between {Show.count needed.Lower} and {Show.count needed.Upper} ({confidence} range)."
    else
        $" That is only a guess: {Show.count needed.Lower} may do, or no number at all, since chance could explain all that the pilot shows."

let content
    (plan: Planning)
    (range: Pilot.Range option)
    (simulated: SimulatedPower)
    (target: float option)
    (covariance: Lazy<Kernel.Dense option>)
    : Content =
    let normal, noncentral = plan.Normal(float simulated.N), plan.Noncentral(float simulated.N)
    let three, n = Show.decimals 3, Show.count (float simulated.N)
    let level = $"the test of {plan.Name} at alpha = {Phrases.Number plan.Settings.Alpha}"

    let doubt =
        range
        |> Option.map (fun range -> ofPilot plan range simulated target.IsSome)
        |> Option.defaultValue ""

    let blocks (depth: Depth) =
        [
            match target with
            | Some target ->
                Verdict
                    $"N = {n} is the smallest that gives {level} a power of {Phrases.Number target}, by simulation.{doubt}"
            | None ->
                Verdict $"With N = {n}, {level} has a power of {Show.decimals 2 simulated.Power}, by simulation.{doubt}"

            Caption "The power, by three routes."
            Table(
                [ "Route"; "Power"; "Critical value" ],
                [
                    [ "Simulation"; $"{three simulated.Power} ± {three simulated.Error}"; simulated.Against ]
                    [ "Noncentral chi-square"; three noncentral; "chi-square" ]
                    [ "Normal law (Szatrowski)"; three normal; "chi-square" ]
                ]
            )

            Paragraph(
                $"df = {plan.DegreesOfFreedom}; -2 ln λ / N tends to {Show.significant plan.Centre}, with variance {Show.significant plan.Variance} / N. "
                + "Plan by the simulation, which assumes normal scores: the two laws are for large samples, and the normal one is a poor guide near the null."
            )

            if depth.IsIllustrated then
                curve plan simulated
        ]

    let fields () =
        [
            "n", Json.Number(float simulated.N)
            "variables", Json.texts plan.Design.Variables
            "alpha", Json.Number plan.Settings.Alpha
            "power",
            Json.Object
                [
                    "n", Json.Number(float simulated.N)
                    for target in Option.toList target do
                        "target", Json.Number target
                    for bounds in Option.toList range do
                        if target.IsSome then
                            let needed = sizes plan range simulated
                            "nRange", Json.Numbers [| needed.Lower; needed.Upper |]
                        else
                            "range", Json.Numbers(powers plan bounds simulated)
                    "df", Json.whole plan.DegreesOfFreedom
                    "centre", Json.Number plan.Centre
                    "variance", Json.Number plan.Variance
                    "normal", Json.Number normal
                    "noncentral", Json.Number noncentral
                    "simulated", Json.Number simulated.Power
                    "simulatedSe", Json.Number simulated.Error
                    "simulatedAgainst", Json.Text simulated.Against
                ]
            for joint in Option.toList covariance.Value do
                "jointCovariance", Json.Matrix(toMatrix joint)
        ]

    let notes =
        [
            yield! plan.Design.Provenance.Notes
            if range.IsSome then
                "The pilot's differences were shrunk by the part that chance explains."
            elif not (isNull plan.Population.Pilot) then
                "Warning: the pilot's estimates stand for the truth. Its chance differences make power look higher than it is."
            if plan.Centre = 0.0 then
                "The null model fits this population as well as the alternative, so the power is the test's level."
            if simulated.Failures > 0 then
                $"{simulated.Failures} of {plan.Settings.Replicates} simulated studies could not be fitted. They count as not rejecting."
        ]

    let paper () =
        let basis =
            if isNull plan.Population.Pilot && range.IsNone then
                "an assumed population"
            else
                "the estimates of a pilot study"

        $"The power of the likelihood-ratio test of {plan.Name} ({Sources.szatrowski}) at alpha = {Phrases.Number plan.Settings.Alpha} was found from "
        + $"{Show.count (float plan.Settings.Replicates)} simulated studies with normal scores, based on {basis}. With N = {n}, it was {three simulated.Power} (Monte Carlo SE {three simulated.Error})"
        + (target
           |> Option.map (fun power -> $", and no smaller N reached {Phrases.Number power}.")
           |> Option.defaultValue ".")
        + doubt

    {
        Title = "Power."
        Source = plan.Design.Provenance.Name
        Paper = paper
        Notes = notes
        Caveats = fun () -> []
        Inputs = plan.Design.Provenance.Paths
        Blocks = blocks
        Fields = fields
    }
