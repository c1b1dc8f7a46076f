/// The JSON of tests, fits and analyses. Released fields keep their names and meanings.
module internal Wilks.Fields

let private number = Json.Number

let box (law: Kernel.NullLaw) : (string * Json) list = [ "rho", number law.BoxRho; "omega2", number law.BoxOmega2 ]

let private evidence (evidence: Evidence) =
    [
        "statistic", number evidence.Statistic
        "p", number evidence.PValue
        "log10P", number evidence.Log10PValue
        "pMethod", Json.Text(Words.pMethod evidence.PMethod)
        "pChiSquare", number evidence.ChiSquarePValue
        if not (evidence.PMethod.IsExact || evidence.PMethod.IsChiSquare) then
            "pSe", number evidence.MonteCarloError
        match evidence.Law with
        | NonNull law ->
            if not evidence.PMethod.IsExact then
                "pExact", number (law.UpperTail evidence.Statistic)

            "box", Json.Object(box law @ [ "p", number (law.BoxUpperTail evidence.Statistic) ])
        | Null -> ()
    ]

let test (test: LikelihoodRatio) : (string * Json) list =
    [
        "null", Json.Text test.Null.Id
        "alternative", Json.Text test.Alternative.Id
        "df", Json.whole test.DegreesOfFreedom
        "criterion", number test.Criterion
        yield! evidence test.Unmodified
        yield! Json.interval "rmsea" test.Rmsea
        for resamples in Option.toList test.Resamples do
            "replicates", Json.whole resamples.Values.Length
        for modified in Option.toList (Option.ofObj test.Bartlett) do
            "bartlett", Json.Object(evidence modified)
    ]

let private regression (r: AnchorRegression) =
    [
        "anchor", Json.texts r.Anchor
        "others", Json.texts r.Others
        "anchorMean", Json.Numbers(r.AnchorMean.ToArray())
        "anchorCovariance", Json.Matrix r.AnchorCovariance
        "intercepts", Json.Numbers(r.Intercepts.ToArray())
        "slopes", Json.Matrix r.Slopes
        "residualCovariance", Json.Matrix r.ResidualCovariance
    ]

let fit (anchor: string list) (fit: Fit) : (string * Json) list =
    let group (group: GroupEstimate) =
        [
            "name", Json.Text group.Name
            "n", number (float group.Count)
            "mean", Json.Numbers(group.Mean.ToArray())
            "covariance", Json.Matrix group.Covariance
            "meanSe", Json.Numbers(group.MeanSe.ToArray())
            "covarianceSe", Json.Matrix group.CovarianceSe
            if not anchor.IsEmpty then
                "regression", Json.Object(regression (group.Given anchor))
        ]

    let stop =
        match fit.StoppingReason with
        | StoppingReason.ClosedForm -> "closed form"
        | StoppingReason.Converged -> "converged"
        | StoppingReason.Rounding -> "rounding"
        | StoppingReason.OneStep -> "one-step"

    [
        "id", Json.Text fit.Id
        "name", Json.Text fit.Checked.Name
        "logLikelihood", number fit.LogLikelihood
        "parameters", Json.whole fit.Parameters
        "method", Json.Text(Tabulate.fitMethod fit)
        "iterations", Json.whole fit.Iterations
        "gradient", number fit.Gradient
        "stop", Json.Text stop
        "groups", Json.each group fit.Groups
    ]

let data (data: Summary) : (string * Json) list =
    [
        "n", number (float data.Count)
        "incomplete", number (float data.IncompleteCount)
        "variables", Json.texts data.Variables
    ]

let private difference (d: Difference) =
    [
        "column", Json.Text d.Column
        "group", Json.Text d.Group
        "mean", number d.Mean
        "sd", number d.Sd
        "points", number d.Points
    ]
    @ Json.interval "standardised" d.Standardised
    @ Json.interval "sdRatio" d.SdRatio

let private reliability (r: Reliability) =
    [
        "set", Json.texts r.Set
        "group", Json.Text r.Group
        yield! Json.interval "single" r.Single
        yield! Json.interval "composite" r.Composite
        "exact", Json.Flag r.IsExact
        "commonVariance", number r.CommonVariance
        "trueVariance", number r.TrueVariance
        "errorVariance", number r.ErrorVariance
        "sem", number r.StandardError
    ]

let private criteria (c: WilksCriteria) =
    [
        "lMvc", number c.Lmvc
        "lVc", number c.Lvc
        "lM", number c.Lm
        "f", number c.F
        "fDf", Json.Numbers [| float c.NumeratorDf; float c.DenominatorDf |]
    ]

let anchorOf (study: Study) : string list =
    match study.Subject with
    | OfGroups(Anchor anchor | Shared(anchor, _)) -> anchor
    | _ -> []

let analysis (findings: Findings) : (string * Json) list =
    let study = findings.Study

    let models =
        study.Fits |> Fitting.sideBySide study.Settings study.Data (fit (anchorOf study) >> Json.Object)

    let outcome (_, t: LikelihoodRatio) = Json.Object(List.take 2 (test t) @ [ "rejected", Json.Flag(study.Rejects t) ])

    let factor (pair: Pair, t) =
        ("name", Json.Text pair.Label) :: ("share", number (findings.Share t)) :: test t

    let leftOut (left: LeftOut) = ("without", Json.Text left.Name) :: List.skip 2 (test left.Test)

    [
        yield! data study.Data
        "alpha", number study.Settings.Alpha
        "verdict", Json.Text(Verdicts.verdict findings)
        "headline", outcome study.Headline
        for premise in Option.toList study.Premise do
            "premise", outcome premise
        match findings.Equivalence with
        | Equivalence.NotTested -> ()
        | Equivalence.Same -> "equivalence", Json.Text "same"
        | Equivalence.Different -> "equivalence", Json.Text "different"
        | Equivalence.TooFewPeople -> "equivalence", Json.Text "too few people"
        "tests", Json.each (snd >> test) study.Tests
        "factors", Json.each factor study.Factors
        for c in Option.toList findings.Criteria do
            "wilks", Json.Object(criteria c)
        for t in Option.toList findings.Sphericity do
            "sphericity", Json.Object(List.skip 2 (test t))
        "differences", Json.each difference findings.Differences
        "leaveOneOut", Json.each leftOut findings.LeftOut
        if study.Subject.IsOfForms || study.Subject.IsOfFormsInGroups then
            "reliability", Json.each reliability findings.Reliability
        "models", Json.List models
    ]
