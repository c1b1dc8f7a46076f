using System.Runtime.CompilerServices;

namespace Wilks.Kernel;

/// <summary>U_ij = U_ii'⁻¹ (A_ij - Σ_{k&lt;i} U_ki' U_kj), one strip of columns at a time, so that the strip stays in cache.</summary>
internal unsafe ref struct Factoring(Span<double> matrix, int order) : IOperation
{
    private readonly Span<double> matrix = matrix;

    public int FailedColumn { get; private set; } = -1;

    public readonly bool IsSmall => order <= Blocking.SmallOrder;

    public void RunScalar()
    {
        fixed (double* a = matrix)
        {
            FailedColumn = Plain(a, order);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run<TSimd, TVector>()
        where TSimd : struct, ISimd<TVector>
        where TVector : struct
    {
        int lanes = TSimd.Lanes,
            padded = Panels<TSimd, TVector>.Padded(order);
        var u = new Panels<TSimd, TVector>(Scratch.Take(((padded + 1) * padded) + (2 * lanes)), padded, order);
        double* reciprocals = u.End;
        new Span<double>(u.At(u.Count - 1, order), (padded - order) * lanes).Clear();
        u.Pack(matrix, upper: true);
        fixed (double* original = matrix)
        {
            for (int strip = 0; strip < u.Count; strip += Blocking.TileVectors)
            {
                int end = Math.Min(strip + Blocking.TileVectors, u.Count);
                for (int i = 0, row = 0; i < end; i++, row += lanes)
                {
                    int j = Math.Max(i, strip);
                    if (row > 0)
                    {
                        Tile<TSimd, TVector>.Add(
                            end - j,
                            row,
                            -1,
                            u.At(i, 0),
                            u.At(j, 0),
                            u.Stride,
                            u.At(j, row),
                            u.Stride,
                            u.Ahead(i + 1)
                        );
                    }

                    if (i == j)
                    {
                        double* diagonal = original + ((nint)row * (order + 1));
                        int failed = Triangle<TSimd, TVector>.Factor(
                            u.At(j++, row),
                            Math.Min(lanes, order - row),
                            reciprocals + row,
                            diagonal,
                            order + 1
                        );
                        if (failed >= 0)
                        {
                            FailedColumn = row + failed;
                            return;
                        }
                    }

                    for (; j < end; j++)
                    {
                        Triangle<TSimd, TVector>.Solve(u.At(i, row), reciprocals + row, u.At(j, row));
                    }
                }
            }
        }

        u.Unpack(matrix, upper: true);
    }

    /// <summary>
    /// The unblocked factor; returns the failed column or -1. It goes through A = LDL', with L in the lower
    /// triangle, so that no square root lies on the chain from one pivot to the next.
    /// </summary>
    private static int Plain(double* a, nint size)
    {
        double* row = a;
        for (nint i = 0; i < size; i++, row += size)
        {
            double pivot = row[i];
            for (nint k = 0; k < i; k++)
            {
                pivot -= row[k] * a[(k * size) + i];
            }

            if (!(pivot > Pivots.SmallestShare * row[i]))
            {
                return (int)i;
            }

            double reciprocal = 1 / pivot;
            row[i] = pivot;
            for (nint j = i + 1; j < size; j++)
            {
                double entry = row[j];
                for (nint k = 0; k < i; k++)
                {
                    entry -= row[k] * a[(k * size) + j];
                }

                row[j] = entry;
                a[(j * size) + i] = entry * reciprocal;
            }
        }

        row = a;
        for (nint i = 0; i < size; i++, row += size)
        {
            double root = row[i] = Math.Sqrt(row[i]);
            for (nint j = i + 1; j < size; j++)
            {
                row[j] = root * a[(j * size) + i];
            }
        }

        return -1;
    }
}
