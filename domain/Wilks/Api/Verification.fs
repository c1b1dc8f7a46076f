namespace Wilks

open Wilks.Kernel

/// How one property fared over all the cases.
type internal Tally = { Worst: SelfCheck.Outcome; Cases: int; Held: int }

module internal VerificationPage =
    let content (seed: int) (tallies: Tally list) : Content =
        let failed = tallies |> List.filter (fun tally -> tally.Held < tally.Cases)

        let row (t: Tally) =
            [
                t.Worst.Property
                $"{t.Held} of {t.Cases}"
                Show.significant t.Worst.Error
                Show.significant t.Worst.Tolerance
            ]

        let blocks =
            [
                Verdict(
                    if failed.IsEmpty then
                        $"Every property held (seed {seed})."
                    else
                        $"""FAILED (seed {seed}): {String.concat "; " [ for t in failed -> t.Worst.Property ]}."""
                )
                Table([ "Property"; "Held"; "Worst error"; "Allowed" ], List.map row tallies)
                Paragraph
                    "Errors are relative. For p-values they are Kolmogorov's √n D, which a right law takes past its bound in one run in a million."
            ]

        let fields (t: Tally) =
            [
                "property", Json.Text t.Worst.Property
                "cases", Json.whole t.Cases
                "held", Json.whole t.Held
                "worstError", Json.Number t.Worst.Error
                "tolerance", Json.Number t.Worst.Tolerance
            ]

        {
            Title = "Verification"
            Notes = []
            Caveats = []
            Inputs = []
            Blocks = fun _ -> blocks
            Fields =
                fun () ->
                    [
                        "seed", Json.whole seed
                        "passed", Json.Flag failed.IsEmpty
                        "properties", Json.each fields tallies
                    ]
        }

/// The outcome of a verification run: algebraic properties, closed forms against iteration, and exact laws against simulation.
[<Sealed>]
type VerificationReport internal (seed: int, tallies: Tally list) =
    inherit Report(VerificationPage.content seed tallies)

    /// Whether every property held in every case.
    member _.Passed: bool = tallies |> List.forall (fun tally -> tally.Held = tally.Cases)

    static member internal Of(settings: Settings, cases: int, pValue: NullLaw -> float -> float) : VerificationReport =
        require (cases >= 1 && cases <= 100_000) "The number of cases must be from 1 to 100,000."
        let settings = settings.Frozen()
        settings.Replicates <- cases
        let outcomes, pValues = settings.Trials(SelfCheck.run pValue settings) |> Array.unzip

        let pooled: SelfCheck.Outcome =
            {
                Property = "Uniform p-values over all cases"
                Error = SelfCheck.kolmogorov (Array.concat pValues)
                Tolerance = SelfCheck.kolmogorovBound 1
            }

        let tally (all: SelfCheck.Outcome list) =
            let held = all |> List.filter (fun outcome -> outcome.Error <= outcome.Tolerance)
            { Worst = List.maxBy _.Error all; Cases = all.Length; Held = held.Length }

        VerificationReport(settings.Seed, List.transpose outcomes @ [ [ pooled ] ] |> List.map tally)
