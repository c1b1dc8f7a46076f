namespace Wilks.Kernel;

/// <summary>Little's (1988) test that values are missing completely at random: Σ n_α d_α'K_αd_α, for the strata's means less the fitted ones.</summary>
internal static class Missingness
{
    private const double Level = 0.01;

    /// <summary>Whether the scores that a row has tell which it lacks, as when one score decides who takes another.</summary>
    public static bool DependsOnScores(Sample sample, Estimate point)
    {
        if (sample.IsComplete)
        {
            return false;
        }

        var likelihood = new Likelihood(sample);
        double statistic = 0,
            degreesOfFreedom = 0;
        for (int g = 0; g < sample.Groups; g++)
        {
            var margins = new Margins(point.CovarianceOf(g));
            foreach ((int s, LiftedStratum stratum) in sample.Lifted[g].Index())
            {
                statistic += stratum.Count * margins.Of(stratum)!.Value.Precision.Quadratic(likelihood.Residual(g, s, point));
                degreesOfFreedom += stratum.Stratum.Moments.Dimension;
            }

            degreesOfFreedom -= Enumerable.Range(0, sample.Variables).Count(j => sample.RowsWith(g, j) > 0);
        }

        return degreesOfFreedom > 0 && ChiSquare.LogUpperTail(degreesOfFreedom, statistic) < Math.Log(Level);
    }
}
