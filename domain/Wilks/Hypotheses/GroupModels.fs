/// Gleser and Olkin's models. Each is a tree of tiers: a cell of groups pools some columns, given the columns of
/// the tiers above it. Whatever no tier names, each group has to itself.
module internal Wilks.GroupModels

open Wilks.Kernel

type Tier = { Cell: int array; Pooled: int array; Intercept: Intercept }

let private covers (outer: int array) (inner: int array) = Set.isSubset (Set.ofArray inner) (Set.ofArray outer)

/// Tiers come from the top down.
let build (frame: Frame) (tiers: Tier list) : Model =
    let singles =
        [
            for g in frame.AllGroups -> { Cell = [| g |]; Pooled = frame.AllColumns; Intercept = Intercept.Own }
        ]

    let tiers = List.toArray (tiers @ singles)
    let owner = Array.init frame.K (fun _ -> Array.create frame.P -1)

    let stages =
        [|
            for t, tier in Array.indexed tiers do
                let given = frame.AllColumns |> Array.filter (fun j -> owner[tier.Cell[0]][j] >= 0)
                let own = tier.Pooled |> Array.except given

                for g in tier.Cell do
                    for j in own do
                        owner[g][j] <- t

                if own.Length > 0 then
                    Stage(tier.Cell, given, [| Replica(own, tier.Intercept) |])
        |]

    let mean g i =
        if tiers[owner[g][i]].Intercept = Intercept.Common then
            label (owner[g][i]) 0 i
        else
            label g 1 i

    let covariance g i j =
        let tier = max (owner[g][i]) (owner[g][j])
        if tiers[tier].Cell.Length = 1 then LinearMap.Own else label tier i j

    let means = LinearPattern.MeanLabels(frame.P, frame.K, mean)
    let covariances = LinearPattern.CovarianceLabels(frame.P, frame.K, covariance)
    Model(LinearPattern(frame.P, frame.K, means, covariances), ClosedForm(null, stages))

let forAll (frame: Frame) (columns: int array) (intercept: Intercept) : Tier =
    { Cell = frame.AllGroups; Pooled = columns; Intercept = intercept }

/// The tiers of a design, largest cell first. Cells must be nested or disjoint.
let tree (frame: Frame) (anchor: string list) (subtests: Subtest list) : Tier list =
    let names (tier: Tier) = Phrases.List(tier.Cell |> Seq.map (fun g -> frame.Groups[g]))

    let tierOf (subtest: Subtest) =
        require
            (subtest.Groups.Length > 1 && not subtest.Columns.IsEmpty)
            $"A shared subtest needs columns and two or more groups; {Phrases.List subtest.Columns} has {subtest.Groups.Length}."

        {
            Cell = Names.Find(frame.Groups, subtest.Groups, "group", frame.Source)
            Pooled = frame.Columns subtest.Columns
            Intercept = Intercept.Common
        }

    let shared = subtests |> List.map tierOf |> List.sortBy (fun tier -> -tier.Cell.Length)

    for a, b in List.allPairs shared shared do
        if
            a.Cell |> Array.exists (fun g -> Array.contains g b.Cell)
            && not (covers a.Cell b.Cell || covers b.Cell a.Cell)
        then
            refuse (
                $"The shared sets of groups ({names a}) and ({names b}) overlap, but neither contains the other. "
                + "The sets must be nested or disjoint; leave one out."
            )

    forAll frame (frame.Columns anchor) Intercept.Common :: shared

/// The columns outside the anchor, in classes that the same cells share; the most widely shared come first.
let subtestsInOrder (frame: Frame) (tiers: Tier list) : int array list =
    frame.AllColumns
    |> Array.groupBy (fun j ->
        [
            for tier in tiers do
                if Array.contains j tier.Pooled then
                    -tier.Cell.Length, tier.Cell
        ])
    |> Array.filter (fun (cells, _) -> cells |> List.forall (fun (_, cell) -> cell.Length < frame.K))
    |> Array.sortBy (fun (cells, _) -> cells.IsEmpty, cells)
    |> Array.map snd
    |> List.ofArray
