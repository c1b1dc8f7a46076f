namespace Wilks

/// A test that has been run, beside its words.
[<NoComparison>]
type internal Tested = { Pair: Pair; Ratio: LikelihoodRatio }

/// A question put to data: each model fitted once, and each test.
[<NoComparison; NoEquality>]
type internal Study =
    {
        Settings: Settings
        Data: Summary
        Subject: Subject
        Shape: Shape
        Fits: Fit list
        Tests: Tested list
        Headline: Tested
        Factors: Tested list
        Premise: Tested option
    }

    member study.Rejects(test: LikelihoodRatio) : bool = study.Settings.Rejects test.Recommended.LogP

    /// The tests of the short report.
    member study.Shown: Tested list = study.Headline :: study.Factors @ Option.toList study.Premise

    member study.Spread: Tested option = study.Shown |> List.tryFind _.Pair.Aspect.IsSpread
    member study.Means: Tested option = study.Factors |> List.tryFind _.Pair.Aspect.IsMeansGivenSpread

    /// The factor for the means assumes equal covariances. Where those are rejected, it says nothing, unless its law is that of clusters.
    member study.IsMeansFactorVoid: bool =
        study.Means.IsSome
        && study.Shape.Clusters.IsNone
        && study.Spread |> Option.exists (fun spread -> study.Rejects spread.Ratio)

    member study.IsOneCompleteSet: bool =
        match study.Subject with
        | OfForms forms -> study.Data.Sample.IsComplete && (SymmetricModels.sets (Frame.Of study.Data) forms).Length = 1
        | OfFormsInGroups _
        | OfGroups _
        | OfModels -> false

    member study.TryFit(hypothesis: Hypothesis) : Fit option =
        study.Fits |> List.tryFind (fun fit -> fit.Hypothesis = hypothesis)

module internal Studies =
    let noDifference (inner: string) (outer: string) : string =
        $"There is nothing to test: in all that these data identify, the models {inner} and {outer} are the same."

    let private fitOf (fits: Fit list) (hypothesis: Hypothesis) =
        fits |> List.find (fun fit -> fit.Hypothesis = hypothesis)

    /// Fits the models of these pairs, each larger one at least as well as those inside it.
    let private fitAll (call: Call) (models: (string * CompiledModel) list) (pairs: Pair list) (data: Summary) =
        let isNeeded (model: CompiledModel) =
            pairs |> List.exists (fun pair -> pair.Inner = model.Hypothesis || pair.Outer = model.Hypothesis)

        // The largest model comes first, because its demands on the data are the ones to report.
        let apart =
            models
            |> List.filter (snd >> isNeeded)
            |> List.sortByDescending (fun (_, model) -> model.Model.Pattern.Parameters)
            |> List.map (fun (id, model) -> Fitting.run call id model None data)

        let inOrder (fits: Fit list) (pair: Pair) =
            [
                for fit in fits ->
                    if fit.Hypothesis = pair.Outer then
                        Fitting.ordered call (fitOf fits pair.Inner) fit
                    else
                        fit
            ]

        pairs |> List.sortBy (fun pair -> (fitOf apart pair.Inner).Parameters) |> List.fold inOrder apart

    let private fitTests (shapeOf: Fit -> Shape) (call: Call) (question: Question) (data: Summary) =
        let frame = Frame.Of data

        let models =
            [
                for id, hypothesis in Questions.hypotheses frame question -> id, CompiledModel.Of(frame, hypothesis)
            ]

        let model hypothesis =
            models |> List.map snd |> List.find (fun model -> model.Hypothesis = hypothesis)

        if question.Subject.IsOfModels then
            Nesting.verify (model question.Headline.Inner) (model question.Headline.Outer)

        // Without means, only the tests that need none run; if there are none, the headline's fit says why.
        let pairs =
            match
                List.distinct (question.Tests @ question.Factors)
                |> List.filter (fun pair -> data.HasMeans || (model pair.Inner).Model.Pattern.HasFreeMeans)
            with
            | [] -> [ question.Headline ]
            | possible -> possible

        let fits = fitAll call models pairs data
        let shape = shapeOf fits.Head
        let fitted (pair: Pair) = fitOf fits pair.Inner, fitOf fits pair.Outer

        let testable =
            pairs |> List.filter (fitted >> fun (inner, outer) -> outer.Parameters > inner.Parameters)

        let results =
            Resampling.tests call shape (List.map fitted testable)
            |> List.map2 (fun pair ratio -> { Pair = pair; Ratio = ratio }) testable

        let find pair = results |> List.tryFind (fun test -> test.Pair = pair)

        let headline =
            match find question.Headline, results with
            | Some headline, _ -> headline
            | None, first :: _ when not data.HasMeans -> first
            | None, _ -> refuse (noDifference (model question.Headline.Inner).Name (model question.Headline.Outer).Name)

        {
            Settings = call.Settings
            Data = data
            Subject = question.Subject
            Shape = shape
            Fits =
                models
                |> List.choose (fun (_, m) -> fits |> List.tryFind (fun fit -> fit.Hypothesis = m.Hypothesis))
            Tests = List.choose find question.Tests
            Headline = headline
            Factors = if data.HasMeans then List.choose find question.Factors else []
            Premise = Option.bind find question.Premise
        }

    /// Calibrates the tests that a short report shows. The others wait until they are asked for.
    let private calibrate (shown: Study -> Tested list) (call: Call) (study: Study) : Study =
        let calibrated =
            call.InTurn(shown study, fun part test -> { test with Ratio = test.Ratio.Calibrated part })

        let renewed (test: Tested) =
            calibrated |> List.tryFind (fun c -> c.Pair = test.Pair) |> Option.defaultValue test

        { study with
            Tests = List.map renewed study.Tests
            Headline = renewed study.Headline
            Factors = List.map renewed study.Factors
            Premise = Option.map renewed study.Premise
        }

    /// Either resampling by name or calibration takes the time, and so the progress.
    let private runWith (shapeOf: Fit -> Shape) (shown: Study -> Tested list) (call: Call) question data : Study =
        let share = if call.Settings.Resamples then 1.0 else 0.0
        fitTests shapeOf (call.Part(0.0, share)) question data |> calibrate shown (call.Part(share, 1.0))

    let run (call: Call) (question: Question) (data: Summary) : Study =
        runWith (FarRows.check call) _.Shown call question data

    /// The same for a report that shows every test.
    let runAll (call: Call) (question: Question) (data: Summary) : Study =
        runWith (FarRows.check call) _.Tests call question data

    let private testWith shapeOf (call: Call) (inner: Hypothesis) (outer: Hypothesis) (data: Summary) =
        let study =
            Compile.narrow [ inner; outer ] data
            |> runWith shapeOf _.Shown call (Questions.comparison inner outer)

        study.Headline.Ratio

    /// One test, on the columns that its hypotheses name.
    let test (call: Call) (inner: Hypothesis) (outer: Hypothesis) (data: Summary) : LikelihoodRatio =
        testWith (FarRows.check call) call inner outer data

    /// A test on part of a study's data. Any part of normal, independent scores is the same, and needs no check of its own.
    let related (study: Study) (call: Call) (inner: Hypothesis) (outer: Hypothesis) (part: Summary) : LikelihoodRatio =
        let shapeOf (fit: Fit) =
            if study.Shape.Tails.IsNotNormal || study.Shape.Clusters.IsSome then
                FarRows.check call fit
            else
                { study.Shape with Outliers = [] }

        testWith shapeOf call inner outer part
