/// The report on ratings in categories: how well the raters agree, whether they use the categories alike, and who said what.
module internal Wilks.CategoryPage

open Wilks.Kernel

/// With this share of the ratings in one category, chance alone gives two-thirds agreement or more.
[<Literal>]
let private DominantShare = 0.8

/// A short report has room for so many categories, and for their names in so many characters.
[<Literal>]
let private MostCategoriesShown = 6

[<Literal>]
let private ShortName = 9

let private two: Interval -> string = Show.interval (Show.decimals 2)
let private rowsOf (table: Dense) : float array array = Array.chunkBySize table.Columns table.Values

/// The coefficient to report. Fleiss's kappa knows no order, and was not made for gaps.
let advised (study: AgreementStudy) (found: CategoryAgreement) : string * Interval =
    match study.Pairs with
    | [ only ] when study.Methods.Length = 2 ->
        (if found.AreOrdered then "Cohen's weighted kappa" else "Cohen's kappa"), only.Kappa
    | _ when found.AreOrdered || not study.Data.Sample.IsComplete -> "Krippendorff's alpha", found.Krippendorff
    | _ -> "Fleiss's kappa", found.Fleiss

let private usage (study: AgreementStudy) (found: CategoryAgreement) : string =
    match found.Usage with
    | None -> "There are too many raters and categories to test whether they are used alike."
    | Some test when not (study.Settings.Rejects test.LogP) ->
        $"No evidence that they use the categories differently ({Show.pPhrase (Show.probability test.LogP)})."
    | Some test ->
        let counts = rowsOf (found.Ratings.Usage study.Methods.Length)

        let share (own: float array array) =
            AgreementWords.percent (Array.sumBy (Array.item test.Category) own / Array.sumBy Array.sum own)

        let rater, category =
            (AgreementWords.names study 24)[test.Rater], Phrases.Quote found.Names[test.Category]

        let often = if test.IsMore then "more" else "less"

        $"They are not interchangeable ({Show.pPhrase (Show.probability test.LogP)}): {rater} says {category} {often} often "
        + $"({share [| counts[test.Rater] |]} against {share (Array.removeAt test.Rater counts)})."

let verdict (study: AgreementStudy) (found: CategoryAgreement) : string =
    let name, value = advised study found

    if System.Double.IsNaN value.Estimate && found.Agreement.Estimate = 1.0 then
        "The raters only ever use one category, so their agreement cannot be told from chance."
    else
        $"The raters agree {AgreementWords.percent found.Agreement.Estimate} of the time. Report {name} = {two value}. {usage study found}"
    |> AgreementWords.ifIndependent study

let private coefficients (found: CategoryAgreement) : Block =
    let ordinal = if found.AreOrdered then "Ordinal alpha" else "Krippendorff's alpha"

    Table(
        [ "Agreement"; "Fleiss's kappa"; "Gwet's AC1"; ordinal ],
        [
            [
                Show.interval AgreementWords.percent found.Agreement
                two found.Fleiss
                two found.Ac1
                two found.Krippendorff
            ]
        ]
    )

let private dominance (study: AgreementStudy) (found: CategoryAgreement) : Block list =
    let totals = rowsOf (found.Ratings.Usage study.Methods.Length) |> Array.transpose |> Array.map Array.sum
    let most = Vectors.IndexOfLargest totals

    [
        if totals[most] >= DominantShare * Array.sum totals && totals[most] < Array.sum totals then
            Paragraph(
                $"{AgreementWords.percent (totals[most] / Array.sum totals)} of the ratings are {Phrases.Quote found.Names[most]}, so chance alone would give high agreement, "
                + "and kappa counts only what lies beyond it. Report the agreement and AC1 beside it."
            )
    ]

