namespace Wilks

/// A test that has been run, beside its words.
[<NoComparison>]
type internal Tested = { Pair: Pair; Ratio: LikelihoodRatio }

/// A question put to data: each model fitted once, and each test.
[<NoComparison; NoEquality>]
type internal Study =
    {
        Settings: Settings
        Subject: Subject
        Bench: Bench
        Tests: Tested list
        Headline: Tested
        Factors: Tested list
        Premise: Tested option
    }

    member study.Data: Summary = study.Bench.Data
    member study.Shape: Shape = study.Bench.Shape
    member study.Fits: Fit list = study.Bench.Fits
    member study.Rejects(test: LikelihoodRatio) : bool = study.Settings.Rejects test.Recommended.LogP

    /// The tests of the short report.
    member study.Shown: Tested list = study.Headline :: study.Factors @ Option.toList study.Premise

    member study.Spread: Tested option = study.Shown |> List.tryFind _.Pair.Aspect.IsSpread
    member study.Means: Tested option = study.Factors |> List.tryFind _.Pair.Aspect.IsMeansGivenSpread

    /// The factor for the means assumes equal covariances. Where those are rejected, it says nothing, unless its law is that of clusters.
    member study.IsMeansFactorVoid: bool =
        study.Means.IsSome
        && study.Shape.Clusters.IsNone
        && not study.Subject.IsOfOrders
        && study.Spread |> Option.exists (fun spread -> study.Rejects spread.Ratio)

    member study.IsOneCompleteSet: bool =
        match study.Subject with
        | OfForms forms -> study.Data.Sample.IsComplete && (SymmetricModels.sets (Frame.Of study.Data) forms).Length = 1
        | OfFormsInGroups _
        | OfGroups _
        | OfOrders
        | OfModels -> false

    member study.TryFit(hypothesis: Hypothesis) : Fit option = study.Bench.TryFit hypothesis

module internal Studies =
    let noDifference (inner: string) (outer: string) : string =
        $"There is nothing to test: in all that these data identify, the models {inner} and {outer} are the same."

    let private runWith (shapeOf: Fit -> Shape) (call: Call) (question: Question) (data: Summary) : Study =
        let fits = MaximumLikelihood.ofQuestion call question data
        let apart = Bench.Plain(fits, shapeOf (List.maxBy _.Compiled.Model.Pattern.Parameters fits))
        let testable = List.distinct (question.Tests @ question.Factors) |> List.filter apart.CanTest

        let headline =
            match testable with
            | _ when apart.CanTest question.Headline -> question.Headline
            | first :: _ when not data.HasMeans -> first
            | _ ->
                refuse (
                    noDifference
                        (apart.Fit question.Headline.Inner).Compiled.Name
                        (apart.Fit question.Headline.Outer).Compiled.Name
                )

        let bench = Bench.Of(call, headline, fits, apart.Shape)
        let shown = headline :: question.Factors @ Option.toList question.Premise

        let calibrate (part: Call) (pair: Pair, ratio: LikelihoodRatio) =
            let waits = call.Settings.IsBrief && not (question.Subject.IsOfModels || List.contains pair shown)
            { Pair = pair; Ratio = if waits then ratio else ratio.Calibrated part }

        // Either resampling by name or calibration takes the time, and so the progress.
        let share = if call.Settings.Resamples then 1.0 else 0.0

        let ratios =
            Resampling.tests
                (call.Part(0.0, share))
                bench
                [ for pair in testable -> bench.Fit pair.Inner, bench.Fit pair.Outer ]

        let results = call.Part(share, 1.0).InTurn(List.zip testable ratios, calibrate)
        let find (pair: Pair) = results |> List.tryFind (fun test -> test.Pair = pair)

        {
            Settings = call.Settings
            Subject = question.Subject
            Bench = bench
            Tests = List.choose find question.Tests
            Headline = (find headline).Value
            Factors = if data.HasMeans then List.choose find question.Factors else []
            Premise = Option.bind find question.Premise
        }

    let run (call: Call) (question: Question) (data: Summary) : Study =
        let study = runWith (Normality.check call) call question data
        study.Fits |> List.iter _.Finish(call)
        study

    let private testWith (shapeOf: Fit -> Shape) (call: Call) (inner: Hypothesis) (outer: Hypothesis) (data: Summary) =
        (Compile.narrow [ inner; outer ] data |> runWith shapeOf call (Questions.comparison inner outer)).Headline.Ratio

    /// One test, on the columns that its hypotheses name.
    let test (call: Call) (inner: Hypothesis) (outer: Hypothesis) (data: Summary) : LikelihoodRatio =
        testWith (Normality.check call) call inner outer data

    /// A test on part of a study's data. Any part of normal, independent scores is the same, and needs no check of its own.
    let related (study: Study) (call: Call) (inner: Hypothesis) (outer: Hypothesis) (part: Summary) : LikelihoodRatio =
        let needsCheck = study.Shape.Tails.IsNotNormal || study.Shape.Clusters.IsSome
        testWith (fun fit -> if needsCheck then Normality.check call fit else study.Shape) call inner outer part
