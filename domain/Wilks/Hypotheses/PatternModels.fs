/// Szatrowski's linear patterns. A closed form is recognised by what a pattern spans, however it was written.
module internal Wilks.PatternModels

open System.Collections.Generic
open MathNet.Numerics.LinearAlgebra
open Wilks.Kernel

/// A pattern with the name that messages use, and the place in it of each column of the data.
type private Written = { Name: string; Place: int array }

let private numbering () : string -> int64 =
    let numbers = Dictionary<string, int64>(dict [ "0", LinearMap.Zero ])

    fun text ->
        if numbers.TryAdd(text, int64 numbers.Count) then
            int64 numbers.Count - 1L
        else
            numbers[text]

let private checkSize (written: Written) (size: int) =
    require
        (size = written.Place.Length)
        $"The model {written.Name} is written for {size} columns, but the data have {written.Place.Length}. Choose them with {Terms.Columns}."

let private ofBasis (written: Written) (entries: int) (basis: float array list) =
    let map = LinearMap.OfBasis(List.toArray basis, entries)

    require
        (basis |> List.forall (Array.forall System.Double.IsFinite))
        $"A basis of the model {written.Name} is not finite."

    require
        map.HasFullRank
        $"A basis of the model {written.Name} is linearly dependent. Leave out the redundant member."

    map

let private meanMap (written: Written) (means: Means) : LinearMap =
    let p = written.Place.Length
    let labelled (f: int -> int64) = LinearPattern.MeanLabels(p, 1, fun _ i -> f written.Place[i])

    match means with
    | Means.Free -> labelled int64
    | Means.Equal -> labelled (fun _ -> 0L)
    | Means.Zero -> labelled (fun _ -> LinearMap.Zero)
    | Means.Linear when p <= 2 -> labelled int64
    | Means.Linear -> ofBasis written p [ Array.create p 1.0; Array.map float written.Place ]
    | Means.Labels labels ->
        checkSize written labels.Length
        let number = numbering ()
        labelled (Array.get (labels |> List.map number |> List.toArray))
    | Means.Basis z ->
        checkSize written z.RowCount
        ofBasis written p [ for column in z.EnumerateColumns() -> written.Place |> Array.map column.At ]

let private labelTable (written: Written) (labels: string list list) : int -> int -> int64 =
    let rows = labels |> List.map List.toArray |> List.toArray
    checkSize written rows.Length

    for i, row in Array.indexed rows do
        require
            (row.Length = if rows[0].Length = 1 then i + 1 else rows.Length)
            $"The covariance labels of the model {written.Name} must be a square or a lower triangle; row {i + 1} does not fit."

        require (row[i] <> "0") $"The model {written.Name} fixes variance {i + 1} at zero. Give it a label."

        match Seq.init i id |> Seq.tryFind (fun j -> rows[j].Length > i && rows[j][i] <> row[j]) with
        | Some j ->
            refuse
                $"The model {written.Name} is not symmetric: entries ({i + 1}, {j + 1}) and ({j + 1}, {i + 1}) have different labels."
        | None -> ()

    let number = numbering ()
    fun i j -> number (rows[j][i])

let private covarianceMap (written: Written) (covariances: Covariances) : LinearMap =
    let p, place = written.Place.Length, written.Place

    let labelled (f: int -> int -> int64) =
        LinearPattern.CovarianceLabels(p, 1, fun _ i j -> f (min place[i] place[j]) (max place[i] place[j]))

    let entries (g: Matrix<float>) =
        checkSize written g.RowCount
        require (g.IsSymmetric()) $"A covariance basis of the model {written.Name} is not a symmetric matrix."
        Dense(p, p, g.ToRowMajorArray()).Pick(place, place).Values

    match covariances with
    | Covariances.Free -> labelled (label 0)
    | Covariances.Compound -> labelled (fun i j -> if i = j then 0L else 1L)
    | Covariances.TauEquivalent -> labelled (fun i j -> if i = j then label 1 i i else 0L)
    | Covariances.Toeplitz -> labelled (fun i j -> int64 (j - i))
    | Covariances.Circular -> labelled (fun i j -> int64 (min (j - i) (p - j + i)))
    | Covariances.Diagonal -> labelled (fun i j -> if i = j then int64 i else LinearMap.Zero)
    | Covariances.Spherical -> labelled (fun i j -> if i = j then 0L else LinearMap.Zero)
    | Covariances.Banded lag when lag < 0 -> refuse "The lag of a banded matrix cannot be negative."
    | Covariances.Banded lag -> labelled (fun i j -> if j - i <= lag then label 0 i j else LinearMap.Zero)
    | Covariances.Labels labels -> labelled (labelTable written labels)
    | Covariances.Basis bases -> ofBasis written (p * p) (List.map entries bases)

