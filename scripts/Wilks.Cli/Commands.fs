/// The commands. Each reads its arguments and makes one call to the library.
module internal Wilks.Cli.Commands

open System
open System.CommandLine
open Wilks

[<NoComparison>]
type Outcome =
    | Reported of Report
    | Summarised of Summary
    | Query of string

[<NoComparison; NoEquality>]
type Definition =
    {
        Name: string
        Help: string
        Input: Argument option
        Options: Option list
        Run: Arguments -> Outcome
    }

/// Reads the columns that a command wants, and analyses the data: as a whole, or each subset.
let private analysed (arguments: Arguments) (columns: string list option) (analyse: Summary -> #Report) : Outcome =
    let options, timed = arguments.Reading(columns, 1), Option.foldBack Summary.atTimes arguments.Times

    match arguments.Text Options.by with
    | None -> Reported(analyse (timed (Summary.ofFileWith options arguments.File)))
    | Some column -> Reported(Summary.FromFileBy(arguments.File, column, options) |> Subsets.analyse (timed >> analyse))

let private distinct = List.distinctBy (fun (name: string) -> name.ToUpperInvariant())

/// A model id of the symmetry and group analyses, or a pattern.
let private hypothesis (arguments: Arguments) (option: Option<string>) (groups: int) =
    let anchor () = Arguments.Split(arguments.Required Options.anchor)

    match arguments.Required option with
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

/// The columns that the sets or a model file name.
let private named (arguments: Arguments) (models: Option<string> list) =
    let ofModel option = Compile.columnsOf [ hypothesis arguments option 1 ]
    Layouts.columns arguments.Forms |> Option.orElse (List.tryPick ofModel models)

let private compareOn (arguments: Arguments) (groups: int) (data: Summary) : Analysis =
    let model option = hypothesis arguments option (max groups data.Groups.Count)
    Models.compareWith arguments.Settings (model Options.nullModel) (model Options.alternative) data

let private symmetry (arguments: Arguments) =
    analysed arguments (Layouts.columns arguments.Forms) (Symmetry.testWith arguments.Settings arguments.Forms)

let private groups (arguments: Arguments) =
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

let private agreement (arguments: Arguments) =
    let isCrossedLong = arguments.Flag Options.crossed && (arguments.All Options.set).IsEmpty
    let methods = if isCrossedLong then Crossed [] else arguments.Forms
    let columns = if isCrossedLong then None else Layouts.columns methods

    analysed
        arguments
        (columns |> Option.orElse (withReference arguments))
        (Agreement.testWith arguments.Settings methods)

let private reliability (arguments: Arguments) = analysed arguments None (Ladder.testWith arguments.Settings)

let private fit (arguments: Arguments) =
    analysed arguments (named arguments [ Options.model ]) (fun data ->
        Models.fitWith arguments.Settings (hypothesis arguments Options.model data.Groups.Count) data)

let private compare (arguments: Arguments) =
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

let private power (arguments: Arguments) =
    match arguments.Text Options.margin, List.tryPick arguments.Text [ Options.nullModel; Options.alternative ] with
    | Some _, None ->
        let plan =
            byPeopleOrTarget
                arguments
                (Power.ofAgreement arguments.Settings)
                (Power.sampleSizeForAgreement arguments.Settings)

        Reported(plan (Population.ofFileWith (arguments.Reading(withReference arguments, 1)) arguments.File))
    | _ -> powerOfTest arguments

let private criticalSymmetry (arguments: Arguments) =
    let sets = Layouts.consecutive (arguments.Integers(Options.setSizes, 2000.0) |> List.map int)
    let forms = if arguments.Flag Options.crossed then Crossed sets else Sets sets
    Reported(Symmetry.critical arguments.Settings.Alpha forms (arguments.Integers(Options.sizes, 1e15)))

let private criticalGroups (arguments: Arguments) =
    let p = Arguments.Whole("--variables", arguments.Required Options.variables, 1.0, 2000.0)
    let counts, cells = arguments.Sharing Options.sharedSizes |> List.unzip
    let q = defaultArg (arguments.Integer(Options.anchors, 0.0, float p)) 0L

    let runs =
        Layouts.consecutive (int q :: [ for count in counts -> int (Arguments.Whole("--shared", count, 1.0, float p)) ])

    let sizes = arguments.Integers(Options.sizes, 1e15)

    if sizes.Length < 2 || int64 (List.sumBy List.length runs) > p then
        Arguments.Fail "Give two or more group sizes in --n, and no more anchor and shared columns than --variables."

    let design =
        Layouts.design
            runs.Head
            [ for columns, groups in List.zip runs.Tail cells -> { Columns = columns; Groups = groups } ]

    Reported(Groups.critical arguments.Settings.Alpha (List.concat (Layouts.consecutive [ int p ])) design sizes)

let private equate (arguments: Arguments) =
    let source, target = arguments.Required Options.source, arguments.Required Options.destination

    if [ Options.group; Options.anchor; Options.score ] |> List.exists (arguments.Text >> Option.isSome) then
        let anchor, score = arguments.Anchor, Arguments.Split(arguments.Required Options.score)

        if (arguments.Text Options.model).IsSome then
            Arguments.Fail
                "Groups are equated under the model anchor-mvc, or free if there is no anchor. Leave out --model."

        analysed arguments (Some(anchor @ score)) (Equate.groupsWith arguments.Settings anchor score source target)
    else
        let source, target = Arguments.Split source, Arguments.Split target

        // A free model needs only the columns named; a pattern is over all of them.
        let model, columns =
            match arguments.Text Options.model |> Option.map (fun _ -> hypothesis arguments Options.model 1) with
            | None
            | Some(Unrestricted | Patterned(Means.Free, Covariances.Free)) ->
                Unrestricted, Some(distinct (defaultArg (arguments.Names Options.columns) [] @ source @ target))
            | Some pattern -> pattern, named arguments [ Options.model ]

        analysed arguments columns (Equate.columnsWith arguments.Settings model source target)

let private summarize (arguments: Arguments) =
    Summarised(
        arguments.Files
        |> Seq.map (Summary.ofFileWith (arguments.Reading(None, arguments.Files.Length)))
        |> Summary.merge
    )

let private sql (arguments: Arguments) =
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

let private verify (arguments: Arguments) =
    match arguments.Integer(Options.cases, 1.0, 1e5), arguments.Integer(Options.audit, 1.0, 1e5) with
    | cases, None -> Reported(Verification.run arguments.Settings (int (defaultArg cases 200L)))
    | None, Some studies -> Reported(Verification.audit arguments.Settings (int studies) (IO.Path.GetTempPath()))
    | Some _, Some _ -> Arguments.Fail "Give either --cases or --audit."

let private define name help input (own: Option list) (common: Option list list) run =
    {
        Name = name
        Help = help
        Input = input
        Options = own @ List.concat common
        Run = run
    }

let private file = Some(Options.file :> Argument)
let private designs: Option list = [ Options.set; Options.crossed; Options.anchor; Options.shared ]
let private pair: Option list = [ Options.nullModel; Options.alternative ]

let private analyses =
    [ Options.forDifferences; Options.forTests; Options.forAnalyses; Options.forReports ]

let all: Definition list =
    [
        define
            "symmetry"
            "The same people take every form: are the forms parallel?"
            file
            [ Options.set; Options.crossed ]
            analyses
            symmetry
        define
            "groups"
            "Each group takes its own form: are the forms interchangeable?"
            file
            [ Options.anchor; Options.shared ]
            (pair :: analyses)
            groups
        define
            "agreement"
            "Raters or devices: how far apart can their readings be?"
            file
            [
                Options.reference
                Options.margin
                Options.log
                Options.set
                Options.crossed
                Options.occasion
                Options.scale
                Options.errorRatio
                Options.at
            ]
            [ Options.forTests; Options.forAnalyses; Options.forReports ]
            agreement
        define
            "reliability"
            "Are the forms tau-equivalent or congeneric, and how reliable is their sum?"
            file
            []
            [ Options.forTests; Options.forAnalyses; Options.forReports ]
            reliability
        define
            "fit"
            "Fit a pattern of means and covariances"
            file
            [ Options.model; Options.times ]
            [ Options.forFits; designs; Options.forAnalyses; Options.forReports ]
            fit
        define
            "compare"
            "Test one model against another that contains it"
            file
            (pair @ [ Options.times ])
            [ designs; Options.forTests; Options.forAnalyses; Options.forReports ]
            compare
        define
            "power"
            "Power or sample size, from a population file or pilot data"
            file
            (pair
             @ [
                 Options.people
                 Options.target
                 Options.margin
                 Options.reference
                 Options.alpha
                 Options.noCalibration
                 Options.replicates
                 Options.seed
                 Options.times
             ])
            [ designs; Options.forTables; Options.forReports ]
            power
        define
            "equate"
            "The linear conversion from one form's scores to another's"
            file
            [ Options.source; Options.destination; Options.model; Options.anchor; Options.score; Options.times ]
            [ Options.forFits; Options.forAnalyses; Options.forReports ]
            equate
        define
            "summarize"
            "Reduce files to one summary, which holds all that the tests need"
            (Some Options.files)
            [ Options.output; Options.json ]
            [ Options.forData ]
            summarize
        define
            "sql"
            "Print a SELECT that has a database reduce a table; its result is an input for every command"
            None
            [ Options.table; Options.columns; Options.group; Options.na; Options.dialect ]
            []
            sql
        define
            "verify"
            "Check this installation on random designs"
            None
            [ Options.cases; Options.audit; Options.seed ]
            [ Options.forReports ]
            verify
    ]

let critical: Definition list =
    [
        define
            "symmetry"
            "For one sample, or for several with a size for each"
            None
            [ Options.setSizes; Options.crossed; Options.sizes; Options.alpha ]
            [ Options.forReports ]
            criticalSymmetry
        define
            "groups"
            "For groups, with or without an anchor"
            None
            [ Options.variables; Options.anchors; Options.sharedSizes; Options.sizes; Options.alpha ]
            [ Options.forReports ]
            criticalGroups
    ]
