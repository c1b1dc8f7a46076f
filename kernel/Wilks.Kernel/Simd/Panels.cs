using System.Runtime.CompilerServices;

namespace Wilks.Kernel;

/// <summary>
/// A matrix cut into panels one vector wide, each stored row after row, so that a tile reads consecutive
/// vectors. Lanes past the last column hold leftovers, which reach only results that are thrown away.
/// </summary>
internal readonly unsafe struct Panels<TSimd, TVector>(double* start, int rows, int columns)
    where TSimd : struct, ISimd<TVector>
    where TVector : struct
{
    /// <summary>The distance from one panel to the next.</summary>
    public nint Stride { get; } = rows * TSimd.Lanes;

    public int Count { get; } = Padded(columns) / TSimd.Lanes;

    public double* End => start + (Count * Stride);

    public static int Padded(int length) => (length + TSimd.Lanes - 1) & -TSimd.Lanes;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double* At(int panel, int row) => start + (panel * Stride) + (row * TSimd.Lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref double Entry(int row, int column) => ref At((int)((uint)column / TSimd.Lanes), row)[(uint)column % TSimd.Lanes];

    public void Clear() => new Span<double>(start, (int)(End - start)).Clear();

    /// <summary>Packs the rows of <paramref name="source"/> less an origin, and adds their column sums to <paramref name="sums"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void PackCentred(ReadOnlySpan<double> source, double* origin, double* sums)
    {
        int depth = source.Length / columns;
        int whole = Math.Max(0, source.Length - Padded(columns) + columns) / columns; // rows whose last vector stays in bounds
        TVector one = TSimd.Broadcast(1),
            minusOne = TSimd.Broadcast(-1);
        nint step = columns;
        fixed (double* values = source)
        {
            for (int first = 0; first < whole; first += Blocking.PackedRows)
            {
                int count = Math.Min(Blocking.PackedRows, whole - first);
                for (int panel = 0, column = 0; panel < Count; panel++, column += TSimd.Lanes)
                {
                    TVector centre = TSimd.Load(origin + column),
                        sum = default;
                    double* from = values + (first * step) + column,
                        to = At(panel, first);
                    for (int i = 0; i < count; i++, from += step, to += TSimd.Lanes)
                    {
                        TVector centred = TSimd.MultiplyAdd(minusOne, centre, TSimd.Load(from));
                        TSimd.Store(centred, to);
                        sum = TSimd.MultiplyAdd(one, centred, sum);
                    }

                    TSimd.Store(TSimd.MultiplyAdd(one, sum, TSimd.Load(sums + column)), sums + column);
                }
            }
        }

        for (int i = whole; i < depth; i++)
        {
            TSimd.Store(default, At(Count - 1, i));
            for (int j = 0; j < columns; j++)
            {
                sums[j] += Entry(i, j) = source[(i * columns) + j] - origin[j];
            }
        }
    }

    /// <summary>Packs the rows of <paramref name="source"/>; with <paramref name="upper"/>, from the diagonal's panel on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Pack(ReadOnlySpan<double> source, bool upper = false) => Copy(source, upper, packing: true);

    /// <summary>The reverse of <see cref="Pack"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Unpack(Span<double> target, bool upper = false) => Copy(target, upper, packing: false);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Copy(ReadOnlySpan<double> matrix, bool upper, bool packing)
    {
        int depth = matrix.Length / columns,
            whole = columns / TSimd.Lanes,
            rest = columns % TSimd.Lanes;
        fixed (double* values = matrix)
        {
            for (int i = 0; i < depth; i++)
            {
                int panel = upper ? i / TSimd.Lanes : 0;
                double* plain = values + ((nint)i * columns) + (panel * TSimd.Lanes),
                    packed = At(panel, i);
                for (; panel < whole; panel++, plain += TSimd.Lanes, packed += Stride)
                {
                    TSimd.Store(TSimd.Load(packing ? plain : packed), packing ? packed : plain);
                }

                if (packing && rest > 0)
                {
                    TSimd.Store(default, packed);
                }

                for (int j = 0; j < rest; j++)
                {
                    (packing ? packed : plain)[j] = (packing ? plain : packed)[j];
                }
            }
        }
    }
}
