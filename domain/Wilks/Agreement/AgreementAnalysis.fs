namespace Wilks

open System.Collections.Generic

/// The answer to "how far apart can these raters or devices read?".
[<Sealed>]
type AgreementAnalysis internal (study: AgreementStudy) =
    inherit Report(lazy (AgreementPage.content study))

    /// The data that were analysed.
    member _.Data: Summary = study.Data

    /// The answer in plain words.
    member _.Verdict: string = AgreementPage.verdict study

    /// Every pair that three or more people have; or each method against the reference of the settings.
    member _.Pairs: IReadOnlyList<PairAgreement> = List.toArray study.Pairs

    /// The six intraclass correlations, from ICC(1,1) to ICC(3,k). They are for single readings, and use all replicates. Categories with no order have none.
    member _.Intraclass: IReadOnlyList<IntraclassCorrelation> =
        [|
            for found in Option.toList study.Intraclass do
                yield! found.Correlations
        |]

    /// The standard error of measurement: the SD of one person's ratings by raters who are drawn at random.
    member _.MeasurementError: Interval =
        study.Intraclass |> Option.map _.MeasurementError |> Option.defaultValue (Interval.Around(nan, nan))

    /// The smallest detectable change, 1.96 √2 times that.
    member _.SmallestDetectableChange: Interval =
        study.Intraclass
        |> Option.map AgreementWords.detectableChange
        |> Option.defaultValue (Interval.Around(nan, nan))

    /// Whether one person's readings by different methods were taken as pairs. It is false if everybody was measured once.
    member _.AreLinked: bool = study.Pairing |> Option.exists (fun pairing -> not pairing.IsUnlinked)

    /// The coefficients for ratings in categories; null for measurements.
    member _.Categories: CategoryAgreement | null = Option.toObj study.Categories

    member internal _.Study: AgreementStudy = study

    /// With replicates, each method's repeatability; otherwise empty.
    member _.Repeatability: IReadOnlyList<Repeatability> = List.toArray study.Repeatability

    /// With replicates, the test that the methods are interchangeable, and then its factors; otherwise empty.
    member _.Tests: IReadOnlyList<LikelihoodRatio> =
        [|
            for tests in Option.toList study.Tested do
                yield! tests.Tests |> List.map _.Ratio
        |]

    /// Whether the limits of every pair lie within the margin of the settings.
    member _.Equivalence: Equivalence = study.Equivalence
