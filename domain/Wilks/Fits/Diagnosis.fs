/// Why a model cannot be fitted, in the user's terms: the group, the columns and the remedy.
module internal Wilks.Diagnosis

open Wilks.Kernel

let private forRaters (frame: Frame) =
    if frame.K = 1 then
        $" For raters or devices, {Remedy.Agreement} needs no such model."
    else
        ""

let private place (frame: Frame) (group: int) =
    Phrases.Printable frame.Source
    + if frame.Groups[group] = "" then "" else ", group " + Phrases.Quote frame.Groups[group]

let tooFewRows (frame: Frame) (group: int) (rows: float) (needed: int64) : 'T =
    let has, columns = Phrases.Count(rows, "row"), Phrases.Count(float frame.P, "column")

    let message =
        $"{place frame group}: too few rows. It has {has}, and {columns} ({Phrases.List(frame.Variables, 6)}) "
        + $"need at least {needed} rows. Add people, or choose fewer columns."
        + (if rows <= 2.0 && frame.K > 1 then " If the group's name is mistyped, correct it." else "")
        + (if rows < float frame.P && frame.K = 1 then
               $" If the rows are the forms, use {Remedy.Transpose}."
           else
               "")
        + (if frame.P > 2 && rows > 2.0 then forRaters frame else "")

    raise (TooFewRowsException(message, frame.Groups[group], int64 rows, needed))

let private singular (frame: Frame) (group: int) (column: int) (others: int array) (where: string) : 'T =
    let names = [| for j in Array.append [| column |] others -> frame.Variables[j] |]

    let fault =
        if others.Length = 0 && frame.K > 1 then
            $"is constant, so it has no variance to compare. Leave it out with {Remedy.Columns}, or that group with {Remedy.Where}; or test only the means, by the model mvc against vc."
        elif others.Length = 0 then
            $"is constant, so it has no variance to compare. Leave it out with {Remedy.Columns}."
        else
            $"is a linear combination of {Phrases.List names[1..]}, as a total or a copy is. Leave one of them out with {Remedy.Columns}."

    raise (SingularDataException($"{where}: the column {Phrases.Quote names[0]} {fault}", frame.Groups[group], names))

let private checkCompleteRows (frame: Frame) (stratum: Stratum) =
    let mutable failed = 0
    let scatter = stratum.Moments.ScatterMatrix

    if isNull (Factor.Of(scatter, &failed)) then
        singular frame stratum.Group failed (Factor.Explain(scatter, failed)) (place frame stratum.Group)

/// A linear pattern reports what the data cannot identify as unknown. On a curve that would depend on the point.
let checkIdentified (data: Summary) (model: CompiledModel) : unit =
    match model.Model.Pattern with
    | :? CurvedPattern as pattern when not (Identification.Of(data.Sample, pattern).Covariance.IsWhole) ->
        let cause =
            if Array.min data.Sample.Together > 0.0 then
                $"""{Phrases.Count(float pattern.Variables, "column")} cannot determine its {pattern.Curve.Parameters} covariance parameters. Add a column"""
            else
                "too few pairs of columns are seen together. Have more of them taken together"

        refuse
            $"{Phrases.Printable data.Provenance.Name} cannot identify the model {model.Name}: {cause}, or use a smaller model, such as tau-equivalent."
    | _ -> ()

/// Faults that show before any fit.
let check (data: Summary) (model: CompiledModel) (algorithm: Algorithm) : unit =
    let frame, sample, pattern = Frame.Of data, data.Sample, model.Model.Pattern

    if not (data.HasMeans || (pattern.HasFreeMeans && sample.IsComplete)) then
        refuse
            $"{Phrases.Printable frame.Source} gives no means, and the model {model.Name} needs them here. Add the means to the file."

    let needsInformation =
        isNull model.Model.ClosedForm || not (algorithm = Algorithm.Automatic || algorithm = Algorithm.Em)

    if needsInformation && not (Curvature.IsAffordable pattern) then
        refuse
            $"The model {model.Name} is past the limit of {Curvature.MostParameters} parameters for this method. Use a smaller model, or the default method."

    Nesting.shortfall model.Model sample.Counts
    |> Option.iter (fun (group, needed) -> tooFewRows frame group sample.Counts[group] needed)

    for j, variance in sample.Marginals.VariancesOf 0 |> Array.indexed do
        let scarce (fault: string) = raise (InputException(frame.Source, fault, column = frame.Variables[j]))

        if System.Double.IsNaN variance then
            scarce $"it has no scores. Leave it out with {Remedy.Columns}."
        elif variance = 0.0 && frame.AllGroups |> Array.sumBy (fun g -> sample.RowsWith(g, j)) = 1.0 then
            scarce
                $"it has only one score. Leave it out with {Remedy.Columns}; or if it is a form's name mistyped, correct it."
        elif variance = 0.0 then
            singular frame 0 j [||] (Phrases.Printable frame.Source)

    checkIdentified data model

    if pattern.HasFreeCovariances && not sample.IsComplete && not sample.HasCombinations then
        sample.ScarcePair()
        |> Option.ofNullable
        |> Option.iter (fun struct (group, i, j, rows) ->
            let pair = Phrases.List [ frame.Variables[i]; frame.Variables[j] ]

            ConvergenceException(
                $"""{place frame group}: the likelihood is unbounded, because {pair} are seen together in only {Phrases.Count(float rows, "row")}. """
                + "Leave out one of those columns or those rows, or use a model that ties their covariance to others."
                + forRaters frame
            )
            |> raise)

