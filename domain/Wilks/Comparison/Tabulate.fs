/// The tables of an analysis.
module internal Wilks.Tabulate

let private two = Show.decimals 2

let private label (test: Tested) = if test.Pair.Label = "" then test.Ratio.Name else test.Pair.Label

/// What the verdict rests on. Under the headline stand its looks; or, where it is the only look, its factors.
let headline (findings: Findings) : Block =
    let study, evidence = findings.Study, findings.Decision.Evidence
    let hasLooks = evidence.Looks.Length > 1 || evidence.Looks |> List.exists _.IsAside
    let hasBoth = evidence.Looks |> List.exists _.Without.IsEmpty

    let ofLook (look: Look) =
        let label = if look.Label = study.Headline.Pair.Label then "All at once" else look.Label
        let rows = if hasBoth && not look.Without.IsEmpty then ", no far rows" else ""
        let p = Show.roughProbability (max look.Error (exp look.LogP / 10.0)) look.LogP
        [ $"  {label}{rows}"; p; Phrases.Number(System.Math.Round(look.Share, 4)) ]

    let others =
        [
            if not hasLooks then
                for factor in study.Factors do
                    [ "  " + label factor; factor.Ratio.Recommended.Digits ]

            if study.IsMeansFactorVoid && study.Bench.Far.IsNone && findings.Decision.Doubt.IsNone then
                for alone in Option.toList findings.MeansAlone.Value do
                    [ "Means, whatever the covariances"; Show.probability alone.LogP ]

            for test, premise in Option.toList (Option.map2 (fun a b -> a, b) study.Premise findings.Premise) do
                [ label test; premise.Evidence.Digits ]
        ]

    if hasLooks then
        let first = [ label study.Headline + ": the least p/share"; evidence.Digits; "" ]
        Table([ "Test"; "p"; "Share" ], first :: List.map ofLook evidence.Looks @ [ for row in others -> row @ [ "" ] ])
    else
        Table([ "Test"; "p" ], [ label study.Headline; evidence.Digits ] :: others)

/// Each row shows the statistic that a verdict uses, starred if it is Bartlett's, and what the other laws say of it.
let everyTest (study: Study) (further: (string * LikelihoodRatio) list) : Block =
    let rows =
        [
            for test in List.distinctBy _.Pair (study.Tests @ study.Factors) do
                $"{test.Ratio.Null.Id} / {test.Ratio.Alternative.Id}", test.Ratio
            yield! further
        ]

    let areExact = rows |> List.forall (fun (_, test) -> test.Recommended.Reference.IsExact)
    let haveLaws = rows |> List.exists (fun (_, test) -> test.Law.IsSome)

    let header =
        [
            yield! [ "Test"; "-2 ln λ"; "df" ]
            yield! if areExact then [ "exact p" ] else [ "p"; "by" ]
            if haveLaws && not areExact then
                "if normal"
            "χ² p"
            if haveLaws then
                yield! [ "ρ"; "ω2" ]
        ]

    let row (name: string, test: LikelihoodRatio) =
        let evidence = test.Recommended

        let ofLaw (show: Kernel.NullLaw -> string) =
            Option.ofObj evidence.Law |> Option.map show |> Option.defaultValue ""

        [
            name + if isNull test.Bartlett then "" else "*"
            two evidence.Statistic
            string test.DegreesOfFreedom
            evidence.Digits
            if not areExact then
                evidence.Method
            if haveLaws && not areExact then
                ofLaw (fun law -> Show.probability (law.LogUpperTail evidence.Statistic))
            Show.probability evidence.LogChiSquareP
            if haveLaws then
                ofLaw (_.BoxRho >> Show.decimals 3)
                ofLaw (_.BoxOmega2 >> Show.decimals 3)
        ]

    Table(header, List.map row rows)

/// At most so many rows: those that differ most, in their own order.
let differences (most: int) (findings: Findings) : Block list =
    let all = List.indexed findings.ShownDifferences

    let shown =
        all
        |> List.map (fun (i, d) -> d.Deviation, (i, d))
        |> List.sortByDescending fst
        |> List.truncate most
        |> List.map snd
        |> List.sortBy fst
        |> List.map snd

    let level = Show.percent (1.0 - findings.Study.Settings.Alpha)

    let isAdjusted = findings.Study.Subject.AdjustsMeans

    let longest =
        if most = System.Int32.MaxValue then 200
        elif isAdjusted then 14
        else 22

    let names = lazy (Phrases.ShortenApart([| for d in shown -> d.Name |], longest))

    let row (place: int) (d: Difference) =
        [
            names.Value[place]
            if isAdjusted then
                Show.beside d.Sd d.ObservedMean
            Show.beside d.Sd d.Mean
            Show.beside d.Sd d.Sd
            Show.interval two d.Standardised
            Show.interval two d.SdRatio
        ]

    [
        if not shown.IsEmpty then
            let first =
                if shown.Length < all.Length then
                    $"Top {shown.Length} of {all.Length}"
                else
                    "Against rest"

            let means = if isAdjusted then [ "Mean"; "Adjusted" ] else [ "Mean" ]
            Caption "Each one's mean and SD, and how it differs from the average of the rest."
            Table(first :: means @ [ "SD"; $"Gap in SDs [{level}]"; $"SD ratio [{level}]" ], List.mapi row shown)
    ]

