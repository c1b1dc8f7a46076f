using System.Runtime.CompilerServices;

namespace Wilks.Kernel;

/// <summary>The expectation of a residual row's missing columns M, given the others: e_M = -K_MM⁻¹ K_MO e_O.</summary>
internal static class Completion
{
    /// <summary>Writes K_MM⁻¹ by Gauss-Jordan sweeps, and returns ln|K_MM|.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double InvertBlock(Dense precision, ReadOnlySpan<int> missing, Span<double> block)
    {
        int m = missing.Length;
        for (int a = 0; a < m; a++)
        {
            for (int b = 0; b < m; b++)
            {
                block[(a * m) + b] = precision[missing[a], missing[b]];
            }
        }

        double logDeterminant = 0;
        for (int k = 0; k < m; k++)
        {
            Span<double> pivotRow = block.Slice(k * m, m);
            double pivot = pivotRow[k];
            logDeterminant += Math.Log(pivot);
            pivotRow[k] = 1;
            Vectors.Scale(pivotRow, 1 / pivot);
            for (int a = 0; a < m; a++)
            {
                if (a != k)
                {
                    double factor = block[(a * m) + k];
                    block[(a * m) + k] = 0;
                    Vectors.AddMultiple(block.Slice(a * m, m), -factor, pivotRow);
                }
            }
        }

        return logDeterminant;
    }

    /// <summary>Fills in a row, given K_MM⁻¹. <paramref name="pull"/> is scratch space.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Complete(Span<double> row, Dense precision, ReadOnlySpan<int> missing, ReadOnlySpan<double> block, Span<double> pull)
    {
        foreach (int j in missing)
        {
            row[j] = 0;
        }

        for (int a = 0; a < missing.Length; a++)
        {
            pull[a] = Vectors.Dot(precision.Row(missing[a]), row);
        }

        for (int a = 0; a < missing.Length; a++)
        {
            row[missing[a]] = -Vectors.Dot(block.Slice(a * missing.Length, missing.Length), pull[..missing.Length]);
        }
    }
}
