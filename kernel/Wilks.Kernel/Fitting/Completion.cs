using System.Numerics;
using System.Runtime.CompilerServices;

namespace Wilks.Kernel;

/// <summary>The expectation of a residual row's missing columns M, given the others: e_M = -K_MM⁻¹ K_MO e_O.</summary>
internal static class Completion
{
    /// <summary>Writes K_MM⁻¹ by Gauss-Jordan sweeps, and returns ln|K_MM|.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static unsafe double InvertBlock(Dense precision, ReadOnlySpan<int> missing, Span<double> block)
    {
        // The rows are padded to whole vectors.
        int m = missing.Length,
            stride = (m + Vector<double>.Count - 1) & -Vector<double>.Count;
        double* rows = Scratch.Take((m + 1) * stride),
            factors = rows + (m * stride);
        for (int a = 0; a < m; a++)
        {
            ReadOnlySpan<double> source = precision.Row(missing[a]);
            Vector<double>.Zero.Store(rows + ((a + 1) * stride) - Vector<double>.Count);
            for (int b = 0; b < m; b++)
            {
                rows[(a * stride) + b] = source[missing[b]];
            }
        }

        // One logarithm serves as many pivots as a double can multiply.
        double logDeterminant = 0,
            product = 1;
        for (int k = 0; k < m; k++)
        {
            double pivot = Sweep(rows, m, stride, k, factors);
            (logDeterminant, product) = product is > Tolerances.LargestProduct or < 1 / Tolerances.LargestProduct
                ? (logDeterminant + Math.Log(product), pivot)
                : (logDeterminant, product * pivot);
        }

        for (int a = 0; a < m; a++)
        {
            new ReadOnlySpan<double>(rows + (a * stride), m).CopyTo(block[(a * m)..]);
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

    /// <summary>Adds a multiple of a block to the missing rows and columns of a matrix.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddBlock(Dense matrix, double multiple, ReadOnlySpan<int> missing, ReadOnlySpan<double> block)
    {
        for (int a = 0; a < missing.Length; a++)
        {
            Span<double> target = matrix.Row(missing[a]);
            ReadOnlySpan<double> source = block.Slice(a * missing.Length, missing.Length);
            for (int b = 0; b < missing.Length; b++)
            {
                target[missing[b]] += multiple * source[b];
            }
        }
    }

    /// <summary>Eliminates column k, whose place the same column of the identity takes. Returns the pivot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe double Sweep(double* rows, nint order, nint stride, nint k, double* factors)
    {
        for (nint a = 0; a < order; a++)
        {
            factors[a] = rows[(a * stride) + k];
        }

        double reciprocal = 1 / factors[k];
        for (nint j = 0; j < stride; j += Vector<double>.Count)
        {
            Vector<double> inColumn = Vector.Equals(Vector<long>.Indices, new Vector<long>(k - j)).As<long, double>(),
                pivotRow = Vector.ConditionalSelect(inColumn, Vector<double>.One, Vector.Load(rows + (k * stride) + j)) * reciprocal;
            double* row = rows + j;
            for (nint a = 0; a < order; a++, row += stride)
            {
                (Vector.AndNot(Vector.Load(row), inColumn) - (factors[a] * pivotRow)).Store(row);
            }

            pivotRow.Store(rows + (k * stride) + j);
        }

        return factors[k];
    }
}
