namespace Wilks

open System
open System.Globalization
open MathNet.Numerics.LinearAlgebra
open Wilks.Tables

/// Reading data. The type's static methods take spans, data readers, streams and published moments as well.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Summary =
    /// Reads delimited text, a workbook, a Parquet file or a summary file.
    let ofFile (path: string) : Summary = Summary.FromFile path

    /// Reads a file with options, such as its group column.
    let ofFileWith (options: ReadOptions) (path: string) : Summary = Summary.FromFile(path, options)

    /// Summarises one array of scores for each person; NaN is missing.
    let ofRows (names: string seq) (rows: float array seq) : Summary = Summary.FromRows(rows, names)

    /// Summarises a matrix with one row for each person; NaN is missing.
    let ofMatrix (names: string seq) (rows: Matrix<float>) : Summary = Summary.FromMatrix(rows, names)

    /// Makes named summaries the groups of one.
    let ofGroups (groups: (string * Summary) seq) : Summary =
        Summary.Merge [ for name, data in groups -> data.AsGroup name ]

    /// The summary of all the rows of several summaries.
    let merge (summaries: Summary seq) : Summary = Summary.Merge summaries

    /// The same rows with only these columns, in this order.
    let select (columns: string seq) (data: Summary) : Summary = data.Select columns

    /// Only the rows that have every score.
    let listwise (data: Summary) : Summary = data.Listwise()

/// Populations for power analysis. The type's own methods build them from moments.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Population =
    /// Takes pilot data's estimates for the truth, and their groups and patterns of missing values for the design.
    let ofPilot (pilot: Summary) : Population =
        let note =
            "The pilot's estimates stand for the truth. Chance differences in a small pilot make power look higher than it is."

        let means = if pilot.HasMeans then [] else [ "The pilot gives no means, so they are taken as zero." ]
        Population.OfPilot(pilot, (Fitting.hypothesis (Settings()) Unrestricted pilot).Point, note :: means)

    /// Reads a population file; or pilot data in any format, with these options.
    let ofFileWith (options: ReadOptions) (path: string) : Population =
        match DataFile.Read(path, options) with
        | :? Summary as pilot -> ofPilot pilot
        | population -> population :?> Population

    /// Reads a population file, or pilot data in any format.
    let ofFile (path: string) : Population = ofFileWith (ReadOptions()) path

/// Linear patterns from their names or files.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Hypothesis =
    /// Reads a model file.
    let ofFile (path: string) : Hypothesis =
        let file = ModelFile.Read path

        let matrix (rows: float array array) =
            if rows.Length = 0 || rows |> Array.exists (fun row -> row.Length <> rows[0].Length || row.Length = 0) then
                raise (
                    InputException(
                        path,
                        "the rows of a basis must all have the same length. Write each matrix in full."
                    )
                )

            Matrix<float>.Build.DenseOfRowArrays rows

        let means =
            match file.MeanLabels, file.MeanBasis with
            | NonNull labels, _ -> Means.Labels(List.ofArray labels)
            | _, NonNull z -> Means.Basis(matrix z)
            | _ -> Means.Free

        let covariances =
            match file.CovarianceLabels, file.CovarianceBasis with
            | NonNull labels, _ -> Covariances.Labels [ for row in labels -> List.ofArray row ]
            | _, NonNull bases -> Covariances.Basis [ for g in bases -> matrix g ]
            | _ -> Covariances.Free

        NamedPattern(
            path,
            (match file.Variables with
             | NonNull names -> List.ofArray names
             | Null -> []),
            means,
            covariances
        )

    /// Reads MEAN/COVARIANCE, such as "equal/compound", or the path of a model file, as the tool does.
    let parse (model: string) : Hypothesis =
        let find table name = table |> List.tryFind (fst >> (=) name) |> Option.map snd

        let covariances (name: string) =
            match name.Split ':' with
            | [| "banded"; lag |] ->
                match Int32.TryParse(lag, NumberStyles.None, CultureInfo.InvariantCulture) with
                | true, value -> Some(Covariances.Banded value)
                | _ -> None
            | _ -> find Compile.covariancesByName name

        let named =
            match model.ToLowerInvariant().Split('/', StringSplitOptions.TrimEntries) with
            | [| mean; covariance |] ->
                Option.map2 (fun m c -> Patterned(m, c)) (find Compile.meansByName mean) (covariances covariance)
            | _ -> None

        match named with
        | Some pattern -> pattern
        | None when IO.File.Exists model -> ofFile model
        | None ->
            let means, patterns =
                String.Join(", ", List.map fst Compile.meansByName),
                String.Join(", ", List.map fst Compile.covariancesByName)

            refuse
                $"{Phrases.Quote model} is neither a model file nor MEAN/COVARIANCE. MEAN is one of {means}. COVARIANCE is one of {patterns}, banded:K."
