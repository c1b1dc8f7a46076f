/// Which p-value a report gives, and why, in a few plain words.
module internal Wilks.Grounds

open Wilks.Kernel

let abnormality (found: Abnormality) (kurtosis: Kurtosis) : string =
    let named (column: string) = Phrases.Shorten(column, 30)
    let part (share: float) = Show.decimals 0 (100.0 * share) + "%"

    match found with
    | FewValues(column, count) -> $"{named column} has only {count} values"
    | AtCeiling(column, share) -> $"{part share} of the scores on {named column} are at its ceiling"
    | AtFloor(column, share) -> $"{part share} of the scores on {named column} are at its floor"
    | Skewed column -> $"the scores on {named column} are skewed"
    | OtherTails ->
        let seem = if abs kurtosis.Z < Normality.CertainDeviate then "may have" else "have"
        let weight = if kurtosis.Z > 0.0 then "heavier" else "lighter"
        $"the scores {seem} {weight} tails than normal ones"

/// The numbers of some rows' lines, with their files if several were merged.
let lines (data: Summary) (rows: Tables.KeptRow list) : string =
    let isMerged = rows |> List.exists (fun row -> row.Source <> data.Provenance.Name)
    let place (row: Tables.KeptRow) = if isMerged then $"{row.Line} of {row.Source}" else string row.Line
    Phrases.List(rows |> List.sortBy _.Line |> List.map place, 6)

/// Where a p-value is not the test's own, what it is instead.
let safeguard (test: LikelihoodRatio) (evidence: Evidence) : string list =
    let named (rows: Tables.KeptRow list) = (if rows.Length = 1 then "line " else "lines ") + lines test.Null.Data rows

    [
        match evidence.Safeguard with
        | Some(Safeguard.WithoutFarRows rows) ->
            $"The first p-value leaves out {named rows}, so that no far row can decide it."
        | Some(Safeguard.HiddenByFarRows(rows, factor)) ->
            $"So that a few far rows cannot hide a difference, the first p-value is {factor} times that without {named rows}."
        | Some Safeguard.OnePart ->
            $"The test of everything at once misses this difference ({test.Recommended.Phrase}), so the first p-value is that of the clearest part, adjusted for the search."
        | None -> ()
    ]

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
        | NotNormal _ when test.Shape.OfBulk.Tails.IsLikeNormal -> "because a few rows lie far from the others"
        | NotNormal(found, kurtosis, _) -> "because " + abnormality found kurtosis
        | Unseen
        | LikeNormal -> ""

    let robust = $"The p-values and intervals are robust ones, {because}."

    match evidence.Reference with
    | Reference.ByClusters _ ->
        let count, column = test.Shape.Clusters.Value.Count, nonNull test.Null.Data.Provenance.Clustering
        $"The p-values and intervals count the {Show.count (float count)} clusters of {Phrases.Quote column.Name}, and not the rows."
    | _ when evidence.Safeguard.IsSome -> robust
    | Reference.Exact _ -> $"The p-values are exact{normality}"
    | Reference.ChiSquare -> $"The p-values are from the large-sample chi-square law{normality}"
    | Reference.Resampled(method, tail) ->
        $"The p-values are from {Show.count (float tail.Replicates)} {method.Name} resamples, with a Monte Carlo error of {Show.significant tail.Error}."
    | Reference.Corrected _ -> $"The p-values are calibrated for the size of the sample, because {lack}{normality}"
    | Reference.Simulated _ -> $"The p-values are calibrated by simulation, because {lack}{normality}"
    | Reference.Permuted _ -> $"The p-values are from permutations and the intervals are robust, {because}."
    | Reference.Rescaled _
    | Reference.SimulatedAndRescaled _ -> robust

/// The same for a paper, as the words before "p = ".
let forPaper (evidence: Evidence) : string =
    let draws (tail: SimulatedTail) = Show.count (float tail.Replicates)

    match evidence.Reference with
    | _ when evidence.Safeguard.IsSome -> "adjusted"
    | Reference.Exact _ -> "exact (under normality)"
    | Reference.ChiSquare -> "chi-square"
    | Reference.Resampled(method, tail) -> $"{method.Name} ({draws tail} resamples)"
    | Reference.ByClusters _ -> "cluster-robust"
    | Reference.Corrected _ -> "Bartlett-corrected"
    | Reference.Simulated tail -> $"simulation-calibrated ({draws tail} normal samples)"
    | Reference.Permuted tail -> $"permutation-calibrated ({draws tail} permutations)"
    | Reference.Rescaled _
    | Reference.SimulatedAndRescaled _ -> "robust (mean- and variance-adjusted)"

let safeguardForPaper (evidence: Evidence) : string =
    match evidence.Safeguard with
    | Some(Safeguard.WithoutFarRows rows) -> $""" (without {Phrases.Count(float rows.Length, "outlying row")})"""
    | Some(Safeguard.HiddenByFarRows(rows, factor)) ->
        $""" (without {Phrases.Count(float rows.Length, "outlying row")}, and multiplied by {factor})"""
    | Some Safeguard.OnePart -> " (from its clearest part, with a Bonferroni adjustment)"
    | None -> ""

/// For a report of many tests.
let farRows (data: Summary) (trimmed: Trimmed) : string =
    let subject = if trimmed.Far.Length = 1 then "Line {0} lies" else "Lines {0} lie"

    System.String.Format(subject, lines data trimmed.Far)
    + " far from the other rows. The p-values allow for that, but the estimates do not, so check for errors."
