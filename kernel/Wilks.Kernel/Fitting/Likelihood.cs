namespace Wilks.Kernel;

/// <summary>The deviance -2 ln L at a point, with ∂ ln L/∂μ = Σ n K_α d and ∂ ln L/∂Σ = ½ Σ K_α (C - nΣ) K_α.</summary>
internal sealed record Evaluation(Estimate Point, double Deviance, Estimate Gradient);

/// <summary>
/// -2 ln L = Σ_α n (u ln 2π + ln|Σ_α|) + tr(K_α C_α), for the data less a shift. Here d = x̄ - μ,
/// C = V + n dd', and u is the number of values that the stratum observes.
/// </summary>
internal sealed class Likelihood
{
    // With fewer strata than this, one inverse each costs no more than filling in, and rounds less.
    private const int ManyStrata = 8;

    // For each group, a row for each stratum.
    private readonly Dense[] means;
    private readonly Imputation?[] imputations;
    private readonly double values;

    public Likelihood(Sample sample)
        : this(sample, new double[sample.Groups * sample.Variables]) { }

    public Likelihood(Sample sample, double[] shift)
    {
        Sample = sample;
        int p = sample.Variables;
        means = Vectors.Tabulate(sample.Groups, g => MeansLess(sample.Lifted[g], shift.AsSpan(g * p, p)));
        imputations =
        [
            .. sample.Lifted.Select(
                (strata, g) => strata.Length >= ManyStrata && !sample.HasCombinations ? new Imputation(strata, means[g]) : null
            ),
        ];
        values = sample.Strata.Sum(stratum => stratum.Moments.Count * stratum.Moments.Dimension);
    }

    public Sample Sample { get; }

    /// <summary>The most threads for one evaluation.</summary>
    public int Threads { get; init; } = 1;

    /// <summary>How far rounding alone can move a deviance: some fifty roundings of each term.</summary>
    public double Noise(double deviance) => 1e-14 * (Math.Abs(deviance) + values);

    public double[] Residual(int group, int stratum, Estimate point) => Vectors.Plus(means[group].Row(stratum), -1, point.MeanOf(group));

    /// <summary>Null where Σ is not positive definite; or, with <paramref name="marginsOnly"/>, where an observed margin is not.</summary>
    public Evaluation? At(Estimate point, bool marginsOnly = false)
    {
        var gradient = Estimate.Empty(Sample.Variables, Sample.Groups);
        double deviance = values * Math.Log(2 * Math.PI);
        for (int g = 0; g < Sample.Groups; g++)
        {
            var margins = new Margins(point.CovarianceOf(g));
            deviance +=
                margins.Precision is null && !marginsOnly ? double.NaN
                : margins.Precision is not null && imputations[g] is { } imputation
                    ? imputation.Evaluate(g, point, margins, gradient, Threads)
                : ByStratum(g, point, margins, gradient);
        }

        return double.IsFinite(deviance) ? new Evaluation(point, deviance, gradient) : null;
    }

    private static Dense MeansLess(LiftedStratum[] strata, ReadOnlySpan<double> origin)
    {
        var lifted = new Dense(strata.Length, origin.Length);
        for (int s = 0; s < strata.Length; s++)
        {
            strata[s].WriteMeanLess(origin, lifted.Row(s));
        }

        return lifted;
    }

    private double ByStratum(int group, Estimate point, Margins margins, Estimate gradient)
    {
        double deviance = 0;
        var byMean = new double[Sample.Variables];
        var byCovariance = new Dense(Sample.Variables, Sample.Variables);
        foreach ((int s, LiftedStratum stratum) in Sample.Lifted[group].Index())
        {
            if (margins.Of(stratum) is not var (precision, logDeterminant))
            {
                return double.NaN;
            }

            Dense rows = stratum.Rows(Residual(group, s, point)),
                weighted = rows.Times(precision);
            deviance += (stratum.Count * logDeterminant) + Vectors.Dot(rows.Values, weighted.Values);
            Vectors.AddMultiple(byMean, Math.Sqrt(stratum.Count), weighted.Row(0));
            byCovariance.Add(0.5, weighted.Gram());
            byCovariance.Add(-stratum.Count / 2, precision);
        }

        gradient.Set(group, byMean, byCovariance);
        return deviance;
    }
}
