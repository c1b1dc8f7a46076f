namespace Wilks

open System.Collections.Generic

/// The answer to "how far apart can these raters or devices read?".
[<Sealed>]
type AgreementAnalysis internal (study: AgreementStudy) =
    inherit Report(lazy (AgreementPage.content study))

    /// The data that were analysed.
    member _.Data: Summary = study.Data

    /// The answer in plain words.
    member _.Verdict: string = AgreementWords.verdict study

    /// Every pair that three or more people have; or each method against the reference of the settings.
    member _.Pairs: IReadOnlyList<PairAgreement> = List.toArray study.Pairs

    /// The six intraclass correlations, from ICC(1,1) to ICC(3,k). With replicates, they are of each method's first reading.
    member _.Intraclass: IReadOnlyList<IntraclassCorrelation> = List.toArray study.Intraclass.Correlations

    /// With replicates, each method's repeatability; otherwise empty.
    member _.Repeatability: IReadOnlyList<Repeatability> = List.toArray study.Repeatability

    /// With replicates, the test that the methods are interchangeable, and then its factors; otherwise empty.
    member _.Tests: IReadOnlyList<LikelihoodRatio> =
        [|
            for tests in Option.toList study.Tests do
                yield! tests.Tests |> List.map _.Ratio
        |]

    /// Whether the limits of every pair lie within the margin of the settings.
    member _.Equivalence: Equivalence = study.Equivalence
