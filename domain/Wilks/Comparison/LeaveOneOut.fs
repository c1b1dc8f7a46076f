namespace Wilks

/// The headline test without one form or group. These are exploratory: their p-values are not adjusted for their number.
[<Sealed; StructuredFormatDisplay("{Display}")>]
type LeftOut internal (name: string, test: LikelihoodRatio) =
    /// The form, occasion or group that was left out.
    member _.Name: string = name

    /// The test on the rest.
    member _.Test: LikelihoodRatio = test

    /// The name and the p-value.
    override _.ToString() : string = $"Without {name}: {test.Recommended.Phrase}"

    member internal this.Display: string = this.ToString()

module internal LeaveOneOut =
    [<Literal>]
    let private MostByDefault = 30

    let private withoutForms (data: Summary) (forms: Forms) =
        let sets =
            SymmetricModels.sets (Frame.Of data) forms |> Array.map (Array.map (fun j -> data.Variables[j]))

        let units =
            if forms.IsCrossed then
                if sets[0].Length > 2 then Array.transpose sets else [||]
            else
                sets |> Array.filter (fun set -> set.Length > 2) |> Array.concat |> Array.chunkBySize 1

        [
            for unit in units do
                let rest () = [ for set in sets -> set |> Array.except unit |> List.ofArray ]

                String.concat "+" unit,
                lazy (Parallel(if forms.IsCrossed then Crossed(rest ()) else Sets(rest ())), Unrestricted, data)
        ]

    let private withoutGroups (data: Summary) (headline: Pair) =
        let without (group: string) (hypothesis: Hypothesis) =
            match hypothesis with
            | SubtestsAlike(anchor, subtests) ->
                let rest (subtest: Subtest) =
                    { subtest with
                        Groups = subtest.Groups |> List.filter (fun g -> Names.Key g <> Names.Key group)
                    }

                SubtestsAlike(
                    anchor,
                    subtests |> List.map rest |> List.filter (fun subtest -> subtest.Groups.Length > 1)
                )
            | _ -> hypothesis

        [
            if data.Groups.Count > 2 then
                for g, group in Seq.indexed data.Groups do
                    let targets () =
                        Array.init data.Groups.Count (fun h ->
                            if h = g then -1
                            elif h < g then h
                            else h - 1)

                    let rest () =
                        Tables.Reshaping.Regroup(data, data.Groups |> Seq.removeAt g |> Seq.toArray, targets ())

                    group, lazy (headline.Inner, without group headline.Outer, rest ())
        ]

    let all (study: Study) (call: Call) : LeftOut list =
        let data = study.Data

        let candidates =
            match study.Subject with
            | _ when not data.HasMeans || data.Sample.HasCombinations -> []
            | OfForms forms -> withoutForms data forms
            | OfFormsInGroups _
            | OfGroups _ -> withoutGroups data study.Headline.Pair
            | OfOrders
            | OfModels -> []

        let test (part: Call) (name: string, case: Lazy<Hypothesis * Hypothesis * Summary>) =
            let inner, outer, rest = case.Value

            // The remaining groups may share everything.
            attempt (fun () -> LeftOut(name, Studies.related study part inner outer rest)) |> Result.toOption

        let isQuick =
            data.Sample.IsComplete && candidates.Length <= MostByDefault && not call.Settings.Resamples

        if isQuick || call.Settings.AlwaysLeaveOneOut then
            call.SideBySide(candidates, test) |> List.choose id
        else
            []
