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

    member observed.Models: NestedModels =
        Nesting.pair observed.Inner.Compiled observed.Outer.Compiled observed.Sample.Counts

    member observed.Under(reference: Reference) : Evidence =
        Evidence(observed.Statistic, observed.Df, observed.Sample, observed.Law, reference, None)

    static member Plain(inner: Fit, outer: Fit) : Observed =
        let hasLaw = inner.Data.Sample.IsComplete && not inner.Method.IsOneStep

        {
            Inner = inner
            Outer = outer
            Statistic = max 0.0 (inner.Solution.Deviance - outer.Solution.Deviance)
            Law =
                if hasLaw then
                    Nesting.law inner.Compiled outer.Compiled inner.Data.Sample.Counts 0
                else
                    None
        }

    /// The same with Bartlett's modification. Its weights apply to Wishart blocks, so a fit by iteration is done again in closed form.
    member observed.Modified: Observed option =
        let inner, outer, models = observed.Inner, observed.Outer, observed.Models

        let modified (statistics: RatioStatistics) =
            let law = Nesting.law inner.Compiled outer.Compiled observed.Sample.Counts models.Reduction
            { observed with Statistic = statistics.Modified; Law = law }

        if observed.Law.IsNone || models.Reduction = 0 then
            None
        elif inner.Method.IsAutomatic then
            Some(modified (models.Of(inner.Solution, outer.Solution)))
        else
            Option.ofObj (models.OnSample(observed.Sample, inner.Solution.Estimate, Work.Alone))
            |> Option.map modified
