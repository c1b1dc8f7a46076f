namespace Wilks.Kernel;

/// <summary>The regression of the last columns y of a matrix on its first columns x: B' = Σ_yx Σ_xx⁻¹, and Σ_yy - B'Σ_xy.</summary>
internal sealed record Regression(Dense Slopes, Dense Residual)
{
    /// <summary>Null if Σ_xx is not positive definite.</summary>
    public static Regression? Of(Dense matrix, int given)
    {
        int[] all = Vectors.Indices(matrix.Rows),
            x = all[..given],
            y = all[given..];
        if (given == 0)
        {
            return new Regression(new Dense(y.Length, 0), matrix);
        }

        if (Factor.Of(matrix.Pick(x, x)) is not { } factor)
        {
            return null;
        }

        Dense cross = matrix.Pick(x, y),
            white = factor.Whiten(cross),
            residual = matrix.Pick(y, y);
        residual.Add(-1, white.Gram());
        return new Regression(factor.Solve(cross).Transpose(), residual);
    }
}
