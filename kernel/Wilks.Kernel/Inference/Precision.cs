namespace Wilks.Kernel;

/// <summary>
/// The large-sample errors of a fit: the inverse A⁻¹ of its information; or, given rows, the sandwich, in which a
/// row's influence is A⁻¹ times its score. Where A is too large to form, all is NaN.
/// </summary>
internal sealed class Precision
{
    // Rows whose scores are multiplied at a time. A power of two would put a column into few sets of the cache.
    private const int Block = 120;

    private readonly LinearPattern pattern;
    private readonly Estimate point;
    private readonly FactoredInformation? information;

    // Set for a free model on complete data, which needs no matrix.
    private readonly double[]? counts;

    // In order of group.
    private Row[]? rows;

    /// <summary>The expected information is right only if values are missing completely at random; the observed, if at random.</summary>
    public Precision(Sample sample, Pattern pattern, Identification identification, Estimate point, bool observed, Work work)
    {
        (this.pattern, this.point) = (pattern.TangentAt(point), point);
        if (IsExplicit(sample, pattern))
        {
            counts = sample.Counts;
        }
        else if (Curvature.IsAffordable(pattern))
        {
            Dense matrix = observed
                ? Curvature.Observed(new Likelihood(sample) { Threads = work.Threads }, pattern, point, work)
                : Curvature.Expected(sample, pattern, point, work);
            information = FactoredInformation.Of(matrix, identification.Free);
        }
    }

    public static bool IsAvailable(Sample sample, Pattern pattern) => IsExplicit(sample, pattern) || Curvature.IsAffordable(pattern);

    /// <summary>The same fit's errors without the assumption of normality.</summary>
    public Precision Sandwiched(Row[] byGroup)
    {
        var sandwiched = (Precision)MemberwiseClone();
        sandwiched.rows = byGroup;
        return sandwiched;
    }

    /// <summary>The standard error of every mean and covariance.</summary>
    public Estimate StandardErrors(CancellationToken stop)
    {
        if (counts is not null)
        {
            return Clusters.Of(rows) is { } clusters
                ? FreeErrors.OfEntries(point, counts, clusters)
                : FreeErrors.OfEntries(point, counts, rows);
        }

        Dense? covariance = rows is null ? information?.Inverse : information?.Inverse.Around(ScoreProducts(rows, stop));
        double[] Roots(Sparse map, int offset) =>
            Vectors.Tabulate(map.Rows, entry => covariance is null ? double.NaN : Math.Sqrt(Quadratic(map, entry, covariance, offset)));
        return new Estimate(point.Variables, Roots(pattern.Mean.ByEntry, 0), Roots(pattern.Covariance.ByEntry, pattern.Mean.Parameters));
    }

    public Measures Measure(Total[] totals) =>
        new(Array.ConvertAll(totals, total => total.Mean(point)), Array.ConvertAll(totals, total => total.Variance(point)), Of(totals));

    public JointErrors Of(Total[] totals)
    {
        if (rows is null || (counts is null && information is null))
        {
            return UnderNormality(totals);
        }

        if (counts is not null)
        {
            return FreeErrors.Sandwiched(totals, point, counts, rows);
        }

        Influence[] influences = Influences(Gradients(totals), rows);
        return new SandwichErrors(rows, influences[..totals.Length], influences[totals.Length..]);
    }

    /// <summary>The errors of functions of one group's θ on a curve, from their gradients.</summary>
    public StandardError[] OfCurve(int group, double[][] byTheta)
    {
        var gradients = new Dense(byTheta.Length, pattern.Parameters);
        foreach ((int k, double[] gradient) in byTheta.Index())
        {
            gradient.CopyTo(gradients.Row(k)[(pattern.Mean.Parameters + (group * gradient.Length))..]);
        }

        return information is not null && rows is not null
            ? Array.ConvertAll(Influences(gradients, rows), influence => SandwichErrors.OfInfluences(rows, influence.Values))
            : Vectors.Tabulate(byTheta.Length, k => new StandardError(
                Math.Sqrt(information?.Inverse.Quadratic(gradients.Row(k)) ?? double.NaN),
                double.PositiveInfinity
            ));
    }

    public NormalErrors UnderNormality(Total[] totals) =>
        counts is not null ? FreeErrors.UnderNormality(totals, point, counts)
        : information is not null ? NormalErrors.Of(information.CovarianceOf(Gradients(totals)))
        : new NormalErrors(totals.Length, (_, _) => double.NaN);

    private static bool IsExplicit(Sample sample, Pattern pattern) => sample.IsComplete && pattern.IsFree;

    private static double Quadratic(Sparse map, int entry, Dense covariance, int offset)
    {
        ReadOnlySpan<int> parameters = map.Indices(entry);
        ReadOnlySpan<double> values = map.Values(entry);
        double sum = 0;
        for (int a = 0; a < values.Length; a++)
        {
            for (int b = 0; b < values.Length; b++)
            {
                sum += values[a] * values[b] * covariance[offset + parameters[a], offset + parameters[b]];
            }
        }

        return sum;
    }

    /// <summary>The gradients in (β, σ) of the totals' means, and then of their variances.</summary>
    private Dense Gradients(Total[] totals)
    {
        var gradients = new Dense(2 * totals.Length, pattern.Parameters);
        foreach ((int k, Total total) in totals.Index())
        {
            (double[] mean, Dense variance) = total.Gradients(pattern.Variables);
            pattern.AddGradient(gradients.Row(k), total.Group, mean, []);
            pattern.AddGradient(gradients.Row(totals.Length + k), total.Group, [], variance.Values);
        }

        return gradients;
    }

    private Influence[] Influences(Dense gradients, Row[] all)
    {
        Dense directions = information!.Solve(gradients);
        Influence[] influences = Vectors.Tabulate(gradients.Rows, _ => new Influence(0, new double[all.Length]));

        // Each column holds a row's score. New matrices for each block would keep the collector busy.
        (Dense scores, Dense block) = (new(pattern.Parameters, Block), new(gradients.Rows, Block));
        var residuals = new Residuals(point);
        var score = new double[pattern.Parameters];
        for (int first = 0; first < all.Length; first += Block)
        {
            int count = Math.Min(Block, all.Length - first);
            for (int i = 0; i < count; i++)
            {
                residuals.WriteScore(all[first + i], pattern, score);
                for (int g = 0; g < score.Length; g++)
                {
                    scores[g, i] = score[g];
                }
            }

            Product.Compute(directions.Values, directions.Columns, scores.Values, Block, block.Values);
            for (int k = 0; k < influences.Length; k++)
            {
                block.Row(k)[..count].CopyTo(influences[k].Values.AsSpan(first));
            }
        }

        return influences;
    }

    private Dense ScoreProducts(Row[] all, CancellationToken stop)
    {
        if (Clusters.Of(all) is { } clusters)
        {
            Dense sums = clusters.Scores(point, pattern, stop);
            return sums.Gram().Scaled(clusters.Unbias);
        }

        var products = new Dense(pattern.Parameters, pattern.Parameters);
        var residuals = new Residuals(point);
        foreach (Row[] block in all.Chunk(Block))
        {
            stop.ThrowIfCancellationRequested();
            Dense scores = residuals.Scores(block, pattern);
            for (int i = 0; i < scores.Rows; i++)
            {
                Vectors.Scale(scores.Row(i), Math.Sqrt(block[i].Weight));
            }

            products.Add(1, scores.Gram());
        }

        return products;
    }
}
