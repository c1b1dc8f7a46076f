namespace Wilks

open Wilks.Kernel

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
        /// Whether rows that pass for people look like one series of readings. No trend can then be trusted.
        IsSeries: bool
        /// The slope and the lines go through the single readings. Replicates that are not paired have one true value, and give their means.
        ArePointsMeans: bool
        /// The moments of all those points; and the points, or a sample of them, where they were kept.
        Moments: Moments
        Points: Lazy<Reading array>
        /// The ratio of their error variances, if replicates show it; otherwise NaN.
        ErrorRatio: float
        /// Single readings, which may be only a sample.
        Readings: Lazy<Reading array>
        /// All of them where they were kept. They are too many to hold for each pair.
        AllReadings: unit -> Sampled
        /// Whether some people have more readings than others, so that each must be weighed to count once.
        IsUnbalanced: bool
        /// The few of the sample's that may be typos.
        Wild: Lazy<Reading array>
        /// Bland and Altman's own lines, and those that the report uses.
        ByLevel: Lazy<LimitsByLevel option>
        BestByLevel: Lazy<LimitsByLevel option>
    }

    /// The readings, weighed as the limits speak of them: for a person drawn at random.
    member pair.ByPerson(readings: Reading array) : Reading array =
        if pair.IsUnbalanced then PairedReadings.ByPerson readings else readings

    member pair.AllByPerson() : Sampled =
        if pair.IsUnbalanced then
            Sampled(pair.ByPerson(pair.AllReadings().Readings))
        else
            pair.AllReadings()

    /// The farther of the two limits from zero.
    member pair.Reach: float = max -pair.Best.LowerLimit.Estimate pair.Best.UpperLimit.Estimate

