namespace Wilks

/// What a test is about.
type internal Aspect =
    | Whole
    | Spread
    /// The means, on the premise that the covariances are equal.
    | MeansGivenSpread
    /// Whether a score depends on the form before it.
    | CarryOver

/// One test of an analysis, with its words: a label for tables, and what differs if it rejects.
[<NoComparison>]
type internal Pair =
    {
        Inner: Hypothesis
        Outer: Hypothesis
        Aspect: Aspect
        Label: string
        Differs: string
    }

    /// Its name among the looks of a verdict.
    member pair.Name: string =
        match pair.Aspect with
        | Spread -> "covariances"
        | MeansGivenSpread -> "means"
        | CarryOver -> "carry-over"
        | Whole ->
            if pair.Label.StartsWith "Subtest" then
                pair.Label.Replace("Subtest", "subtest")
            else
                "whole"

[<NoComparison>]
type internal Subject =
    | OfForms of Forms
    | OfFormsInGroups of Forms
    | OfGroups of Design
    | OfOrders
    | OfModels

    /// Whether forms are compared by means that a model has adjusted.
    member subject.AdjustsMeans: bool =
        subject.IsOfOrders || (subject.IsOfGroups && subject <> OfGroups NoAnchor)

/// The tests that answer one question. The headline is the product of its factors, and assumes its premise.
[<NoComparison>]
type internal Question =
    {
        Subject: Subject
        Tests: Pair list
        Headline: Pair
        Factors: Pair list
        Premise: Pair option
    }

