namespace Wilks

open System.Collections.Generic
open System.Text.Json.Serialization
open Wilks.Kernel

/// How well raters agree on categories, and whether they use them alike.
[<Sealed; StructuredFormatDisplay("{Display}")>]
[<JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)>]
type CategoryAgreement internal (names: string array, areOrdered: bool, ratings: CategoryRatings, raters: int) =
    let agreement, fleiss, ac1, krippendorff =
        ratings.Agreement, ratings.Fleiss, ratings.Ac1, ratings.Krippendorff

    let usage = Option.ofObj (EqualUsage.Of(ratings.Rows, raters, names.Length))

    /// The categories.
    member _.Names: IReadOnlyList<string> = names

    /// Whether they have an order, which kappa for pairs and Krippendorff's alpha then heed.
    member _.AreOrdered: bool = areOrdered

    /// The share of the pairs of a person's ratings that are the same.
    member _.Agreement: Interval = toInterval agreement

    /// Fleiss's kappa.
    member _.Fleiss: Interval = toInterval fleiss

    /// Gwet's AC1.
    member _.Ac1: Interval = toInterval ac1

    /// Krippendorff's alpha.
    member _.Krippendorff: Interval = toInterval krippendorff

    /// The p-value of the hypothesis that all raters use each category equally often; NaN if there are too many to test.
    member _.PValue: float = usage |> Option.map (fun test -> exp test.LogP) |> Option.defaultValue nan

    member internal _.Ratings: CategoryRatings = ratings
    member internal _.Usage: EqualUsage option = usage

    /// The coefficients, with their intervals.
    override this.ToString() : string =
        let show = Show.interval (Show.decimals 2)
        $"agreement {show this.Agreement}, Fleiss's kappa {show this.Fleiss}, AC1 {show this.Ac1}, Krippendorff's alpha {show this.Krippendorff}"

    member internal this.Display: string = this.ToString()

module internal CategoryStudies =
    /// More whole numbers than this are seldom codes.
    [<Literal>]
    let private MostCodes = 10

    let private valuesOf (most: int) (rows: Row array | null) : float array =
        rows
        |> Option.ofObj
        |> Option.map (fun own -> CategoryRatings.ValuesOf(own, most + 1))
        |> Option.defaultValue [||]

    /// Whether the scores are so few whole numbers that they might be codes.
    let mayBeCodes (data: Summary) : bool =
        let values = valuesOf MostCodes (data.Rows |> Option.ofObj |> Option.map _.Weighted |> Option.toObj)

        values.Length > 2
        && values.Length <= MostCodes
        && Array.forall System.Double.IsInteger values
        && data.Sample.Count >= 2.0 * float values.Length

    /// The scale that the user named, or that the ratings plainly have.
    let scaleOf (settings: Settings) (hasReplicates: bool) (data: Summary) : RatingScale =
        let hasWords, areOrdered = data.Provenance.Words.Length > 0, data.Provenance.AreWordsOrdered
        let asksForLimits = settings.Margin.HasValue || data.Provenance.AreLogarithms || hasReplicates

        match settings.Scale with
        | RatingScale.Ordinal
        | RatingScale.Interval when hasWords && not areOrdered ->
            refuse
                $"The ratings are words, whose order only you know. Give it with {Remedy.Levels.With(Phrases.Joined data.Provenance.Words)}"
        | RatingScale.Automatic when hasWords -> if areOrdered then RatingScale.Ordinal else RatingScale.Nominal
        | RatingScale.Automatic when not asksForLimits && (valuesOf 2 data.RatedRows).Length = 2 -> RatingScale.Nominal
        | RatingScale.Automatic -> RatingScale.Interval
        | named -> named

    let run (call: Call) (areOrdered: bool) (data: Summary) : CategoryAgreement =
        let source, words = Phrases.Printable data.Provenance.Name, data.Provenance.Words

        let found =
            valuesOf Limits.Categories (data.Rows |> Option.ofObj |> Option.map _.Weighted |> Option.toObj)

        require
            (not (isNull data.Rows))
            $"{source} is a summary, and categories need the ratings themselves. Give the table of rows."

        require
            (found.Length <= Limits.Categories)
            $"{source}: {Phrases.List(data.Variables, 6)} are past the limit of {Limits.Categories} categories. If they are measurements, leave out {Remedy.Scale}."

        require
            (not (isNull data.RatedRows))
            $"{source}: the ratings are past the limit of {Show.count Limits.Patterns} distinct rows, or were not read as categories. Choose fewer raters."

        // A level that nobody used still has its place in the order.
        let values =
            if data.Provenance.AreWordsOrdered then
                Array.init words.Length (fun k -> float (k + 1))
            else
                valuesOf Limits.Categories data.RatedRows

        let name (value: float) = if words.Length > 0 then words[int value - 1] else Phrases.Number value
        let ratings = CategoryRatings(nonNull data.RatedRows, values, areOrdered, call.Alpha)
        CategoryAgreement(Array.map name values, areOrdered, ratings, data.Variables.Count)
