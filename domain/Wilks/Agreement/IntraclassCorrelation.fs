namespace Wilks

open Wilks.Kernel

/// One of the six intraclass correlations, under each of its usual names.
[<Sealed; StructuredFormatDisplay("{Display}")>]
type IntraclassCorrelation
    internal (id: string, mcGrawWong: string, spss: string, value: Interval, recommended: Interval) =
    /// Shrout and Fleiss's name, from ICC(1,1) to ICC(3,k).
    member _.Id: string = id

    /// McGraw and Wong's name.
    member _.McGrawWong: string = mcGrawWong

    /// The model, type and measure that give it in SPSS.
    member _.Spss: string = spss

    /// The correlation, with its F interval for normal scores.
    member _.Value: Interval = value

    /// What the report gives: the same, with an interval that allows for scores that are not normal, and for a few raters who differ much.
    member _.Recommended: Interval = recommended

    /// The name, and the correlation with its interval.
    override _.ToString() : string = $"{id} = {Show.interval (Show.decimals 2) recommended}"

    member internal this.Display: string = this.ToString()

/// All six, and the number of ratings in the mean that three of them are about.
[<NoComparison>]
type internal IntraclassFindings =
    {
        Correlations: IntraclassCorrelation list
        RatingsPerPerson: float
        IsRobust: bool
        /// The SD of one person's ratings by raters who are drawn at random.
        MeasurementError: Interval
        /// The same if these raters are the only ones.
        OwnMeasurementError: Interval
        /// The number of sets of raters that share nobody with each other.
        Teams: int
    }

module internal IntraclassCorrelations =
    /// Each form's number, its two other names, and its correlation of one rating: by the F law, and as recommended.
    let private forms: (int * string * string * (Intraclass -> Bounded) * (Intraclass -> Bounded)) list =
        [
            1, "", "one-way random", _.OneWay, _.OneWay
            2, "A,", "two-way random, absolute agreement", _.Absolute, _.AbsoluteAmongAllRaters
            3, "C,", "two-way mixed, consistency", _.Consistency, _.Consistency
        ]

    let private anovaOf (data: Summary) (sample: Sample) : TwoWayAnova =
        let anova = TwoWayAnova sample

        require
            (anova.Squares.Error.DegreesOfFreedom > 0.0 && anova.Squares.People.DegreesOfFreedom > 0.0)
            $"{Phrases.Printable data.Provenance.Name}: too few people have two or more ratings to tell agreement from chance. Have more people rated twice."

        anova

    /// With the rows that show how noisy the mean squares are, if that is to be allowed for, and any noise within their people.
    let private ofSquares
        (call: Call)
        (anova: TwoWayAnova)
        (squares: MeanSquares)
        (rows: Row array option)
        (noiseWithin: unit -> float)
        : IntraclassFindings =
        let allowingFor (noise: Row array -> float) =
            Intraclass(squares, call.Alpha, rows |> Option.map noise |> Option.defaultValue 1.0)

        let normal = Intraclass(squares, call.Alpha)
        let robust = allowingFor (fun own -> Noise.OfRatio(anova, own, call.Alpha))
        let ofErrors = allowingFor (fun own -> max (Noise.OfError(anova, own, call.Alpha)) (noiseWithin ()))

        let correlations =
            [
                for number, kind, spss, plain, recommended in forms do
                    let one = plain normal
                    let best = if call.Settings.Calibrate then recommended robust else one

                    for size, measures, read in
                        [ "1", "single", toInterval; "k", "average", normal.OfMean >> toInterval ] do
                        IntraclassCorrelation(
                            $"ICC({number},{size})",
                            $"ICC({kind}{size})",
                            $"{spss}, {measures} measures",
                            read one,
                            read best
                        )
            ]

        {
            Correlations = correlations
            RatingsPerPerson = squares.RatingsPerPerson
            IsRobust = rows.IsSome
            MeasurementError =
                toInterval (
                    if call.Settings.Calibrate then
                        ofErrors.MeasurementErrorAmongAllRaters
                    else
                        normal.MeasurementError
                )
            OwnMeasurementError = toInterval ofErrors.MeasurementError
            Teams = squares.Teams
        }

    /// What the rows show against the compound pattern, which can be fitted even with more raters than people.
    let tails (call: Call) (data: Summary) : Tails =
        match attempt (fun () -> MaximumLikelihood.ofHypothesis call (EqualCovariances AllColumns) data) with
        | Ok fit when call.Settings.Calibrate && data.Sample.Count >= Normality.FewestForSandwich ->
            (Normality.check call fit).Tails
        | Ok _
        | Error _ -> Unseen

    /// The data must have one column for each rater.
    let ofSingleRatings (call: Call) (allowsForTails: bool) (data: Summary) : IntraclassFindings =
        let anova = anovaOf data data.Sample
        let rows = Option.ofObj data.Rows |> Option.filter (fun _ -> allowsForTails) |> Option.map _.Weighted
        ofSquares call anova anova.Squares rows (fun () -> 1.0)

    /// For single readings, from all the replicates.
    let ofRepeats
        (call: Call)
        (repeats: Repeats)
        (ratings: RepeatedRatings)
        (linked: RepeatedPair array)
        (data: Summary)
        : IntraclassFindings =
        let means = ratings.Means()
        let anova = anovaOf data (Sample.OfRows(means, means[0].Values.Count))
        let rows = if repeats.AllowsForTails call.Settings then Some means else None
        let noiseWithin () = ratings.NoiseWithin(linked, call.Alpha)

        { ofSquares call anova (ratings.OfSingleReadings(anova.Squares, linked)) rows noiseWithin with
            IsRobust = false
        }
