namespace Wilks

open System.Text.Json.Serialization
open MathNet.Numerics.LinearAlgebra

/// The chance that a test rejects in a given population.
[<Sealed>]
[<JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)>]
type PowerAnalysis
    internal
    (
        plan: Planning,
        range: Pilot.Range option,
        simulated: SimulatedPower,
        target: float option,
        joint: Lazy<Kernel.Dense option>
    ) =
    inherit Report(lazy (PowerPage.content plan range simulated target joint))

    /// The total number of people.
    member _.N: int64 = simulated.N

    /// For a target and a pilot, the number of people with its 80% range, whose upper end may be infinite. Otherwise the bounds are NaN.
    member _.NRange: Interval = PowerPage.sizes plan (if target.IsSome then range else None) simulated

    /// The test's degrees of freedom.
    member _.DegreesOfFreedom: int = plan.DegreesOfFreedom

    /// What -2 ln λ / N tends to.
    member _.Centre: float = plan.Centre

    /// The limit of the variance of -2 ln λ / √N (Szatrowski's Theorem 4.1).
    member _.Variance: float = plan.Variance

    /// Power by that theorem's normal law; NaN if the null is true. It is a poor guide near the null.
    member _.Normal: float = plan.Normal(float simulated.N)

    /// Power by the noncentral chi-square law.
    member _.Noncentral: float = plan.Noncentral(float simulated.N)

    /// Power by simulation, against the critical value that the verdict would use on normal scores.
    member _.Simulated: float = simulated.Power

    /// Its Monte Carlo error.
    member _.SimulatedSe: float = simulated.Error

    /// Theorem 3.1: N times the covariance of the null's β and σ, and then the alternative's. Null past the limit on parameters.
    [<JsonConverter(typeof<MatrixConverter>)>]
    member _.JointCovariance: Matrix<float> | null = joint.Value |> Option.map toMatrix |> Option.toObj

    static member internal At(call: Call, plan: Planning, range: Pilot.Range option, n: int64) : PowerAnalysis =
        PowerAnalysis(plan, range, plan.Simulate(call, n), None, call.Detail plan.JointCovariance)

    static member internal For(call: Call, plan: Planning, range: Pilot.Range option, target: float) : PowerAnalysis =
        PowerAnalysis(plan, range, SampleSize.find call plan target, Some target, call.Detail plan.JointCovariance)
