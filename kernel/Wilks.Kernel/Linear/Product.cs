using System.Runtime.CompilerServices;

namespace Wilks.Kernel;

/// <summary>C = A'B for row-major A (depth × m) and B (depth × n).</summary>
internal readonly unsafe ref struct Product(ReadOnlySpan<double> a, int m, ReadOnlySpan<double> b, int n, Span<double> c) : IOperation
{
    private readonly ReadOnlySpan<double> a = a,
        b = b;
    private readonly Span<double> c = c;

    public bool IsSmall => (long)a.Length * n <= Blocking.SmallProduct;

    public static void Compute(ReadOnlySpan<double> a, int m, ReadOnlySpan<double> b, int n, Span<double> c, Width width = Width.Best)
    {
        var product = new Product(a, m, b, n, c[..(m * n)]);
        Dispatch.Run(ref product, Dispatch.ForOrder(Math.Min(m, n), width));
    }

    public void RunScalar()
    {
        c.Clear();
        for (int k = 0; k * m < a.Length; k++)
        {
            ReadOnlySpan<double> source = b.Slice(k * n, n);
            for (int i = 0; i < m; i++)
            {
                double factor = a[(k * m) + i];
                Span<double> target = c.Slice(i * n, n);
                for (int j = 0; j < target.Length; j++)
                {
                    target[j] += factor * source[j];
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run<TSimd, TVector>()
        where TSimd : struct, ISimd<TVector>
        where TVector : struct
    {
        int height = Panels<TSimd, TVector>.Padded(m),
            width = Panels<TSimd, TVector>.Padded(n),
            rows = a.Length / m;
        var left = new Panels<TSimd, TVector>(Scratch.Take((Blocking.Depth * (height + width)) + (height * width)), Blocking.Depth, m);
        var right = new Panels<TSimd, TVector>(left.End, Blocking.Depth, n);
        var sums = new Panels<TSimd, TVector>(right.End, height, n);
        sums.Clear();
        for (int first = 0; first < rows; first += Blocking.Depth)
        {
            int depth = Math.Min(Blocking.Depth, rows - first);
            left.Pack(a.Slice(first * m, depth * m));
            right.Pack(b.Slice(first * n, depth * n));
            for (int j = 0; j < right.Count; j += Blocking.TileVectors)
            {
                int vectors = Math.Min(Blocking.TileVectors, right.Count - j);
                for (int i = 0; i < left.Count; i++)
                {
                    Tile<TSimd, TVector>.Add(
                        vectors,
                        depth,
                        1,
                        left.At(i, 0),
                        right.At(j, 0),
                        right.Stride,
                        sums.At(j, i * TSimd.Lanes),
                        sums.Stride,
                        left.Ahead(i + 1)
                    );
                }
            }
        }

        sums.Unpack(c);
    }
}