/// Wishart blocks that are each regular can differ so much in size that, put together, they are singular to rounding.
let checkFitted (frame: Frame) (model: CompiledModel) (solution: Solution) : unit =
    if not (isNull solution.Closed || solution.Estimate.Value.IsPositiveDefinite()) then
        ConvergenceException(
            $"{Phrases.Printable frame.Source}: the covariance matrix fitted under {model.Name} is singular to rounding. "
            + "The model's means may lie very far from the data's, or the columns be nearly copies. Centre the scores, or use another model."
        )
        |> raise

/// A model that contains another can fit worse only if its fit is not its maximum.
let outOfOrder (frame: Frame) (inner: CompiledModel) (outer: CompiledModel) : unit =
    let cause =
        match outer.Model.Pattern with
        | :? CurvedPattern ->
            "because the columns' covariances are negative on average, and it cannot make them so. Check the direction of scoring."
        | _ -> $"so its fit did not reach the maximum. Try another {Remedy.Method}, or a model with fewer parameters."

    raise (
        ConvergenceException
            $"{Phrases.Printable frame.Source}: the model {outer.Name} should contain {inner.Name} but fits worse, {cause}"
    )

/// Raises the likeliest cause of a failed fit.
let explain (data: Summary) (model: CompiledModel) (solution: Solution) : 'T =
    let frame, sample = Frame.Of data, data.Sample

    if solution.Stop = Stop.NoStart then
        refuse
            $"The model {model.Name} seems to hold no positive definite covariance matrix. Check its labels or bases."

    for struct (group, column) in Option.toList (Option.ofNullable solution.Collapse) do
        if solution.Stop = Stop.Runaway then
            ConvergenceException(
                $"{place frame group}: the model {model.Name} has no maximum, because the error variance of {Phrases.Quote frame.Variables[column]} runs to minus infinity. "
                + "The other columns share too little to define a true score. Add people or forms, or use tau-equivalent."
            )
            |> raise

    for stratum in sample.Strata do
        // A few complete rows among many may be singular by chance.
        let enough = if sample.IsComplete then frame.P else 3 * frame.P

        if stratum.IsComplete frame.P && stratum.Moments.Count > float enough then
            checkCompleteRows frame stratum
        elif sample.IsComplete then
            tooFewRows frame stratum.Group stratum.Moments.Count (int64 frame.P + 1L)

    let mostSeen = sample.Strata |> Seq.map _.Observed.Length |> Seq.max

    let isSparse =
        model.Model.Pattern.HasFreeCovariances && mostSeen < frame.P && not sample.HasCombinations

    // The other columns and an intercept can predict so few scores perfectly.
    let scarce =
        Array.allPairs frame.AllGroups frame.AllColumns
        |> Array.tryFind (fun (g, j) -> sample.RowsWith(g, j) > 0.0 && sample.RowsWith(g, j) <= float frame.P)
        |> Option.filter (fun _ -> model.Model.Pattern.IsFree && not sample.HasCombinations)
        |> Option.map (fun (g, j) -> struct (g, j))

    let message =
        match scarce |> Option.orElse (Option.ofNullable solution.Collapse) with
        | _ when isSparse ->
            let fewest = sample.Together |> Array.filter (fun rows -> rows > 0.0) |> Array.min

            $"{Phrases.Printable frame.Source}: nobody has more than {mostSeen} of the {frame.P} scores, and some pairs are seen together in only {Show.count fewest} rows, "
            + $"so free covariances cannot be estimated. Compare two patterns instead.{forRaters frame}"
        | Some(struct (group, column)) ->
            $"{place frame group}: the likelihood of the model {model.Name} is unbounded, or has its maximum at a singular matrix: "
            + $"the other columns come to predict {Phrases.Quote frame.Variables[column]} perfectly. Too few rows may have it together with them. "
            + "Leave it out, or use a model with fewer parameters."
        | None ->
            $"{Phrases.Printable frame.Source}: the fit of the model {model.Name} did not converge in {solution.Iterations} iterations. "
            + $"The data may barely determine it. Try another {Remedy.Method}, or a model with fewer parameters."

    raise (ConvergenceException message)
