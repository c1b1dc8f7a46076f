using MathNet.Numerics.Distributions;

namespace Wilks.Kernel;

/// <summary>
/// Samples from a normal population that keep a design's strata and counts. Only sufficient statistics are drawn,
/// the scatter by Bartlett's decomposition, so the cost does not depend on N.
/// </summary>
internal sealed class NormalDraws(Sample design, Estimate population)
{
    private readonly (double[] Mean, Factor Factor)[] laws =
    [
        .. design.Strata.Select(stratum =>
            (stratum.Observe(population.MeanOf(stratum.Group)), Factor.Of(stratum.Observe(population.CovarianceOf(stratum.Group)))!)
        ),
    ];

    public Sample Next(Random random) =>
        new(
            design.Variables,
            design.Groups,
            [
                .. design.Strata.Select(
                    (stratum, s) => stratum with { Moments = Draw(random, stratum.Moments.Count, laws[s].Mean, laws[s].Factor) }
                ),
            ]
        );

    private static Moments Draw(Random random, double count, double[] mean, Factor factor)
    {
        int order = factor.Order,
            rank = (int)Math.Min(count - 1, order);
        var error = new Dense(order, 1);
        Normal.Samples(random, error.Values, 0, 1 / Math.Sqrt(count));
        Dense? scatter = null;
        if (rank > 0)
        {
            var triangle = new Dense(order, rank);
            for (int j = 0; j < rank; j++)
            {
                triangle[j, j] = Math.Sqrt(Gamma.Sample(random, (count - 1 - j) / 2, 0.5));
                for (int i = j + 1; i < order; i++)
                {
                    triangle[i, j] = Normal.Sample(random, 0, 1);
                }
            }

            Dense root = factor.Colour(triangle).Transpose();
            scatter = root.Gram();
        }

        return Moments.About(mean, factor.Colour(error).Values, count, scatter);
    }
}
