/// What a reader should know before trusting a result.
module internal Wilks.Cautions

open Wilks.Kernel

let incomplete (data: Summary) : string list =
    [
        if not data.Sample.IsComplete then
            let verb = if data.IncompleteCount = 1L then "is" else "are"
            $"{Show.count (float data.IncompleteCount)} of {Show.count (float data.Count)} rows {verb} incomplete. All are used, assuming that values are missing at random."
    ]

/// For p-values that assume normality because the user asked for them.
let private unheededTails (study: Study) =
    let assumesNormality = not study.Settings.Calibrate || study.Settings.PMethod.IsChiSquare
    let isDistributionFree = study.Settings.PMethod.IsPermutation || study.Settings.PMethod.IsBootstrap

    [
        match study.Shape.Tails with
        | NotNormal(found, kurtosis, _) when
            (assumesNormality || study.Settings.PMethod.IsParametric) && not isDistributionFree
            ->
            let effect = if kurtosis.Z > 0.0 then "small" else "large"

            $"The p-values assume normality, but {Grounds.abnormality study.Data found kurtosis}, and Mardia's kurtosis is {Show.decimals 2 kurtosis.Relative} "
            + $"times its normal value. So those about covariances may be too {effect}. The default method allows for that."
        | NotNormal _
        | Unseen
        | LikeNormal -> ()
    ]

let private misleadingGaps (study: Study) : string list =
    [
        match study.Bench.Bulk.Shape.Tails, study.Bench.Bulk.Shape.CrookedGaps with
        | NotNormal(found, kurtosis, _), Some cause ->
            let lacking, deciding =
                Phrases.Quote study.Data.Variables[cause.Lacking], Grounds.decider study.Data Phrases.Quote cause

            let differ =
                match cause.By, cause.Correlation > 0.0 with
                | GapRule.Level, true -> $"score higher on {deciding}"
                | GapRule.Level, false -> $"score lower on {deciding}"
                | GapRule.Extremity, true -> $"score farther from the middle on {deciding}"
                | GapRule.Extremity, false -> $"score nearer the middle on {deciding}"
                | _, true -> "have other scores that disagree more"
                | _, false -> "have other scores that agree better"

            $"People who lack {lacking} {differ}, and {Grounds.abnormality study.Data found kurtosis}. "
            + "The fit fills gaps along straight lines, which skewed or bounded scores need not follow. For a sound verdict, measure a random share of those people too."
        | _ -> ()
    ]

/// The option to paste also holds the forms that it had already, unless they are the ones that look wrong now.
let ofReversed (data: Summary) (forms: string list) : string list =
    [
        if not forms.IsEmpty then
            let verb = if forms.Length = 1 then "correlates" else "correlate"
            let isWanted (name: string) = List.contains name forms <> Array.contains name data.Traits.Reversed

            let remedy =
                match data.Variables |> Seq.filter isWanted |> List.ofSeq with
                | _ when isNull data.Kept -> "Check the direction of scoring."
                | [] -> $"Try without {Remedy.Reverse}."
                | wanted -> $"If the scoring runs the other way, use {Remedy.Reverse.With(Phrases.Joined wanted)}"

            $"Warning: {Phrases.List forms} {verb} negatively with the other forms, as a reversed item does. {remedy}"
    ]

let private improper (fit: Fit) =
    [
        for named in fit.NamedParameters |> Seq.filter _.IsImproper |> Seq.truncate 5 do
            let fault =
                if named.Meaning = Meaning.Correlation then
                    "is at its bound, so it has no standard error"
                else
                    $"is negative ({Show.significant named.Estimate}), which no variance can be. The sample is too small, or the model is wrong"

            $"Warning: under {fit.Compiled.Name}, the {named.Title} {fault}."
    ]

/// Says which times were used, unless they were given or make no difference.
let private times (fits: Fit list) =
    let frame = Frame.Of fits.Head.Data
    let listed (values: float array) = Phrases.List(Array.map Phrases.Number values, 12)

    let areEven (values: float array) =
        (Array.pairwise values |> Array.distinctBy (fun (a, b) -> float32 (b - a))).Length <= 1

    let unequal (taken: string) =
        [
            if Tables.LabelOrder.SuggestUnequalSteps frame.Variables then
                $"Warning: {taken} equally spaced, but the labels suggest otherwise: {Phrases.List(frame.Variables, 12)}. Give their times with {Remedy.Times}."
        ]

    [
        match fits |> List.exists (_.Hypothesis >> Compile.usesTimes), frame.GivenTimes.IsSome with
        | false, true -> $"{Remedy.Times} makes no difference to these models."
        | true, false ->
            match frame.Times with
            | Some coded when Some coded = frame.CodedTimes ->
                $"The codes behind the columns' labels were taken as their times: {listed coded}. To set others, use {Remedy.Times}."
                yield! if areEven coded then unequal "those codes are" else []
            | Some stated ->
                $"The columns' labels were taken as their times: {listed stated}. To set others, use {Remedy.Times}."
            | None -> yield! unequal "the columns were taken as"
        | true, true
        | false, false -> ()
    ]

