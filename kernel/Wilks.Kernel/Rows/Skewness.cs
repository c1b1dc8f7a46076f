namespace Wilks.Kernel;

/// <summary>
/// The skewness √b₁ of one column in one group, with the log of its p-value at Bonferroni's level for all of them. A missing
/// score counts with its expected cube ê³ + 3êv under the fit, so normal scores show none whoever lacks them.
/// </summary>
internal sealed record Skewness(int Column, double Value, double LogP)
{
    // Below this, √b₁ is far from its normal law.
    private const double FewestPeople = 10;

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

        (int column, double value, double deviate, int tested) = (0, 0, 0, 0);
        for (int g = 0; g < point.Groups; g++)
        {
            for (int j = 0; j < p; j++)
            {
                // Kish's effective number of people, and the exact variance of √b₁ under normality.
                double n = weights[g, j] * weights[g, j] / squaredWeights[g, j],
                    skewness = cubes[g, j] / totals[g] / Math.Pow(point.CovarianceOf(g, j, j), 1.5),
                    own = Math.Abs(skewness) / Math.Sqrt(6 * (n - 2) / ((n + 1) * (n + 3)));
                if (n >= FewestPeople)
                {
                    tested++;
                    (column, value, deviate) = own > deviate ? (j, skewness, own) : (column, value, deviate);
                }
            }
        }

        return tested > 0 ? new Skewness(column, value, ChiSquare.LogUpperTail(1, deviate * deviate) + Math.Log(tested)) : null;
    }
}
