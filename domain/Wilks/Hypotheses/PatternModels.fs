/// Szatrowski's linear patterns, and the curved ones. A closed form is recognised by what a pattern spans, however it was written.
module internal Wilks.PatternModels

open System.Collections.Generic
open MathNet.Numerics.LinearAlgebra
open Wilks.Kernel

/// A pattern with the name that messages use, and the place in it and the time of each column of the data.
[<NoComparison; NoEquality>]
type private Written = { Name: string; Place: int array; Times: Lazy<float array> }

[<NoComparison; NoEquality>]
type private Shape =
    | Linear of LinearMap
    | Curved of Curve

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
        $"The model {written.Name} is written for {size} columns, but the data have {written.Place.Length}. Choose them with {Remedy.Columns}."

let private ofBasis (written: Written) (entries: int) (basis: float array list) =
    let map = LinearMap.OfBasis(List.toArray basis, entries)

    require
        (basis |> List.forall (Array.forall System.Double.IsFinite))
        $"A basis of the model {written.Name} is not finite."

    require
        map.HasFullRank
        $"A basis of the model {written.Name} is linearly dependent. Leave out the redundant member."

    map

[<TailCall>]
let rec private meanMap (written: Written) (means: Means) : LinearMap =
    let p = written.Place.Length
    let labelled (f: int -> int64) = LinearPattern.MeanLabels(p, 1, fun _ i -> f written.Place[i])

    match means with
    | Means.Common own -> meanMap written own
    | Means.Free -> labelled int64
    | Means.Equal -> labelled (fun _ -> 0L)
    | Means.Zero -> labelled (fun _ -> LinearMap.Zero)
    | Means.Linear when p <= 2 -> labelled int64
    | Means.Linear ->
        let first = Array.min written.Times.Value
        ofBasis written p [ Array.create p 1.0; written.Times.Value |> Array.map (fun time -> time - first) ]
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

let private grid (written: Written) : int array =
    match TimeGrid.Of written.Times.Value with
    | NonNull grid -> grid.Places
    | Null ->
        refuse
            $"The model {written.Name} counts lags, and the times {Phrases.List(written.Times.Value |> Seq.map Phrases.Number)} lie on no common grid. Round them with {Remedy.Times}, or use ar1, which takes any times."

/// γ1' + 1γ' + λI, where the last parameter is λ.
let private huynhFeldt (p: int) : LinearMap =
    let slopes (entry: int) : Slope seq =
        let i, j = min (entry / p) (entry % p), max (entry / p) (entry % p)
        if i = j then [ Slope(i, 2.0); Slope(p, 1.0) ] else [ Slope(i, 1.0); Slope(j, 1.0) ]

    LinearMap.OfSlopes(p * p, p + 1, slopes)

[<TailCall>]
let rec private shapeOf (written: Written) (covariances: Covariances) : Shape =
    let p, place = written.Place.Length, written.Place

    let labelled (f: int -> int -> int64) =
        Linear(LinearPattern.CovarianceLabels(p, 1, fun _ i j -> f (min place[i] place[j]) (max place[i] place[j])))

    // A pair's label comes from its lag, the number of places on the grid, and a label that is the pair's alone.
    let byLag (f: int -> int -> int64 -> int64) =
        let steps = grid written
        let period = Array.max steps + 1
        Linear(LinearPattern.CovarianceLabels(p, 1, fun _ i j -> f (abs (steps[i] - steps[j])) period (label 0 i j)))

    let autoregression (heterogeneous: bool) =
        require (p > 1) $"The model {written.Name} needs two or more columns."
        Curved(Autoregression(written.Times.Value, heterogeneous))

    let entries (g: Matrix<float>) =
        checkSize written g.RowCount
        require (g.IsSymmetric()) $"A covariance basis of the model {written.Name} is not a symmetric matrix."
        Dense(p, p, g.ToRowMajorArray()).Pick(place, place).Values

    match covariances with
    | Covariances.Common own -> shapeOf written own
    | Covariances.Free -> labelled (label 0)
    | Covariances.Compound -> labelled (fun i j -> if i = j then 0L else 1L)
    | Covariances.TauEquivalent -> labelled (fun i j -> if i = j then label 1 i i else 0L)
    | Covariances.Toeplitz -> byLag (fun lag _ _ -> int64 lag)
    | Covariances.Circular -> byLag (fun lag period _ -> int64 (min lag (period - lag)))
    | Covariances.Diagonal -> labelled (fun i j -> if i = j then int64 i else LinearMap.Zero)
    | Covariances.Spherical -> labelled (fun i j -> if i = j then 0L else LinearMap.Zero)
    | Covariances.Banded lag when lag < 0 -> refuse "The lag of a banded matrix cannot be negative."
    | Covariances.Banded longest -> byLag (fun lag _ own -> if lag <= longest then own else LinearMap.Zero)
    | Covariances.Labels labels -> labelled (labelTable written labels)
    | Covariances.Basis bases -> Linear(ofBasis written (p * p) (List.map entries bases))
    | Covariances.Congeneric -> Curved(Congeneric p)
    | Covariances.Ar1 -> autoregression false
    | Covariances.Ar1Heterogeneous -> autoregression true
    | Covariances.HuynhFeldt -> if p <= 2 then labelled (label 0) else Linear(huynhFeldt p)

