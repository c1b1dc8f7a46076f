namespace Wilks

open Wilks.Kernel

/// All that is found about the agreement of some methods.
[<NoComparison; NoEquality>]
type internal AgreementStudy =
    {
        Settings: Settings
        Data: Summary
        Methods: Method array
        /// The pairs that were to be compared. Those that too few people have are not among the Pairs.
        Wanted: int
        Pairs: PairAgreement list
        Intraclass: IntraclassFindings
        Repeatability: Repeatability list
        /// The test that the methods are interchangeable, if they have replicates.
        Tests: Study option
        Equivalence: Equivalence
    }

    /// Those whose limits reach farthest come first.
    member study.WorstFirst: PairAgreement list = study.Pairs |> List.sortByDescending _.Reach

    member study.Readings(pair: PairAgreement, oneEach: bool) : Reading array =
        match study.Data.Rows, pair.Methods with
        | NonNull rows, (first, second) -> PairedReadings.Of(rows.Weighted, first.Columns, second.Columns, oneEach)
        | Null, _ -> [||]

module internal AgreementStudies =
    /// Past this many methods, there are too many pairs to read.
    [<Literal>]
    let MostPaired = 100

    let private check (call: Call) (data: Summary) =
        let source = Phrases.Printable data.Provenance.Name

        require
            (data.Groups.Count = 1)
            $"{source} has groups, and agreement is about one sample. Leave out {Remedy.Group}."

        require data.HasMeans $"{source} gives no means, and agreement needs them. Add the means to the file."

        require
            (not data.Sample.HasCombinations)
            $"{source} holds combinations of scores, and agreement needs each by itself."

        for j in 0 .. data.Variables.Count - 1 do
            if data.Sample.RowsWith(0, j) = 0.0 then
                raise (
                    InputException(
                        source,
                        $"it has no scores. Leave it out with {Remedy.Columns}.",
                        column = data.Variables[j]
                    )
                )

        require
            (not (data.Provenance.AreLogarithms && call.Settings.Margin.HasValue && call.Settings.Margin.Value <= 1.0))
            "On the scale of logarithms the margin is a ratio, and must exceed 1: give 1.1 for 10%."

    /// Our own bounds. A spread that correlates less with the level changes the limits by under a fifth across the range.
    [<Literal>]
    let private WeakestTrend = 0.15

    /// Logarithms are advised only if they leave at most this share of that correlation.
    [<Literal>]
    let private ShareLeftByLogarithms = 0.7

    /// The pairs that a short report can show speak for all.
    [<Literal>]
    let private MostPairsJudged = 10

    let private spreadsOut (readings: Reading array) : bool =
        let people = float readings.Length

        if people < Normality.FewestForSandwich then
            false
        else
            let trend = PairedReadings.SpreadTrend readings
            let deviate = trend * sqrt (people - 2.0) / sqrt (1.0 - trend * trend)
            let isPlain = deviate > Normality.CertainDeviate && trend > WeakestTrend
            isPlain && abs (PairedReadings.SpreadTrendOfLogarithms readings) < ShareLeftByLogarithms * trend

    /// Whether the differences of most pairs spread out as the level rises, and would do so much less as ratios.
    let callsForLogarithms (study: AgreementStudy) : bool =
        let worst = List.truncate MostPairsJudged study.WorstFirst
        let spreading = worst |> List.filter (fun pair -> spreadsOut (study.Readings(pair, oneEach = true)))
        not study.Data.Provenance.AreLogarithms && not worst.IsEmpty && 2 * spreading.Length >= worst.Length

    let run (call: Call) (named: Forms) (whole: Summary) : AgreementStudy =
        let forms = Methods.formsFor whole named
        let data = Compile.narrow [ Parallel forms ] whole
        let frame = Frame.Of data
        check call data
        let methods = Methods.ofForms frame forms
        let hasReplicates = methods |> Array.exists (fun method -> method.Columns.Length > 1)
        let areTooMany = methods.Length > MostPaired && isNull call.Settings.Reference

        require
            (not (areTooMany && call.Settings.Margin.HasValue))
            $"With over {MostPaired} methods, a margin needs a reference. Name one with {Remedy.Reference}."

        require
            (hasReplicates || not call.Settings.Resamples)
            "Only the test of replicates can be resampled, and these methods have none."

        let wanted = if areTooMany then [] else Methods.pairs frame call.Settings.Reference methods
        let testing, pairing = call.Part(0.0, 0.7), call.Part(0.7, 1.0)

        let tests =
            if hasReplicates then
                Some(Studies.run testing (Questions.replicates forms) data)
            else
                None

        let pairs, repeatability =
            match tests with
            | Some study ->
                let fit, shape = study.Headline.Ratio.Alternative, study.Shape

                pairing.InTurn(wanted, PairAgreements.replicated fit shape),
                [ for method in methods -> Repeatability.Of(call, shape, fit, method) ]
            | None -> pairing.InTurn(wanted, PairAgreements.single data (ExactPairs call.Alpha)), []

        let compared = List.choose id pairs

        let margin () =
            if data.Provenance.AreLogarithms then
                log call.Settings.Margin.Value
            else
                call.Settings.Margin.Value

        {
            Settings = call.Settings
            Data = data
            Methods = methods
            Wanted = wanted.Length
            Pairs = compared
            Intraclass =
                IntraclassCorrelations.all call (Tables.Reshaping.Select(data, methods |> Array.map _.Columns[0]))
            Repeatability = repeatability
            Tests = tests
            Equivalence =
                if call.Settings.Margin.HasValue then
                    PairAgreements.equivalence (margin ()) wanted.Length compared
                else
                    Equivalence.NotTested
        }
