namespace Wilks

open System.Collections.Generic
open System.Text.Json.Serialization
open Wilks.Kernel

/// Whether a case's first ratings decide if it gets more. Cases that were picked for a rating are no sample of all.
type internal Selection =
    | Unselected
    /// So only these raters count, who rate nearly every case.
    | Among of raters: int array
    | Selected

/// What is known of raters who are told apart.
[<NoComparison; NoEquality>]
type internal Raters =
    {
        All: CategoryRatings
        /// The ratings that the coefficients and the test count.
        Counted: CategoryRatings
        Usage: EqualUsage option
    }

/// How well raters agree on categories, and whether they use them alike.
[<Sealed; StructuredFormatDisplay("{Display}")>]
[<JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)>]
type CategoryAgreement
    internal (names: string array, apart: Apart, ratings: CategoryTallies, raters: Raters option, selection: Selection)
    =
    let usage = raters |> Option.bind _.Usage

    /// The categories.
    member _.Names: IReadOnlyList<string> = names

    /// Whether they have an order, which kappa for pairs and Krippendorff's alpha then heed.
    member _.AreOrdered: bool = apart <> Apart.Alike

    /// The share of the pairs of a person's ratings that are the same.
    member _.Agreement: Interval = toInterval ratings.Agreement

    /// Fleiss's kappa.
    member _.Fleiss: Interval = toInterval ratings.Fleiss

    /// Gwet's AC1.
    member _.Ac1: Interval = toInterval ratings.Ac1

    /// Krippendorff's alpha.
    member _.Krippendorff: Interval = toInterval ratings.Krippendorff

    /// The p-value of the hypothesis that all raters use each category equally often; NaN if they cannot be tested.
    member _.PValue: float = usage |> Option.map (fun test -> exp test.LogP) |> Option.defaultValue nan

    member internal _.Apart: Apart = apart
    member internal _.Tallies: CategoryTallies = ratings
    member internal _.Selection: Selection = selection

    /// None for a table of tallies.
    member internal _.Raters: Raters option = raters

    /// The coefficients, with their intervals.
    override this.ToString() : string =
        let show = Show.interval (Show.decimals 2)
        $"agreement {show this.Agreement}, Fleiss's kappa {show this.Fleiss}, AC1 {show this.Ac1}, Krippendorff's alpha {show this.Krippendorff}"

    member internal this.Display: string = this.ToString()

