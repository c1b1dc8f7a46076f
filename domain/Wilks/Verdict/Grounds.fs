/// Which p-value a report gives, and why, in a few plain words.
module internal Wilks.Grounds

open Wilks.Kernel

let abnormality (data: Summary) (found: Abnormality) (kurtosis: Kurtosis) : string =
    let column, share =
        Phrases.Shorten(data.Variables[found.Column], 30), Show.decimals 0 (100.0 * found.Amount)

    match found.Sign with
    | Sign.FewValues -> $"{column} has only {int found.Amount} values"
    | Sign.AtCeiling -> $"{share}%% of the scores on {column} are at its ceiling"
    | Sign.AtFloor -> $"{share}%% of the scores on {column} are at its floor"
    | Sign.Skewed -> $"the scores on {column} are skewed"
    | Sign.Flat -> $"the scores on {column} are flatter than normal ones"
    | _ ->
        let seem = if abs kurtosis.Z < Abnormality.CertainDeviate then "may have" else "have"
        let weight = if kurtosis.Z > 0.0 then "heavier" else "lighter"
        $"the scores {seem} {weight} tails than normal ones"

/// What decides who lacks a score, with any column's name as the caller shows it.
let decider (data: Summary) (show: string -> string) (cause: GapCause) : string =
    match Option.ofNullable cause.Deciding with
    | Some column -> show data.Variables[column]
    | None -> "the spread of the other scores"

/// Some rows' lines, with their files if several were merged.
let lines (data: Summary) (rows: Tables.KeptRow list) : string =
    let isMerged = rows |> List.exists (fun row -> row.Source <> data.Provenance.Name)
    let place (row: Tables.KeptRow) = if isMerged then $"{row.Line} of {row.Source}" else string row.Line

    (if rows.Length = 1 then "line " else "lines ")
    + Phrases.List(rows |> List.sortBy _.Line |> List.map place, 12)

/// What some looks do with any far rows. The table of differences may leave them out too.
let farRows (settings: Settings) (bench: Bench) (looks: Look list) (isTableWithout: bool) : string list =
    let withThem = looks |> List.filter _.Without.IsEmpty
    let crowding = withThem |> List.tryFind (fun look -> look.IsAside && settings.Rejects look.Weighed)

    [
        for far in Option.toList bench.Far do
            let verb, them = if far.Rows.Length = 1 then "lies", "it" else "lie", "them"
            let where = crowding |> Option.map (fun look -> $", and {look.Shows}") |> Option.defaultValue ""
            let which = if withThem.IsEmpty then "The p-values" else "Some looks"
            let table = if isTableWithout then ", as do the gaps and SDs; the other" else "; the"
            $"L{(lines bench.Data far.Rows)[1..]} {verb} far from the other rows{where}, so check {them} for errors. {which} leave {them} out{table} estimates do not."
    ]

/// The headline's method speaks for the others, which differ at most in detail.
let ofTest (test: LikelihoodRatio) : string =
    let evidence, tails = test.Recommended, test.Bench.Shape.Tails

    let lack =
        if test.Null.Data.Sample.IsComplete then
            "these models have no exact law"
        else
            "some scores are missing"

    let normality =
        match tails, test.Null.Data.Kept with
        | LikeNormal, _ -> "; the scores look normal."
        | Unseen, Null -> ". They assume normality, which a summary cannot show."
        | Unseen, NonNull _ -> ". They assume normality, which so few rows cannot show."
        | NotNormal _, _ -> ". They assume normality."

    let because =
        match tails with
        | _ when test.Bench.Far.IsSome && not test.Bench.Bulk.Shape.Tails.IsNotNormal ->
            "because a few rows lie far from the others"
        | NotNormal(found, kurtosis, _) -> "because " + abnormality test.Null.Data found kurtosis
        | Unseen
        | LikeNormal -> ""

    let robust = $"The p-values and intervals are robust ones, {because}."

    match evidence.Reference with
    | Reference.ByClusters _ ->
        let count, column = test.Bench.Shape.Clusters.Value.Count, nonNull test.Null.Data.Traits.Clustering
        $"The p-values and intervals count the {Show.count (float count)} clusters of {Phrases.Quote column.Name}, and not the rows."
    | _ when test.Bench.Far.IsSome && not evidence.Reference.IsPermuted -> robust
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
    | Reference.Exact _ when evidence.Clearest |> Option.exists (fun look -> not look.Without.IsEmpty) ->
        "normal-theory"
    | Reference.Exact _ -> "exact (under normality)"
    | Reference.ChiSquare -> "chi-square"
    | Reference.Resampled(method, tail) -> $"{method.Name} ({draws tail} resamples)"
    | Reference.ByClusters _ -> "cluster-robust"
    | Reference.Corrected _ -> "Bartlett-corrected"
    | Reference.Simulated tail -> $"simulation-calibrated ({draws tail} normal samples)"
    | Reference.Permuted tail -> $"permutation-calibrated ({draws tail} permutations)"
    | Reference.Rescaled _
    | Reference.SimulatedAndRescaled _ -> "robust (mean- and variance-adjusted)"

let looksForPaper (evidence: Evidence) : string =
    let clauses =
        [
            if evidence.Looks.Length > 1 then
                $"the least of {evidence.Looks.Length} p-values for the hypothesis and its parts, adjusted by Bonferroni's weighted method"

            for look in Option.toList evidence.Clearest |> List.filter (fun look -> not look.Without.IsEmpty) do
                $"""without {Phrases.Count(float look.Without.Length, "outlying row")}"""
        ]

    if clauses.IsEmpty then "" else $""" ({String.concat ", " clauses})"""
