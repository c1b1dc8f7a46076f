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

/// <summary>From the covariance matrix of the k means and then the k variances.</summary>
internal sealed class NormalErrors(Dense covariance) : JointErrors
{
    private readonly int count = covariance.Rows / 2;

    public Dense OfMeans => covariance.Pick(Vectors.Indices(count), Vectors.Indices(count));

    public override StandardError Of(int[] totals, double[] byMean, double[] byVariance)
    {
        int[] places = [.. totals, .. Array.ConvertAll(totals, total => count + total)];
        return new(Math.Sqrt(Math.Max(0, covariance.Pick(places, places).Quadratic([.. byMean, .. byVariance]))), double.PositiveInfinity);
    }

    public override JointErrors WithSums(double[] ofMeans, double[] ofVariances)
    {
        double[][] sums =
        [
            [.. ofMeans, .. new double[count]],
            [.. new double[count], .. ofVariances],
        ];
        int[] sumPlaces = [count, (2 * count) + 1],
            oldPlaces = Vectors.Complement(sumPlaces, (2 * count) + 2);
        var withSums = Dense.OfRows(Array.ConvertAll(sums, weights => covariance.Times(weights)), 2 * count);
        var extended = new Dense((2 * count) + 2, (2 * count) + 2);
        extended.Place(oldPlaces, oldPlaces, covariance);
        extended.Place(sumPlaces, oldPlaces, withSums);
        extended.Place(oldPlaces, sumPlaces, withSums.Transpose());
        extended.Place(sumPlaces, sumPlaces, Dense.OfRows(Array.ConvertAll(sums, weights => withSums.Times(weights)), 2));
        return new NormalErrors(extended);
    }
}

/// <summary>What each of a run of rows, from <paramref name="FirstRow"/> on, adds to an estimate.</summary>
internal sealed record Influence(int FirstRow, double[] Values);

/// <summary>
/// The sandwich: a variance is Σψ² over the rows' influences ψ. Heavy tails leave that sum to a few rows, so it gets
/// Satterthwaite's degrees of freedom, 2(Σψ²)² / (Σψ⁴ - (Σψ²)²/N).
/// </summary>
internal sealed class SandwichErrors(Row[] rows, Influence[] means, Influence[] variances) : JointErrors
{
    public override StandardError Of(int[] totals, double[] byMean, double[] byVariance) =>
        OfInfluences(rows, Vectors.Plus(Sum(means, totals, byMean), 1, Sum(variances, totals, byVariance)));

    public static StandardError OfInfluences(Row[] rows, double[] influences)
    {
        double people = 0,
            squares = 0,
            fourths = 0;
        for (int i = 0; i < rows.Length; i++)
        {
            double square = influences[i] * influences[i];
            people += rows[i].Weight;
            squares += rows[i].Weight * square;
            fourths += rows[i].Weight * square * square;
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