/// A pattern that names no columns follows their order, unless it treats them all alike.
let private dependsOnOrder (fit: Fit) =
    let isPositional =
        (fit.Hypothesis.IsPatterned || fit.Hypothesis.IsNamedPattern)
        && (Compile.columnsOf [ fit.Hypothesis ]).IsNone

    isPositional && not fit.Compiled.Model.Pattern.IsBlindToOrder

let ofFits (fits: Fit list) : string list =
    let data = fits.Head.Data
    let p = float data.Variables.Count
    let unknown (fit: Fit) = fit.Compiled.Model.Pattern.Parameters - fit.Parameters

    let scarce =
        data.Sample.Strata
        |> Seq.exists (fun stratum -> stratum.IsComplete data.Variables.Count && stratum.Moments.Count <= p)

    [
        if data.Traits.IsOrderedByAppearance && fits |> List.exists dependsOnOrder then
            $"Warning: the model depends on the order of the forms, and their labels have none. They were taken, for any times too, as they first appear: {Phrases.List(data.Variables, 30)}. Set the order with {Remedy.Columns}."

        yield! times fits @ List.collect improper fits

        match
            fits
            |> List.filter (fun fit -> not (Precision.IsAvailable(data.Sample, fit.Compiled.Model.Pattern)))
        with
        | [] -> ()
        | large ->
            $"Standard errors and intervals under {Phrases.List(large |> Seq.map _.Compiled.Name)} are unknown: they are not computed past {Show.count Curvature.MostParameters} parameters."

        let widest = List.maxBy unknown fits

        if unknown widest > 0 then
            $"""The data cannot identify {Phrases.Count(float (unknown widest), "parameter")} of the model {widest.Compiled.Name}, as when two columns """
            + "are never seen together. They are reported as unknown, and are left out of the degrees of freedom."

        if
            scarce
            && not data.Sample.IsComplete
            && fits |> List.exists _.Compiled.Model.Pattern.HasFreeCovariances
        then
            "There are no more complete rows than columns, so the free likelihood has spikes at singular matrices. The fit is its regular, interior maximum."
    ]

let ofOrders (data: Summary) : string list =
    [
        if data.Traits.AreGroupsOrders && OrderModels.spare data < data.Sample.Count / 2.0 then
            $"""Warning: few people share an order, so the SDs, and all that is measured in them, rest on only {Phrases.Count(OrderModels.spare data, "degree")} of freedom. The gaps in points do not."""

        match data.Traits.LeftOut with
        | NonNull column when column.Divides <> Tables.Divides.Groups ->
            $"Warning: {Phrases.Quote column.Name} was left out. If it says in which order the forms were taken, practice distorts these figures; symmetry, comparisons and equating allow for that with {Remedy.Order.With column.Name}"
        | _ -> ()
    ]

/// A column that a test of the forms ignores, and perhaps should not.
let private leftOut (study: Study) : string list =
    [
        match study.Subject, study.Data.Traits.LeftOut with
        | OfForms _, NonNull column when column.Divides = Tables.Divides.Groups ->
            $"Warning: {Phrases.Quote column.Name} was left out, and its groups plainly differ, which adds to the covariances. To test the forms within them, add {Remedy.Group.With column.Name}"
        | OfForms AllColumns, NonNull column when column.Divides = Tables.Divides.Orders -> ()
        | (OfForms _ | OfModels), NonNull _ -> yield! ofOrders study.Data
        | OfOrders, _ when study.Headline.Pair.Outer <> Counterbalanced OrderModel.Unrestricted ->
            "Warning: there are too many orders for so few people to test the variances and covariances, so only the means were tested."
        | OfOrders, _ -> yield! ofOrders study.Data
        | _ -> ()
    ]

let ofStudy (study: Study) : string list =
    let tests = study.Tests |> List.map _.Ratio
    let resampled = tests |> List.choose _.Resamples

    let failures =
        resampled
        |> List.map (fun r -> r.Values |> Array.filter Option.isNone |> Array.length)
        |> List.fold max 0

    [
        yield! study.Data.Provenance.Notes
        yield! ofFits study.Fits @ leftOut study

        if not (study.Data.HasMeans || study.Subject.IsOfModels) then
            "The data give no means, so only tests that need none were run."

        yield! ofReversed study.Data (Associations.reversed study)
        yield! unheededTails study @ misleadingGaps study

        if study.Settings.PMethod.IsPermutation && resampled |> List.exists _.Method.IsBootstrap then
            "Tests whose null makes nothing exchangeable were given the bootstrap instead of permutations."

        if failures > 0 then
            $"{failures} of {study.Settings.Replicates} resamples could not be fitted. They count as exceeding the observed statistic, which can only raise p."

        if not resampled.IsEmpty && 1.0 / float (study.Settings.Replicates + 1) > study.Settings.Alpha then
            $"With so few replicates no p-value can fall below alpha. Raise {Remedy.Replicates}."
    ]
