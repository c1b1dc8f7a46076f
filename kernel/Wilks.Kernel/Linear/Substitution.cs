using System.Runtime.CompilerServices;

namespace Wilks.Kernel;

/// <summary>Forward substitution: X_i = U_ii'⁻¹ (B_i - Σ_{k&lt;i} U_ki' X_k), in place on B.</summary>
internal readonly unsafe ref struct Substitution(ReadOnlySpan<double> factor, int order, Span<double> sides, int columns) : IOperation
{
    private readonly ReadOnlySpan<double> factor = factor;
    private readonly Span<double> sides = sides;

    public bool IsSmall => order <= Blocking.SmallOrder || columns <= 1;

    public void RunScalar()
    {
        for (int i = 0; i < order; i++)
        {
            for (int j = 0; j < columns; j++)
            {
                double solved = sides[(i * columns) + j] /= factor[i * (order + 1)];
                for (int k = i + 1; k < order; k++)
                {
                    sides[(k * columns) + j] -= solved * factor[(i * order) + k];
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run<TSimd, TVector>()
        where TSimd : struct, ISimd<TVector>
        where TVector : struct
    {
        int padded = Panels<TSimd, TVector>.Padded(order),
            width = Panels<TSimd, TVector>.Padded(columns);
        var u = new Panels<TSimd, TVector>(Scratch.Take((padded + width + 1) * padded), padded, order);
        var x = new Panels<TSimd, TVector>(u.End, padded, columns);
        double* reciprocals = x.End;
        new Span<double>(u.At(u.Count - 1, order), (padded - order) * TSimd.Lanes).Clear();
        x.Clear();
        u.Pack(factor, upper: true);
        x.Pack(sides);
        for (int i = 0; i < padded; i++)
        {
            reciprocals[i] = i < order ? 1 / u.Entry(i, i) : 0;
        }

        for (int j = 0; j < x.Count; j += Blocking.TileVectors)
        {
            int vectors = Math.Min(Blocking.TileVectors, x.Count - j);
            for (int i = 0, row = 0; i < u.Count; i++, row += TSimd.Lanes)
            {
                Tile<TSimd, TVector>.Add(vectors, row, -1, u.At(i, 0), x.At(j, 0), x.Stride, x.At(j, row), x.Stride, u.Ahead(i + 1));
                for (int v = 0; v < vectors; v++)
                {
                    Triangle<TSimd, TVector>.Solve(u.At(i, row), reciprocals + row, x.At(j + v, row));
                }
            }
        }

        x.Unpack(sides);
    }
}
