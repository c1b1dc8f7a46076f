/// The designs that the audit draws, and how it judges the default run on each. A new analysis adds itself to the last list.
module internal Wilks.Auditing.Designs

open System
open System.Text.RegularExpressions
open System.Text.Json.Serialization
open Wilks
open Wilks.Kernel

/// What one run concluded, and whether each of its intervals holds the truth.
type Answer =
    {
        /// None if it tests nothing.
        Outcome: Outcome option
        Verdict: string
        Covered: bool list
        IsConsistent: bool
    }

[<NoComparison; NoEquality>]
[<JsonConverter(typeof<TextConverter>)>]
type Design =
    {
        Name: string
        Groups: int list
        FewestForms: int
        /// The departures that it should find.
        Departures: Departure list
        Run: Call -> RandomStudy -> Departure -> Summary -> Answer
    }

let private holds (truth: float) (interval: Interval) : bool = interval.Lower <= truth && truth <= interval.Upper

/// The verdict's first p-value, and its first words, must both go with the outcome.
let private saysOutcome (alpha: float) (outcome: Outcome) (verdict: string) : bool =
    let printed = Regex.Match(verdict, @"\(p [=<] ([\d.e-]+)\)").Groups[1].Value
    let p = Double.Parse(printed, Globalization.CultureInfo.InvariantCulture)

    match outcome with
    | Outcome.Rejected -> p <= alpha && not (verdict.StartsWith "No ")
    | Outcome.NotRejected -> p >= alpha && verdict.StartsWith "No evidence"
    | Outcome.NoVerdict -> verdict.StartsWith "No verdict"

/// At 5%, a part that is beyond doubt has at least a p-value under 0.001, adjusted for the number of parts.
let private showsPlainDifference (analysis: Analysis) : bool =
    let level = 0.001 / float (2 * analysis.Differences.Count)
    let excludes (neutral: float) (interval: Interval) = interval.Lower > neutral || interval.Upper < neutral

    analysis.Factors
    |> Seq.truncate 1
    |> Seq.exists (fun factor -> factor.Test.Recommended.PValue < 0.001)
    || analysis.Differences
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
    let ladder = Ladders.run call data
    let result, k = LadderAnalysis ladder, float study.Forms
    let truth = k * study.Correlation / (1.0 + (k - 1.0) * study.Correlation)

    let isDeniedBeyondDoubt (fit: Fit) =
        result.Tests
        |> Seq.exists (fun test ->
            test.Null.Parameters >= fit.Parameters
            && test.Recommended.PValue < 1e-4
            && test.Alternative.Parameters = test.Null.Parameters + study.Forms - 1)

    {
        Outcome = ladder.Decision ladder.Rungs.Head |> Option.map Decisions.outcome
        Verdict = result.Verdict
        Covered =
            [
                if departure = Departure.None && knowsCorrelation study then
                    yield!
                        [
                            holds truth result.Alpha
                            holds truth (if ladder.Congeneric.IsOk then result.Omega else result.Alpha)
                        ]
            ]
        IsConsistent = not (result.Outcome.IsNotRejected && Option.exists isDeniedBeyondDoubt ladder.Simplest)
    }

let private agreement (call: Call) (study: RandomStudy) (_: Departure) (data: Summary) : Answer =
    let result = AgreementAnalysis(AgreementStudies.run call AllColumns data)
    let pair = result.Pairs[0].Recommended
    let limit = PairFigures.Z * study.Unit * sqrt (2.0 * (1.0 - study.Correlation))

    {
        Outcome = None
        Verdict = result.Verdict
        Covered =
            [
                holds 0.0 pair.Bias
                if knowsCorrelation study then
                    holds limit pair.UpperLimit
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

let private testing name groups fewestForms departures (analyse: Call -> string list -> Summary -> Analysis) : Design =
    {
        Name = name
        Groups = groups
        FewestForms = fewestForms
        Departures = departures
        Run = fun call _ departure data -> analyse call (List.ofSeq data.Variables) data |> ofAnalysis call departure
    }

let private symmetry (forms: string list -> Forms) (call: Call) (names: string list) (data: Summary) : Analysis =
    Analyses.symmetry call (forms names) data

let private pattern (model: Hypothesis) (call: Call) (_: string list) (data: Summary) : Analysis =
    Analyses.comparison call model Unrestricted data

let all: Design list =
    [
        testing "symmetry" [ 1 ] 2 both (symmetry (fun _ -> AllColumns))
        testing "symmetry, x1 a criterion" [ 1 ] 3 both (symmetry (fun names -> Sets [ [ names.Head ]; names.Tail ]))
        testing "groups" [ 2; 2; 3 ] 2 both (fun call _ -> Analyses.groups call NoAnchor)
        testing "groups, x1 an anchor" [ 2; 2; 3 ] 2 both (fun call names ->
            Analyses.groups call (Anchor [ names.Head ]))
        testing "compare equal/toeplitz" [ 1 ] 3 both (pattern (Patterned(Means.Equal, Covariances.Toeplitz)))
        {
            Name = "reliability"
            Groups = [ 1 ]
            FewestForms = 3
            Departures = [ Departure.FourTimesTheSd ]
            Run = reliability
        }
        {
            Name = "agreement"
            Groups = [ 1 ]
            FewestForms = 2
            Departures = []
            Run = agreement
        }
    ]
