namespace Wilks.Auditing

open System
open Wilks
open Wilks.Kernel

/// What the audit counts. Each is a fault, though chance allows some false rejections, misses and intervals that miss.
type internal Fault =
    | FalseRejection
    | Miss
    | Uncovered
    | Refusal
    /// The sentences of a report do not agree with its numbers.
    | Contradiction
    /// A miss of a difference that is not plain.
    | Overlooked

/// Scores as a file would hold them, after any columns of labels.
[<NoComparison>]
type internal Scores =
    {
        Names: string list
        Labels: (string * string array) list
        Rows: float array array
    }

    member scores.Csv: string =
        let cell (score: float) =
            if Double.IsNaN score then
                ""
            else
                score.ToString("R", Globalization.CultureInfo.InvariantCulture)

        let first (text: string * string array -> string) = List.map text scores.Labels
        let row i (values: float array) = first (fun (_, labels) -> labels[i]) @ List.map cell (List.ofArray values)

        (first fst @ scores.Names) :: List.ofArray (Array.mapi row scores.Rows)
        |> List.map (fun cells -> String.concat "," cells + "\n")
        |> String.concat ""

/// One default run on drawn scores: each fault that it could have had, and whether it had it.
[<NoComparison; NoEquality>]
type internal Trial =
    {
        Seed: int
        Design: string
        /// The value of each feature, such as "gaps: drop-out".
        Features: string list
        Chances: (Fault * bool) list
        /// Whether the verdict itself says that it is in doubt.
        Warns: bool
        Departure: Departure
        /// Draws them again, so that a long audit holds no scores.
        Scores: unit -> Scores
    }

    member trial.Suffix: string = if trial.Departure = Departure.None then "" else "-departing"

/// What one run concluded, and whether each of its intervals holds the truth.
type internal Answer =
    {
        /// None if it tests nothing.
        Outcome: Outcome option
        Verdict: string
        Covered: bool list
        IsConsistent: bool
    }

/// A study whose truth is known: how to draw its file, how to read it, and how to judge the default run on it.
[<NoComparison; NoEquality>]
type internal Drawn =
    {
        Features: string list
        /// The departures that it should find.
        Departures: Departure list
        Scores: Random -> Departure -> Scores
        Options: ReadOptions
        Run: Call -> Departure -> Summary -> Answer
    }

module internal RandomStudies =
    let holds (truth: float) (interval: Interval) : bool = interval.Lower <= truth && truth <= interval.Upper

    let pick (random: Random) (choices: 'T list) : 'T = choices[random.Next choices.Length]

    let logUniform (random: Random) (low: float) (high: float) : float = low * (high / low) ** random.NextDouble()

    let laws: (ScoreLaw * string) list =
        [
            ScoreLaw.Normal, "normal"
            ScoreLaw.Exponential, "exponential"
            ScoreLaw.Lognormal, "lognormal"
            ScoreLaw.Student, "t5"
            ScoreLaw.FivePoint, "five-point"
            ScoreLaw.Ceiling, "ceiling"
            ScoreLaw.Binary, "binary"
            ScoreLaw.Mixed, "mixed"
        ]

    let private gaps: (Gaps * string) list =
        [
            Gaps.None, "none"
            Gaps.Scattered, "scattered"
            Gaps.DropOut, "drop-out"
            Gaps.ByDesign, "by design"
        ]

    let features (study: RandomStudy) : string list =
        let named table value = table |> List.find (fst >> (=) value) |> snd
        let people = Array.sum study.People

        [
            "N: "
            + (if people < 100 then "under 100"
               elif people < 400 then "100 to 399"
               else "400 or more")
            "scores: " + named laws study.Law
            "gaps: " + named gaps study.Gaps
            "outliers: " + (if study.Typos = 0 then "none" else "typos")
            if study.Typos > 0 then
                "typos: " + named laws study.Law
            "units: " + (if study.Unit = 1.0 then "standard" else "other")
        ]
