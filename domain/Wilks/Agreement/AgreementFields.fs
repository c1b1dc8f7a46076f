/// The JSON of a study of agreement.
module internal Wilks.AgreementFields

let private intervals (pair: PairAgreement) : (string * Json) list =
    [
        yield! Json.interval "bias" pair.Bias
        "sd", Json.Number pair.Sd
        yield! Json.interval "lowerLimit" pair.LowerLimit
        yield! Json.interval "upperLimit" pair.UpperLimit
        yield! Json.interval "concordance" pair.Concordance
        "slope", Json.Number pair.Slope
        "slopeP", Json.Number pair.SlopePValue
        "exact", Json.Flag pair.IsExact
    ]

let private line (name: string) (line: ComparisonLine) : (string * Json) list =
    [
        if System.Double.IsFinite line.Slope.Estimate then
            name, Json.Object(Json.interval "slope" line.Slope @ Json.interval "intercept" line.Intercept)
    ]

let private byLevel (limits: Kernel.LimitsByLevel) : (string * Json) list =
    let coefficients (line: Kernel.Straight) = Json.Numbers [| line.Intercept; line.Slope |]
    [ "bias", coefficients limits.Bias; "sd", coefficients limits.Sd ]

let private recommended (pair: PairAgreement) : (string * Json) list =
    [
        yield! intervals pair.Recommended
        "quantiles", Json.Flag pair.Findings.HasQuantiles

        for limits in Option.toList (pair.Lines |> Option.bind (fun _ -> PairTrends.following pair.Findings)) do
            "byLevel", Json.Object(byLevel limits @ [ "multiples", Json.Numbers limits.Multiples ])
    ]

let private ofMeasurements (study: AgreementStudy) (pair: PairAgreement) : (string * Json) list =
    let biasAt (found: LineWords.AtLevel) =
        [
            "level", Json.Number found.Level
            yield! Json.interval "bias" found.Bias
            yield! Json.interval "lowerLimit" found.Lower
            yield! Json.interval "upperLimit" found.Upper
        ]

    [
        for limits in Option.toList pair.Findings.ByLevel.Value do
            "byLevel", Json.Object(byLevel limits @ [ "needed", Json.Flag (PairTrends.following pair.Findings).IsSome ])

        yield!
            line "deming" pair.Deming
            @ line "weightedDeming" pair.WeightedDeming
            @ line "passingBablok" pair.PassingBablok

        if study.Settings.AtLevels.Count > 0 then
            "biasAt", Json.each biasAt (LineWords.atLevels study pair)

        if study.Settings.Margin.HasValue then
            yield! Json.interval "withinMargin" pair.WithinMargin

        match pair.Findings.Basis with
        | ByLikelihood ofComplete -> "biasOfCompletePairs", Json.Number ofComplete
        | CompletePairs
        | RepeatedReadings -> ()
    ]

let private pair (study: AgreementStudy) (pair: PairAgreement) : (string * Json) list =
    [
        "first", Json.Text pair.First
        "second", Json.Text pair.Second
        "n", Json.Number(float pair.Count)
        yield! intervals pair
        "recommended", Json.Object(recommended pair)
        yield!
            if study.Categories.IsSome then
                Json.interval "kappa" pair.Kappa
            else
                ofMeasurements study pair
    ]

let private icc (icc: IntraclassCorrelation) : (string * Json) list =
    [
        "id", Json.Text icc.Id
        "mcGrawWong", Json.Text icc.McGrawWong
        "spss", Json.Text icc.Spss
        "estimate", Json.Number icc.Value.Estimate
        "interval", Json.Numbers [| icc.Value.Lower; icc.Value.Upper |]
        "recommendedInterval", Json.Numbers [| icc.Recommended.Lower; icc.Recommended.Upper |]
    ]

let private method (method: Repeatability) : (string * Json) list =
    [
        "name", Json.Text method.Name
        yield! Json.interval "withinSd" method.WithinSd
        yield! Json.interval "repeatability" method.Coefficient
        yield! Json.interval "icc" method.Intraclass
    ]

let private categories (found: CategoryAgreement) : (string * Json) list =
    [
        "names", Json.texts found.Names
        "ordered", Json.Flag found.AreOrdered
        yield! Json.interval "agreement" found.Agreement
        yield! Json.interval "fleiss" found.Fleiss
        yield! Json.interval "ac1" found.Ac1
        yield! Json.interval "krippendorff" found.Krippendorff
        "p", Json.Number found.PValue
        "weights", Json.Text(CategoryWords.weights found)
        "totals", Json.Numbers found.Tallies.Totals
        "usage",
        Json.List
            [
                for raters in Option.toList found.Raters do
                    for counts in CategoryWords.rowsOf raters.All.Usage -> Json.Numbers counts
            ]
    ]

let all (study: AgreementStudy) (verdict: string) : (string * Json) list =
    [
        yield! Fields.data study.Data
        "alpha", Json.Number study.Settings.Alpha
        "log", Json.Flag study.Data.Traits.AreLogarithms
        "verdict", Json.Text verdict
        yield! Fields.equivalence study.Equivalence

        for pairing in Option.toList study.Pairing do
            "linked", Json.Flag(not pairing.IsUnlinked)

        "pairs", Json.each (pair study) study.Pairs
        "icc", Json.each icc (study.Intraclass |> Option.map _.Correlations |> Option.defaultValue [])

        for found in Option.toList study.Intraclass do
            "ratingsPerPerson", Json.Number found.RatingsPerPerson
            yield! Json.interval "sem" found.MeasurementError

            "fixedRatersSemInterval",
            Json.Numbers [| found.OwnMeasurementError.Lower; found.OwnMeasurementError.Upper |]

            yield! Json.interval "smallestDetectableChange" (AgreementWords.detectableChange found)

        for found in Option.toList study.Categories do
            "categories", Json.Object(categories found)

        "methods", Json.each method study.Repeatability
        "tests", Json.each (_.Ratio >> Fields.test) (study.Tested |> Option.map _.Tests |> Option.defaultValue [])
    ]
