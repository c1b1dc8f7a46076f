namespace Wilks

open Wilks.Kernel
open Wilks.Tables

/// The plainest way in which scores are not normal.
[<NoComparison>]
type internal Abnormality =
    | FewValues of column: string * count: int
    | AtCeiling of column: string * share: float
    | AtFloor of column: string * share: float
    | Skewed of column: string
    | OtherTails

/// What the rows show about the law of the scores.
[<NoComparison>]
type internal Tails =
    /// A summary has no rows, and a tiny sample shows nothing.
    | Unseen
    | LikeNormal
    | NotNormal of Abnormality * Kurtosis * WeighedRows

/// A row, and the share of the scatter in its direction that it alone gives.
[<NoComparison>]
type internal FarRow = { Row: KeptRow; Leverage: float }

/// What the rows show, apart from any hypothesis.
[<NoComparison>]
type internal Shape =
    {
        Tails: Tails
        /// The free fit, against which the rows were judged.
        Free: Estimate
        /// The rows that lie farther out than normal scores would, farthest first.
        Outliers: FarRow list
        /// Sought only where the scores are not normal, since the likelihood of normal ones allows for it.
        GapCause: GapCause option
        /// Set if rows belong together.
        Clusters: Clusters option
        /// The data without any rows that lie so far out that no law of the statistic holds with them.
        Trimmed: Trimmed option
    }

    /// The shape that such rows do not distort.
    member shape.OfBulk: Shape = shape.Trimmed |> Option.map _.Shape |> Option.defaultValue shape

    member shape.IsSkewed: bool =
        match shape.Tails with
        | NotNormal(abnormality, _, _) -> abnormality.IsSkewed
        | Unseen
        | LikeNormal -> false

    /// The likelihood fills gaps by linear regressions, which skewed or bounded scores do not follow.
    member shape.AreGapsMisleading: bool =
        match shape.Tails with
        | NotNormal(abnormality, _, _) -> shape.GapCause.IsSome && not abnormality.IsOtherTails
        | Unseen
        | LikeNormal -> false

and [<NoComparison>] internal Trimmed =
    {
        Far: KeptRow list
        /// Whether all of them lie too far out to be scores at all.
        AreGross: bool
        Rest: Summary
        Shape: Shape
    }

