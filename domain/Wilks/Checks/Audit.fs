/// Runs the default path on whole studies that are drawn at random, and counts its faults.
module internal Wilks.Auditing.Audit

open System
open MathNet.Numerics.Distributions
open Wilks
open Wilks.Kernel

/// How often a fault occurred, of so many chances.
type Rate =
    {
        Faults: int
        Chances: int
    }

    member rate.Share: float = float rate.Faults / float rate.Chances

/// Bounds on the rate of a fault: in all, and for any one value of a feature.
type Target = { Fault: Fault; Least: float; Most: float; MostForFeature: float }

let targets: Target list =
    [
        { Fault = FalseRejection; Least = 0.03; Most = 0.06; MostForFeature = 0.08 }
        { Fault = Miss; Least = 0.0; Most = 0.005; MostForFeature = 0.05 }
        { Fault = Uncovered; Least = 0.0; Most = 0.08; MostForFeature = 0.15 }
        { Fault = Refusal; Least = 0.0; Most = 0.0; MostForFeature = 0.0 }
        { Fault = Contradiction; Least = 0.0; Most = 0.0; MostForFeature = 0.0 }
        { Fault = Overlooked; Least = 0.0; Most = 1.0; MostForFeature = 1.0 }
    ]

/// The designs that have a bound of their own on a fault.
let private ownTargets: Map<string * Fault, float> =
    Map
        [
            ("groups, 8 to 12 clusters", FalseRejection), 0.065
            ("groups, 0.4 SD off", Overlooked), 0.22
            ("symmetry, 6 of 120 fail", Overlooked), 0.05
            ("agreement, slope 0.9", Overlooked), 0.10

            for design in [ "limits"; "limits repeated"; "slope 0.9"; "SEM"; "a 3% category" ] do
                ("agreement, " + design, Uncovered), 0.10
        ]

/// A short audit has noisy rates. It fails only if a rate that meets its target would look so bad less often than this.
[<Literal>]
let private Chance = 1e-3

let private chances (isPlain: bool) (departure: Departure) (answer: Answer) : (Fault * bool) list =
    [
        for outcome in Option.toList answer.Outcome do
            if departure = Departure.None then
                FalseRejection, outcome.IsRejected
            else
                (if isPlain then Miss else Overlooked), not outcome.IsRejected
        for isCovered in answer.Covered do
            Uncovered, not isCovered
        Refusal, false
        Contradiction, not answer.IsConsistent
    ]

/// A few people with 0/1 scores can make one column a copy of others. No likelihood ratio then exists.
let private isOrdinary (data: Summary) : bool =
    data.Listwise().Sample.Strata
    |> Seq.forall (fun stratum -> not (isNull (Factor.Of stratum.Moments.ScatterMatrix)))

/// One study as it is, and then with a departure. The seed alone fixes both.
let trials (call: Call) (seed: int) : Trial list =
    let random = Replicates.Stream(seed, 0)
    let design, drawStudy = RandomStudies.pick random Designs.all
    let study = drawStudy random
    let departures = if study.Departures.IsEmpty then [] else [ RandomStudies.pick random study.Departures ]

    let run (departure: Departure) =
        let draw () = study.Scores (Replicates.Stream(seed, 1 + int departure)) departure
        use file = new IO.MemoryStream(Text.Encoding.UTF8.GetBytes (draw ()).Csv)
        let data = attempt (fun () -> Summary.FromStream(file, "the study", study.Options))

        let answer =
            data
            |> Result.bind (fun scores -> attempt (fun () -> study.Run call departure scores))
            |> Result.toOption

        let found =
            answer
            |> Option.map (chances (study.Departures.Length > 1 || departure = Departure.FourTimesTheSd) departure)
            |> Option.defaultWith (fun () -> [ Refusal, Result.forall isOrdinary data ])

        {
            Seed = seed
            Design = design
            Features = design :: study.Features
            Chances = found
            Warns = answer |> Option.exists (fun a -> a.Verdict.Contains "no method is sound")
            Departure = departure
            Scores = draw
        }

    List.map run (Departure.None :: departures)

let rate (fault: Fault) (trials: Trial list) : Rate =
    let occurred =
        [
            for trial in trials do
                for kind, happened in trial.Chances do
                    if kind = fault then
                        happened
        ]

    { Faults = (List.filter id occurred).Length; Chances = occurred.Length }

/// Each design, and then each value of each feature, with its trials.
let byFeature (trials: Trial list) : (string * Trial list) list =
    [
        for trial in trials do
            for feature in trial.Features -> feature, trial
    ]
    |> List.groupBy fst
    |> List.sortBy (fun (feature, _) -> feature.Contains ':', feature)
    |> List.map (fun (feature, members) -> feature, List.map snd members)

let private breaks (least: float) (most: float) (rate: Rate) : bool =
    let atMost (share: float) (faults: int) = Binomial.CDF(share, rate.Chances, float faults)

    if rate.Chances = 0 then false
    elif rate.Share < least then atMost least rate.Faults < Chance
    elif rate.Share > most then most = 0.0 || 1.0 - atMost most (rate.Faults - 1) < Chance
    else false

/// The targets that are missed, each with where: in all, or in the first feature that shows it.
let failures (trials: Trial list) : (Fault * string) list =
    let features = byFeature (trials |> List.filter (fun trial -> not trial.Warns))

    [
        for target in targets do
            if breaks target.Least target.Most (rate target.Fault trials) then
                target.Fault, "in all"
            else
                for feature, members in features do
                    let most = defaultArg (ownTargets.TryFind(feature, target.Fault)) target.MostForFeature

                    if breaks 0.0 most (rate target.Fault members) then
                        target.Fault, "with " + feature
    ]

/// Study i has the seed of the settings plus i, so that any one can be drawn again by itself.
let run (call: Call) (studies: int) : Trial list =
    let usual = Settings(Threads = 1, Calibrate = call.Settings.Calibrate, IsBrief = true)
    let seeds = List.init studies ((+) call.Settings.Seed)
    call.SideBySide(seeds, fun own -> trials { own with Settings = usual }) |> List.concat
