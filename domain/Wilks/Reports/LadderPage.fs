/// The report of reliability: the simplest model that stands, the coefficient that it calls for, the ladder and the forms.
module internal Wilks.LadderPage

let private two (value: float) = if System.Double.IsNaN value then "" else Show.decimals 2 value
let private bounded = Show.interval (Show.decimals 2)

let private nameOf (fit: Fit) =
    if fit.Hypothesis.IsEqualCovariances then "equal variances and covariances" else fit.Id

let private isImproper (ladder: LadderStudy) = ladder.Forms |> List.exists (fun form -> form.ErrorVariance <= 0.0)

/// The coefficient to report; None if no model gives one a meaning.
let coefficient (ladder: LadderStudy) : string option =
    let loadingsMayDiffer =
        ladder.TryTest(Questions.tauEquivalent, Questions.congeneric) |> Option.exists ladder.Study.Rejects

    let hasOmega = ladder.Congeneric.IsOk && not (isImproper ladder)

    match ladder.Simplest with
    | None -> None
    | Some fit when fit.Hypothesis = Questions.congeneric -> if hasOmega then Some "omega" else None
    | Some _ when ladder.Alpha.Estimate <= 0.0 -> None
    | Some _ when hasOmega && (loadingsMayDiffer || System.Double.IsNaN ladder.Alpha.Estimate) -> Some "omega"
    | Some _ -> if ladder.Alpha.Estimate > 0.0 then Some "alpha" else None

let verdict (ladder: LadderStudy) : string =
    let evidence (fit: Fit) =
        match ladder.Decision fit with
        | Some decision -> decision.Evidence.Phrase
        | None -> $"which these {fit.Variables.Count} forms cannot test"

    let alpha, omega = $"alpha = {bounded ladder.Alpha}", $"omega = {bounded ladder.Omega}"

    let stands (fit: Fit) =
        $"The simplest model that the data do not reject is {nameOf fit} ({evidence fit})."

    match ladder.Simplest, coefficient ladder, ladder.Congeneric with
    | Some fit, Some "alpha", _ -> $"{stands fit} Report {alpha}."
    | Some fit, Some _, _ when fit.Hypothesis = Questions.congeneric -> $"{stands fit} Report {omega}."
    | Some fit, Some _, _ -> $"{stands fit} Report {omega}, which holds whether or not the loadings are equal."
    | _, _, _ when ladder.Alpha.Estimate <= 0.0 -> $"The forms do not measure one thing in one direction: {alpha}."
    | Some fit, None, _ when fit.Hypothesis = Questions.congeneric ->
        $"The forms are not tau-equivalent, and the congeneric model gives one a negative error variance. So {omega} cannot be trusted, and {alpha} is a lower bound."
    | Some fit, None, _ -> $"{stands fit} The data do not identify alpha."
    | None, _, Ok fit ->
        $"The forms are not even congeneric ({evidence fit}): one true score does not explain their covariances. So {omega} and {alpha} are only rough guides."
    | None, _, Error _ ->
        $"The forms are not tau-equivalent, and the congeneric model has no fit. So {alpha} is at best a lower bound."
    |> Verdicts.qualified ladder.Study.Data ladder.Deciding

/// Only the first rung can have an exact law, so the second speaks for the ladder.
let private grounds (ladder: LadderStudy) =
    Grounds.ofTest (defaultArg (ladder.TryTest(Questions.tauEquivalent, Unrestricted)) ladder.Study.Headline.Ratio)

let private steps (ladder: LadderStudy) =
    let digits inner outer =
        ladder.TryTest(inner, outer) |> Option.map _.Recommended.Digits |> Option.defaultValue ""

    let above = List.map (fun (fit: Fit) -> fit.Hypothesis) ladder.Rungs.Tail @ [ Unrestricted ]

    let row (fit: Fit) (next: Hypothesis) =
        let claim =
            if fit.Hypothesis.IsEqualCovariances then "Equal variances and covariances"
            elif fit.Hypothesis = Questions.tauEquivalent then "Tau-equivalent: equal loadings"
            else "Congeneric: one true score"

        let againstFree = ladder.Decision fit |> Option.map _.Evidence.Digits
        [ claim; defaultArg againstFree ""; digits fit.Hypothesis next ]

    Table([ "Model"; "p against free"; "p against next" ], List.map2 row ladder.Rungs above)

