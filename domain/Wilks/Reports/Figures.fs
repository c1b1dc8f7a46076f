/// The figures of the HTML report.
module internal Wilks.Figures

open Wilks.Kernel

[<Literal>]
let private MostRows = 60

/// Means and standard deviations, each with a t interval on the large-sample standard error.
let moments (settings: Settings) (shape: Shape) (fit: Fit) : Block list =
    let data, alpha = fit.Data, settings.Alpha
    let count = data.Groups.Count * data.Variables.Count

    let totals =
        Array.init (min count MostRows) (fun i -> Total.Of(i / data.Variables.Count, [| i % data.Variables.Count |]))

    let errors = (Normality.precision settings shape (fit.Precision(Call.Later settings))).Of totals

    let rows =
        [
            for i, total in Array.indexed totals do
                let n = max 2.0 data.Sample.Counts[total.Group]
                let variance = total.Variance fit.Known

                let reach (byMean: float) (byVariance: float) =
                    let error = errors.Of([| i |], [| byMean |], [| byVariance |])
                    FRatio.TwoSidedT(min (n - 1.0) error.DegreesOfFreedom, alpha) * sqrt (n / (n - 1.0)) * error.Value

                { Column = data.Variables[total.Columns[0]]; Group = data.Groups[total.Group] }.Name,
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
        | known -> [ Intervals(title, known |> List.averageBy (snd >> _.Estimate), None, known) ]

    let cut = if count > MostRows then $" Only the first {MostRows} are drawn." else ""

    [
        Figure(
            $"Means and standard deviations with {Show.percent (1.0 - alpha)} intervals. The line is their average.{cut}",
            chart "Mean" fst @ chart "Standard deviation" snd
        )
    ]

let differences (findings: Findings) : Block list =
    let settings, shown = findings.Study.Settings, List.truncate MostRows findings.Differences
    let band (margin: System.Nullable<float>) bounds = margin |> Option.ofNullable |> Option.map bounds

    let margins =
        if findings.Margins.Outcome.IsNotTested then
            ""
        else
            " The band is your margin, which every pair must meet."

    [
        if not shown.IsEmpty then
            Figure(
                "Each against the average of the rest. These intervals allow for correlations, so judge differences by them."
                + margins,
                [
                    Intervals(
                        "Gap in means, in SDs",
                        0.0,
                        band settings.MarginMean (fun m -> -m, m),
                        [ for d in shown -> d.Name, d.Standardised ]
                    )
                    Intervals(
                        "Ratio of SDs",
                        1.0,
                        band settings.MarginSd (fun m -> 1.0 / m, m),
                        [ for d in shown -> d.Name, d.SdRatio ]
                    )
                ]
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
                    $"Covariances under {observed.Compiled.Name}"

            Figure(
                $"{group}{source} less those fitted under {fitted.Compiled.Name}, divided by the fitted standard deviations. Grey is unknown.",
                [ HeatMap(names, values) ]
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
            Curves("−2 ln λ", "Density", curves, ($"observed {Show.decimals 2 evidence.Statistic}", evidence.Statistic))
        ]
    )
