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

    /// What the report gives: the same, with an interval that allows for the tails where the scores are not normal.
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
    }

module internal IntraclassCorrelations =
    /// Each form's number, its two other names, and its correlation of one rating.
    let private forms: (int * string * string * (Intraclass -> Bounded)) list =
        [
            1, "", "one-way random", _.OneWay
            2, "A,", "two-way random, absolute agreement", _.Absolute
            3, "C,", "two-way mixed, consistency", _.Consistency
        ]

    /// The data must have one column for each rater.
    let all (call: Call) (data: Summary) : IntraclassFindings =
        let anova = TwoWayAnova data.Sample

        require
            (anova.Error.DegreesOfFreedom > 0.0 && anova.People.DegreesOfFreedom > 0.0)
            $"{Phrases.Printable data.Provenance.Name}: too few people have two or more ratings to tell agreement from chance. Have more people rated twice."

        let tails =
            match data |> Problem.catch (Fitting.hypothesis call (EqualCovariances AllColumns)) with
            | Ok fit when call.Settings.Calibrate && data.Sample.Count >= Normality.FewestForSandwich ->
                (Normality.check call fit).Tails
            | Ok _
            | Error _ -> Unseen

        let normal = Intraclass(anova, call.Alpha)

        let robust =
            match tails with
            | NotNormal(_, _, rows) -> Some(Intraclass.Robust(anova, call.Alpha, rows.Weighted))
            | Unseen
            | LikeNormal -> None

        let correlations =
            [
                for number, kind, spss, single in forms do
                    let one = single normal
                    let best = robust |> Option.map single |> Option.defaultValue one
                    let ofMean = normal.OfMean >> toInterval

                    IntraclassCorrelation(
                        $"ICC({number},1)",
                        $"ICC({kind}1)",
                        spss + ", single measures",
                        toInterval one,
                        toInterval best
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
            RatingsPerPerson = anova.RatingsPerPerson
            IsRobust = tails.IsNotNormal
        }
