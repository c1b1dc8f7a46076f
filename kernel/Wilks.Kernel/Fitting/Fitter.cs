namespace Wilks.Kernel;

/// <summary>Maximum likelihood for a model: its closed form where the data allow, and iterations otherwise.</summary>
internal sealed class Fitter
{
    // Multiply-adds in one information matrix, above which EM's many cheap steps win over scoring's few.
    private const double CostlyInformation = 2e8;

    // Second maxima were met only in samples smaller than this, or after more scoring steps than a well-behaved fit takes.
    private const int FewRowsPerColumn = 3,
        UsualIterations = 6;

    private readonly Model model;
    private readonly Sample sample;
    private readonly Effort effort;

    // A shift inside the mean pattern changes no fit, and takes a large common offset out of every step.
    private readonly double[] shift;

    private Fitter(Model model, Sample sample, Effort effort)
    {
        (this.model, this.sample, this.effort) = (model, sample, effort);
        shift = model.Pattern.Mean.Project(sample.Marginals.Mean);
    }

    private Likelihood Likelihood => field ??= new Likelihood(sample, shift) { Threads = effort.Work.Threads };

    private Ascent Ascent => field ??= new Ascent(Likelihood, model.Pattern, Identification.Of(sample, model.Pattern), effort);

    private bool IsExplicit => sample.IsComplete && model.ClosedForm is not null;

    private bool IsScoringCostly => ScoringCost(model, sample) > CostlyInformation;

    /// <summary>Fits a model. <paramref name="rival"/> is a member of the pattern, such as a nested model's fit, that the result must match or beat.</summary>
    public static Solution Fit(Model model, Sample sample, Algorithm algorithm, Solution? rival, Work work)
    {
        var fitter = new Fitter(model, sample, Effort.Full(work));
        return fitter.Unshifted(
            algorithm == Algorithm.Automatic && fitter.IsExplicit ? fitter.Explicit() : fitter.Search(algorithm, rival)
        );
    }

    /// <summary>A quick fit to a simulated sample, from one start that is known to be near.</summary>
    public static Solution Refit(Model model, Sample sample, Lazy<Estimate> start, Work work)
    {
        var fitter = new Fitter(model, sample, Effort.Rough(sample, work));
        Algorithm method = fitter.Quickest();
        return fitter.Unshifted(fitter.IsExplicit ? fitter.Explicit() : fitter.From(start.Value, method));
    }

    /// <summary>About how many multiply-adds one information matrix takes.</summary>
    public static double ScoringCost(Model model, Sample sample) =>
        sample.Strata.Count * Math.Pow(sample.Variables, 3) * Math.Min(model.Pattern.CovarianceParameters, sample.Variables);

    private Algorithm Quickest() =>
        model.ClosedForm is not null || (IsScoringCostly && !sample.IsComplete) ? Algorithm.Em : Algorithm.Automatic;

    private Solution Unstarted(Algorithm method) => new(method, Stop.NoStart, double.NaN, new(sample.Marginals));

    private Solution Explicit() =>
        model.ClosedForm!.Fit([.. sample.Strata.Select(stratum => stratum.Moments)], shift) is { } fit
            ? new Solution(Algorithm.ClosedForm, Stop.Explicit, fit.Deviance(0), new(fit.Estimate)) { Closed = fit }
            : new Solution(Algorithm.ClosedForm, Stop.Singular, double.NaN, new(sample.Marginals));

    /// <summary>A curve cannot be left from a point where it is not identified, such as one with no loadings.</summary>
    private Solution From(Estimate start, Algorithm method)
    {
        Solution solution = Climb(start.Shifted(-1, shift), method) ?? Unstarted(method);
        return model.Pattern is CurvedPattern && solution.Iterations <= 1 && !solution.Succeeded
            ? Search(Algorithm.Automatic, null)
            : solution;
    }

    /// <summary>The best of as many starts as it takes to leave no doubt.</summary>
    private Solution Search(Algorithm algorithm, Solution? rival)
    {
        Algorithm method = algorithm == Algorithm.Automatic ? Quickest() : algorithm;
        bool mayTurnToScoring = method != algorithm && !IsScoringCostly && Curvature.IsAffordable(model.Pattern);
        Solution best = Unstarted(method);
        Estimate marginals = sample.Marginals.Shifted(-1, shift);
        Lazy<Estimate> free = new(() => Starts.Free(Likelihood, marginals));
        foreach (Estimate start in Promising(Starts.For(model.Pattern, marginals, free), free, method))
        {
            best = Better(best, Climb(start, method));
            if (mayTurnToScoring && !best.Succeeded)
            {
                best = Better(best, Climb(start, Algorithm.Automatic));
            }

            if (!IsDoubtful(best))
            {
                break;
            }
        }

        return rival is not null && IsHigher(rival, best) ? Better(best, Climb(rival.Estimate.Value.Shifted(-1, shift), method)) : best;
    }