let leftOut (findings: Findings) : Block list =
    [
        if not findings.LeftOut.Value.IsEmpty then
            Heading "The first test without each in turn: exploratory, not adjusted for their number"

            Table(
                [ "Without"; "p" ],
                [ for left in findings.LeftOut.Value -> [ left.Name; left.Test.Recommended.Digits ] ]
            )
    ]

let reliability (findings: Findings) : Block =
    let row (r: Reliability) =
        let variances =
            [ r.CommonVariance; r.TrueVariance; r.ErrorVariance ] |> List.map (Show.beside r.CommonVariance)

        let name = (if r.Group = "" then "" else r.Group + ": ") + Phrases.List(r.Set, 3)

        name :: variances
        @ [ Show.significant r.StandardError; Show.interval two r.Single; Show.interval two r.Composite ]

    Table(
        [ "Set"; "Variance"; "True"; "Error"; "SEM"; "One form"; "Their sum" ],
        [ for r in findings.Reliability -> row r.Recommended ]
    )

let fitMethod (fit: Fit) : string =
    match fit.Method with
    | FitMethod.Automatic -> "closed form"
    | FitMethod.Scoring -> "scoring"
    | FitMethod.Newton -> "newton"
    | FitMethod.Em -> "em"
    | FitMethod.OneStep -> "one-step"

let private ofFits (fits: Fit list) : Block =
    let row (fit: Fit) =
        [ fit.Compiled.Name; two fit.LogLikelihood; string fit.Parameters; fitMethod fit ]
        @ if fit.Method.IsAutomatic then
              [ ""; "" ]
          else
              [ string fit.Iterations; Show.significant fit.Gradient ]

    let iterated = fits |> List.exists (fun fit -> not fit.Method.IsAutomatic)

    Table(
        [ "Model"; "ln L"; "Parameters"; "Method" ]
        @ (if iterated then [ "Iterations"; "Gradient" ] else [ ""; "" ]),
        List.map row fits
    )

let fits (all: Fit list) : Block list = [ Caption "The fit of each model."; ofFits all ]

let named (parameters: NamedParameter seq) : Block list =
    let row (named: NamedParameter) =
        // Over a short unit of time, such as a second, all that ρ says lies in its distance from 1.
        let places = int (System.Math.Clamp(2.0 - floor (log10 (1.0 - abs named.Estimate)), 3.0, 15.0))
        let isNearOne = abs named.Estimate > 0.99 && abs named.Estimate < 1.0

        let estimate =
            if named.Meaning = Kernel.Meaning.Correlation then
                Show.decimals (if isNearOne then places else 3)
            else
                Show.significant

        [ named.Title; estimate named.Estimate; Show.significant named.StandardError ]

    [
        if not (Seq.isEmpty parameters) then
            Caption "The model's own parameters."
            Table([ "Parameter"; "Estimate"; "Standard error" ], [ for named in parameters -> row named ])
    ]

let regressions (anchor: string list) (fit: Fit) : Block =
    let rows =
        [
            for group in fit.Groups do
                let r = group.Given anchor

                for i, name in Seq.indexed r.Others ->
                    $"{group.Name}: {name}"
                    :: List.map Show.significant [ r.Intercepts[i]; yield! r.Slopes.Row i; r.ResidualCovariance[i, i] ]
        ]

    Table(
        "Given the anchor" :: "Intercept" :: [ for name in anchor -> "on " + Phrases.Shorten(name, 12) ]
        @ [ "Residual variance" ],
        rows
    )

/// Each column's own count, mean and SD, of the scores that it has.
let columns (data: Summary) : Block list =
    let own = data.Sample.Marginals

    let row (g: int) (j: int) =
        let n = data.Sample.RowsWith(g, j)
        let sd = sqrt ((own.VariancesOf g)[j] * n / (n - 1.0))
        let mean = if data.HasMeans && n > 0.0 then own.Mean[g * data.Variables.Count + j] else nan

        [
            { Column = data.Variables[j]; Group = data.Groups[g] }.Name
            Show.count n
            Show.beside sd mean
            Show.beside sd sd
        ]

    [
        Heading(
            if data.Traits.AreLogarithms then
                "The mean and SD of each column's logarithms"
            else
                "The mean and SD of each column"
        )
        Table(
            [ "Column"; "N"; "Mean"; "SD" ],
            [
                for g in 0 .. data.Groups.Count - 1 do
                    for j in 0 .. data.Variables.Count - 1 -> row g j
            ]
        )
    ]

let missingPatterns (data: Summary) : Block list =
    let most = 12
    let strata = data.Sample.Strata |> Seq.sortByDescending _.Moments.Count |> Seq.toList

    let row (stratum: Kernel.Stratum) =
        let lacking =
            Seq.init data.Variables.Count id
            |> Seq.except stratum.Observed
            |> Seq.map (fun j -> data.Variables[j])

        let what =
            if not (isNull stratum.Combinations) then "only combinations seen"
            elif Seq.isEmpty lacking then "complete"
            else "without " + Phrases.List(lacking, 8)

        [
            (if data.Groups.Count > 1 then data.Groups[stratum.Group] + ": " else "") + what
            Show.count stratum.Moments.Count
        ]

    [
        if not data.Sample.IsComplete then
            Heading "Missing values"

            let rest =
                [
                    if strata.Length > most then
                        [
                            $"{strata.Length - most} other patterns"
                            Show.count (strata[most..] |> List.sumBy _.Moments.Count)
                        ]
                ]

            Table([ "Pattern"; "Rows" ], List.map row (List.truncate most strata) @ rest)
    ]
