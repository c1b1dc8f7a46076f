namespace Wilks.Kernel;

/// <summary>Rows against one fit: how far each lies from it, and which way each pulls it.</summary>
internal sealed class Residuals(Estimate point)
{
    // Rows whitened at a time. A power of two would put a column of the block into few sets of the cache.
    private const int Block = 240;
    private const double ThreadedWork = 2e7;

    private readonly int p = point.Variables;
    private Margins?[] margins = new Margins?[point.Groups];

    // Scratch space, so one instance serves one thread.
    private readonly int[] lacked = new int[point.Variables];
    private readonly double[] centred = new double[point.Variables],
        pulls = new double[point.Variables];
    private double[] inverse = [];

    /// <summary>Mahalanobis's d² = e'K_αe of each row, on its observed columns.</summary>
    public double[] Distances(Row[] rows, int mostThreads = 1)
    {
        var distances = new double[rows.Length];
        var work = new double[p];
        List<int> starts = [];
        for (int i = 0; i < rows.Length; i++)
        {
            if (i == 0 || rows[i].Group != rows[i - 1].Group || i == starts[^1] + Block)
            {
                starts.Add(i);
            }

            if (MarginsOf(rows[i].Group) is { Factor: null } own)
            {
                distances[i] = own.Without(Centre(rows[i], work, new int[p]))!.Value.Precision.Quadratic(work);
            }
        }

        starts.Add(rows.Length);
        int threads = (double)rows.Length * p * p > ThreadedWork ? mostThreads : 1;
        Threads.For(threads, threads, thread =>
        {
            var columns = new double[p * Math.Min(Block, rows.Length)];

            // Every group's factor was found above, so the threads can share them.
            Residuals own = thread == 0 ? this : new Residuals(point) { margins = margins };
            for (int b = thread; b + 1 < starts.Count; b += threads)
            {
                Range block = starts[b]..starts[b + 1];
                own.AddDistances(rows.AsSpan(block), columns, distances.AsSpan(block));
            }
        });
        return distances;
    }

    /// <summary>Each row's gradient of ln L in (β, σ).</summary>
    public Dense Scores(ReadOnlySpan<Row> rows, LinearPattern pattern)
    {
        var scores = new Dense(rows.Length, pattern.Parameters);
        for (int i = 0; i < rows.Length; i++)
        {
            WriteScore(rows[i], pattern, scores.Row(i));
        }

        return scores;
    }

    /// <summary>The same for one row, from its pull a = K_αe.</summary>
    public void WriteScore(Row row, LinearPattern pattern, Span<double> score)
    {
        Dense precision = MarginsOf(row.Group).Without(Centre(row, centred, lacked))!.Value.Precision;
        precision.Times(centred, pulls);
        score.Clear();
        pattern.AddScore(score, row.Group, pulls, precision, centred);
    }

    /// <summary>Writes a row's residuals, with each missing one's expectation given the others, and the variance that is left to each.</summary>
    public void Expect(Row row, Span<double> residual, Span<double> variance)
    {
        ReadOnlySpan<int> missing = Centre(row, residual, lacked);
        variance.Clear();
        if (!missing.IsEmpty && MarginsOf(row.Group).Precision is { } precision)
        {
            inverse = inverse.Length < missing.Length * missing.Length ? new double[missing.Length * missing.Length] : inverse;
            _ = Completion.InvertBlock(precision, missing, inverse);
            Completion.Complete(residual, precision, missing, inverse, pulls);
            for (int a = 0; a < missing.Length; a++)
            {
                variance[missing[a]] = inverse[(a * missing.Length) + a];
            }
        }
    }

    /// <summary>For rows of one group, |U'⁻¹e|². A row completed by its expectation has the same distance under K as its observed part under K_α.</summary>
    private void AddDistances(ReadOnlySpan<Row> rows, Span<double> columns, Span<double> distances)
    {
        Margins own = MarginsOf(rows[0].Group);
        if (own.Factor is null)
        {
            return;
        }

        double[] residual = new double[p],
            variance = new double[p];
        for (int i = 0; i < rows.Length; i++)
        {
            Expect(rows[i], residual, variance);
            for (int j = 0; j < p; j++)
            {
                columns[(j * rows.Length) + i] = residual[j];
            }
        }

        own.Factor.Whiten(columns[..(p * rows.Length)]);
        for (int j = 0; j < p; j++)
        {
            ReadOnlySpan<double> white = columns.Slice(j * rows.Length, distances.Length);
            for (int i = 0; i < distances.Length; i++)
            {
                distances[i] += white[i] * white[i];
            }
        }
    }

    private Margins MarginsOf(int group) => margins[group] ??= new Margins(point.CovarianceOf(group));

    /// <summary>Writes x - μ with zeros for what is missing, and returns those columns.</summary>
    private ReadOnlySpan<int> Centre(Row row, Span<double> residual, int[] missing)
    {
        ReadOnlySpan<double> mean = point.MeanOf(row.Group),
            scores = row.Values;
        int count = 0;
        for (int j = 0; j < mean.Length; j++)
        {
            residual[j] = scores[j] - mean[j];
            if (double.IsNaN(residual[j]))
            {
                residual[j] = 0;
                missing[count++] = j;
            }
        }

        return missing.AsSpan(0, count);
    }
}
