/// Climbs the ladder of models, and finds the coefficients that each rung gives.
module internal Wilks.SumStudies

open Wilks.Kernel

/// The usual bound for a residual correlation that deserves a look.
[<Literal>]
let private NotableResidual = 0.1

/// Our own bound on what far rows may do to alpha before it is no guide.
[<Literal>]
let private NotableChange = 0.05

let private unknown: Interval = Interval.Around(nan, nan)

let private reach (call: Call) (data: Summary) (error: StandardError) : float =
    FRatio.TwoSidedT(min (data.Sample.Count - 1.0) error.DegreesOfFreedom, call.Alpha) * error.Value

let private interval (call: Call) (data: Summary) (coefficient: Coefficient) : Interval =
    let factor, miss = exp (reach call data coefficient.LogMissError), 1.0 - coefficient.Value

    if miss > 0.0 then
        {
            Estimate = coefficient.Value
            Lower = 1.0 - miss * factor
            Upper = 1.0 - miss / factor
        }
    else
        { unknown with Estimate = coefficient.Value }

/// The lower rungs stand without the congeneric one, so its failure is kept as a finding.
let private climb (call: Call) (data: Summary) : Study * Result<Fit, string> =
    match attempt (fun () -> Studies.run call (Questions.ladder true) data) with
    | Ok study -> study, Ok (study.TryFit Questions.congeneric).Value
    | Error refusal -> Studies.run call (Questions.ladder false) data, Error refusal.Unworded

/// Bentler's CFI compares the excess of -2 ln λ over its df with that of forms that are not related at all.
let private misfit (call: Call) (study: Study) (congeneric: Fit) : Misfit =
    let free = study.Headline.Ratio.Alternative

    let excess (fit: Fit) =
        max 0.0 (2.0 * (free.LogLikelihood - fit.LogLikelihood) - float (free.Parameters - fit.Parameters))

    let unrelated =
        attempt (fun () ->
            excess (MaximumLikelihood.ofHypothesis call (Patterned(Means.Free, Covariances.Diagonal)) study.Data))

    let residue = Residue(free.Known.CovarianceOf 0, congeneric.Point.CovarianceOf 0)
    let test = study.Tests |> List.tryFind (fun test -> test.Pair.Inner = Questions.congeneric)

    {
        Cfi =
            if excess congeneric = 0.0 then
                1.0
            else
                1.0 - excess congeneric / max (excess congeneric) (Result.defaultValue nan unrelated)
        Srmr = residue.Srmr
        Rmsea = test |> Option.map _.Ratio.Recommended.Rmsea |> Option.defaultValue unknown
        SumVarianceRatio = residue.SumVarianceRatio
        Bundles = [ for bundle in residue.Bundles NotableResidual -> [ for j in bundle -> study.Data.Variables[j] ] ]
    }

/// What the covariances alone give.
let private ofCovariances
    (call: Call)
    (data: Summary)
    (covariance: Dense)
    (ladder: Result<LadderStudy, string>)
    (alpha: Interval)
    : SumStudy =
    let without, withRest = Coefficients.AlphaWithoutEach covariance, Coefficients.WithTheRest covariance
    let reversed = Correlations.Reversed(covariance, (Frame.Of data).AllColumns, data.Sample.RowsPerPair 0)

    {
        Settings = call.Settings
        Data = data
        Ladder = ladder
        Alpha = alpha
        Omega = unknown
        WithoutFarRows = None
        Forms =
            [
                for j, name in Seq.indexed data.Variables ->
                    FormReliability(name, unknown, nan, without[j], nan, withRest[j])
            ]
        Reversed = [ for j in reversed -> data.Variables[j] ]
    }

let private withOmega (call: Call) (precision: Precision) (fit: Fit) (sum: SumStudy) : SumStudy =
    let loadings, errors =
        fit.NamedWith precision |> Array.partition (fun named -> named.Meaning = Meaning.Loading)

    let without, t =
        Coefficients.OmegaWithoutEach fit.Point, reach call sum.Data (StandardError(1.0, infinity))

    let form (j: int) (plain: FormReliability) =
        let loading = Interval.Around(loadings[j].Estimate, t * loadings[j].StandardError)
        FormReliability(plain.Name, loading, errors[j].Estimate, plain.AlphaWithout, without[j], plain.WithRest)

    { sum with
        Omega = interval call sum.Data (Coefficients.Omega(fit.Point, precision))
        Forms = List.mapi form sum.Forms
    }

