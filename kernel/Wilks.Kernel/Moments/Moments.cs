namespace Wilks.Kernel;

/// <summary>
/// The count N, mean x̄ and scatter V = Σ (x - x̄)(x - x̄)' of some rows. Moments merge, so streams, threads
/// and shards are one mechanism.
/// </summary>
public sealed class Moments
{
    private readonly double[] mean;

    // What rounding took from the mean. Differences of means keep their digits under a large common offset.
    private readonly double[] remainder;

    // Null for a single row: most patterns of missing values have only one.
    private readonly Dense? scatter;

    internal Moments(double count, double[] mean, Dense? scatter, double[]? remainder = null)
    {
        Count = count;
        this.mean = mean;
        this.scatter = scatter;
        this.remainder = remainder ?? new double[mean.Length];
    }

    /// <summary>The number of rows.</summary>
    public double Count { get; }

    /// <summary>The number of columns.</summary>
    public int Dimension => mean.Length;

    /// <summary>The column means.</summary>
    public ReadOnlySpan<double> Mean => mean;

    /// <summary>The centred cross-products, row by row.</summary>
    public ReadOnlySpan<double> Scatter => ScatterMatrix.Values;

    internal bool HasScatter => scatter is not null;

    internal Dense ScatterMatrix => scatter ?? new Dense(Dimension, Dimension);

    /// <summary>Reduces one or more rows, stored one after another. The result does not depend on the number of threads.</summary>
    /// <param name="rows">The rows, one after another.</param>
    /// <param name="columns">The number of columns.</param>
    /// <exception cref="ArgumentException">The sizes do not fit together.</exception>
    public static Moments Of(ReadOnlySpan<double> rows, int columns) => Reduction.Of(rows, columns, Environment.ProcessorCount, Width.Best);

    /// <summary>The same on this thread alone.</summary>
    internal static Moments OfFew(ReadOnlySpan<double> rows, int columns) => Reduction.Of(rows, columns, 1, Width.Best);

    /// <summary>The moments of both sets of rows together (Chan, Golub and LeVeque's update).</summary>
    /// <param name="other">The moments of other rows of the same columns.</param>
    /// <exception cref="ArgumentOutOfRangeException">The numbers of columns differ.</exception>
    /// <exception cref="ArgumentNullException">An argument is null.</exception>
    public Moments Merge(Moments other)
    {
        ArgumentNullException.ThrowIfNull(other);
        ArgumentOutOfRangeException.ThrowIfNotEqual(other.Dimension, Dimension, nameof(other));
        return Merge(other, scatter?.Copy());
    }

    /// <summary>The same, for moments that will not be used again: their scatter is overwritten.</summary>
    internal Moments Absorb(Moments other) => Merge(other, scatter);

    /// <summary>V = Σ V_i + Σ n_i (x̄_i - x̄)(x̄_i - x̄)'.</summary>
    internal static Moments Merge(IReadOnlyList<Moments> parts)
    {
        if (parts.Count == 1)
        {
            return parts[0];
        }

        double[] origin = parts[0].mean,
            offset = new double[origin.Length];
        double count = 0;
        foreach (Moments part in parts)
        {
            count += part.Count;
            Vectors.AddMultiple(offset, part.Count, part.MeanLess(origin));
        }

        Vectors.Scale(offset, 1 / count);
        var deviations = new Dense(parts.Count, origin.Length);
        for (int i = 0; i < parts.Count; i++)
        {
            Vectors.AddMultiple(deviations.Row(i), Math.Sqrt(parts[i].Count), Vectors.Plus(parts[i].MeanLess(origin), -1, offset));
        }

        Dense scatter = deviations.Gram();
        foreach (Moments part in parts)
        {
            if (part.scatter is not null)
            {
                scatter.Add(1, part.scatter);
            }
        }

        return About(origin, offset, count, scatter);
    }

    /// <summary>
    /// The moments without <paramref name="count"/> copies of one of the rows: the update above, run backwards. Null if
    /// the row gave so much of some sum of squares that fewer than five digits of the rest are left.
    /// </summary>
    internal Moments? Without(ReadOnlySpan<double> row, double count)
    {
        const double LeastShareLeft = 1e-11;
        double rest = Count - count;
        double[] gap = MeanLess(row);
        Dense reduced = ScatterMatrix.Copy();
        reduced.AddOuter(-count * Count / rest, gap);
        bool keepsDigits =
            rest <= 1 || Array.TrueForAll(Vectors.Indices(Dimension), j => reduced[j, j] >= LeastShareLeft * ScatterMatrix[j, j]);
        return keepsDigits ? About(mean, Vectors.Plus(remainder, count / rest, gap), rest, rest > 1 ? reduced : null) : null;
    }

    /// <summary>Moments whose mean is origin + offset, added without loss by Knuth's two-sum.</summary>
    internal static Moments About(ReadOnlySpan<double> origin, ReadOnlySpan<double> offset, double count, Dense? scatter)
    {
        double[] mean = new double[origin.Length],
            remainder = new double[origin.Length];
        for (int j = 0; j < mean.Length; j++)
        {
            mean[j] = origin[j] + offset[j];
            double absorbed = mean[j] - origin[j];
            remainder[j] = origin[j] - (mean[j] - absorbed) + (offset[j] - absorbed);
        }

        return new Moments(count, mean, scatter, remainder);
    }

    /// <summary>x̄ - origin, accurate even when the two are close.</summary>
    internal double[] MeanLess(ReadOnlySpan<double> origin)
    {
        var difference = new double[mean.Length];
        for (int j = 0; j < mean.Length; j++)
        {
            difference[j] = MeanLess(j, origin[j]);
        }

        return difference;
    }

    internal double MeanLess(int column, double origin) => mean[column] - origin + remainder[column];

    internal Moments Pick(int[] columns) =>
        new(Count, Vectors.Pick(mean, columns), scatter?.Pick(columns, columns), Vectors.Pick(remainder, columns));

    /// <summary>V = V_1 + V_2 + (n_1 n_2/N) dd', for the gap d between the means.</summary>
    private Moments Merge(Moments other, Dense? ownScatter)
    {
        double count = Count + other.Count;
        double[] gap = Vectors.Plus(other.MeanLess(mean), -1, remainder);
        ownScatter ??= new Dense(Dimension, Dimension);
        ownScatter.AddOuter(Count * other.Count / count, gap);
        if (other.scatter is not null)
        {
            ownScatter.Add(1, other.scatter);
        }

        return About(mean, Vectors.Plus(remainder, other.Count / count, gap), count, ownScatter);
    }
}