module internal Normality =
    /// Fewer people than this say nothing about tails that an interval could use.
    [<Literal>]
    let FewestForSandwich = 10.0

    /// Heavy tails make normal theory reject too often, so weak evidence of them is enough: one-sided, at 10%.
    [<Literal>]
    let private HeavyDeviate = 1.28

    /// Light tails only cost power, so they need more.
    [<Literal>]
    let private LightDeviate = -2.0

    /// Evidence at this level, or with this two-sided deviate, is more than a suspicion.
    [<Literal>]
    let private CertainLevel = 0.01

    [<Literal>]
    let CertainDeviate = 2.58

    /// In a large sample, kurtosis must also move -2 ln λ by this share of its standard deviation.
    [<Literal>]
    let private NoticeableShift = 0.05

    /// With the check of kurtosis, this sends about one small normal sample in six to a method that it did not need.
    [<Literal>]
    let private SkewnessLevel = 0.05

    /// Less than this does not show in a histogram.
    [<Literal>]
    let private NoticeableSkewness = 0.2

    /// A histogram looks lopsided from about here.
    [<Literal>]
    let private PlainSkewness = 0.6

    /// Mardia's kurtosis, relative to the normal, of Student's t with 14 degrees of freedom.
    [<Literal>]
    let private PlainKurtosis = 1.2

    /// Values are few only if so many people share each, since a tiny sample has few in any case.
    [<Literal>]
    let private PeoplePerValue = 4.0

    /// Rounded normal scores all but never have so many people, and such a share of them, at their very end.
    [<Literal>]
    let private FewestInPile = 8.0

    [<Literal>]
    let private SmallestPile = 0.1

    /// More far rows than this are the law of the scores, and not accidents.
    [<Literal>]
    let private MostOutliers = 50

    /// The shift is (relative kurtosis - 1) p/2 standard deviations, and that of four columns at least.
    let private hasOtherTails (variables: int) (kurtosis: Kurtosis) : bool =
        (kurtosis.Z > HeavyDeviate || kurtosis.Z < LightDeviate)
        && abs (kurtosis.Relative - 1.0) * float (max variables 4) / 2.0 > NoticeableShift

    let private coarseness (name: string) (values: ColumnValues) : Abnormality option =
        let isPile (people: float) = people >= FewestInPile && people >= SmallestPile * values.People

        if values.Distinct < 2 then
            None
        elif
            values.Distinct <= ColumnValues.MostOfRatingScale
            && values.People >= PeoplePerValue * float values.Distinct
        then
            Some(FewValues(name, values.Distinct))
        elif isPile values.AtCeiling then
            Some(AtCeiling(name, values.AtCeiling / values.People))
        elif isPile values.AtFloor then
            Some(AtFloor(name, values.AtFloor / values.People))
        else
            None

    let private abnormality
        (data: Summary)
        (rows: Row array)
        (free: Estimate)
        (kurtosis: Kurtosis)
        : Abnormality option =
        let skewed () =
            Option.ofObj (Skewness.Clearest(rows, free))
            |> Option.filter (fun skew -> skew.LogP < log SkewnessLevel && abs skew.Value > NoticeableSkewness)
            |> Option.map (fun skew -> Skewed data.Variables[skew.Column])

        Seq.map2 coarseness data.Variables (ColumnValues.Of(rows, data.Variables.Count))
        |> Seq.tryPick id
        |> Option.orElseWith skewed
        |> Option.orElse (if hasOtherTails data.Variables.Count kurtosis then Some OtherTails else None)

    /// The free fit, which is quick to reach from any other; that other where there is none.
    let private widest (call: Call) (fit: Fit) : Estimate =
        if fit.Compiled.Model.Pattern.IsFree then
            fit.Point
        else
            let free = Compile.build (Frame.Of fit.Data) Unrestricted
            let solution = Fitter.Refit(free, fit.Data.Sample, fit.Solution.Estimate, call.Work)
            if solution.Succeeded then solution.Estimate.Value else fit.Point

    /// The shape of some data against their free fit.
    let around (call: Call) (data: Summary) (free: Estimate) : Shape =
        let unseen =
            {
                Tails = Unseen
                Free = free
                Outliers = []
                GapCause = None
                Clusters = Option.ofObj (Clusters.Of data.ClusterRows)
                Trimmed = None
            }

        match data.Rows with
        | Null -> unseen
        | NonNull rows ->
            let distances = Residuals(free).Distances(rows.Weighted, call.Work.Threads)

            let tails =
                match Kurtosis.Of(rows.Weighted, distances, data.Sample.Counts) with
                | Null -> Unseen
                | NonNull kurtosis ->
                    match abnormality data rows.Weighted free kurtosis with
                    | Some found -> NotNormal(found, kurtosis, rows)
                    | None -> LikeNormal

            { unseen with
                Tails = tails
                Outliers =
                    [
                        for far in Outliers.Farthest(rows.Weighted, distances, data.Sample.Counts, MostOutliers) ->
                            { Row = rows.Kept[far.Row]; Leverage = far.Leverage }
                    ]
                GapCause =
                    if tails.IsNotNormal then
                        Option.ofObj (Missingness.Of(data.Sample, rows.Weighted))
                    else
                        None
            }

    let check (call: Call) (fit: Fit) : Shape =
        around call fit.Data (if isNull fit.Data.Rows then fit.Point else widest call fit)

    /// Whether one group, by itself, is free of plain skewness and of plainly heavy tails.
    let isPlainlyNormal (rows: WeighedRows) (free: Estimate) (counts: float array) (group: int) : bool =
        let own = rows.Weighted |> Array.filter (fun row -> row.Group = group)
        let kurtosis = Kurtosis.Of(own, Residuals(free).Distances own, counts)
        let isSkewed (skew: Skewness) = skew.LogP < log CertainLevel && abs skew.Value > PlainSkewness

        not (
            Option.ofObj kurtosis
            |> Option.exists (fun found -> found.Z > CertainDeviate && found.Relative > PlainKurtosis)
        )
        && not (Option.ofObj (Skewness.Clearest(own, free)) |> Option.exists isSkewed)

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
            | NonNull kurtosis when hasOtherTails 1 kurtosis ->
                { shape with Tails = NotNormal(OtherTails, kurtosis, rows) }
            | _ -> shape
        | _ -> shape

    /// Whether intervals and p-values should do without normal, independent rows.
    let isDoubted (settings: Settings) (shape: Shape) : bool =
        settings.Calibrate && (shape.Tails.IsNotNormal || shape.Clusters.IsSome)

    let private sandwichRows (settings: Settings) (shape: Shape) : Row array option =
        match shape.Clusters, shape.Tails with
        | _ when not settings.Calibrate -> None
        | Some clusters, _ -> Some clusters.Rows
        | None, NotNormal(_, _, rows) -> Some rows.Weighted
        | None, (Unseen | LikeNormal) -> None

    /// The errors that intervals use: the sandwich where the scores are not normal.
    let precision (settings: Settings) (shape: Shape) (normal: Precision) : Precision =
        sandwichRows settings shape |> Option.map normal.Sandwiched |> Option.defaultValue normal

    /// The fit with those errors.
    let recommended (settings: Settings) (shape: Shape) (fit: Fit) : Fit =
        sandwichRows settings shape |> Option.map fit.Sandwiched |> Option.defaultValue fit
