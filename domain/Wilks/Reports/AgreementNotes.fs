/// What a reader should know before trusting a study of agreement.
module internal Wilks.AgreementNotes

/// The pairs that a short report can show speak for all.
[<Literal>]
let private MostPairsJudged = 10

let private callsForLogarithms (study: AgreementStudy) : bool =
    let worst = List.truncate MostPairsJudged study.WorstFirst
    let spreading () = worst |> List.filter (_.Findings >> Levels.callsForLogarithms)

    not study.Data.Provenance.AreLogarithms
    && not worst.IsEmpty
    && 2 * (spreading ()).Length >= worst.Length

let private ofGaps (study: AgreementStudy) (pair: PairAgreement) : string list =
    [
        match pair.Findings.Basis with
        | ByLikelihood ofComplete ->
            let show = AgreementWords.show study pair.Sd

            $"Warning: for {AgreementWords.pairName study 24 pair}, who lacks a reading depends on the other one. So the bias, {show pair.Bias.Estimate}, "
            + $"is estimated for all the people, along a straight line. Those who have both give {show ofComplete}."
        | CompletePairs
        | RepeatedReadings -> ()
    ]

let private ofMeasurements (study: AgreementStudy) : string list =
    let data = study.Data
    let variances = data.Sample.Marginals.VariancesOf 0

    let isConstant (method: Method) =
        method.Columns |> Array.forall (fun j -> variances[j] = 0.0 && data.Sample.RowsWith(0, j) > 2.0)

    [
        if callsForLogarithms study then
            $"Warning: the differences spread out as the level rises. Ratios suit them better: use {Remedy.Logarithms}."

        for constant in study.Methods |> Array.filter isConstant |> Array.truncate 3 do
            $"Warning: {Phrases.Quote constant.Name} gives everybody the same score, so it tells no people apart."

        yield! study.WorstFirst |> List.collect (ofGaps study) |> List.truncate 2

        for teams in study.Intraclass |> Option.map _.Teams |> Option.filter ((<) 1) |> Option.toList do
            $"Warning: the raters form {teams} teams that share nobody, so the data cannot tell a strict team from one with weak people. "
            + "ICC(2,1) takes people as dealt out at random, and blames the raters. Have some people rated across the teams."

        if study.Pairing = Some(AsStated false) then
            $"Warning: paired by their order, the readings do not rise and fall together. If the rows are not in order, name the column that pairs them with {Remedy.Occasion}."

        match study.Tests with
        | Some(Error cause) -> "The methods were not tested for equal bias, spread and precision. " + cause
        | Some(Ok tests) when tests.Data.Variables.Count < data.Variables.Count ->
            "The test of bias, spread and precision uses only the first replicates. All other figures use every reading."
        | Some(Ok _)
        | None -> ()

        if not data.Sample.IsComplete && study.Pairing.IsNone then
            "The ICCs use every rating, and assume that the scores had no say in who rated whom."

        if study.Settings.Scale.IsAutomatic && study.Pairing.IsNone && CategoryStudies.mayBeCodes data then
            $"""The scores are a few whole numbers. If they are codes of categories, use {Remedy.Scale.With "nominal"} or {Remedy.Scale.With "ordinal"}."""
    ]

let all (study: AgreementStudy) : string list =
    let lacking = study.Wanted - study.Pairs.Length

    [
        yield! study.Data.Provenance.Notes

        if study.Categories.IsNone then
            yield! ofMeasurements study

        if study.Wanted = 0 then
            $"With over {AgreementStudies.MostPaired} methods, pairs are compared only with a reference. Name one with {Remedy.Reference}."

        if lacking > 0 then
            $"{lacking} of {study.Wanted} pairs share fewer than 3 people, and have no figures of their own."
    ]
