using MathNet.Numerics.LinearAlgebra.Double;

namespace Wilks.Kernel;

internal sealed record Alignment(Dense Rotation, int[] Ranks);

/// <summary>Orthonormal rows that make a patterned covariance matrix block-diagonal.</summary>
internal static class Rotations
{
    /// <summary>Hartley's cos + sin: rows k and p - k span frequency k of a circular matrix.</summary>
    public static Dense Hartley(int variables)
    {
        var rotation = new Dense(variables, variables);
        for (int k = 0; k < variables; k++)
        {
            for (int j = 0; j < variables; j++)
            {
                (double sin, double cos) = double.SinCosPi(2.0 * (k * j % variables) / variables);
                rotation[k, j] = (cos + sin) / Math.Sqrt(variables);
            }
        }

        return rotation;
    }

    /// <summary>
    /// Turns the rows inside each space so that the first span its part of the mean pattern and the others have
    /// mean zero, and gives the size of each part. Null if the pattern is not the sum of such parts: the
    /// estimate of the mean then depends on Σ.
    /// </summary>
    public static Alignment? Align(Dense rotation, int[][] spaces, LinearMap mean)
    {
        const double Rounding = 1e-10;
        int p = rotation.Rows,
            r = mean.Parameters;
        if (r == 0 || r == p)
        {
            return new(rotation, Array.ConvertAll(spaces, space => r == 0 ? 0 : space.Length));
        }

        int[] all = Vectors.Indices(p),
            ranks = new int[spaces.Length];
        var basis = DenseMatrix.OfColumnMajor(p, r, mean.ByParameter.Block(0, r).Values).QR().Q;
        Dense aligned = rotation.Copy();
        for (int s = 0; s < spaces.Length; s++)
        {
            Dense rows = rotation.Pick(spaces[s], all);
            var angles = DenseMatrix.OfColumnMajor(p, rows.Rows, rows.Values).TransposeThisAndMultiply(basis).Svd();
            ranks[s] = angles.S.Count(cosine => cosine > Rounding);
            aligned.Place(spaces[s], all, new Dense(rows.Rows, rows.Rows, angles.U.ToColumnMajorArray()).Times(rows));
        }

        return ranks.Sum() == r ? new(aligned, ranks) : null;
    }
}
