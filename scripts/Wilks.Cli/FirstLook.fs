/// What a file holds, and which commands fit it.
module internal Wilks.Cli.FirstLook

open System
open Wilks
open Wilks.Tables

/// A column of labels that repeat in the first rows, and how many it has.
type private Labelled = { Name: string; Labels: int }

/// More labels than this are people's, and not those of groups or forms.
[<Literal>]
let private MostLabels = 50

let private repeating (people: int64) (preview: Preview) (isWanted: int -> bool) : Labelled list =
    [
        for j, name in Array.indexed preview.Names do
            let labels = preview.Rows |> Array.map (Array.item j) |> Array.filter ((<>) "")
            let count = (Array.distinct labels).Length

            if isWanted j && 2 * count <= labels.Length && (count > 1 || int64 preview.Rows.Length < people) then
                { Name = name; Labels = count }
    ]

/// The columns that the reader's notes propose for a table with one score in each row.
let private longLayout (data: Summary) : string option =
    let remedies = ResizeArray<Remedy>()

    for note in data.Provenance.Notes do
        Remedy.Word(
            note,
            fun remedy ->
                remedies.Add remedy
                ""
        )
        |> ignore

    remedies
    |> Seq.tryFind (fun remedy -> remedy.Member = Remedy.Layout.Member && remedy.Value <> "")
    |> Option.map _.Value

/// Whether anyone in a long table has every form.
let private isCrossed (read: ReadOptions -> Summary) (names: string) : bool =
    match names.Split ',' with
    | [| id; form; score |] ->
        try
            let data = read (ReadOptions(Layout = LongLayout(id, form, score)))
            data.IncompleteCount < data.Count
        with :? WilksException ->
            false
    | _ -> false

/// Each design that the data could have, with its command and options.
let private designs
    (read: ReadOptions -> Summary)
    (data: Summary)
    (preview: Preview option)
    : (string * string * string list) list =
    let columns, isPlain = data.Variables.Count, data.Groups.Count = 1

    let labels =
        preview
        |> Option.map (fun seen -> repeating data.Count seen (fun j -> not (Seq.contains seen.Names[j] data.Variables)))
        |> Option.defaultValue []

    let person = Option.ofObj data.Traits.Clustering |> Option.map _.Name

    let few =
        labels |> List.filter (fun column -> column.Labels <= MostLabels && Some column.Name <> person)

    [
        match longLayout data with
        | _ when data.Traits.Words.Length > 0 ->
            "Raters put the same cases in categories", "agreement", []

            "These are a questionnaire's answers; list them from the lowest",
            "reliability",
            [ "--levels"; "LOWEST,NEXT,HIGHEST" ]
        | Some names ->
            let long = [ "--long"; names ]
            "Each row is one reading by a device or rater", "agreement", long

            if isCrossed read names then
                "Each row is one score, and everyone took every form", "symmetry", long
        | _ ->
            if isPlain && columns > 1 && data.HasMeans then
                "Devices or raters measured the same people", "agreement", []

            if isPlain && columns > 1 then
                "Everyone took every form", "symmetry", []

            if isPlain && columns > 2 then
                "The columns are items that you will add up", "reliability", []

            if not isPlain then
                "Each group took its own form", "groups", []

            for group in List.truncate 2 few do
                $"Each value of {Phrases.Quote group.Name} is a group that took its own form",
                "groups",
                [ "--group"; group.Name ]
    ]

/// A table that cannot be read as it stands gets its refusal, which names the option that it needs.
let at (terminal: Terminal) (path: string) : string =
    let preview = ref None

    let options =
        ReadOptions(
            Categories = true,
            Cancellation = terminal.Cancellation,
            Previewer = Action<Preview>(fun seen -> preview.Value <- Some seen)
        )

    let data = Summary.ofFileWith options path

    let advice =
        [
            for design, command, own in designs (fun own -> Summary.ofFileWith own path) data preview.Value do
                yield! Text.wrap (design + ":")

                "  "
                + Phrases.Printable(String.Join(' ', List.map Flags.quoted ("wilks" :: command :: path :: own)))
        ]

    String.Join(
        "\n",
        [
            yield! Text.wrap $"{path} holds {data}."
            yield! data.Provenance.Notes |> Seq.collect (Flags.word >> Text.wrap)
            ""

            if advice.IsEmpty then
                yield!
                    Text.wrap
                        "That is one column of scores, so there is nothing to compare it with. If each row is one form's score, see --long in 'wilks help symmetry'."
            else
                "Choose by how the data were collected."
                yield! advice
        ]
    )
