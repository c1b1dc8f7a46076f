/// The designs that the audit draws, and how it judges the default run on each. A new analysis adds itself to the last list.
module internal Wilks.Auditing.Designs

open System
open System.Text.RegularExpressions
open Wilks
open Wilks.Kernel
open Wilks.Auditing.RandomStudies

/// The verdict's first p-value, and its first words, must both go with the outcome.
let private saysOutcome (alpha: float) (outcome: Outcome) (verdict: string) : bool =
    let printed = Regex.Match(verdict, @"\(p [=<] ([\d.e-]+)\)").Groups[1].Value
    let p () = Double.Parse(printed, Globalization.CultureInfo.InvariantCulture)

    match outcome with
    | Outcome.Rejected -> p () <= alpha && not (verdict.StartsWith "No ")
    | Outcome.NotRejected -> p () >= alpha && verdict.StartsWith "No evidence"
    | Outcome.NoVerdict -> verdict.StartsWith "No verdict"

/// At 5%, a form whose interval at this level leaves out no difference is a look that rejects, unless far rows make it.
let private showsPlainDifference (analysis: Analysis) : bool =
    let level = 0.001 / float (2 * analysis.Differences.Count)
    let excludes (neutral: float) (interval: Interval) = interval.Lower > neutral || interval.Upper < neutral

    analysis.DecisiveLines.Count = 0
    && analysis.Differences
       |> Seq.exists (fun d -> excludes 0.0 (d.StandardisedAt level) || excludes 1.0 (d.SdRatioAt level))

let private ofAnalysis (call: Call) (departure: Departure) (analysis: Analysis) : Answer =
    {
        Outcome = Some analysis.Outcome
        Verdict = analysis.Verdict
        Covered =
            [
                if departure = Departure.None && analysis.Differences.Count > 0 then
                    let last = Seq.last analysis.Differences
                    yield! [ holds 0.0 last.Standardised; holds 1.0 last.SdRatio ]
            ]
        IsConsistent =
            saysOutcome call.Alpha analysis.Outcome analysis.Verdict
            && not (analysis.Outcome.IsNotRejected && showsPlainDifference analysis)
            && analysis.ToText().Replace('\n', ' ').StartsWith analysis.Verdict
    }

/// The truth of a coefficient is known where nothing but the draw of the people has moved the correlations.
let private knowsCorrelation (study: RandomStudy) : bool = ScoreLaws.KeepsCorrelation study.Law && study.Typos = 0

let private reliability (call: Call) (study: RandomStudy) (departure: Departure) (data: Summary) : Answer =
    let sum = SumStudies.run call data
    let result, k, ladder = LadderAnalysis sum, float study.Forms, Result.toOption sum.Ladder
    let truth = k * study.Correlation / (1.0 + (k - 1.0) * study.Correlation)

    let isDeniedBeyondDoubt (fit: Fit) =
        result.Tests
        |> Seq.exists (fun test ->
            test.Null.Parameters >= fit.Parameters
            && test.Recommended.PValue < 1e-4
            && test.Alternative.Parameters = test.Null.Parameters + study.Forms - 1)

    {
        Outcome = ladder |> Option.bind (fun own -> own.Decision own.Rungs.Head) |> Option.map _.Outcome
        Verdict = result.Verdict
        Covered =
            [
                if departure = Departure.None && knowsCorrelation study then
                    yield!
                        [
                            holds truth result.Alpha
                            holds truth (if Double.IsNaN result.Omega.Estimate then result.Alpha else result.Omega)
                        ]
            ]
        IsConsistent =
            not (result.Outcome.IsNotRejected && Option.exists isDeniedBeyondDoubt (Option.ofObj result.Simplest))
    }

let private agreement (call: Call) (study: RandomStudy) (_: Departure) (data: Summary) : Answer =
    let result = AgreementAnalysis(AgreementStudies.run call AllColumns data)
    let pair = result.Pairs[0].Recommended


    {
        Outcome = None
        Verdict = result.Verdict
        Covered =
            [
                holds 0.0 pair.Bias
                if knowsCorrelation study then
                    holds (study.UpperLimit()) pair.UpperLimit
                    holds study.Correlation pair.Concordance
                    holds study.Correlation result.Intraclass[4].Recommended
            ]
        IsConsistent =
            holds
                pair.Bias.Estimate
                { pair.Bias with
                    Lower = pair.LowerLimit.Estimate
                    Upper = pair.UpperLimit.Estimate
                }
    }

let private both: Departure list = [ Departure.TwoSdsHigher; Departure.FourTimesTheSd ]

let private ofForms
    (draw: Random -> RandomStudy)
    (departures: Departure list)
    (run: Call -> RandomStudy -> Departure -> Summary -> Answer)
    (random: Random)
    : Drawn =
    let study = draw random
    let names, hasGroups = List.concat (Layouts.consecutive [ study.Forms ]), study.People.Length > 1
    let numbered (numbers: int array) = numbers |> Array.map (fun number -> string (number + 1))

    let labels =
        [
            if hasGroups then
                "group", numbered study.Groups
            for clusters in Option.toList (Option.ofObj study.Clusters) do
                "class", numbered clusters
        ]

    {
        Features = features study
        Departures = departures
        Scores = fun stream departure -> { Names = names; Labels = labels; Rows = study.Rows(stream, departure) }
        Options =
            ReadOptions(
                Columns = List.toArray names,
                Group = (if hasGroups then "group" else null),
                Cluster = (if isNull study.Clusters then null else "class")
            )
        Run = fun call -> run call study
    }

