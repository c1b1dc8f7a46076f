// The part of the C# facade that builds hypotheses.
namespace Wilks

open System.Collections.Generic
open System.Runtime.InteropServices
open MathNet.Numerics.LinearAlgebra

/// Every hypothesis, for C#. The cases of Hypothesis say what each one claims.
[<AbstractClass; Sealed>]
type Hypotheses =
    /// Any means and covariances.
    static member Unrestricted: Hypothesis = Hypothesis.Unrestricted

    /// All groups have the same means and covariances.
    static member GroupsAlike: Hypothesis = Hypothesis.GroupsAlike

    /// All groups have the same covariances.
    static member CommonCovariance: Hypothesis = Hypothesis.CommonCovariance

    /// <summary>Equal means, variances and covariances within sets of forms.</summary>
    /// <param name="sets">The sets of interchangeable columns; with none, all columns are one set.</param>
    /// <param name="crossed">Whether the i-th columns of the sets belong to the same occasion.</param>
    static member Parallel
        ([<Optional>] sets: IEnumerable<string array> | null, [<Optional>] crossed: bool)
        : Hypothesis =
        Hypothesis.Parallel(formsOf sets crossed)

    /// <summary>Equal variances and covariances within sets of forms.</summary>
    /// <param name="sets">The sets of interchangeable columns; with none, all columns are one set.</param>
    /// <param name="crossed">Whether the i-th columns of the sets belong to the same occasion.</param>
    static member EqualCovariances
        ([<Optional>] sets: IEnumerable<string array> | null, [<Optional>] crossed: bool)
        : Hypothesis =
        Hypothesis.EqualCovariances(formsOf sets crossed)

    /// <summary>Parallel forms, with the same means and covariances in every group.</summary>
    /// <param name="sets">The sets of interchangeable columns; with none, all columns are one set.</param>
    /// <param name="crossed">Whether the i-th columns of the sets belong to the same occasion.</param>
    static member ParallelAndAlike
        ([<Optional>] sets: IEnumerable<string array> | null, [<Optional>] crossed: bool)
        : Hypothesis =
        Hypothesis.ParallelAndAlike(formsOf sets crossed)

    /// <summary>Parallel forms, with the same covariances in every group.</summary>
    /// <param name="sets">The sets of interchangeable columns; with none, all columns are one set.</param>
    /// <param name="crossed">Whether the i-th columns of the sets belong to the same occasion.</param>
    static member ParallelWithCommonCovariance
        ([<Optional>] sets: IEnumerable<string array> | null, [<Optional>] crossed: bool)
        : Hypothesis =
        Hypothesis.ParallelWithCommonCovariance(formsOf sets crossed)

    /// <summary>The same covariances in all groups, and the same means on the anchor.</summary>
    /// <param name="anchor">The columns that all groups take in the same form.</param>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    static member CommonCovarianceAndAnchorMean(anchor: IEnumerable<string>) : Hypothesis =
        Hypothesis.CommonCovarianceAndAnchorMean(Guard.each "anchor" anchor)

    /// <summary>The same means and covariances on the anchor.</summary>
    /// <param name="anchor">The columns that all groups take in the same form.</param>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    static member AnchorAlike(anchor: IEnumerable<string>) : Hypothesis =
        Hypothesis.AnchorAlike(Guard.each "anchor" anchor)

    /// <summary>The same covariances on the anchor.</summary>
    /// <param name="anchor">The columns that all groups take in the same form.</param>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    static member CommonAnchorCovariance(anchor: IEnumerable<string>) : Hypothesis =
        Hypothesis.CommonAnchorCovariance(Guard.each "anchor" anchor)

    /// <summary>Groups are alike on the anchor, and on each pair of shared columns and their groups.</summary>
    /// <param name="anchor">The columns that all groups take in the same form.</param>
    /// <param name="shared">Each subtest that only some groups share: its columns, and those groups.</param>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    static member SubtestsAlike
        (anchor: IEnumerable<string>, shared: IEnumerable<struct (string array * string array)>)
        : Hypothesis =
        Hypothesis.SubtestsAlike(Guard.each "anchor" anchor, subtestsOf (Guard.present "shared" shared))

    /// <summary>MEAN/COVARIANCE, such as "equal/compound", or the path of a model file.</summary>
    /// <param name="model">MEAN/COVARIANCE, or the path of a model file.</param>
    /// <exception cref="T:Wilks.DesignException">The text names no model.</exception>
    /// <exception cref="T:Wilks.InputException">The model file is faulty.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    static member Parse(model: string) : Hypothesis = Hypothesis.parse model

    /// <summary>Equal labels are equal parameters, and "0" is a fixed zero.</summary>
    /// <param name="means">The pattern of the means.</param>
    /// <param name="covariances">The pattern of the covariances.</param>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    static member FromLabels(means: IEnumerable<string>, covariances: IEnumerable<string array>) : Hypothesis =
        Patterned(
            Means.Labels(Guard.each "means" means),
            Covariances.Labels [ for row in Guard.each "covariances" covariances -> List.ofArray row ]
        )

    /// <summary>μ = Zβ and Σ = Σ σ_g G_g.</summary>
    /// <param name="means">The pattern of the means.</param>
    /// <param name="covariances">The pattern of the covariances.</param>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    static member FromBases(means: Matrix<float>, covariances: IEnumerable<Matrix<float>>) : Hypothesis =
        Patterned(Means.Basis(Guard.present "means" means), Covariances.Basis(Guard.each "covariances" covariances))

    /// <summary>A model of forms that the groups took in the orders that their names spell.</summary>
    /// <param name="model">What is equal, beyond order and practice.</param>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    static member Counterbalanced(model: OrderModel) : Hypothesis =
        Hypothesis.Counterbalanced(Guard.present "model" model)

    /// <summary>A pattern whose means, covariances or both have the same values in all groups.</summary>
    /// <param name="pattern">A pattern from Parse, FromLabels or FromBases.</param>
    /// <param name="means">Whether the groups share its means.</param>
    /// <param name="covariances">Whether they share its covariances.</param>
    /// <exception cref="T:Wilks.DesignException">The hypothesis is no pattern.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    static member Common(pattern: Hypothesis, means: bool, covariances: bool) : Hypothesis =
        let ofMeans (own: Means) = if means && not own.IsCommon then Means.Common own else own
        let ofCovariances (own: Covariances) = if covariances && not own.IsCommon then Covariances.Common own else own

        match Guard.hypothesis "pattern" pattern with
        | Patterned(m, c) -> Patterned(ofMeans m, ofCovariances c)
        | NamedPattern(name, columns, m, c) -> NamedPattern(name, columns, ofMeans m, ofCovariances c)
        | other -> refuse $"Only a pattern can be made common, and {other} is none."

    /// <summary>Each set is one method's exchangeable replicates.</summary>
    /// <param name="sets">The sets of interchangeable columns; with none, all columns are one set.</param>
    /// <param name="crossed">Whether the i-th columns of the sets belong to the same occasion.</param>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    static member Replicated(sets: IEnumerable<string array>, [<Optional>] crossed: bool) : Hypothesis =
        Hypothesis.Replicated(formsOf (Guard.present "sets" sets) crossed)

    /// <summary>The methods have the same variance within people.</summary>
    /// <param name="sets">The sets of interchangeable columns; with none, all columns are one set.</param>
    /// <param name="crossed">Whether the i-th columns of the sets belong to the same occasion.</param>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    static member SamePrecision(sets: IEnumerable<string array>, [<Optional>] crossed: bool) : Hypothesis =
        Hypothesis.SamePrecision(formsOf (Guard.present "sets" sets) crossed)

    /// <summary>The methods also have the same variances and covariances between people.</summary>
    /// <param name="sets">The sets of interchangeable columns; with none, all columns are one set.</param>
    /// <param name="crossed">Whether the i-th columns of the sets belong to the same occasion.</param>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    static member SameSpread(sets: IEnumerable<string array>, [<Optional>] crossed: bool) : Hypothesis =
        Hypothesis.SameSpread(formsOf (Guard.present "sets" sets) crossed)

    /// <summary>The methods also have the same mean.</summary>
    /// <param name="sets">The sets of interchangeable columns; with none, all columns are one set.</param>
    /// <param name="crossed">Whether the i-th columns of the sets belong to the same occasion.</param>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    static member Interchangeable(sets: IEnumerable<string array>, [<Optional>] crossed: bool) : Hypothesis =
        Hypothesis.Interchangeable(formsOf (Guard.present "sets" sets) crossed)
