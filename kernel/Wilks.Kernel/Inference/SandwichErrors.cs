using System.Buffers;

namespace Wilks.Kernel;

/// <summary>What each of a run of rows, from <paramref name="FirstRow"/> on, adds to an estimate.</summary>
internal sealed record Influence(int FirstRow, double[] Values);

/// <summary>
/// The sandwich: a variance is Σψ² over the rows' influences ψ. Heavy tails leave that sum to a few rows, so it gets
/// Satterthwaite's degrees of freedom, 2(Σψ²)² / (Σψ⁴ - (Σψ²)²/N).
/// </summary>
internal sealed class SandwichErrors(Row[] rows, Influence[] means, Influence[] variances) : JointErrors
{
    private readonly Clusters? clusters = Clusters.Of(rows);
    private readonly double[] weights = Array.ConvertAll(rows, row => row.Weight);

    /// <summary>Many groups ask for thousands of errors, so the room for their influences is borrowed.</summary>
    public override StandardError Of(int[] totals, double[] byMean, double[] byVariance)
    {
        double[] room = ArrayPool<double>.Shared.Rent(rows.Length);
        Span<double> influences = room.AsSpan(0, rows.Length);
        influences.Clear();
        Add(influences, means, totals, byMean);
        Add(influences, variances, totals, byVariance);
        StandardError error = Of(influences);
        ArrayPool<double>.Shared.Return(room);
        return error;
    }

    public static StandardError OfInfluences(Row[] rows, double[] influences) => new SandwichErrors(rows, [], []).Of(influences);

    /// <summary>From the influences of independent units, each of which stands for so many.</summary>
    public static StandardError OfUnits(ReadOnlySpan<double> influences, ReadOnlySpan<double> weights)
    {
        double people = 0,
            squares = 0,
            fourths = 0;
        for (int i = 0; i < influences.Length; i++)
        {
            double square = influences[i] * influences[i];
            people += weights[i];
            squares += weights[i] * square;
            fourths += weights[i] * square * square;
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

    public override JointErrors Combined(double[][] ofMeans, double[][] ofVariances)
    {
        Influence[] Sums(Influence[] influences, double[][] multiples) =>
            Array.ConvertAll(multiples, own => new Influence(0, Sum(influences, Vectors.Indices(means.Length), own)));
        return new SandwichErrors(rows, Sums(means, ofMeans), Sums(variances, ofVariances));
    }

    private StandardError Of(ReadOnlySpan<double> influences)
    {
        if (clusters is null)
        {
            return OfUnits(influences, weights);
        }

        StandardError error = OfUnits(clusters.Jackknifed(influences), Vectors.Filled(clusters.Count, 1));
        return new(error.Value, Math.Min(clusters.Freedom(influences), error.DegreesOfFreedom));
    }

    private double[] Sum(Influence[] influences, int[] totals, double[] multiples)
    {
        var sum = new double[rows.Length];
        Add(sum, influences, totals, multiples);
        return sum;
    }

    private static void Add(Span<double> sum, Influence[] influences, int[] totals, double[] multiples)
    {
        for (int k = 0; k < totals.Length; k++)
        {
            Vectors.AddMultiple(sum[influences[totals[k]].FirstRow..], multiples[k], influences[totals[k]].Values);
        }
    }
}
