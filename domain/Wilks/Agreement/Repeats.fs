namespace Wilks

open Wilks.Kernel
open Wilks.Tables

/// Whether one person's readings by different methods were taken together, and how that is known.
type internal Pairing =
    /// Each row is an occasion, and this column names the person.
    | ByRow of person: string
    | ByOccasion of column: string
    /// The user said that the order pairs them. The data may or may not bear that out.
    | AsStated of isBorneOut: bool
    /// Only the order suggested it, and the readings do move together.
    | ByOrder
    | Unlinked

/// People who were measured more than once.
[<NoComparison; NoEquality>]
type internal Repeats =
    {
        People: Person array
        /// False for stand-ins with a summary's moments, which say nothing about tails.
        AreReal: bool
        /// Whether they come in classes or sites, which intervals then count.
        AreNested: bool
        Pairing: Pairing
        /// Whether the user or the rows of a wide table said so, and it was not we who found it.
        IsStated: bool
    }

    /// False if people are only nested, and each was read once.
    member repeats.AreRepeated: bool =
        repeats.People |> Array.exists (fun person -> person.Occasions.Count > 1)

    /// Whether intervals should allow for variances that are noisier than those of normal scores.
    member repeats.AllowsForTails(settings: Settings) : bool =
        let areEnough = repeats.AreNested || float repeats.People.Length >= Normality.FewestForSandwich
        settings.Calibrate && repeats.AreReal && areEnough

    /// Linked readings need both methods on one occasion. Where few people have that, all readings are used, as unlinked.
    member repeats.Pair(first: Method, second: Method, pairing: Pairing) : RepeatedPair =
        let count (areLinked: bool) = RepeatedPair.CountOf(repeats.People, first.Number, second.Number, areLinked)
        let areLinked = not pairing.IsUnlinked && 2.0 * count true >= count false
        RepeatedPair(repeats.People, first.Number, second.Number, areLinked)

module internal Repeated =
    /// A link is taken from the order at this level. To assume one wrongly costs next to nothing.
    [<Literal>]
    let private LinkLevel = 0.01

    let private moveTogether (people: Person array) (pairs: (Method * Method) list) : bool =
        pairs
        |> List.exists (fun (first, second) ->
            RepeatedPair(people, first.Number, second.Number, true).LogPOfLink() < log (LinkLevel / float pairs.Length))

    let private pairingOf (forms: Forms) (data: Summary) (moveTogether: unit -> bool) : Pairing =
        let isByOrder = data.Traits.IsPairedByOrder || not forms.IsAllColumns

        match data.Traits.Occasion, data.Traits.Clustering with
        | NonNull column, _ -> ByOccasion column
        | Null, NonNull column when not isByOrder -> ByRow column.Name
        | Null, _ when forms.IsCrossed -> AsStated(moveTogether ())
        | Null, _ -> if moveTogether () then ByOrder else Unlinked

    /// None if everybody has one reading by each method.
    let find (forms: Forms) (methods: Method array) (pairs: (Method * Method) list) (data: Summary) : Repeats option =
        let hasReplicates = methods |> Array.exists (fun method -> method.Columns.Length > 1)

        let standIns () =
            data.Sample.Strata
            |> Seq.collect (fun stratum -> StandIns.Of(stratum, data.Variables.Count))
            |> Seq.toArray

        let columns = Array.map _.Columns methods

        // With replicates in each row, a row is a person, and a cluster that is not known to be one is a level above.
        let areNested =
            data.KnowsClusters
            && match (nonNull data.Traits.Clustering).Level with
               | ClusterLevel.AbovePeople -> true
               | level -> hasReplicates && level = ClusterLevel.Unknown

        if hasReplicates || data.KnowsClusters then
            let real =
                Option.ofObj (if data.KnowsClusters then data.AllRows else data.Rows) |> Option.filter _.AreAll

            let people =
                match real with
                | Some rows when areNested -> Person.OfRows(rows.Weighted, columns, rows.People)
                | Some rows when data.KnowsClusters -> Person.OfClusters(rows.Weighted, columns)
                | Some rows -> Person.OfRows(rows.Weighted, columns, null)
                | None -> Person.OfRows(standIns (), columns, null)

            let pairing =
                pairingOf (if hasReplicates || forms.IsCrossed then forms else AllColumns) data (fun () ->
                    moveTogether people pairs)

            let isStated = forms.IsCrossed || pairing.IsByRow || data.Traits.IsOccasionNamed

            Some
                {
                    People = people
                    AreReal = real.IsSome
                    AreNested = areNested
                    Pairing = pairing
                    IsStated = isStated
                }
        else
            None
