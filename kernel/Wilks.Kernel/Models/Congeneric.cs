namespace Wilks.Kernel;

/// <summary>Σ = λλ' + diag(ψ) (Jöreskog 1971), with θ = (λ, ψ). Nothing keeps ψ positive, so that a negative one shows.</summary>
internal sealed class Congeneric(int variables) : Curve
{
    private const int MostMarkers = 12;

    // One form alone may carry the factor: its λ² and -ψ then grow together without end. This is λ² over its variance.
    private const double RunawayShare = 100;

    private readonly int p = variables;

    public override int Parameters => 2 * p;

    public override bool IsBlindToOrder => true;

    public override Dense Covariance(double[] theta)
    {
        Dense covariance = Dense.Diagonal(theta.AsSpan(p));
        covariance.AddOuter(1, theta.AsSpan(0, p));
        return covariance;
    }

    public override Slope[] Slopes(double[] theta, int i, int j) =>
        i == j ? [new(i, 2 * theta[i]), new(p + i, 1)] : [new(i, theta[j]), new(j, theta[i])];

    public override Dense Bend(double[] theta, Dense weights)
    {
        var bend = new Dense(2 * p, 2 * p);
        bend.Place(Vectors.Indices(p), Vectors.Indices(p), weights.Scaled(2));
        return bend;
    }

    /// <summary>Spearman's triads, r_ij r_ik = l_i² r_jk, by least squares over all j and k.</summary>
    public override double[] Locate(Dense covariance)
    {
        Dense r = OffDiagonalCorrelations(covariance),
            squared = r.Gram();
        double total = Vectors.Dot(r.Values, r.Values);
        double Communality(int i)
        {
            double ofOthers = total - (2 * squared[i, i]);
            return ofOthers > Tolerances.Arithmetic * total
                ? Math.Max(0, Vectors.Dot(squared.Row(i), r.Row(i)) / ofOthers)
                : Math.Sqrt(squared[i, i]);
        }

        double[] communalities = Vectors.Tabulate(p, Communality);
        int lead = Vectors.IndexOfLargest(communalities);
        return WithLoadings(covariance, i => Math.CopySign(Math.Sqrt(communalities[i]), r[lead, i]));
    }

    /// <summary>Each further maximum has a factor that lies near one form, so the forms in turn stand in for it.</summary>
    public override IEnumerable<double[]> Starts(Dense covariance)
    {
        const double Shrinkage = 0.9;
        Dense r = OffDiagonalCorrelations(covariance);
        int[] byCentrality = [.. Vectors.Indices(p).OrderByDescending(j => Vectors.Dot(r.Row(j), r.Row(j)))];
        int markers = Math.Min(p, MostMarkers);
        yield return Locate(covariance);
        for (int k = 0; k < markers; k++)
        {
            int marker = byCentrality[k * p / markers];
            yield return WithLoadings(covariance, i => Shrinkage * (i == marker ? 1 : r[marker, i]));
        }
    }

    /// <summary>The likelihood leaves the sign of λ open. The loadings' sum is made positive.</summary>
    public override IEnumerable<Reported> Report(double[] theta)
    {
        double sign = Vectors.Sum(theta.AsSpan(0, p)) < 0 ? -1 : 1;
        return
        [
            .. Vectors.Tabulate(p, j => new Reported(Meaning.Loading, j, sign * theta[j], new(j, sign))),
            .. Vectors.Tabulate(p, j => new Reported(Meaning.ErrorVariance, j, theta[p + j], new(p + j, 1))
            {
                IsImproper = theta[p + j] <= 0,
            }),
        ];
    }

    public override int? Runaway(double[] theta)
    {
        int column = Array.FindIndex(Vectors.Indices(p), j => theta[j] * theta[j] > RunawayShare * ((theta[j] * theta[j]) + theta[p + j]));
        return column < 0 ? null : column;
    }

    private Dense OffDiagonalCorrelations(Dense covariance)
    {
        double[] sds = Array.ConvertAll(covariance.DiagonalEntries(), Math.Sqrt);
        return new Dense(p, p, Vectors.Tabulate(p * p, e => e / p == e % p ? 0 : covariance.Values[e] / sds[e / p] / sds[e % p]));
    }

    /// <summary>θ from standardised loadings, with the error variances that keep the variances as they are.</summary>
    private double[] WithLoadings(Dense covariance, Func<int, double> standardised)
    {
        double[] loadings = Vectors.Tabulate(p, i => standardised(i) * Math.Sqrt(covariance[i, i]));
        return [.. loadings, .. Vectors.Tabulate(p, i => covariance[i, i] - (loadings[i] * loadings[i]))];
    }
}
