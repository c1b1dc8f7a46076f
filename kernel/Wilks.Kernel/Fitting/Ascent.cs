namespace Wilks.Kernel;

/// <summary>
/// Scoring and Newton-Raphson (Szatrowski's Lemmas 2.3 and 2.4). Only identified parameters move. Where some
/// covariances are not identified, only the observed margins of Σ need stay positive definite.
/// </summary>
internal sealed class Ascent(Likelihood likelihood, Pattern pattern, Identification identification, Effort effort)
{
    // Scoring is safer far from the maximum and converges linearly near it, so the automatic choice turns to Newton.
    private const int ScoringIterations = 4;

    public Evaluation? At(Estimate point) => likelihood.At(point, marginsOnly: !identification.Covariance.IsWhole);

    public Solution Run(Evaluation current, Algorithm algorithm)
    {
        var convergence = new Convergence(likelihood, algorithm == Algorithm.Automatic ? Algorithm.Scoring : algorithm, effort);
        while (true)
        {
            bool newton =
                algorithm == Algorithm.Newton || (algorithm == Algorithm.Automatic && convergence.Iterations >= ScoringIterations);
            (Evaluation? next, double step) = (newton ? Newton(current) : null) ?? Score(current);
            if (convergence.Check(current, step) is { } solution)
            {
                return solution;
            }

            if (next is null)
            {
                return convergence.Stuck(current);
            }

            current = next;
        }
    }

    /// <summary>Theorem 3.4. A sweep from any fixed Σ is unbiased and so consistent; one more from there is efficient.</summary>
    public Solution OneStep(Evaluation start)
    {
        Evaluation consistent = Score(start).Next ?? start,
            efficient = Score(consistent).Next ?? consistent;
        return new Solution(Algorithm.OneStep, Stop.Explicit, efficient.Deviance, new(efficient.Point), 1, Score(efficient).Step);
    }

    /// <summary>β by generalised least squares (2.13), and then σ by (2.15) at that β.</summary>
    private (Evaluation? Next, double Step) Score(Evaluation current)
    {
        LinearPattern tangent = pattern.TangentAt(current.Point);
        (Dense forMean, Dense forCovariance) = Curvature.Information(likelihood.Sample, tangent, current.Point, effort.Work);
        if (Solve(forMean, pattern.Mean.Adjoint(current.Gradient.Mean), identification.Mean.Free) is not { } beta)
        {
            return (null, double.NaN);
        }

        Estimate meanStep = tangent.Apply([.. beta, .. new double[pattern.CovarianceParameters]]);
        if (
            At(current.Point.Plus(1, meanStep)) is not { } middle
            || Solve(forCovariance, tangent.Covariance.Adjoint(middle.Gradient.Covariance), identification.Covariance.Free) is not { } sigma
        )
        {
            return (null, double.NaN);
        }

        double[] step = [.. new double[beta.Length], .. sigma];
        double slope = tangent.Apply(step).Dot(middle.Gradient);
        return (Search(middle, step, slope), Length(meanStep.Dot(current.Gradient) + slope));
    }

    /// <summary>Null where the Hessian is not negative definite or its step fails, so that scoring takes over.</summary>
    private (Evaluation? Next, double Step)? Newton(Evaluation current)
    {
        LinearPattern tangent = pattern.TangentAt(current.Point);
        double[] gradient = [.. tangent.Mean.Adjoint(current.Gradient.Mean), .. tangent.Covariance.Adjoint(current.Gradient.Covariance)];
        if (Solve(Curvature.Observed(likelihood, pattern, current.Point, effort.Work), gradient, identification.Free) is not { } step)
        {
            return null;
        }

        double slope = Vectors.Dot(step, gradient);
        return Search(current, step, slope) is { } next ? (next, Length(slope)) : null;
    }

    /// <summary>
    /// Halves a step until Σ is positive definite and the likelihood has not fallen. An overshoot is cut back by
    /// the secant of the slopes, which still works where rounding hides the change in the likelihood.
    /// </summary>
    private Evaluation? Search(Evaluation current, double[] step, double slope)
    {
        const int MostTrials = 50;
        Func<double, (Estimate Point, Estimate Velocity)> path = pattern.Along(current.Point, step);
        double length = 1,
            noise = likelihood.Noise(current.Deviance);
        for (int trial = 0; trial < MostTrials; trial++)
        {
            (Estimate point, Estimate velocity) = path(length);
            if (At(point) is not { } next || next.Deviance > current.Deviance + noise)
            {
                length /= 2;
            }
            else if (velocity.Dot(next.Gradient) is var ahead && slope > 0 && ahead < -slope / 2)
            {
                length *= Math.Max(0.5, slope / (slope - ahead));
            }
            else
            {
                return next;
            }
        }

        return null;
    }

    private double Length(double gain) => Math.Sqrt(Math.Abs(gain) / likelihood.Sample.Count);

    private static double[]? Solve(Dense information, double[] gradient, int[] free) =>
        FactoredInformation.Of(information, free)?.Solve(new Dense(1, gradient.Length, gradient)).Values;
}
