/// The figures of the HTML report.
module internal Wilks.Figures

open Wilks.Kernel

[<Literal>]
let private MostRows = 60

[<Literal>]
let MostScales = 6

/// Groups are compared on each column, which may have a scale of its own.
let apartInGroups (data: Summary) : int array list =
    let all = Vectors.Indices data.Variables.Count
    if data.Groups.Count > 1 then List.ofArray (Array.chunkBySize 1 all) else [ all ]

/// The columns that share a scale, and so may share an axis.
let scales (study: Study) : int array list =
    match study.Subject with
    | OfForms forms
    | OfFormsInGroups forms -> List.ofArray (SymmetricModels.sets (Frame.Of study.Data) forms)
    | OfOrders -> [ Vectors.Indices study.Data.Variables.Count ]
    | OfGroups _
    | OfModels -> apartInGroups study.Data

/// Means and standard deviations, each with a t interval on the large-sample standard error.
let private momentsOf
    (settings: Settings)
    (precision: Precision)
    (fit: Fit)
    (isAlone: bool)
    (columns: int array)
    : Block list =
    let data, alpha = fit.Data, settings.Alpha
    let count = data.Groups.Count * columns.Length

    let totals =
        Array.init (min count MostRows) (fun i -> Total.Of(i / columns.Length, [| columns[i % columns.Length] |]))

    let what =
        if isAlone then
            ""
        else
            " of " + Phrases.List([ for j in columns -> Phrases.Shorten(data.Variables[j], 20) ], 2)

    let errors = precision.Of totals

    let rows =
        [
            for i, total in Array.indexed totals do
                let n = max 2.0 data.Sample.Counts[total.Group]
                let variance = total.Variance fit.Known

                let reach (byMean: float) (byVariance: float) =
                    let error = errors.Of([| i |], [| byMean |], [| byVariance |])
                    FRatio.TwoSidedT(min (n - 1.0) error.DegreesOfFreedom, alpha) * sqrt (n / (n - 1.0)) * error.Value

                (if columns.Length = 1 then
                     data.Groups[total.Group]
                 else
                     { Column = data.Variables[total.Columns[0]]; Group = data.Groups[total.Group] }.Name),
                Interval.Around(total.Mean fit.Known, reach 1.0 0.0),
                Interval.Around(log (variance * n / (n - 1.0)) / 2.0, reach 0.0 (0.5 / variance)).Map exp
        ]

    let chart title (part: _ -> Interval) =
        match
            [
                for name, mean, sd in rows do
                    if System.Double.IsFinite (part (mean, sd)).Estimate then
                        name, part (mean, sd)
            ]
        with
        | [] -> []
        | known ->
            [
                title + what,
                Intervals(
                    title + (if columns.Length = 1 then what else ""),
                    known |> List.averageBy (snd >> _.Estimate),
                    None,
                    known
                )
            ]

    let cut = if count > MostRows then $" Only the first {MostRows} are drawn." else ""

    [
        if count > 1 then
            Figure(
                $"Means and standard deviations{what}, with {Show.percent (1.0 - alpha)} intervals. The line is their average.{cut}",
                chart "Mean" fst @ chart "SD" snd
            )
    ]

let moments (settings: Settings) (shape: Shape) (scales: int array list) (fit: Fit) : Block list =
    let precision = shape.Errors(settings, fit.Precision(Call.Later settings))

    [
        yield!
            scales
            |> List.truncate MostScales
            |> List.collect (momentsOf settings precision fit (scales.Length = 1))

        if scales.Length > MostScales then
            Paragraph $"Only the first {MostScales} of {scales.Length} are drawn."
    ]

let differences (findings: Findings) : Block list =
    let settings, shown = findings.Study.Settings, List.truncate MostRows findings.ShownDifferences

    let charts (stem: string) (bands: float option * float option) (rows: (string * Interval * Interval) list) =
        [
            stem + "gaps in means",
            Intervals(
                "Gap in means, in SDs",
                0.0,
                fst bands |> Option.map (fun m -> -m, m),
                [ for name, gap, _ in rows -> name, gap ]
            )
            stem + "ratios of SDs",
            Intervals(
                "Ratio of SDs",
                1.0,
                snd bands |> Option.map (fun m -> 1.0 / m, m),
                [ for name, _, ratio in rows -> name, ratio ]
            )
        ]

    let without =
        if findings.DifferencesOfRest.IsSome then
            " Unlike the other figures, this one leaves out the far rows."
        else
            ""

    [
        if not shown.IsEmpty then
            Figure(
                $"Each against the average of the rest. These intervals allow for correlations, so judge differences by them.{without}",
                charts "" (None, None) [ for d in shown -> d.Name, d.Standardised, d.SdRatio ]
            )

        // A margin is for pairs, whose gaps are wider than those against the rest.
        for worst in Option.toList findings.Margins.WorstPair do
            let (first, second, where), level = AnalysisWords.namesOf 60 worst, 2.0 * settings.Alpha

            Figure(
                $"The pair that agrees least{where}, {first} against {second}, with {Show.percent (1.0 - level)} intervals. A band is the margin.",
                charts
                    "worst pair "
                    (Option.ofNullable settings.MarginMean, Option.ofNullable settings.MarginSd)
                    [ "Worst pair", worst.StandardisedAt level, worst.SdRatioAt level ]
            )
    ]

let residuals (observed: Fit) (fitted: Fit) : Block list =
    let names = observed.Variables |> Seq.truncate MostRows |> Seq.toList

    [
        for seen, model in Seq.zip observed.Groups fitted.Groups |> Seq.truncate 8 do
            let s, m = seen.Covariance, model.Covariance

            let values =
                Array.init names.Length (fun i ->
                    Array.init names.Length (fun j -> (s[i, j] - m[i, j]) / sqrt (m[i, i] * m[j, j])))

            let group = if seen.Name = "" then "" else $"Group {seen.Name}. "

            let source =
                if observed.Compiled.Model.Pattern.HasFreeCovariances then
                    "Observed covariances"
                else
                    $"Covariances under {Paper.model observed}"

            let title = [ $"{group}{source}, less those fitted"; $"under {Paper.model fitted}, standardised" ]

            Figure(
                $"{group}{source} less those fitted under {Paper.model fitted}, divided by the fitted standard deviations. Darker cells fit worse.",
                [ $"residuals {seen.Name}", HeatMap(title, names, values, Show.decimals 2) ]
            )
    ]

let density (test: LikelihoodRatio) : Block =
    let evidence, df = test.Recommended, float test.DegreesOfFreedom

    let usedLaw, density =
        match evidence.Reference with
        | Reference.Exact exact -> "Exact, under normality", exact.Density
        | _ -> $"As used ({evidence.Method})", evidence.Matched.Density

    let far = max (evidence.Matched.CriticalValue 0.001) (ChiSquare.CriticalValue(df, 0.001))

    let right = if evidence.Statistic < 2.0 * far then max far (1.08 * evidence.Statistic) else far

    let curve legend f =
        {
            Legend = legend
            Points = [ for i in 1.0 .. 240.0 -> right * i / 240.0, f (right * i / 240.0) ]
        }

    let curves =
        [
            if not evidence.Reference.IsChiSquare then
                curve usedLaw density
            curve $"Chi-square with {test.DegreesOfFreedom} df" (fun w -> ChiSquare.Density(df, w))
        ]

    Figure(
        "How the statistic varies when the hypothesis is true. The area to the right of the observed value is the p-value of that law.",
        [
            "null law",
            Curves("−2 ln λ", "Density", curves, ($"observed {Show.decimals 2 evidence.Statistic}", evidence.Statistic))
        ]
    )
