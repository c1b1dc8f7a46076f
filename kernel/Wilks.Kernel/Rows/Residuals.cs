namespace Wilks.Kernel;

/// <summary>Rows against one fit: how far each lies from it, and which way each pulls it.</summary>
internal sealed class Residuals(Estimate point)
{
    private readonly int p = point.Variables;
    private readonly Margins?[] margins = new Margins?[point.Groups];
    private readonly int[] missing = new int[point.Variables];

    /// <summary>Mahalanobis's d² = e'K_αe of each row, on its observed columns.</summary>
    public double[] Distances(Row[] rows)
    {
        double[] distances = new double[rows.Length],
            inverse = new double[p * p],
            work = new double[p];
        int block = Math.Min(256, rows.Length);
        Dense residuals = new(block, p),
            columns = new(p, block),
            pulls = new(block, p);
        for (int first = 0, count; first < rows.Length; first += count)
        {
            Margins own = MarginsOf(rows[first].Group);
            if (own.Precision is not { } precision)
            {
                (distances[first], count) = (own.Without(Centre(rows[first], work))!.Value.Precision.Quadratic(work), 1);
                continue;
            }

            // A row completed by its expectation has the same distance under K as its observed part under K_α.
            for (count = 0; count < block && first + count < rows.Length && rows[first + count].Group == rows[first].Group; count++)
            {
                Span<double> residual = residuals.Row(count);
                ReadOnlySpan<int> lacking = Centre(rows[first + count], residual);
                if (!lacking.IsEmpty)
                {
                    _ = Completion.InvertBlock(precision, lacking, inverse);
                    Completion.Complete(residual, precision, lacking, inverse, work);
                }

                for (int j = 0; j < p; j++)
                {
                    columns[j, count] = residual[j];
                }
            }

            Product.Compute(columns.Values, block, precision.Values, p, pulls.Values);
            for (int i = 0; i < count; i++)
            {
                distances[first + i] = Vectors.Dot(residuals.Row(i), pulls.Row(i));
            }
        }

        return distances;
    }

    /// <summary>Each row's gradient of ln L in (β, σ), from ∂/∂μ = a = K_αe and ∂/∂Σ = (aa' - K_α)/2.</summary>
    public Dense Scores(ReadOnlySpan<Row> rows, LinearPattern pattern)
    {
        var scores = new Dense(rows.Length, pattern.Parameters);
        double[] residual = new double[p];
        var byCovariance = new Dense(p, p);
        for (int i = 0; i < rows.Length; i++)
        {
            Dense precision = MarginsOf(rows[i].Group).Without(Centre(rows[i], residual))!.Value.Precision;
            double[] pull = precision.Times(residual);
            Array.Clear(byCovariance.Values);
            byCovariance.Add(-0.5, precision);
            byCovariance.AddOuter(0.5, pull);
            pattern.AddGradient(scores.Row(i), rows[i].Group, pull, byCovariance.Values);
        }

        return scores;
    }

    private Margins MarginsOf(int group) => margins[group] ??= new Margins(point.CovarianceOf(group));

    /// <summary>Writes x - μ with zeros for what is missing, and returns those columns.</summary>
    private ReadOnlySpan<int> Centre(Row row, Span<double> residual)
    {
        ReadOnlySpan<double> mean = point.MeanOf(row.Group);
        int count = 0;
        for (int j = 0; j < p; j++)
        {
            residual[j] = row.Values[j] - mean[j];
            if (double.IsNaN(residual[j]))
            {
                residual[j] = 0;
                missing[count++] = j;
            }
        }

        return missing.AsSpan(0, count);
    }
}
