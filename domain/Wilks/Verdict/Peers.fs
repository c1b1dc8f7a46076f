namespace Wilks

open System
open Wilks.Kernel

/// One of some means that should be equal: where it stands, its plain mean, and the people behind it, of whom so many go to fit means.
type internal Member = { Place: Wilks.Place; Observed: float; People: float; Fitted: float }

/// Means that should be equal: the forms of a set, the groups on one column, or the places in an order. Where rows belong
/// together, each may have a test of its gap on the clusters' means.
[<Sealed>]
type internal Peers
    (
        alpha: float,
        t: Student,
        members: Member array,
        measures: Measures,
        isSkewed: bool,
        byClusters: Studentised array option
    ) =
    let unbias = members |> Array.map (fun own -> own.People / (own.People - own.Fitted))
    let contrasts = Contrasts(measures, unbias)
    let everyone = Array.init members.Length id

    /// Forms share their people, and groups do not. The first of these members is compared with the others.
    let student (among: int array) : Student =
        let own = members[among[0]]

        let people = among |> Array.map (fun i -> members[i].People)
        let ofAll () = t.ForGroups(Array.map (Array.get measures.Variances) among, people, isSkewed)

        if own.Place.Group <> members[among[1]].Place.Group then
            ofAll ()
        else
            // A form that few people have lends its doubt to the average of the others.
            let ofOwn = t.ForPeople(own.People - own.Fitted + 1.0, isSkewed)

            if Array.min people < own.People then
                List.minBy _.MostFreedom [ ofOwn; ofAll () ]
            else
                ofOwn

    /// The people of the smallest group, if groups are compared and it is too small to show its own tails.
    let scant =
        let fewest = members |> Array.map _.People |> Array.min

        if isSkewed && members[0].Place.Group <> members[1].Place.Group && fewest < 50.0 then
            Some fewest
        else
            None

    /// What one person adds to the variance of ln SD in the largest group, which shows the tails best.
    let noise =
        lazy
            (let largest = everyone |> Array.maxBy (fun i -> members[i].People)
             let error = measures.Errors.Of([| largest |], [| 0.0 |], [| 0.5 / measures.Variances[largest] |])
             members[largest].People * error.Value * error.Value)

    let difference (own: int) (against: int option) (law: Student) (plain: Contrast) =
        let contrast =
            match scant with
            | Some people -> plain.AtLeastThatOf(people, noise.Value)
            | None -> plain

        let sd, other =
            sqrt (unbias[own] * measures.Variances[own]), against |> Option.map (fun i -> members[i].Place)

        Difference(members[own].Place, other, measures.Means[own], members[own].Observed, sd, contrast, law, alpha)

    let between (first: int) (second: int) =
        let law =
            List.minBy
                (fun (each: Student) -> each.MostFreedom)
                [ student [| first; second |]; student [| second; first |] ]

        difference first (Some second) law (contrasts.Between(first, second))

    member val EachAgainstTheRest: Difference list =
        [
            for i in everyone ->
                difference
                    i
                    None
                    (student (Array.insertAt 0 i (Array.removeAt i everyone)))
                    (contrasts.AgainstTheRest i)
        ]

    /// Each with the test of its gap. Of two members, the second's contrast only repeats the first's.
    member peers.Distinct: (Difference * Studentised) list =
        peers.EachAgainstTheRest
        |> List.truncate (if members.Length = 2 then 1 else members.Length)
        |> List.mapi (fun i one -> one, byClusters |> Option.map (Array.item i) |> Option.defaultValue one.GapTest)

    member _.Pairs: Difference seq =
        seq {
            for first in everyone do
                for second in first + 1 .. members.Length - 1 -> between first second
        }

    member _.EachAgainstTheFirst: Difference list = [ for i in everyone[1..] -> between i 0 ]

    /// The highest mean against the lowest.
    member _.WidestGap: Difference =
        let mean = Array.get measures.Means
        between (everyone |> Array.rev |> Array.maxBy mean) (everyone |> Array.minBy mean)

/// The means that a hypothesis makes equal, under the fit that compares them, with that fit's errors for normal scores.
[<NoComparison; NoEquality>]
type internal Compared =
    {
        Fit: Fit
        Sets: Total array list
        Normal: Precision
        Peers: Peers list
        /// In counterbalanced orders, each place against the first that it can be compared with.
        Practice: Difference list
    }

