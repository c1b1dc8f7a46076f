namespace Wilks

open Wilks.Kernel
open Wilks.Tables

/// What the rows show about the tails of the scores.
[<NoComparison>]
type internal Tails =
    /// A summary has no rows, and a tiny sample shows nothing.
    | Unseen
    | LikeNormal
    | NotNormal of Kurtosis * WeighedRows

/// A row, and the share of the scatter in its direction that it alone gives.
[<NoComparison>]
type internal FarRow = { Row: KeptRow; Leverage: float }

/// The tails, and the one or two rows that lie farther out than normal scores would.
[<NoComparison>]
type internal Shape = { Tails: Tails; Outliers: FarRow list }

module internal Normality =
    /// Fewer people than this say nothing about tails that an interval could use.
    [<Literal>]
    let FewestForSandwich = 10.0

    /// Heavy tails make normal theory reject too often, so weak evidence of them is enough; light tails only cost power.
    /// In a large sample the departure must also move -2 ln λ by a twentieth of its standard deviation.
    let private departs (variables: int) (kurtosis: Kurtosis) =
        (kurtosis.Z > 1.28 || kurtosis.Z < -2.0)
        && abs (kurtosis.Relative - 1.0) * float (max variables 4) / 2.0 > 0.05

    /// The free fit, which is quick to reach from any other; that other where there is none.
    let private widest (call: Call) (fit: Fit) =
        if fit.Compiled.Model.Pattern.IsFree then
            fit.Point
        else
            let free = Compile.build (Frame.Of fit.Data) Unrestricted
            let solution = Fitter.Refit(free, fit.Data.Sample, fit.Solution.Estimate, call.Work)
            if solution.Succeeded then solution.Estimate.Value else fit.Point

    let check (call: Call) (fit: Fit) : Shape =
        match fit.Data.Rows with
        | Null -> { Tails = Unseen; Outliers = [] }
        | NonNull rows ->
            let counts = fit.Data.Sample.Counts
            let distances = Residuals(widest call fit).Distances(rows.Weighted, call.Work.Threads)

            {
                Tails =
                    match Kurtosis.Of(rows.Weighted, distances, counts) with
                    | Null -> Unseen
                    | NonNull kurtosis when departs fit.Variables.Count kurtosis -> NotNormal(kurtosis, rows)
                    | NonNull _ -> LikeNormal
                Outliers =
                    [
                        for far in Outliers.Farthest(rows.Weighted, distances, counts, 2) ->
                            { Row = rows.Kept[far.Row]; Leverage = far.Leverage }
                    ]
            }

    /// The same for two columns, whose difference may have heavy tails though their sum has light ones.
    let checkDifference (call: Call) (fit: Fit) : Shape =
        let shape, difference = check call fit, Total(0, [| 0; 1 |], [| 1.0; -1.0 |])

        match shape.Tails, fit.Data.Rows with
        | LikeNormal, NonNull rows ->
            let people = fit.Data.Sample.RowsWithBoth(0, 0, 1)

            match
                Kurtosis.OfValues(
                    rows.Weighted,
                    (fun row -> row.Values[0] - row.Values[1]),
                    difference.Mean fit.Point,
                    difference.Variance fit.Point,
                    people
                )
            with
            | NonNull kurtosis when departs 1 kurtosis -> { shape with Tails = NotNormal(kurtosis, rows) }
            | _ -> shape
        | _ -> shape

    /// Whether intervals and p-values should do without normality.
    let isDoubted (settings: Settings) (shape: Shape) : bool = settings.Calibrate && shape.Tails.IsNotNormal

    let private sandwichRows (settings: Settings) (shape: Shape) : Row array option =
        match shape.Tails with
        | NotNormal(_, rows) when settings.Calibrate -> Some rows.Weighted
        | NotNormal _
        | Unseen
        | LikeNormal -> None

    /// The errors that intervals use: the sandwich where the scores are not normal.
    let precision (settings: Settings) (shape: Shape) (normal: Precision) : Precision =
        sandwichRows settings shape |> Option.map normal.Sandwiched |> Option.defaultValue normal

    /// The fit with those errors.
    let recommended (settings: Settings) (shape: Shape) (fit: Fit) : Fit =
        sandwichRows settings shape |> Option.map fit.Sandwiched |> Option.defaultValue fit
