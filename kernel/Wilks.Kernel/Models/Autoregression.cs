namespace Wilks.Kernel;

/// <summary>
/// Σ_ij = √(v_i v_j) φ^d, where d is the time between i and j in units of the shortest gap, and θ = (v, x). If every d is
/// whole, φ = x and may be negative. Otherwise φ = x², so that its bound at 0 is a point that a fit can converge to.
/// </summary>
internal sealed class Autoregression : Curve
{
    private const double NearBound = 1e-6;

    private readonly int p,
        variances;
    private readonly double gap;
    private readonly bool isSigned;

    // The power of x in each entry.
    private readonly Dense powers;

    /// <summary>There must be two or more times, all different.</summary>
    public Autoregression(double[] times, bool heterogeneous)
    {
        (p, variances) = (times.Length, heterogeneous ? times.Length : 1);
        double[] sorted = [.. times.Order()];
        gap = Vectors.Indices(p - 1).Min(i => sorted[i + 1] - sorted[i]);
        double[] lags = Vectors.Tabulate(p * p, e => Math.Abs(times[e / p] - times[e % p]) / gap);
        isSigned = Array.TrueForAll(lags, lag => Math.Abs(lag - Math.Round(lag)) <= Tolerances.Typed * lag);
        powers = new Dense(p, p, Array.ConvertAll(lags, lag => isSigned ? Math.Round(lag) : 2 * lag));
    }

    public override int Parameters => variances + 1;

    public override bool IsBlindToOrder => p == 2;

    public override Dense Covariance(double[] theta) =>
        new(p, p, Vectors.Tabulate(p * p, e => Scale(theta, e / p, e % p) * Derivative(0, theta[^1], powers.Values[e])));

    public override Slope[] Slopes(double[] theta, int i, int j)
    {
        (int a, int b) = (VarianceOf(i), VarianceOf(j));
        double scale = Scale(theta, i, j),
            entry = scale * Derivative(0, theta[^1], powers[i, j]);
        Slope byX = new(variances, scale * Derivative(1, theta[^1], powers[i, j]));
        return a == b ? [new(a, entry / theta[a]), byX] : [new(a, entry / (2 * theta[a])), new(b, entry / (2 * theta[b])), byX];
    }

    /// <summary>Each end of an entry brings a factor √v, whose logarithm has the slope h = 1/2v.</summary>
    public override Dense Bend(double[] theta, Dense weights)
    {
        var bend = new Dense(Parameters, Parameters);
        for (int entry = 0; entry < p * p; entry++)
        {
            (int i, int j) = Math.DivRem(entry, p);
            double Weighted(int order) => weights[i, j] * Scale(theta, i, j) * Derivative(order, theta[^1], powers[i, j]);
            (int[] ends, double level, double slope) = ([VarianceOf(i), VarianceOf(j)], Weighted(0), Weighted(1));
            bend[variances, variances] += Weighted(2);
            foreach (int end in ends)
            {
                double h = 1 / (2 * theta[end]);
                bend[end, end] -= 2 * level * h * h;
                bend[end, variances] += slope * h;
                bend[variances, end] += slope * h;
                Array.ForEach(ends, other => bend[end, other] += level * h / (2 * theta[other]));
            }
        }

        return bend;
    }

    /// <summary>φ is the mean correlation at the shortest gap.</summary>
    public override double[] Locate(Dense covariance)
    {
        double shortest = powers.Values.Where(power => power > 0).Min();
        IEnumerable<int> nearest = Vectors.Indices(p * p).Where(e => powers.Values[e] == shortest);
        double phi = nearest.Average(e => covariance.Values[e] / Math.Sqrt(covariance[e / p, e / p]) / Math.Sqrt(covariance[e % p, e % p]));
        return WithCorrelation(covariance, phi);
    }

    /// <summary>The further starts are correlations at the mean gap, which may be many times the shortest.</summary>
    public override IEnumerable<double[]> Starts(Dense covariance)
    {
        double meanLag = powers.Values.Max() / (isSigned ? 1 : 2) / (p - 1);
        double[] others = [0.8, 0.3, isSigned ? -0.5 : 0.001];
        return
        [
            Locate(covariance),
            .. others.Select(r => WithCorrelation(covariance, Math.CopySign(Math.Pow(Math.Abs(r), 1 / meanLag), r))),
        ];
    }

    /// <summary>ρ is the correlation one unit of time apart. A negative one has no such root, so it is given at the shortest gap.</summary>
    public override IEnumerable<Reported> Report(double[] theta)
    {
        double x = theta[^1],
            phi = isSigned ? x : x * x,
            lag = phi > 0 ? 1 : gap,
            power = (isSigned ? 1 : 2) * lag / gap;
        return
        [
            new(Meaning.Correlation, null, Derivative(0, x, power), new(variances, Derivative(1, x, power)))
            {
                Lag = lag,
                IsImproper = Math.Abs(phi) > 1 - NearBound || (!isSigned && phi < NearBound),
            },
            .. Vectors.Tabulate(variances, k => new Reported(Meaning.Variance, variances > 1 ? k : null, theta[k], new(k, 1))),
        ];
    }

    private int VarianceOf(int column) => variances > 1 ? column : 0;

    private double Scale(double[] theta, int i, int j) => Math.Sqrt(theta[VarianceOf(i)]) * Math.Sqrt(theta[VarianceOf(j)]);

    /// <summary>A derivative of xⁿ; or if φ has no sign, of |x|ⁿ.</summary>
    private double Derivative(int order, double x, double n)
    {
        double factor = (order > 0 ? n : 1) * (order > 1 ? n - 1 : 1),
            sign = !isSigned && order == 1 ? Math.CopySign(1, x) : 1;
        return factor == 0 ? 0 : sign * factor * Math.Pow(isSigned ? x : Math.Abs(x), n - order);
    }

    private double[] WithCorrelation(Dense covariance, double phi)
    {
        double[] diagonal = covariance.DiagonalEntries();
        return [.. variances > 1 ? diagonal : [diagonal.Average()], isSigned ? phi : Math.Sqrt(Math.Max(0, phi))];
    }
}
