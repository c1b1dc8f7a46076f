namespace Wilks.Kernel;

/// <summary>
/// The large-sample covariance of a fit's entries, from the inverse of the expected information. Means and
/// covariances are independent (Szatrowski's Lemma 3.5). Where the matrix is too large to form, all is NaN.
/// </summary>
internal sealed class Precision
{
    private readonly LinearPattern pattern;
    private readonly Estimate point;
    private readonly Dense? ofBeta,
        ofSigma;

    // Set for a free model on complete data, which needs no matrix: Cov(s_ij, s_kl) = (σ_ik σ_jl + σ_il σ_jk) / N.
    private readonly double[]? counts;

    public Precision(Sample sample, LinearPattern pattern, Identification identification, Estimate point, CancellationToken cancellation)
    {
        (this.pattern, this.point) = (pattern, point);
        if (IsExplicit(sample, pattern))
        {
            counts = sample.Counts;
        }
        else if (Curvature.IsAffordable(pattern))
        {
            (Dense mean, Dense covariance) = Curvature.Information(sample, pattern, point, cancellation);
            (ofBeta, ofSigma) = (Invert(mean, identification.Mean.Free), Invert(covariance, identification.Covariance.Free));
        }
    }

    public Estimate StandardErrors =>
        field ??= new Estimate(
            point.Variables,
            Vectors.Tabulate(point.Mean.Length, entry => Math.Sqrt(OfMeans(entry, entry))),
            Vectors.Tabulate(point.Covariance.Length, entry => Math.Sqrt(OfCovariances(entry, entry)))
        );

    public static bool IsAvailable(Sample sample, LinearPattern pattern) => IsExplicit(sample, pattern) || Curvature.IsAffordable(pattern);

    /// <summary>A generalised inverse, which gives the right variance for everything that is identified.</summary>
    public static Dense? Invert(Dense information, int[] free)
    {
        var inverse = new Dense(information.Rows, information.Rows);
        if (free.Length > 0)
        {
            if (Factor.Of(information.Pick(free, free)) is not { } factor)
            {
                return null;
            }

            inverse.Place(free, free, factor.Inverse());
        }

        return inverse;
    }

    /// <summary>The covariance of two entries of the estimated means.</summary>
    public double OfMeans(int first, int second)
    {
        int p = point.Variables;
        return counts is null ? Bilinear(pattern.Mean.ByEntry, ofBeta, first, second)
            : first / p == second / p ? point.Covariance[(first * p) + (second % p)] / counts[first / p]
            : 0;
    }

    /// <summary>The covariance of two entries of the estimated covariance matrices.</summary>
    public double OfCovariances(int first, int second)
    {
        if (counts is null)
        {
            return Bilinear(pattern.Covariance.ByEntry, ofSigma, first, second);
        }

        int p = point.Variables,
            group = first / (p * p);
        (int i, int j, int k, int l) = (first / p % p, first % p, second / p % p, second % p);
        ReadOnlySpan<double> sigma = point.Covariance.AsSpan(group * p * p);
        return second / (p * p) == group
            ? ((sigma[(i * p) + k] * sigma[(j * p) + l]) + (sigma[(i * p) + l] * sigma[(j * p) + k])) / counts[group]
            : 0;
    }

    /// <summary>The delta method: the variance of a function with this gradient, which is symmetric in each Σ.</summary>
    public double Variance(Estimate gradient) =>
        counts
            ?.Select(
                (count, g) =>
                {
                    Dense covariance = point.CovarianceOf(g);
                    return (
                            covariance.Quadratic(gradient.MeanOf(g))
                            + (2 * covariance.TransposeTimes(gradient.CovarianceOf(g)).TraceOfSquare())
                        ) / count;
                }
            )
            .Sum()
        ?? (ofBeta?.Quadratic(pattern.Mean.Adjoint(gradient.Mean)) + ofSigma?.Quadratic(pattern.Covariance.Adjoint(gradient.Covariance)))
        ?? double.NaN;

    private static bool IsExplicit(Sample sample, LinearPattern pattern) =>
        sample.IsComplete && pattern.HasFreeMeans && pattern.HasFreeCovariances;

    private static double Bilinear(Sparse map, Dense? covariance, int first, int second)
    {
        double sum = 0;
        for (int a = 0; a < map.Indices(first).Length; a++)
        {
            for (int b = 0; b < map.Indices(second).Length; b++)
            {
                sum +=
                    map.Values(first)[a]
                    * map.Values(second)[b]
                    * (covariance?[map.Indices(first)[a], map.Indices(second)[b]] ?? double.NaN);
            }
        }

        return sum;
    }
}
