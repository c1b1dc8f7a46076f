/// What a reader should know before trusting a study of agreement.
module internal Wilks.AgreementNotes

/// The pairs that a short report can show speak for all.
[<Literal>]
let private MostPairsJudged = 10

let private callsForLogarithms (study: AgreementStudy) : bool =
    let worst = List.truncate MostPairsJudged study.WorstFirst
    let spreading () = worst |> List.filter (_.Findings >> PairTrends.callsForLogarithms)

    not study.Data.Traits.AreLogarithms
    && not worst.IsEmpty
    && 2 * (spreading ()).Length >= worst.Length

let private ofGaps (study: AgreementStudy) (pair: PairAgreement) : string list =
    [
        match pair.Findings.Basis with
        | ByLikelihood ofComplete ->
            let show = AgreementWords.show study pair.Sd

            $"Warning: for {AgreementWords.pairName study 24 pair}, who lacks a reading depends on the other readings. So the bias, {show pair.Bias.Estimate}, "
            + $"is estimated for all the people, along a straight line. Those who have both give {show ofComplete}."
        | CompletePairs
        | RepeatedReadings -> ()
    ]

let private ofWild (study: AgreementStudy) (pair: PairAgreement) : string list =
    let found = pair.Findings

    let isWild (row: Kernel.Row) =
        Kernel.PairedReadings.Of([| row |], found.First.Columns, found.Second.Columns)
        |> Array.exists (fun own ->
            found.Wild.Value |> Array.exists (fun wild -> (wild.First, wild.Second) = (own.First, own.Second)))

    [
        match study.Data.Rows with
        | NonNull rows when found.Wild.Value.Length > 0 ->
            let lines =
                Grounds.lines
                    study.Data
                    [
                        for k, row in Array.indexed rows.Weighted do
                            if isWild row then
                                rows[k]
                    ]

            $"Warning: check {lines}, where {AgreementWords.pairName study 24 pair} lies far beyond the other differences. The figures include every row."
        | _ -> ()
    ]

let private ofMeasurements (study: AgreementStudy) : string list =
    let data = study.Data
    let variances = data.Sample.Marginals.VariancesOf 0

    let isConstant (method: Method) =
        method.Columns |> Array.forall (fun j -> variances[j] = 0.0 && data.Sample.RowsWith(0, j) > 2.0)

    [
        if study.IsSeries then
            $"Warning: neighbouring rows are alike, as in a series over time, so the intervals are too short. Name the person or the batch with {Remedy.Cluster}. "
            + $"If each row is a different person, add {Remedy.AllRows}."

        if study.Neighbours = Kernel.Neighbours.Drifting then
            $"Warning: the differences in neighbouring rows are alike, as when a device drifts or samples come in batches. The intervals are then too short. Name any batch with {Remedy.Cluster}."

        // Beside more methods, the table may well be sorted by another.
        if study.Neighbours = Kernel.Neighbours.Trending && study.Methods.Length = 2 then
            $"Warning: the readings climb or fall from row to row, as one person's do over time. If so, the figures speak only of that person. If each row is a different person, add {Remedy.AllRows}."

        for beyond in List.truncate 1 study.WorstFirst |> List.choose (LineWords.beyondReadings study) do
            $"Warning: the {beyond}."

        if not study.Adjudicators.IsEmpty then
            $"Warning: {Phrases.List(study.Adjudicators, 4)} read mostly the cases on which the others lie far apart, which makes any method look worse than it is. So only the others are compared."

        if data.Traits.AreLogarithms && study.Settings.Margin.HasValue && data.Traits.Unit = "%" then
            "Warning: the readings are per cents, and the margin was taken for a ratio. If you mean percentage points, give it as a plain number."

        yield! List.truncate 1 study.WorstFirst |> List.collect (ofWild study)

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

        match study.Categories with
        | Some found -> yield! CategoryWords.warnings study found
        | None -> yield! ofMeasurements study

        if study.Wanted = 0 && not study.Data.Traits.AreTallies then
            $"With over {AgreementStudies.MostPaired} methods, pairs are compared only with a reference. Name one with {Remedy.Reference}."

        match study.Data.Rows with
        | NonNull sample when not (nonNull study.Data.Kept).AreAll ->
            $"The rows are too many to keep. Any share within the margin, quantiles and limits by level come from a sample of {Show.count (float sample.Weighted.Length)}, and the intervals of the first two count that sample."
        | _ -> ()

        if lacking > 0 then
            $"{lacking} of {study.Wanted} pairs share fewer than 3 people, and have no figures of their own."
    ]
