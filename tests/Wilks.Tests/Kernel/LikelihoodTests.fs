module Wilks.Tests.LikelihoodTests

open System
open System.Threading
open Expecto
open FsCheck.FSharp
open MathNet.Numerics.LinearAlgebra
open Wilks
open Wilks.Kernel

/// Few patterns of missing values and many take different paths.
let private shapes = Gen.zip (between 2 5) (Gen.elements [ 0.0; 0.03; 0.3 ])

let private setUp (p, share) random hypothesis =
    let rows = anyRows random 60 p |> withGaps random share
    let data = summarise rows
    rows, data, Compile.build (Frame.Of data) hypothesis, Likelihood(data.Sample, Array.zeroCreate p)

let private toeplitz = Patterned(Means.Linear, Covariances.Toeplitz)

/// Parameters far from the maximum, with a dominant diagonal.
let private somewhere (pattern: LinearPattern) (random: Random) =
    Array.init pattern.Parameters (fun i -> if i = pattern.Mean.Parameters then 3.0 else 0.4 * random.NextDouble())

let private derivative (f: float array -> float array) (x: float array) (i: int) =
    let step = 1e-5
    let at sign = f (Array.updateAt i (x[i] + sign * step) x)
    Array.map2 (fun above below -> (above - below) / (2.0 * step)) (at 1.0) (at -1.0)

