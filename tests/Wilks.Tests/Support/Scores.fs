/// Random scores and designs, and their moments by Math.NET.
[<AutoOpen>]
module internal Wilks.Tests.Scores

open System
open FsCheck.FSharp
open MathNet.Numerics.Distributions
open MathNet.Numerics.LinearAlgebra
open Wilks

let matrix (rows: float array seq) = Matrix<float>.Build.DenseOfRowArrays rows
let matrixOf (rows: float list list) = matrix (List.map List.toArray rows)
let vectorOf (values: float seq) = Vector<float>.Build.DenseOfEnumerable values
let entries (m: Matrix<float>) = m.ToRowMajorArray()
let gaussian (random: Random) = Normal.Sample(random, 0.0, 1.0)
let noise (random: Random) rows columns = Matrix<float>.Build.Dense(rows, columns, fun _ _ -> gaussian random)
let columnNames p = [ for j in 1..p -> $"x{j}" ]

let definite (random: Random) p =
    let root = noise random (2 * p + 2) p
    root.TransposeThisAndMultiply root / float (2 * p + 2)

let draw (random: Random) n (mean: Vector<float>) (covariance: Matrix<float>) =
    let rows = (noise random n mean.Count).TransposeAndMultiply(covariance.Cholesky().Factor)
    [| for row in rows.EnumerateRows() -> (row + mean).ToArray() |]

/// Rows for which no hypothesis holds.
let anyRows (random: Random) n p = draw random n ((noise random 1 p).Row 0) (definite random p)

/// Rows for which every hypothesis of symmetry or likeness holds.
let parallelRows (random: Random) n p =
    Array.init n (fun _ ->
        let ability = gaussian random
        Array.init p (fun _ -> 10.0 + ability + gaussian random))

/// Blanks a share of the scores, in all but the first third of the rows.
let withGaps (random: Random) share (rows: float array array) =
    rows
    |> Array.mapi (fun i -> Array.map (fun x -> if 3 * i > rows.Length && random.NextDouble() < share then nan else x))

let summarise (rows: float array array) = Summary.ofRows (columnNames rows[0].Length) rows

let summariseGroups (groups: float array array seq) =
    groups |> Seq.mapi (fun g rows -> string (g + 1), summarise rows) |> Summary.ofGroups

let meanOfRows (rows: float array array) = (matrix rows).ColumnSums() / float rows.Length

let scatterOfRows (rows: float array array) =
    let mean = meanOfRows rows
    let centred = (matrix rows).MapIndexed(fun _ j x -> x - mean[j])
    centred.TransposeThisAndMultiply centred

let partition (sizes: int list) =
    sizes
    |> List.mapFold (fun start size -> [ for j in 1..size -> $"x{start + j}" ], start + size) 0
    |> fst

let setsOf (forms: Forms) =
    match forms with
    | Sets sets
    | Crossed sets -> sets
    | AllColumns -> []

let widthOf (forms: Forms) = setsOf forms |> List.sumBy List.length

/// Votaw's types I and II.
let anyForms =
    Gen.oneof
        [
            gen {
                let! first, more = Gen.zip (between 2 4) (between 0 2)
                let! others = Gen.listOfLength more (between 1 3)
                return Sets(partition (first :: others))
            }
            Gen.map2 (fun count size -> Crossed(partition (List.replicate count size))) (between 2 3) (between 2 3)
        ]

/// Gleser and Olkin's six models.
let sixModels anchor =
    [
        GroupsAlike
        CommonCovarianceAndAnchorMean anchor
        CommonCovariance
        AnchorAlike anchor
        CommonAnchorCovariance anchor
        Unrestricted
    ]

let fitOf hypothesis data = (Models.fit hypothesis data).Fit
let fitBy method hypothesis data = (Models.fitWith (Settings(Method = method)) hypothesis data).Fit
let lawOf (test: LikelihoodRatio) = nonNull test.Unmodified.Law

/// Two summaries of the same rows.
let sameData (expected: Summary) (actual: Summary) =
    let strata (data: Summary) = data.Sample.Strata |> Seq.sortBy (fun s -> s.Group, s.Observed) |> Seq.toList

    let shape (data: Summary) =
        List.ofSeq data.Groups, [ for s in strata data -> s.Group, s.Observed, s.Moments.Count ]

    Expecto.Expect.equal (shape actual) (shape expected) "The groups, patterns and counts"

    for a, b in List.zip (strata expected) (strata actual) do
        allClose 1e-12 (a.Moments.Mean.ToArray()) (b.Moments.Mean.ToArray())
        allClose 1e-11 (a.Moments.Scatter.ToArray()) (b.Moments.Scatter.ToArray())