/// Patterns whose members share their eigenspaces: the number of those, and the rotation's rows that span each.
let private spectra (p: int) =
    let all = Array.init p id

    [
        Covariances.Spherical, 1, lazy (Dense.Identity p, [| all |])
        Covariances.Compound, 2, lazy (Rotations.Helmert(p, [ all ]), [| all[..0]; all[1..] |])
        Covariances.Diagonal, p, lazy (Dense.Identity p, Array.chunkBySize 1 all)
        Covariances.Circular,
        p / 2 + 1,
        lazy (Rotations.Hartley p, all |> Array.groupBy (fun k -> min k (p - k)) |> Array.map snd)
    ]

/// The rotation, and the given columns and replicas of each stage of one group.
let private closedForm (written: Written) (pattern: LinearPattern) =
    let p = pattern.Variables
    let all = Array.init p id

    let align (rotation: Dense, spaces: int array array) =
        Rotations.Align(rotation, spaces, pattern.Mean)
        |> Option.ofObj
        |> Option.map (fun aligned -> aligned.Rotation, spaces, aligned.Ranks)

    if pattern.HasFreeCovariances then
        // Rao's reduction: directions with mean zero first, and then the rest, given those, with a free intercept.
        align (Dense.Identity p, [| all |])
        |> Option.map (fun (rotation, _, ranks) ->
            let free, zero = Array.splitAt ranks[0] all
            rotation, [ [||], [| Replica(zero, Intercept.Zero) |]; zero, [| Replica(free, Intercept.Own) |] ])
    else
        spectra p
        |> List.tryFind (fun (named, size, _) ->
            size = pattern.Covariance.Parameters && (covarianceMap written named).Contains pattern.Covariance)
        |> Option.bind (fun (_, _, spectrum) ->
            let rotation, spaces = spectrum.Value
            align (rotation.Pick(all, written.Place), spaces))
        |> Option.map (fun (rotation, spaces, ranks) ->
            let replicas rank =
                Array.mapi (fun i row -> Replica([| row |], if i < rank then Intercept.Own else Intercept.Zero))

            rotation, [ for rank, space in Array.zip ranks spaces -> [||], replicas rank space ])

let build (frame: Frame) (name: string) (columns: string list) (means: Means) (covariances: Covariances) : Model =
    let place =
        if columns.IsEmpty then
            frame.AllColumns
        else
            frame.Columns columns |> Array.indexed |> Array.sortBy snd |> Array.map fst

    require
        (place.Length = frame.P)
        $"The model {name} is written for {Phrases.List columns}, not for {Phrases.List frame.Variables}."

    let written = { Name = name; Place = place }
    let single = LinearPattern(frame.P, 1, meanMap written means, covarianceMap written covariances)

    let forEachGroup (rotation: Dense, stages: (int array * Replica array) list) =
        let stages =
            [|
                for g in frame.AllGroups do
                    for given, replicas in stages do
                        if replicas[0].Columns.Length > 0 then
                            Stage([| g |], given, replicas)
            |]

        ClosedForm((if single.HasFreeMeans && single.HasFreeCovariances then null else rotation), stages)

    let pattern =
        LinearPattern(frame.P, frame.K, single.Mean.Repeat frame.K, single.Covariance.Repeat frame.K)

    Model(pattern, closedForm written single |> Option.map forEachGroup |> Option.toObj)