module internal Pairs =
    [<Literal>]
    let FewestPeople = 3.0

    let private readingsOf (data: Summary) (first: Method) (second: Method) : Lazy<Reading array> =
        lazy
            (match data.Rows with
             | NonNull rows -> PairedReadings.Of(rows.Weighted, first.Columns, second.Columns)
             | Null -> [||])

    let private allReadingsOf (data: Summary) (first: Method) (second: Method) () : Sampled =
        match data.AllRows, data.Rows with
        | NonNull all, _ -> Sampled(PairedReadings.Of(all.Weighted, first.Columns, second.Columns))
        | Null, NonNull sample ->
            Sampled(
                PairedReadings.Of(sample.Weighted, first.Columns, second.Columns),
                PairedReadings.Worth sample.Weighted
            )
        | Null, Null -> Sampled([||], 0.0)

    let private plainly
        (settings: Settings)
        (data: Summary)
        (first: Method, second: Method)
        (basis: Basis)
        (moments: Moments)
        (figures: PairFigures)
        : PairFindings =
        let readings = readingsOf data first second

        let byLevel (isRefined: bool) =
            lazy
                (Some readings.Value
                 |> Option.filter (fun own -> float own.Length >= FewestPeople)
                 |> Option.map (fun own -> LimitsByLevel(own, isRefined, settings.Alpha))
                 |> Option.filter (fun limits -> System.Double.IsFinite limits.Bias.Slope))

        {
            First = first
            Second = second
            People = round moments.Count
            Basis = basis
            Plain = figures
            Best = figures
            IsRobust = false
            HasQuantiles = false
            IsSeries = false
            ArePointsMeans = false
            Moments = moments
            Points = readings
            ErrorRatio = nan
            Readings = readings
            AllReadings = allReadingsOf data first second
            IsUnbalanced = false
            Wild = lazy (PairedReadings.Wild readings.Value)
            ByLevel = byLevel false
            BestByLevel = byLevel settings.Calibrate
        }

    /// The bias and the limits need only normal differences. The slope and the concordance need normal levels too.
    let private resampled (call: Call) (people: Lazy<Reading array>) (pair: PairFindings) : PairFindings =
        let all = pair.AllByPerson()

        let distrust =
            if all.Readings.Length = 0 then Distrust.None else ResampledPair.DistrustOfDifferences all

        let areLevelsDoubted =
            distrust <> Distrust.None
            || (all.Readings.Length > 0 && ResampledPair.DistrustOfLevels all <> Distrust.None)

        let steps: (PairFigures -> PairFigures) list =
            [
                if distrust <> Distrust.None then
                    fun figures -> ResampledPair.WithBias(figures, people.Value, call.Alpha)
                    fun figures -> ResampledPair.WithLimits(figures, distrust, all, call.Alpha)
                if areLevelsDoubted then
                    fun figures -> ResampledPair.WithSlope(figures, pair.Moments, pair.Points.Value)
                if areLevelsDoubted || PairedReadings.AreClustered pair.Points.Value then
                    fun figures -> ResampledPair.WithConcordance(figures, pair.ByPerson pair.Readings.Value, call.Alpha)
            ]

        { pair with
            Best = List.fold (|>) pair.Best steps
            IsRobust = distrust <> Distrust.None
            HasQuantiles = distrust = Distrust.Clear
        }

    /// Where the scores decide who has both, the complete pairs are no sample of the people, and cannot be resampled.
    let private byLikelihood (call: Call) (fit: Fit) (ofComplete: PairFindings) : PairFindings =
        let figures (precision: Precision) = FittedPair(fit.Point, precision, ofComplete.People, call.Alpha).Figures()
        let plain, shape = figures (fit.Precision call), Normality.check call fit
        let isRobust = ofComplete.People >= Normality.FewestForSandwich && shape.IsDoubted call.Settings

        { ofComplete with
            Basis = ByLikelihood ofComplete.Plain.Bias.Estimate
            Plain = plain
            Best =
                if isRobust then
                    (figures (shape.Errors(call.Settings, fit.Precision call))).Holding plain
                else
                    plain
            IsRobust = isRobust
        }

    /// So many other methods stand for all in a pair's fit.
    [<Literal>]
    let private MostDeciders = 5

    /// The fit of an incomplete pair, in its first two columns, if the scores decide who has both. Any method that nearly
    /// everybody has may be the one that decides, so those join it.
    let private fitDespiteGaps (call: Call) (data: Summary) (own: int array) : Fit option =
        let tryFit (rows: Summary) =
            attempt (fun () -> MaximumLikelihood.ofHypothesis call Unrestricted rows) |> Result.toOption

        let others = Methods.usual data |> Array.except own |> Array.truncate MostDeciders
        let joined = Tables.Reshaping.Select(data, Array.append own others)

        match Missingness.Of(joined.Sample, joined.Rows |> Option.ofObj |> Option.map _.Weighted |> Option.toObj) with
        | NonNull cause when cause.Reached[0] < own.Length ->
            tryFit joined |> Option.orElseWith (fun () -> tryFit (Tables.Reshaping.Select(data, own)))
        | _ -> None

    /// One reading by each method. The people who have both give exact intervals, unless the scores decide who has both:
    /// then only the likelihood of all the rows is right.
    let single
        (data: Summary)
        (checksTails: bool)
        (exact: ExactPairs)
        (call: Call)
        (first: Method, second: Method)
        : PairFindings option =
        if data.Sample.RowsWithBoth(0, first.Columns[0], second.Columns[0]) < FewestPeople then
            None
        else
            let source = if data.Sample.IsComplete then Tables.Reshaping.WithoutRows data else data
            let own = [| first.Columns[0]; second.Columns[0] |]
            let pair = Tables.Reshaping.Select(source, own)
            let moments = pair.Listwise().Sample.Strata[0].Moments
            let ofComplete = plainly call.Settings data (first, second) CompletePairs moments (exact.Of moments)

            match (if pair.Sample.IsComplete then None else fitDespiteGaps call data own) with
            | Some fit -> Some(byLikelihood call fit ofComplete)
            | None when checksTails -> Some(resampled call ofComplete.Readings ofComplete)
            | None -> Some ofComplete

    /// Ratings in categories. Their codes have figures only if they are numbers, or have an order.
    let rated
        (data: Summary)
        (hasNumbers: bool)
        (exact: ExactPairs)
        (call: Call)
        (first: Method, second: Method)
        : PairFindings option =
        let all = allReadingsOf data first second ()

        if all.Count < FewestPeople then
            None
        else
            let moments = PairedReadings.MomentsOf all.Readings
            let pair = plainly call.Settings data (first, second) CompletePairs moments

            if not hasNumbers then
                Some { pair PairFigures.Unknown with ByLevel = lazy None; BestByLevel = lazy None }
            elif call.Settings.Calibrate then
                Some(resampled call (lazy all.Readings) (pair (exact.Of moments)))
            else
                Some(pair (exact.Of moments))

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
        let means = lazy (if repeats.AreReal then best.Means else [||])

        // No exact law knows a slope through readings that belong together.
        let sloped (pair: PairFindings) (figures: PairFigures) =
            if PairedReadings.AreClustered pair.Points.Value then
                ResampledPair.WithSlope(figures, pair.Moments, pair.Points.Value)
            else
                figures

        let findings () =
            let plain = stated.Figures(exact, false)
            let ofMeans = plainly call.Settings data (first, second) RepeatedReadings best.MomentsOfMeans plain

            let pair =
                if best.AreLinked && repeats.AreReal then
                    { ofMeans with
                        Moments = PairedReadings.MomentsOf(ofMeans.AllReadings().Readings)
                    }
                else
                    { ofMeans with
                        ArePointsMeans = true
                        Points = means
                        ErrorRatio = best.ErrorRatio
                    }

            let counts () = pair.AllReadings().Readings |> Array.countBy _.Cluster |> Array.distinctBy snd

            { pair with
                IsUnbalanced = repeats.AreReal && not repeats.AreNested && data.KnowsClusters && (counts ()).Length > 1
                Plain = if stated.AreLinked then sloped pair plain else plain
                Best = sloped pair (best.Figures(exact, repeats.AllowsForTails call.Settings))
            }

        if best.Count < FewestPeople then
            None
        elif call.Settings.Calibrate && repeats.AreReal then
            Some(resampled call means (findings ()))
        else
            Some(findings ())