    /// <summary>A curve has many starts. Where each climb is costly, they first climb on the completed data, and only their best maxima go on.</summary>
    private IEnumerable<Estimate> Promising(IEnumerable<Estimate> starts, Lazy<Estimate> shiftedFree, Algorithm method)
    {
        const int ManyStrata = 40;
        if (model.Pattern is not CurvedPattern || sample.Strata.Count < ManyStrata || method == Algorithm.OneStep)
        {
            return starts;
        }

        Estimate free = shiftedFree.Value.Shifted(1, shift);
        Sample completed = Sample.OfGroups(
            Vectors.Tabulate(sample.Groups, g => new Moments(
                sample.Counts[g],
                free.MeanOf(g).ToArray(),
                free.CovarianceOf(g).Scaled(sample.Counts[g])
            ))
        );
        Solution[] maxima =
        [
            .. starts
                .Select(start => Refit(model, completed, new(start.Shifted(1, shift)), effort.Work))
                .Where(found => double.IsFinite(found.Deviance))
                .DistinctBy(found => Math.Round(found.Deviance, 1))
                .OrderBy(found => found.Deviance),
        ];

        // Completing the data moves a deviance by far less than a tenth for each row.
        return maxima
            .Where(found => found.Deviance < maxima[0].Deviance + (sample.Count / 10))
            .Select(found => found.Estimate.Value.Shifted(-1, shift));
    }

    /// <summary>Null if the likelihood does not exist at the start.</summary>
    private Solution? Climb(Estimate member, Algorithm method)
    {
        Estimate start = model.Pattern.Locate(member);
        if ((method == Algorithm.Em ? Likelihood.At(start) : Ascent.At(start)) is not { } first)
        {
            return null;
        }

        return method switch
        {
            Algorithm.Em => new Em(Likelihood, model, effort).Run(first),
            Algorithm.OneStep => Ascent.OneStep(first),
            _ => Ascent.Run(first, method),
        };
    }

    private bool IsHigher(Solution found, Solution best) => found.Deviance < best.Deviance - (1e3 * Likelihood.Noise(best.Deviance));

    /// <summary>A climb that runs away counts: if it rises above every maximum, then none of those is the maximum.</summary>
    private Solution Better(Solution best, Solution? found)
    {
        static bool HasEnded(Solution solution) => solution.Succeeded || solution.Stop == Stop.Runaway;
        return found is not null && (best.Stop == Stop.NoStart || (HasEnded(found) && (!HasEnded(best) || IsHigher(found, best))))
            ? found
            : best;
    }

    /// <summary>Second maxima arise on curves, in small samples, and where a model without a closed form fits so badly that it converges slowly.</summary>
    private bool IsDoubtful(Solution solution)
    {
        bool isSmall = sample.Counts.Min() < FewRowsPerColumn * sample.Variables,
            wasSlow = model.ClosedForm is null && solution.Iterations > UsualIterations;
        return !solution.Succeeded || (solution.Algorithm != Algorithm.OneStep && (isSmall || wasSlow || model.Pattern is CurvedPattern));
    }

    private Solution Unshifted(Solution solution)
    {
        (Pattern pattern, double[] origin) = (model.Pattern, shift);

        // A closed form's matrices are exactly symmetric.
        bool hasNoTies = solution.Closed is not null && pattern.HasFreeCovariances;

        // Averaging over labels makes entries that are one parameter equal to the last bit.
        static double[] Snap(LinearMap map, double[] entries) => map.IsLabelling ? map.Project(entries) : entries;
        Estimate Restore(Estimate shifted) =>
            shifted with
            {
                Mean = Vectors.Plus(Snap(pattern.Mean, shifted.Mean), 1, origin),
                Covariance = hasNoTies ? shifted.Covariance : Snap(pattern.UsualTangent.Covariance, shifted.Covariance),
            };
        return solution with { Estimate = new(() => Restore(solution.Estimate.Value)) };
    }
}
