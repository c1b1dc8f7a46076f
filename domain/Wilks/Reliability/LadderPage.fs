/// The report of reliability: the verdict, the ladder and the forms.
module internal Wilks.LadderPage

let private two (value: float) : string = if System.Double.IsNaN value then "" else Show.decimals 2 value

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
let private forms (most: int) (longest: int) (isBrief: bool) (sum: SumStudy) : Block =
    let weakest = sum.Forms |> List.sortByDescending _.AlphaWithout |> List.truncate most

    let names, hasModel =
        Phrases.ShortenApart(sum.Data.Variables, longest), System.Double.IsFinite sum.Omega.Estimate

    let variance (form: FormReliability) = pown form.Loading.Estimate 2 + form.ErrorVariance

    let columns: (string * (FormReliability -> string)) list =
        [
            "With rest", _.WithRest >> two
            if hasModel then
                "Loading", fun form -> Show.interval (Show.beside (sqrt (variance form))) form.Loading

                if not isBrief then
                    "Error", fun form -> Show.beside (variance form) form.ErrorVariance

                "Reliability", _.Reliability >> two
                "ω without", fun form -> two (if form.OmegaWithout > 1.0 then nan else form.OmegaWithout)
            "α without", _.AlphaWithout >> two
        ]

    Table(
        (if most < sum.Forms.Length then $"Weakest {most} of {sum.Forms.Length}" else "Form")
        :: List.map fst columns,
        [
            for j, form in List.indexed sum.Forms do
                if List.contains form weakest then
                    names[j] :: [ for _, cell in columns -> cell form ]
        ]
    )

let private ofTests (ladder: LadderStudy) : Block list =
    [
        Caption "Each model against the free one, and against the next."
        steps ladder
        Paragraph(grounds ladder)

        for misfit in Option.toList ladder.Misfit do
            if ladder.Study.Data.Variables.Count > 3 then
                Paragraph(LadderWords.misfit misfit)

        let looks = ladder.Decisions |> List.collect (fun (_, decision) -> decision.Evidence.Looks)
        yield! Grounds.farRows ladder.Study.Settings ladder.Study.Bench looks false |> List.map Paragraph
    ]

let private details (sum: SumStudy) (depth: Depth) (level: string) (ladder: LadderStudy) : Block list =
    let study = ladder.Study

    [
        match ladder.Congeneric with
        | Ok fit when depth.IsIllustrated ->
            let loadings = [ for form in List.truncate 60 sum.Forms -> form.Name, form.Loading ]

            Figure(
                $"Loadings on the true score, with {level} intervals.",
                [ "loadings", Intervals("Loading", 0.0, None, loadings) ]
            )

            yield! Figures.residuals study.Headline.Ratio.Alternative fit
        | Ok _
        | Error _ -> ()

        Heading "Every test (null / alternative)"
        Tabulate.everyTest study []
        yield! Tabulate.fits study.Fits
        yield! Tabulate.missingPatterns study.Data
    ]

let private blocks (sum: SumStudy) (depth: Depth) : Block list =
    let ladders, level = Result.toList sum.Ladder, Show.percent (1.0 - sum.Settings.Alpha)

    let omega =
        if System.Double.IsNaN sum.Omega.Estimate then
            ""
        else
            $" and omega {LadderWords.bounded sum.Omega}"

    [
        Verdict(LadderWords.verdict sum)
        yield! List.collect ofTests ladders

        Caption "Each form's part in the sum."

        match depth with
        | _ when sum.Forms.Length <= 2 -> ()
        | Brief rows -> forms (max 2 rows) 14 true sum
        | Full
        | Illustrated -> forms System.Int32.MaxValue 44 false sum

        Paragraph(
            $"The sum of the {sum.Forms.Length} forms has alpha {LadderWords.bounded sum.Alpha}{omega} ({level}). "
            + String.concat " " ($"N = {Show.count (float sum.Data.Count)}." :: Cautions.incomplete sum.Data)
        )

        if not depth.IsBrief then
            yield! Tabulate.columns sum.Data @ List.collect (details sum depth level) ladders
    ]

let outcome (sum: SumStudy) : Outcome = sum.Ladder |> Result.map _.Outcome |> Result.defaultValue Outcome.NoVerdict

let private ofMisfit (misfit: Misfit) : (string * Json) list =
    [
        "cfi", Json.Number misfit.Cfi
        "srmr", Json.Number misfit.Srmr
        "rmsea", Json.Number misfit.Rmsea.Estimate
        "sumVarianceRatio", Json.Number misfit.SumVarianceRatio
        "belongTogether", Json.List(List.map Json.texts misfit.Bundles)
    ]

let private fields (sum: SumStudy) : (string * Json) list =
    let ladders = Result.toList sum.Ladder
    let each (value: FormReliability -> float) = Json.Numbers [| for form in sum.Forms -> value form |]

    [
        yield! Fields.data sum.Data
        "alpha", Json.Number sum.Settings.Alpha
        "verdict", Json.Text(LadderWords.verdict sum)
        Fields.decided (outcome sum)
        "simplest", Json.Text(ladders |> List.tryPick _.Simplest |> Option.map _.Id |> Option.defaultValue "free")
        "coefficient", Json.Text(defaultArg (LadderWords.coefficient sum) "neither")
        "coefficients", Json.Object(Json.interval "alpha" sum.Alpha @ Json.interval "omega" sum.Omega)
        for misfit in List.choose _.Misfit ladders do
            "fit", Json.Object(ofMisfit misfit)
        "itemRest", each _.WithRest
        "reversed", Json.texts sum.Reversed
        "loadings", each _.Loading.Estimate
        "loadingIntervals",
        Json.List [ for form in sum.Forms -> Json.Numbers [| form.Loading.Lower; form.Loading.Upper |] ]
        "errorVariances", each _.ErrorVariance
        "reliabilities", each _.Reliability
        "alphaWithout", each _.AlphaWithout
        "omegaWithout", each _.OmegaWithout
        "tests", Json.each (_.Ratio >> Fields.test) (List.collect _.Study.Tests ladders)
        "models", Json.each (Fields.fit false []) (List.collect _.Study.Fits ladders)
    ]

let content (sum: SumStudy) : Content =
    let notes =
        match sum.Ladder with
        | Ok { Study = study; Congeneric = Ok _ } -> Cautions.ofStudy study
        | Ok { Study = study; Congeneric = Error cause } -> Cautions.ofStudy study @ [ "There is no omega. " + cause ]
        | Error cause -> List.ofSeq sum.Data.Provenance.Notes @ [ "Warning: the models could not be tested. " + cause ]

    {
        Title = "How reliable is the sum of these forms?"
        Source = sum.Data.Provenance.Name
        Paper = fun () -> LadderPaper.paragraph sum
        Notes = notes @ Cautions.ofReversed sum.Data sum.Reversed
        Caveats = fun () -> Cautions.incomplete sum.Data @ List.map grounds (Result.toList sum.Ladder)
        Inputs = sum.Data.Provenance.Paths
        Blocks = blocks sum
        Fields = fun () -> fields sum
    }
