/// Which p-value a report gives, and why, in a few plain words.
module internal Wilks.Grounds

open Wilks.Kernel

let private tailsOf (kurtosis: Kurtosis) =
    let seem = if abs kurtosis.Z < 2.58 then "may have" else "have"
    let weight = if kurtosis.Z > 0.0 then "heavier" else "lighter"
    $"the scores {seem} {weight} tails than normal ones"

/// The headline's method speaks for the others, which differ at most in detail.
let ofTest (test: LikelihoodRatio) : string =
    let evidence, tails = test.Recommended, test.Shape.Tails

    let lack =
        if test.Null.Data.Sample.IsComplete then
            "these models have no exact law"
        else
            "some scores are missing"

    let normality =
        match tails, test.Null.Data.Provenance.Rows with
        | LikeNormal, _ -> "; the scores look normal."
        | Unseen, Null -> ". They assume normality, which a summary cannot show."
        | Unseen, NonNull _ -> ". They assume normality, which so few rows cannot show."
        | NotNormal _, _ -> ". They assume normality."

    let because =
        match tails with
        | NotNormal(kurtosis, _) -> "because " + tailsOf kurtosis
        | Unseen
        | LikeNormal -> ""

    match evidence.Reference with
    | Reference.Exact _ -> $"The p-values are exact{normality}"
    | Reference.ChiSquare -> $"The p-values are from the large-sample chi-square law{normality}"
    | Reference.Resampled(method, tail) ->
        $"The p-values are from {Show.count (float tail.Replicates)} {method.Name} resamples, with a Monte Carlo error of {Show.significant tail.Error}."
    | Reference.Corrected _ -> $"The p-values are calibrated for the size of the sample, because {lack}{normality}"
    | Reference.Simulated _ -> $"The p-values are calibrated by simulation, because {lack}{normality}"
    | Reference.Permuted _ -> $"The p-values are from permutations and the intervals are robust, {because}."
    | Reference.Rescaled _
    | Reference.SimulatedAndRescaled _ -> $"The p-values and intervals are robust ones, {because}."

/// The same for a paper, as the words before "p = ".
let forPaper (evidence: Evidence) : string =
    let draws (tail: SimulatedTail) = Show.count (float tail.Replicates)

    match evidence.Reference with
    | Reference.Exact _ -> "exact (under normality)"
    | Reference.ChiSquare -> "chi-square"
    | Reference.Resampled(method, tail) -> $"{method.Name} ({draws tail} resamples)"
    | Reference.Corrected _ -> "Bartlett-corrected"
    | Reference.Simulated tail -> $"simulation-calibrated ({draws tail} normal samples)"
    | Reference.Permuted tail -> $"permutation-calibrated ({draws tail} permutations)"
    | Reference.Rescaled _
    | Reference.SimulatedAndRescaled _ -> "robust (mean- and variance-adjusted)"
