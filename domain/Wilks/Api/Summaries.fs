namespace Wilks

open System
open System.Diagnostics.CodeAnalysis
open MathNet.Numerics.LinearAlgebra
open Wilks.Tables

/// Reading data. The type's static methods take spans, data readers, streams and published moments as well.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Summary =
    /// <summary>Reads a table in any supported format, or a summary file.</summary>
    /// <param name="path">The path of the file.</param>
    /// <exception cref="T:Wilks.InputException">The data cannot be read as they are, or an option cannot apply.</exception>
    /// <exception cref="T:Wilks.UnknownNameException">The data have no such column or sheet.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    let ofFile (path: string) : Summary = Summary.FromFile path

    /// <summary>Reads a file with options, such as its group column.</summary>
    /// <param name="options">How to read the data.</param>
    /// <param name="path">The path of the file.</param>
    /// <exception cref="T:Wilks.InputException">The data cannot be read as they are, or an option cannot apply.</exception>
    /// <exception cref="T:Wilks.UnknownNameException">The data have no such column or sheet.</exception>
    /// <exception cref="T:System.OperationCanceledException">The token was cancelled.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    let ofFileWith (options: ReadOptions) (path: string) : Summary =
        Summary.FromFile(path, Guard.present "options" options)

    /// <summary>Summarises one array of scores for each person; NaN is missing.</summary>
    /// <param name="names">The name of each column.</param>
    /// <param name="rows">The scores, with one row for each person.</param>
    /// <exception cref="T:Wilks.InputException">The data cannot be read as they are, or an option cannot apply.</exception>
    /// <exception cref="T:Wilks.UnknownNameException">The data have no such column or sheet.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    let ofRows (names: string seq) (rows: float array seq) : Summary = Summary.FromRows(rows, names)

    /// <summary>Summarises a matrix with one row for each person; NaN is missing.</summary>
    /// <param name="names">The name of each column.</param>
    /// <param name="rows">The scores, with one row for each person.</param>
    /// <exception cref="T:Wilks.InputException">The data cannot be read as they are, or an option cannot apply.</exception>
    /// <exception cref="T:Wilks.UnknownNameException">The data have no such column or sheet.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    let ofMatrix (names: string seq) (rows: Matrix<float>) : Summary = Summary.FromMatrix(rows, names)

    /// <summary>Summarises named columns of equal length; NaN is missing.</summary>
    /// <param name="columns">Each column's name and scores.</param>
    /// <exception cref="T:Wilks.InputException">The data cannot be read as they are, or an option cannot apply.</exception>
    /// <exception cref="T:Wilks.UnknownNameException">The data have no such column or sheet.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    let ofColumns (columns: (string * float array) seq) : Summary =
        Summary.FromColumns [ for name, scores in Guard.each "columns" columns -> struct (name, scores) ]

    /// <summary>Reads records or objects as a table, with options such as its group column.</summary>
    /// <param name="options">How to read the data.</param>
    /// <param name="records">The records, one for each person.</param>
    /// <exception cref="T:Wilks.InputException">The data cannot be read as they are, or an option cannot apply.</exception>
    /// <exception cref="T:Wilks.UnknownNameException">The data have no such column or sheet.</exception>
    /// <exception cref="T:System.OperationCanceledException">The token was cancelled.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    let ofRecordsWith<[<DynamicallyAccessedMembers(ObjectTable.Members)>] 'T>
        (options: ReadOptions)
        (records: 'T seq)
        : Summary =
        Summary.FromRecords(records, Guard.present "options" options)

    /// <summary>Reads records or objects as a table, with a column for each field. None, null and NaN are missing.</summary>
    /// <param name="records">The records, one for each person.</param>
    /// <exception cref="T:Wilks.InputException">The data cannot be read as they are, or an option cannot apply.</exception>
    /// <exception cref="T:Wilks.UnknownNameException">The data have no such column or sheet.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    let ofRecords<[<DynamicallyAccessedMembers(ObjectTable.Members)>] 'T> (records: 'T seq) : Summary =
        Summary.FromRecords records

    /// <summary>Makes named summaries the groups of one.</summary>
    /// <param name="groups">Each group's name and summary.</param>
    /// <exception cref="T:Wilks.InputException">The parts cannot be put together.</exception>
    /// <exception cref="T:Wilks.DesignException">There are no parts, or their groups clash.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    let ofGroups (groups: (string * Summary) seq) : Summary =
        Summary.Merge [ for name, data in Guard.each "groups" groups -> (Guard.present "groups" data).AsGroup name ]

    /// <summary>The summary of all the rows of several summaries.</summary>
    /// <param name="summaries">The summaries. Columns and groups are matched by name.</param>
    /// <exception cref="T:Wilks.InputException">The parts cannot be put together.</exception>
    /// <exception cref="T:Wilks.DesignException">There are no parts, or their groups clash.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    let merge (summaries: Summary seq) : Summary = Summary.Merge summaries

    /// <summary>The same rows with only these columns, in this order.</summary>
    /// <param name="columns">The names of the columns.</param>
    /// <param name="data">The summary of the scores.</param>
    /// <exception cref="T:Wilks.UnknownNameException">There is no such column.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    let select (columns: string seq) (data: Summary) : Summary = (Guard.present "data" data).Select columns

    /// <summary>Has an engine reduce a table where it lies. Only sums cross the connection, so the summary has no rows.</summary>
    /// <param name="options">The score columns, and any group, missing codes and token.</param>
    /// <param name="dialect">The engine's kind of SQL.</param>
    /// <param name="table">A table or view. Dots separate its schema.</param>
    /// <param name="connection">An open connection, which is left open.</param>
    /// <exception cref="T:Wilks.DesignException">No columns are named, or a name cannot be used.</exception>
    /// <exception cref="T:Wilks.InputException">The engine refused the query, the table holds NaN, or an option cannot apply.</exception>
    /// <exception cref="T:System.OperationCanceledException">The token was cancelled.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    let ofDatabase
        (options: ReadOptions)
        (dialect: SqlDialect)
        (table: string)
        (connection: Data.Common.DbConnection)
        : Summary =
        Summary.FromDatabase(connection, dialect, table, options)

    /// <summary>The same data, with the time of each column for linear means, autoregression and lags.</summary>
    /// <param name="times">The time of each column, in order.</param>
    /// <param name="data">The summary of the scores.</param>
    /// <exception cref="T:Wilks.DesignException">There is not one finite time for each column, or two are equal.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    let atTimes (times: float seq) (data: Summary) : Summary = (Guard.present "data" data).AtTimes times

    /// <summary>Only the rows that have every score.</summary>
    /// <param name="data">The summary of the scores.</param>
    /// <exception cref="T:Wilks.InputException">No row has every score.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    let listwise (data: Summary) : Summary = (Guard.present "data" data).Listwise()
