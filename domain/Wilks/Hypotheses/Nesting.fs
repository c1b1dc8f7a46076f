namespace Wilks

open Wilks.Kernel

/// A hypothesis that has been checked against the variables.
[<NoComparison; NoEquality>]
type internal CompiledModel =
    {
        Name: string
        Hypothesis: Hypothesis
        Model: Model
    }

    static member Of(frame: Frame, hypothesis: Hypothesis) : CompiledModel =
        {
            Name = Compile.name frame.K hypothesis
            Hypothesis = hypothesis
            Model = Compile.build frame hypothesis
        }

/// What follows from two models and the sizes of the groups alone, before any score is seen.
module internal Nesting =
    let verify (inner: CompiledModel) (outer: CompiledModel) : unit =
        if not (outer.Model.Pattern.Contains inner.Model.Pattern) then
            let remedy =
                if inner.Model.Pattern.Contains outer.Model.Pattern then
                    "It is the other way round: swap them."
                else
                    "Neither contains the other, so no likelihood-ratio test compares them. Test each against a model that contains both."

            refuse $"The null model {inner.Name} is not nested in the alternative {outer.Name}. {remedy}"

    /// The exact law on complete data, if both models have a closed form.
    let law (inner: CompiledModel) (outer: CompiledModel) (counts: float array) (reduction: int) : NullLaw option =
        match inner.Model.ClosedForm, outer.Model.ClosedForm with
        | NonNull small, NonNull large ->
            Some(NullLaw.Between(small.Blocks(counts, reduction), large.Blocks(counts, reduction)))
        | _ -> None

    /// What Bartlett's modification takes from each N_g. Gleser and Olkin recommend it where groups' covariances are
    /// compared: 1 against the free model, and one more for each column that is given, against a design.
    let bartlettReduction (inner: CompiledModel) (outer: CompiledModel) (counts: float array) : int option =
        let small, large = inner.Model, outer.Model

        if counts.Length > 1 && small.Pattern.CovarianceParameters < large.Pattern.CovarianceParameters then
            match small.Sharing, large.Sharing with
            | NonNull _, NonNull design when design.SharedColumns = 0 -> Some 1
            | NonNull pooled, NonNull design when pooled.HasOneCovariance -> Some(design.SharedColumns + 1)
            | _, _ -> None
            |> Option.filter (fun reduction -> Array.min counts > float reduction)
        else
            None

    let pair (inner: CompiledModel) (outer: CompiledModel) (counts: float array) : NestedModels =
        NestedModels(inner.Model, outer.Model, defaultArg (bartlettReduction inner outer counts) 0)

    /// The smallest group of a closed-form model that has too few rows, and the number that it needs.
    let shortfall (model: Model) (counts: float array) : (int * int64) option =
        let suffices (sizes: float array) =
            match model.ClosedForm with
            | Null -> true
            | NonNull form ->
                form.Blocks sizes |> Array.forall (fun block -> block.DegreesOfFreedom >= float block.Dimension)

        if suffices counts then
            None
        else
            let needed = Seq.initInfinite float |> Seq.find (fun size -> suffices (Array.map (max size) counts))
            Some(counts |> Array.indexed |> Array.minBy snd |> fst, int64 needed)
