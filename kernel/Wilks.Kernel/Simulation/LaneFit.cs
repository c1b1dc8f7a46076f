using System.Numerics;
using System.Runtime.CompilerServices;

namespace Wilks.Kernel;

/// <summary>
/// A closed form's deviance for a different sample in each lane. A small Cholesky factor waits on each pivot's division, and
/// here that wait serves all the lanes. <see cref="ClosedForm.Fit"/> is the plain version.
/// </summary>
internal sealed class LaneFit(ClosedForm form, double[] counts, int reduction)
{
    private readonly WishartBlock[] blocks = form.Blocks(counts, reduction);

    /// <summary>NaN where a block is singular.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Vector<double> Deviance(LaneMoments[] groups)
    {
        LaneMoments[] rotated = form.Rotation?.Matrix is { } rotation ? Array.ConvertAll(groups, group => group.Rotated(rotation)) : groups;
        Vector<double> deviance = default;
        for (int s = 0; s < blocks.Length; s++)
        {
            Stage stage = form.Stages[s];
            int order = stage.Given.Length + stage.Dimension;
            var scatter = new Vector<double>[order * order];
            foreach (Replica replica in stage.Replicas)
            {
                Add(scatter, [.. stage.Given, .. replica.Columns], replica.Intercept, stage.Groups, rotated);
            }

            deviance += (blocks[s].Weight * LogDeterminant(scatter, order, stage.Given.Length)) + new Vector<double>(blocks[s].Deviance(0));
        }

        return deviance;
    }

    /// <summary>Adds to the lower triangle the scatter of some columns about their fitted means, as <see cref="Stage.Scatter"/> does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Add(Vector<double>[] scatter, ReadOnlySpan<int> columns, Intercept intercept, int[] cell, LaneMoments[] groups)
    {
        Span<Vector<double>> centre = stackalloc Vector<double>[columns.Length];
        double seen = 0;
        foreach (int g in intercept == Intercept.Common ? cell : [])
        {
            seen += groups[g].Count;
            for (int a = 0; a < columns.Length; a++)
            {
                centre[a] += (groups[g].Mean[columns[a]] - centre[a]) * (groups[g].Count / seen);
            }
        }

        foreach (int g in cell)
        {
            (Vector<double>[] mean, double weight) = (groups[g].Mean, intercept == Intercept.Own ? 0 : groups[g].Count);
            for (int a = 0; a < columns.Length; a++)
            {
                Vector<double> gap = weight * (mean[columns[a]] - centre[a]);
                for (int b = 0; b <= a; b++)
                {
                    scatter[(a * columns.Length) + b] +=
                        groups[g].Scatter[(columns[a] * mean.Length) + columns[b]] + (gap * (mean[columns[b]] - centre[b]));
                }
            }
        }
    }

    /// <summary>The sum of the logarithms of the pivots of LDL' from <paramref name="first"/> on, which is ln|S| of the Schur complement.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Vector<double> LogDeterminant(Vector<double>[] lower, int order, int first)
    {
        Span<Vector<double>> scaled = stackalloc Vector<double>[order];
        Vector<double> sum = default;
        for (int i = 0; i < order; i++)
        {
            Span<Vector<double>> row = lower.AsSpan(i * order, i + 1);
            Vector<double> pivot = row[i];
            for (int j = 0; j < i; j++)
            {
                Vector<double> entry = row[j];
                for (int k = 0; k < j; k++)
                {
                    entry -= scaled[k] * lower[(j * order) + k];
                }

                (scaled[j], row[j]) = (entry, entry / lower[(j * order) + j]);
                pivot -= entry * row[j];
            }

            row[i] = Vector.ConditionalSelect(
                Vector.GreaterThan(pivot, Pivots.SmallestShare * row[i]),
                pivot,
                new Vector<double>(double.NaN)
            );
            sum += i < first ? row[i] * 0 : Vector.Log(row[i]);
        }

        return sum;
    }
}
