namespace Wilks.Kernel;

/// <summary>A = U'U for a symmetric positive definite A, in place on row-major spans and without allocation.</summary>
public static class Cholesky
{
    /// <summary>Overwrites the upper triangle of A with U. The lower triangle is scratch space.</summary>
    /// <returns>False when a column is, to rounding, a combination of those before it; <paramref name="failedColumn"/> is then the first.</returns>
    /// <param name="matrix">The matrix, row by row.</param>
    /// <param name="order">Its number of rows.</param>
    /// <param name="failedColumn">The first column that failed, or -1.</param>
    /// <exception cref="ArgumentException">The sizes do not fit together.</exception>
    public static bool TryFactor(Span<double> matrix, int order, out int failedColumn) =>
        TryFactor(matrix, order, out failedColumn, Width.Best);

    /// <summary>ln |A| from its factor, whatever the size of the determinant.</summary>
    /// <param name="factor">The factor U.</param>
    /// <param name="order">Its number of rows.</param>
    public static double LogDeterminant(ReadOnlySpan<double> factor, int order)
    {
        double logarithm = 0,
            product = 1;
        for (int i = 0; i < order; i++)
        {
            product *= factor[i * (order + 1)];
            if (product is > Tolerances.LargestProduct or < 1 / Tolerances.LargestProduct)
            {
                logarithm += Math.Log(product);
                product = 1;
            }
        }

        return 2 * (logarithm + Math.Log(product));
    }

    /// <summary>Overwrites B, which has <paramref name="order"/> rows and any number of columns, with U'⁻¹B.</summary>
    /// <param name="factor">The factor U.</param>
    /// <param name="order">Its number of rows.</param>
    /// <param name="rightSides">B, row by row.</param>
    /// <exception cref="ArgumentException">The sizes do not fit together.</exception>
    public static void SolveLower(ReadOnlySpan<double> factor, int order, Span<double> rightSides) =>
        SolveLower(factor, order, rightSides, Width.Best);

    /// <summary>Overwrites B, which has <paramref name="order"/> rows and any number of columns, with U⁻¹B.</summary>
    /// <param name="factor">The factor U.</param>
    /// <param name="order">Its number of rows.</param>
    /// <param name="rightSides">B, row by row.</param>
    /// <exception cref="ArgumentException">The sizes do not fit together.</exception>
    public static void SolveUpper(ReadOnlySpan<double> factor, int order, Span<double> rightSides)
    {
        int columns = Columns(factor, order, rightSides);
        for (int i = order - 1; i >= 0; i--)
        {
            Span<double> row = rightSides.Slice(i * columns, columns);
            for (int k = i + 1; k < order; k++)
            {
                Vectors.AddMultiple(row, -factor[(i * order) + k], rightSides.Slice(k * columns, columns));
            }

            Vectors.Scale(row, 1 / factor[i * (order + 1)]);
        }
    }

    /// <summary>Overwrites the factor with the whole of A⁻¹ = X'X, where X = U'⁻¹. <paramref name="work"/> holds order² numbers.</summary>
    /// <param name="factor">The factor U.</param>
    /// <param name="order">Its number of rows.</param>
    /// <param name="work">Scratch space.</param>
    public static void Invert(Span<double> factor, int order, Span<double> work)
    {
        work = work[..(order * order)];
        work.Clear();
        for (int i = 0; i < order; i++)
        {
            work[i * (order + 1)] = 1;
        }

        SolveLower(factor, order, work);
        Product.Compute(work, order, work, order, factor);
    }

    internal static bool TryFactor(Span<double> matrix, int order, out int failedColumn, Width width)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(order);
        ArgumentOutOfRangeException.ThrowIfNotEqual(matrix.Length, (long)order * order, nameof(matrix));
        var factoring = new Factoring(matrix, order);
        Dispatch.Run(ref factoring, Dispatch.ForOrder(order, width));
        failedColumn = factoring.FailedColumn;
        return failedColumn < 0;
    }

    internal static void SolveLower(ReadOnlySpan<double> factor, int order, Span<double> rightSides, Width width)
    {
        var substitution = new Substitution(factor, order, rightSides, Columns(factor, order, rightSides));
        Dispatch.Run(ref substitution, width);
    }

    private static int Columns(ReadOnlySpan<double> factor, int order, Span<double> rightSides) =>
        order > 0 && factor.Length == (long)order * order && rightSides.Length % order == 0
            ? rightSides.Length / order
            : throw new ArgumentException("The factor must be order × order, and the right sides must have order rows.");
}
