namespace Wilks

open System.Text.Json.Serialization
open Wilks.Kernel

/// One form's part in the reliability of the sum. What needs the congeneric model is NaN if that has no fit.
[<Sealed; StructuredFormatDisplay("{Display}")>]
[<JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)>]
type FormReliability
    internal
    (name: string, loading: Interval, errorVariance: float, alphaWithout: float, omegaWithout: float, withRest: float) =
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

    /// Its correlation with the sum of the other forms.
    member _.WithRest: float = withRest

    /// The name, the loading and the reliability.
    override this.ToString() : string =
        $"{name}: loading {Show.interval Show.significant loading}, reliability {Show.decimals 2 this.Reliability}"

    member internal this.Display: string = this.ToString()

/// How far the covariances are from those of one true score.
[<NoComparison>]
type internal Misfit =
    {
        Cfi: float
        Srmr: float
        Rmsea: Interval
        /// The sum's variance under the model, over the observed one.
        SumVarianceRatio: float
        /// Forms that belong together more than the model allows.
        Bundles: string list list
    }

/// The tests from equal covariances up to free ones.
[<NoComparison; NoEquality>]
type internal LadderStudy =
    {
        Study: Study
        /// The congeneric fit, or why there is none.
        Congeneric: Result<Fit, string>
        Misfit: Misfit option
        /// Each rung against the free model, where that can be tested.
        Decisions: (Fit * Decision) list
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

    member ladder.Decision(rung: Fit) : Decision option =
        ladder.Decisions
        |> List.tryFind (fun (fit, _) -> fit.Hypothesis = rung.Hypothesis)
        |> Option.map snd

    /// The simplest model that the data do not reject, or cannot test.
    member ladder.Simplest: Fit option =
        ladder.Rungs |> List.tryFind (ladder.Decision >> Option.exists ladder.Rejects >> not)

    /// Rows that belong together leave no verdict, but the report still says what independent ones would show.
    member ladder.Rejects(decision: Decision) : bool =
        decision.Outcome.IsRejected
        || (Option.exists (fun (doubt: Doubt) -> doubt.IsDependent) decision.Doubt
            && ladder.Study.Settings.Rejects decision.Evidence.LogP)

    /// The decision that the verdict reports: on the simplest model, or else on the last that fell.
    member ladder.Deciding: Decision =
        let reached = ladder.Simplest |> Option.map _.Parameters |> Option.defaultValue System.Int32.MaxValue

        ladder.Rungs
        |> List.filter (fun rung -> rung.Parameters <= reached)
        |> List.choose ladder.Decision
        |> List.last

    /// Whether even the largest model is rejected.
    member ladder.Outcome: Outcome =
        match ladder.Deciding.Outcome with
        | Outcome.Rejected when ladder.Simplest.IsSome -> Outcome.NotRejected
        | outcome -> outcome

/// The reliability of the sum of some forms.
[<NoComparison; NoEquality>]
type internal SumStudy =
    {
        Settings: Settings
        Data: Summary
        /// The tests, or why the free model has no fit. Alpha needs none.
        Ladder: Result<LadderStudy, string>
        Alpha: Interval
        Omega: Interval
        /// The lines of far rows, and alpha without them, if they change it much.
        WithoutFarRows: (string * Interval) option
        Forms: FormReliability list
        /// The forms that run against the others.
        Reversed: string list
    }
