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

    /// <summary>One panel, a row at each step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Ahead Ahead(int panel) => new(At(panel, 0), TSimd.Lanes * sizeof(double));

    public void Clear() => new Span<double>(start, (int)(End - start)).Clear();

    /// <summary>Packs the rows of <paramref name="source"/> less an origin, and adds their column sums to <paramref name="sums"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void PackCentred(ReadOnlySpan<double> source, double* origin, double* sums)
    {
        int depth = source.Length / columns;
        int whole = Math.Max(0, source.Length - Padded(columns) + columns) / columns; // rows whose last vector stays in bounds
        whole -= whole % Blocking.PackedRows;
        fixed (double* values = source)
        {
            for (int first = 0; first < whole; first += Blocking.PackedRows)
            {
                PackBand(values + ((nint)first * columns), columns, At(0, first), Stride, origin, sums);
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

    /// <summary>Eight rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void PackBand(double* from, nint width, double* to, nint stride, double* origin, double* sums)
    {
        nint two = 2 * width,
            four = 4 * width;
        for (nint column = 0; column < width; column += TSimd.Lanes, from += TSimd.Lanes, to += stride)
        {
            TVector centre = TSimd.Load(origin + column),
                first = TSimd.Add(PackPair(from, width, to, centre), PackPair(from + two, width, to + (2 * TSimd.Lanes), centre)),
                second = TSimd.Add(
                    PackPair(from + four, width, to + (4 * TSimd.Lanes), centre),
                    PackPair(from + four + two, width, to + (6 * TSimd.Lanes), centre)
                );
            TSimd.Store(TSimd.Add(TSimd.Load(sums + column), TSimd.Add(first, second)), sums + column);
        }
    }

    /// <summary>Packs one vector of each of two rows, and returns their sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TVector PackPair(double* from, nint width, double* to, TVector centre)
    {
        TVector upper = TSimd.Subtract(TSimd.Load(from), centre),
            lower = TSimd.Subtract(TSimd.Load(from + width), centre);
        TSimd.Store(upper, to);
        TSimd.Store(lower, to + TSimd.Lanes);
        return TSimd.Add(upper, lower);
    }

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
