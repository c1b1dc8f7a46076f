using Wilks.Kernel;

namespace Wilks.Tables;

/// <summary>Checks moments that someone typed. Nothing is repaired: a fault is refused, with its entry or column.</summary>
internal sealed class GivenMoments(IReadOnlyList<string> names, Func<string, Exception> fault)
{
    private const double Rounding = 1e-9;

    /// <summary>A square symmetric matrix, or its lower triangle.</summary>
    public Dense Symmetric(IReadOnlyList<double[]> rows)
    {
        int p = names.Count;
        bool triangle = rows.Count > 0 && rows[0].Length == 1;
        if (rows.Count != p || rows.Index().Any(row => row.Item.Length != (triangle ? row.Index + 1 : p)))
        {
            throw fault($"the matrix must have {p} rows of {p} numbers, or be a lower triangle with its diagonal.");
        }

        var matrix = new Dense(p, p);
        for (int i = 0; i < p; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                double below = rows[i][j],
                    above = triangle ? below : rows[j][i];
                if (!(Math.Abs(below) + Math.Abs(above) <= Limits.Magnitude * Limits.Magnitude * Limits.People))
                {
                    throw fault($"the entry for {Pair(i, j)} is not a finite number within the limit.");
                }

                matrix[i, j] = matrix[j, i] =
                    Math.Abs(below - above) <= Tolerances.Arithmetic * Math.Sqrt(Math.Abs(rows[i][i] * rows[j][j]))
                        ? below
                        : throw fault(
                            $"the matrix is not symmetric: the entry for {Pair(i, j)} is {Phrases.Number(below)} below the diagonal and {Phrases.Number(above)} above it. Correct one of them."
                        );
            }
        }

        return matrix;
    }

    public Dense Covariance(Dense correlation, double[] deviations)
    {
        Dense covariance = correlation.Copy();
        foreach ((int i, double deviation) in Vector(deviations, "standard deviations").Index())
        {
            if (Math.Abs(correlation[i, i] - 1) > Rounding || deviation <= 0)
            {
                throw fault(
                    $"{Phrases.Quote(names[i])} needs a 1 on the diagonal of the correlation matrix, and a positive standard deviation."
                );
            }

            for (int j = 0; j < deviations.Length; j++)
            {
                covariance[i, j] *= deviation * deviations[j];
            }
        }

        return covariance;
    }

    public Moments FromCovariance(double count, double[]? mean, Dense covariance, Divisor divisor) =>
        FromScatter(count, mean, covariance.Scaled(divisor == Divisor.N ? count : count - 1));

    /// <summary>A singular matrix passes, as a few rows give one; an analysis that cannot use it says so.</summary>
    public Moments FromScatter(double count, double[]? mean, Dense? scatter)
    {
        if (!(count >= 1 && count <= Limits.People && double.IsInteger(count)))
        {
            throw fault($"the number of people must be a whole number from 1 to 1e15, not {Phrases.Number(count)}.");
        }

        if (
            scatter is not null
            && Factor.Of(scatter, out int failed) is null
            && new PivotedFactor(scatter, 1e-13).IndefiniteColumn(Rounding) is not null
        )
        {
            throw NotDefinite(failed);
        }

        return new Moments(count, mean is null ? new double[names.Count] : Vector(mean, "means"), scatter);
    }

    public Dense Definite(Dense matrix) => Factor.Of(matrix, out int failed) is null ? throw NotDefinite(failed) : matrix;

    public double[] Vector(double[] values, string what) =>
        values.Length == names.Count && Array.TrueForAll(values, value => Math.Abs(value) <= Limits.Magnitude)
            ? values
            : throw fault($"there must be {names.Count} finite {what}, one for each of {Phrases.List(names)}.");

    private Exception NotDefinite(int column) =>
        fault(
            $"the matrix is not positive definite: the entries of {Phrases.Quote(names[column])} cannot go with those before it. Look there for a typing error, or for correlations from different sets of people."
        );

    private string Pair(int i, int j) => $"{Phrases.Quote(names[i])} and {Phrases.Quote(names[j])}";
}
