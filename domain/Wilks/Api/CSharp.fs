// The C# facade. It only forwards, and shows no F# list, option, function or result.
namespace Wilks

open System.Collections.Generic
open System.Runtime.InteropServices
open MathNet.Numerics.LinearAlgebra

[<AutoOpen>]
module internal Forwarding =
    let orDefault (settings: Settings | null) : Settings = settings |> Option.ofObj |> Option.defaultWith Settings

    let listOf (items: IEnumerable<'T> | null) : 'T list =
        match items with
        | Null -> []
        | NonNull some -> List.ofSeq some

    let formsOf (sets: IEnumerable<string array> | null) (crossed: bool) : Forms =
        match listOf sets |> List.map List.ofArray with
        | [] -> AllColumns
        | named -> if crossed then Crossed named else Sets named

    let subtestsOf (shared: IEnumerable<struct (string array * string array)> | null) : Subtest list =
        [
            for struct (columns, groups) in listOf shared ->
                { Columns = List.ofArray columns; Groups = List.ofArray groups }
        ]

    let designOf (anchor: IEnumerable<string> | null) shared : Design =
        match listOf anchor, subtestsOf shared with
        | [], [] -> NoAnchor
        | common, [] -> Anchor common
        | common, subtests -> Shared(common, subtests)

/// The same people take every form. Without sets, all columns are one set; crossed sets are Votaw's type II.
[<AbstractClass; Sealed>]
type Symmetry =
    /// Are the forms parallel?
    static member Test
        (
            data: Summary,
            [<Optional>] sets: IEnumerable<string array> | null,
            [<Optional>] crossed: bool,
            [<Optional>] settings: Settings | null
        ) : SymmetryAnalysis =
        Symmetry.testWith (orDefault settings) (formsOf sets crossed) data

    /// Exact critical values for one sample size, or for one in each group.
    static member Critical
        (alpha: float, sets: IEnumerable<string array>, sizes: IEnumerable<int64>, [<Optional>] crossed: bool)
        : CriticalValues =
        Symmetry.critical alpha (formsOf sets crossed) (List.ofSeq sizes)

/// Each group takes its own form. Each shared subtest is a pair of its columns and its groups.
[<AbstractClass; Sealed>]
type Groups =
    /// Are the groups' forms interchangeable?
    static member Test
        (
            data: Summary,
            [<Optional>] anchor: IEnumerable<string> | null,
            [<Optional>] shared: IEnumerable<struct (string array * string array)> | null,
            [<Optional>] settings: Settings | null
        ) : Analysis =
        Groups.testWith (orDefault settings) (designOf anchor shared) data

    /// Exact critical values for groups of these sizes, which are named 1, 2 and so on.
    static member Critical
        (
            alpha: float,
            variables: IEnumerable<string>,
            sizes: IEnumerable<int64>,
            [<Optional>] anchor: IEnumerable<string> | null,
            [<Optional>] shared: IEnumerable<struct (string array * string array)> | null
        ) : CriticalValues =
        Groups.critical alpha (List.ofSeq variables) (designOf anchor shared) (List.ofSeq sizes)

/// Any hypothesis, and any nested pair.
[<AbstractClass; Sealed>]
type Models =
    /// Fits a model by maximum likelihood.
    static member Fit(data: Summary, model: Hypothesis, [<Optional>] settings: Settings | null) : FitReport =
        Models.fitWith (orDefault settings) model data

    /// Compares two nested models. The result's Headline is their likelihood ratio.
    static member Compare
        (data: Summary, hypothesis: Hypothesis, alternative: Hypothesis, [<Optional>] settings: Settings | null)
        : Analysis =
        Models.compareWith (orDefault settings) hypothesis alternative data

/// Power and sample size, for any nested pair.
[<AbstractClass; Sealed>]
type Power =
    /// Reads a population file, or pilot data in any format.
    static member ReadPopulation(path: string, [<Optional>] options: ReadOptions | null) : Population =
        Population.ofFileWith (options |> Option.ofObj |> Option.defaultWith (fun () -> ReadOptions())) path

    /// Takes pilot data's estimates for the truth.
    static member PopulationFromPilot(pilot: Summary) : Population = Population.ofPilot pilot

    /// The power with n people in all.
    static member At
        (
            population: Population,
            hypothesis: Hypothesis,
            alternative: Hypothesis,
            n: int64,
            [<Optional>] settings: Settings | null
        ) : PowerAnalysis =
        Power.atWith (orDefault settings) n hypothesis alternative population

    /// The number of people for a target power.
    static member SampleSize
        (
            population: Population,
            hypothesis: Hypothesis,
            alternative: Hypothesis,
            target: float,
            [<Optional>] settings: Settings | null
        ) : PowerAnalysis =
        Power.sampleSizeWith (orDefault settings) target hypothesis alternative population

/// Linear conversions between forms. Several columns mean their sum.
[<AbstractClass; Sealed>]
type Equate =
    /// From one score to another in one sample; by default under the unrestricted model.
    static member Columns
        (
            data: Summary,
            source: IEnumerable<string>,
            target: IEnumerable<string>,
            [<Optional>] model: Hypothesis | null,
            [<Optional>] settings: Settings | null
        ) : Equating =
        Equate.columnsWith
            (orDefault settings)
            (defaultIfNull Unrestricted model)
            (List.ofSeq source)
            (List.ofSeq target)
            data

    /// From one group's form to another's, through an anchor.
    static member Groups
        (
            data: Summary,
            anchor: IEnumerable<string>,
            score: IEnumerable<string>,
            source: string,
            target: string,
            [<Optional>] settings: Settings | null
        ) : Equating =
        Equate.groupsWith (orDefault settings) (List.ofSeq anchor) (List.ofSeq score) source target data

/// Checks this installation on random designs.
[<AbstractClass; Sealed>]
type Verification =
    /// Runs so many cases, with the seed of the settings.
    static member Run(cases: int, [<Optional>] settings: Settings | null) : VerificationReport =
        Verification.run (orDefault settings) cases

/// Every hypothesis, for C#. The cases of Hypothesis say what each one claims.
[<AbstractClass; Sealed>]
type Hypotheses =
    /// Any means and covariances.
    static member Unrestricted: Hypothesis = Hypothesis.Unrestricted

    /// All groups have the same means and covariances.
    static member GroupsAlike: Hypothesis = Hypothesis.GroupsAlike

    /// All groups have the same covariances.
    static member CommonCovariance: Hypothesis = Hypothesis.CommonCovariance

    /// Equal means, variances and covariances within sets of forms.
    static member Parallel
        ([<Optional>] sets: IEnumerable<string array> | null, [<Optional>] crossed: bool)
        : Hypothesis =
        Hypothesis.Parallel(formsOf sets crossed)

    /// Equal variances and covariances within sets of forms.
    static member EqualCovariances
        ([<Optional>] sets: IEnumerable<string array> | null, [<Optional>] crossed: bool)
        : Hypothesis =
        Hypothesis.EqualCovariances(formsOf sets crossed)

    /// Parallel forms, with the same means and covariances in every group.
    static member ParallelAndAlike
        ([<Optional>] sets: IEnumerable<string array> | null, [<Optional>] crossed: bool)
        : Hypothesis =
        Hypothesis.ParallelAndAlike(formsOf sets crossed)

    /// Parallel forms, with the same covariances in every group.
    static member ParallelWithCommonCovariance
        ([<Optional>] sets: IEnumerable<string array> | null, [<Optional>] crossed: bool)
        : Hypothesis =
        Hypothesis.ParallelWithCommonCovariance(formsOf sets crossed)

    /// The same covariances in all groups, and the same means on the anchor.
    static member CommonCovarianceAndAnchorMean(anchor: IEnumerable<string>) : Hypothesis =
        Hypothesis.CommonCovarianceAndAnchorMean(List.ofSeq anchor)

    /// The same means and covariances on the anchor.
    static member AnchorAlike(anchor: IEnumerable<string>) : Hypothesis = Hypothesis.AnchorAlike(List.ofSeq anchor)

    /// The same covariances on the anchor.
    static member CommonAnchorCovariance(anchor: IEnumerable<string>) : Hypothesis =
        Hypothesis.CommonAnchorCovariance(List.ofSeq anchor)

    /// Groups are alike on the anchor, and on each pair of shared columns and their groups.
    static member SubtestsAlike
        (anchor: IEnumerable<string>, shared: IEnumerable<struct (string array * string array)>)
        : Hypothesis =
        Hypothesis.SubtestsAlike(List.ofSeq anchor, subtestsOf shared)

    /// MEAN/COVARIANCE, such as "equal/compound", or the path of a model file.
    static member Parse(model: string) : Hypothesis = Hypothesis.parse model

    /// Equal labels are equal parameters, and "0" is a fixed zero.
    static member FromLabels(means: IEnumerable<string>, covariances: IEnumerable<string array>) : Hypothesis =
        Patterned(Means.Labels(List.ofSeq means), Covariances.Labels [ for row in covariances -> List.ofArray row ])

    /// μ = Zβ and Σ = Σ σ_g G_g.
    static member FromBases(means: Matrix<float>, covariances: IEnumerable<Matrix<float>>) : Hypothesis =
        Patterned(Means.Basis means, Covariances.Basis(List.ofSeq covariances))
