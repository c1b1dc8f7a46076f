namespace Wilks.Kernel;

/// <summary>When to stop. Steps are measured by the information in one row, so no test depends on units or on N.</summary>
internal sealed class Convergence(Likelihood likelihood, Algorithm algorithm, int limit, CancellationToken cancellation)
{
    public const int MostIterations = 1000;

    private const double Tolerance = 1e-10,
        Tiny = 1e-6,
        Progress = 0.9;
    private const int Patience = 12;

    private double bestStep = double.PositiveInfinity,
        bestDeviance,
        lastStep = double.NaN;
    private int sinceBest;

    public int Iterations { get; private set; }

    /// <summary>The outcome, given the length of the next step; null to take that step.</summary>
    public Solution? Check(Evaluation current, double step)
    {
        cancellation.ThrowIfCancellationRequested();
        lastStep = step;
        if (step <= Tolerance)
        {
            return Finish(current, Stop.Converged);
        }

        if (step < Progress * bestStep || current.Deviance < bestDeviance - likelihood.Noise(bestDeviance))
        {
            (bestStep, bestDeviance, sinceBest) = (step, current.Deviance, 0);
        }

        if (++sinceBest > Patience || Iterations >= limit)
        {
            return Stuck(current);
        }

        Iterations++;
        return null;
    }

    /// <summary>The outcome when no further step can be taken.</summary>
    public Solution Stuck(Evaluation current) => Finish(current, lastStep < Tiny && Iterations < limit ? Stop.Rounding : Stop.Unfinished);

    public Solution Finish(Evaluation current, Stop stop)
    {
        var collapse = stop is Stop.Rounding or Stop.Unfinished ? Collapse(current.Point, stop == Stop.Rounding ? 1e-10 : 1e-5) : null;
        return new Solution(algorithm, collapse is null ? stop : Stop.Singular, current.Deviance, new(current.Point), Iterations, lastStep)
        {
            Collapse = collapse,
        };
    }

    /// <summary>A column whose variance, given the others observed with it, is below a share of the variance in the data.</summary>
    private (int Group, int Column)? Collapse(Estimate point, double share)
    {
        Sample sample = likelihood.Sample;
        for (int g = 0; g < sample.Groups; g++)
        {
            var margins = new Margins(point.CovarianceOf(g));
            double[] variances = sample.Marginals.CovarianceOf(g).DiagonalEntries();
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
