/// The JSON of tests, fits and analyses. Released fields keep their names and meanings.
module internal Wilks.Fields

let private number = Json.Number

let box (law: Kernel.NullLaw) : (string * Json) list = [ "rho", number law.BoxRho; "omega2", number law.BoxOmega2 ]

let private evidence (evidence: Evidence) =
    [
        "statistic", number evidence.Statistic
        "p", number evidence.PValue
        "log10P", number evidence.Log10PValue
        "pMethod", Json.Text evidence.PMethod.Name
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

let private lines (rows: Tables.KeptRow list) : Json = Json.Numbers [| for row in rows -> float row.Line |]

let private look (look: Look) : (string * Json) list =
    [
        "name", Json.Text(if look.Without.IsEmpty then look.Name else look.Name + " without far rows")
        "p", number (exp look.LogP)
        "log10P", number (look.LogP / log 10.0)
        "share", number look.Share
    ]

let private recommended (best: Evidence) =
    [
        "p", number best.PValue
        "log10P", number best.Log10PValue
        "method", Json.Text best.Method
        if best.Simulation.IsSome || best.MonteCarloError > 0.0 then
            "pSe", number best.MonteCarloError
        for simulation in Option.toList best.Simulation do
            "replicates", Json.whole simulation.Replicates
        for look in Option.toList best.Clearest do
            if not look.Without.IsEmpty then
                "withoutLines", lines look.Without

            if look.IsAside then
                "fromOnePart", Json.Flag true
        yield! Json.interval "rmsea" best.Rmsea
    ]

let decided (outcome: Outcome) : string * Json =
    "outcome",
    Json.Text(
        match outcome with
        | Outcome.Rejected -> "rejected"
        | Outcome.NotRejected -> "not rejected"
        | Outcome.NoVerdict -> "no verdict"
    )

let private modelNames (test: LikelihoodRatio) =
    [ "null", Json.Text test.Null.Id; "alternative", Json.Text test.Alternative.Id ]

let outcome (test: LikelihoodRatio) =
    [
        "df", Json.whole test.DegreesOfFreedom
        "criterion", number test.Criterion
        yield! evidence test.Unmodified
        yield! Json.interval "rmsea" test.Rmsea
        for resamples in Option.toList test.Resamples do
            "replicates", Json.whole resamples.Values.Length
        for modified in Option.toList (Option.ofObj test.Bartlett) do
            "bartlett", Json.Object(evidence modified)
        "recommended", Json.Object(recommended test.Recommended)
    ]

let test (test: LikelihoodRatio) : (string * Json) list = modelNames test @ outcome test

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

let private named (parameter: NamedParameter) =
    [
        "name", Json.Text parameter.Name
        "column", Json.Text parameter.Column
        "group", Json.Text parameter.Group
        "estimate", number parameter.Estimate
        "se", number parameter.StandardError
        "improper", Json.Flag parameter.IsImproper
    ]

let fit (withSandwich: bool) (anchor: string list) (fit: Fit) : (string * Json) list =
    let group (group: GroupEstimate) =
        [
            "name", Json.Text group.Name
            "n", number (float group.Count)
            "mean", Json.Numbers(group.Mean.ToArray())
            "covariance", Json.Matrix group.Covariance
            "meanSe", Json.Numbers(group.MeanSe.ToArray())
            "covarianceSe", Json.Matrix group.CovarianceSe
            if withSandwich then
                "robustMeanSe", Json.Numbers(group.RobustMeanSe.ToArray())
                "robustCovarianceSe", Json.Matrix group.RobustCovarianceSe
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
        "name", Json.Text fit.Compiled.Name
        "logLikelihood", number fit.LogLikelihood
        "parameters", Json.whole fit.Parameters
        "aic", number fit.Aic
        "bic", number fit.Bic
        "method", Json.Text(Tabulate.fitMethod fit)
        "iterations", Json.whole fit.Iterations
        "gradient", number fit.Gradient
        "stop", Json.Text stop
        "groups", Json.each group fit.Groups
        if fit.NamedParameters.Count > 0 then
            "named", Json.each named fit.NamedParameters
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
        "observedMean", number d.ObservedMean
        "sd", number d.Sd
        "points", number d.Points
    ]
    @ Json.interval "standardised" d.Standardised
    @ Json.interval "sdRatio" d.SdRatio

let private practice (place: Difference) : (string * Json) list =
    [ "place", Json.Text place.Column; "against", Json.Text place.Against ]
    @ Json.interval "points" place.PointsInterval
    @ Json.interval "standardised" place.Standardised

let private reliability (r: Reliability) =
    [
        "set", Json.texts r.Set
        "group", Json.Text r.Group
        yield! Json.interval "single" r.Single
        yield! Json.interval "composite" r.Composite
        "exact", Json.Flag r.IsExact
        "recommended",
        Json.Object(Json.interval "single" r.Recommended.Single @ Json.interval "composite" r.Recommended.Composite)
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

let private meansAlone (test: MeansAlone) =
    [
        "p", number test.PValue
        "log10P", number test.Log10PValue
        "method", Json.Text test.Method
        "f", number test.F
        "fDf", Json.Numbers [| float test.NumeratorDf; test.DenominatorDf |]
    ]

let equivalence (outcome: Equivalence) : (string * Json) list =
    [
        match outcome with
        | Equivalence.NotTested -> ()
        | Equivalence.Same -> "equivalence", Json.Text "same"
        | Equivalence.Different -> "equivalence", Json.Text "different"
        | Equivalence.TooFewPeople -> "equivalence", Json.Text "too few people"
    ]

let anchorOf (study: Study) : string list =
    match study.Subject with
    | OfGroups(Anchor anchor | Shared(anchor, _)) ->
        [ for j in Frame.Of(study.Data).Columns anchor -> study.Data.Variables[j] ]
    | OfGroups NoAnchor
    | OfForms _
    | OfFormsInGroups _
    | OfOrders
    | OfModels -> []

let analysis (findings: Findings) : (string * Json) list =
    let study = findings.Study

    let decision (t: Tested) (made: Decision) =
        Json.Object(
            modelNames t.Ratio
            @ [
                "rejected", Json.Flag made.Outcome.IsRejected
                decided made.Outcome
                "recommended", Json.Object(recommended made.Evidence)
                "looks", Json.each look made.Evidence.Looks
            ]
        )

    let factor (t: Tested) =
        [ "name", Json.Text t.Pair.Label; "share", number (findings.Share t.Ratio) ] @ test t.Ratio

    let leftOut (left: LeftOut) = ("without", Json.Text left.Name) :: outcome left.Test

    [
        yield! data study.Data
        "alpha", number study.Settings.Alpha
        "verdict", Json.Text(AnalysisWords.verdict findings)
        "headline", decision study.Headline findings.Decision
        for premise in Option.toList (Option.map2 decision study.Premise findings.Premise) do
            "premise", premise
        yield! equivalence findings.Margins.Outcome
        for worst in Option.toList findings.Margins.WorstPair do
            "worstPair", Json.Object(("against", Json.Text worst.Against) :: difference worst)
        for lowest in Option.toList (Associations.lowest study) do
            "lowestCorrelation",
            Json.Object
                [ "first", Json.Text lowest.First; "second", Json.Text lowest.Second; "value", number lowest.Value ]
        for alone in Option.toList findings.MeansAlone.Value do
            "meansAlone", Json.Object(meansAlone alone)
        for without, changeVerdict in Option.toList findings.WithoutFarRows do
            let rows = "lines", lines study.Bench.Far.Value.Rows

            "decisiveRows",
            Json.Object
                [
                    rows
                    "changeVerdict", Json.Flag changeVerdict
                    "without", Json.Object(outcome without)
                    for shown in Option.toList findings.DifferencesOfRest do
                        "differences", Json.each difference shown
                ]
        "tests", Json.each (_.Ratio >> test) study.Tests
        "factors", Json.each factor study.Factors
        for c in Option.toList findings.Criteria do
            "wilks", Json.Object(criteria c)
        for t in Option.toList findings.Sphericity.Value.Test do
            "sphericity", Json.Object(outcome t)
        for t in Option.toList findings.HuynhFeldt.Value.Test do
            "huynhFeldt", Json.Object(("epsilon", number findings.Epsilon) :: outcome t)
        "differences", Json.each difference findings.Differences
        "leaveOneOut", Json.each leftOut findings.LeftOut.Value
        if study.Subject.IsOfOrders then
            "practice", Json.each practice findings.Practice
        if study.Subject.IsOfForms || study.Subject.IsOfFormsInGroups || study.Subject.IsOfOrders then
            "reliability", Json.each reliability findings.Reliability
        "models", Json.each (fit false (anchorOf study)) study.Fits
    ]
