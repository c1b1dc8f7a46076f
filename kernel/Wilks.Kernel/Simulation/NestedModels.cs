namespace Wilks.Kernel;

/// <summary>-2 ln λ, plain and with Bartlett's modification; the same twice where there is none.</summary>
internal sealed record RatioStatistics(double Plain, double Modified);

/// <summary>Two nested models, with the amount by which Bartlett's modification reduces their weights, or 0.</summary>
internal sealed record NestedModels(Model Inner, Model Outer, int Reduction)
{
    public bool AreExplicit => Inner.ClosedForm is not null && Outer.ClosedForm is not null;

    /// <summary>
    /// Each pair's statistics on one sample, or null where a fit fails. No model is fitted twice. A smaller model starts from
    /// a member of it, and a larger one from the smaller's fit.
    /// </summary>
    public static RatioStatistics?[] OnSample(NestedModels[] pairs, Sample sample, Lazy<Estimate> start, Work work)
    {
        Dictionary<Model, Solution> solutions = new(ReferenceEqualityComparer.Instance);
        Solution? Solve(Model model, Lazy<Estimate> from)
        {
            Solution solution = solutions.GetValueOrDefault(model) ?? (solutions[model] = Fitter.Refit(model, sample, from, work));
            return solution.Succeeded ? solution : null;
        }

        return Array.ConvertAll(pairs, pair =>
            Solve(pair.Inner, start) is { } inner && Solve(pair.Outer, inner.Estimate) is { } outer ? pair.Of(inner, outer) : null
        );
    }

    public RatioStatistics? OnSample(Sample sample, Lazy<Estimate> start, Work work) => OnSample([this], sample, start, work)[0];

    /// <summary>Rounding can leave two equal maxima a hair out of order.</summary>
    public RatioStatistics Of(Solution inner, Solution outer)
    {
        double plain = Math.Max(0, inner.Deviance - outer.Deviance);
        return Reduction > 0 && inner.Closed is { } small && outer.Closed is { } large
            ? new(plain, Math.Max(0, small.Deviance(Reduction) - large.Deviance(Reduction)))
            : new(plain, plain);
    }
}