/// Patterns whose members share their eigenspaces: the number of those, and the rotation's rows that span each.
let private spectra (p: int) =
    let all = Array.init p id

    [
        Covariances.Spherical, 1, lazy (Dense.Identity p, [| all |])
        Covariances.Compound, 2, lazy (Helmert(p, [| all |]).Matrix, [| all[..0]; all[1..] |])
        Covariances.Diagonal, p, lazy (Dense.Identity p, Array.chunkBySize 1 all)
        Covariances.Circular,
        p / 2 + 1,
        lazy (Rotations.Hartley p, all |> Array.groupBy (fun k -> min k (p - k)) |> Array.map snd)
    ]

/// The rotation, and the given columns and replicas of each stage of one group.
let private closedForm (written: Written) (covariances: Covariances) (pattern: LinearPattern) =
    let p = pattern.Variables
    let all = Array.init p id

    let align (rotation: Dense, spaces: int array array) =
        Rotations.Align(rotation, spaces, pattern.Mean)
        |> Option.ofObj
        |> Option.map (fun aligned -> aligned.Rotation, spaces, aligned.Ranks)

    let replicas (rank: int) =
        Array.mapi (fun i row -> Replica([| row |], if i < rank then Intercept.Own else Intercept.Zero))

    let isWithin (named: Covariances) =
        match shapeOf { written with Times = lazy (Array.map float written.Place) } named with
        | Linear map -> map.Contains pattern.Covariance
        | Curved _ -> false

    if pattern.HasFreeCovariances then
        // Rao's reduction: directions with mean zero first, and then the rest, given those, with a free intercept.
        align (Dense.Identity p, [| all |])
        |> Option.map (fun (rotation, _, ranks) ->
            let free, zero = Array.splitAt ranks[0] all
            rotation, [ [||], [| Replica(zero, Intercept.Zero) |]; zero, [| Replica(free, Intercept.Own) |] ])
    elif
        List.contains covariances [ Covariances.HuynhFeldt; Covariances.Common Covariances.HuynhFeldt ]
        || (pattern.Covariance.Parameters = p + 1 && isWithin Covariances.HuynhFeldt)
    then
        // Spherical contrasts, and the total regressed on them. If they have a mean, it needs an intercept.
        align (Helmert(p, [| all |]).Matrix, [| all[..0]; all[1..] |])
        |> Option.filter (fun (_, _, ranks) -> ranks[0] = 1 || ranks[1] = 0)
        |> Option.map (fun (rotation, _, ranks) ->
            rotation, [ [||], replicas ranks[1] all[1..]; all[1..], replicas ranks[0] all[..0] ])
    else
        spectra p
        |> List.tryFind (fun (named, size, _) -> size = pattern.Covariance.Parameters && isWithin named)
        |> Option.bind (fun (_, _, spectrum) ->
            let rotation, spaces = spectrum.Value
            align (rotation.Pick(all, written.Place), spaces))
        |> Option.map (fun (rotation, spaces, ranks) ->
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

    let times = lazy (frame.Times |> Option.defaultWith (fun () -> Array.map float place))
    let written = { Name = name; Place = place; Times = times }
    let mean = meanMap written means

    let inGroups (isCommon: bool) (map: LinearMap) = if isCommon then map.Shared frame.K else map.Repeat frame.K
    let allMeans = inGroups means.IsCommon mean

    // Groups that share their covariances pool their blocks. If they share only their means, there are no blocks.
    let forAllGroups (single: LinearPattern) (rotation: Dense, stages: (int array * Replica array) list) =
        let cells =
            if covariances.IsCommon then
                [| frame.AllGroups |]
            else
                Array.chunkBySize 1 frame.AllGroups

        let shared (replica: Replica) =
            if means.IsCommon && replica.Intercept = Intercept.Own then
                Replica(replica.Columns, Intercept.Common)
            else
                replica

        let stages =
            [|
                for cell in cells do
                    for given, replicas in stages do
                        if replicas[0].Columns.Length > 0 then
                            Stage(cell, given, Array.map shared replicas)
            |]

        if allMeans.Parameters < frame.K * mean.Parameters && not covariances.IsCommon then None
        elif single.IsFree then Some(ClosedForm(null, stages))
        else Some(ClosedForm(DenseRotation rotation, stages))

    match shapeOf written covariances with
    | Curved curve -> Model(CurvedPattern(frame.P, frame.K, allMeans, curve, IsShared = covariances.IsCommon), null)
    | Linear covariance ->
        let single = LinearPattern(frame.P, 1, mean, covariance)
        let closed = closedForm written covariances single |> Option.bind (forAllGroups single)
        Model(LinearPattern(frame.P, frame.K, allMeans, inGroups covariances.IsCommon covariance), Option.toObj closed)
