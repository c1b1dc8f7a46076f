namespace Wilks

open Wilks.Kernel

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
        Pairing: Pairing
        /// Whether the user or the rows of a wide table said so, and it was not we who found it.
        IsStated: bool
    }

    /// Whether intervals should allow for variances that are noisier than those of normal scores.
    member repeats.AllowsForTails(settings: Settings) : bool =
        settings.Calibrate && repeats.AreReal && float repeats.People.Length >= Normality.FewestForSandwich

    /// Linked readings need both methods on one occasion. Where few people have that, all readings are used, as unlinked.
    member repeats.Pair(first: Method, second: Method, pairing: Pairing) : RepeatedPair =
        let unlinked = RepeatedPair(repeats.People, first.Number, second.Number, false)
        let linked = lazy (RepeatedPair(repeats.People, first.Number, second.Number, true))

        if pairing.IsUnlinked || 2.0 * linked.Value.Count < unlinked.Count then
            unlinked
        else
            linked.Value

module internal Repeated =
    /// A link is taken from the order at this level. To assume one wrongly costs next to nothing.
    [<Literal>]
    let private LinkLevel = 0.01

    let private moveTogether (people: Person array) (pairs: (Method * Method) list) : bool =
        pairs
        |> List.exists (fun (first, second) ->
            RepeatedPair(people, first.Number, second.Number, true).LogPOfLink() < log (LinkLevel / float pairs.Length))

    let private pairingOf (forms: Forms) (data: Summary) (moveTogether: unit -> bool) : Pairing =
        let isByOrder = data.Provenance.IsPairedByOrder || not forms.IsAllColumns

        match data.Provenance.Occasion, data.Provenance.Clustering with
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

        if hasReplicates || not (isNull data.ClusterRows) then
            let all = Option.ofObj data.Rows |> Option.filter _.AreAll |> Option.map _.Weighted
            let real = Option.ofObj data.ClusterRows |> Option.orElse all
            let people = Person.OfReplicates(Option.defaultWith standIns real, Array.map _.Columns methods)

            let pairing =
                pairingOf (if hasReplicates || forms.IsCrossed then forms else AllColumns) data (fun () ->
                    moveTogether people pairs)

            let isStated = forms.IsCrossed || pairing.IsByRow || data.Provenance.IsOccasionNamed

            Some
                {
                    People = people
                    AreReal = real.IsSome
                    Pairing = pairing
                    IsStated = isStated
                }
        else
            None
