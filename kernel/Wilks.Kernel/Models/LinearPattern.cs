namespace Wilks.Kernel;

/// <summary>Σ = Σ σ_g G_g (Szatrowski 1983): the pattern that is its own tangent everywhere.</summary>
internal sealed record LinearPattern(int Variables, int Groups, LinearMap Mean, LinearMap Covariance) : Pattern(Variables, Groups, Mean)
{
    public override int CovarianceParameters => Covariance.Parameters;

    public override bool HasFreeCovariances => Covariance.Parameters == Groups * Variables * (Variables + 1) / 2;

    /// <summary>A swap and a rotation generate every reordering.</summary>
    public override bool IsBlindToOrder => Variables < 2 || (Survives(j => j < 2 ? 1 - j : j) && Survives(j => (j + 1) % Variables));

    public override LinearPattern UsualTangent => this;

    /// <summary>Labels the mean of (group, column).</summary>
    public static LinearMap MeanLabels(int variables, int groups, Func<int, int, long> label) =>
        LinearMap.OfLabels(groups * variables, entry => label(entry / variables, entry % variables));

    /// <summary>Labels the covariance of (group, i, j), with i ≤ j.</summary>
    public static LinearMap CovarianceLabels(int variables, int groups, Func<int, int, int, long> label) =>
        LinearMap.OfSymmetricLabels(variables, groups, label);

    public override Estimate Locate(Estimate member) => member.Place is null ? member : member with { Place = null };

    public override LinearPattern TangentAt(Estimate member) => this;

    public override Func<double, (Estimate Point, Estimate Velocity)> Along(Estimate from, double[] step)
    {
        Estimate velocity = Apply(step);
        return length => (from.Plus(length, velocity), velocity);
    }

    public override void SubtractBend(Dense hessian, Estimate member, Lazy<Estimate> gradient) { }

    public override bool IsRegularAround(Pattern inner) => true;

    /// <summary>The means and covariances that the parameters (β, σ) give.</summary>
    public Estimate Apply(ReadOnlySpan<double> parameters) =>
        new(Variables, Mean.Apply(parameters[..Mean.Parameters]), Covariance.Apply(parameters[Mean.Parameters..]));

    /// <summary>Adds the gradient in (β, σ) of a function with this gradient in one group's means and covariances.</summary>
    public void AddGradient(Span<double> target, int group, ReadOnlySpan<double> byMean, ReadOnlySpan<double> byCovariance)
    {
        Mean.ByEntry.AddRows(target, byMean, group * Variables);
        Covariance.ByEntry.AddRows(target[Mean.Parameters..], byCovariance, group * Variables * Variables);
    }

    /// <summary>The same for one row's ln L, whose gradients are a and (aa' - K)/2. Each G_g is symmetric, so a triangle is enough.</summary>
    public void AddScore(Span<double> target, int group, ReadOnlySpan<double> pull, Dense precision, Span<double> work)
    {
        Mean.ByEntry.AddRows(target, pull, group * Variables);
        Sparse entries = Covariance.ByEntry;
        target = target[Mean.Parameters..];
        for (int i = 0, first = group * pull.Length * pull.Length; i < pull.Length; i++, first += pull.Length)
        {
            ReadOnlySpan<double> row = precision.Row(i);
            for (int j = 0; j <= i; j++)
            {
                work[j] = (pull[i] * pull[j]) - row[j];
            }

            work[i] /= 2;
            entries.AddRows(target, work[..(i + 1)], first);
        }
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

    protected override bool HasCovariancesOf(Pattern other) =>
        other is LinearPattern linear ? Covariance.Contains(linear.Covariance) : Covariance.Holds(other.UsualMember.Covariance);

    protected override Estimate Near(Estimate target) => target with { Covariance = Covariance.Project(target.Covariance) };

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
