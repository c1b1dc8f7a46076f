namespace Wilks

open System
open System.Globalization
open MathNet.Numerics.LinearAlgebra
open Wilks.Tables

/// Linear patterns from their names or files.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Hypothesis =
    /// <summary>Reads a model file.</summary>
    /// <param name="path">The path of the file.</param>
    /// <exception cref="T:Wilks.InputException">The data cannot be read as they are, or an option cannot apply.</exception>
    /// <exception cref="T:Wilks.UnknownNameException">The data have no such column or sheet.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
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

    /// <summary>Reads MEAN/COVARIANCE, such as "equal/compound", or the path of a model file, as the tool does.</summary>
    /// <param name="model">MEAN/COVARIANCE, or the path of a model file.</param>
    /// <exception cref="T:Wilks.DesignException">The text names no model.</exception>
    /// <exception cref="T:Wilks.InputException">The model file is faulty.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    let parse (model: string) : Hypothesis =
        let find table (name: string) = table |> List.tryFind (fst >> (=) (name.ToLowerInvariant())) |> Option.map snd

        let orCommon (common: 'T -> 'T) (plain: string -> 'T option) (name: string) : 'T option =
            if name.StartsWith("common-", StringComparison.OrdinalIgnoreCase) then
                plain name[7..] |> Option.map common
            else
                plain name

        let inFile (path: string) =
            match (if IO.File.Exists path then ofFile path else Unrestricted) with
            | NamedPattern(_, columns, means, covariances) -> Some(columns, means, covariances)
            | _ -> None

        let covariances (name: string) =
            match name.ToLowerInvariant().Split ':' with
            | [| "banded"; lag |] ->
                match Int32.TryParse(lag, NumberStyles.None, CultureInfo.InvariantCulture) with
                | true, value -> Some(Covariances.Banded value)
                | _ -> None
            | _ -> find Compile.covariancesByName name

        // After a named MEAN, a model file gives its covariances alone.
        let withMeans (means: Means) (rest: string) =
            let ofFile (path: string) =
                inFile path |> Option.map (fun (columns, _, own) -> NamedPattern(model, columns, means, own))

            let common (hypothesis: Hypothesis) =
                match hypothesis with
                | NamedPattern(name, columns, _, own) -> NamedPattern(name, columns, means, Covariances.Common own)
                | other -> other

            orCommon Covariances.Common covariances rest
            |> Option.map (fun own -> Patterned(means, own))
            |> Option.orElseWith (fun () -> if IO.File.Exists model then None else orCommon common ofFile rest)

        let named =
            match (Guard.present "model" model).Split('/', 2, StringSplitOptions.TrimEntries) with
            | [| mean; rest |] ->
                orCommon Means.Common (find Compile.meansByName) mean
                |> Option.bind (fun means -> withMeans means rest)
            | _ -> None

        let wholeFile () =
            let common (columns, means, own) = columns, Means.Common means, Covariances.Common own
            inFile model |> Option.orElseWith (fun () -> orCommon common inFile model)

        match
            named
            |> Option.orElseWith (
                wholeFile >> Option.map (fun (columns, means, own) -> NamedPattern(model, columns, means, own))
            )
        with
        | Some pattern -> pattern
        | None ->
            let means, patterns =
                String.Join(", ", List.map fst Compile.meansByName),
                String.Join(", ", List.map fst Compile.covariancesByName)

            refuse
                $"{Phrases.Quote model} is neither a model file nor MEAN/COVARIANCE. MEAN is one of {means}. COVARIANCE is one of {patterns}, banded:K. Put common- before either, or before a file, to share it among the groups."
