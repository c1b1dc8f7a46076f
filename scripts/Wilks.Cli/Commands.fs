/// The commands. Each reads its arguments and makes one call to the library.
module internal Wilks.Cli.Commands

open System
open System.CommandLine
open Wilks
open Wilks.Tables

[<NoComparison>]
type Outcome =
    | Reported of Report
    | Summarised of Summary
    | Query of string

/// Reads the columns that a command wants, and analyses the data: as a whole, or each subset.
let private analysed (arguments: Arguments) (columns: string list option) (analyse: Summary -> #Report) : Outcome =
    let options, timed = arguments.Reading(columns, 1), Option.foldBack Summary.atTimes arguments.Times

    // A pipe cannot be read again, so its report asks for the option.
    let read (own: ReadOptions) =
        let again = Func<ReadOptions, Summary>(fun each -> Summary.ofFileWith each arguments.File)

        if arguments.FindsOrders && IO.File.Exists arguments.File then
            FoundOrders.Read(own, again)
        else
            again.Invoke own

    let each (subsets: Subset seq) = Reported(Subsets.analyse (timed >> analyse) subsets)
    let sets = [ for name, own in arguments.Sharing Options.each -> ColumnSet(name, List.toArray own) ]

    match arguments.Text Options.by, sets with
    | None, [] -> Reported(analyse (timed (read options)))
    | Some column, [] -> each (Summary.FromFileBy(arguments.File, column, options))
    | None, _ -> each (Summary.FromFileEach(arguments.File, sets, options))
    | Some _, _ -> Arguments.Fail "Give either --by or --each. With --each, --where can choose the rows."

let private distinct = List.distinctBy (fun (name: string) -> name.ToUpperInvariant())

/// A model id of the symmetry and group analyses, or a pattern.
let private modelOf (arguments: Arguments) (groups: int) (text: string) : Hypothesis =
    let anchor () = Arguments.Split(arguments.Required Options.anchor)

    let inOrders =
        Compile.ordersByName
        |> List.tryFind (fun (name, _) ->
            text = "order-" + name
            || (text = name && (name = "additive" || (arguments.Text Options.order).IsSome)))

    match text with
    | _ when inOrders.IsSome -> Counterbalanced(snd inOrders.Value)
    | "free" -> Unrestricted
    | "mvc" -> if groups = 1 then Parallel arguments.Forms else GroupsAlike
    | "vc" -> if groups = 1 then EqualCovariances arguments.Forms else CommonCovariance
    | "symmetric" -> Parallel arguments.Forms
    | "replicates" -> Replicated arguments.Forms
    | "same-precision" -> SamePrecision arguments.Forms
    | "same-spread" -> SameSpread arguments.Forms
    | "interchangeable" -> Interchangeable arguments.Forms
    | "equal-mvc" -> ParallelAndAlike arguments.Forms
    | "equal-vc" -> ParallelWithCommonCovariance arguments.Forms
    | "vc-anchor-m" -> CommonCovarianceAndAnchorMean(anchor ())
    | "anchor-mvc" -> AnchorAlike(anchor ())
    | "anchor-vc" -> CommonAnchorCovariance(anchor ())
    | "design" -> SubtestsAlike(arguments.Anchor, arguments.Subtests)
    | pattern -> Hypothesis.parse pattern

let private hypothesis (arguments: Arguments) (option: Option<string>) (groups: int) : Hypothesis =
    modelOf arguments groups (arguments.Required option)

/// The columns that the sets or a model file name.
let private named (arguments: Arguments) (models: Option<string> list) =
    let ofModel option = Compile.columnsOf [ hypothesis arguments option 1 ]
    Layouts.columns arguments.Forms |> Option.orElse (List.tryPick ofModel models)

let private compareOn (arguments: Arguments) (groups: int) (data: Summary) : Analysis =
    let model option = hypothesis arguments option (max groups data.Groups.Count)
    Models.compareWith arguments.Settings (model Options.nullModel) (model Options.alternative) data

let symmetry (arguments: Arguments) =
    analysed arguments (Layouts.columns arguments.Forms) (Symmetry.testWith arguments.Settings arguments.Forms)

let groups (arguments: Arguments) =
    let common = arguments.Anchor @ List.collect _.Columns arguments.Subtests
    let columns = arguments.Names Options.columns |> Option.map (fun columns -> distinct (columns @ common))

    match arguments.Text Options.nullModel, arguments.Text Options.alternative with
    | None, None ->
        analysed
            arguments
            columns
            (Groups.testWith arguments.Settings (Layouts.design arguments.Anchor arguments.Subtests))
    | _ -> analysed arguments columns (compareOn arguments 2)

/// The reference need not be listed among the columns as well.
let private withReference (arguments: Arguments) : string list option =
    arguments.Names Options.columns
    |> Option.map (fun names -> distinct (names @ Option.toList (arguments.Text Options.reference)))

let agreement (arguments: Arguments) =
    let isCrossedLong = arguments.Flag Options.crossed && (arguments.All Options.set).IsEmpty
    let methods = if isCrossedLong then Crossed [] else arguments.Forms
    let columns = if isCrossedLong then None else Layouts.columns methods

    analysed
        arguments
        (columns |> Option.orElse (withReference arguments))
        (Agreement.testWith arguments.Settings methods)

let reliability (arguments: Arguments) = analysed arguments None (Ladder.testWith arguments.Settings)

let fit (arguments: Arguments) =
    let models (groups: int) = arguments.All Options.models |> List.map (modelOf arguments groups)
    let columns = Layouts.columns arguments.Forms |> Option.orElse (Compile.columnsOf (models 1))

    if (models 1).IsEmpty then
        Arguments.Fail $"This command needs --model MODEL: {Options.model.Description}."

    analysed arguments columns (fun data ->
        match models data.Groups.Count with
        | [ only ] -> Models.fitWith arguments.Settings only data :> Report
        | several -> Models.rankWith arguments.Settings several data)

let compare (arguments: Arguments) =
    analysed arguments (named arguments [ Options.nullModel; Options.alternative ]) (compareOn arguments 1)

/// What to plan with --n, or with --target.
let private byPeopleOrTarget (arguments: Arguments) (at: int64 -> 'T) (reaching: float -> 'T) : 'T =
    match arguments.Integer(Options.people, 1.0, 1e15), arguments.Real Options.target with
    | Some n, None -> at n
    | None, Some target -> reaching target
    | _ ->
        Arguments.Fail
            "Give either --n, for the power with that many people, or --target, for the number that gives that power."

let private powerOfTest (arguments: Arguments) : Outcome =
    let analysis =
        byPeopleOrTarget arguments (Power.atWith arguments.Settings) (Power.sampleSizeWith arguments.Settings)

    let columns = named arguments [ Options.nullModel; Options.alternative ]
    let untimed = Population.ofFileWith (arguments.Reading(columns, 1)) arguments.File

    let population =
        match arguments.Times with
        | Some times -> untimed.AtTimes times
        | None -> untimed

    let model option = hypothesis arguments option population.Groups.Count
    Reported(analysis (model Options.nullModel) (model Options.alternative) population)

let power (arguments: Arguments) =
    match arguments.Text Options.margin, List.tryPick arguments.Text [ Options.nullModel; Options.alternative ] with
    | Some _, None ->
        let plan =
            byPeopleOrTarget
                arguments
                (Power.ofAgreement arguments.Settings)
                (Power.sampleSizeForAgreement arguments.Settings)

        Reported(plan (Population.ofFileWith (arguments.Reading(withReference arguments, 1)) arguments.File))
    | None, None ->
        Arguments.Fail(
            "Say what to plan for. The usual test, of parallel forms or of groups that are alike, is --null mvc --alternative free. "
            + "To plan a study of agreement, give --margin instead."
        )
    | _, Some _ -> powerOfTest arguments

let criticalSymmetry (arguments: Arguments) =
    let sets = Layouts.consecutive (arguments.Integers(Options.setSizes, 2000.0) |> List.map int)
    let forms = if arguments.Flag Options.crossed then Crossed sets else Sets sets
    Reported(Symmetry.critical arguments.Settings.Alpha forms (arguments.Integers(Options.sizes, 1e15)))

let criticalGroups (arguments: Arguments) =
    let p = TypedNumbers.Whole("--variables", arguments.Required Options.variables, 1.0, 2000.0)
    let counts, cells = arguments.Sharing Options.sharedSizes |> List.unzip
    let q = defaultArg (arguments.Integer(Options.anchors, 0.0, float p)) 0L

    let runs =
        Layouts.consecutive (
            int q :: [ for count in counts -> int (TypedNumbers.Whole("--shared", count, 1.0, float p)) ]
        )

    let sizes = arguments.Integers(Options.sizes, 1e15)

    if sizes.Length < 2 || int64 (List.sumBy List.length runs) > p then
        Arguments.Fail "Give two or more group sizes in --n, and no more anchor and shared columns than --variables."

    let design =
        Layouts.design
            runs.Head
            [ for columns, groups in List.zip runs.Tail cells -> { Columns = columns; Groups = groups } ]

    Reported(Groups.critical arguments.Settings.Alpha (List.concat (Layouts.consecutive [ int p ])) design sizes)

let equate (arguments: Arguments) =
    let source, target = arguments.Required Options.source, arguments.Required Options.destination

    if
        [ Options.group; Options.anchor; Options.score; Options.layout ]
        |> List.exists (arguments.Text >> Option.isSome)
    then
        let anchor, score = arguments.Anchor, defaultArg (arguments.Names Options.score) []

        if (arguments.Text Options.model).IsSome then
            Arguments.Fail
                "Groups are equated under the model anchor-mvc, or free if there is no anchor. Leave out --model."

        let columns = if score.IsEmpty then None else Some(anchor @ score)
        analysed arguments columns (Equate.groupsWith arguments.Settings anchor score source target)
    else
        let source, target = Arguments.Split source, Arguments.Split target

        // A free model needs only the columns named; a pattern is over all of them.
        let model, columns =
            match arguments.Text Options.model |> Option.map (fun _ -> hypothesis arguments Options.model 1) with
            | None when (arguments.Text Options.order).IsSome -> Unrestricted, None
            | None
            | Some(Unrestricted | Patterned(Means.Free, Covariances.Free)) ->
                Unrestricted, Some(distinct (defaultArg (arguments.Names Options.columns) [] @ source @ target))
            | Some pattern -> pattern, named arguments [ Options.model ]

        analysed arguments columns (Equate.columnsWith arguments.Settings model source target)

let summarize (arguments: Arguments) =
    Summarised(
        arguments.Files
        |> Seq.map (Summary.ofFileWith (arguments.Reading(None, arguments.Files.Length)))
        |> Summary.merge
    )

let sql (arguments: Arguments) =
    let dialects =
        [
            "postgres", SqlDialect.Postgres
            "postgresql", SqlDialect.Postgres
            "clickhouse", SqlDialect.ClickHouse
            "duckdb", SqlDialect.DuckDb
            "sqlite", SqlDialect.Sqlite
            "standard", SqlDialect.Standard
        ]

    let table, columns =
        arguments.Required Options.table, Arguments.Split(arguments.Required Options.columns)

    arguments.Required Options.dialect |> ignore
    Query(Summary.SqlFor(arguments.Choice(Options.dialect, dialects).Value, table, arguments.Reading(Some columns, 1)))

let verify (arguments: Arguments) =
    match arguments.Integer(Options.cases, 1.0, 1e5), arguments.Integer(Options.audit, 1.0, 1e5) with
    | cases, None -> Reported(Verification.run arguments.Settings (int (defaultArg cases 200L)))
    | None, Some studies -> Reported(Verification.audit arguments.Settings (int studies) (IO.Path.GetTempPath()))
    | Some _, Some _ -> Arguments.Fail "Give either --cases or --audit."
