namespace Wilks.Kernel;

/// <summary>
/// The skewness √b₁ of one column in one group, with the log of its p-value at Bonferroni's level for all of them. A missing
/// score counts with its expected cube ê³ + 3êv under the fit, so normal scores show none whoever lacks them.
/// </summary>
internal sealed record Skewness(int Column, double Value, double LogP)
{
    // Fewer people than this seldom show even an exponential law's skewness, and would use up the level.
    private const double FewestPeople = 12;

    /// <summary>The clearest of all; null if no group has enough people.</summary>
    public static Skewness? Clearest(Row[] rows, Estimate point)
    {
        int p = point.Variables;
        var residuals = new Residuals(point);
        (Dense cubes, Dense weights, Dense squaredWeights) = (new(point.Groups, p), new(point.Groups, p), new(point.Groups, p));
        double[] totals = new double[point.Groups],
            expected = new double[p],
            doubt = new double[p];
        foreach (Row row in rows)
        {
            residuals.Expect(row, expected, doubt);
            totals[row.Group] += row.Weight;
            Span<double> ofCubes = cubes.Row(row.Group),
                ofWeights = weights.Row(row.Group),
                ofSquares = squaredWeights.Row(row.Group);
            for (int j = 0; j < p; j++)
            {
                double weight = double.IsNaN(row.Values[j]) ? 0 : row.Weight;
                ofCubes[j] += row.Weight * expected[j] * ((expected[j] * expected[j]) + (3 * doubt[j]));
                ofWeights[j] += weight;
                ofSquares[j] += weight * weight / row.Count;
            }
        }

        List<(Skewness Own, double Share)> tested = [];
        for (int g = 0; g < point.Groups; g++)
        {
            for (int j = 0; j < p; j++)
            {
                // Kish's effective number of people.
                double n = weights[g, j] * weights[g, j] / squaredWeights[g, j],
                    skewness = cubes[g, j] / totals[g] / Math.Pow(point.CovarianceOf(g, j, j), 1.5);
                if (n >= FewestPeople && double.IsFinite(skewness))
                {
                    double deviate = Deviate(skewness, n);
                    tested.Add((new Skewness(j, skewness, ChiSquare.LogUpperTail(1, deviate * deviate)), 1 / totals[g]));
                }
            }
        }

        // A small group's skewness does the most harm, so it gets the most of the level.
        double total = tested.Sum(each => each.Share);
        return tested.Select(each => each.Own with { LogP = each.Own.LogP + Math.Log(total / each.Share) }).MinBy(each => each.LogP);
    }

    // D'Agostino's (1970) transformation of √b₁ to a normal deviate, from its exact variance and kurtosis.
    private static double Deviate(double skewness, double n)
    {
        double standardised = skewness / Math.Sqrt(6 * (n - 2) / ((n + 1) * (n + 3))),
            kurtosis = 3 * ((n * n) + (27 * n) - 70) * (n + 1) * (n + 3) / ((n - 2) * (n + 5) * (n + 7) * (n + 9)),
            wSquared = Math.Sqrt(2 * (kurtosis - 1)) - 1;
        return Math.Asinh(standardised * Math.Sqrt((wSquared - 1) / 2)) / Math.Sqrt(Math.Log(wSquared) / 2);
    }
}
