namespace Wilks

open Wilks.Kernel

/// One of the six intraclass correlations, under each of its usual names.
[<Sealed; StructuredFormatDisplay("{Display}")>]
type IntraclassCorrelation
    internal (id: string, mcGrawWong: string, spss: string, value: Lazy<Interval>, recommended: Lazy<Interval>) =
    /// Shrout and Fleiss's name, from ICC(1,1) to ICC(3,k).
    member _.Id: string = id

    /// McGraw and Wong's name.
    member _.McGrawWong: string = mcGrawWong

    /// The model, type and measure that give it in SPSS.
    member _.Spss: string = spss

    /// The correlation, with its F interval for normal scores.
    member _.Value: Interval = value.Value

    /// What the report gives: the same, with an interval that allows for scores that are not normal, and for a few raters who differ much.
    member _.Recommended: Interval = recommended.Value

    /// The name, and the correlation with its interval.
    override _.ToString() : string = $"{id} = {Show.interval (Show.decimals 2) recommended.Value}"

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

    /// With the rows that show how noisy the mean squares are, if that is to be allowed for.
    let private ofSquares
        (call: Call)
        (anova: TwoWayAnova)
        (squares: MeanSquares)
        (rows: Row array option)
        : IntraclassFindings =
        let noise =
            rows |> Option.map (fun own -> Intraclass.Noise(anova, call.Alpha, own)) |> Option.defaultValue 1.0

        let normal, robust = Intraclass(squares, call.Alpha), Intraclass(squares, call.Alpha, noise)
        let disagreement = squares.Disagreement

        let correlations =
            [
                for number, kind, spss, plain, recommended in forms do
                    let one = lazy (plain normal)
                    let best = if call.Settings.Calibrate then lazy (recommended robust) else one
                    let ofOne (bounded: Lazy<Bounded>) = lazy (toInterval bounded.Value)
                    let ofMean (bounded: Lazy<Bounded>) = lazy (toInterval (normal.OfMean bounded.Value))

                    IntraclassCorrelation(
                        $"ICC({number},1)",
                        $"ICC({kind}1)",
                        spss + ", single measures",
                        ofOne one,
                        ofOne best
                    )

                    IntraclassCorrelation(
                        $"ICC({number},k)",
                        $"ICC({kind}k)",
                        spss + ", average measures",
                        ofMean one,
                        ofMean best
                    )
            ]

        {
            Correlations = correlations
            RatingsPerPerson = squares.RatingsPerPerson
            IsRobust = rows.IsSome
            MeasurementError =
                (toInterval (
                    MeanSquare(disagreement.Value, max 1.0 (disagreement.DegreesOfFreedom / noise)).Interval call.Alpha
                ))
                    .Map
                    sqrt
            Teams = squares.Teams
        }

    /// What the rows show against the compound pattern, which can be fitted even with more raters than people.
    let tails (call: Call) (data: Summary) : Tails =
        match attempt (fun () -> Fitting.hypothesis call (EqualCovariances AllColumns) data) with
        | Ok fit when call.Settings.Calibrate && data.Sample.Count >= Normality.FewestForSandwich ->
            (Normality.check call fit).Tails
        | Ok _
        | Error _ -> Unseen

    /// The data must have one column for each rater.
    let ofSingleRatings (call: Call) (tails: Tails) (data: Summary) : IntraclassFindings =
        let anova = anovaOf data data.Sample

        match tails with
        | NotNormal(_, _, rows) -> ofSquares call anova anova.Squares (Some rows.Weighted)
        | Unseen
        | LikeNormal -> ofSquares call anova anova.Squares None

    /// For single readings, from all the replicates.
    let ofRepeats
        (call: Call)
        (repeats: Repeats)
        (ratings: RepeatedRatings)
        (linked: RepeatedPair array)
        (data: Summary)
        : IntraclassFindings =
        let anova = anovaOf data (Sample.OfRows(ratings.Means, ratings.Means[0].Values.Length))
        let rows = if repeats.AllowsForTails call.Settings then Some ratings.Means else None

        { ofSquares call anova (ratings.OfSingleReadings(anova.Squares, linked)) rows with
            IsRobust = false
        }
