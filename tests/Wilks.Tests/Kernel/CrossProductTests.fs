module Wilks.Tests.CrossProductTests

open System
open Expecto
open FsCheck.FSharp
open Wilks.Kernel

let private reduce threads width (rows: float array array) =
    Reduction.Of(ReadOnlySpan(Array.concat rows), rows[0].Length, threads, width)

let private matches (rows: float array array) (moments: Moments) =
    Expect.equal moments.Count (float rows.Length) "The count"
    allClose 1e-12 (meanOfRows rows) (moments.Mean.ToArray())
    allClose 1e-12 (entries (scatterOfRows rows)) (moments.Scatter.ToArray())

let private atWidth (width: Width) =
    testList
        (string width)
        [
            property "equals Math.NET and the plain loops" 60 (Gen.zip (between 2 300) (between 1 60))
            <| fun (n, p) random ->
                let rows = anyRows random n p
                let moments = reduce 1 width rows
                matches rows moments
                allClose 1e-13 ((reduce 1 Width.Scalar rows).Scatter.ToArray()) (moments.Scatter.ToArray())

            property "A'B equals Math.NET" 40 (Gen.three (between 1 200))
            <| fun (depth, m, n) random ->
                let a, b, c = noise random depth m, noise random depth n, Array.create (m * n) nan
                Product.Compute(ReadOnlySpan(entries a), m, ReadOnlySpan(entries b), n, Span c, width)
                allClose 1e-13 (entries (a.TransposeThisAndMultiply b)) c

            test "an offset of 1e8 costs no digits" {
                // Multiples of 1/1024 take the offset without rounding.
                let rows = anyRows (Random 1) 50_000 5 |> Array.map (Array.map (fun x -> round (1024.0 * x) / 1024.0))
                let shifted = reduce 2 width (Array.map (Array.map ((+) 1e8)) rows)
                allClose 1e-12 (entries (scatterOfRows rows)) (shifted.Scatter.ToArray())
                allClose 1e-12 (meanOfRows rows) (shifted.MeanLess(ReadOnlySpan(Array.create 5 1e8)))
            }
        ]

[<Tests>]
let tests =
    testList
        "cross-product"
        [
            yield! Enum.GetValues<Width>() |> Seq.map atWidth

            test "the bits do not depend on the number of threads" {
                let rows = anyRows (Random 2) 60_000 20

                let bits threads =
                    (reduce threads Width.Best rows |> fun m -> m.Mean.ToArray(), m.Scatter.ToArray())

                matches rows (reduce 3 Width.Best rows)
                Expect.allEqual (List.map bits [ 2; 3; 8 ]) (bits 1) "The moments"
            }

            property "merged moments are those of the joined rows" 60 (Gen.three (between 1 40))
            <| fun (first, second, p) random ->
                let a, b = anyRows random first p, anyRows random second p
                matches (Array.append a b) ((reduce 1 Width.Best a).Merge(reduce 1 Width.Best b))

            test "a constant column has a scatter of exactly zero" {
                let moments = reduce 1 Width.Best [| for i in 1..999 -> [| 0.1; float i |] |]
                Expect.equal (moments.Scatter.ToArray()[..2]) [| 0.0; 0.0; 0.0 |] "Its entries"
            }

            test "a broken row is refused" {
                Expect.throwsT<ArgumentException>
                    (fun () -> Moments.Of(ReadOnlySpan [| 1.0; 2.0; 3.0 |], 2) |> ignore)
                    ""
            }
        ]
