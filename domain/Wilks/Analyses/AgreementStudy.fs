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
        /// None for categories with no order.
        Intraclass: IntraclassFindings option
        /// Set if people were measured more than once.
        Pairing: Pairing option
        Repeatability: Repeatability list
        /// The test that the methods are interchangeable, or why there is none. Only replicates in columns have it.
        Tests: Result<Study, string> option
        Categories: CategoryAgreement option
        Equivalence: Equivalence
    }

    /// Those whose limits reach farthest come first.
    member study.WorstFirst: PairAgreement list = study.Pairs |> List.sortByDescending _.Findings.Reach

    member study.Tested: Study option = study.Tests |> Option.bind Result.toOption

module internal AgreementStudies =
    /// Past this many methods, there are too many pairs to read.
    [<Literal>]
    let MostPaired = 100

    /// Up to so many pairs each get a check of their own, though all the scores together look normal.
    [<Literal>]
    let private MostPairsChecked = 10

    /// Unequal numbers of replicates need an iterative fit, whose cost grows with the fourth power of their number.
    [<Literal>]
    let private MostUnequalReplicates = 12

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

    let private checkSettings
        (settings: Settings)
        (methods: Method array)
        (scale: RatingScale)
        (hasReplicates: bool)
        : unit =
        require
            (methods.Length <= MostPaired || not (isNull settings.Reference && settings.Margin.HasValue))
            $"With over {MostPaired} methods, a margin needs a reference. Name one with {Remedy.Reference}."

        require
            (hasReplicates || not settings.Resamples)
            "Only the test of replicates can be resampled, and these methods have none."

        require
            (scale.IsInterval || not hasReplicates)
            $"Ratings in categories need one rating by each rater. Choose one occasion with {Remedy.Where}."

        require
            (scale.IsInterval
             || not (settings.Margin.HasValue || settings.ErrorRatio.HasValue || settings.AtLevels.Count > 0))
            $"""Categories have no differences, so a margin and the lines cannot apply. Leave those out, or use {Remedy.Scale.With "interval"}."""

    /// Roy's test. Where few people have the last replicates, it leaves those out.
    let private replicatesTest
        (call: Call)
        (forms: Forms)
        (methods: Method array)
        (data: Summary)
        : Result<Study, string> =
        let run (used: Forms) =
            attempt (fun () -> Studies.run call (Questions.replicates used) (Compile.narrow [ Parallel used ] data))

        let isCommon (column: int) = data.Sample.RowsWith(0, column) >= Pairs.FewestPeople
        let common (method: Method) = method.Columns |> Array.filter isCommon |> Array.truncate MostUnequalReplicates
        let sets = [ for method in methods -> [ for j in common method -> data.Variables[j] ] ]
        let shortest = sets |> List.map List.length |> List.min
        let fewer = if forms.IsCrossed then Crossed(List.map (List.take shortest) sets) else Sets sets

        let isQuick =
            data.Sample.IsComplete
            || methods |> Array.forall (fun method -> method.Columns.Length <= MostUnequalReplicates)

        match (if isQuick then run forms else run fewer) with
        | Error _ when isQuick && List.sumBy List.length sets < data.Variables.Count -> run fewer
        | result -> result
        |> Result.mapError _.Unworded

    /// The difference that does not matter, on the scale of the analysis.
    let margin (settings: Settings) (data: Summary) : float option =
        Option.ofNullable settings.Margin |> Option.map (if data.Provenance.AreLogarithms then log else id)

    let private withExtras
        (settings: Settings)
        (data: Summary)
        (categories: CategoryAgreement option)
        (pairs: int)
        (pair: PairFindings)
        : PairAgreement =
        let hasLines = categories.IsNone
        let kappa (found: CategoryAgreement) = found.Ratings.Cohen(pair.First.Number, pair.Second.Number)

        let extras =
            {
                Deming = lazy (if hasLines then Some(Levels.deming settings pair) else None)
                PassingBablok = lazy (if hasLines then Levels.passingBablok settings data pairs pair else None)
                WithinMargin =
                    margin settings data
                    |> Option.map (fun reach -> PairMargins.share settings.Alpha reach pair)
                    |> Option.defaultValue Bounded.Unknown
                Kappa = categories |> Option.map kappa |> Option.defaultValue Bounded.Unknown
                Alpha = settings.Alpha
            }

        PairAgreement(pair, extras, false)

    /// How to compare a pair, the intraclass correlations, and each method's repeatability.
    let private measures
        (call: Call)
        (methods: Method array)
        (wanted: (Method * Method) list)
        (repeats: Repeats option)
        (data: Summary)
        =
        match repeats with
        | Some found ->
            let ratings = RepeatedRatings(found.People, methods.Length)
            let linked = [| for first, second in wanted -> found.Pair(first, second, found.Pairing) |]

            Pairs.repeated data found,
            lazy (IntraclassCorrelations.ofRepeats call found ratings linked data),
            [ for method in methods -> Repeatability.Of(call, found, ratings, method) ]
        | None ->
            let tails = IntraclassCorrelations.tails call data

            let checksTails =
                call.Settings.Calibrate && (wanted.Length <= MostPairsChecked || not tails.IsLikeNormal)

            Pairs.single data checksTails, lazy (IntraclassCorrelations.ofSingleRatings call tails data), []

    let run (call: Call) (named: Forms) (whole: Summary) : AgreementStudy =
        let forms, settings = Methods.formsFor whole named, call.Settings
        let data = Compile.narrow [ Parallel forms ] whole
        let frame = Frame.Of data
        check call data
        let methods = Methods.ofForms frame forms
        let hasReplicates = methods |> Array.exists (fun method -> method.Columns.Length > 1)
        let scale = CategoryStudies.scaleOf settings hasReplicates data
        checkSettings settings methods scale hasReplicates
        let areTooMany = methods.Length > MostPaired && isNull settings.Reference
        let wanted = if areTooMany then [] else Methods.pairs frame settings.Reference methods
        let categories = if scale.IsInterval then None else Some(CategoryStudies.run call scale.IsOrdinal data)

        let tests =
            if hasReplicates then
                Some(replicatesTest (call.Part(0.0, 0.7)) forms methods data)
            else
                None

        let repeats = Repeated.find forms methods wanted data
        let compare, intraclass, repeatability = measures call methods wanted repeats data

        // Two categories that are numbers still have differences. Other codes do not.
        let hasNumbers =
            not scale.IsNominal
            || (data.Provenance.Words.Length = 0 && categories |> Option.exists (fun found -> found.Names.Count = 2))

        let compared =
            call.Part(0.7, 1.0).SideBySide(wanted, compare (ExactPairs call.Alpha))
            |> List.choose id
            |> List.map (fun pair ->
                if hasNumbers then
                    pair
                else
                    { pair with
                        Plain = PairFigures.Unknown
                        Best = PairFigures.Unknown
                        ByLevel = lazy None
                    })

        let again (strict: Call) (pair: PairFindings) =
            compare (ExactPairs strict.Alpha) strict (pair.First, pair.Second)

        {
            Settings = settings
            Data = data
            Methods = methods
            Wanted = wanted.Length
            Pairs = compared |> List.map (withExtras settings data categories compared.Length)
            Intraclass = if hasNumbers then Some intraclass.Value else None
            Pairing = repeats |> Option.map _.Pairing
            Repeatability = if hasNumbers then repeatability else []
            Tests = tests
            Categories = categories
            Equivalence =
                match margin settings data with
                | None -> Equivalence.NotTested
                | Some _ when repeats.IsNone && not (isNull data.Provenance.Clustering) -> Equivalence.TooFewPeople
                | Some reach -> PairMargins.judge call reach wanted.Length again compared
        }
