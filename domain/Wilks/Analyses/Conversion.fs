/// Linear equating from maximum-likelihood moments.
module internal Wilks.Conversion

open Wilks.Kernel

/// The sum of some columns in one group.
type Score = { Group: int; Summed: int array; Title: string }

let private total (fit: Fit) (score: Score) =
    let data = fit.Data
    let total = Total.Of(data.Variables.Count, data.Groups.Count, score.Group, score.Summed)

    if
        not (
            fit.Identification.Mean.Determines total.Mean.Mean
            && fit.Identification.Covariance.Determines total.Variance.Covariance
        )
    then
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

let between (fit: Fit) (source: Score) (target: Score) : LinearConversion =
    require fit.Data.HasMeans "A conversion needs the means. Add them to the file."
    require (source.Summed.Length > 0 && target.Summed.Length > 0) "Name at least one column for each score."
    LinearConversion(fit.Point, fit.Precision, total fit source, total fit target)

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
        Svg.ticks steps low high
    else
        let low, high = max low (Array.min sums), min high (Array.max sums)
        Svg.ticks (if Array.forall System.Double.IsInteger sums then min steps (high - low) else steps) low high
