using MathNet.Numerics.LinearAlgebra;

namespace Wilks.Kernel;

/// <summary>Starting values: members of a pattern, with positive definite Σ, near the data's own moments.</summary>
internal static class Starts
{
    /// <summary>
    /// First the pattern nearest to the <see cref="Free"/> estimates. Then, for a second opinion, one with
    /// weaker correlations and unweighted means, whose variances take up the misfit of those means. A curve has starts of its own.
    /// </summary>
    public static IEnumerable<Estimate> For(Pattern pattern, Estimate marginals, Lazy<Estimate> freeEstimate)
    {
        if (!marginals.IsPositiveDefinite())
        {
            yield break; // as in a resample that drew no value of some column, or only one
        }

        Estimate free = freeEstimate.Value,
            weights = marginals.UnitWeights();
        foreach ((double[]? meanWeights, double correlation) in new[] { (weights.Mean, 1.0), (null, 0.25) })
        {
            double[] mean = pattern.Mean.Project(free.Mean, meanWeights);
            var about = Estimate.Empty(pattern.Variables, pattern.Groups);
            for (int g = 0; g < pattern.Groups; g++)
            {
                Span<double> fitted = mean.AsSpan(g * pattern.Variables, pattern.Variables);
                Dense covariance = free.CovarianceOf(g);
                covariance.AddOuter(1, Vectors.Plus(free.MeanOf(g), -1, fitted));
                about.Set(g, fitted, covariance);
            }

            if (pattern is CurvedPattern curved)
            {
                foreach (Estimate onCurve in correlation == 1 ? curved.Starts(about) : curved.Starts(about).Take(1))
                {
                    yield return onCurve;
                }
            }
            else if (Definite(pattern.UsualTangent, about, correlation) is { } start)
            {
                yield return start;
            }
        }
    }

    /// <summary>The free estimates after two EM steps.</summary>
    public static Estimate Free(Likelihood likelihood, Estimate marginals)
    {
        const int Steps = 2;
        Estimate free = marginals;
        for (int step = 0; step < Steps && likelihood.At(free) is { } current; step++)
        {
            free = Estimate.Empty(marginals.Variables, marginals.Groups);
            foreach ((int g, Moments moments) in Em.Expect(likelihood.Sample, current).Index())
            {
                free.Set(g, moments.Mean, moments.ScatterMatrix.Scaled(1 / moments.Count));
            }
        }

        return free;
    }

    /// <summary>Weakens the correlations until the projection is positive definite; failing that, alternates projections.</summary>
    private static Estimate? Definite(LinearPattern pattern, Estimate target, double correlation)
    {
        const int Weakenings = 5,
            Alternations = 200;
        int p = pattern.Variables;
        Estimate Project(double[] entries) => target with { Covariance = pattern.Covariance.Project(entries) };
        for (int attempt = 0; attempt <= Weakenings; attempt++, correlation *= attempt == Weakenings ? 0 : 0.7)
        {
            Estimate candidate = Project(
                Vectors.Tabulate(target.Covariance.Length, e => (e / p % p == e % p ? 1 : correlation) * target.Covariance[e])
            );
            if (candidate.IsPositiveDefinite())
            {
                return candidate;
            }
        }

        Estimate current = Project(target.Covariance);
        for (int round = 0; round < Alternations * Math.Min(1, 1e6 / Math.Pow(p, 3)); round++)
        {
            for (int g = 0; g < pattern.Groups; g++)
            {
                current.Set(g, target.MeanOf(g), RaiseEigenvalues(current.CovarianceOf(g), target.VariancesOf(g).Average() / 4));
            }

            if ((current = Project(current.Covariance)).IsPositiveDefinite())
            {
                return current;
            }
        }

        return null;
    }

    private static Dense RaiseEigenvalues(Dense matrix, double floor)
    {
        var spectrum = Matrix<double>.Build.Dense(matrix.Rows, matrix.Rows, matrix.Values).Evd(Symmetricity.Symmetric);
        var vectors = new Dense(matrix.Rows, matrix.Rows, spectrum.EigenVectors.ToRowMajorArray());
        return vectors.Around(Dense.Diagonal([.. spectrum.EigenValues.Select(value => Math.Max(value.Real, floor))]));
    }
}
