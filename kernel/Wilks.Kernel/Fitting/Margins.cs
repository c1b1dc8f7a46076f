namespace Wilks.Kernel;

/// <summary>
/// The margins EΣE' of one covariance matrix. With K = Σ⁻¹ and missing columns M, only the small block K_MM
/// is inverted: K_α = K - K_·M K_MM⁻¹ K_M·, and |Σ_α| = |Σ| |K_MM|.
/// </summary>
internal sealed class Margins
{
    private readonly Dense covariance;
    private Dense? downdated;

    public Margins(Dense covariance)
    {
        (this.covariance, Factor) = (covariance, Factor.Of(covariance));
        LogDeterminant = Factor?.LogDeterminant ?? 0;
    }

    /// <summary>Null if Σ is not positive definite. Its observed margins may still be.</summary>
    public Factor? Factor { get; }

    /// <summary>K, or null likewise.</summary>
    public Dense? Precision => field ??= Factor?.Inverse();

    public double LogDeterminant { get; }

    /// <summary>K_α and ln|Σ_α|, or null if Σ_α is not positive definite. K_α is only lent, until the next call.</summary>
    public (Dense Precision, double LogDeterminant)? Of(LiftedStratum lifted)
    {
        if (lifted.Stratum.Combinations is not { } e)
        {
            return Without(lifted.Missing);
        }

        return Factor.Of(e.Around(covariance)) is { } factor ? (e.Transpose().Around(factor.Inverse()), factor.LogDeterminant) : null;
    }

    /// <summary>The same for the margin that lacks these columns.</summary>
    public (Dense Precision, double LogDeterminant)? Without(ReadOnlySpan<int> missing)
    {
        int p = covariance.Rows;
        if (Precision is not null && missing.IsEmpty)
        {
            return (Precision, LogDeterminant);
        }

        if (Precision is not null && 2 * missing.Length < p)
        {
            downdated ??= new Dense(p, p);
            Precision.Values.CopyTo(downdated.Values, 0);
            return Downdate(downdated, missing);
        }

        int[] observed = Vectors.Complement(missing, p);
        if (Factor.Of(covariance.Pick(observed, observed)) is not { } factor)
        {
            return null;
        }

        var padded = new Dense(p, p);
        padded.Place(observed, observed, factor.Inverse());
        return (padded, factor.LogDeterminant);
    }

    /// <summary>Eliminates the missing columns from K one at a time.</summary>
    private (Dense, double) Downdate(Dense precision, ReadOnlySpan<int> missing)
    {
        double logDeterminant = LogDeterminant;
        foreach (int m in missing)
        {
            Span<double> row = precision.Row(m);
            logDeterminant += Math.Log(row[m]);
            for (int i = 0; i < precision.Rows; i++)
            {
                if (i != m)
                {
                    Vectors.AddMultiple(precision.Row(i), -row[i] / row[m], row);
                    precision[i, m] = 0;
                }
            }

            row.Clear();
        }

        return (precision, logDeterminant);
    }
}