/// At most so many: those that the sum would miss least.
let private forms (most: int) (longest: int) (ladder: LadderStudy) =
    let weakest = ladder.Forms |> List.sortByDescending _.AlphaWithout |> List.truncate most
    let shown = ladder.Forms |> List.filter (fun form -> List.contains form weakest)
    let first = if most < ladder.Forms.Length then $"Weakest {most} of {ladder.Forms.Length}" else "Form"

    let row (form: FormReliability) =
        let variance = pown form.Loading.Estimate 2 + form.ErrorVariance

        [
            Phrases.Shorten(form.Name, longest)
            if ladder.Congeneric.IsOk then
                Show.interval (Show.beside (sqrt variance)) form.Loading
                Show.beside variance form.ErrorVariance
                two form.Reliability
                two form.OmegaWithout
            two form.AlphaWithout
        ]

    let ofModel = if ladder.Congeneric.IsOk then [ "Loading"; "Error"; "Reliability"; "ω without" ] else []
    Table(first :: ofModel @ [ "α without" ], List.map row shown)

let private blocks (ladder: LadderStudy) (depth: Depth) =
    let study = ladder.Study
    let omega = if ladder.Congeneric.IsOk then $" and omega {bounded ladder.Omega}" else ""
    let level = Show.percent (1.0 - study.Settings.Alpha)

    let page (longest: int) (most: int) =
        [
            Verdict(verdict ladder)
            steps ladder
            Paragraph(grounds ladder)

            for trimmed in Option.toList study.Shape.Trimmed do
                Paragraph(Grounds.farRows study.Data trimmed)

            if ladder.Forms.Length > 2 then
                forms most longest ladder

            Paragraph(
                $"The sum of the {ladder.Forms.Length} forms has alpha {bounded ladder.Alpha}{omega} ({level}). "
                + String.concat " " ($"N = {Show.count (float study.Data.Count)}." :: Cautions.incomplete study.Data)
            )
        ]

    match depth with
    | Brief rows -> page 14 (max 3 rows)
    | Full
    | Illustrated ->
        [
            yield! page 200 System.Int32.MaxValue

            match ladder.Congeneric with
            | Ok fit when depth.IsIllustrated ->
                let loadings = [ for form in List.truncate 60 ladder.Forms -> form.Name, form.Loading ]

                Figure(
                    $"Loadings on the true score, with {level} intervals.",
                    [ Intervals("Loading", 0.0, None, loadings) ]
                )

                yield! Figures.residuals study.Headline.Ratio.Alternative fit
            | Ok _
            | Error _ -> ()

            Heading "Every test (null / alternative)"
            Tabulate.everyTest study []
            Tabulate.fits study.Fits
            yield! Tabulate.missingPatterns study.Data
        ]

let private fields (ladder: LadderStudy) =
    let study = ladder.Study
    let each (value: FormReliability -> float) = Json.Numbers [| for form in ladder.Forms -> value form |]

    [
        yield! Fields.data study.Data
        "alpha", Json.Number study.Settings.Alpha
        "verdict", Json.Text(verdict ladder)
        Fields.decided ladder.Outcome
        "simplest", Json.Text(ladder.Simplest |> Option.map _.Id |> Option.defaultValue "free")
        "coefficient", Json.Text(defaultArg (coefficient ladder) "neither")
        "coefficients", Json.Object(Json.interval "alpha" ladder.Alpha @ Json.interval "omega" ladder.Omega)
        "loadings", each _.Loading.Estimate
        "loadingIntervals",
        Json.List [ for form in ladder.Forms -> Json.Numbers [| form.Loading.Lower; form.Loading.Upper |] ]
        "errorVariances", each _.ErrorVariance
        "reliabilities", each _.Reliability
        "alphaWithout", each _.AlphaWithout
        "omegaWithout", each _.OmegaWithout
        "tests", Json.each (_.Ratio >> Fields.test) study.Tests
        "models", Json.each (Fields.fit false []) study.Fits
    ]

let content (ladder: LadderStudy) : Content =
    let study = ladder.Study

    let failure =
        match ladder.Congeneric with
        | Ok _ -> []
        | Error cause -> [ "There is no omega. " + cause ]

    {
        Title = $"How reliable is the sum of these forms? {System.IO.Path.GetFileName study.Data.Provenance.Name}"
        Notes = Cautions.ofStudy study @ Cautions.reversedAmong study.Headline.Ratio.Alternative @ failure
        Caveats = fun () -> Cautions.incomplete study.Data @ [ grounds ladder ]
        Inputs = study.Data.Provenance.Paths
        Blocks = blocks ladder
        Fields = fun () -> fields ladder
    }
