namespace Wilks.Kernel;

/// <summary>How far a fit goes, and what stops it from outside.</summary>
internal sealed record Effort(double Tolerance, int MostIterations, Work Work)
{
    /// <summary>Whether to give up as soon as Σ is near a singular matrix.</summary>
    public bool IsImpatient { get; init; }

    public static Effort Full(Work work) => new(1e-10, 1000, work);

    /// <summary>Enough for a simulated statistic: a step s leaves about N s² of the deviance.</summary>
    public static Effort Rough(Sample sample, Work work) => new(0.01 / Math.Sqrt(sample.Count), 200, work) { IsImpatient = true };
}

/// <summary>When to stop. Steps are measured by the information in one row, so no test depends on units or on N.</summary>
internal sealed class Convergence(Likelihood likelihood, Algorithm algorithm, Effort effort)
{
    // A step this short that stops shrinking has met rounding.
    private const double Tiny = 1e-6;

    // The share of a column's variance that the others leave, below which a simulated fit is given up.
    private const double NearlySingular = 1e-5;

    // A fit has stalled if so many steps in turn are no shorter than this share of its shortest.
    private const double Progress = 0.9;
    private const int Patience = 12;

    // Looking for a collapse costs a factorisation, so it is done only now and then.
    private const int CheckEvery = 4;

    private double bestStep = double.PositiveInfinity,
        bestDeviance,
        lastStep = double.NaN;
    private int sinceBest;

    public int Iterations { get; private set; }

    /// <summary>The outcome, given the length of the next step; null to take that step.</summary>
    public Solution? Check(Evaluation current, double step)
    {
        effort.Work.Cancellation.ThrowIfCancellationRequested();
        lastStep = step;
        if (step <= effort.Tolerance)
        {
            return Finish(current, Stop.Converged);
        }

        if (current.Point.Place?.Runaway() is { } where)
        {
            return Finish(current, Stop.Runaway) with { Collapse = where };
        }

        if (step < Progress * bestStep || current.Deviance < bestDeviance - likelihood.Noise(bestDeviance))
        {
            (bestStep, bestDeviance, sinceBest) = (step, current.Deviance, 0);
        }

        if (++sinceBest > Patience || Iterations >= effort.MostIterations || IsHopeless(current))
        {
            return Stuck(current);
        }

        Iterations++;
        return null;
    }

    /// <summary>The outcome when no further step can be taken.</summary>
    public Solution Stuck(Evaluation current) =>
        Finish(current, lastStep < Tiny && Iterations < effort.MostIterations ? Stop.Rounding : Stop.Unfinished);

    public Solution Finish(Evaluation current, Stop stop)
    {
        var collapse = stop is Stop.Rounding or Stop.Unfinished
            ? Collapse(current.Point, stop == Stop.Rounding ? 1e-10 : NearlySingular)
            : null;
        return new Solution(algorithm, collapse is null ? stop : Stop.Singular, current.Deviance, new(current.Point), Iterations, lastStep)
        {
            Collapse = collapse,
        };
    }

    private bool IsHopeless(Evaluation current) =>
        effort.IsImpatient
        && Iterations % CheckEvery == CheckEvery - 1
        && Iterations > CheckEvery
        && Collapse(current.Point, NearlySingular) is not null;

    /// <summary>A column whose variance, given the others observed with it, is below a share of the variance in the data.</summary>
    private (int Group, int Column)? Collapse(Estimate point, double share)
    {
        Sample sample = likelihood.Sample;
        for (int g = 0; g < sample.Groups; g++)
        {
            var margins = new Margins(point.CovarianceOf(g));
            double[] variances = sample.Marginals.VariancesOf(g);
            IEnumerable<Dense?> precisions = margins.Precision is { } whole
                ? [whole]
                : sample.Lifted[g].Select(stratum => margins.Of(stratum)?.Precision);
            foreach (Dense precision in precisions.OfType<Dense>())
            {
                int column = Vectors.Indices(variances.Length).MaxBy(j => precision[j, j] * variances[j]);
                if (precision[column, column] * variances[column] * share > 1)
                {
                    return (g, column);
                }
            }
        }

        return null;
    }
}
