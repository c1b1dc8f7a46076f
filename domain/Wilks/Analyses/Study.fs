namespace Wilks

/// A question put to data: each model fitted once, and each test beside its words.
[<NoComparison; NoEquality>]
type internal Study =
    {
        Settings: Settings
        Data: Summary
        Subject: Subject
        Fits: Fit list
        Tests: (Pair * LikelihoodRatio) list
        Headline: Pair * LikelihoodRatio
        Factors: (Pair * LikelihoodRatio) list
        Premise: (Pair * LikelihoodRatio) option
    }

    member study.Rejects(test: LikelihoodRatio) : bool = test.Recommended.LogP <= log study.Settings.Alpha + 1e-12

    member study.TryFit(hypothesis: Hypothesis) : Fit option =
        study.Fits |> List.tryFind (fun fit -> fit.Hypothesis = hypothesis)

module internal Studies =
    let noDifference (inner: string) (outer: string) : string =
        $"There is nothing to test: in all that these data identify, the models {inner} and {outer} are the same."

    let run (settings: Settings) (question: Question) (data: Summary) : Study =
        let frame = Frame.Of data

        let models =
            [ for id, hypothesis in Questions.hypotheses frame question -> id, Checked.Of(frame, hypothesis) ]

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

        // The largest model comes first, because its demands on the data are the ones to report.
        let needed =
            models
            |> List.filter (fun (_, m) ->
                pairs |> List.exists (fun pair -> pair.Inner = m.Hypothesis || pair.Outer = m.Hypothesis))
            |> List.sortByDescending (fun (_, m) -> m.Model.Pattern.Parameters)

        let among (fits: Fit list) hypothesis = fits |> List.find (fun fit -> fit.Hypothesis = hypothesis)

        let ordered (fits: Fit list) (pair: Pair) =
            fits
            |> List.map (fun fit ->
                if fit.Hypothesis = pair.Outer then
                    Fitting.atLeast settings (among fits pair.Inner) fit
                else
                    fit)

        let apart =
            needed |> Fitting.sideBySide settings data (fun (id, m) -> Fitting.run settings id m None data)

        let fits =
            pairs |> List.sortBy (fun pair -> (among apart pair.Inner).Parameters) |> List.fold ordered apart

        let fitted (pair: Pair) = among fits pair.Inner, among fits pair.Outer

        let testable =
            pairs |> List.filter (fitted >> fun (inner, outer) -> outer.Parameters > inner.Parameters)

        let results = List.zip testable (Resampling.tests settings (List.map fitted testable))
        let find pair = results |> List.tryFind (fst >> (=) pair)

        let headline =
            match find question.Headline, results with
            | Some headline, _ -> headline
            | None, first :: _ when not data.HasMeans -> first
            | _ -> refuse (noDifference (model question.Headline.Inner).Name (model question.Headline.Outer).Name)

        {
            Settings = settings
            Data = data
            Subject = question.Subject
            Fits =
                models
                |> List.choose (fun (_, m) -> fits |> List.tryFind (fun fit -> fit.Hypothesis = m.Hypothesis))
            Tests = List.choose find question.Tests
            Headline = headline
            Factors = if data.HasMeans then List.choose find question.Factors else []
            Premise = Option.bind find question.Premise
        }

    /// One test, on the columns that its hypotheses name.
    let test (settings: Settings) (inner: Hypothesis) (outer: Hypothesis) (data: Summary) : LikelihoodRatio =
        (Compile.narrow [ inner; outer ] data |> run settings (Questions.comparison inner outer)).Headline
        |> snd
