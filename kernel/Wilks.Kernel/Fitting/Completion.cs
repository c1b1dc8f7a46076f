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

        // The blocks are too small for vectors to pay, and one logarithm serves as many pivots as a double can multiply.
        double logDeterminant = 0,
            product = 1;
        for (int k = 0; k < m; k++)
        {
            Span<double> pivotRow = block.Slice(k * m, m);
            double reciprocal = 1 / pivotRow[k];
            (logDeterminant, product) = product is > 1e100 or < 1e-100
                ? (logDeterminant + Math.Log(product), pivotRow[k])
                : (logDeterminant, product * pivotRow[k]);
            pivotRow[k] = 1;
            foreach (ref double entry in pivotRow)
            {
                entry *= reciprocal;
            }

            for (int a = 0; a < m; a++)
            {
                if (a != k)
                {
                    Span<double> row = block.Slice(a * m, m);
                    double factor = row[k];
                    row[k] = 0;
                    for (int b = 0; b < row.Length; b++)
                    {
                        row[b] -= factor * pivotRow[b];
                    }
                }
            }
        }

        return logDeterminant + Math.Log(product);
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
            double expected = 0;
            for (int b = 0; b < missing.Length; b++)
            {
                expected -= block[(a * missing.Length) + b] * pull[b];
            }

            row[missing[a]] = expected;
        }
    }
}
