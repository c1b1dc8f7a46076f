namespace Wilks.Kernel;

/// <summary>Maximum likelihood for a model: its closed form where the data allow, and iterations otherwise.</summary>
internal static class Fitter
{
    // Multiply-adds in one information matrix, above which EM's many cheap steps win over scoring's few.
    private const double CostlyInformation = 2e8;

    /// <summary>Fits a model. <paramref name="rival"/> is a member of the pattern, such as a nested model's fit, that the result must match or beat.</summary>
    public static Solution Fit(Model model, Sample sample, Algorithm algorithm, Solution? rival, CancellationToken cancellation)
    {
        // A shift inside the mean pattern changes no fit, and takes a large common offset out of every step.
        LinearPattern pattern = model.Pattern;
        double[] shift = pattern.Mean.Project(sample.Marginals.Mean);
        Solution solution =
            algorithm == Algorithm.Automatic && sample.IsComplete && model.ClosedForm is { } form
                ? Explicit(form, sample, shift)
                : Iterate(model, sample, shift, algorithm, rival, cancellation);

        // Averaging over labels makes entries that are one parameter equal to the last bit.
        double[] Snap(LinearMap map, double[] entries) => map.IsLabelling ? map.Project(entries) : entries;
        Estimate Restore(Estimate shifted) =>
            new(pattern.Variables, Vectors.Plus(Snap(pattern.Mean, shifted.Mean), 1, shift), Snap(pattern.Covariance, shifted.Covariance));
        return solution with { Estimate = new(() => Restore(solution.Estimate.Value)) };
    }

    private static Solution Explicit(ClosedForm form, Sample sample, double[] shift) =>
        form.Fit([.. sample.Strata.Select(stratum => stratum.Moments)], shift) is { } fit
            ? new Solution(Algorithm.ClosedForm, Stop.Explicit, fit.Deviance(0), new(fit.Estimate)) { Closed = fit }
            : new Solution(Algorithm.ClosedForm, Stop.Singular, double.NaN, new(sample.Marginals));

    private static Solution Iterate(
        Model model,
        Sample sample,
        double[] shift,
        Algorithm algorithm,
        Solution? rival,
        CancellationToken cancellation
    )
    {
        LinearPattern pattern = model.Pattern;
        var likelihood = new Likelihood(sample, shift);
        var ascent = new Lazy<Ascent>(() => new Ascent(likelihood, pattern, Identification.Of(sample, pattern), cancellation));
        double cost = sample.Strata.Count * Math.Pow(sample.Variables, 3) * Math.Min(pattern.Covariance.Parameters, sample.Variables);
        bool automatic = algorithm == Algorithm.Automatic;
        Algorithm chosen =
            automatic && (model.ClosedForm is not null || (cost > CostlyInformation && !sample.IsComplete)) ? Algorithm.Em : algorithm;
        var best = new Solution(chosen, Stop.NoStart, double.NaN, new(sample.Marginals));

        void Try(Estimate start, Algorithm method)
        {
            if (likelihood.At(start) is not { } first)
            {
                return;
            }

            Solution found = method switch
            {
                Algorithm.Em => new Em(likelihood, model, cancellation).Run(first),
                Algorithm.OneStep => ascent.Value.OneStep(first),
                _ => ascent.Value.Run(first, method),
            };
            bool higher = found.Deviance < best.Deviance - (1e3 * likelihood.Noise(best.Deviance));
            best = best.Stop == Stop.NoStart || (found.Succeeded && (higher || !best.Succeeded)) ? found : best;
        }

        foreach (Estimate start in Starts.For(likelihood, pattern, sample.Marginals.Shifted(-1, shift)))
        {
            Try(start, chosen);
            if (automatic && chosen == Algorithm.Em && !best.Succeeded && cost <= CostlyInformation && Curvature.IsAffordable(pattern))
            {
                Try(start, Algorithm.Automatic);
            }

            if (!IsDoubtful(best, model, sample))
            {
                break;
            }
        }

        if (rival is not null && rival.Deviance < best.Deviance - (1e3 * likelihood.Noise(best.Deviance)))
        {
            Try(rival.Estimate.Value.Shifted(-1, shift), chosen);
        }

        return best;
    }

    /// <summary>Second maxima arise in small samples, and where a model without a closed form fits so badly that it converges slowly.</summary>
    private static bool IsDoubtful(Solution solution, Model model, Sample sample) =>
        !solution.Succeeded
        || (
            solution.Algorithm != Algorithm.OneStep
            && (sample.Counts.Min() < 3 * sample.Variables || (model.ClosedForm is null && solution.Iterations > 6))
        );
}
