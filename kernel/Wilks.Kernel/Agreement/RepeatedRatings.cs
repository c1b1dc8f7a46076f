namespace Wilks.Kernel;

/// <summary>All the methods of a study with replicates: the people's means, and what single readings have beside those.</summary>
internal sealed class RepeatedRatings
{
    private readonly Person[] people;

    // By method.
    private readonly Spreads[] spreads;

    public RepeatedRatings(Person[] people, int methods)
    {
        this.people = people;
        spreads = Vectors.Tabulate(methods, j => new Spreads(people, scores => scores[j]));
    }

    /// <summary>Linked readings share a true value that moves, so means over different occasions would differ by that as well.</summary>
    public RepeatedRatings ToCompare(RepeatedPair[] pairs) =>
        Array.Exists(pairs, pair => pair.AreLinked) ? new(Array.ConvertAll(people, person => person.OnFullestOccasions()), spreads.Length) : this;

    /// <summary>Each person's mean by each method.</summary>
    public Row[] Means()
    {
        int methods = spreads.Length;
        double[] means = Vectors.Tabulate(people.Length * methods, k => spreads[k % methods][k / methods].Mean);
        return Vectors.Tabulate(people.Length, i => new Row(0, new(means, i * methods, methods), people[i].Weight, people[i].Weight)
        {
            Cluster = people[i].Cluster,
        });
    }

    /// <summary>One method's variance within people. Real people also show how noisy it is, if that is to be allowed for.</summary>
    public MeanSquare Within(int method, double alpha, bool allowsForTails) =>
        spreads[method].Within.WithNoise(allowsForTails ? Noise.OfWithin([spreads[method]], alpha) : 1);

    /// <summary>The one-way correlation of two of one method's readings of a person, with its F interval.</summary>
    public Bounded SelfAgreement(int method, double alpha, bool allowsForTails)
    {
        double Sum(Func<Spread, double> term) =>
            Enumerable
                .Range(0, people.Length)
                .Sum(i => spreads[method][i] is { Count: > 0 } own ? people[i].Weight * own.Count * term(own) : 0);
        double count = spreads[method].People,
            readings = Sum(_ => 1),
            mean = Sum(own => own.Mean) / readings,
            size = (readings - (Sum(own => own.Count) / readings)) / (count - 1);
        var between = MeanSquare.Of(Sum(own => (own.Mean - mean) * (own.Mean - mean)), count - 1);
        return Intraclass.OfRatio(between, Within(method, alpha, allowsForTails), size, alpha);
    }

    /// <summary>The noise of what single readings' error gains from within people.</summary>
    public double NoiseWithin(RepeatedPair[] linked, double alpha)
    {
        Spreads[] differences = [.. linked.Where(pair => pair.WithinDifferences.DegreesOfFreedom > 0).Select(pair => pair.Differences!)];
        return Noise.OfWithin(differences.Length > 0 ? differences : spreads, alpha);
    }

    /// <summary>
    /// The mean squares that single readings would have, from those of the people's means. Each gains the share 1 - 1/m of its
    /// counterpart within people. Linked readings share part of that, so their error is half the variance of their differences.
    /// </summary>
    public MeanSquares OfSingleReadings(MeanSquares ofMeans, RepeatedPair[] linked)
    {
        double lost = 1 - (spreads.Sum(own => own.InverseCounts) / spreads.Sum(own => own.People)),
            k = ofMeans.PeopleCoefficient;
        var within = MeanSquare.Of(spreads.Sum(own => own.Squares), spreads.Sum(own => own.Within.DegreesOfFreedom));
        MeanSquare[] pairs = Array.FindAll(Array.ConvertAll(linked, pair => pair.WithinDifferences), pair => pair.DegreesOfFreedom > 0);
        (MeanSquare error, MeanSquare common) = (within, within);
        if (pairs.Length > 0)
        {
            double occasions = pairs.Max(pair => pair.DegreesOfFreedom);
            error = new(
                pairs.Sum(pair => pair.Value * pair.DegreesOfFreedom) / pairs.Sum(pair => pair.DegreesOfFreedom) / 2,
                (k - 1) * occasions
            );
            common = new((k * within.Value) - ((k - 1) * error.Value), occasions);
        }

        return ofMeans with
        {
            People = ofMeans.People.Plus(lost, common),
            Between = ofMeans.Between.Plus(lost, common),
            Error = ofMeans.Error.Plus(lost, error),
            Within = ofMeans.Within.Plus(lost, error),
            Raters = ofMeans.Raters.Plus(lost, error),
        };
    }
}
