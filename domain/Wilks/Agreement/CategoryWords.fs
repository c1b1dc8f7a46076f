/// The verdict on ratings in categories, and the warnings that stand by it.
module internal Wilks.CategoryWords

open Wilks.Kernel

let rowsOf (table: Dense) : float array array = Array.chunkBySize table.Columns table.Values

let weights (found: CategoryAgreement) : string =
    match found.Apart with
    | Apart.Linear -> "linear"
    | Apart.Quadratic -> "quadratic"
    | _ -> "none"

/// The raters whom the coefficients count.
let private counted (study: AgreementStudy) (found: CategoryAgreement) : int array =
    match found.Selection with
    | Among raters -> raters
    | Unselected
    | Selected -> if found.Raters.IsSome then Array.map _.Number study.Methods else [||]

/// The coefficient to report. Fleiss's kappa knows no order, and was not made for gaps.
let advised (study: AgreementStudy) (found: CategoryAgreement) : string * Interval =
    let raters = counted study found

    let isTheOnlyPair (pair: PairAgreement) =
        set [ pair.Findings.First.Number; pair.Findings.Second.Number ] = set raters

    match List.tryFind isTheOnlyPair study.Pairs with
    | Some only when found.AreOrdered -> $"Cohen's kappa with {weights found} weights", only.Kappa
    | Some only -> "Cohen's kappa", only.Kappa
    | None when found.AreOrdered || not found.Tallies.AreEven -> "Krippendorff's alpha", found.Krippendorff
    | None -> "Fleiss's kappa", found.Fleiss

let private usage (study: AgreementStudy) (found: CategoryAgreement) (raters: Raters) : string =
    match raters.Usage with
    | None when found.Selection.IsSelected -> "Whether they use the categories alike cannot be tested."
    | None -> "There are too many raters and categories to test whether they are used alike."
    | Some test when not (study.Settings.Rejects test.LogP) ->
        $"No evidence that they use the categories differently ({Show.pPhrase (Show.probability test.LogP)})."
    | Some test ->
        let counts = rowsOf raters.Counted.Usage

        let share (own: float array array) =
            AgreementWords.percent (Array.sumBy (Array.item test.Category) own / Array.sumBy Array.sum own)

        let rater, category =
            (AgreementWords.names study 24)[test.Rater], Phrases.Quote found.Names[test.Category]

        let often = if test.IsMore then "more" else "less"

        $"They are not interchangeable ({Show.pPhrase (Show.probability test.LogP)}): {rater} says {category} {often} often "
        + $"({share [| counts[test.Rater] |]} against {share (Array.removeAt test.Rater counts)})."

let private named (study: AgreementStudy) (raters: int array) : string =
    Phrases.List([ for j in raters -> (AgreementWords.names study 14)[j] ], 4)

let verdict (study: AgreementStudy) (found: CategoryAgreement) : string =
    let name, value = advised study found

    let often, figure =
        AgreementWords.percent found.Agreement.Estimate, Show.interval (Show.decimals 2) value

    let agree =
        match found.Selection with
        | Unselected -> $"The raters agree {often} of the time. Report {name} = {figure}."
        | Among raters ->
            $"Of the raters, {named study raters} rate every case, and agree {often} of the time. Report {name} = {figure}."
        | Selected ->
            $"No coefficient can be trusted, since the ratings decide which cases get more of them. As they stand, the raters agree {often} of the time, and {name} = {figure}."

    if System.Double.IsNaN value.Estimate && found.Agreement.Estimate = 1.0 then
        "The raters only ever use one category, so their agreement cannot be told from chance."
    else
        String.concat " " (agree :: List.map (usage study found) (Option.toList found.Raters))
    |> AgreementWords.ifIndependent study

/// The likely order of categories that look like grades.
let private likelyOrder (found: CategoryAgreement) : int array option =
    let table = found.Tallies.Coincidences
    let names, all = Seq.toArray found.Names, Vectors.Indices found.Names.Count
    let used = all |> Array.filter (fun c -> Vectors.Sum(table.Row c) > 0.0)

    let byConfusions () =
        let chain = Seriation.Of(table.Pick(used, used))
        if chain.IsChain && used.Length = all.Length then Some chain.Order else None

    if used.Length < 3 || found.Agreement.Estimate >= 1.0 then
        None
    else
        Grades.orderOf names |> Option.orElseWith byConfusions

let warnings (study: AgreementStudy) (found: CategoryAgreement) : string list =
    let traits = study.Data.Traits

    [
        match found.Selection with
        | Among raters ->
            let others = Array.except raters (Array.map _.Number study.Methods)
            $"Warning: the gaps follow the ratings, so the figures of pairs with {named study others} hold only for the cases that were picked."
        | Selected ->
            "Warning: the gaps follow the ratings. Keep only the ratings that were planned in advance, such as each case's first two. If there are none, have a random sample of the cases rated again."
        | Unselected -> ()

        if found.Names.Count = 1 && not study.Data.Sample.IsComplete then
            $"Warning: every rating is {Phrases.Quote found.Names[0]}, and the empty cells were taken as not rated. If they mean no, write that in them."

        if study.Settings.Scale.IsAutomatic && not found.AreOrdered then
            for order in Option.toList (likelyOrder found) do
                let levels = Remedy.Levels.With(Phrases.Joined [ for c in order -> found.Names[c] ])
                let isListed = order = Array.sort order || order = Array.sortDescending order

                let remedy =
                    if (traits.AreTallies || traits.AreWordsOnlyListed) && isListed then
                        $"""add {Remedy.Scale.With "ordinal"}"""
                    elif traits.AreTallies then
                        $"""put them in order with {Remedy.Columns}, and add {Remedy.Scale.With "ordinal"}"""
                    else
                        $"give their order, perhaps {levels}"

                $"Warning: the categories look like grades, but a near miss counts here as much as a far one. If they are, {remedy}"
    ]
