namespace Wilks

open Wilks.Kernel

[<AutoOpen>]
module internal Bounds =
    let toInterval (bounded: Bounded) : Interval =
        { Estimate = bounded.Estimate; Lower = bounded.Lower; Upper = bounded.Upper }

/// What the figures of a pair come from.
type internal Basis =
    /// The people who have both readings.
    | CompletePairs
    /// All the rows, because the scores decide who has both. The complete pairs alone would give this bias.
    | ByLikelihood of biasOfComplete: float
    | RepeatedReadings

/// All that is found about two methods. What only a longer report shows is left for later.
[<NoComparison; NoEquality>]
type internal PairFindings =
    {
        First: Method
        Second: Method
        People: float
        Basis: Basis
        /// For normal scores.
        Plain: PairFigures
        /// What the report shows.
        Best: PairFigures
        /// Whether its intervals allow for scores that are not normal, and whether its limits are quantiles.
        IsRobust: bool
        HasQuantiles: bool
        /// The moments of the complete pairs, or of the people's means; and those pairs or means, where they were kept.
        Moments: Moments
        Points: Lazy<Reading array>
        /// The ratio of their error variances, if replicates show it; otherwise NaN.
        ErrorRatio: float
        /// Single readings, which may be only a sample.
        Readings: Lazy<Reading array>
        ByLevel: Lazy<LimitsByLevel option>
    }

    /// The farther of the two limits from zero.
    member pair.Reach: float = max -pair.Best.LowerLimit.Estimate pair.Best.UpperLimit.Estimate

module internal Pairs =
    [<Literal>]
    let FewestPeople = 3.0

    /// From here on, the binomial law gives both bounds of a 2.5% quantile at 95%.
    [<Literal>]
    let private FewestForQuantiles = 150.0

    /// Our own bounds. Past either, the mean ± 1.96 SD misplaces a limit by about a tenth of an SD or more.
    [<Literal>]
    let private FarSkewness = 0.75

    [<Literal>]
    let private FarKurtosis = 1.5

    let private readingsOf (data: Summary) (first: Method) (second: Method) : Lazy<Reading array> =
        lazy
            (match data.Rows with
             | NonNull rows -> PairedReadings.Of(rows.Weighted, first.Columns, second.Columns)
             | Null -> [||])

    let private plainly
        (data: Summary)
        (first: Method, second: Method)
        (basis: Basis)
        (moments: Moments)
        (figures: PairFigures)
        : PairFindings =
        let readings = readingsOf data first second

        let byLevel () =
            if float readings.Value.Length >= FewestPeople then
                Some(LimitsByLevel readings.Value)
            else
                None

        {
            First = first
            Second = second
            People = round moments.Count
            Basis = basis
            Plain = figures
            Best = figures
            IsRobust = false
            HasQuantiles = false
            Moments = moments
            Points = readings
            ErrorRatio = nan
            Readings = readings
            ByLevel = lazy (byLevel () |> Option.filter (fun limits -> System.Double.IsFinite limits.Bias.Slope))
        }

    /// Where the differences are far from normal, no multiple of their SD finds their ends.
    let private withQuantiles (call: Call) (pair: PairFindings) : PairFindings =
        let isFar () =
            let struct (skewness, kurtosis) = PairedReadings.Shape pair.Readings.Value
            abs skewness > FarSkewness || kurtosis > FarKurtosis

        let quantile (share: float) = PairedReadings.QuantileOfDifferences(pair.Readings.Value, share, call.Alpha)

        if pair.People >= FewestForQuantiles && pair.Basis.IsCompletePairs && isFar () then
            { pair with
                Best = pair.Best.WithLimits(quantile 0.025, quantile 0.975)
                HasQuantiles = true
            }
        else
            pair

    let private sandwiched (call: Call) (fit: Fit) (pair: PairFindings) : PairFindings =
        let shape = Normality.checkDifference call fit

        if pair.People >= Normality.FewestForSandwich && Normality.isDoubted call.Settings shape then
            let precision = Normality.precision call.Settings shape (fit.Precision call)
            let robust = FittedPair(fit.Point, precision, pair.People, call.Alpha).Figures()
            withQuantiles call { pair with Best = robust.Holding pair.Plain; IsRobust = true }
        else
            pair

    /// One reading by each method. The people who have both give exact intervals, unless the scores decide who has both:
    /// then only the likelihood of all the rows is right.
    let single
        (data: Summary)
        (checksTails: bool)
        (exact: ExactPairs)
        (call: Call)
        (first: Method, second: Method)
        : PairFindings option =
        let tryFit (rows: Summary) =
            attempt (fun () -> Fitting.hypothesis call Unrestricted rows) |> Result.toOption

        let followScores (pair: Summary) =
            let rows = pair.Rows |> Option.ofObj |> Option.map _.Weighted |> Option.toObj
            not (pair.Sample.IsComplete || isNull (Missingness.Of(pair.Sample, rows)))

        if data.Sample.RowsWithBoth(0, first.Columns[0], second.Columns[0]) < FewestPeople then
            None
        else
            let needsRows = checksTails || not data.Sample.IsComplete
            let source = if needsRows then data else Tables.Reshaping.WithoutRows data
            let pair = Tables.Reshaping.Select(source, [| first.Columns[0]; second.Columns[0] |])
            let both = pair.Listwise()
            let moments = both.Sample.Strata[0].Moments
            let ofComplete = plainly data (first, second) CompletePairs moments (exact.Of moments)

            match (if followScores pair then tryFit pair else None) with
            | Some fit ->
                let figures = FittedPair(fit.Point, fit.Precision call, moments.Count, call.Alpha).Figures()

                Some(
                    sandwiched
                        call
                        fit
                        (plainly data (first, second) (ByLikelihood ofComplete.Plain.Bias.Estimate) moments figures)
                )
            | None when checksTails -> Some(Option.foldBack (sandwiched call) (tryFit both) ofComplete)
            | None -> Some ofComplete

    /// Several readings by each. The plain figures link them only if the file or the user does.
    let repeated
        (data: Summary)
        (repeats: Repeats)
        (exact: ExactPairs)
        (call: Call)
        (first: Method, second: Method)
        : PairFindings option =
        let best = repeats.Pair(first, second, repeats.Pairing)
        let stated = if repeats.IsStated then best else repeats.Pair(first, second, Unlinked)

        if best.Count < FewestPeople then
            None
        else
            Some
                { plainly data (first, second) RepeatedReadings best.MomentsOfMeans (stated.Figures(exact, false)) with
                    Best = best.Figures(exact, repeats.AllowsForTails call.Settings)
                    Points = lazy (if repeats.AreReal then best.Means else [||])
                    ErrorRatio = best.ErrorRatio
                }
