using System.Runtime.CompilerServices;

namespace Wilks.Kernel;

/// <summary>
/// Elimination within one square block, one vector wide. The rows wait in registers and move up one place at
/// each step, so the pivot row is always the first.
/// </summary>
internal unsafe struct Triangle<TSimd, TVector>
    where TSimd : struct, ISimd<TVector>
    where TVector : struct
{
    private TVector r0,
        r1,
        r2,
        r3,
        r4,
        r5,
        r6,
        r7;

    /// <summary>Overwrites a block with its factor U, and writes 1/U_kk. Returns the column that fails against the original diagonal, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Factor(double* block, int size, double* reciprocals, double* diagonal, nint diagonalStride)
    {
        Triangle<TSimd, TVector> rows = default;
        rows.Load(block);
        double pivot = block[0];
        for (int k = 0; k < size; k++, block += TSimd.Lanes, diagonal += diagonalStride)
        {
            if (!(pivot > Pivots.SmallestShare * *diagonal))
            {
                return k;
            }

            // The next pivot is found apart, so that one division is all that lies between it and this one.
            TVector row = rows.r0;
            TSimd.Store(row, block);
            TSimd.Store(rows.r1, reciprocals + TSimd.Lanes);
            double inverse = 1 / pivot,
                scale = reciprocals[k] = Math.Sqrt(pivot) * inverse;
            pivot = double.MultiplyAddEstimate(-block[k + 1], block[k + 1] * inverse, reciprocals[TSimd.Lanes + k + 1]);
            rows.Step(block + k, TSimd.Multiply(TSimd.Broadcast(-inverse), row));
            TSimd.Store(TSimd.Multiply(TSimd.Broadcast(scale), row), block);
        }

        return -1;
    }

    /// <summary>Overwrites a block with U'⁻¹ times it, given the factor U and the reciprocals of its diagonal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Solve(double* u, double* reciprocals, double* block)
    {
        Triangle<TSimd, TVector> rows = default;
        rows.Load(block);
        for (int k = 0; k < TSimd.Lanes; k++, block += TSimd.Lanes, u += TSimd.Lanes + 1)
        {
            TSimd.Store(TSimd.Multiply(TSimd.Broadcast(reciprocals[k]), rows.r0), block);
            rows.Step(u, TSimd.Multiply(TSimd.Broadcast(-reciprocals[k]), rows.r0));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Load(double* block)
    {
        r0 = TSimd.Load(block);
        r1 = TSimd.Load(block + TSimd.Lanes);
        if (TSimd.Lanes > 2)
        {
            r2 = TSimd.Load(block + (2 * TSimd.Lanes));
            r3 = TSimd.Load(block + (3 * TSimd.Lanes));
        }

        if (TSimd.Lanes > 4)
        {
            r4 = TSimd.Load(block + (4 * TSimd.Lanes));
            r5 = TSimd.Load(block + (5 * TSimd.Lanes));
            r6 = TSimd.Load(block + (6 * TSimd.Lanes));
            r7 = TSimd.Load(block + (7 * TSimd.Lanes));
        }
    }

    /// <summary>Row i - 1 becomes row i + multiples[i]·pivotRow. Rows past the block's end hold leftovers that are never stored.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Step(double* multiples, TVector pivotRow)
    {
        r0 = TSimd.MultiplyAdd(TSimd.Broadcast(multiples[1]), pivotRow, r1);
        if (TSimd.Lanes > 2)
        {
            r1 = TSimd.MultiplyAdd(TSimd.Broadcast(multiples[2]), pivotRow, r2);
            r2 = TSimd.MultiplyAdd(TSimd.Broadcast(multiples[3]), pivotRow, r3);
        }

        if (TSimd.Lanes > 4)
        {
            r3 = TSimd.MultiplyAdd(TSimd.Broadcast(multiples[4]), pivotRow, r4);
            r4 = TSimd.MultiplyAdd(TSimd.Broadcast(multiples[5]), pivotRow, r5);
            r5 = TSimd.MultiplyAdd(TSimd.Broadcast(multiples[6]), pivotRow, r6);
            r6 = TSimd.MultiplyAdd(TSimd.Broadcast(multiples[7]), pivotRow, r7);
        }
    }
}
