namespace Wilks.Kernel;

/// <summary>The means and covariance matrices of all groups, end to end. Gradients and steps have this shape too.</summary>
internal sealed record Estimate(int Variables, double[] Mean, double[] Covariance)
{
    /// <summary>Where the covariances lie on a curve, if they came from one.</summary>
    public Place? Place { get; init; }

    public int Groups => Mean.Length / Variables;

    public static Estimate Empty(int variables, int groups) =>
        new(variables, new double[groups * variables], new double[groups * variables * variables]);

    /// <summary>The arrays become its own.</summary>
    public static Estimate Of(double[][] means, Dense[] covariances)
    {
        if (means.Length == 1)
        {
            return new(means[0].Length, means[0], covariances[0].Values);
        }

        Estimate estimate = Empty(means[0].Length, means.Length);
        for (int g = 0; g < means.Length; g++)
        {
            estimate.Set(g, means[g], covariances[g]);
        }

        return estimate;
    }

    public Span<double> MeanOf(int group) => Mean.AsSpan(group * Variables, Variables);

    public Dense CovarianceOf(int group) => new(Variables, Variables, CovarianceSpan(group).ToArray());

    public double CovarianceOf(int group, int i, int j) => CovarianceSpan(group)[(i * Variables) + j];

    public double[] VariancesOf(int group) => Vectors.Tabulate(Variables, j => CovarianceOf(group, j, j));

    /// <summary>The cells (group × p + column) with the same variance as this one. In a fit, only the model makes two the same.</summary>
    public int[] SharingVariance(int cell)
    {
        double VarianceOf(int other) => CovarianceOf(other / Variables, other % Variables, other % Variables);
        double own = VarianceOf(cell);
        return Array.FindAll(Vectors.Indices(Mean.Length), other => Math.Abs(VarianceOf(other) - own) <= Tolerances.Arithmetic * own);
    }

    public void Set(int group, ReadOnlySpan<double> mean, Dense covariance)
    {
        mean.CopyTo(MeanOf(group));
        covariance.Values.CopyTo(CovarianceSpan(group));
    }

    /// <summary>Places add too. On a curve, the sum must be located before it is a member again.</summary>
    public Estimate Plus(double multiple, Estimate other) =>
        new(Variables, Vectors.Plus(Mean, multiple, other.Mean), Vectors.Plus(Covariance, multiple, other.Covariance))
        {
            Place =
                Place is null || other.Place is null
                    ? Place
                    : Place with
                    {
                        Theta = Vectors.Plus(Place.Theta, multiple, other.Place.Theta),
                    },
        };

    public Estimate Shifted(double multiple, double[] shift) => this with { Mean = Vectors.Plus(Mean, multiple, shift) };

    public double Dot(Estimate other) => Vectors.Dot(Mean, other.Mean) + Vectors.Dot(Covariance, other.Covariance);

    /// <summary>1/σ_ii for each mean and 1/(σ_ii σ_jj) for each covariance: weights that take the units out of a sum of squares.</summary>
    public Estimate UnitWeights()
    {
        Estimate weights = Empty(Variables, Groups);
        for (int group = 0; group < Groups; group++)
        {
            double[] precisions = Array.ConvertAll(VariancesOf(group), variance => 1 / variance);
            var products = new Dense(Variables, Variables);
            products.AddOuter(1, precisions);
            weights.Set(group, precisions, products);
        }

        return weights;
    }

    public double Length(Estimate weights) => Math.Sqrt(SumOfSquares(Mean, weights.Mean) + SumOfSquares(Covariance, weights.Covariance));

    public bool IsPositiveDefinite() =>
        Array.TrueForAll(Vectors.Indices(Groups), group => Factor.Overwriting(CovarianceOf(group)) is not null);

    private static double SumOfSquares(double[] x, double[] weights) => Vectors.Dot(x, Vectors.Tabulate(x.Length, i => weights[i] * x[i]));

    private Span<double> CovarianceSpan(int group) => Covariance.AsSpan(group * Variables * Variables, Variables * Variables);
}
