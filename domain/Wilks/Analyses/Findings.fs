namespace Wilks

/// A test that nobody asked for: there, or not for this design, or without a fit for the reason given.
[<NoComparison>]
type internal SideTest =
    | Found of LikelihoodRatio
    | NotForThisDesign
    | WithoutFit of reason: string

    member side.Test: LikelihoodRatio option =
        match side with
        | Found test -> Some test
        | NotForThisDesign
        | WithoutFit _ -> None

/// A study, and all that follows from it. The short report needs none of the lazy parts, and none of those can fail.
[<NoComparison; NoEquality>]
type internal Findings =
    {
        Study: Study
        Decision: Decision
        Differences: Difference list
        /// The two means that lie farthest apart, in standard deviations.
        WidestGap: Difference option
        Margins: MarginFinding
        Decisive: DecisiveRows option
        Reliability: Reliability list
        MeansAlone: Lazy<MeansAlone option>
        LeftOut: Lazy<LeftOut list>
        Sphericity: Lazy<SideTest>
        /// The test that contrasts are spherical.
        HuynhFeldt: Lazy<SideTest>
    }

    member findings.Outcome: Outcome = Decisions.outcome findings.Decision

    member findings.Criteria: WilksCriteria option =
        match findings.Study.Spread, findings.Study.Means with
        | Some vc, Some means when findings.Study.IsOneCompleteSet ->
            Some(WilksCriteria(findings.Study.Headline.Ratio, vc.Ratio, means.Ratio))
        | _ -> None

    /// Greenhouse and Geisser's ε.
    member findings.Epsilon: float =
        match findings.HuynhFeldt.Value.Test with
        | Some test -> Kernel.Correlations.Epsilon(test.Alternative.Point.CovarianceOf 0)
        | None -> nan

    /// The part of the headline's statistic that a factor carries.
    member findings.Share(factor: LikelihoodRatio) : float =
        match findings.Study.Headline.Ratio.Statistic with
        | 0.0 -> 0.0
        | whole -> factor.Statistic / whole

    /// Why side tests are absent.
    member findings.Absences: string list =
        [
            for side in [ findings.Sphericity.Value; findings.HuynhFeldt.Value ] do
                match side with
                | WithoutFit reason -> "A further test is left out, which does not bear on the verdict. " + reason
                | Found _
                | NotForThisDesign -> ()
        ]

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Findings =
    let private sideTest (study: Study) (covariances: Covariances) (fewestForms: int) : SideTest =
        let run () =
            Studies.related
                study
                (Call.Later study.Settings)
                (Patterned(Means.Free, covariances))
                Unrestricted
                study.Data

        if study.IsOneCompleteSet && study.Data.Variables.Count >= fewestForms then
            match attempt run with
            | Ok test -> Found test
            | Error refusal -> WithoutFit refusal.Unworded
        else
            NotForThisDesign

    let run (call: Call) (question: Question) (data: Summary) : Findings =
        let study = Studies.run (call.Part(0.0, 0.6)) question data
        let compared = Differences.sets study |> Option.map (fun (fit, sets) -> fit, sets, fit.Precision call)
        let peers = compared |> Option.toList |> List.collect (Differences.peers study call)
        let differences = peers |> List.collect _.EachAgainstTheRest

        let meansAlone =
            lazy (compared |> Option.bind (fun (fit, sets, normal) -> MeansAlone.Of(study, fit, sets, normal)))

        let decision = Decisions.ofHeadline study meansAlone differences
        let decisive = Decisive.find study (call.Part(0.6, 0.7))

        // The short report names an odd one out only where the headline rejects.
        let leftOut =
            if decision.IsSignificant || call.Settings.AlwaysLeaveOneOut then
                Lazy<_>.CreateFromValue(LeaveOneOut.all study (call.Part(0.7, 1.0)))
            else
                lazy (LeaveOneOut.all study (Call.Later study.Settings))

        let findings =
            {
                Study = study
                Decision = decision
                Differences = differences
                WidestGap =
                    peers |> List.map _.WidestGap |> List.sortByDescending _.Standardised.Estimate |> List.tryHead
                Margins = MarginTests.run call decision.Doubt peers
                Decisive = decisive
                Reliability = Reliabilities.all study call
                MeansAlone = meansAlone
                LeftOut = leftOut
                Sphericity = lazy (sideTest study Covariances.Spherical 2)
                HuynhFeldt = lazy (sideTest study Covariances.HuynhFeldt 3)
            }

        call.Finish()
        findings
