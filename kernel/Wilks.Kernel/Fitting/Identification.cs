namespace Wilks.Kernel;

/// <summary>What a design determines of a pattern: the rank of the information matrix, which does not depend on μ or Σ.</summary>
internal sealed record Identification(Identified Mean, Identified Covariance)
{
    public int Parameters => Mean.Free.Length + Covariance.Free.Length;

    /// <summary>The positions in (β, σ) of the parameters that a fit moves.</summary>
    public int[] Free => [.. Mean.Free, .. Covariance.Free.Select(g => g + Mean.Map.Parameters)];

    public static Identification Of(Sample sample, Pattern pattern) =>
        sample.IsComplete && pattern is LinearPattern linear
            ? new(Identified.Wholly(linear.Mean), Identified.Wholly(linear.Covariance))
            : OfTangent(sample, pattern.UsualTangent);

    private static Identification OfTangent(Sample sample, LinearPattern pattern)
    {
        int p = sample.Variables;
        if (!sample.HasCombinations)
        {
            double[] pairs = Array.ConvertAll(sample.Together, rows => rows > 0 ? 1.0 : 0.0);
            double[] columns = Vectors.Tabulate(sample.Groups * p, entry => pairs[(entry * p) + (entry % p)]);
            return new(Identified.FromEntries(pattern.Mean, columns), Identified.FromEntries(pattern.Covariance, pairs));
        }

        var unit = Estimate.Empty(p, sample.Groups);
        for (int g = 0; g < sample.Groups; g++)
        {
            unit.Set(g, new double[p], Dense.Identity(p));
        }

        (Dense mean, Dense covariance) = Curvature.Information(sample, pattern, unit, Work.Alone);
        return new(Identified.FromInformation(pattern.Mean, mean), Identified.FromInformation(pattern.Covariance, covariance));
    }
}

/// <summary>Parameters <paramref name="Free"/> that span what the data see, and the directions that they cannot see.</summary>
internal sealed record Identified(LinearMap Map, int[] Free, Sparse Unseen)
{
    private const double Rounding = 1e-7;

    public bool IsWhole => Unseen.Rows == 0;

    public static Identified Wholly(LinearMap map) => new(map, Vectors.Indices(map.Parameters), Sparse.OfRows([], map.Parameters));

    /// <summary>Observed entries have weight 1, and the others 0.</summary>
    public static Identified FromEntries(LinearMap map, double[] observed)
    {
        if (!map.IsLabelling)
        {
            return FromInformation(map, map.Gram(observed));
        }

        double[] seen = map.Adjoint(observed);
        int[] all = Vectors.Indices(seen.Length),
            unseen = Array.FindAll(all, g => seen[g] == 0);
        var directions = new Sparse(Vectors.Indices(unseen.Length + 1), unseen, Array.ConvertAll(unseen, _ => 1.0), all.Length);
        return new(map, Array.FindAll(all, g => seen[g] > 0), directions);
    }

    public static Identified FromInformation(LinearMap map, Dense information)
    {
        var factor = new PivotedFactor(information, LinearMap.RankShare);
        double[][] unseen = [.. factor.NullSpace().Select(direction => Array.ConvertAll(direction, x => Math.Abs(x) > Rounding ? x : 0))];
        return new(map, [.. factor.Pivots.Order()], Sparse.OfRows(unseen, map.Parameters));
    }

    /// <summary>Whether the data determine a linear function of the entries.</summary>
    public bool Determines(double[] coefficients) =>
        IsWhole || IsOrthogonal(Map.Adjoint(coefficients), Map.Adjoint(Array.ConvertAll(coefficients, Math.Abs)));

    /// <summary>Whether the data determine each parameter by itself.</summary>
    public bool[] Known()
    {
        Sparse directions = Unseen.Transpose();
        return Vectors.Tabulate(Map.Parameters, g => directions.Indices(g).IsEmpty);
    }

    /// <summary>The entries, with NaN for each that the data do not determine.</summary>
    public double[] Censor(double[] entries)
    {
        if (IsWhole)
        {
            return entries;
        }

        double[] censored = [.. entries];
        bool[] known = Known();
        for (int entry = 0; entry < entries.Length; entry++)
        {
            if (Map.ByEntry.Indices(entry) is [int only] ? !known[only] : !IsEntryOrthogonal(entry))
            {
                censored[entry] = double.NaN;
            }
        }

        return censored;
    }

    private bool IsEntryOrthogonal(int entry)
    {
        double[] gradient = Map.ByEntry.Block(entry, 1).Values;
        return IsOrthogonal(gradient, Array.ConvertAll(gradient, Math.Abs));
    }

    private bool IsOrthogonal(double[] gradient, double[] sizes) =>
        Unseen
            .Times(gradient)
            .Index()
            .All(product => Math.Abs(product.Item) <= Rounding * Vectors.Pick(sizes, Unseen.Indices(product.Index)).Sum());
}
