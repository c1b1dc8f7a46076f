namespace Wilks

open Wilks.Kernel

/// Two nested fits, and the statistic that a verdict refers to a law: Bartlett's where there is one.
[<NoComparison>]
type internal Observed =
    {
        Inner: Fit
        Outer: Fit
        Statistic: float
        /// The statistic's exact law under normality, if it has one.
        Law: NullLaw option
    }

    member observed.Df: int = observed.Outer.Parameters - observed.Inner.Parameters
    member observed.Sample: Sample = observed.Inner.Data.Sample

    member observed.Case: Simulation.NullCase =
        {
            Inner = observed.Inner.Compiled
            Outer = observed.Outer.Compiled
            Sample = observed.Sample
            Truth = observed.Inner.Solution.Estimate
        }

    member observed.Under(reference: Reference) : Evidence =
        Evidence(observed.Statistic, observed.Df, observed.Sample, observed.Law, reference, None)

    static member Plain(inner: Fit, outer: Fit) : Observed =
        let hasLaw = inner.Data.Sample.IsComplete && not inner.Method.IsOneStep

        {
            Inner = inner
            Outer = outer
            Statistic = (Statistics.ofSolutions None inner.Solution outer.Solution).Plain
            Law =
                if hasLaw then
                    Nesting.law inner.Compiled outer.Compiled inner.Data.Sample.Counts 0
                else
                    None
        }

    /// The same with Bartlett's modification. Its weights apply to Wishart blocks, so a fit by iteration is done again in closed form.
    member observed.Modified: Observed option =
        let inner, outer, sample = observed.Inner, observed.Outer, observed.Sample

        let modify (reduction: int) =
            if inner.Method.IsAutomatic then
                Some(Statistics.ofSolutions (Some reduction) inner.Solution outer.Solution)
            else
                Statistics.onSample Work.Alone inner.Solution.Estimate sample inner.Compiled outer.Compiled
            |> Option.map (fun statistics ->
                { observed with
                    Statistic = statistics.Modified
                    Law = Nesting.law inner.Compiled outer.Compiled sample.Counts reduction
                })

        observed.Law
        |> Option.bind (fun _ -> Nesting.bartlettReduction inner.Compiled outer.Compiled sample.Counts)
        |> Option.bind modify
