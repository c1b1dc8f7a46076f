namespace Wilks.Kernel;

internal sealed record MeanSquare(double Value, double DegreesOfFreedom)
{
    public static MeanSquare Of(double sumOfSquares, double degreesOfFreedom) =>
        new(Math.Max(0, sumOfSquares) / degreesOfFreedom, degreesOfFreedom);
}

/// <summary>
/// The mean squares of people by raters, each adjusted for the other (Henderson's third method). They need only the
/// strata's moments, so they exist with more raters than people, and where each person has few of the raters.
/// </summary>
internal sealed class TwoWayAnova
{
    private readonly double[] raterEffects;
    private readonly double grandMean;

    public TwoWayAnova(Sample sample)
    {
        int k = sample.Variables;
        double[] rows = Vectors.Tabulate(k, j => sample.RowsWith(0, j)),
            means = sample.Marginals.Mean;
        double ratings = Vectors.Sum(rows),
            people = sample.Count,
            origin = means[0] + (Vectors.Dot(rows, Array.ConvertAll(means, mean => mean - means[0])) / ratings);

        // The raters' normal equations Cτ = Q, once each person's mean is taken out.
        var c = new Dense(k, k);
        var q = new double[k];
        double within = 0,
            between = 0,
            withinRaters = 0,
            squaredSizes = 0;
        foreach ((_, int[] observed, _, Moments moments) in sample.Strata)
        {
            (double n, int m, Dense scatter) = (moments.Count, observed.Length, moments.ScatterMatrix);
            double[] mean = moments.MeanLess(Vectors.Filled(m, origin));
            double level = Vectors.Sum(mean) / m,
                ofTotals = Vectors.Sum(scatter.Values) / m;
            between += ofTotals + (n * m * level * level);
            within -= ofTotals;
            squaredSizes += n * m * m;
            foreach ((int a, int j) in observed.Index())
            {
                within += scatter[a, a] + (n * Math.Pow(mean[a] - level, 2));
                withinRaters += scatter[a, a] + (n * Math.Pow(mean[a] - (means[j] - origin), 2));
                q[j] += n * (mean[a] - level);
                Array.ForEach(observed, other => c[j, other] += n * ((other == j ? 1 : 0) - (1.0 / m)));
            }
        }

        var factor = new PivotedFactor(c, LinearMap.RankShare);
        raterEffects = factor.Solve(q);
        grandMean = origin - (Vectors.Dot(rows, raterEffects) / ratings);
        double ofRaters = Vectors.Dot(raterEffects, q),
            errorFreedom = ratings - people - factor.Pivots.Length;
        Raters = MeanSquare.Of(ofRaters, factor.Pivots.Length);
        Error = MeanSquare.Of(within - ofRaters, errorFreedom);
        People = MeanSquare.Of(withinRaters - (within - ofRaters), ratings - k - errorFreedom);
        (Between, Within) = (MeanSquare.Of(between, people - 1), MeanSquare.Of(within, ratings - people));
        RatingsPerPerson = ratings / people;
        PeopleCoefficient = (ratings - k) / People.DegreesOfFreedom;
        RatersCoefficient = (ratings - people) / Raters.DegreesOfFreedom;
        OneWayCoefficient = (ratings - (squaredSizes / ratings)) / (people - 1);
    }

    public MeanSquare People { get; }

    public MeanSquare Raters { get; }

    public MeanSquare Error { get; }

    /// <summary>Between people and within them, with the raters ignored.</summary>
    public MeanSquare Between { get; }

    public MeanSquare Within { get; }

    public double RatingsPerPerson { get; }

    /// <summary>E[People] = σe² + this·σp². On complete data it is k.</summary>
    public double PeopleCoefficient { get; }

    /// <summary>E[Raters] = σe² + this·σr². On complete data it is N.</summary>
    public double RatersCoefficient { get; }

    /// <summary>E[Between] = σw² + this·σp². On complete data it is k.</summary>
    public double OneWayCoefficient { get; }

    /// <summary>The sandwich error of ln(People/Error), from each row's part in the two sums of squares.</summary>
    public StandardError LogRatioError(Row[] rows)
    {
        (double Between, double Within, double Freedom) Parts(Row row)
        {
            double[] residuals = Array.FindAll(Vectors.Plus(row.Values, -1, raterEffects), double.IsFinite);
            double mean = Vectors.Sum(residuals) / residuals.Length;
            return (residuals.Length * Math.Pow(mean - grandMean, 2), residuals.Sum(e => (e - mean) * (e - mean)), residuals.Length - 1);
        }

        var parts = Array.ConvertAll(rows, Parts);
        double Sum(Func<int, double> part) => Vectors.Sum(Vectors.Tabulate(rows.Length, i => rows[i].Weight * part(i)));
        (double people, double between, double within, double freedom) = (
            Sum(_ => 1),
            Sum(i => parts[i].Between),
            Sum(i => parts[i].Within),
            Sum(i => parts[i].Freedom)
        );
        double[] influences = Array.ConvertAll(parts, part =>
            (part.Between / between) - (1 / people) - (part.Within / within) + (part.Freedom / freedom)
        );
        return SandwichErrors.OfInfluences(rows, influences);
    }
}
