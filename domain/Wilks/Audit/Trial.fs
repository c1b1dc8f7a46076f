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

/// Scores as a file would hold them, after a column of labels if there are any.
[<NoComparison>]
type internal Scores =
    {
        Names: string list
        Labels: (string * string array) option
        Rows: float array array
    }

    member scores.Csv: string =
        let cell (score: float) =
            if Double.IsNaN score then
                ""
            else
                score.ToString("R", Globalization.CultureInfo.InvariantCulture)

        let first (text: string * string array -> string) = scores.Labels |> Option.map text |> Option.toList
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

module internal RandomStudies =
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
