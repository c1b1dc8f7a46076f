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
        /// Whether they come in classes or sites, which intervals then count.
        AreNested: bool
        /// Whether neighbouring rows are alike, though nothing names people or batches.
        Neighbours: Neighbours
        /// The columns that were left out, since they settle the others' disputes.
        Adjudicators: string list
        Repeatability: Repeatability list
        /// The test that the methods are interchangeable, or why there is none. Only replicates in columns have it.
        Tests: Result<Study, string> option
        Categories: CategoryAgreement option
        Equivalence: Equivalence
        Ground: PairMargins.Ground option
    }

    /// Those whose limits reach farthest come first.
    member study.WorstFirst: PairAgreement list = study.Pairs |> List.sortByDescending _.Findings.Reach

    member study.IsSeries: bool = study.Neighbours = Neighbours.Series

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
            if data.Sample.RowsWith(0, j) = 0.0 && not data.Traits.AreTallies then
                raise (
                    InputException(
                        source,
                        $"it has no scores. Leave it out with {Remedy.Columns}.",
                        column = data.Variables[j]
                    )
                )

        PairMargins.ofSettings data.Traits.AreLogarithms call.Settings |> ignore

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
        PairMargins.ofSettings data.Traits.AreLogarithms settings

    let private withExtras
        (data: Summary)
        (categories: CategoryAgreement option)
        (call: Call)
        (pair: PairFindings, isAfforded: bool)
        : PairAgreement =
        let settings = call.Settings

        let kappa (found: CategoryAgreement) =
            found.Raters.Value.All.Cohen(pair.First.Number, pair.Second.Number, found.Apart, call.Alpha)

        let extras =
            {
                Lines = if categories.IsNone then Some(Lines.find data isAfforded call pair) else None
                WithinMargin =
                    margin settings data
                    |> Option.map (fun reach -> PairMargins.share settings.Alpha reach pair)
                    |> Option.defaultValue Bounded.Unknown
                Kappa = categories |> Option.map kappa |> Option.defaultValue Bounded.Unknown
            }

        let byLevel = if categories.IsSome then pair.ByLevel else call.Detail(fun _ -> pair.ByLevel.Value)
        PairAgreement({ pair with ByLevel = byLevel }, extras, false)

    /// How to compare a pair, the intraclass correlations, and each method's repeatability.
    let private measures
        (call: Call)
        (methods: Method array)
        (wanted: (Method * Method) list)
        (repeats: Repeats option)
        (data: Summary)
        (areCategories: bool, hasNumbers: bool)
        =
        match repeats with
        | Some found when hasNumbers ->
            let ratings = RepeatedRatings(found.People, methods.Length)
            let linked = [| for first, second in wanted -> found.Pair(first, second, found.Pairing) |]

            // A kappa needs both ratings of one case.
            let compare (exact: ExactPairs) (own: Call) (pair: Method * Method) =
                Pairs.repeated data found exact own pair
                |> Option.filter (fun both -> not areCategories || both.AllReadings().Count >= Pairs.FewestPeople)

            compare,
            Some(IntraclassCorrelations.ofRepeats call found (ratings.ToCompare linked) linked data),
            [ for method in methods -> Repeatability.Of(call, found, ratings, method) ]
        | _ when areCategories ->
            let allowsForTails = call.Settings.Calibrate && data.Sample.Count >= Normality.FewestForSandwich

            let intraclass =
                if hasNumbers then
                    Some(IntraclassCorrelations.ofSingleRatings call allowsForTails data)
                else
                    None

            Pairs.rated data hasNumbers, intraclass, []
        | _ ->
            let tails = IntraclassCorrelations.tails call data

            let checksTails =
                call.Settings.Calibrate && (wanted.Length <= MostPairsChecked || not tails.IsLikeNormal)

            Pairs.single data checksTails, Some(IntraclassCorrelations.ofSingleRatings call tails.IsNotNormal data), []

    /// The first pair speaks for all. Rows that are counted together have no order.
    let private neighboursIn (data: Summary) (pairs: PairFindings list) : Neighbours =
        match data.Rows, pairs with
        | NonNull rows, first :: _ when
            not data.Traits.AreRowsPeople
            && isNull data.Traits.Clustering
            && rows.Weighted |> Array.forall (fun row -> row.Count = 1.0)
            ->
            Series.Judge first.Readings.Value
        | _ -> Neighbours.Unrelated

    /// The forms and the data without any measurer who only settles disputes, and the names of those.
    let private withoutAdjudicators
        (settings: Settings)
        (forms: Forms)
        (data: Summary)
        : Forms * Summary * string list =
        let methods = Methods.ofForms (Frame.Of data) forms
        let hasReplicates = methods.Length < data.Variables.Count
        let areMeasured = (CategoryStudies.scaleOf settings hasReplicates data).IsInterval
        let found = if areMeasured then Methods.adjudicators data methods else [||]
        let columnsOf (method: Method) = [ for j in method.Columns -> data.Variables[j] ]

        let isReference (method: Method) =
            method.Name :: columnsOf method
            |> List.exists (fun name -> Names.Key name = Names.Key(string settings.Reference))

        require
            (not (Array.exists isReference found))
            $"The reference read mostly the cases on which the others lie far apart, so each would look worse than it is. Leave out {Remedy.Reference}."

        if found.Length = 0 then
            forms, data, []
        else
            let rest = Array.except found methods
            let sets = [ for method in rest -> columnsOf method ]

            let kept =
                match forms with
                | AllColumns -> AllColumns
                | Sets _ -> Sets sets
                | Crossed _ -> Crossed sets

            kept, Tables.Reshaping.Select(data, Array.collect _.Columns rest), [ for method in found -> method.Name ]

    let run (call: Call) (named: Forms) (whole: Summary) : AgreementStudy =
        let asked, settings = Methods.formsFor whole named, call.Settings
        let given = Compile.narrow [ Parallel asked ] whole
        check call given
        let forms, data, adjudicators = withoutAdjudicators settings asked given
        let frame = Frame.Of data
        let methods = Methods.ofForms frame forms
        let hasReplicates = methods |> Array.exists (fun method -> method.Columns.Length > 1)
        let scale = CategoryStudies.scaleOf settings hasReplicates data
        checkSettings settings methods scale hasReplicates
        let areTooMany = methods.Length > MostPaired && isNull settings.Reference

        let wanted =
            if areTooMany || data.Traits.AreTallies then
                []
            else
                Methods.pairs frame settings.Reference methods

        let categories = if scale.IsInterval then None else Some(CategoryStudies.run call scale.IsOrdinal data)

        let tests =
            if hasReplicates then
                Some(replicatesTest (call.Part(0.0, 0.7)) forms methods data)
            else
                None

        let repeats = Repeated.find forms methods wanted data

        // Two categories that are numbers still have differences. Other codes do not.
        let hasNumbers =
            let hasTwoNumbers =
                data.Traits.Words.Length = 0 && categories |> Option.exists (fun found -> found.Names.Count = 2)

            not data.Traits.AreTallies && (not scale.IsNominal || hasTwoNumbers)

        let compare, intraclass, repeatability =
            measures call methods wanted repeats data (categories.IsSome, hasNumbers)

        let compared = call.Part(0.7, 0.8).SideBySide(wanted, compare (ExactPairs call.Alpha)) |> List.choose id

        let again (strict: Call) (pair: PairFindings) =
            compare (ExactPairs strict.Alpha) strict (pair.First, pair.Second)

        let neighbours =
            if scale.IsInterval && repeats.IsNone then
                neighboursIn data compared
            else
                Neighbours.Unrelated

        let isSeries = neighbours = Neighbours.Series
        let compared = [ for pair in compared -> { pair with IsSeries = isSeries } ]

        let equivalence, ground =
            match margin settings data with
            | None -> Equivalence.NotTested, None
            | Some _ when isSeries || (repeats.IsNone && not (isNull data.Traits.Clustering)) ->
                Equivalence.TooFewPeople, None
            | Some reach -> PairMargins.judge call reach wanted.Length again compared

        {
            Settings = settings
            Data = data
            Methods = methods
            Wanted = wanted.Length
            Pairs =
                call.Part(0.8, 1.0).SideBySide(List.zip compared (Lines.afforded compared), withExtras data categories)
            Intraclass = intraclass
            Pairing = repeats |> Option.filter _.AreRepeated |> Option.map _.Pairing
            AreNested = repeats |> Option.exists _.AreNested
            Neighbours = neighbours
            Adjudicators = adjudicators
            Repeatability = if repeats |> Option.exists _.AreRepeated then repeatability else []
            Tests = tests
            Categories = categories
            Equivalence = equivalence
            Ground = ground
        }
