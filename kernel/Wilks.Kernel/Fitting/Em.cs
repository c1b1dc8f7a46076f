namespace Wilks.Kernel;

/// <summary>EM (Szatrowski's Lemma 2.5), accelerated by squared extrapolation (SQUAREM) and kept monotone.</summary>
internal sealed class Em(Likelihood likelihood, Model model, Effort effort)
{
    private const int InnerIterations = 3;

    private readonly double[] noShift = new double[model.Pattern.Groups * model.Pattern.Variables];

    /// <summary>The E step, read off the gradient: x̄ = μ + Σ ∂μ / N, and the scatter about μ is NΣ + 2Σ ∂Σ Σ.</summary>
    public static Moments[] Expect(Sample sample, Evaluation current) => Vectors.Tabulate(sample.Groups, g =>
        {
            double count = sample.Counts[g];
            Dense covariance = current.Point.CovarianceOf(g),
                scatter = covariance.Around(current.Gradient.CovarianceOf(g)).Scaled(2);
            double[] move = covariance.Times(current.Gradient.MeanOf(g));
            scatter.Add(count, covariance);
            scatter.AddOuter(-1 / count, move);
            return new Moments(count, Vectors.Plus(current.Point.MeanOf(g), 1 / count, move), scatter);
        });

    public Solution Run(Evaluation current)
    {
        var convergence = new Convergence(likelihood, Algorithm.Em, effort);
        Estimate weights = current.Point.UnitWeights();
        for (double longest = 4; ;)
        {
            if (Step(current) is not { } first)
            {
                return convergence.Finish(current, Stop.Unfinished);
            }

            Estimate r = first.Point.Plus(-1, current.Point);
            if (convergence.Check(current, Length(r, current.Point)) is { } solution)
            {
                return solution;
            }

            if (Maximise(first) is not { } second)
            {
                return convergence.Finish(first, Stop.Unfinished);
            }

            Estimate v = second.Plus(-1, first.Point).Plus(-1, r);
            double stride = Math.Clamp(r.Length(weights) / v.Length(weights), 1, longest);
            Estimate target = model.Pattern.Locate(current.Point.Plus(2 * stride, r).Plus(stride * stride, v));
            Evaluation? leap = likelihood.At(target) is { } landing ? Step(landing) : null;
            bool gained = leap?.Deviance <= first.Deviance + likelihood.Noise(first.Deviance);
            longest =
                !gained ? Math.Max(1, longest / 4)
                : stride == longest ? 4 * longest
                : longest;
            current = gained ? leap! : likelihood.At(second) ?? first;
        }
    }

    /// <summary>One plain EM step; null if it leads to a singular matrix.</summary>
    public Evaluation? Step(Evaluation current) => Maximise(current) is { } next ? likelihood.At(next) : null;

    /// <summary>The M step: the closed form, or else a few sweeps of scoring on the completed data.</summary>
    private Estimate? Maximise(Evaluation current)
    {
        Moments[] completed = Expect(likelihood.Sample, current);
        if (model.ClosedForm is { } form)
        {
            return form.Fit(completed, noShift)?.Estimate();
        }

        Sample sample = Sample.OfGroups(completed);
        Effort inner = effort with { MostIterations = InnerIterations };
        var ascent = new Ascent(new Likelihood(sample, noShift), model.Pattern, Identification.Of(sample, model.Pattern), inner);
        return ascent.At(current.Point) is { } start ? ascent.Run(start, Algorithm.Scoring).Estimate.Value : null;
    }

    /// <summary>The root of Δμ'KΔμ + ½ tr(KΔΣ)², averaged over rows.</summary>
    private double Length(Estimate step, Estimate point)
    {
        double sum = 0;
        for (int g = 0; g < point.Groups; g++)
        {
            Dense precision = Factor.Of(point.CovarianceOf(g))!.Inverse();
            sum +=
                likelihood.Sample.Counts[g]
                * (precision.Quadratic(step.MeanOf(g)) + (precision.TransposeTimes(step.CovarianceOf(g)).TraceOfSquare() / 2));
        }

        return Math.Sqrt(Math.Abs(sum) / likelihood.Sample.Count);
    }
}
