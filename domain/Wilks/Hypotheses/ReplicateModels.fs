/// Roy's (2009) comparison of methods that are each measured several times: Σ = B ⊗ J + W ⊗ I, with B between people and W
/// within them. W is diagonal unless the replicates are crossed. Each step down makes W, then B, then the means alike for all methods.
module internal Wilks.ReplicateModels

open Wilks.Kernel

type Likeness =
    | Precision
    | PrecisionAndSpread
    | Everything

/// Each column's method, and its place among that method's replicates.
type private Layout = { MethodOf: int array; OccasionOf: int array; Crossed: bool }

let private patternOf (layout: Layout) (methods: int) (likeness: Likeness) : LinearMap * LinearMap =
    let p, method = layout.MethodOf.Length, layout.MethodOf
    let together i j = i = j || (layout.Crossed && layout.OccasionOf[i] = layout.OccasionOf[j])

    let indicator (holds: int -> int -> bool) =
        Array.init (p * p) (fun entry -> if holds (entry / p) (entry % p) then 1.0 else 0.0)

    let covariances =
        if likeness = Precision then
            let basis =
                [|
                    for a in 0 .. methods - 1 do
                        for b in a .. methods - 1 do
                            indicator (fun i j -> min method[i] method[j] = a && max method[i] method[j] = b)
                    indicator (=)
                    if layout.Crossed then
                        indicator (fun i j -> i <> j && together i j)
                |]

            LinearMap.OfBasis(basis, p * p)
        else
            let flag (holds: bool) = if holds then 1 else 0

            LinearPattern.CovarianceLabels(
                p,
                1,
                fun _ i j -> label 0 (flag (method[i] = method[j])) (flag (together i j))
            )

    LinearPattern.MeanLabels(p, 1, fun _ j -> if likeness = Everything then 0L else int64 method[j]), covariances

/// Helmert's rotation of each method's replicates, and then of the methods wherever they are alike.
let private closedForm (frame: Frame) (sets: int array array) (crossed: bool) (likeness: Likeness) : ClosedForm =
    let totals = Array.map Array.head sets
    let occasions = if crossed then Array.tail (Array.transpose sets) else [||]
    let each (intercept: Intercept) (columns: int seq) = [| for column in columns -> Replica([| column |], intercept) |]

    let between =
        match likeness with
        | Precision -> [ [| Replica(totals, Intercept.Own) |] ]
        | PrecisionAndSpread -> [ each Intercept.Own totals[..0]; each Intercept.Own totals[1..] ]
        | Everything -> [ each Intercept.Own totals[..0]; each Intercept.Zero totals[1..] ]

    let within =
        if crossed then
            [
                each Intercept.Zero (Array.map Array.head occasions)
                each Intercept.Zero (Array.collect Array.tail occasions)
            ]
        else
            [ each Intercept.Zero (Array.collect Array.tail sets) ]

    let acrossMethods = if likeness = Precision then occasions else Array.append [| totals |] occasions
    let rotation = Helmert(frame.P, acrossMethods).Matrix.Times(Helmert(frame.P, sets).Matrix)

    ClosedForm(
        DenseRotation rotation,
        [|
            for g in frame.AllGroups do
                for replicas in between @ within -> Stage([| g |], [||], replicas)
        |]
    )

let build (frame: Frame) (forms: Forms) (likeness: Likeness) : Model =
    let sets = SymmetricModels.checkedSets frame forms

    require
        (sets.Length > 1)
        "Methods can be compared only if there are two or more. Give each its own set of replicates."

    let layout =
        {
            MethodOf = Array.zeroCreate frame.P
            OccasionOf = Array.zeroCreate frame.P
            Crossed = forms.IsCrossed
        }

    for method, set in Array.indexed sets do
        for occasion, column in Array.indexed set do
            layout.MethodOf[column] <- method
            layout.OccasionOf[column] <- occasion

    let means, covariances = patternOf layout sets.Length likeness

    // The methods' means have one variance only if each is over as many replicates.
    let isBalanced = sets |> Array.forall (fun set -> set.Length = sets[0].Length)

    let closed: ClosedForm | null =
        if isBalanced || likeness = Precision then
            closedForm frame sets forms.IsCrossed likeness
        else
            null

    Model(LinearPattern(frame.P, frame.K, means.Repeat frame.K, covariances.Repeat frame.K), closed)
