namespace Wilks

open System.Text.Json.Serialization
open MathNet.Numerics.LinearAlgebra

// The compiler's own ToString needs reflection, which a program compiled ahead of time does not have.
[<AutoOpen>]
module internal Spelling =
    let listed (items: string seq) : string = "[" + String.concat "; " items + "]"
    let quoted (names: string list) : string = listed [ for name in names -> "\"" + name + "\"" ]

/// Which columns should be interchangeable with which, when the same people take every form.
[<JsonConverter(typeof<TextConverter>)>]
type Forms =
    /// All the columns are one set: Wilks's case.
    | AllColumns
    /// Columns are interchangeable within each set: Votaw's type I. A set of one column is an outside criterion.
    | Sets of string list list
    /// Sets of one size whose i-th columns belong to the same occasion: Votaw's type II.
    | Crossed of string list list

    /// The value as F# would write it.
    override value.ToString() : string =
        match value with
        | AllColumns -> "AllColumns"
        | Sets sets -> "Sets " + listed (List.map quoted sets)
        | Crossed sets -> "Crossed " + listed (List.map quoted sets)

/// Columns that some of the groups take in the same form.
type Subtest =
    {
        /// The columns.
        Columns: string list
        /// The groups.
        Groups: string list
    }

    /// The value as F# would write it.
    override value.ToString() : string =
        "{ Columns = " + quoted value.Columns + "; Groups = " + quoted value.Groups + " }"

/// What groups that take different forms have in common.
[<JsonConverter(typeof<TextConverter>)>]
type Design =
    /// Nothing: all the columns are compared.
    | NoAnchor
    /// These columns are the same test for all groups (Gleser and Olkin 1972).
    | Anchor of string list
    /// An anchor, which may be empty, and subtests whose groups are nested or disjoint (Gleser and Olkin 1973).
    | Shared of anchor: string list * subtests: Subtest list

    /// The value as F# would write it.
    override value.ToString() : string =
        match value with
        | NoAnchor -> "NoAnchor"
        | Anchor anchor -> "Anchor " + quoted anchor
        | Shared(anchor, subtests) -> "Shared (" + quoted anchor + ", " + listed (List.map string subtests) + ")"

/// A linear pattern for the means.
[<RequireQualifiedAccess; NoComparison>]
[<JsonConverter(typeof<TextConverter>)>]
type Means =
    /// Each column has its own mean.
    | Free
    /// One mean for all.
    | Equal
    /// A straight line over the columns' times, or over equally spaced columns if they have none.
    | Linear
    /// All are zero.
    | Zero
    /// Equal labels are equal means, and "0" is a fixed zero.
    | Labels of string list
    /// Z in μ = Zβ, with one row for each column.
    | Basis of Matrix<float>
    /// One such pattern, with the same values, for all groups.
    | Common of Means

    /// The value as F# would write it.
    override value.ToString() : string =
        match value with
        | Free -> "Free"
        | Equal -> "Equal"
        | Linear -> "Linear"
        | Zero -> "Zero"
        | Labels labels -> "Labels " + quoted labels
        | Basis z -> "Basis " + z.ToTypeString()
        | Common means -> "Common (" + string means + ")"

/// A pattern for the covariance matrix. Lags are counted on the columns' times, if they have any.
[<RequireQualifiedAccess; NoComparison>]
[<JsonConverter(typeof<TextConverter>)>]
type Covariances =
    /// Any positive definite matrix.
    | Free
    /// One variance and one covariance.
    | Compound
    /// One covariance, and free variances.
    | TauEquivalent
    /// One covariance for each lag.
    | Toeplitz
    /// One covariance for each distance around a circle.
    | Circular
    /// Independent columns.
    | Diagonal
    /// Independent columns with one variance: Mauchly's sphericity.
    | Spherical
    /// Free up to this lag, and zero beyond it.
    | Banded of lag: int
    /// Equal labels are equal entries, and "0" is a fixed zero. A lower triangle will do.
    | Labels of string list list
    /// The symmetric G_g in Σ = Σ σ_g G_g.
    | Basis of Matrix<float> list
    /// One true score, with a loading and an error variance for each form: λλ' + diag(ψ).
    | Congeneric
    /// One variance, and the correlation ρ^t between columns a time t apart.
    | Ar1
    /// The same correlations, and a variance for each column.
    | Ar1Heterogeneous
    /// Every difference of two columns has the same variance: the sphericity of repeated measures.
    | HuynhFeldt
    /// One such pattern, with the same values, for all groups.
    | Common of Covariances

    /// The value as F# would write it.
    override value.ToString() : string =
        match value with
        | Free -> "Free"
        | Compound -> "Compound"
        | TauEquivalent -> "TauEquivalent"
        | Toeplitz -> "Toeplitz"
        | Circular -> "Circular"
        | Diagonal -> "Diagonal"
        | Spherical -> "Spherical"
        | Banded lag -> "Banded " + string lag
        | Labels labels -> "Labels " + listed (List.map quoted labels)
        | Basis bases -> "Basis " + listed [ for g in bases -> g.ToTypeString() ]
        | Congeneric -> "Congeneric"
        | Ar1 -> "Ar1"
        | Ar1Heterogeneous -> "Ar1Heterogeneous"
        | HuynhFeldt -> "HuynhFeldt"
        | Common covariances -> "Common (" + string covariances + ")"

