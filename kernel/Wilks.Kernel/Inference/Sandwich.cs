namespace Wilks.Kernel;

/// <summary>
/// Two models fitted to a population in which neither need be true. The sample holds the population's own moments,
/// with counts f_α that sum to 1. Scores are quadratic in x = μ* + e, and Cov(l'e + e'Qe, m'e + e'Re) = l'Σm + 2 tr(QΣRΣ).
/// </summary>
internal sealed class Sandwich(Sample population, Estimate truth, Pattern[] patterns, Estimate[] limits)
{
    private readonly Likelihood likelihood = new(population);

    /// <summary>Szatrowski's Theorem 4.1: the variance of twice the difference of the two log densities, summed with weights f_α.</summary>
    public double StatisticVariance() =>
        Enumerable
            .Range(0, population.Groups)
            .Sum(g =>
            {
                Dense covariance = truth.CovarianceOf(g);
                return Terms(g, 0)
                    .Zip(Terms(g, 1), (first, second) =>
                    {
                        Dense q = first.Precision.Copy();
                        q.Add(-1, second.Precision);
                        double linear = 4 * covariance.Quadratic(Vectors.Plus(first.Pull, -1, second.Pull));
                        return first.Share * (linear + (2 * q.TransposeTimes(covariance).TraceOfSquare()));
                    })
                    .Sum();
            });

    /// <summary>Theorem 3.1: blocks A_r⁻¹ B_rs A_s⁻¹ for (β, σ) of each model in turn, with NaN for parameters that are not identified.</summary>
    public Dense JointCovariance(Work work)
    {
        int[] all = Vectors.Indices(patterns[0].Parameters + patterns[1].Parameters);
        int[][] places = [all[..patterns[0].Parameters], all[patterns[0].Parameters..]];
        Identification[] identified = Array.ConvertAll(patterns, pattern => Identification.Of(population, pattern));
        Dense?[] inverses =
        [
            .. patterns.Select(
                (pattern, r) =>
                    FactoredInformation.Of(Curvature.Observed(likelihood, pattern, limits[r], work), identified[r].Free)?.Inverse
            ),
        ];
        var joint = new Dense(all.Length, all.Length);
        foreach ((int r, int s) in new[] { (0, 0), (0, 1), (1, 1) })
        {
            if (inverses[r] is { } left && inverses[s] is { } right)
            {
                joint.Place(places[r], places[s], left.Times(ScoreCovariance(r, s, work)).Times(right));
            }
        }

        Dense.MirrorUpper(joint.Values, all.Length);
        double[] known =
        [
            .. identified.SelectMany(
                (id, r) => id.Mean.Known().Concat(id.Covariance.Known()).Select(yes => yes && inverses[r] is not null ? 0 : double.NaN)
            ),
        ];
        joint.AddOuter(1, known);
        return joint;
    }

    /// <summary>B_rs = Σ f_α (V_r' U V_s + ½ [tr(G_g U H_h U')]), with U = K_r Σ K_s and V = [Z, G_g K d].</summary>
    private Dense ScoreCovariance(int r, int s, Work work)
    {
        var scores = new Dense(patterns[r].Parameters, patterns[s].Parameters);
        (LinearPattern first, LinearPattern second) = (patterns[r].TangentAt(limits[r]), patterns[s].TangentAt(limits[s]));
        var quadratic = new TraceForm(first, second, work.Threads);
        for (int g = 0; g < population.Groups; g++)
        {
            foreach (var (left, right) in Terms(g, r).Zip(Terms(g, s)))
            {
                Dense transposed = right.Precision.Times(truth.CovarianceOf(g)).Times(left.Precision);
                scores.Add(
                    left.Share,
                    first.Directions(g, left.Pull).TransposeTimes(transposed.TransposeTimes(second.Directions(g, right.Pull)))
                );
                quadratic.Add(g, 1, _ => new TraceTerm(left.Share / 2, transposed, transposed));
            }
        }

        var padded = new Dense(scores.Rows, scores.Columns);
        padded.Place(
            Vectors.Indices(scores.Rows).AsSpan(patterns[r].Mean.Parameters..),
            Vectors.Indices(scores.Columns).AsSpan(patterns[s].Mean.Parameters..),
            quadratic.Result
        );
        scores.Add(1, padded);
        return scores;
    }

    /// <summary>f_α, K_α and K_α(μ* - μ) of each stratum under one model.</summary>
    private IEnumerable<(double Share, Dense Precision, double[] Pull)> Terms(int group, int model)
    {
        var margins = new Margins(limits[model].CovarianceOf(group));
        return population
            .Lifted[group]
            .Select(
                (stratum, s) =>
                {
                    Dense precision = margins.Of(stratum)!.Value.Precision;
                    return (stratum.Count, precision, precision.Times(likelihood.Residual(group, s, limits[model])));
                }
            );
    }
}
