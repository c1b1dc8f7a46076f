namespace Wilks.Kernel;

/// <summary>
/// The exact law of W = -2 ln λ for two nested closed-form models, when the smaller is true. λ is independent
/// of the smaller model's estimates, so its moments are a ratio of moments of Wishart determinants.
/// </summary>
public sealed class NullLaw
{
    private readonly GammaTerm[] terms;
    private readonly GammaCumulants cumulants;

    private NullLaw(IEnumerable<GammaTerm> factors)
    {
        terms =
        [
            .. factors
                .GroupBy(f => f with { Power = 0 }, (term, alike) => term with { Power = alike.Sum(f => f.Power) })
                .Where(t => t.Power != 0),
        ];
        DegreesOfFreedom = (int)Math.Round(-2 * Sum(t => t.A - t.X - 0.5));
        if (
            DegreesOfFreedom <= 0
            || terms.Any(t => !(t.A > 0 && t.X > 0))
            || Math.Abs(Sum(t => t.X)) > Tolerances.Arithmetic * Sum(t => t.Power * t.X)
        )
        {
            throw new ArgumentException("The blocks are not those of two nested models with enough rows.");
        }

        cumulants = new GammaCumulants(terms);
        double shortfall = Sum(t => Bernoulli2(t.A - t.X) / t.X) / DegreesOfFreedom;
        BoxRho = 1 - shortfall;
        BoxOmega2 = -Sum(t => Bernoulli3(t.A - t.X + (shortfall * t.X)) / Math.Pow(BoxRho * t.X, 2)) / 6;
    }

    /// <summary>The degrees of freedom of the chi-square law that W tends to.</summary>
    public int DegreesOfFreedom { get; }

    /// <summary>The mean of W.</summary>
    public double Mean => cumulants.Derivatives(1).Slope / cumulants.Pole;

    /// <summary>The variance of W.</summary>
    public double Variance => cumulants.Derivatives(1).Curvature / (cumulants.Pole * cumulants.Pole);

    /// <summary>Box's ρ, for which ρW is chi-square with an error of order N⁻².</summary>
    public double BoxRho { get; }

    /// <summary>Box's ω2, the size of that error.</summary>
    public double BoxOmega2 { get; }

    /// <summary>The law for a null model against an alternative that contains it, each given by its blocks.</summary>
    /// <param name="nullModel">The blocks of the smaller model.</param>
    /// <param name="alternative">The blocks of the larger model.</param>
    /// <exception cref="ArgumentException">The blocks are not those of two nested models.</exception>
    public static NullLaw Between(IEnumerable<WishartBlock> nullModel, IEnumerable<WishartBlock> alternative)
    {
        ArgumentNullException.ThrowIfNull(nullModel);
        ArgumentNullException.ThrowIfNull(alternative);
        return new([.. alternative.SelectMany(block => Terms(block, 1)), .. nullModel.SelectMany(block => Terms(block, -1))]);
    }

    /// <summary>The law for the product of two independent likelihood ratios.</summary>
    /// <param name="other">The other factor.</param>
    /// <exception cref="ArgumentNullException">An argument is null.</exception>
    public NullLaw Times(NullLaw other)
    {
        ArgumentNullException.ThrowIfNull(other);
        return new([.. terms, .. other.terms]);
    }

    /// <summary>P(W > w), the p-value.</summary>
    /// <param name="statistic">A value w of -2 ln λ.</param>
    public double UpperTail(double statistic) => Math.Exp(LogUpperTail(statistic));

    /// <summary>P(W ≤ w).</summary>
    /// <param name="statistic">A value w of -2 ln λ.</param>
    public double LowerTail(double statistic) => Math.Exp(LogLowerTail(statistic));

    /// <summary>ln P(W > w), which does not underflow.</summary>
    /// <param name="statistic">A value w of -2 ln λ.</param>
    public double LogUpperTail(double statistic) => Inversion.At(cumulants, statistic).LogUpper;

    /// <summary>ln P(W ≤ w), which does not underflow.</summary>
    /// <param name="statistic">A value w of -2 ln λ.</param>
    public double LogLowerTail(double statistic) => Inversion.At(cumulants, statistic).LogLower;

    /// <summary>The density of W.</summary>
    /// <param name="statistic">A value w of -2 ln λ.</param>
    public double Density(double statistic) => Math.Exp(Inversion.At(cumulants, statistic).LogDensity);

    /// <summary>The w with P(W > w) = alpha.</summary>
    /// <param name="alpha">An upper tail strictly between 0 and 1.</param>
    /// <exception cref="ArgumentException">The probability is not between 0 and 1.</exception>
    public double CriticalValue(double alpha) => Inversion.Quantile(cumulants, RequireProbability(alpha), upper: true);

    /// <summary>The w with P(W ≤ w) = probability.</summary>
    /// <param name="probability">A probability strictly between 0 and 1.</param>
    /// <exception cref="ArgumentException">The probability is not between 0 and 1.</exception>
    public double Quantile(double probability) => Inversion.Quantile(cumulants, RequireProbability(probability), upper: false);

    /// <summary>E[λ^h], which is infinite for h at or below some negative bound.</summary>
    /// <param name="order">The power h.</param>
    public double Moment(double order)
    {
        double tau = -order / (2 * cumulants.Pole);
        return tau < 1 ? Math.Exp(cumulants.At(tau, 1 - tau).Real) : double.PositiveInfinity;
    }

    /// <summary>The degrees of freedom, and the mean.</summary>
    public override string ToString() =>
        FormattableString.Invariant($"The exact law of -2 ln λ, with {DegreesOfFreedom} df and mean {Mean:G5}");

    /// <summary>Box's approximation Q_f(ρw) + ω2 (Q_{f+4}(ρw) - Q_f(ρw)) to the p-value, cut to [0, 1].</summary>
    /// <param name="statistic">A value w of -2 ln λ.</param>
    public double BoxUpperTail(double statistic)
    {
        double Tail(int extra) => Math.Exp(ChiSquare.LogUpperTail(DegreesOfFreedom + extra, BoxRho * statistic));
        return Math.Clamp(((1 - BoxOmega2) * Tail(0)) + (BoxOmega2 * Tail(4)), 0, 1);
    }

    // |S| is a product of independent chi-squares with ν, ν - 1, ..., ν - d + 1 degrees of freedom.
    private static GammaTerm[] Terms(WishartBlock block, int power)
    {
        ArgumentNullException.ThrowIfNull(block);
        return Vectors.Tabulate(block.Dimension, i => new GammaTerm((block.DegreesOfFreedom - i) / 2, block.Weight / 2, power));
    }

    private static double Bernoulli2(double x) => (x * (x - 1)) + (1.0 / 6);

    private static double Bernoulli3(double x) => x * (x - 0.5) * (x - 1);

    private static double RequireProbability(double probability) =>
        probability is > 0 and < 1
            ? probability
            : throw new ArgumentOutOfRangeException(nameof(probability), "It must lie strictly between 0 and 1.");

    private double Sum(Func<GammaTerm, double> value) => Vectors.Sum(Vectors.Tabulate(terms.Length, i => terms[i].Power * value(terms[i])));
}
