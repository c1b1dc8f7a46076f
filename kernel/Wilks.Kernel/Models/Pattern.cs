namespace Wilks.Kernel;

/// <summary>
/// μ = Zβ, and something that gives Σ and its tangent at θ, over the entries of every group in turn. Near a point, any
/// pattern is the linear one with G_g = ∂Σ/∂θ_g. So scores, information and identification need only that tangent.
/// </summary>
internal abstract record Pattern(int Variables, int Groups, LinearMap Mean)
{
    public abstract int CovarianceParameters { get; }

    public int Parameters => Mean.Parameters + CovarianceParameters;

    public bool HasFreeMeans => Mean.Parameters == Groups * Variables;

    public abstract bool HasFreeCovariances { get; }

    public bool IsFree => HasFreeMeans && HasFreeCovariances;

    /// <summary>Whether every reordering of the columns leaves the pattern as it is.</summary>
    public abstract bool IsBlindToOrder { get; }

    /// <summary>The tangent at a point where nothing is special.</summary>
    public abstract LinearPattern UsualTangent { get; }

    /// <summary>A member with positive covariances and no other accidents, which stands for the whole pattern.</summary>
    public Estimate UsualMember => Near(Unrelated());

    /// <summary>A member with its θ in this pattern, whichever pattern it came from.</summary>
    public abstract Estimate Locate(Estimate member);

    public abstract LinearPattern TangentAt(Estimate member);

    /// <summary>For each length of a step in (β, θ) from a located member: the point that it reaches, and the velocity there.</summary>
    public abstract Func<double, (Estimate Point, Estimate Velocity)> Along(Estimate from, double[] step);

    /// <summary>Takes from the tangent's negative Hessian what the pattern's own bending adds: Σ (∂ ln L/∂Σ_ij) ∂²Σ_ij/∂θ∂θ'.</summary>
    public abstract void SubtractBend(Dense hessian, Estimate member, Lazy<Estimate> gradient);

    /// <summary>Whether the parameters are identified at the members of a pattern inside this one, as the chi-square law needs.</summary>
    public abstract bool IsRegularAround(Pattern inner);

    public bool Contains(Pattern other) => Mean.Contains(other.Mean) && (HasFreeCovariances || HasCovariancesOf(other));

    protected abstract bool HasCovariancesOf(Pattern other);

    /// <summary>A member whose covariances are near these.</summary>
    protected abstract Estimate Near(Estimate target);

    /// <summary>The correlations are high, so that their powers do not vanish at long lags.</summary>
    private Estimate Unrelated()
    {
        int p = Variables;
        static double Fraction(double x) => 1000 * Math.Log(x + Math.PI) % 1;
        double Entry(int entry)
        {
            (int row, int j) = Math.DivRem(entry, p);
            int other = row - (row % p) + j;
            return row == other
                ? 1 + (0.1 * Fraction(row))
                : 0.85 + (0.1 * Fraction(((double)Math.Max(row, other) * p) + Math.Min(row, other)));
        }

        return new Estimate(p, new double[Groups * p], Vectors.Tabulate(Groups * p * p, Entry));
    }
}
