namespace Wilks

open System.IO
open Wilks.Auditing
open Wilks.Kernel

/// The outcome of a verification run: of algebraic properties and exact laws, or an audit of the default verdict.
[<Sealed>]
type VerificationReport internal (content: Content, passed: bool) =
    inherit Report(lazy content)

    /// Whether every property held in every case, or the audit met every target.
    member _.Passed: bool = passed

    /// A failed audit writes the scores of its first few faults of the kinds that failed.
    static member internal Audit(call: Call, studies: int, folder: string) : VerificationReport =
        require (studies >= 1 && studies <= 100_000) "The number of studies must be from 1 to 100,000."
        let trials, mostFiles = Audit.run call studies, 10
        let failed = Audit.failures trials |> List.map fst |> List.distinct

        let write (trial: Trial, fault: Fault) : AuditPage.Written =
            let path = Path.Join(folder, $"wilks-audit-{trial.Seed}{trial.Suffix}.csv")
            Tables.OutputFile.Write(path, trial.Scores().Csv, [])
            { Seed = trial.Seed; Design = trial.Design; Fault = fault; Path = path }

        let faulty =
            [
                for fault in failed do
                    let having = trials |> List.filter (fun trial -> List.contains (fault, true) trial.Chances)
                    for trial in List.truncate mostFiles having -> trial, fault
            ]

        VerificationReport(AuditPage.content call.Settings.Seed trials (List.map write faulty), failed.IsEmpty)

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

        let tallies = List.transpose outcomes @ [ [ pooled ] ] |> List.map tally

        VerificationReport(
            VerificationPage.content call.Settings.Seed tallies,
            tallies |> List.forall (fun t -> t.Held = t.Cases)
        )

/// Checks this installation on random designs.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Verification =
    /// <summary>Runs so many cases, with the seed, threads, progress and cancellation of the settings.</summary>
    /// <param name="settings">The level, the methods, the seed, and any progress and cancellation.</param>
    /// <param name="cases">The number of random designs, from 1 to 100,000.</param>
    /// <exception cref="T:Wilks.DesignException">The number is out of range, or a setting cannot apply.</exception>
    /// <exception cref="T:System.OperationCanceledException">The token was cancelled.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    let run (settings: Settings) (cases: int) : VerificationReport =
        VerificationReport.Of(Guard.call "verification" [] settings, cases, fun law -> law.UpperTail)

    /// <summary>Audits the default verdict on so many whole studies, drawn at random with a known truth.</summary>
    /// <param name="settings">The seed of the first study, the threads, and any progress and cancellation.</param>
    /// <param name="studies">The number of studies, from 1 to 100,000.</param>
    /// <param name="folder">Where a failed audit writes the scores that show its faults.</param>
    /// <exception cref="T:Wilks.DesignException">The number is out of range, or a setting cannot apply.</exception>
    /// <exception cref="T:Wilks.InputException">A file cannot be written.</exception>
    /// <exception cref="T:System.OperationCanceledException">The token was cancelled.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    let audit (settings: Settings) (studies: int) (folder: string) : VerificationReport =
        VerificationReport.Audit(Guard.call "an audit" [] settings, studies, Guard.present "folder" folder)