/// A model of forms that groups take in different orders. Each order has a level of its own, and all share their covariances.
[<RequireQualifiedAccess>]
[<JsonConverter(typeof<TextConverter>)>]
type OrderModel =
    /// Equal variances and covariances, and means that depend only on the order and the place in it.
    | Parallel
    /// The same, and each form adds an amount of its own.
    | Additive
    /// Equal variances and covariances, and any means in each order.
    | EqualCovariances
    /// Any covariances, and any means in each order.
    | Unrestricted

    /// The name of the case.
    override value.ToString() : string =
        match value with
        | Parallel -> "Parallel"
        | Additive -> "Additive"
        | EqualCovariances -> "EqualCovariances"
        | Unrestricted -> "Unrestricted"

/// A claim about means and covariances. Unless it compares groups or has a common pattern, it holds in each group apart.
[<NoComparison>]
[<JsonConverter(typeof<TextConverter>)>]
type Hypothesis =
    /// Any means and covariances.
    | Unrestricted
    /// Interchangeable forms have equal means, variances and covariances: H_mvc.
    | Parallel of Forms
    /// Interchangeable forms have equal variances and covariances, and any means: H_vc.
    | EqualCovariances of Forms
    /// The forms are parallel, with the same means and covariances in every group: Votaw's H_k(MVC).
    | ParallelAndAlike of Forms
    /// The forms are parallel, with the same covariances in every group: Votaw's H_k(VC).
    | ParallelWithCommonCovariance of Forms
    /// All groups have the same means and covariances: Gleser and Olkin's H_mvc.
    | GroupsAlike
    /// All groups have the same covariances: their H_vc.
    | CommonCovariance
    /// All groups have the same covariances, and the same means on the anchor: their H_m'vc.
    | CommonCovarianceAndAnchorMean of anchor: string list
    /// All groups have the same means and covariances on the anchor: their H_m'vc'.
    | AnchorAlike of anchor: string list
    /// All groups have the same covariances on the anchor: their H_vc'.
    | CommonAnchorCovariance of anchor: string list
    /// Groups are alike on whatever they take in common.
    | SubtestsAlike of anchor: string list * subtests: Subtest list
    /// Patterns over the columns in the order of the data (Szatrowski 1983).
    | Patterned of Means * Covariances
    /// Patterns with a name for reports, written for these columns; or if there are none, for those of the data.
    | NamedPattern of name: string * columns: string list * means: Means * covariances: Covariances
    /// Each set is the replicates of one method, which are exchangeable. It is Parallel, under its name in the comparison of methods.
    | Replicated of Forms
    /// Replicated, and every method has the same variance within people (Roy 2009).
    | SamePrecision of Forms
    /// SamePrecision, and the methods have the same variances and covariances between people.
    | SameSpread of Forms
    /// SameSpread, and the methods have the same mean.
    | Interchangeable of Forms
    /// The groups' names spell the orders in which they took the forms, and this model holds.
    | Counterbalanced of OrderModel

    /// The value as F# would write it.
    override value.ToString() : string =
        let applied (case: string) (parts: obj list) = case + " (" + String.concat ", " (List.map string parts) + ")"

        match value with
        | Unrestricted -> "Unrestricted"
        | Parallel forms -> applied "Parallel" [ forms ]
        | EqualCovariances forms -> applied "EqualCovariances" [ forms ]
        | ParallelAndAlike forms -> applied "ParallelAndAlike" [ forms ]
        | ParallelWithCommonCovariance forms -> applied "ParallelWithCommonCovariance" [ forms ]
        | GroupsAlike -> "GroupsAlike"
        | CommonCovariance -> "CommonCovariance"
        | CommonCovarianceAndAnchorMean anchor -> "CommonCovarianceAndAnchorMean " + quoted anchor
        | AnchorAlike anchor -> "AnchorAlike " + quoted anchor
        | CommonAnchorCovariance anchor -> "CommonAnchorCovariance " + quoted anchor
        | SubtestsAlike(anchor, subtests) ->
            applied "SubtestsAlike" [ quoted anchor; listed (List.map string subtests) ]
        | Patterned(means, covariances) -> applied "Patterned" [ means; covariances ]
        | NamedPattern(name, columns, means, covariances) ->
            applied "NamedPattern" [ "\"" + name + "\""; quoted columns; means; covariances ]
        | Replicated forms -> applied "Replicated" [ forms ]
        | SamePrecision forms -> applied "SamePrecision" [ forms ]
        | SameSpread forms -> applied "SameSpread" [ forms ]
        | Interchangeable forms -> applied "Interchangeable" [ forms ]
        | Counterbalanced model -> "Counterbalanced " + string model
