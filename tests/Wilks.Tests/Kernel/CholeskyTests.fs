module Wilks.Tests.CholeskyTests

open System
open Expecto
open FsCheck.FSharp
open MathNet.Numerics.LinearAlgebra
open Wilks.Kernel

/// The factor in place, and the column that failed or -1.
let private factor (width: Width) (a: Matrix<float>) =
    let values = entries a
    let mutable failed = 0
    let succeeded = Cholesky.TryFactor(Span values, a.RowCount, &failed, width)
    Expect.equal succeeded (failed < 0) "The result agrees with the column"
    values, failed

let private atWidth (width: Width) =
    testList
        (string width)
        [
            property "the factor and its log-determinant equal Math.NET's" 50 (between 1 90)
            <| fun order random ->
                let a = definite random order
                let u, expected = fst (factor width a), a.Cholesky()
                let upper = Matrix<float>.Build.DenseOfRowMajor(order, order, u).UpperTriangle()
                allClose 1e-13 (entries (expected.Factor.Transpose())) (entries upper)
                closeOn 1.0 1e-12 expected.DeterminantLn (Cholesky.LogDeterminant(ReadOnlySpan u, order))

            property "two triangular solves solve the system" 40 (Gen.two (between 1 60))
            <| fun (order, columns) random ->
                let a, b = definite random order, noise random order columns
                let u, x = fst (factor width a), entries b
                Cholesky.SolveLower(ReadOnlySpan u, order, Span x, width)
                Cholesky.SolveUpper(ReadOnlySpan u, order, Span x)
                allClose 1e-11 (entries (a.LU().Solve b)) x

            property "a dependent column is named, in any units" 50 (between 3 40)
            <| fun order random ->
                let rows, dependent = noise random (3 * order) order, random.Next(2, order)
                let units = Matrix<float>.Build.Diagonal(order, order, fun _ -> 10.0 ** float (random.Next(-40, 40)))
                let failure () = snd (factor width (units * rows.TransposeThisAndMultiply rows * units))
                Expect.equal (failure ()) -1 "Independent columns"
                rows.SetColumn(dependent, rows.Column 0 - 2.0 * rows.Column(dependent - 1))
                Expect.equal (failure ()) dependent "The failed column"
        ]

[<Tests>]
let tests =
    testList
        "Cholesky"
        [
            yield! Enum.GetValues<Width>() |> Seq.map atWidth

            property "the inverse equals Math.NET's" 30 (between 1 70)
            <| fun order random ->
                let a = definite random order
                let u = fst (factor Width.Best a)
                Cholesky.Invert(Span u, order, Span(Array.zeroCreate (order * order)))
                allClose 1e-11 (entries (a.Inverse())) u

            test "a determinant past the range of a double keeps its logarithm" {
                for variance in [ 1e-90; 1e90 ] do
                    let u = fst (factor Width.Best (Matrix<float>.Build.DenseDiagonal(200, variance)))
                    close 1e-14 (200.0 * log variance) (Cholesky.LogDeterminant(ReadOnlySpan u, 200))
            }

            test "factoring allocates nothing" {
                for order in [ 4; 100 ] do
                    let a, work = entries (definite (Random 3) order), Array.zeroCreate<float>(order * order)

                    let allocated () =
                        let mutable failed = 0
                        let start = GC.GetAllocatedBytesForCurrentThread()
                        a.CopyTo(work, 0)
                        Cholesky.TryFactor(Span work, order, &failed) |> ignore
                        GC.GetAllocatedBytesForCurrentThread() - start

                    allocated () |> ignore // the thread takes its scratch space once
                    Expect.equal (allocated ()) 0L "Bytes"
            }
        ]