[<Tests>]
let tests =
    testList
        "likelihood"
        [
            property "it is the sum of the rows' log densities" 30 shapes
            <| fun (p, share) random ->
                let rows, _, _, likelihood = setUp (p, share) random Unrestricted
                let mean, covariance = (noise random 1 p).Row 0, definite random p

                let deviance (row: float array) =
                    match [| 0 .. p - 1 |] |> Array.filter (fun j -> not (Double.IsNaN row[j])) with
                    | [||] -> 0.0
                    | seen ->
                        let margin =
                            Matrix<float>.Build.Dense(seen.Length, seen.Length, fun i j -> covariance[seen[i], seen[j]])

                        let e = vectorOf [ for j in seen -> row[j] - mean[j] ]
                        log ((2.0 * Math.PI * margin).Determinant()) + e * margin.Solve e

                let evaluation = nonNull (likelihood.At(Estimate(p, mean.ToArray(), entries covariance)))
                close 1e-11 (Array.sumBy deviance rows) evaluation.Deviance

            property "the gradient and the Hessian match finite differences" 30 shapes
            <| fun shape random ->
                let _, _, model, likelihood = setUp shape random toeplitz
                let pattern, theta = model.Pattern.UsualTangent, somewhere model.Pattern.UsualTangent random
                let at (x: float array) = nonNull (likelihood.At(pattern.Apply(ReadOnlySpan x)))

                let gradient x =
                    let g = (at x).Gradient

                    Array.append
                        (pattern.Mean.Adjoint(ReadOnlySpan g.Mean))
                        (pattern.Covariance.Adjoint(ReadOnlySpan g.Covariance))

                let numerically f = Array.init theta.Length (derivative f theta) |> Array.concat
                allClose 1e-7 (numerically (fun x -> [| -(at x).Deviance / 2.0 |])) (gradient theta)
                let hessian = Curvature.Observed(likelihood, pattern, (at theta).Point, Work.Alone)
                allClose 1e-7 (numerically (gradient >> Array.map (~-))) hessian.Values

            test "so does the Hessian of a large sample, whose strata are taken in several lots" {
                // The first rows share a few patterns, and the others have one each.
                let random, p = Random 29, 30
                let shared = anyRows random 400 p |> Array.mapi (fun i -> Array.updateAt (i % 7) nan)
                let data = summarise (Array.append shared (anyRows random 16_000 p |> withGaps random 0.35))
                let likelihood = Likelihood(data.Sample, Array.zeroCreate p)
                let pattern = (Compile.build (Frame.Of data) Unrestricted).Pattern.UsualTangent
                let point = Estimate(p, (noise random 1 p).Row(0).ToArray(), entries (definite random p))
                let direction = Array.init pattern.Parameters (fun _ -> 0.01 * gaussian random)

                let descent (length: float array) =
                    let g =
                        (nonNull (likelihood.At(point.Plus(length[0], pattern.Apply(ReadOnlySpan direction))))).Gradient

                    Array.append
                        (pattern.Mean.Adjoint(ReadOnlySpan g.Mean))
                        (pattern.Covariance.Adjoint(ReadOnlySpan g.Covariance))
                    |> Array.map (~-)

                let hessian = Curvature.Observed(likelihood, pattern, point, Work.Alone)
                allClose 1e-7 (derivative descent [| 0.0 |] 0) (hessian.Times(ReadOnlySpan direction))
            }

            test "rows have Mahalanobis's distances, over several blocks and threads" {
                let random, p = Random 30, 160
                let scores = anyRows random 1000 p |> withGaps random 0.002
                let mean, covariance = (noise random 1 p).Row 0, definite random p

                let distance (row: float array) =
                    let seen = [| 0 .. p - 1 |] |> Array.filter (fun j -> not (Double.IsNaN row[j]))

                    let margin =
                        Matrix<float>.Build.Dense(seen.Length, seen.Length, fun i j -> covariance[seen[i], seen[j]])

                    let e = vectorOf [ for j in seen -> row[j] - mean[j] ]
                    e * margin.Cholesky().Solve e

                let rows = scores |> Array.map (fun row -> Row(0, row, 1.0, 1.0))
                let actual = Residuals(Estimate(p, mean.ToArray(), entries covariance)).Distances rows
                allClose 1e-11 [ for i in 0..37..999 -> distance scores[i] ] [ for i in 0..37..999 -> actual[i] ]
            }

            property "Helmert's running sums equal his matrix, both ways" 30 (between 3 40)
            <| fun p random ->
                let sets = Array.init p id |> Array.randomShuffleWith random |> Array.splitInto 3
                let q = Matrix<float>.Build.Dense(p, p)

                for set in sets do
                    for i, column in Array.indexed set do
                        q[set[0], column] <- 1.0 / sqrt (float set.Length)

                        for j in 0 .. (if i = 0 then -1 else i) do
                            q[column, set[j]] <- (if j < i then 1.0 else -float i) / sqrt (float (i * (i + 1)))

                let helmert, s = Helmert(p, sets), definite random p
                allClose 1e-14 (entries q) helmert.Matrix.Values
                allClose 1e-13 (entries (q * s * q.Transpose())) (helmert.Turn(Dense(p, p, entries s))).Values
                allClose 1e-13 (entries (q.Transpose() * s * q)) (helmert.TurnBack(Dense(p, p, entries s))).Values

            test "the information is a sum over rows, both by entries and by strata that fill several stacks" {
                let random, p = Random 28, 10
                let rows = anyRows random 900 p |> withGaps random 0.35
                let data, covariance = summarise rows, definite random p
                Expect.isGreaterThan data.Sample.Strata.Count (Blocking.StackedStrata p) "Patterns"

                let precision (row: float array) =
                    let seen =
                        [|
                            for j in 0 .. p - 1 do
                                if not (Double.IsNaN row[j]) then
                                    j
                        |]

                    let e = Matrix<float>.Build.Dense(seen.Length, p, fun i j -> if seen[i] = j then 1.0 else 0.0)
                    e.TransposeThisAndMultiply((e * covariance).TransposeAndMultiply(e).Inverse()) * e

                // Tau-equivalence has bases of one entry and of many. They come in order of first appearance.
                let unit i = Matrix<float>.Build.Dense(p, p, fun r c -> if r = i && c = i then 1.0 else 0.0)
                let bases = unit 0 :: (1.0 - Matrix<float>.Build.DenseIdentity p) :: List.map unit [ 1 .. p - 1 ]
                let products = [ for row in rows -> List.map ((*) (precision row)) bases ]

                let expected =
                    [
                        for g in 0..p do
                            for h in 0..p -> products |> List.sumBy (fun kg -> (kg[g] * kg[h]).Trace() / 2.0)
                    ]

                let pattern = (Compile.build (Frame.Of data) (Patterned(Means.Free, Covariances.TauEquivalent))).Pattern
                let point = Estimate(p, Array.zeroCreate p, entries covariance)

                let struct (ofMeans, actual) =
                    Curvature.Information(data.Sample, pattern.UsualTangent, point, Work.Alone)

                allClose 1e-11 (entries (rows |> Array.map precision |> Array.reduce (+))) ofMeans.Values

                Expect.isTrue (EntryCurvature.Pays(data.Sample, pattern.UsualTangent, point, 0)) "By entries"
                allClose 1e-11 expected actual.Values

                let strata, margins = data.Sample.Lifted[0], Margins(point.CovarianceOf 0)
                let byStrata = TraceForm(pattern.UsualTangent, pattern.UsualTangent, 1)

                let term s =
                    let struct (own, _) = margins.Of(strata[s]).Value
                    TraceTerm(strata[s].Count / 2.0, own, own)

                byStrata.Add(0, strata.Length, term)
                allClose 1e-11 expected byStrata.Result.Values
            }

            property
                "EM never lowers it"
                30
                (Gen.zip shapes (Gen.elements [ Unrestricted; Parallel AllColumns; toeplitz ]))
            <| fun ((p, share), hypothesis) random ->
                let _, data, model, likelihood = setUp (p, share) random hypothesis
                let em = Em(likelihood, model, Effort.Full Work.Alone)
                let start = nonNull (likelihood.At(Estimate(p, Array.zeroCreate p, Dense.Identity(p).Values)))

                let path =
                    [ 1..15 ] |> List.scan (fun current _ -> nonNull (em.Step current)) start |> List.map _.Deviance

                Expect.isLessThan path[1] path[0] "The first step"

                for before, after in List.pairwise (path @ [ -2.0 * (fitOf hypothesis data).LogLikelihood ]) do
                    Expect.isLessThanOrEqual after (before + 1e-12 * abs before) "The deviance"

            property "scoring takes one step where an explicit estimate exists" 30 anyForms
            <| fun forms random ->
                let p = widthOf forms
                let _, data, model, likelihood = setUp (p, 0.0) random (Parallel forms)
                let expected = fitOf (Parallel forms) data

                let ascent = Ascent(likelihood, model.Pattern, expected.Identification, Effort.Full Work.Alone)

                let start = Estimate(p, Array.zeroCreate p, Dense.Identity(p).Scaled(30.0).Values)
                let solution = ascent.Run(nonNull (likelihood.At start), Algorithm.Scoring)
                Expect.equal (solution.Iterations, solution.Stop) (1, Stop.Converged) "The fit"
                close 1e-12 (-2.0 * expected.LogLikelihood) solution.Deviance
        ]
