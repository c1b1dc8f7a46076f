namespace Wilks

/// A study, and all that follows from it. Each part is computed when it is first asked for.
[<Sealed>]
type internal Findings(study: Study) =
    let defer (work: Settings -> 'T) = Deferred(study.Settings, work)
    let peers = defer (Differences.peers study)
    let differences = lazy (peers.Value |> List.collect _.EachAgainstTheRest)
    let margins = defer (MarginTests.run (lazy peers.Value))
    let meansAlone = defer (fun call -> MeansAlone.Of(study, call))
    let leftOut = defer (LeaveOneOut.all study)
    let decisive = defer (Decisive.find study)
    let reliability = defer (Reliabilities.all study)

    let isOneCompleteSet =
        match study.Subject with
        | OfForms forms -> study.Data.Sample.IsComplete && (SymmetricModels.sets (Frame.Of study.Data) forms).Length = 1
        | OfFormsInGroups _
        | OfGroups _
        | OfModels -> false

    let sphericity =
        defer (fun call ->
            if isOneCompleteSet then
                Some(Studies.related study call (Patterned(Means.Free, Covariances.Spherical)) Unrestricted study.Data)
            else
                None)

    let huynhFeldt =
        defer (fun call ->
            if isOneCompleteSet && study.Data.Variables.Count > 2 then
                let test =
                    Studies.related study call (Patterned(Means.Free, Covariances.HuynhFeldt)) Unrestricted study.Data

                Some(test, Kernel.Correlations.Epsilon(test.Alternative.Point.CovarianceOf 0))
            else
                None)

    let spreadDiffers () = study.Spread |> Option.exists (fun spread -> study.Rejects spread.Ratio)

    member _.Study: Study = study
    member _.Differences: Difference list = differences.Value
    member _.MeansAlone: MeansAlone option = meansAlone.Value
    member _.LeftOut: LeftOut list = leftOut.Value
    member _.Decisive: DecisiveRows option = decisive.Value
    member _.Reliability: Reliability list = reliability.Value
    member _.Sphericity: LikelihoodRatio option = sphericity.Value

    /// The test that contrasts are spherical, with Greenhouse and Geisser's ε.
    member _.HuynhFeldt: (LikelihoodRatio * float) option = huynhFeldt.Value

    member _.Equivalence: Equivalence = margins.Value.Outcome
    member _.WorstPair: Difference option = margins.Value.WorstPair

    /// The factor for the means assumes equal covariances. Where those are rejected, it says nothing.
    member _.IsMeansFactorVoid: bool = study.Means.IsSome && spreadDiffers ()

    /// The two means that lie farthest apart, in standard deviations.
    member _.WidestGap: Difference option =
        peers.Value |> List.map _.WidestGap |> List.sortByDescending _.Standardised.Estimate |> List.tryHead

    member _.Criteria: WilksCriteria option =
        match study.Spread, study.Means with
        | Some vc, Some means when isOneCompleteSet -> Some(WilksCriteria(study.Headline.Ratio, vc.Ratio, means.Ratio))
        | _ -> None

    /// The part of the headline's statistic that a factor carries.
    member _.Share(factor: LikelihoodRatio) : float =
        match study.Headline.Ratio.Statistic with
        | 0.0 -> 0.0
        | whole -> factor.Statistic / whole

    /// Does all that the short report needs, with the progress and the token of a call.
    member _.Settle(call: Settings) : unit =
        call.Between(0.0, 0.6).InTurn(study.Shown, fun part test -> test.Ratio.Settle part) |> ignore
        peers.Within call |> ignore
        margins.Within call |> ignore
        reliability.Within call |> ignore

        if spreadDiffers () then
            meansAlone.Within call |> ignore

        decisive.Within(call.Between(0.6, 0.7)) |> ignore
        leftOut.Within(call.Between(0.7, 1.0)) |> ignore
        call.Progress |> Option.ofObj |> Option.iter _.Report(1.0)
