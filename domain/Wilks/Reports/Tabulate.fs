/// The tables of an analysis.
module internal Wilks.Tabulate

let private two = Show.decimals 2

/// Each row shows the statistic that a verdict uses, starred if it is Bartlett's.
let private tests (withBox: bool) (share: (LikelihoodRatio -> string) option) (rows: (string * LikelihoodRatio) list) =
    let methods = rows |> List.map (fun (_, test) -> test.Recommended.PMethod) |> List.distinct
    let withBox = withBox && rows |> List.exists (fun (_, test) -> test.Law.IsSome)
    let withChiSquare = methods <> [ PMethod.ChiSquare ]

    let header =
        [
            yield! [ "Test"; "-2 ln λ"; "df"; (if methods = [ PMethod.Exact ] then "exact p" else "p") ]
            if methods.Length > 1 then
                "by"
            if withChiSquare then
                "χ² p"
            if withBox then
                yield! [ "ρ"; "ω2" ]
            if share.IsSome then
                "share"
        ]

    let row (name: string, test: LikelihoodRatio) =
        let evidence = test.Recommended

        [
            name + if isNull test.Bartlett then "" else "*"
            two evidence.Statistic
            string test.DegreesOfFreedom
            Show.probability evidence.LogP
            if methods.Length > 1 then
                Words.pMethod evidence.PMethod
            if withChiSquare then
                Show.probability evidence.LogChiSquareP
            if withBox then
                match evidence.Law with
                | NonNull law -> yield! [ Show.decimals 3 law.BoxRho; Show.decimals 3 law.BoxOmega2 ]
                | Null -> yield! [ ""; "" ]
            for share in Option.toList share do
                share test
        ]

    Table(header, List.map row rows)

let headline (findings: Findings) : Block =
    let study = findings.Study

    let isFactor test =
        study.Factors |> List.exists (fun (_, factor) -> obj.ReferenceEquals(factor, test))

    let share test =
        if isFactor test then Show.decimals 0 (100.0 * findings.Share test) + "%" else ""

    let named indent (pair: Pair, test: LikelihoodRatio) =
        indent + (if pair.Label = "" then test.Name else pair.Label), test

    let rows =
        named "" study.Headline :: List.map (named "  ") study.Factors
        @ List.map (named "") (Option.toList study.Premise)

    let withBox = study.Data.Groups.Count > 1 && (snd study.Headline).Resamples.IsNone
    tests withBox (if study.Factors.IsEmpty then None else Some share) rows

let everyTest (findings: Findings) : Block =
    let sphericity =
        [ for test in Option.toList findings.Sphericity -> "sphericity (Mauchly) / free", test ]

    tests
        true
        None
        ([ for _, test in findings.Study.Tests -> $"{test.Null.Id} / {test.Alternative.Id}", test ]
         @ sphericity)

/// At most so many rows: those that differ most, in their own order.
let differences (most: int) (findings: Findings) : Block list =
    let all = List.indexed findings.Differences
    let deviation (d: Difference) = max (abs d.Standardised.Estimate) (abs (log d.SdRatio.Estimate))

    let shown =
        all
        |> List.sortByDescending (snd >> deviation)
        |> List.truncate most
        |> List.sortBy fst
        |> List.map snd

    let level = Show.percent (1.0 - findings.Study.Settings.Alpha)

    let without (d: Difference) =
        findings.LeftOut |> List.tryFind (fun left -> d.Group = "" && left.Name = d.Column)

    let withLeftOut = shown |> List.exists (without >> Option.isSome)

    let row (d: Difference) =
        [
            Phrases.Shorten(
                d.Name,
                if most = System.Int32.MaxValue then 200
                elif withLeftOut then 14
                else 22
            )
            Show.beside d.Sd d.Mean
            Show.beside d.Sd d.Sd
            Show.interval two d.Standardised
            Show.interval two d.SdRatio
            if withLeftOut then
                without d
                |> Option.map (fun left -> Show.probability left.Test.Recommended.LogP)
                |> Option.defaultValue ""
        ]

    [
        if not shown.IsEmpty then
            let first =
                if shown.Length < all.Length then
                    $"Top {shown.Length} of {all.Length}"
                else
                    "Against rest"

            Table(
                [
                    first
                    "Mean"
                    "SD"
                    $"Gap in SDs [{level}]"
                    $"SD ratio [{level}]"
                    if withLeftOut then
                        "p without"
                ],
                List.map row shown
            )

        if withLeftOut then
            Paragraph "\"p without\" is the first test without that form: exploratory, not adjusted."
        elif not findings.LeftOut.IsEmpty then
            let each =
                [
                    for left in findings.LeftOut -> $"{left.Name} (p = {Show.probability left.Test.Recommended.LogP})"
                ]

            Paragraph $"Exploratory, the first test without: {Phrases.List(each, min most 100)}."
    ]

let reliability (findings: Findings) : Block =
    let row (r: Reliability) =
        let variances =
            [ r.CommonVariance; r.TrueVariance; r.ErrorVariance ] |> List.map (Show.beside r.CommonVariance)

        let name = (if r.Group = "" then "" else r.Group + ": ") + Phrases.List(r.Set, 3)

        name :: variances
        @ [ Show.significant r.StandardError; Show.interval two r.Single; Show.interval two r.Composite ]

    Table([ "Set"; "Variance"; "True"; "Error"; "SEM"; "One form"; "Their sum" ], List.map row findings.Reliability)

let fitMethod (fit: Fit) : string =
    match fit.Method with
    | FitMethod.Automatic -> "closed form"
    | FitMethod.Scoring -> "scoring"
    | FitMethod.Newton -> "newton"
    | FitMethod.Em -> "em"
    | FitMethod.OneStep -> "one-step"

let fits (fits: Fit list) : Block =
    let row (fit: Fit) =
        [ fit.Checked.Name; two fit.LogLikelihood; string fit.Parameters; fitMethod fit ]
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
