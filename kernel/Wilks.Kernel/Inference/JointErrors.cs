namespace Wilks.Kernel;

/// <summary>A standard error, and the degrees of freedom that its own noise leaves it; infinite if the model fixes it.</summary>
internal readonly record struct StandardError(double Value, double DegreesOfFreedom);

/// <summary>The means and variances of some totals, with their errors.</summary>
internal sealed record Measures(double[] Means, double[] Variances, JointErrors Errors)
{
    /// <summary>Other totals, whose means and variances are weighted sums of these.</summary>
    public Measures Combined(double[][] ofMeans, double[][] ofVariances) =>
        new(
            Array.ConvertAll(ofMeans, weights => Vectors.Dot(weights, Means)),
            Array.ConvertAll(ofVariances, weights => Vectors.Dot(weights, Variances)),
            Errors.Combined(ofMeans, ofVariances)
        );

    public Measures Pick(int[] totals)
    {
        double[][] weights = Array.ConvertAll(totals, own => Vectors.Tabulate(Means.Length, other => other == own ? 1.0 : 0));
        return Combined(weights, weights);
    }
}

/// <summary>The joint sampling error of the means and variances of k totals.</summary>
internal abstract class JointErrors
{
    /// <summary>The delta method, for a function with these gradients in the means and the variances of some of the totals.</summary>
    public abstract StandardError Of(int[] totals, double[] byMean, double[] byVariance);

    /// <summary>The same with one more total, whose mean and variance are these weighted sums of the others'.</summary>
    public abstract JointErrors WithSums(double[] ofMeans, double[] ofVariances);

    /// <summary>Those of several such sums alone.</summary>
    public abstract JointErrors Combined(double[][] ofMeans, double[][] ofVariances);
}

/// <summary>From the covariances of the k means and then the k variances. Few are ever needed, so they come one at a time.</summary>
internal sealed class NormalErrors(int count, Func<int, int, double> covariance) : JointErrors
{
    public Dense OfMeans => Among(Vectors.Indices(count));

    public static NormalErrors Of(Dense covariance) => new(covariance.Rows / 2, (a, b) => covariance[a, b]);

    public override StandardError Of(int[] totals, double[] byMean, double[] byVariance)
    {
        int[] places = [.. totals, .. Array.ConvertAll(totals, total => count + total)];
        return new(Math.Sqrt(Math.Max(0, Among(places).Quadratic([.. byMean, .. byVariance]))), double.PositiveInfinity);
    }

    public override JointErrors WithSums(double[] ofMeans, double[] ofVariances)
    {
        // The covariances of the sum of the means, and of that of the variances, with all that there was.
        double[] weights = [.. ofMeans, .. ofVariances];
        double[][] ofSums = [new double[2 * count], new double[2 * count]];
        for (int a = 0; a < 2 * count; a++)
        {
            for (int b = 0; b <= a; b++)
            {
                double between = covariance(a, b);
                ofSums[b < count ? 0 : 1][a] += weights[b] * between;
                ofSums[a < count ? 0 : 1][b] += b < a ? weights[a] * between : 0;
            }
        }

        double[] betweenSums = Vectors.Tabulate(4, both =>
            Vectors.Dot(weights.AsSpan(both / 2 * count, count), ofSums[both % 2].AsSpan(both / 2 * count, count))
        );
        return new NormalErrors(count + 1, (a, b) =>
        {
            (int kindA, int totalA) = Math.DivRem(a, count + 1);
            (int kindB, int totalB) = Math.DivRem(b, count + 1);
            return (totalA == count, totalB == count) switch
            {
                (true, true) => betweenSums[(2 * kindA) + kindB],
                (true, false) => ofSums[kindA][b - kindB],
                (false, true) => ofSums[kindB][a - kindA],
                (false, false) => covariance(a - kindA, b - kindB),
            };
        });
    }

    public override JointErrors Combined(double[][] ofMeans, double[][] ofVariances)
    {
        var none = new double[count];
        Dense weights = Dense.OfRows(
            [.. ofMeans.Select(own => (double[])[.. own, .. none]), .. ofVariances.Select(own => (double[])[.. none, .. own])],
            2 * count
        );
        return Of(weights.Around(Among(Vectors.Indices(2 * count))));
    }

    private Dense Among(int[] places) =>
        new(
            places.Length,
            places.Length,
            Vectors.Tabulate(places.Length * places.Length, e => covariance(places[e / places.Length], places[e % places.Length]))
        );
}
