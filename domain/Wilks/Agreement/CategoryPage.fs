/// The report on ratings in categories: how well the raters agree, whether they use the categories alike, and who said what.
module internal Wilks.CategoryPage

open Wilks.Kernel
open Wilks.CategoryWords

/// With this share of the ratings in one category, chance alone gives two-thirds agreement or more.
[<Literal>]
let private DominantShare = 0.8

/// A short report has room for so many categories, and for their names in so many characters.
[<Literal>]
let private MostCategoriesShown = 6

[<Literal>]
let private ShortName = 9

let private two: Interval -> string = Show.interval (Show.decimals 2)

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

let private dominance (found: CategoryAgreement) : Block list =
    let totals = found.Tallies.Totals
    let most = Vectors.IndexOfLargest totals

    [
        if totals[most] >= DominantShare * Array.sum totals && totals[most] < Array.sum totals then
            Paragraph(
                $"{AgreementWords.percent (totals[most] / Array.sum totals)} of the ratings are {Phrases.Quote found.Names[most]}, so chance alone would give high agreement, "
                + "and kappa counts only what lies beyond it. Report the agreement and AC1 beside it."
            )
    ]

let private confusions (found: CategoryAgreement) : Block list =
    let table, size = found.Tallies.Coincidences, found.Names.Count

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
        Seq.zip
            (Phrases.ShortenApart(found.Names, 2 * longest))
            (rowsOf (found.Raters.Value.All.CrossTable(first, second)))

    byCategory found most longest $"{names[first]} ↓ {names[second]} →" (rows |> Seq.truncate most |> List.ofSeq)

let private usageTable
    (study: AgreementStudy)
    (found: CategoryAgreement)
    (raters: int)
    (most: int)
    (longest: int)
    : Block =
    match found.Raters with
    | None -> byCategory found most longest "" [ "All raters", found.Tallies.Totals ]
    | Some told ->
        let rows = Seq.zip (AgreementWords.names study (longest + 5)) (rowsOf told.All.Usage)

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
            Caption "The kappa of each pair of raters."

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

    let order =
        if found.AreOrdered then
            let weighted = if study.Pairs.IsEmpty then "" else $" Kappa has {weights found} weights."
            $"""The order is {String.concat " < " (Phrases.ShortenApart(found.Names, 20))}.{weighted}"""
        else
            $"There are {size} categories, with no order."

    let closing =
        Paragraph $"{AgreementWords.size study} {order} Intervals are {Show.percent (1.0 - study.Settings.Alpha)}."

    [
        Verdict(verdict study found)
        Caption "The agreement, and the coefficients that allow for chance."
        coefficients found
        yield! dominance found @ confusions found

        match depth, study.Pairs with
        | Brief _, _ when size > MostCategoriesShown -> yield! kappas study found 3
        | Brief _, [ only ] when study.Methods.Length = 2 -> crossTable study found size ShortName only
        | Brief rows, _ ->
            usageTable study found rows size ShortName
            yield! kappas study found (max 1 (rows / 2))
        | (Full | Illustrated), pairs ->
            if depth.IsIllustrated then
                AgreementFigures.ofCategories study found

            Heading "How often each rater used each category"
            usageTable study found all all 30
            yield! kappas study found all

            if not pairs.IsEmpty then
                Heading "Who said what, in the pairs that agree least"

            yield!
                pairs
                |> List.sortBy _.Kappa.Estimate
                |> List.truncate MostCategoriesShown
                |> List.map (crossTable study found all 20)

        closing
    ]
