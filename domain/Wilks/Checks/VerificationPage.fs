/// The report of a verification run.
module internal Wilks.VerificationPage

open Wilks.SelfCheck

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
            Caption "How often each property held."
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
                    "passed", Json.Flag failed.IsEmpty
                    "properties", Json.each fields tallies
                ]
    }