module internal Comparing =
    let private isSkewed (call: Call) (bench: Bench) : bool =
        match bench.Bulk.Shape.Tails with
        // A small group with few values, or a pile at one end, can lack a tail too.
        | NotNormal(found, _, _) when call.Settings.Calibrate ->
            found.Sign = Sign.Skewed || (found.IsCoarse && bench.Data.Groups.Count > 1)
        | _ -> false

    /// Forms and places, each adjusted for the other. The fit is one with free means in each order.
    let private inOrders (call: Call) (bench: Bench) (fit: Fit) : Compared =
        let data, normal = fit.Data, fit.Precision call
        let sample, frame = data.Sample, Frame.Of data
        let design = OrderModels.design frame
        let struct (forms, places) = design.Adjusted(sample, bench.Shape.Errors(call.Settings, normal))

        let ofForm (j: int) : Member =
            let seen = frame.AllGroups |> Array.filter (fun g -> sample.RowsWith(g, j) > 0.0)
            let people = seen |> Array.sumBy (fun g -> sample.RowsWith(g, j))
            let sum = seen |> Array.sumBy (fun g -> sample.RowsWith(g, j) * sample.Marginals.Mean[g * frame.P + j])

            {
                Place = { Column = data.Variables[j]; Group = "" }
                Observed = sum / people
                People = people
                Fitted = float seen.Length
            }

        let ofPlace (place: int) : Member =
            {
                Place = { Column = $"place {place + 1}"; Group = "" }
                Observed = nan
                People = sample.Count
                Fitted = float frame.K
            }

        let peers (describe: int -> Member) (measures: Measures) (set: int array) =
            Peers(call.Alpha, Student infinity, Array.map describe set, measures.Pick set, isSkewed call bench, None)

        let sets = design.Comparable() |> Array.filter (fun set -> set.Length > 1) |> List.ofArray

        {
            Fit = fit
            Sets = []
            Normal = normal
            Peers = List.map (peers ofForm forms) sets
            Practice =
                sets
                |> List.map (fun set -> design.PlacesOf(set, sample))
                |> List.filter (fun taken -> taken.Length > 1)
                |> List.collect (fun taken -> (peers ofPlace places taken).EachAgainstTheFirst)
        }

    /// Groups are compared under the design's own model, which adjusts for the anchor. Means that the data do not identify are left out.
    let find (call: Call) (bench: Bench) (subject: Subject) (headline: Pair) : Compared option =
        let frame, sample = Frame.Of bench.Data, bench.Data.Sample

        let acrossGroups (anchor: string list) =
            [
                for j in Array.except (frame.Columns anchor) frame.AllColumns -> [| for g in frame.AllGroups -> g, j |]
            ]

        let model, places =
            match subject with
            | OfForms forms ->
                Unrestricted, [ for set in SymmetricModels.sets frame forms -> [| for j in set -> 0, j |] ]
            | OfFormsInGroups _
            | OfGroups NoAnchor -> Unrestricted, acrossGroups []
            | OfGroups(Anchor anchor | Shared(anchor, _)) -> headline.Outer, acrossGroups anchor
            | OfOrders
            | OfModels -> Unrestricted, []

        let t = Student infinity

        let describe (total: Total) : Member =
            let g, j = total.Group, total.Columns[0]

            {
                Place = { Column = frame.Variables[j]; Group = frame.Groups[g] }
                Observed = total.Mean sample.Marginals
                People = sample.RowsWith(g, j)
                Fitted = 1.0
            }

        let under (fit: Fit) =
            let isKnown (g, j) = sample.RowsWith(g, j) > 1.0 && Double.IsFinite fit.Known.Mean[g * frame.P + j]
            let normal = fit.Precision call
            let errors = bench.Shape.Errors(call.Settings, normal)

            let sets =
                places
                |> List.map (Array.filter isKnown >> Array.map (fun (g, j) -> Total.Of(g, [| j |])))
                |> List.filter (fun set -> set.Length > 1)

            let compare (set: Total array) =
                call.StopIfCancelled()

                let byClusters =
                    bench.Shape.Clusters
                    |> Option.filter (fun _ -> model.IsUnrestricted && sample.IsComplete)
                    |> Option.bind (fun clusters -> Option.ofObj (ClusterMeans.EachAgainstTheRest(clusters, set)))

                Peers(call.Alpha, t, Array.map describe set, errors.Measure set, isSkewed call bench, byClusters)

            {
                Fit = fit
                Sets = sets
                Normal = normal
                Peers = List.map compare sets
                Practice = []
            }

        match subject with
        | _ when not bench.Data.HasMeans -> None
        | OfOrders -> Some(inOrders call bench (bench.Fit headline.Outer))
        | _ -> bench.TryFit model |> Option.filter (fun _ -> not places.IsEmpty) |> Option.map under
