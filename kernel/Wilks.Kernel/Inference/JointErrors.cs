namespace Wilks.Kernel;

/// <summary>A standard error, and the degrees of freedom that its own noise leaves it; infinite if the model fixes it.</summary>
internal readonly record struct StandardError(double Value, double DegreesOfFreedom);

/// <summary>The joint sampling error of the means and variances of k totals.</summary>
internal abstract class JointErrors
{
    /// <summary>The delta method, for a function with these gradients in the means and the variances of some of the totals.</summary>
    public abstract StandardError Of(int[] totals, double[] byMean, double[] byVariance);

    /// <summary>The same with one more total, whose mean and variance are these weighted sums of the others'.</summary>
    public abstract JointErrors WithSums(double[] ofMeans, double[] ofVariances);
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
        double[][] weights = [ofMeans, ofVariances];
        double WithSum(int kind, Func<int, double> covarianceWith)
        {
            double sum = 0;
            for (int k = 0; k < count; k++)
            {
                sum += weights[kind][k] * covarianceWith((kind * count) + k);
            }

            return sum;
        }

        // The covariances of the sum of the means, and of that of the variances, with all that there was.
        double[][] ofSums = Vectors.Tabulate(2, kind => Vectors.Tabulate(2 * count, a => WithSum(kind, b => covariance(a, b))));
        double[] betweenSums = Vectors.Tabulate(4, both => WithSum(both / 2, b => ofSums[both % 2][b]));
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

    private Dense Among(int[] places) =>
        new(
            places.Length,
            places.Length,
            Vectors.Tabulate(places.Length * places.Length, e => covariance(places[e / places.Length], places[e % places.Length]))
        );
}

/// <summary>What each of a run of rows, from <paramref name="FirstRow"/> on, adds to an estimate.</summary>
internal sealed record Influence(int FirstRow, double[] Values);

/// <summary>
/// The sandwich: a variance is Σψ² over the rows' influences ψ. Heavy tails leave that sum to a few rows, so it gets
/// Satterthwaite's degrees of freedom, 2(Σψ²)² / (Σψ⁴ - (Σψ²)²/N).
/// </summary>
internal sealed class SandwichErrors(Row[] rows, Influence[] means, Influence[] variances) : JointErrors
{
    private readonly Clusters? clusters = Clusters.Of(rows);

    public override StandardError Of(int[] totals, double[] byMean, double[] byVariance) =>
        OfInfluences(rows, clusters, Vectors.Plus(Sum(means, totals, byMean), 1, Sum(variances, totals, byVariance)));

    public static StandardError OfInfluences(Row[] rows, double[] influences) => OfInfluences(rows, Clusters.Of(rows), influences);

    /// <summary>From the influences of independent units, each of which stands for so many.</summary>
    public static StandardError OfUnits(double[] influences, Func<int, double> weight)
    {
        double people = 0,
            squares = 0,
            fourths = 0;
        for (int i = 0; i < influences.Length; i++)
        {
            double square = influences[i] * influences[i];
            people += weight(i);
            squares += weight(i) * square;
            fourths += weight(i) * square * square;
        }

        double noise = (fourths / squares / squares) - (1 / people);
        return new(Math.Sqrt(squares), noise > 0 ? 2 / noise : double.PositiveInfinity);
    }

    public override JointErrors WithSums(double[] ofMeans, double[] ofVariances)
    {
        int[] all = Vectors.Indices(means.Length);
        return new SandwichErrors(
            rows,
            [.. means, new(0, Sum(means, all, ofMeans))],
            [.. variances, new(0, Sum(variances, all, ofVariances))]
        );
    }

    private static StandardError OfInfluences(Row[] rows, Clusters? clusters, double[] influences)
    {
        if (clusters is null)
        {
            return OfUnits(influences, i => rows[i].Weight);
        }

        StandardError error = OfUnits(clusters.Sum(influences), _ => 1);
        return new(error.Value * Math.Sqrt(clusters.Unbias), Math.Clamp(clusters.DegreesOfFreedom, 1, Math.Max(1, error.DegreesOfFreedom)));
    }

    private double[] Sum(Influence[] influences, int[] totals, double[] weights)
    {
        var sum = new double[rows.Length];
        for (int k = 0; k < totals.Length; k++)
        {
            Vectors.AddMultiple(sum.AsSpan(influences[totals[k]].FirstRow), weights[k], influences[totals[k]].Values);
        }

        return sum;
    }
}
