namespace Wilks.Auditing

open System
open Wilks
open Wilks.Kernel

/// What the audit counts. Each is a fault, though chance allows some of the first three.
type internal Fault =
    | FalseRejection
    | Miss
    | Uncovered
    | Refusal
    /// The sentences of a report do not agree with its numbers.
    | Contradiction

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

    /// From 50 to 2,000 people, in groups whose sizes differ by up to five times. Each group has six people or more for each form.
    let draw (random: Random) (groups: int) (fewestForms: int) : RandomStudy =
        let total = logUniform random 50.0 2000.0
        let shares = Array.init groups (fun _ -> logUniform random 1.0 5.0)
        let people = shares |> Array.map (fun share -> max 25 (int (total * share / Array.sum shares)))
        let forms = max fewestForms (min (Array.min people / 6) (int (logUniform random 2.0 11.0)))
        let hasOtherUnits = random.Next 2 = 0

        RandomStudy(
            people,
            forms,
            fst (pick random ((ScoreLaw.Normal, "") :: laws)),
            0.2 + 0.65 * random.NextDouble(),
            fst (pick random ((Gaps.None, "") :: gaps)),
            pick random [ 0; 0; 0; 0; 0; 0; 0; 1; 1; 2 ],
            (if hasOtherUnits then logUniform random 1e-4 1e6 else 1.0),
            (if hasOtherUnits then logUniform random 1.0 1e5 else 0.0),
            Departing = forms - 1 - random.Next(min 2 (forms - 1))
        )

    /// The same in 12 to 40 clusters of unequal size, with at least four in each group.
    let clustered (random: Random) (study: RandomStudy) : RandomStudy =
        let each = max 4 ((random.Next(12, 41) + study.People.Length - 1) / study.People.Length)

        let clusters =
            [|
                for group, people in Array.indexed study.People do
                    for person in 0 .. people - 1 -> group * each + (if person < each then person else random.Next each)
            |]

        RandomStudy(
            study.People,
            study.Forms,
            study.Law,
            study.Correlation,
            study.Gaps,
            study.Typos,
            study.Unit,
            study.Origin,
            Departing = study.Departing,
            Clusters = clusters,
            ClusterShare = 0.05 + 0.25 * random.NextDouble()
        )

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
            "units: " + (if study.Unit = 1.0 then "standard" else "other")
        ]
