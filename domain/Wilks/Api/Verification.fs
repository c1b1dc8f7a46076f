namespace Wilks

open Wilks.Kernel

/// The outcome of a verification run: algebraic properties, closed forms against iteration, and exact laws against simulation.
[<Sealed>]
type VerificationReport internal (seed: int, tallies: SelfCheck.Tally list) =
    inherit Report(lazy (VerificationPage.content seed tallies))

    /// Whether every property held in every case.
    member _.Passed: bool = tallies |> List.forall (fun tally -> tally.Held = tally.Cases)

    static member internal Of(call: Call, cases: int, pValue: NullLaw -> float -> float) : VerificationReport =
        require (cases >= 1 && cases <= 100_000) "The number of cases must be from 1 to 100,000."
        let outcomes, pValues = call.Trials(0, cases, SelfCheck.run pValue cases) |> Array.unzip

        let pooled: SelfCheck.Outcome =
            {
                Property = "Uniform p-values over all cases"
                Error = SelfCheck.kolmogorov (Array.concat pValues)
                Tolerance = SelfCheck.kolmogorovBound 1
            }

        let tally (all: SelfCheck.Outcome list) : SelfCheck.Tally =
            let held = all |> List.filter (fun outcome -> outcome.Error <= outcome.Tolerance)
            { Worst = List.maxBy _.Error all; Cases = all.Length; Held = held.Length }

        VerificationReport(call.Settings.Seed, List.transpose outcomes @ [ [ pooled ] ] |> List.map tally)
