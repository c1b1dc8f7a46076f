namespace Wilks.Kernel;

/// <summary>The mean squares of people by raters.</summary>
internal sealed record MeanSquares(MeanSquare People, MeanSquare Raters, MeanSquare Error)
{
    /// <summary>Between people and within them, with the raters ignored.</summary>
    public required MeanSquare Between { get; init; }

    public required MeanSquare Within { get; init; }

    public required double RatingsPerPerson { get; init; }

    /// <summary>E[People] = σe² + this·σp². On complete data it is k.</summary>
    public required double PeopleCoefficient { get; init; }

    /// <summary>E[Raters] = σe² + this·σr². On complete data it is N.</summary>
    public required double RatersCoefficient { get; init; }

    /// <summary>E[Between] = σw² + this·σp². On complete data it is k.</summary>
    public required double OneWayCoefficient { get; init; }

    /// <summary>The number of sets of raters such that no person links two of them.</summary>
    public required int Teams { get; init; }

    /// <summary>σr² + σe², the variance of a person's ratings by raters who are drawn at random.</summary>
    public MeanSquare Disagreement =>
        Teams == 1
            ? Within
            : new MeanSquare(Error.Value * (1 - (1 / RatersCoefficient)), Error.DegreesOfFreedom).Plus(1 / RatersCoefficient, Raters);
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
        var error = MeanSquare.Of(within - ofRaters, errorFreedom);
        var ofPeople = MeanSquare.Of(withinRaters - (within - ofRaters), ratings - k - errorFreedom);
        Squares = new MeanSquares(ofPeople, MeanSquare.Of(ofRaters, factor.Pivots.Length), error)
        {
            Between = MeanSquare.Of(between, people - 1),
            Within = MeanSquare.Of(within, ratings - people),
            RatingsPerPerson = ratings / people,
            PeopleCoefficient = (ratings - k) / ofPeople.DegreesOfFreedom,
            RatersCoefficient = (ratings - people) / factor.Pivots.Length,
            OneWayCoefficient = (ratings - (squaredSizes / ratings)) / (people - 1),
            Teams = k - factor.Pivots.Length,
        };
        if (Squares.Teams > 1)
        {
            // To adjust for people would credit them with all that lies between the teams. So the raters' plain sum of squares is
            // used, less what people add to it by chance (Henderson's first method). The teams' means may be most of it.
            double plain = between + within - withinRaters,
                byChance = (k - (squaredSizes / ratings)) * Math.Max(0, ofPeople.Value - error.Value) / Squares.PeopleCoefficient;
            Squares = Squares with
            {
                Raters = new MeanSquare(Math.Max(error.Value, (plain - byChance) / (k - 1)), Squares.Teams - 1),
                RatersCoefficient = (ratings - (Vectors.Dot(rows, rows) / ratings)) / (k - 1),
            };
        }
    }

    public MeanSquares Squares { get; }

    /// <summary>The sandwich error of <paramref name="ofPeople"/>·ln People - ln Error, from each row's part in the two sums of squares.</summary>
    public StandardError LogError(Row[] rows, double ofPeople)
    {
        (double Between, double Within, double Freedom) Parts(Row row)
        {
            (double count, double mean, double squares) = (0, 0, 0);
            for (int j = 0; j < raterEffects.Length; j++)
            {
                if (row.Values[j] - raterEffects[j] - mean is var gap and not double.NaN)
                {
                    mean += gap / ++count;
                    squares += gap * gap * (1 - (1 / count));
                }
            }

            return (count * (mean - grandMean) * (mean - grandMean), squares, count - 1);
        }

        (double people, double between, double within, double freedom) = (0, 0, 0, 0);
        foreach (Row row in rows)
        {
            (var own, double weight) = (Parts(row), row.Weight);
            (people, freedom) = (people + weight, freedom + (weight * own.Freedom));
            (between, within) = (between + (weight * own.Between), within + (weight * own.Within));
        }

        double Influence((double Between, double Within, double Freedom) own) =>
            (ofPeople * ((own.Between / between) - (1 / people))) - (own.Within / within) + (own.Freedom / freedom);
        double[] influences = Array.ConvertAll(rows, row => Influence(Parts(row)));
        return SandwichErrors.OfInfluences(rows, influences);
    }
}
