namespace Wilks

open System.Collections.Generic
open System.Text.Json.Serialization
open MathNet.Numerics.LinearAlgebra
open Wilks.Kernel

[<AutoOpen>]
module internal Matrices =
    let toMatrix (dense: Dense) : Matrix<float> =
        Matrix<float>.Build.DenseOfRowMajor(dense.Rows, dense.Columns, dense.Values)

    let meanOf (group: int) (estimate: Estimate) : Vector<float> =
        Vector<float>.Build.Dense(estimate.MeanOf(group).ToArray())

/// A parameter of a congeneric or autoregressive model, under its own name.
[<Sealed; StructuredFormatDisplay("{Display}")>]
[<JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)>]
type NamedParameter internal (frame: Frame, group: int, reported: Reported, error: Lazy<float>) =
    /// "loading", "error variance", "variance" or "rho". The true score has variance 1, and rho is the correlation
    /// one unit of time apart; a negative one at another lag is "rho at lag 2", say.
    member _.Name: string =
        match reported.Meaning with
        | Meaning.Loading -> "loading"
        | Meaning.ErrorVariance -> "error variance"
        | Meaning.Variance -> "variance"
        | _ -> if reported.Lag = 1.0 then "rho" else "rho at lag " + Phrases.Number reported.Lag

    /// Its column; empty if it belongs to all.
    member _.Column: string = if reported.Column.HasValue then frame.Variables[reported.Column.Value] else ""

    /// Its group; empty for a single sample, or if all groups share it.
    member _.Group: string = frame.Groups[group]

    /// The maximum-likelihood estimate.
    member _.Estimate: float = reported.Value

    /// Its standard error for normal scores; NaN at a bound.
    member _.StandardError: float =
        if reported.IsImproper && reported.Meaning = Meaning.Correlation then nan else error.Value

    /// Whether it is a negative error variance, or a correlation at its bound.
    member _.IsImproper: bool = reported.IsImproper

    member internal _.Meaning: Meaning = reported.Meaning

    member internal this.Title: string =
        (if this.Group = "" then "" else this.Group + ": ")
        + this.Name
        + (if this.Column = "" then "" else " of " + this.Column)

    /// The name, the estimate and its standard error.
    override this.ToString() : string =
        $"{this.Title} = {Show.significant this.Estimate} ± {Show.significant this.StandardError}"

    member internal this.Display: string = this.ToString()

/// Gleser and Olkin's second parametrisation: the anchor's moments, and the regression of the other columns on it.
[<Sealed; StructuredFormatDisplay("{Display}")>]
[<JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)>]
type AnchorRegression
    internal (anchor: string array, others: string array, mean: Vector<float>, covariance: Dense, fitted: Regression) =
    let given = Array.init anchor.Length id

    /// The anchor's columns.
    member _.Anchor: IReadOnlyList<string> = anchor

    /// The other columns.
    member _.Others: IReadOnlyList<string> = others

    /// The anchor's means.
    member _.AnchorMean: Vector<float> = mean.SubVector(0, anchor.Length)

    /// The anchor's covariance matrix.
    [<JsonConverter(typeof<MatrixConverter>)>]
    member _.AnchorCovariance: Matrix<float> = toMatrix (covariance.Pick(given, given))

    /// One row for each other column, and one column for each of the anchor.
    [<JsonConverter(typeof<MatrixConverter>)>]
    member _.Slopes: Matrix<float> = toMatrix fitted.Slopes

    /// The other columns' means where the anchor is zero.
    member this.Intercepts: Vector<float> =
        mean.SubVector(anchor.Length, others.Length) - this.Slopes * this.AnchorMean

    /// The other columns' covariance matrix, given the anchor.
    [<JsonConverter(typeof<MatrixConverter>)>]
    member _.ResidualCovariance: Matrix<float> = toMatrix fitted.Residual

    /// The equation of each other column.
    override this.ToString() : string =
        let term (slope: float) (name: string) = $" + {Show.significant slope} × {name}"

        let equation i (name: string) =
            $"{name} = {Show.significant this.Intercepts[i]}"
            + String.concat "" (Seq.map2 term (this.Slopes.Row i) anchor)

        String.concat "\n" (Array.mapi equation others)

    member internal this.Display: string = this.ToString()

/// One group's maximum-likelihood estimates. What the data cannot identify is NaN.
[<Sealed; StructuredFormatDisplay("{Display}")>]
[<JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)>]
type GroupEstimate
    internal
    (frame: Frame, group: int, count: float, estimate: Lazy<Estimate>, errors: Lazy<Estimate>, robust: Lazy<Estimate>) =
    /// The group's name; empty for a single sample.
    member _.Name: string = frame.Groups[group]

    /// The number of its rows.
    member _.Count: int64 = int64 count

    /// The means.
    member _.Mean: Vector<float> = meanOf group estimate.Value

    /// The covariance matrix, with divisor N.
    [<JsonConverter(typeof<MatrixConverter>)>]
    member _.Covariance: Matrix<float> = toMatrix (estimate.Value.CovarianceOf group)

    /// Standard errors of the means, for normal scores, from the information that the settings name.
    member _.MeanSe: Vector<float> = meanOf group errors.Value

    /// Standard errors of the covariances, for normal scores, from the information that the settings name.
    [<JsonConverter(typeof<MatrixConverter>)>]
    member _.CovarianceSe: Matrix<float> = toMatrix (errors.Value.CovarianceOf group)

    /// Sandwich standard errors of the means, which need no normality; NaN if the data have no rows.
    member _.RobustMeanSe: Vector<float> = meanOf group robust.Value

    /// Sandwich standard errors of the covariances, which need no normality; NaN if the data have no rows.
    [<JsonConverter(typeof<MatrixConverter>)>]
    member _.RobustCovarianceSe: Matrix<float> = toMatrix (robust.Value.CovarianceOf group)

    /// The name, the size and the means.
    override this.ToString() : string =
        (if this.Name = "" then "" else this.Name + ": ")
        + $"""{Phrases.Count(count, "row")}, with fitted means {Phrases.List(Seq.map Show.significant this.Mean)}"""

    member internal this.Display: string = this.ToString()

    /// <summary>The same estimates as the anchor's moments, with intercepts, slopes and residual covariance.</summary>
    /// <param name="anchor">The columns that all groups take in the same form.</param>
    /// <exception cref="T:Wilks.UnknownNameException">There is no such column.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    member this.Given(anchor: IEnumerable<string>) : AnchorRegression =
        let first = frame.Columns(NotNull.Each(anchor, nameof anchor))
        let rest = Array.except first frame.AllColumns
        require (first.Length > 0 && rest.Length > 0) "An anchor must have some of the columns, but not all."
        let order, names = Array.append first rest, Array.map (fun j -> frame.Variables[j])
        let covariance = estimate.Value.CovarianceOf(group).Pick(order, order)
        let unknown rows columns = Dense(rows, columns).Scaled nan

        let fitted =
            match Regression.Of(covariance, first.Length) with
            | Null -> Regression(unknown rest.Length first.Length, unknown rest.Length rest.Length)
            | NonNull regression -> regression

        AnchorRegression(
            names first,
            names rest,
            Vector<float>.Build.Dense(Array.map this.Mean.At order),
            covariance,
            fitted
        )
