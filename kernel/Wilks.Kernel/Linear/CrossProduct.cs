using System.Runtime.CompilerServices;

namespace Wilks.Kernel;

/// <summary>The sums s = Σ (x - o) and products P = Σ (x - o)(x - o)' of rows x about an origin o.</summary>
internal readonly unsafe ref struct CrossProduct(
    ReadOnlySpan<double> rows,
    ReadOnlySpan<double> origin,
    Span<double> sums,
    Span<double> products
) : IOperation
{
    private readonly ReadOnlySpan<double> rows = rows,
        origin = origin;
    private readonly Span<double> sums = sums,
        products = products;

    public bool IsSmall => (long)rows.Length * origin.Length <= 2 * Blocking.SmallProduct;

    public static void Compute(
        ReadOnlySpan<double> rows,
        ReadOnlySpan<double> origin,
        Span<double> sums,
        Span<double> products,
        Width width = Width.Best
    )
    {
        sums.Clear();
        products.Clear();
        var operation = new CrossProduct(rows, origin, sums, products);
        Dispatch.Run(ref operation, Dispatch.ForOrder(origin.Length, width));
        Dense.MirrorUpper(products, origin.Length);
    }

    public void RunScalar()
    {
        int p = origin.Length;
        for (int start = 0; start < rows.Length; start += p)
        {
            ReadOnlySpan<double> row = rows.Slice(start, p);
            for (int i = 0; i < p; i++)
            {
                double centred = row[i] - origin[i];
                sums[i] += centred;
                for (int j = i; j < p; j++)
                {
                    products[(i * p) + j] += centred * (row[j] - origin[j]);
                }
            }
        }
    }

    /// <summary>With few columns, several rows lie side by side in one vector, and their diagonal blocks are added at the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run<TSimd, TVector>()
        where TSimd : struct, ISimd<TVector>
        where TVector : struct
    {
        int p = origin.Length,
            columns = p * Math.Max(1, TSimd.Lanes / p),
            padded = Panels<TSimd, TVector>.Padded(columns);
        var packed = new Panels<TSimd, TVector>(Scratch.Take((Blocking.Depth + padded + 2) * padded), Blocking.Depth, columns);
        var square = new Panels<TSimd, TVector>(packed.End, padded, columns);
        double* centre = square.End,
            totals = centre + padded;
        square.Clear();
        for (int j = 0; j < padded; j++)
        {
            centre[j] = origin[j % p];
            totals[j] = 0;
        }

        int folded = rows.Length - (rows.Length % columns);
        fixed (double* values = rows)
        {
            for (int start = 0; start < folded; start += Blocking.Depth * columns)
            {
                int length = Math.Min(Blocking.Depth * columns, folded - start);
                packed.PackCentred(rows.Slice(start, length), centre, totals);
                AddUpper(packed, length / columns, square, values + start + length, length);
            }
        }

        if (columns == p)
        {
            square.Unpack(products, upper: true);
            new Span<double>(totals, p).CopyTo(sums);
            return;
        }

        for (int i = 0; i < columns; i++)
        {
            sums[i % p] += totals[i];
            for (int j = i % p; j < p; j++)
            {
                products[(i % p * p) + j] += square.Entry(i, i - (i % p) + j);
            }
        }

        new CrossProduct(rows[folded..], origin, sums, products).RunScalar();
    }

    /// <summary>The tiles on and above the diagonal. Between them they fetch the next block of rows from memory, at an even pace.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddUpper<TSimd, TVector>(
        Panels<TSimd, TVector> packed,
        int depth,
        Panels<TSimd, TVector> square,
        double* next,
        int length
    )
        where TSimd : struct, ISimd<TVector>
        where TVector : struct
    {
        int tiles = Math.Max(1, packed.Count * (packed.Count + 1) / (2 * Blocking.TileVectors));
        nint step = (length * sizeof(double) / (tiles * depth)) + 1;
        byte* ahead = (byte*)next;

        // A narrow tile is slow, so any narrow strip is the first, which has the fewest.
        for (
            int strip = 0, end = ((packed.Count - 1) % Blocking.TileVectors) + 1;
            strip < packed.Count;
            strip = end, end += Blocking.TileVectors
        )
        {
            for (int i = 0; i < end; i++, ahead += depth * step)
            {
                int j = Math.Max(i, strip);
                double* sums = square.At(j, i * TSimd.Lanes);
                if (i == j && end - j == 2)
                {
                    Tile<TSimd, TVector>.AddCorner(depth, packed.At(i++, 0), packed.Stride, sums, square.Stride, new Ahead(ahead, step));
                }
                else
                {
                    Tile<TSimd, TVector>.Add(
                        end - j,
                        depth,
                        1,
                        packed.At(i, 0),
                        packed.At(j, 0),
                        packed.Stride,
                        sums,
                        square.Stride,
                        new Ahead(ahead, step)
                    );
                }
            }
        }
    }
}
