namespace Wilks.Kernel;

/// <summary>Rows to moments in one pass: V = P - ss'/N, from sums s and products P about an origin near the mean.</summary>
internal static class Reduction
{
    /// <summary>Cuts the rows into chunks whose bounds depend on the shape alone, and merges them in order.</summary>
    public static unsafe Moments Of(ReadOnlySpan<double> rows, int columns, int threads, Width width)
    {
        if (columns <= 0 || rows.IsEmpty || rows.Length % columns != 0)
        {
            throw new ArgumentException("There must be one or more whole rows.", nameof(rows));
        }

        long count = rows.Length / columns;
        if (count <= Blocking.ChunkRows(columns))
        {
            return OfChunk(rows, columns, width);
        }

        var parts = new Moments[System.Numerics.BitOperations.RoundUpToPowerOf2((ulong)((count - 1) / Blocking.ChunkRows(columns)) + 1)];
        fixed (double* pinned = rows)
        {
            double* values = pinned;
            Threads.For(parts.Length, threads, i =>
            {
                long first = count * i / parts.Length,
                    end = count * (i + 1) / parts.Length;
                parts[i] = OfChunk(new ReadOnlySpan<double>(values + (first * columns), (int)((end - first) * columns)), columns, width);
            });
        }

        return Moments.Merge(parts);
    }

    /// <summary>Rows that each stand for a positive number of people.</summary>
    public static Moments OfWeighted(ReadOnlySpan<double> rows, ReadOnlySpan<double> weights)
    {
        int columns = rows.Length / weights.Length;
        if (!weights.ContainsAnyExcept(1))
        {
            return Moments.OfFew(rows, columns);
        }

        var parts = new Moments[weights.Length];
        for (int i = 0; i < parts.Length; i++)
        {
            parts[i] = new Moments(weights[i], rows.Slice(i * columns, columns).ToArray(), null);
        }

        return Moments.Merge(parts);
    }

    private static Moments OfChunk(ReadOnlySpan<double> rows, int columns, Width width)
    {
        int count = rows.Length / columns;
        if (count == 1)
        {
            return new Moments(1, rows.ToArray(), null);
        }

        double[] origin = Origin(rows, columns),
            offset = new double[columns];
        var scatter = new Dense(columns, columns);
        CrossProduct.Compute(rows, origin, offset, scatter.Values, width);
        Vectors.Scale(offset, 1.0 / count);
        scatter.AddOuter(-count, offset);
        return Moments.About(origin, offset, count, scatter);
    }

    /// <summary>The mean of the first rows, taken about the first so that a constant column centres to exact zeros.</summary>
    private static double[] Origin(ReadOnlySpan<double> rows, int columns)
    {
        const int Leading = 32;
        int count = Math.Min(Leading, rows.Length / columns);
        var origin = new double[columns];
        for (int j = 0; j < columns; j++)
        {
            double sum = 0;
            for (int i = 1; i < count; i++)
            {
                sum += rows[(i * columns) + j] - rows[j];
            }

            origin[j] = rows[j] + (sum / count);
        }

        return origin;
    }
}
