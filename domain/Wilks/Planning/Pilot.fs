/// Plans from a pilot. Its estimates differ from the null by chance as well, which would make any study look too easy.
module internal Wilks.Pilot

/// Bounds on the true departure from the null, as multiples of the planned one. The lower is 0 if the pilot allows none.
type Range = { Least: float; Most: float }

/// The share of pilots whose range holds the truth. A wider one from a small pilot says next to nothing.
[<Literal>]
let Confidence = 0.8

/// Where chance explains all that a pilot shows, a plan still needs some departure: this quantile of those that it allows.
[<Literal>]
let private SmallestQuantile = 0.1

/// The departure per person is nearly quadratic in the share that is kept, so each step gains two digits or more.
[<Literal>]
let private Steps = 3

/// The noncentralities that put the pilot's statistic at the median of its law, and at the ends of the range.
let private noncentralities (evidence: Evidence) : float * Range =
    let at (upperTail: float) = evidence.Matched.Noncentrality(evidence.Statistic, upperTail)
    let byChance = exp (evidence.Matched.LogUpperTail evidence.Statistic)
    let allowed (quantile: float) = min (1.0 - Kernel.Tolerances.Typed) (byChance + quantile * (1.0 - byChance))
    let planned, outer = at (max 0.5 (allowed SmallestQuantile)), (1.0 - Confidence) / 2.0
    planned, { Least = at outer / planned; Most = at (allowed (1.0 - outer)) / planned }

/// A plan for any population. That of a pilot is moved towards the null until only its real departure is left.
let plan (call: Call) (inner: Hypothesis) (outer: Hypothesis) (population: Population) : Planning * Range option =
    let plain = Planning(call, inner, outer, population)

    let adjusted (test: LikelihoodRatio) =
        let noncentrality, range = noncentralities test.Recommended
        let wanted = plain.Centre * min 1.0 (noncentrality / test.Statistic)

        let step (kept: float, current: Planning) _ =
            let next = kept * sqrt (wanted / current.Centre)
            next, Planning(call, inner, outer, plain.Population.Toward(plain.NullLimit, min 1.0 next))

        if noncentrality > 0.0 then
            snd (List.fold step (1.0, plain) [ 1..Steps ]), Some range
        else
            plain, None

    match plain.Population.Pilot with
    | NonNull pilot when call.Settings.Calibrate && plain.Centre > 0.0 ->
        // A pilot that gives no means cannot test them.
        match
            attempt (fun () ->
                Studies.test
                    { Call.Later(Settings(Seed = call.Settings.Seed)) with
                        Work = call.Work.Part(0.0, 0.0)
                    }
                    inner
                    outer
                    pilot)
        with
        | Ok test -> adjusted test
        | Error _ -> plain, None
    | _ -> plain, None
