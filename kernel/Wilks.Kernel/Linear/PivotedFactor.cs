namespace Wilks.Kernel;

/// <summary>
/// A = R'R for a semidefinite A, with as many rows in R as A has rank. Each step takes the column with the
/// largest unexplained share of its own diagonal entry, so the rank does not depend on units.
/// </summary>
internal sealed class PivotedFactor
{
    private readonly Dense matrix;

    public PivotedFactor(Dense matrix, double smallestShare)
    {
        this.matrix = matrix;
        double[] unexplained = matrix.DiagonalEntries();
        List<double[]> root = [];
        List<int> pivots = [];
        while (Largest(unexplained, smallestShare) is int pivot)
        {
            double[] row = matrix.Row(pivot).ToArray();
            foreach (double[] earlier in root)
            {
                Vectors.AddMultiple(row, -earlier[pivot], earlier);
            }

            Vectors.Scale(row, 1 / Math.Sqrt(unexplained[pivot]));
            for (int j = 0; j < row.Length; j++)
            {
                unexplained[j] -= row[j] * row[j];
            }

            unexplained[pivot] = 0;
            root.Add(row);
            pivots.Add(pivot);
        }

        Root = Dense.OfRows(root, matrix.Rows);
        Pivots = [.. pivots];
    }

    public Dense Root { get; }

    /// <summary>Independent columns that span the rest.</summary>
    public int[] Pivots { get; }

    /// <summary>A solution of Ax = b that is zero outside the pivots.</summary>
    public double[] Solve(ReadOnlySpan<double> b)
    {
        var x = new double[matrix.Rows];
        if (Pivots.Length > 0)
        {
            double[] factor = Root.Pick(Vectors.Indices(Pivots.Length), Pivots).Values,
                solved = Vectors.Pick(b, Pivots);
            Cholesky.SolveLower(factor, Pivots.Length, solved);
            Cholesky.SolveUpper(factor, Pivots.Length, solved);
            Vectors.Place(x, Pivots, solved);
        }

        return x;
    }

    /// <summary>A basis of the solutions of Ax = 0.</summary>
    public IEnumerable<double[]> NullSpace()
    {
        foreach (int column in Vectors.Indices(matrix.Rows).Except(Pivots))
        {
            double[] x = Solve(matrix.Row(column));
            x[column] = -1;
            yield return x;
        }
    }

    /// <summary>A column in which R'R misses A, which shows that A is not semidefinite; otherwise null.</summary>
    public int? IndefiniteColumn(double tolerance)
    {
        Dense rebuilt = Root.Gram();
        for (int j = 0; j < matrix.Rows; j++)
        {
            for (int i = 0; i <= j; i++)
            {
                if (!(Math.Abs(rebuilt[i, j] - matrix[i, j]) <= tolerance * Math.Sqrt(matrix[i, i]) * Math.Sqrt(matrix[j, j])))
                {
                    return j;
                }
            }
        }

        return null;
    }

    private int? Largest(double[] unexplained, double smallestShare)
    {
        int? best = null;
        for (int j = 0; j < unexplained.Length; j++)
        {
            if (matrix[j, j] > 0 && unexplained[j] / matrix[j, j] > smallestShare)
            {
                (best, smallestShare) = (j, unexplained[j] / matrix[j, j]);
            }
        }

        return best;
    }
}
