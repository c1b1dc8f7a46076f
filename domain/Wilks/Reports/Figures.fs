/// The figures of the HTML report.
module internal Wilks.Figures

open Wilks.Kernel

[<Literal>]
let private MostRows = 60

/// Means and standard deviations, each with a t interval on the large-sample standard error.
let moments (alpha: float) (fit: Fit) : Block list =
    let rows =
        [
            for group in fit.Groups |> Seq.truncate MostRows do
                let n = max 2.0 (float group.Count)
                let t = FRatio.TwoSidedT(n - 1.0, alpha) * sqrt (n / (n - 1.0))

                let mean, meanSe, covariance, covarianceSe =
                    group.Mean, group.MeanSe, group.Covariance, group.CovarianceSe

                for j, column in Seq.indexed fit.Variables do
                    let sd, factor =
                        sqrt (covariance[j, j] * n / (n - 1.0)), exp (t * covarianceSe[j, j] / (2.0 * covariance[j, j]))

                    (if group.Name = "" then column else $"{group.Name}: {column}"),
                    {
                        Estimate = mean[j]
                        Lower = mean[j] - t * meanSe[j]
                        Upper = mean[j] + t * meanSe[j]
                    },
                    { Estimate = sd; Lower = sd / factor; Upper = sd * factor }
        ]

    let chart title (part: _ -> Interval) =
        match
            [
                for name, mean, sd in List.truncate MostRows rows do
                    if System.Double.IsFinite (part (mean, sd)).Estimate then
                        name, part (mean, sd)
            ]
        with
        | [] -> []
        | known -> [ Intervals(title, known |> List.averageBy (snd >> _.Estimate), None, known) ]

    let cut = if rows.Length > MostRows then $" Only the first {MostRows} are drawn." else ""

    [
        Figure(
            $"Means and standard deviations with {Show.percent (1.0 - alpha)} intervals. The line is their average.{cut}",
            chart "Mean" fst @ chart "Standard deviation" snd
        )
    ]

let differences (findings: Findings) : Block list =
    let settings, shown = findings.Study.Settings, List.truncate MostRows findings.Differences
    let band (margin: System.Nullable<float>) bounds = margin |> Option.ofNullable |> Option.map bounds
    let margins = if findings.Equivalence.IsNotTested then "" else " The band is your margin."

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
                if observed.Checked.Model.Pattern.HasFreeCovariances then
                    "Observed covariances"
                else
                    $"Covariances under {observed.Checked.Name}"

            Figure(
                $"{group}{source} less those fitted under {fitted.Checked.Name}, divided by the fitted standard deviations. Grey is unknown.",
                [ HeatMap(names, values) ]
            )
    ]

let density (test: LikelihoodRatio) : Block =
    let evidence, df = test.Recommended, float test.DegreesOfFreedom
    let law = Option.ofObj evidence.Law

    let far =
        law
        |> Option.map _.CriticalValue(0.001)
        |> Option.defaultValue 0.0
        |> max (ChiSquare.CriticalValue(df, 0.001))

    let right = if evidence.Statistic < 2.0 * far then max far (1.08 * evidence.Statistic) else far

    let curve legend f =
        {
            Legend = legend
            Points = [ for i in 1.0 .. 240.0 -> right * i / 240.0, f (right * i / 240.0) ]
        }

    let curves =
        [
            for exact in Option.toList law -> curve "Exact, under normality" exact.Density
            yield curve $"Chi-square with {test.DegreesOfFreedom} df" (fun w -> ChiSquare.Density(df, w))
        ]

    Figure(
        "How the statistic varies when the hypothesis is true. The area to the right of the observed value is the p-value of that law.",
        [
            Curves("−2 ln λ", "Density", curves, ($"observed {Show.decimals 2 evidence.Statistic}", evidence.Statistic))
        ]
    )