let private confusions (found: CategoryAgreement) : Block list =
    let table, size = found.Ratings.Coincidences, found.Names.Count

    let pairs =
        [
            for a in 0 .. size - 1 do
                for b in a + 1 .. size - 1 do
                    if table[a, b] > 0.0 then
                        a, b, table[a, b]
        ]

    let all = pairs |> List.sumBy (fun (_, _, count) -> count)

    let phrase (a: int, b: int, count: float) =
        $"{Phrases.Quote found.Names[a]} with {Phrases.Quote found.Names[b]} ({AgreementWords.percent (count / all)})"

    let most = pairs |> List.sortByDescending (fun (_, _, count) -> count) |> List.truncate 2

    [
        if size > 2 && not most.IsEmpty then
            Paragraph $"""Of the disagreements, most confuse {String.concat " and " (List.map phrase most)}."""
    ]

/// A table of counts with a column for each category, or for the first so many.
let private byCategory
    (found: CategoryAgreement)
    (most: int)
    (longest: int)
    (corner: string)
    (rows: (string * float array) list)
    : Block =
    let names = Phrases.ShortenApart(found.Names, longest) |> List.ofArray |> List.truncate most

    Table(
        corner :: names,
        [
            for name, counts in rows -> name :: [ for count in Array.truncate most counts -> Show.count count ]
        ]
    )

let private crossTable
    (study: AgreementStudy)
    (found: CategoryAgreement)
    (most: int)
    (longest: int)
    (pair: PairAgreement)
    : Block =
    let first, second, names =
        pair.Findings.First.Number, pair.Findings.Second.Number, AgreementWords.names study longest

    let rows =
        Seq.zip (Phrases.ShortenApart(found.Names, 2 * longest)) (rowsOf (found.Ratings.CrossTable(first, second)))

    byCategory found most longest $"{names[first]} ↓ {names[second]} →" (rows |> Seq.truncate most |> List.ofSeq)

let private usageTable
    (study: AgreementStudy)
    (found: CategoryAgreement)
    (raters: int)
    (most: int)
    (longest: int)
    : Block =
    let rows =
        Seq.zip (AgreementWords.names study (longest + 5)) (rowsOf (found.Ratings.Usage study.Methods.Length))

    let corner =
        if raters < study.Methods.Length then
            $"First {raters} of {study.Methods.Length}"
        else
            "Rater"

    byCategory found most longest corner (rows |> Seq.truncate raters |> List.ofSeq)

let private kappas (study: AgreementStudy) (found: CategoryAgreement) (most: int) : Block list =
    let shown =
        if most >= study.Pairs.Length then
            study.Pairs
        else
            study.Pairs |> List.sortBy _.Kappa.Estimate |> List.take most

    let first = if most < study.Pairs.Length then $"Worst {most} of {study.Pairs.Length}" else "Pair"

    [
        if study.Methods.Length > 2 && not shown.IsEmpty then
            Table(
                [ first; "N"; (if found.AreOrdered then "Weighted kappa" else "Cohen's kappa") ],
                [
                    for pair in shown ->
                        [ AgreementWords.pairName study 20 pair; Show.count (float pair.Count); two pair.Kappa ]
                ]
            )
    ]

let blocks (study: AgreementStudy) (found: CategoryAgreement) (depth: Depth) : Block list =
    let all, size = System.Int32.MaxValue, found.Names.Count
    let order = if found.AreOrdered then "ordered categories" else "categories"

    let closing =
        Paragraph
            $"{AgreementWords.size study} There are {size} {order}, and intervals are {Show.percent (1.0 - study.Settings.Alpha)}."

    [
        Verdict(verdict study found)
        coefficients found
        yield! dominance study found @ confusions found

        match depth, study.Pairs with
        | Brief _, _ when size > MostCategoriesShown -> yield! kappas study found 3
        | Brief _, [ only ] when study.Methods.Length = 2 -> crossTable study found size ShortName only
        | Brief rows, _ ->
            usageTable study found rows size ShortName
            yield! kappas study found (max 1 (rows / 2))
        | (Full | Illustrated), pairs ->
            Heading "How often each rater used each category"
            usageTable study found all all 30
            yield! kappas study found all
            Heading "Who said what, in the pairs that agree least"

            yield!
                pairs
                |> List.sortBy _.Kappa.Estimate
                |> List.truncate MostCategoriesShown
                |> List.map (crossTable study found all 20)

        closing
    ]
