namespace Wilks.Kernel;

/// <summary>A positive definite matrix, held as its Cholesky factor.</summary>
internal sealed class Factor
{
    private readonly Dense upper;

    private Factor(Dense upper) => this.upper = upper;

    public int Order => upper.Rows;

    public double LogDeterminant => Cholesky.LogDeterminant(upper.Values, Order);

    /// <summary>The factor, or null if the matrix is not positive definite.</summary>
    public static Factor? Of(Dense matrix) => Of(matrix, out _);

    public static Factor? Of(Dense matrix, out int failedColumn) => Overwriting(matrix.Copy(), out failedColumn);

    /// <summary>The same for a matrix that will not be used again.</summary>
    public static Factor? Overwriting(Dense matrix) => Overwriting(matrix, out _);

    private static Factor? Overwriting(Dense upper, out int failedColumn)
    {
        if (!Cholesky.TryFactor(upper.Values, upper.Rows, out failedColumn))
        {
            return null;
        }

        for (int i = 1; i < upper.Rows; i++)
        {
            upper.Row(i)[..i].Clear();
        }

        return new Factor(upper);
    }

    /// <summary>The earlier columns of which a failed column is a combination; none if it is constant.</summary>
    public static int[] Explain(Dense matrix, int failedColumn)
    {
        const double NegligibleCoefficient = 1e-5; // standardised; the pivot test resolves √1e-12
        int[] earlier = Vectors.Indices(failedColumn);
        if (failedColumn == 0 || !(matrix[failedColumn, failedColumn] > 0) || Of(matrix.Pick(earlier, earlier)) is not { } factor)
        {
            return [];
        }

        double[] slopes = factor.Solve(matrix.Pick(earlier, [failedColumn])).Values;
        return
        [
            .. earlier.Where(j =>
                Math.Abs(slopes[j]) * Math.Sqrt(matrix[j, j] / matrix[failedColumn, failedColumn]) > NegligibleCoefficient
            ),
        ];
    }

    /// <summary>The variance of a column given those before it.</summary>
    public double Pivot(int column) => upper[column, column] * upper[column, column];

    /// <summary>A⁻¹B.</summary>
    public Dense Solve(Dense rightSides)
    {
        Dense solution = Whiten(rightSides);
        if (Order > 0)
        {
            Cholesky.SolveUpper(upper.Values, Order, solution.Values);
        }

        return solution;
    }

    /// <summary>U'⁻¹B: columns with covariance A become columns with covariance I.</summary>
    public Dense Whiten(Dense columns)
    {
        Dense solution = columns.Copy();
        Whiten(solution.Values);
        return solution;
    }

    /// <summary>The same in place, on any number of columns.</summary>
    public void Whiten(Span<double> columns)
    {
        if (Order > 0)
        {
            Cholesky.SolveLower(upper.Values, Order, columns);
        }
    }

    /// <summary>U'B, the reverse of <see cref="Whiten(Dense)"/>.</summary>
    public Dense Colour(Dense columns) => upper.TransposeTimes(columns);

    public Dense Inverse()
    {
        Dense inverse = upper.Copy();
        if (Order > 0)
        {
            Cholesky.Invert(inverse.Values, Order, new double[Order * Order]);
        }

        return inverse;
    }
}