module internal Questions =
    let private about aspect inner outer label differs =
        {
            Inner = inner
            Outer = outer
            Aspect = aspect
            Label = label
            Differs = differs
        }

    let private pair = about Whole

    let private ask subject headline factors premise =
        {
            Subject = subject
            Tests = headline :: factors @ Option.toList premise
            Headline = headline
            Factors = factors
            Premise = premise
        }

    let private spread = "variances or covariances"
    let private everything = "means, variances or covariances"

    let symmetry (frame: Frame) (forms: Forms) : Question =
        let chain mvc vc free subject =
            ask
                subject
                (pair mvc free "All equal" everything)
                [
                    about Spread vc free "Variances, covariances" spread
                    about MeansGivenSpread mvc vc "Means" "means"
                ]

        if frame.K = 1 then
            chain (Parallel forms) (EqualCovariances forms) Unrestricted (OfForms forms) None
        else
            pair (Parallel forms) Unrestricted "Premise: parallel in each" everything
            |> Some
            |> chain
                (ParallelAndAlike forms)
                (ParallelWithCommonCovariance forms)
                (Parallel forms)
                (OfFormsInGroups forms)

    /// Free covariances need as many people beyond the number of orders as there are forms. With fewer, the test is of the means alone.
    let orders (withFree: bool) : Question =
        let mvc, additive = Counterbalanced OrderModel.Parallel, Counterbalanced OrderModel.Additive
        let vc, free = Counterbalanced OrderModel.EqualCovariances, Counterbalanced OrderModel.Unrestricted
        let spreads = if withFree then [ about Spread vc free "Variances, covariances" spread ] else []
        let forms = about MeansGivenSpread mvc additive "Means, given practice" "means"
        let carryOver = about CarryOver additive vc "Carry-over" "effects on the next form"
        let headline = pair mvc (if withFree then free else vc) "All equal, given practice" everything

        { ask OfOrders headline (spreads @ [ forms; carryOver ]) None with
            Tests =
                headline :: spreads
                @ [
                    if withFree then
                        pair mvc vc "" "means"
                ]
                @ [ forms; carryOver ]
        }

    let private anchored (frame: Frame) (anchor: string list) =
        require (not anchor.IsEmpty) "The anchor has no columns. Name some, or leave it out."

        require
            ((frame.Columns anchor).Length < frame.P)
            "Every column is in the anchor, so nothing is left to compare. Add the forms' own columns."

        let common, alike = CommonCovarianceAndAnchorMean anchor, AnchorAlike anchor
        let headline = pair GroupsAlike alike "All equal, given anchor" everything

        let factors =
            [
                about Spread common alike "Slopes, residual spread" "slopes on the anchor or residual covariances"
                about MeansGivenSpread GroupsAlike common "Intercepts" "means given the anchor"
            ]

        let premise = pair alike Unrestricted "Premise: same anchor" everything

        let smallestFirst =
            [ GroupsAlike; common; CommonCovariance; alike; CommonAnchorCovariance anchor; Unrestricted ]

        let nestedPairs =
            [
                for i, inner in List.indexed smallestFirst do
                    for outer in smallestFirst[i + 1 ..] do
                        if (inner, outer) <> (CommonCovariance, alike) then
                            inner, outer
            ]

        let withWords (inner, outer) =
            headline :: premise :: factors
            |> List.tryFind (fun named -> named.Inner = inner && named.Outer = outer)
            |> Option.defaultValue (pair inner outer "" everything)

        { ask (OfGroups(Anchor anchor)) headline factors (Some premise) with
            Tests = List.map withWords nestedPairs
        }

    /// Making one subtest after another common to all leads from the design to mvc. Each step is a factor of λ.
    let private hierarchical (frame: Frame) (anchor: string list) (subtests: Subtest list) =
        let design = SubtestsAlike(anchor, subtests)

        let steps =
            GroupModels.subtestsInOrder frame (GroupModels.tree frame anchor subtests)
            |> List.map (fun columns -> [ for j in columns -> frame.Variables[j] ])

        require
            (not steps.IsEmpty)
            "All groups share every column, so nothing is left to compare. Add the forms' own columns."

        let chain =
            steps
            |> List.scan (@) anchor
            |> List.mapi (fun i common -> if i = steps.Length then GroupsAlike else SubtestsAlike(common, subtests))

        let factors =
            [
                for columns, (outer, inner) in List.zip steps (List.pairwise chain) ->
                    pair inner outer $"Subtest {Phrases.List(columns, 3)}" $"scores on {Phrases.List(columns, 4)}"
            ]

        let headline = pair GroupsAlike design "All equal, given design" everything
        let premise = pair design Unrestricted "Premise: same if shared" everything

        { ask (OfGroups(Shared(anchor, subtests))) headline factors (Some premise) with
            Tests = [ headline; premise ]
        }

    let groups (frame: Frame) (design: Design) : Question =
        Compile.build frame GroupsAlike |> ignore // one group is refused before any name is looked up

        match design with
        | NoAnchor ->
            let factors =
                [
                    about Spread CommonCovariance Unrestricted "Covariances (Box's M)" spread
                    about MeansGivenSpread GroupsAlike CommonCovariance "Means (MANOVA)" "means"
                ]

            ask (OfGroups design) (pair GroupsAlike Unrestricted "All equal (joint test)" everything) factors None
        | Anchor anchor -> anchored frame anchor
        | Shared(anchor, subtests) -> hierarchical frame anchor subtests

    /// The three factors of Roy's comparison of methods.
    let replicates (forms: Forms) : Question =
        let factors =
            [
                about MeansGivenSpread (Interchangeable forms) (SameSpread forms) "Bias" "bias"
                about Spread (SameSpread forms) (SamePrecision forms) "Spread between people" "spread between people"
                about Spread (SamePrecision forms) (Replicated forms) "Precision" "precision"
            ]

        ask OfModels (pair (Interchangeable forms) (Replicated forms) "Interchangeable" everything) factors None

    let tauEquivalent: Hypothesis =
        NamedPattern("tau-equivalent", [], Means.Free, Covariances.TauEquivalent)

    let congeneric: Hypothesis = NamedPattern("congeneric", [], Means.Free, Covariances.Congeneric)

    /// Each step from equal covariances up to free ones is a factor. Each rung is also tested against the top.
    let ladder (withCongeneric: bool) : Question =
        let rungs =
            [
                EqualCovariances AllColumns
                tauEquivalent
                (if withCongeneric then congeneric else Unrestricted)
                Unrestricted
            ]
            |> List.distinct

        let between (inner, outer) = about Spread inner outer "" spread
        let steps = List.pairwise rungs |> List.map between
        let againstFree = [ for rung in List.except [ Unrestricted ] rungs -> between (rung, Unrestricted) ]

        { ask OfModels againstFree.Head steps None with
            Tests = List.distinct (steps @ againstFree)
        }

    let comparison (inner: Hypothesis) (outer: Hypothesis) : Question =
        ask OfModels (pair inner outer "Null model" everything) [] None

    /// What a test implies about some columns. Times keep their lags, but a circle of fewer columns is another circle.
    let onColumns (frame: Frame) (columns: int array) (subject: Subject) (whole: Pair) : Question =
        let named (places: int array) =
            [
                for j in places do
                    if Array.contains j columns then
                        frame.Variables[j]
            ]

        let narrowed = { frame with Variables = List.toArray (named columns) }

        match subject, whole.Inner with
        | (OfForms(Sets sets) | OfFormsInGroups(Sets sets)), _ ->
            symmetry narrowed (Sets(sets |> List.map (frame.Columns >> named) |> List.filter (List.isEmpty >> not)))
        | (OfForms forms | OfFormsInGroups forms), _ -> symmetry narrowed forms
        | OfGroups design, _ -> groups narrowed design
        | OfModels, (Patterned(_, circle) | NamedPattern(_, _, _, circle)) when
            List.contains circle [ Covariances.Circular; Covariances.Common Covariances.Circular ]
            ->
            refuse "A circular pattern says nothing simple about fewer columns."
        | (OfOrders | OfModels), _ -> comparison whole.Inner whole.Outer

    /// Each hypothesis of a question, once, with the name that results give it.
    let hypotheses (frame: Frame) (question: Question) : (string * Hypothesis) list =
        let listed = (List.map _.Inner question.Tests @ List.map _.Outer question.Tests) |> List.distinct
        let between = question.Factors |> List.map _.Inner |> List.except listed
        let isPattern (hypothesis: Hypothesis) = hypothesis.IsPatterned || hypothesis.IsNamedPattern

        let namesClash = (List.distinctBy (Compile.name frame.K) listed).Length < listed.Length

        if
            question.Subject.IsOfModels
            && question.Factors.IsEmpty
            && (List.exists isPattern listed || namesClash)
        then
            List.zip [ "null"; "alternative" ] [ question.Headline.Inner; question.Headline.Outer ]
        else
            [ for hypothesis in listed -> Compile.name frame.K hypothesis, hypothesis ]
            @ [ for i, hypothesis in List.indexed between -> $"stage-{i + 1}", hypothesis ]