module internal CategoryStudies =
    /// More whole numbers than this are seldom codes.
    [<Literal>]
    let private MostCodes = 10

    let private valuesOf (most: int) (rows: Tables.WeighedRows | null) : float array =
        rows
        |> Option.ofObj
        |> Option.map (fun own -> CategoryRatings.ValuesOf(own.Weighted, most + 1))
        |> Option.defaultValue [||]

    /// Whether the scores are so few whole numbers that they might be codes.
    let mayBeCodes (data: Summary) : bool =
        let values = valuesOf MostCodes data.Rows

        values.Length > 2
        && values.Length <= MostCodes
        && Array.forall System.Double.IsInteger values
        && data.Sample.Count >= 2.0 * float values.Length

    /// The scale that the user named, or that the ratings plainly have.
    let scaleOf (settings: Settings) (hasReplicates: bool) (data: Summary) : RatingScale =
        let hasWords, areOrdered = data.Traits.Words.Length > 0, data.Traits.AreWordsOrdered
        let hasTwoValues (rows: Tables.WeighedRows | null) = (valuesOf 2 rows).Length = 2
        let asksForLimits = settings.Margin.HasValue || data.Traits.AreLogarithms || hasReplicates

        let isWeighted = not settings.Weights.IsAutomatic

        require
            (not (isWeighted && (settings.Scale.IsNominal || settings.Scale.IsInterval || data.Traits.AreTallies)))
            $"Weights are for pairs of raters and categories in order. Leave out {Remedy.Weights}."

        match (if isWeighted then RatingScale.Ordinal else settings.Scale) with
        | RatingScale.Interval when data.Traits.AreTallies ->
            refuse $"Tallies count categories. Leave out {Remedy.Scale}."
        | (RatingScale.Ordinal | RatingScale.Interval) as named when hasWords && not areOrdered ->
            let words = data.Traits.Words

            match Grades.orderOf words with
            | Some order when data.Traits.AreWordsOnlyListed && order = Vectors.Indices words.Length -> named
            | Some order ->
                refuse
                    $"The ratings are words, whose order only you know. Give it, perhaps with {Remedy.Levels.With(Phrases.Joined(Array.map (Array.get words) order))}"
            | None ->
                refuse
                    $"The ratings are words, whose order only you know. List {Phrases.List(words, 12)} from the lowest, with {Remedy.Levels}."
        | RatingScale.Automatic when hasWords && areOrdered && not data.Traits.AreWordsOnlyListed -> RatingScale.Ordinal
        | RatingScale.Automatic when hasWords || data.Traits.AreTallies -> RatingScale.Nominal
        | RatingScale.Automatic when not asksForLimits && hasTwoValues data.Rows && hasTwoValues data.AllRows ->
            RatingScale.Nominal
        | RatingScale.Automatic -> RatingScale.Interval
        | named -> named

    let private allRows (data: Summary) : Row array =
        let source = Phrases.Printable data.Provenance.Name

        require
            (not (isNull data.Rows))
            $"{source} is a summary, and categories need the ratings themselves. Give the table of rows."

        require
            (data.Traits.AreTallies || (valuesOf Limits.Categories data.Rows).Length <= Limits.Categories)
            $"{source}: {Phrases.List(data.Variables, 6)} are past the limit of {Limits.Categories} categories. If they are measurements, leave out {Remedy.Scale}."

        require
            (not (isNull data.AllRows))
            $"{source}: the ratings are past the limit of {Show.count Limits.Patterns} distinct rows, or were not read as categories. Choose fewer raters."

        (nonNull data.AllRows).Weighted

    let private tallied
        (call: Call)
        (data: Summary)
        (apart: Apart)
        (size: int)
        (cases: CaseTally array)
        : CategoryTallies =
        let found = CategoryTallies(cases, size, apart <> Apart.Alike, call.Alpha, call.Token)

        require
            (found.Paired > 1.0)
            $"""{Phrases.Printable data.Provenance.Name}: {if found.Paired = 0.0 then "no" else "only one"} case has two ratings, so there is no agreement to measure. Have some cases rated twice."""

        found

    let private ofTallies (call: Call) (apart: Apart) (data: Summary) : CategoryAgreement =
        let cases = CategoryTallies.OfCounts(allRows data)

        require
            (data.AllRows
             |> nonNull
             |> _.Weighted
             |> Array.forall (_.Values >> Seq.forall (fun count -> not (count < 0.0 || count % 1.0 > 0.0))))
            $"{Phrases.Printable data.Provenance.Name}: tallies must be whole numbers of raters. Name the columns that hold them with {Remedy.Columns}."

        let tallies = tallied call data apart data.Variables.Count cases

        CategoryAgreement(
            Seq.toArray data.Variables,
            apart,
            tallies,
            None,
            (if tallies.AreSelected() then Selected else Unselected)
        )

    /// Y and N beside yes and no would pass for total disagreement.
    let private requireSharedWords (data: Summary) (ratings: CategoryRatings) : unit =
        let words, usage = data.Traits.Words, ratings.Usage
        let usedBy (rater: int) = Vectors.Indices words.Length |> Array.filter (fun c -> usage[rater, c] > 0.0)
        let raters = Array.init usage.Rows usedBy
        let users = raters |> Array.concat |> Array.countBy id |> dict

        for rater, own in Array.indexed raters do
            if own.Length > 1 && own |> Array.forall (fun c -> users[c] = 1) then
                let said = Phrases.List(Array.map (Array.get words) own, 4)

                let fault =
                    $"it says {said}, and no other rater does. Spell the categories alike, or leave it out with {Remedy.Columns}."

                raise (InputException(data.Provenance.Name, fault, column = data.Variables[rater]))

    let private ofRatings (call: Call) (apart: Apart) (data: Summary) : CategoryAgreement =
        let rows, words = allRows data, data.Traits.Words

        // A level that nobody used still has its place in the order.
        let values =
            if data.Traits.AreWordsOrdered then
                Array.init words.Length (fun k -> float (k + 1))
            else
                valuesOf Limits.Categories data.AllRows

        let name (value: float) = if words.Length > 0 then words[int value - 1] else Phrases.Number value
        let all = CategoryRatings(rows, values, call.Token)

        if words.Length > 0 && words.Length = values.Length && not data.Traits.AreWordsOrdered then
            requireSharedWords data all

        let talliesOf (ratings: CategoryRatings) = tallied call data apart values.Length (ratings.Tallies())
        let ofAll = talliesOf all

        let counted, tallies, selection =
            let rateAll = Methods.usual data

            // Among grades, it may be only the wide disputes that call for another rater.
            let settlesWideDisputes () =
                apart <> Apart.Alike
                && (Methods.adjudicators data (Methods.ofForms (Frame.Of data) AllColumns)).Length > 0

            if not (ofAll.AreSelected() || settlesWideDisputes ()) then
                all, ofAll, Unselected
            elif rateAll.Length > 1 && rateAll.Length < data.Variables.Count then
                let among = all.Among(rateAll, call.Token)
                among, talliesOf among, Among rateAll
            else
                all, ofAll, Selected

        let usage =
            if selection.IsSelected then
                None
            else
                Option.ofObj (EqualUsage.Of(counted.Rows, data.Variables.Count, values.Length, call.Token))

        CategoryAgreement(
            Array.map name values,
            apart,
            tallies,
            Some { All = all; Counted = counted; Usage = usage },
            selection
        )

    let run (call: Call) (areOrdered: bool) (data: Summary) : CategoryAgreement =
        let apart =
            if not areOrdered then Apart.Alike
            elif call.Settings.Weights.IsLinear then Apart.Linear
            else Apart.Quadratic

        (if data.Traits.AreTallies then ofTallies else ofRatings) call apart data
