/// Linear equating from maximum-likelihood moments.
module internal Wilks.EquatingStudy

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
        /// The test that the groups are alike on the anchor, or that no form carries over to the next, if it rejects.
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
    let additive, vc = Counterbalanced OrderModel.Additive, Counterbalanced OrderModel.EqualCovariances

    match fit.Hypothesis with
    | AnchorAlike _ -> Some(Studies.test call fit.Hypothesis Unrestricted fit.Data)
    | Counterbalanced _ -> attempt (fun () -> Studies.test call additive vc fit.Data) |> Result.toOption
    | _ -> None
    |> Option.filter (fun test -> test.Recommended.PValue <= call.Alpha)

/// Two forms' means at an average place, and their variances within the orders.
let private inOrders (fit: Fit) (errors: Precision) (source: Score) (target: Score) : Measures =
    let design, forms = OrderModels.design (Frame.Of fit.Data), Array.append source.Summed target.Summed
    require (forms.Length = 2) "In counterbalanced orders, each score must be one form."

    require
        (design.Comparable() |> Array.exists (fun set -> Array.forall (fun j -> Array.contains j set) forms))
        $"These orders cannot tell practice from a difference between {source.Title} and {target.Title}. Have some people take them in each other's places."

    let struct (adjusted, _) = design.Adjusted(fit.Data.Sample, errors)
    adjusted.Pick forms

let between (call: Call) (model: Hypothesis) (source: Score) (target: Score) (data: Summary) : Equated =
    let fit = MaximumLikelihood.ofHypothesis call model data
    require data.HasMeans "A conversion needs the means. Add them to the file."
    require (source.Summed.Length > 0 && target.Summed.Length > 0) "Name at least one column for each score."
    let shape = Normality.check call fit
    let errors = shape.Errors(call.Settings, fit.Precision call)

    let line =
        if model.IsCounterbalanced then
            LinearConversion(inOrders fit errors source target, data.Sample.Count / OrderModels.spare data)
        else
            LinearConversion(errors.Measure [| total fit source; total fit target |], 1.0)

    {
        Fit = fit
        Source = source
        Target = target
        Line = line
        IsRobust = shape.IsDoubted call.Settings
        FailedPremise = failedPremise call fit
    }

/// Round scores within three standard deviations of the mean, and within the range of any rows that were kept.
let tableScores (steps: float) (fit: Fit) (source: Score) (conversion: LinearConversion) : float list =
    let sums =
        match fit.Data.Rows with
        | Null -> [||]
        | NonNull kept when fit.Hypothesis.IsCounterbalanced ->
            (Frame.Of fit.Data).AllGroups
            |> Array.collect (fun g -> Total.Of(g, source.Summed).OfEach kept.Weighted)
        | NonNull kept -> Total.Of(source.Group, source.Summed).OfEach kept.Weighted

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
