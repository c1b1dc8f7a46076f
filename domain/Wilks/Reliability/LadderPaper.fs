/// The paragraph for a paper on reliability.
module internal Wilks.LadderPaper

let private ofLadder (sum: SumStudy) (ladder: LadderStudy) : string list =
    let evidence (fit: Fit) =
        match ladder.Decision fit with
        | Some decision -> $"{Grounds.forPaper decision.Evidence} {decision.Evidence.Phrase}"
        | None -> $"which {fit.Variables.Count} items cannot test"

    [
        match sum.Forms.Length with
        | 2 ->
            $"With two items, only the model of equal variances ({Sources.joreskog}) could be tested, by a likelihood ratio."
        | 3 ->
            $"Models of equal variances and covariances and of tau-equivalent items ({Sources.joreskog}) were tested by likelihood ratios."
        | _ ->
            $"Models of equal variances and covariances, of tau-equivalent items and of congeneric items ({Sources.joreskog}) were tested by likelihood ratios."

        match ladder.Simplest, ladder.Congeneric with
        | _ when ladder.Outcome.IsNoVerdict -> "They could not be soundly judged."
        | Some fit, _ -> $"The simplest that was not rejected was {LadderWords.nameOf fit} ({evidence fit})."
        | None, Ok fit -> $"All were rejected (for the congeneric model, {evidence fit})."
        | None, Error _ -> "The first two were rejected, and the last could not be fitted."

        yield! Paper.doubt sum.Data ladder.Deciding

        for misfit in Option.toList ladder.Misfit do
            if sum.Forms.Length > 3 then
                $"The congeneric model had CFI = {Show.decimals 3 misfit.Cfi} and SRMR = {Show.decimals 3 misfit.Srmr}."
    ]

let paragraph (sum: SumStudy) : string =
    let shown = Paper.estimate sum.Settings.Alpha (Show.decimals 2)

    let alpha, omega =
        $"coefficient alpha ({Sources.cronbach}) was {shown sum.Alpha}", $"omega was {shown sum.Omega}"

    // The coefficient that the verdict advises comes first.
    let coefficients =
        [
            if System.Double.IsFinite sum.Alpha.Estimate then
                alpha
            if LadderWords.hasOmega sum then
                omega
        ]
        |> (if LadderWords.coefficient sum = Some "omega" then List.rev else id)

    let size = $"the sum of {sum.Forms.Length} items (N = {Show.count (float sum.Data.Count)})"

    String.concat
        " "
        [
            if coefficients.IsEmpty then
                $"The data did not identify the reliability of {size}."
            else
                $"""For {size}, {String.concat ", and " coefficients}."""

            if sum.Data.Traits.Reversed.Length > 0 then
                $"The scores of {Phrases.List sum.Data.Traits.Reversed} were reversed first."

            if System.Double.IsFinite sum.Omega.Estimate && not (LadderWords.hasOmega sum) then
                "Omega is not given, since the congeneric model gave an item a negative error variance."

            match sum.WithoutFarRows with
            | Some(_, rest) -> $"That depended on a few outlying rows: without them, alpha was {shown rest}."
            | None when sum.Alpha.Estimate <= 0.0 || not sum.Reversed.IsEmpty ->
                "The items did not measure one thing in one direction, so those figures do not estimate reliability."
            | None when (LadderWords.coefficient sum).IsNone && not coefficients.IsEmpty ->
                "No model of one true score held well enough to make those figures more than rough guides."
            | None -> ()

            match sum.Ladder with
            | Ok ladder -> yield! ofLadder sum ladder
            | Error _ -> "No model could be tested, so alpha is a lower bound."

            yield! Paper.rows sum.Data
        ]
