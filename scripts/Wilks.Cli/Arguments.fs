namespace Wilks.Cli

open System
open System.CommandLine
open System.Threading
open Wilks
open Wilks.Tables

/// Options that do not make sense as given.
exception internal UsageException of string

/// A parsed command line, read as the library's types.
[<Sealed>]
type internal Arguments(parsed: ParseResult, progress: string -> IProgress<float>, cancellation: CancellationToken) =
    let value (option: Option<'T>) : 'T option =
        match parsed.GetResult option with
        | NonNull result when not result.Implicit -> Some(result.GetValueOrDefault<'T>())
        | _ -> None

    static member Fail(message: string) : 'T = raise (UsageException message)

    /// Splits at commas; \, is a comma inside a name.
    static member Split(text: string) : string list =
        [
            for part in
                text
                    .Replace("\\,", "\u0000")
                    .Split(',', StringSplitOptions.TrimEntries ||| StringSplitOptions.RemoveEmptyEntries) ->
                part.Replace('\u0000', ',')
        ]

    member _.File: string = parsed.GetRequiredValue Options.file
    member _.Files: string array = parsed.GetRequiredValue Options.files
    member _.Flag(option: Option<bool>) : bool = (value option).IsSome
    member _.Text(option: Option<string>) : string option = value option

    member _.All(option: Option<string array>) : string list =
        value option |> Option.map List.ofArray |> Option.defaultValue []

    member _.Required(option: Option<string>) : string =
        value option
        |> Option.defaultWith (fun () ->
            Arguments.Fail $"This command needs {option.Name} {option.HelpName}: {option.Description}.")

    member _.Names(option: Option<string>) : string list option =
        value option
        |> Option.map (fun text ->
            match Arguments.Split text with
            | [] -> Arguments.Fail $"{option.Name} needs at least one name."
            | names -> names)

    member _.Real(option: Option<string>) : float option =
        value option |> Option.map (fun text -> TypedNumbers.Real(option.Name, text))

    member _.Integer(option: Option<string>, least: float, most: float) : int64 option =
        value option |> Option.map (fun text -> TypedNumbers.Whole(option.Name, text, least, most))

    member this.Integers(option: Option<string>, most: float) : int64 list =
        [
            for text in Arguments.Split(this.Required option) -> TypedNumbers.Whole(option.Name, text, 1.0, most)
        ]

    member _.Choice(option: Option<string>, choices: (string * 'T) list) : 'T option =
        value option
        |> Option.map (fun text ->
            match choices |> List.tryFind (fun (name, _) -> name = text.ToLowerInvariant()) with
            | Some(_, choice) -> choice
            | None -> Arguments.Fail $"{option.Name} must be {option.HelpName}, not '{text}'.")

    member this.Settings: Settings =
        let settings = Settings(Progress = progress "Simulating", Cancellation = cancellation)

        let methods =
            [
                "scoring", FitMethod.Scoring
                "newton", FitMethod.Newton
                "em", FitMethod.Em
                "one-step", FitMethod.OneStep
            ]

        let resampling =
            [
                "parametric", PMethod.Parametric
                "bootstrap", PMethod.Bootstrap
                "permutation", PMethod.Permutation
            ]

        this.Real Options.alpha |> Option.iter (fun alpha -> settings.Alpha <- alpha)
        this.Choice(Options.method, methods) |> Option.iter (fun method -> settings.Method <- method)
        this.Choice(Options.resample, resampling) |> Option.iter (fun method -> settings.PMethod <- method)

        this.Integer(Options.replicates, 1.0, 1e7)
        |> Option.iter (fun count -> settings.Replicates <- int count)

        this.Integer(Options.seed, float Int32.MinValue, float Int32.MaxValue)
        |> Option.iter (fun seed -> settings.Seed <- int seed)

        this.Choice(Options.information, [ "observed", Information.Observed; "expected", Information.Expected ])
        |> Option.iter (fun information -> settings.Information <- information)

        settings.Calibrate <- not (this.Flag Options.noCalibration)
        settings.ShowScores <- not (this.Flag Options.noScores)

        settings.Margin <-
            this.Text Options.margin
            |> Option.map (fun text -> TypedNumbers.Margin(Options.margin.Name, text))
            |> Option.toNullable

        this.Text Options.reference |> Option.iter (fun name -> settings.Reference <- name)
        this.Text Options.unit |> Option.iter (fun name -> settings.Unit <- name)
        settings.ErrorRatio <- this.Real Options.errorRatio |> Option.toNullable

        settings.AtLevels <-
            [| for text in defaultArg (this.Names Options.at) [] -> TypedNumbers.Real(Options.at.Name, text) |]

        this.Choice(
            Options.scale,
            [ "nominal", RatingScale.Nominal; "ordinal", RatingScale.Ordinal; "interval", RatingScale.Interval ]
        )
        |> Option.iter (fun scale -> settings.Scale <- scale)

        this.Choice(Options.weights, [ "linear", KappaWeights.Linear; "quadratic", KappaWeights.Quadratic ])
        |> Option.iter (fun weights -> settings.Weights <- weights)

        settings.MarginMean <- this.Real Options.marginMean |> Option.toNullable
        settings.MarginSd <- this.Real Options.marginSd |> Option.toNullable
        settings.AlwaysLeaveOneOut <- this.Flag Options.leaveOneOut

        settings.IsBrief <-
            not (
                this.Flag Options.json
                || this.Flag Options.details
                || List.exists (this.Text >> Option.isSome) [ Options.html; Options.svg ]
            )

        settings

    /// How to read the data, given the columns that the command wants, if it knows them, and the number of files.
    member this.Reading(columns: string list option, files: int) : ReadOptions =
        let delimiters =
            [
                for name, c in [ "comma", ','; "semicolon", ';'; "tab", '\t'; "bar", '|'; "space", ' ' ] do
                    yield! [ name, c; string c, c ]
            ]

        let isAgreement = parsed.CommandResult.Command.Name = "agreement"

        let counts =
            this.Choice(Options.layout, [ for name in [ "frequencies"; "crosstab"; "tallies" ] -> name, name ])

        if not isAgreement && counts |> Option.exists ((<>) "frequencies") then
            Arguments.Fail $"--layout {counts.Value} holds ratings in categories. Use 'wilks agreement'."

        let layout: LongLayout | null =
            match this.Names Options.long with
            | None -> null
            | Some [ id; form; score ] -> LongLayout(id, form, score)
            | Some _ -> Arguments.Fail "--long needs three columns: ID,FORM,SCORE."

        ReadOptions(
            Columns = (columns |> Option.orElse (this.Names Options.columns) |> Option.map List.toArray |> Option.toObj),
            Group = Option.toObj (value Options.group),
            Weight = Option.toObj (value Options.count),
            Layout = layout,
            TypedCodes = [| for list in this.All Options.na -> List.toArray (Arguments.Split list) |],
            IsForSeveralFiles = (files > 1),
            Transpose = this.Flag Options.transpose,
            Frequencies = (counts = Some "frequencies"),
            Crosstab = (counts = Some "crosstab"),
            Tallies = (counts = Some "tallies"),
            Order = Option.toObj (value Options.order),
            Logarithms = (this.Flag Options.log || TypedNumbers.IsPercent(Option.toObj (value Options.margin))),
            Replicates = (isAgreement && not (isNull layout)),
            Categories = isAgreement,
            Cluster = Option.toObj (value Options.cluster),
            Occasion = Option.toObj (value Options.occasion),
            Where = [| for column, values in this.Sharing Options.where -> RowCondition(column, List.toArray values) |],
            Reverse = List.toArray (defaultArg (this.Names Options.reverse) []),
            Ends =
                (this.Names Options.ends
                 |> Option.map (fun texts -> TypedNumbers.Ends(Options.ends.Name, List.toArray texts))
                 |> Option.toObj),
            Levels = List.toArray (defaultArg (this.Names Options.levels) []),
            AllRows = this.Flag Options.allRows,
            Listwise = (this.Choice(Options.missing, [ "ml", false; "listwise", true ]) = Some true),
            KeepRows = (this.Settings.PMethod.IsBootstrap || this.Settings.PMethod.IsPermutation),
            Sheet = Option.toObj (value Options.sheet),
            Delimiter = Option.toNullable (this.Choice(Options.delimiter, ("\\t", '\t') :: delimiters)),
            DecimalMark =
                Option.toNullable (this.Choice(Options.decimal, [ "point", '.'; ".", '.'; "comma", ','; ",", ',' ])),
            Header = Option.toNullable (this.Choice(Options.header, [ "yes", true; "no", false ])),
            Skip = int (defaultArg (this.Integer(Options.skip, 0.0, 1e4)) 0L),
            Encoding = Option.toObj (value Options.encoding),
            MatrixCount = Option.toNullable (this.Integer(Options.matrixCount, 1.0, 1e15)),
            MatrixDivisor =
                Option.toNullable (this.Choice(Options.divisor, [ "n", Divisor.N; "n-1", Divisor.NMinusOne ])),
            Progress = progress "Reading",
            Cancellation = cancellation
        )

    /// Whether a column that spells the forms' orders is to be used without being named.
    member this.FindsOrders: bool = parsed.CommandResult.Command.Name = "symmetry" && this.Forms.IsAllColumns

    member this.Forms: Forms =
        match this.All Options.set |> List.map Arguments.Split, this.Flag Options.crossed with
        | [], false -> AllColumns
        | [], true -> Arguments.Fail "--crossed needs the sets that it crosses. Give each with --set."
        | sets, crossed -> if crossed then Crossed sets else Sets sets

    /// Each LEFT=a,b of an option, with the left side as it was given.
    member this.Sharing(option: Option<string array>) : (string * string list) list =
        [
            for text in this.All option ->
                match text.Split('=', 2) with
                | [| left; groups |] when not (Arguments.Split groups).IsEmpty -> left, Arguments.Split groups
                | _ ->
                    Arguments.Fail
                        $"{option.Name} needs {option.HelpName}, with a list after an equals sign, not '{text}'."
        ]

    member this.Times: float list option =
        this.Names Options.times
        |> Option.map (List.map (fun text -> TypedNumbers.Real(Options.times.Name, text)))

    member this.Anchor: string list = defaultArg (this.Names Options.anchor) []

    member this.Subtests: Subtest list =
        [
            for columns, groups in this.Sharing Options.shared -> { Columns = Arguments.Split columns; Groups = groups }
        ]