/// The steps above a rung are the factors of its test against the free model.
let private decide (call: Call) (study: Study) (test: Tested) : Fit * Decision =
    let rungs =
        study.Fits
        |> List.filter (fun fit -> fit.Parameters >= test.Ratio.Null.Parameters)
        |> List.sortBy _.Parameters

    let step (inner: Fit, outer: Fit) = { test.Pair with Inner = inner.Hypothesis; Outer = outer.Hypothesis }
    let steps = List.pairwise rungs |> List.map step
    test.Ratio.Null, Decisions.judge call study test.Ratio (Claim.Of(test.Pair, steps))

let private ofLadder (call: Call) (study: Study, congeneric: Result<Fit, string>) : SumStudy =
    let data, free = study.Data, study.Headline.Ratio.Alternative
    let errorsOf (fit: Fit) = study.Shape.Errors(call.Settings, fit.Precision call)

    let ladder =
        {
            Study = study
            Congeneric = congeneric
            Misfit = Result.toOption congeneric |> Option.map (misfit call study)
            Decisions =
                [
                    for test in study.Tests do
                        if test.Pair.Outer.IsUnrestricted then
                            decide (call.Part(1.0, 1.0)) study test
                ]
        }

    let alphaOf (bench: Bench) =
        let fit = bench.Fit Unrestricted

        if fit.KnowsVarianceOf(Total.Of(0, (Frame.Of data).AllColumns)) then
            interval
                call
                fit.Data
                (Coefficients.Alpha(fit.Point, bench.Shape.Errors(call.Settings, fit.Precision call)))
        else
            unknown

    let alpha = alphaOf study.Bench

    let withoutFar =
        study.Bench.Far
        |> Option.map (fun far -> Grounds.lines data far.Rows, alphaOf far.Rest)
        |> Option.filter (fun (_, rest) -> abs (rest.Estimate - alpha.Estimate) > NotableChange)

    let sum =
        { ofCovariances call data (free.Known.CovarianceOf 0) (Ok ladder) alpha with
            WithoutFarRows = withoutFar
        }

    Result.fold (fun known fit -> withOmega call (errorsOf fit) fit known) sum congeneric

/// Alpha of the complete rows, if they are at least half of all. Clusters count for one person each.
let private withoutFit (call: Call) (data: Summary) (refusal: WilksException) : SumStudy =
    let complete =
        data.Sample.Strata |> Seq.tryFind _.IsComplete(data.Variables.Count) |> Option.map _.Moments

    let isEnough (moments: Moments) =
        moments.Count >= max 3.0 (data.Sample.Count / 2.0) && Array.sum moments.ScatterMatrix.Values > 0.0

    let cause =
        match refusal with
        | :? TooFewRowsException as few ->
            $"The models need at least {few.Needed} people for {data.Variables.Count} forms, and there are {few.Rows}."
        | _ -> refusal.Unworded

    match complete |> Option.filter isEnough with
    | Some moments ->
        let people =
            Option.ofObj (Clusters.Of data.ClusterRows)
            |> Option.map (_.Count >> float >> max 2.0)
            |> Option.defaultValue moments.Count

        let alpha = Coefficients.AlphaByFeldt(moments.ScatterMatrix, min people moments.Count, call.Alpha)
        ofCovariances call (data.Listwise()) moments.ScatterMatrix (Error cause) (toInterval alpha)
    | None -> raise refusal

let run (call: Call) (data: Summary) : SumStudy =
    let source = Phrases.Printable data.Provenance.Name

    require
        (data.Groups.Count = 1)
        $"{source} has groups, and reliability is about one sample. Leave out {Remedy.Group}."

    require (data.Variables.Count > 1) $"{source} has only one form, and reliability needs two or more."

    match attempt (fun () -> climb call data) with
    | Ok climbed -> ofLadder call climbed
    | Error(:? TooFewRowsException | :? SingularDataException | :? ConvergenceException as refusal) ->
        withoutFit call data refusal
    | Error refusal -> raise refusal
