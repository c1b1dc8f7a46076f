namespace Wilks

open System.Text.Json.Serialization
open Wilks.Kernel

/// One form's part in the reliability of the sum. What needs the congeneric model is NaN if that has no fit.
[<Sealed; StructuredFormatDisplay("{Display}")>]
[<JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)>]
type FormReliability
    internal (name: string, loading: Interval, errorVariance: float, alphaWithout: float, omegaWithout: float) =
    /// The form.
    member _.Name: string = name

    /// Its loading on a true score of variance 1.
    member _.Loading: Interval = loading

    /// Its error variance, with divisor N.
    member _.ErrorVariance: float = errorVariance

    /// The share of its variance that is true.
    member _.Reliability: float = Coefficients.Share(loading.Estimate, errorVariance)

    /// Alpha of the sum of the other forms.
    member _.AlphaWithout: float = alphaWithout

    /// Omega of that sum.
    member _.OmegaWithout: float = omegaWithout

    /// The name, the loading and the reliability.
    override this.ToString() : string =
        $"{name}: loading {Show.interval Show.significant loading}, reliability {Show.decimals 2 this.Reliability}"

    member internal this.Display: string = this.ToString()

/// The tests from equal covariances up to free ones, and the reliability of the forms' sum.
[<NoComparison; NoEquality>]
type internal LadderStudy =
    {
        Study: Study
        /// The congeneric fit, or why there is none.
        Congeneric: Result<Fit, string>
        Alpha: Interval
        Omega: Interval
        Forms: FormReliability list
    }

    member ladder.TryTest(inner: Hypothesis, outer: Hypothesis) : LikelihoodRatio option =
        ladder.Study.Tests
        |> List.tryFind (fun test -> test.Pair.Inner = inner && test.Pair.Outer = outer)
        |> Option.map _.Ratio

    /// The fits below the free one, from the simplest.
    member ladder.Rungs: Fit list =
        ladder.Study.Fits
        |> List.filter (fun fit -> not fit.Hypothesis.IsUnrestricted)
        |> List.sortBy _.Parameters

    /// A rung against the free model, if that can be tested. Each step above the rung is a factor of that test.
    member ladder.Decision(rung: Fit) : Decision option =
        let steps =
            [
                for step in ladder.Study.Tests do
                    let isOwn = step.Pair.Inner = rung.Hypothesis && step.Pair.Outer.IsUnrestricted

                    if step.Ratio.Null.Parameters >= rung.Parameters && not isOwn then
                        Part.Factor step, step.Ratio.Recommended.LogP
            ]

        ladder.TryTest(rung.Hypothesis, Unrestricted)
        |> Option.map (fun test -> Decisions.judge ladder.Study test [ steps ])

    /// The simplest model that the data do not reject, or cannot test.
    member ladder.Simplest: Fit option =
        ladder.Rungs |> List.tryFind (ladder.Decision >> Option.exists Decisions.showsDifference >> not)

    /// The decision that the verdict reports: on the simplest model, or else on the last that fell.
    member ladder.Deciding: Decision =
        let reached = ladder.Simplest |> Option.map _.Parameters |> Option.defaultValue System.Int32.MaxValue

        ladder.Rungs
        |> List.filter (fun rung -> rung.Parameters <= reached)
        |> List.choose ladder.Decision
        |> List.last

    /// Whether even the largest model is rejected.
    member ladder.Outcome: Outcome =
        match Decisions.outcome ladder.Deciding with
        | Outcome.Rejected when ladder.Simplest.IsSome -> Outcome.NotRejected
        | outcome -> outcome

module internal Ladders =
    let private unknown = Interval.Around(nan, nan)

    let private reach (call: Call) (data: Summary) (error: StandardError) =
        FRatio.TwoSidedT(min (data.Sample.Count - 1.0) error.DegreesOfFreedom, call.Alpha) * error.Value

    let private interval (call: Call) (data: Summary) (coefficient: Coefficient) =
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
    let private climb (call: Call) (data: Summary) =
        let shorter (cause: string) = Studies.runAll call (Questions.ladder false) data, Error cause

        match attempt (fun () -> Studies.runAll call (Questions.ladder true) data) with
        | Ok study -> study, Ok (study.TryFit Questions.congeneric).Value
        | Error refusal -> shorter refusal.Unworded

    let run (call: Call) (data: Summary) : LadderStudy =
        let source = Phrases.Printable data.Provenance.Name

        require
            (data.Groups.Count = 1)
            $"{source} has groups, and reliability is about one sample. Leave out {Remedy.Group}."

        require (data.Variables.Count > 1) $"{source} has only one form, and reliability needs two or more."
        let study, congeneric = climb call data
        let free, shape = study.Headline.Ratio.Alternative, study.Shape
        let errorsOf (fit: Fit) = Normality.precision call.Settings shape (fit.Precision call)
        let alphaWithout = Coefficients.AlphaWithoutEach(free.Known.CovarianceOf 0)

        let alpha =
            if free.KnowsVarianceOf(Total.Of(0, (Frame.Of data).AllColumns)) then
                interval call data (Coefficients.Alpha(free.Point, errorsOf free))
            else
                unknown

        let omega, forms =
            match congeneric with
            | Error _ ->
                unknown,
                [
                    for j, name in Seq.indexed data.Variables ->
                        FormReliability(name, unknown, nan, alphaWithout[j], nan)
                ]
            | Ok fit ->
                let loadings, errors =
                    fit.NamedWith(errorsOf fit) |> Array.partition (fun named -> named.Meaning = Meaning.Loading)

                let omegaWithout, t =
                    Coefficients.OmegaWithoutEach fit.Point, reach call data (StandardError(1.0, infinity))

                let form j (loading: NamedParameter) =
                    let bounded = Interval.Around(loading.Estimate, t * loading.StandardError)
                    FormReliability(loading.Column, bounded, errors[j].Estimate, alphaWithout[j], omegaWithout[j])

                interval call data (Coefficients.Omega(fit.Point, errorsOf fit)),
                List.ofArray (Array.mapi form loadings)

        {
            Study = study
            Congeneric = congeneric
            Alpha = alpha
            Omega = omega
            Forms = forms
        }
