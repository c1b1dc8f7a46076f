namespace Wilks

open System.Collections.Generic

/// The report of several models.
module internal RankingPage =
    let content (settings: Settings) (fits: Fit list) (tests: LikelihoodRatio list) : Content =
        let best, data, two = fits.Head, fits.Head.Data, Show.decimals 2
        let byBic = List.minBy (fun (fit: Fit) -> fit.Bic) fits

        let other =
            if obj.ReferenceEquals(byBic, best) then
                ", and the lowest BIC"
            else
                $", and {byBic.Id} the lowest BIC"

        let ofFit (fit: Fit) =
            [ fit.Id; two fit.LogLikelihood; string fit.Parameters; two fit.Aic; two fit.Bic ]

        let ofTest (test: LikelihoodRatio) =
            let evidence = test.Recommended

            [
                test.Null.Compiled.Name
                test.Alternative.Compiled.Name
                two evidence.Statistic
                string test.DegreesOfFreedom
                evidence.Digits
            ]

        let grounds =
            [
                for test in tests |> List.sortBy _.Recommended.Reference.IsExact |> List.truncate 1 do
                    yield! Grounds.ofTest test :: Grounds.farRows settings test.Bench test.Recommended.Looks false
            ]

        let dependent =
            [
                for column in Option.toList (Option.ofObj data.Traits.Clustering) ->
                    $"Warning: rows with the same {Phrases.Quote column.Name} belong together, and AIC and BIC take them as independent."
            ]

        let blocks (depth: Depth) =
            [
                Verdict $"Of these {fits.Length} models, {best.Id} has the lowest AIC{other}."
                Caption "The models, from the lowest AIC."
                Table([ "Model"; "ln L"; "Parameters"; "AIC"; "BIC" ], List.map ofFit fits)

                if tests.IsEmpty then
                    Paragraph "None lies inside another, so no likelihood-ratio test compares them."
                else
                    Caption "The test of each pair that is nested."
                    Table([ "Null"; "Within"; "-2 ln λ"; "df"; "p" ], List.map ofTest tests)

                yield!
                    List.map Paragraph (grounds @ $"N = {Show.count (float data.Count)}." :: Cautions.incomplete data)

                for fit in (if depth.IsBrief then [] else fits) do
                    Heading $"Means and covariances under {fit.Id}"
                    yield! fit.Tables System.Int32.MaxValue @ Tabulate.named fit.NamedParameters
            ]

        let ofPair (test: LikelihoodRatio) =
            [
                "null", Json.Text test.Null.Compiled.Name
                "alternative", Json.Text test.Alternative.Compiled.Name
            ]
            @ Fields.outcome test

        let paper () =
            String.concat
                " "
                [
                    $"The means and covariances were fitted by maximum likelihood ({Sources.szatrowski}) under {fits.Length} models (N = {Show.count (float data.Count)})."
                    $"Of these, {best.Id} had the lowest AIC ({two best.Aic}){other} ({two byBic.Bic})."

                    for test in tests do
                        $"For {test.Null.Compiled.Name} within {test.Alternative.Compiled.Name}, {Paper.test test test.Recommended}."

                    for column in Option.toList (Option.ofObj data.Traits.Clustering) do
                        $"AIC and BIC take rows with the same {Phrases.Quote column.Name} as independent, which they were not."

                    yield! Paper.rows data
                ]

        {
            Title = "Models, ranked."
            Source = data.Provenance.Name
            Paper = paper
            Notes = List.ofSeq data.Provenance.Notes @ Cautions.ofFits fits @ dependent
            Caveats = fun () -> Cautions.incomplete data @ grounds
            Inputs = data.Provenance.Paths
            Blocks = blocks
            Fields =
                fun () ->
                    Fields.data data
                    @ [
                        "alpha", Json.Number settings.Alpha
                        "models", Json.each (Fields.fit false []) fits
                        "tests", Json.each ofPair tests
                    ]
        }

/// Several models of the same data, in order of AIC, with the test of each pair that is nested.
[<Sealed>]
type ModelRanking internal (settings: Settings, fits: Fit list, tests: LikelihoodRatio list) =
    inherit Report(lazy (RankingPage.content settings fits tests))

    /// The fits, from the lowest AIC.
    member _.Models: IReadOnlyList<Fit> = List.toArray fits

    /// Each model against each that contains it.
    member _.Tests: IReadOnlyList<LikelihoodRatio> = List.toArray tests

    static member internal Of(call: Call, models: Hypothesis list, whole: Summary) : ModelRanking =
        let most, distinct, data = 12, List.distinct models, Compile.narrow models whole
        require (distinct.Length >= 2 && distinct.Length <= most) $"Give from 2 to {most} different models to rank."
        let apart = [ for model in distinct -> MaximumLikelihood.ofHypothesis call model data ]
        let nested = MaximumLikelihood.nested apart
        let fits = MaximumLikelihood.inOrder call nested apart
        fits |> List.iter _.Finish(call)
        let tests = call.InTurn(nested, fun part (inner, outer) -> Studies.test part inner outer data)
        ModelRanking(call.Settings, List.sortBy _.Aic fits, tests)
