namespace Wilks.Kernel;

/// <summary>μ = Zβ and Σ = Σ σ_g G_g (Szatrowski 1983), over the entries of every group in turn.</summary>
internal sealed record LinearPattern(int Variables, int Groups, LinearMap Mean, LinearMap Covariance)
{
    public int Parameters => Mean.Parameters + Covariance.Parameters;

    public bool HasFreeMeans => Mean.Parameters == Groups * Variables;

    public bool HasFreeCovariances => Covariance.Parameters == Groups * Variables * (Variables + 1) / 2;

    public bool IsFree => HasFreeMeans && HasFreeCovariances;

    /// <summary>Whether every reordering of the columns leaves the pattern as it is. A swap and a rotation generate them all.</summary>
    public bool IsBlindToOrder => Variables < 2 || (Survives(j => j < 2 ? 1 - j : j) && Survives(j => (j + 1) % Variables));

    /// <summary>Labels the mean of (group, column).</summary>
    public static LinearMap MeanLabels(int variables, int groups, Func<int, int, long> label) =>
        LinearMap.OfLabels(groups * variables, entry => label(entry / variables, entry % variables));

    /// <summary>Labels the covariance of (group, i, j), with i ≤ j.</summary>
    public static LinearMap CovarianceLabels(int variables, int groups, Func<int, int, int, long> label) =>
        LinearMap.OfLabels(groups * variables * variables, entry =>
        {
            (int row, int j) = Math.DivRem(entry, variables);
            (int group, int i) = Math.DivRem(row, variables);
            return label(group, Math.Min(i, j), Math.Max(i, j));
        });

    public bool Contains(LinearPattern other) => Mean.Contains(other.Mean) && Covariance.Contains(other.Covariance);

    /// <summary>The means and covariances that the parameters (β, σ) give.</summary>
    public Estimate Apply(ReadOnlySpan<double> parameters) =>
        new(Variables, Mean.Apply(parameters[..Mean.Parameters]), Covariance.Apply(parameters[Mean.Parameters..]));

    /// <summary>Adds the gradient in (β, σ) of a function with this gradient in one group's means and covariances.</summary>
    public void AddGradient(Span<double> target, int group, ReadOnlySpan<double> byMean, ReadOnlySpan<double> byCovariance)
    {
        Mean.ByEntry.AddRows(target, byMean, group * Variables);
        Covariance.ByEntry.AddRows(target[Mean.Parameters..], byCovariance, group * Variables * Variables);
    }

    /// <summary>The p × (r + m) matrix [Z, G_1 u, ..., G_m u] of one group.</summary>
    public Dense Directions(int group, ReadOnlySpan<double> u)
    {
        var directions = new Dense(Variables, Parameters);
        for (int i = 0, row = group * Variables; i < Variables; i++, row++)
        {
            Mean.ByEntry.AddRow(directions.Row(i), 1, row);
            for (int j = 0; j < Variables; j++)
            {
                Covariance.ByEntry.AddRow(directions.Row(i)[Mean.Parameters..], u[j], (row * Variables) + j);
            }
        }

        return directions;
    }

    /// <summary>A member with unrelated parameters, which stands for the whole pattern: what holds of it holds of all.</summary>
    public Estimate GenericMember() => Apply(Vectors.Tabulate(Parameters, g => Math.Log(g + Math.PI)));

    private bool Survives(Func<int, int> move)
    {
        int[] order = Vectors.Tabulate(Variables, move);
        Estimate member = GenericMember(),
            moved = Estimate.Empty(Variables, Groups);
        for (int g = 0; g < Groups; g++)
        {
            moved.Set(g, Vectors.Pick(member.MeanOf(g), order), member.CovarianceOf(g).Pick(order, order));
        }

        return Mean.Holds(moved.Mean) && Covariance.Holds(moved.Covariance);
    }
}
