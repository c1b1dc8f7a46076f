using MathNet.Numerics.Distributions;

namespace Wilks.Kernel;

/// <summary>A moment of one column in one group, with the log of its p-value at Bonferroni's level for all of them.</summary>
internal sealed record ColumnShape(int Column, double Value, double LogP);

/// <summary>
/// The skewness √b₁ and the kurtosis b₂ of each column in each group. A missing score counts with its expected powers under
/// the fit, ê³ + 3êv and ê⁴ + 6ê²v + 3v², so normal scores show nothing whoever lacks them.
/// </summary>
internal sealed class ColumnShapes
{
    // Fewer people than this seldom show even an exponential law's skewness, and would use up the level.
    private const double FewestPeople = 12;

    private readonly List<Measured> measured = [];

    public ColumnShapes(Row[] rows, Estimate point)
    {
        int p = point.Variables;
        var residuals = new Residuals(point);
        Dense cubes = new(point.Groups, p),
            fourths = new(point.Groups, p),
            weights = new(point.Groups, p),
            squaredWeights = new(point.Groups, p);
        double[] totals = new double[point.Groups],
            expected = new double[p],
            doubt = new double[p];
        foreach (Row row in rows)
        {
            residuals.Expect(row, expected, doubt);
            totals[row.Group] += row.Weight;
            Span<double> ofCubes = cubes.Row(row.Group),
                ofFourths = fourths.Row(row.Group),
                ofWeights = weights.Row(row.Group),
                ofSquares = squaredWeights.Row(row.Group);
            ReadOnlySpan<double> scores = row.Values;
            double squaredWeight = row.Weight * row.Weight / row.Count;
            for (int j = 0; j < p; j++)
            {
                (double square, double v) = (expected[j] * expected[j], doubt[j]);
                ofCubes[j] += row.Weight * expected[j] * (square + (3 * v));
                ofFourths[j] += row.Weight * ((square * (square + (6 * v))) + (3 * v * v));
                if (!double.IsNaN(scores[j]))
                {
                    ofWeights[j] += row.Weight;
                    ofSquares[j] += squaredWeight;
                }
            }
        }

        for (int g = 0; g < point.Groups; g++)
        {
            for (int j = 0; j < p; j++)
            {
                // Kish's effective number of people.
                double n = weights[g, j] * weights[g, j] / squaredWeights[g, j],
                    variance = point.CovarianceOf(g, j, j),
                    skewness = cubes[g, j] / totals[g] / Math.Pow(variance, 1.5);
                if (n >= FewestPeople && double.IsFinite(skewness))
                {
                    measured.Add(new(g, j, totals[g], n, skewness, fourths[g, j] / totals[g] / variance / variance));
                }
            }
        }
    }

    /// <summary>Null if no group has enough people.</summary>
    public ColumnShape? MostSkewed =>
        Clearest(own => own.Skewness, own => Math.Abs(SkewnessDeviate(own.Skewness, own.People)), z => ChiSquare.LogUpperTail(1, z * z));

    /// <summary>The column with the lightest tails, as bounded scores and those with two peaks have. Null likewise.</summary>
    public ColumnShape? Flattest =>
        Clearest(own => own.Kurtosis, own => -Kurtosis.Deviate(own.Kurtosis, own.People), z => Math.Log(Normal.CDF(0, 1, -z)));

    /// <summary>D'Agostino's (1970) transformation of √b₁ to a normal deviate, from its exact variance and kurtosis.</summary>
    public static double SkewnessDeviate(double skewness, double n)
    {
        double standardised = skewness / Math.Sqrt(6 * (n - 2) / ((n + 1) * (n + 3))),
            kurtosis = 3 * ((n * n) + (27 * n) - 70) * (n + 1) * (n + 3) / ((n - 2) * (n + 5) * (n + 7) * (n + 9)),
            wSquared = Math.Sqrt(2 * (kurtosis - 1)) - 1;
        return Math.Asinh(standardised * Math.Sqrt((wSquared - 1) / 2)) / Math.Sqrt(Math.Log(wSquared) / 2);
    }

    /// <summary>A small group's shape does the most harm, so it gets the most of the level.</summary>
    private ColumnShape? Clearest(Func<Measured, double> value, Func<Measured, double> deviate, Func<double, double> logP)
    {
        double total = measured.Sum(own => 1 / own.GroupSize);
        return measured
            .GroupBy(own => own.Group, (_, inGroup) => inGroup.MaxBy(deviate)!)
            .Select(own => new ColumnShape(own.Column, value(own), logP(deviate(own)) + Math.Log(total * own.GroupSize)))
            .MinBy(shape => shape.LogP);
    }

    private sealed record Measured(int Group, int Column, double GroupSize, double People, double Skewness, double Kurtosis);
}
