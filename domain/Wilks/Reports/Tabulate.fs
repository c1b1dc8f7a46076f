/// The tables of an analysis.
module internal Wilks.Tabulate

let private two = Show.decimals 2

let private label (test: Tested) = if test.Pair.Label = "" then test.Ratio.Name else test.Pair.Label

/// The headline, its factors and its premise, each with the p-value that the verdict uses.
let headline (findings: Findings) : Block =
    let study = findings.Study
    let row indent (test: Tested) = [ indent + label test; test.Ratio.Recommended.Digits ]

    let factor (test: Tested) =
        if test.Pair.Aspect.IsMeansGivenSpread && findings.Study.IsMeansFactorVoid then
            let p = findings.MeansAlone.Value |> Option.map (_.LogP >> Show.probability)
            [ "  Means, whatever the covariances"; defaultArg p "unknown" ]
        else
            row "  " test

    Table(
        [ "Test"; "p" ],
        [ label study.Headline; findings.Decision.Evidence.Digits ] :: List.map factor study.Factors
        @ List.map (row "") (Option.toList study.Premise)
    )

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
    let all = List.indexed findings.Differences

    let shown =
        all
        |> List.map (fun (i, d) -> d.Deviation, (i, d))
        |> List.sortByDescending fst
        |> List.truncate most
        |> List.map snd
        |> List.sortBy fst
        |> List.map snd

    let level = Show.percent (1.0 - findings.Study.Settings.Alpha)

    let row (d: Difference) =
        [
            Phrases.Shorten(d.Name, if most = System.Int32.MaxValue then 200 else 22)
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

            Table([ first; "Mean"; "SD"; $"Gap in SDs [{level}]"; $"SD ratio [{level}]" ], List.map row shown)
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

let fits (fits: Fit list) : Block =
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