/// A study with one of these numbers of groups, and so many forms or more.
let private inGroups (groups: int list) (fewestForms: int) (random: Random) : RandomStudy =
    RandomStudy.Draw(random, pick random groups, fewestForms)

/// The same in clusters, with at least four in each group.
let private inClusters (fewest: int, most: int) (groups: int list) (random: Random) : RandomStudy =
    let study = inGroups groups 2 random
    study.InClusters(random, max 4 (random.Next(fewest, most + 1) / study.People.Length))

/// Complete scores with no typo, for a difference whose power has a target of its own.
let private plain (people: int array) (forms: int) (laws: ScoreLaw list) (random: Random) : RandomStudy =
    RandomStudy(people, forms, pick random laws, 0.2 + 0.65 * random.NextDouble(), Gaps.None, 0, 1.0, 0.0)

let private finding
    (departures: Departure list)
    (draw: Random -> RandomStudy)
    (analyse: Call -> string list -> Summary -> Analysis)
    : Random -> Drawn =
    ofForms draw departures (fun call _ departure data ->
        analyse call (List.ofSeq data.Variables) data |> ofAnalysis call departure)

let private testing = finding both

let private symmetry (forms: string list -> Forms) (call: Call) (names: string list) (data: Summary) : Analysis =
    Analyses.symmetry call (forms names) data

let private groups (design: string list -> Design) (call: Call) (names: string list) (data: Summary) : Analysis =
    Analyses.groups call (design names) data

let private toeplitz (call: Call) (_: string list) (data: Summary) : Analysis =
    Analyses.comparison call (Patterned(Means.Equal, Covariances.Toeplitz)) Unrestricted data

/// Forms in rotating orders, of unequal sizes, with practice. Its reliability has a known truth too.
let private inOrders (random: Random) : Drawn =
    let study = RandomStudy.Draw(random, 1, 2)
    let names = List.concat (Layouts.consecutive [ study.Forms ])

    let scores (stream: Random) (departure: Departure) : Scores =
        let struct (rows, orders) = study.InOrders(stream, departure)

        {
            Names = names
            Labels = [ "order", orders |> Array.map (Seq.map (fun j -> names[j]) >> String.concat "-") ]
            Rows = rows
        }

    let run (call: Call) (departure: Departure) (data: Summary) : Answer =
        let result = Analyses.symmetry call AllColumns data
        let answer = ofAnalysis call departure result
        let isKnown = departure = Departure.None && knowsCorrelation study

        { answer with
            Covered =
                answer.Covered
                @ [
                    if isKnown then
                        holds study.Correlation result.Reliability[0].Recommended.Single
                ]
        }

    {
        Features = features study
        Departures = both
        Scores = scores
        Options = ReadOptions(Columns = List.toArray names, Order = "order")
        Run = run
    }

let private common (call: Call) (_: string list) (data: Summary) : Analysis =
    let shared = Covariances.Common Covariances.Compound
    Analyses.comparison call (Patterned(Means.Common Means.Free, shared)) (Patterned(Means.Free, Covariances.Free)) data

let private heavyTails: ScoreLaw list = [ ScoreLaw.Student; ScoreLaw.Exponential; ScoreLaw.Lognormal ]

let all: (string * (Random -> Drawn)) list =
    [
        "symmetry", testing (inGroups [ 1 ] 2) (symmetry (fun _ -> AllColumns))
        "symmetry, x1 a criterion",
        testing (inGroups [ 1 ] 3) (symmetry (fun names -> Sets [ [ names.Head ]; names.Tail ]))
        "symmetry, in clusters", testing (inClusters (12, 40) [ 1 ]) (symmetry (fun _ -> AllColumns))
        "symmetry, in orders", inOrders
        "groups", testing (inGroups [ 2; 2; 3 ] 2) (groups (fun _ -> NoAnchor))
        "groups, x1 an anchor", testing (inGroups [ 2; 2; 3 ] 2) (groups (fun names -> Anchor [ names.Head ]))
        "groups, in clusters", testing (inClusters (14, 40) [ 2; 2; 3 ]) (groups (fun _ -> NoAnchor))
        "groups, 8 to 12 clusters",
        finding [ Departure.TwoSdsHigher ] (inClusters (8, 12) [ 2; 2; 3 ]) (groups (fun _ -> NoAnchor))
        "groups, 0.4 SD off",
        finding [ Departure.SlightlyHigher ] (plain [| 100; 100 |] 3 heavyTails) (groups (fun _ -> NoAnchor))
        "symmetry, 6 of 120 fail",
        finding [ Departure.FailsForSix ] (plain [| 120 |] 4 (List.map fst laws)) (symmetry (fun _ -> AllColumns))
        "compare equal/toeplitz", testing (inGroups [ 1 ] 3) toeplitz
        "compare, common to groups", testing (inGroups [ 2; 2; 3 ] 3) common
        "reliability", ofForms (inGroups [ 1 ] 3) [ Departure.FourTimesTheSd ] reliability
        "agreement", ofForms (inGroups [ 1 ] 2) [] agreement
        "agreement, repeated", RaterDesigns.repeated
        "agreement, limits", RaterDesigns.limits false
        "agreement, limits repeated", RaterDesigns.limits true
        "agreement, slope 0.9", RaterDesigns.slope
        "agreement, SEM", RaterDesigns.judges
        "agreement, categories", RaterDesigns.categories
        "agreement, a 3% category", RaterDesigns.rareCategory
    ]
