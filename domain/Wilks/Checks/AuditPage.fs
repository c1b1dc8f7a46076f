/// The report of an audit.
module internal Wilks.Auditing.AuditPage

open Wilks

/// A trial with a fault, and the file of its scores.
type Written = { Seed: int; Design: string; Fault: Fault; Path: string }

let private name (fault: Fault) : string =
    match fault with
    | FalseRejection -> "Rejected"
    | Miss -> "Missed"
    | Uncovered -> "Uncovered"
    | Refusal -> "Refused"
    | Contradiction -> "At odds"
    | Overlooked -> "Overlooked"

let private cell (fault: Fault) (rate: Audit.Rate) : string =
    if rate.Chances = 0 then ""
    elif fault.IsRefusal || fault.IsContradiction then string rate.Faults
    else Show.decimals (if fault.IsMiss then 2 else 1) (100.0 * rate.Share)

let content (seed: int) (trials: Trial list) (written: Written list) : Content =
    let failures, faults = Audit.failures trials, Audit.targets |> List.map _.Fault

    let rows =
        ("All", trials) :: Audit.byFeature trials @ [ "The verdict warns", List.filter _.Warns trials ]

    let studies (members: Trial list) = (List.distinctBy (fun (trial: Trial) -> trial.Seed) members).Length

    let row (feature: string, members: Trial list) =
        feature
        :: Show.count (float (studies members))
        :: [ for fault in faults -> cell fault (Audit.rate fault members) ]

    let blocks =
        [
            Verdict(
                if failures.IsEmpty then
                    $"The default verdict met every target, to within chance (seed {seed})."
                else
                    $"""FAILED (seed {seed}): {String.concat "; " [ for fault, where in failures -> $"{name fault} {where}" ]}."""
            )
            Caption "The faults, by each feature of the studies."
            Table("" :: "Studies" :: List.map name faults, List.map row rows)
            Paragraph(
                "In per cent: true hypotheses that were rejected at 5%, forms 2 SD off or with 4 times the SD that were missed, 95% "
                + "intervals that left the truth uncovered, and slighter differences that were overlooked. "
                + "As counts: studies refused, and reports whose sentences were at odds with their numbers."
            )
            for file in written do
                Paragraph $"{name file.Fault}: seed {file.Seed}, {file.Design}, in {file.Path}"
        ]

    let fields (feature: string, members: Trial list) =
        let counted (fault: Fault) =
            let rate = Audit.rate fault members

            [
                "name", Json.Text((name fault).ToLowerInvariant())
                "count", Json.whole rate.Faults
                "of", Json.whole rate.Chances
            ]

        [
            "name", Json.Text feature
            "studies", Json.whole (studies members)
            "faults", Json.each counted faults
        ]

    let file (file: Written) = [ "seed", Json.whole file.Seed; "path", Json.Text file.Path ]

    {
        Title = "Audit of the default verdict"
        Source = ""
        Paper = fun () -> ""
        Notes = []
        Caveats = fun () -> []
        Inputs = []
        Blocks = fun _ -> blocks
        Fields =
            fun () ->
                [
                    "seed", Json.whole seed
                    "passed", Json.Flag failures.IsEmpty
                    "features", Json.each fields rows
                    "files", Json.each file written
                ]
    }
