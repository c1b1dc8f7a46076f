namespace Wilks.Kernel;

/// <summary>
/// A stratum carried into the space of all columns by a right inverse of E (for a selection, by inserting zeros).
/// With K_α = E'(EΣE')⁻¹E, every formula is then the same for every stratum.
/// </summary>
internal sealed class LiftedStratum
{
    private readonly Dense? lift;

    public LiftedStratum(Stratum stratum, int variables)
    {
        const double Rounding = 1e-15;
        Stratum = stratum;
        Dense? root = stratum.Moments.HasScatter
            ? new PivotedFactor(stratum.Moments.ScatterMatrix, Rounding * stratum.Moments.Dimension).Root
            : null;
        Root = new Dense(root?.Rows ?? 0, variables);
        if (stratum.Combinations is { } e)
        {
            lift = Factor.Of(e.Times(e.Transpose()))!.Solve(e).Transpose();
        }
        else
        {
            Missing = Vectors.Complement(stratum.Observed, variables);
        }

        for (int i = 0; i < Root.Rows; i++)
        {
            Lift(root!.Row(i), Root.Row(i));
        }
    }

    public Stratum Stratum { get; }

    public double Count => Stratum.Moments.Count;

    /// <summary>R with R'R the scatter. It has no more rows than the data had, so rare patterns are cheap.</summary>
    public Dense Root { get; }

    /// <summary>The columns that a selection leaves out; null for combinations.</summary>
    public int[]? Missing { get; }

    /// <summary>The lifted x̄ - E·origin.</summary>
    public void WriteMeanLess(ReadOnlySpan<double> origin, Span<double> lifted)
    {
        if (lift is not null)
        {
            Lift(Stratum.Moments.MeanLess(Stratum.Observe(origin)), lifted);
            return;
        }

        for (int i = 0; i < Stratum.Observed.Length; i++)
        {
            lifted[Stratum.Observed[i]] = Stratum.Moments.MeanLess(i, origin[Stratum.Observed[i]]);
        }
    }

    /// <summary>Rows Y with Y'Y = C, the scatter about a mean that lies <paramref name="residual"/> from x̄. The first is √n·residual.</summary>
    public Dense Rows(ReadOnlySpan<double> residual)
    {
        var rows = new Dense(Root.Rows + 1, Root.Columns);
        Vectors.AddMultiple(rows.Row(0), Math.Sqrt(Count), residual);
        Root.Values.CopyTo(rows.Values.AsSpan(Root.Columns));
        return rows;
    }

    private void Lift(ReadOnlySpan<double> observed, Span<double> target)
    {
        if (lift is null)
        {
            Vectors.Place(target, Stratum.Observed, observed);
        }
        else
        {
            lift.Times(observed).CopyTo(target);
        }
    }
}
