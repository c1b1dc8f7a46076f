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

/// A study, and all that follows from it. Only a front end that prints the short report leaves the lazy parts undone.
[<NoComparison; NoEquality>]
type internal Findings =
    {
        Study: Study
        Decision: Decision
        Differences: Difference list
        /// The same without far rows, if the report shows these.
        DifferencesOfRest: Difference list option
        /// The two means that lie farthest apart, in standard deviations.
        WidestGap: Difference option
        /// In counterbalanced orders, each place against the first.
        Practice: Difference list
        Margins: MarginFinding
        Premise: Decision option
        /// Where there are far rows: the headline without them, and whether they change the verdict.
        WithoutFarRows: (LikelihoodRatio * bool) option
        Reliability: Reliability list
        MeansAlone: Lazy<MeansAlone option>
        LeftOut: Lazy<LeftOut list>
        Sphericity: Lazy<SideTest>
        /// The test that contrasts are spherical.
        HuynhFeldt: Lazy<SideTest>
    }

    member findings.ShownDifferences: Difference list =
        defaultArg findings.DifferencesOfRest findings.Differences

    member findings.Outcome: Outcome = findings.Decision.Outcome

    /// The p-value that says whether a factor differs. Where the covariances do, only the test that allows for that speaks of
    /// the means. Where far rows make the verdict, only their permutations speak of anything.
    member findings.LogPOf(factor: Tested) : float =
        let isOwn (look: Look) = look.Label = factor.Pair.Label && look.Without.IsEmpty

        match findings.WithoutFarRows, List.tryFind isOwn findings.Decision.Evidence.Looks with
        | Some(_, true), Some look -> look.LogP
        | _ when factor.Pair.Aspect.IsMeansGivenSpread && findings.Study.IsMeansFactorVoid ->
            findings.MeansAlone.Value |> Option.map _.LogP |> Option.defaultValue nan
        | _ -> factor.Ratio.Recommended.LogP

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
    /// Groups keep their own means, and share both covariances, as in the mixed design of repeated measures.
    let private sideTest (study: Study) (covariances: Covariances) (applies: bool) (call: Call) : SideTest =
        let inner, outer =
            if study.Data.Groups.Count = 1 then
                Patterned(Means.Free, covariances), Unrestricted
            else
                Patterned(Means.Free, Covariances.Common covariances),
                Patterned(Means.Free, Covariances.Common Covariances.Free)

        if applies then
            match attempt (fun () -> Studies.related study call inner outer study.Data) with
            | Ok test -> Found test
            | Error refusal -> WithoutFit refusal.Unworded
        else
            NotForThisDesign

    /// Whether far rows raise some standard deviation by half.
    let private areDistorted (all: Peers list) (rest: Peers list) : bool =
        let sds (peers: Peers list) = peers |> List.collect _.EachAgainstTheRest |> List.map _.Sd
        Seq.exists2 (fun own other -> own > 1.5 * other) (sds all) (sds rest)

    let private withoutFarRows
        (call: Call)
        (study: Study)
        (decision: Decision)
        (far: FarRows)
        : LikelihoodRatio * bool =
        let pair = study.Headline.Pair
        let observed = Observed.Plain(far.Rest.Fit pair.Inner, far.Rest.Fit pair.Outer)
        let rejects (look: Look) = call.Settings.Rejects look.Weighed
        let needsThem = decision.Evidence.Looks |> List.filter rejects |> List.forall _.Without.IsEmpty

        LikelihoodRatio(observed, call.Settings, far.Rest, None, None).Calibrated call,
        decision.Outcome.IsRejected && needsThem

    let run (call: Call) (question: Question) (data: Summary) : Findings =
        let study = Studies.run (call.Part(0.0, 0.5)) question data
        let headline, middle = study.Headline, call.Part(0.5, 0.6)
        let compared = Comparing.find call study.Bench study.Subject headline.Pair
        let peers = compared |> Option.toList |> List.collect _.Peers
        let factors = List.map _.Pair study.Factors

        let claim =
            { Claim.Of(headline.Pair, factors) with
                Subject = study.Subject
                Compared = Some(study.Bench, peers)
            }

        let premise =
            study.Premise
            |> Option.map (fun test -> Decisions.judge middle study test.Ratio (Claim.Of(test.Pair, [])))

        // Votaw's comparison of groups is made within parallel forms. An anchor's regressions need no such premise.
        let decision =
            match Decisions.judge middle study headline.Ratio claim with
            | made when study.Subject.IsOfFormsInGroups && premise |> Option.exists _.Outcome.IsRejected ->
                { made with
                    Outcome = Outcome.NoVerdict
                    Doubt = Some(FailedPremise premise.Value.Evidence)
                }
            | made -> made

        // Far rows that show no difference have no say in the margins; nor in the report's table, if they would distort it.
        let isShownByThem (look: Look) = look.Without.IsEmpty && call.Settings.Rejects look.Weighed

        let ofBulk =
            study.Bench.Far
            |> Option.filter (fun _ -> not (List.exists isShownByThem decision.Evidence.Looks))
            |> Option.bind (fun far -> Comparing.find call far.Rest study.Subject headline.Pair)
            |> Option.map _.Peers

        let clearer = ofBulk |> Option.filter (areDistorted peers)

        let leaveOut (own: Call) = LeaveOneOut.all study (own.Part(0.6, 1.0))

        let isMixed = study.Subject = OfGroups NoAnchor && data.Sample.IsComplete

        let findings =
            {
                Study = study
                Decision = decision
                Differences = peers |> List.collect _.EachAgainstTheRest
                WidestGap =
                    defaultArg clearer peers
                    |> List.map _.WidestGap
                    |> List.sortByDescending _.Standardised.Estimate
                    |> List.tryHead
                DifferencesOfRest = clearer |> Option.map (List.collect _.EachAgainstTheRest)
                Practice = compared |> Option.toList |> List.collect _.Practice
                Margins = MarginTests.run call decision.Doubt (defaultArg ofBulk peers)
                Premise = premise
                WithoutFarRows = study.Bench.Far |> Option.map (withoutFarRows middle study decision)
                Reliability = Reliabilities.all study call
                MeansAlone =
                    call.Detail(fun _ ->
                        compared |> Option.bind (fun own -> MeansAlone.Of(call.Settings, study.Shape, own)))
                Sphericity = middle.Detail(sideTest study Covariances.Spherical study.IsOneCompleteSet)
                HuynhFeldt =
                    middle.Detail(
                        sideTest
                            study
                            Covariances.HuynhFeldt
                            (study.Data.Variables.Count > 2 && (study.IsOneCompleteSet || isMixed))
                    )
                // The short report names an odd one out where the headline rejects.
                LeftOut =
                    if decision.Outcome.IsRejected then
                        Lazy<_>.CreateFromValue(leaveOut call)
                    else
                        call.Detail leaveOut
            }

        call.Finish()
        findings
