/// The findings about reliability in plain words: which model stands, how much any misfit matters, and what to report.
module internal Wilks.LadderWords

/// The usual bounds on the CFI for a good fit and a fair one.
[<Literal>]
let private GoodCfi = 0.95

[<Literal>]
let private FairCfi = 0.9

/// Omega is off by about the share by which the model misses the sum's variance. Our own bound is one in its second decimal, or two.
[<Literal>]
let private HarmlessShare = 0.02

let bounded: Interval -> string = Show.interval (Show.decimals 2)

let nameOf (fit: Fit) : string =
    if fit.Hypothesis.IsEqualCovariances then "equal variances and covariances" else fit.Id

let hasOmega (sum: SumStudy) : bool =
    System.Double.IsFinite sum.Omega.Estimate
    && sum.Forms |> List.forall (fun form -> form.ErrorVariance > 0.0)

/// Whether one true score is near enough for omega to mean what it says.
let private isHarmless (misfit: Misfit) : bool =
    misfit.Cfi >= FairCfi && abs (misfit.SumVarianceRatio - 1.0) <= HarmlessShare

let private ofLadder (sum: SumStudy) (ladder: LadderStudy) : string option =
    let loadingsMayDiffer =
        ladder.TryTest(Questions.tauEquivalent, Questions.congeneric) |> Option.exists ladder.Study.Rejects

    match ladder.Simplest with
    | None -> if hasOmega sum && Option.exists isHarmless ladder.Misfit then Some "omega" else None
    | Some fit when fit.Hypothesis = Questions.congeneric -> if hasOmega sum then Some "omega" else None
    | Some _ when sum.Alpha.Estimate <= 0.0 -> None
    | Some _ when hasOmega sum && (loadingsMayDiffer || System.Double.IsNaN sum.Alpha.Estimate) -> Some "omega"
    | Some _ -> if sum.Alpha.Estimate > 0.0 then Some "alpha" else None

/// The coefficient to report; None if no model gives one a meaning.
let coefficient (sum: SumStudy) : string option =
    match sum.Ladder with
    | _ when not sum.Reversed.IsEmpty || sum.WithoutFarRows.IsSome -> None
    | Ok ladder -> ofLadder sum ladder
    | Error _ -> if sum.Alpha.Estimate > 0.0 then Some "alpha" else None

/// A bundle of all the forms names nothing.
let private bundles (sum: SumStudy) (misfit: Misfit) : string =
    match
        misfit.Bundles
        |> List.filter (fun names -> names.Length < sum.Forms.Length)
        |> List.truncate 3
        |> List.map (fun names -> Phrases.List(List.map (fun name -> Phrases.Shorten(name, 20)) names, 5))
    with
    | [] -> ""
    | first :: others ->
        let more = if others.IsEmpty then "" else "; so do " + String.concat "; and " others
        $" {first} belong together more than it allows{more}."

let private ofRejected (sum: SumStudy) (misfit: Misfit) (evidence: string) : string =
    let alpha, omega, cfi =
        $"alpha = {bounded sum.Alpha}", $"omega = {bounded sum.Omega}", Show.decimals 2 misfit.Cfi

    match coefficient sum with
    | Some _ when misfit.Cfi >= GoodCfi ->
        $"The forms are not exactly congeneric ({evidence}), but one true score describes them well (CFI {cfi}), and the misfit does not matter for their sum. Report {omega}."
    | Some _ ->
        $"The forms are not exactly congeneric ({evidence}). One true score describes them fairly well (CFI {cfi}), and the misfit does not matter for their sum.{bundles sum misfit} Report {omega}."
    | None ->
        let how = if misfit.Cfi >= FairCfi then "fairly well" else "poorly"
        $"The forms are not even congeneric ({evidence}): one true score describes them {how} (CFI {cfi}).{bundles sum misfit} So {omega} and {alpha} are only rough guides."

let private ofTests (sum: SumStudy) (ladder: LadderStudy) : string =
    let evidence (fit: Fit) =
        match ladder.Decision fit with
        | Some decision -> decision.Evidence.Phrase
        | None -> $"which these {fit.Variables.Count} forms cannot test"

    let alpha, omega = $"alpha = {bounded sum.Alpha}", $"omega = {bounded sum.Omega}"

    let stands (fit: Fit) =
        $"The simplest model that the data do not reject is {nameOf fit} ({evidence fit})."

    match ladder.Simplest, coefficient sum, ladder.Congeneric with
    | Some fit, Some "alpha", _ -> $"{stands fit} Report {alpha}."
    | Some fit, Some _, _ when fit.Hypothesis = Questions.congeneric -> $"{stands fit} Report {omega}."
    | Some fit, Some _, _ -> $"{stands fit} Report {omega}, which holds whether or not the loadings are equal."
    | Some fit, None, _ when fit.Hypothesis = Questions.congeneric ->
        $"The forms are not tau-equivalent, and the congeneric model gives one a negative error variance. So {omega} cannot be trusted, and {alpha} is a lower bound."
    | Some fit, None, _ -> $"{stands fit} The data do not identify alpha."
    | None, _, Ok fit -> ofRejected sum ladder.Misfit.Value (evidence fit)
    | None, _, Error _ ->
        $"The forms are not tau-equivalent, and the congeneric model has no fit. So {alpha} is at best a lower bound."
    |> AnalysisWords.qualified sum.Data ladder.Deciding

let verdict (sum: SumStudy) : string =
    let alpha = $"alpha = {bounded sum.Alpha}"

    match sum.Ladder with
    | _ when sum.WithoutFarRows.IsSome ->
        let lines, rest = sum.WithoutFarRows.Value
        $"Check {lines} before you report a coefficient: {alpha} with all the rows, but {bounded rest} without what lies so far from the others."
    | _ when sum.Alpha.Estimate <= 0.0 || not sum.Reversed.IsEmpty ->
        $"The forms do not measure one thing in one direction, so {alpha} is no guide yet."
    | Ok ladder -> ofTests sum ladder
    | Error _ -> $"Report {alpha}. It is a lower bound, since no model could be tested and there is no omega."

let misfit (found: Misfit) : string =
    let rmsea =
        if System.Double.IsNaN found.Rmsea.Estimate then
            ""
        else
            $", RMSEA {Show.decimals 3 found.Rmsea.Estimate}"

    let share =
        if System.Double.IsNaN found.SumVarianceRatio then
            ""
        else
            $"; it gives the sum {Show.decimals 1 (100.0 * found.SumVarianceRatio)}%% of its variance"

    $"Congeneric fit: CFI {Show.decimals 3 found.Cfi}, SRMR {Show.decimals 3 found.Srmr}{rmsea}{share}."
