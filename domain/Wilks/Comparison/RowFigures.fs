/// The figures that draw people. A page that has them holds individual scores, and says so.
module internal Wilks.RowFigures

open Wilks.Kernel

[<Literal>]
let private MostProfiles = 120

[<Literal>]
let private MostInStrips = 900

[<Literal>]
let private MostGroups = 12

[<Literal>]
let private MostForms = 40

let disclosure () : Block = Paragraph "These figures hold individual scores, without names."

let sampled (drawn: int) (all: float) : string =
    if float drawn < all then
        $" Of {Show.count all}, {Show.count (float drawn)} are drawn: the most extreme, and an even sample of the rest."
    else
        ""

/// Each person's scores across the forms of one scale.
let private profiles (data: Summary) (rows: Row array) (columns: int array) : Block =
    let shown = Array.truncate MostForms columns

    let drawn =
        DrawnRows.Of(
            rows,
            MostProfiles,
            _.Weight,
            [| for j in shown -> System.Func<Row, float>(fun row -> row.Values[j]) |]
        )

    let cut =
        if shown.Length < columns.Length then
            $" Only the first {shown.Length} columns are shown."
        else
            ""

    let names, groups =
        [ for j in shown -> data.Variables[j] ],
        (if data.Groups.Count > 1 then List.ofSeq (Seq.truncate MostGroups data.Groups) else [])

    Figure(
        $"Each line is one person.{sampled drawn.Length data.Sample.Count}{cut}",
        [
            $"people {names.Head} to {List.last names}",
            Profiles(
                names,
                groups,
                [ for row in drawn -> { Owner = row.Group; Drawn = Array.map (fun j -> row.Values[j]) shown } ]
            )
        ]
    )

/// Each group's scores on one column.
let private strips (data: Summary) (rows: Row array) (j: int) : (string * Chart) list =
    let scored = rows |> Array.filter (fun row -> not (System.Double.IsNaN row.Values[j]))

    let drawn =
        DrawnRows.Of(scored, MostInStrips, _.Weight, [| System.Func<Row, float>(fun row -> row.Values[j]) |])

    let groups =
        [
            for g, own in Array.groupBy (fun (row: Row) -> row.Group) drawn ->
                data.Groups[g], [ for row in own -> row.Values[j] ]
        ]

    [
        if not groups.IsEmpty then
            $"people {data.Variables[j]}", Strips(data.Variables[j], groups)
    ]

let people (study: Study) (scales: int array list) : Block list =
    let data = study.Data

    let singles, sets =
        scales |> List.truncate Figures.MostScales |> List.partition (fun columns -> columns.Length = 1)

    [
        match data.Rows with
        | NonNull kept when study.Settings.ShowScores ->
            let rows = kept.Weighted |> Array.filter (fun row -> row.Group < MostGroups)

            let cut =
                if data.Groups.Count > MostGroups then
                    $" Only the first {MostGroups} groups are shown."
                else
                    ""

            Heading "The people"
            disclosure ()
            yield! List.map (profiles data rows) sets

            if data.Groups.Count > 1 && not singles.IsEmpty then
                Figure(
                    $"Each point is one person's score.{sampled (min MostInStrips rows.Length) data.Sample.Count}{cut}",
                    singles |> List.collect (Array.head >> strips data rows)
                )
        | _ -> ()
    ]
