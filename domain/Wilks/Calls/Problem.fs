namespace Wilks

open System.Text.Json.Serialization

/// Why an analysis could not be done. The functions raise these as typed exceptions; Problem.catch makes them values.
[<RequireQualifiedAccess>]
[<JsonConverter(typeof<TextConverter>)>]
type Problem =
    /// A file or table cannot be read or written as it is.
    | BadInput of file: string * line: int64 option * column: string option * message: string
    /// The data have no column, group or sheet of this name.
    | UnknownName of name: string * suggestion: string option * message: string
    /// A sample is too small for the model.
    | TooFewRows of group: string * rows: int64 * needed: int64 * message: string
    /// The first column is constant, or a combination of the others.
    | SingularData of group: string * columns: string list * message: string
    /// These data cannot answer the question as it was put.
    | BadDesign of message: string
    /// The likelihood has no maximum, or the fit did not reach it.
    | NoConvergence of message: string

    /// The message.
    override problem.ToString() : string = problem.Message

    /// The cause and the remedy, in plain words.
    member problem.Message: string =
        match problem with
        | BadInput(message = text)
        | UnknownName(message = text)
        | TooFewRows(message = text)
        | SingularData(message = text)
        | BadDesign text
        | NoConvergence text -> text

/// Errors as values.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Problem =
    /// <summary>Applies a function, and gives what stops it as an Error. Cancellation still raises.</summary>
    /// <param name="work">The function.</param>
    /// <param name="input">What it is applied to.</param>
    let catch (work: 'T -> 'U) (input: 'T) : Result<'U, Problem> =
        System.ArgumentNullException.ThrowIfNull(work, nameof work)

        try
            Ok(work input)
        with
        | :? InputException as e ->
            Error(Problem.BadInput(e.File, Option.ofNullable e.Line, Option.ofObj e.Column, e.Message))
        | :? UnknownNameException as e -> Error(Problem.UnknownName(e.Name, Option.ofObj e.Suggestion, e.Message))
        | :? TooFewRowsException as e -> Error(Problem.TooFewRows(e.Group, e.Rows, e.Needed, e.Message))
        | :? SingularDataException as e -> Error(Problem.SingularData(e.Group, List.ofSeq e.Columns, e.Message))
        | :? DesignException as e -> Error(Problem.BadDesign e.Message)
        | :? ConvergenceException as e -> Error(Problem.NoConvergence e.Message)
