/// Linear equating from maximum-likelihood moments.
module internal Wilks.Conversion

open Wilks.Kernel

/// The sum of some columns in one group.
type Score = { Group: int; Summed: int array; Title: string }

/// A conversion, with the fit that gave its moments.
[<NoComparison>]
type Equated =
    {
        Fit: Fit
        Source: Score
        Target: Score
        Line: LinearConversion
        /// Whether the standard errors are the sandwich's.
        IsRobust: bool
        /// The test that the groups are alike on the anchor, if it rejects.
        FailedPremise: LikelihoodRatio option
    }

let private total (fit: Fit) (score: Score) =
    let data, total = fit.Data, Total.Of(score.Group, score.Summed)

    if not (fit.KnowsMeanOf total && fit.KnowsVarianceOf total) then
        let known = fit.Groups[score.Group].Covariance

        let unseen =
            [
                for i, j in Array.allPairs score.Summed score.Summed do
                    if i <= j && System.Double.IsNaN known[i, j] then
                        if i = j then
                            $"{data.Variables[i]} alone"
                        else
                            $"{data.Variables[i]} with {data.Variables[j]}"
            ]

        refuse (
            $"The data cannot identify the mean and variance of {score.Title}, because they never show {Phrases.List unseen}. "
            + "Have some people take those together, or use a model that ties their covariance to others."
        )

    total

let private failedPremise (call: Call) (fit: Fit) =
    if fit.Hypothesis.IsAnchorAlike then
        let test = Studies.test call fit.Hypothesis Unrestricted fit.Data
        if test.Recommended.PValue <= call.Alpha then Some test else None
    else
        None

let between (call: Call) (model: Hypothesis) (source: Score) (target: Score) (data: Summary) : Equated =
    let fit = Fitting.hypothesis call model data
    require data.HasMeans "A conversion needs the means. Add them to the file."
    require (source.Summed.Length > 0 && target.Summed.Length > 0) "Name at least one column for each score."
    let fromTotal, toTotal, shape = total fit source, total fit target, Normality.check call fit

    {
        Fit = fit
        Source = source
        Target = target
        Line =
            LinearConversion(
                fit.Point,
                Normality.precision call.Settings shape (fit.Precision call),
                fromTotal,
                toTotal
            )
        IsRobust = Normality.isDoubted call.Settings shape
        FailedPremise = failedPremise call fit
    }

/// Round scores within three standard deviations of the mean, and within the range of any rows that were kept.
let tableScores (steps: float) (fit: Fit) (source: Score) (conversion: LinearConversion) : float list =
    let sums =
        match fit.Data.Provenance.Rows with
        | Null -> [||]
        | NonNull kept ->
            [|
                for row in kept.Rows do
                    if row.Group = source.Group then
                        source.Summed |> Array.sumBy (Array.get row.Values)
            |]
            |> Array.filter System.Double.IsFinite

    let low, high =
        conversion.FromMean - 3.0 * conversion.FromSd, conversion.FromMean + 3.0 * conversion.FromSd

    if Array.length (Array.distinct sums) < 2 || Array.min sums >= high || Array.max sums <= low then
        RoundNumbers.between steps low high
    else
        let low, high = max low (Array.min sums), min high (Array.max sums)

        RoundNumbers.between
            (if Array.forall System.Double.IsInteger sums then min steps (high - low) else steps)
            low
            high
