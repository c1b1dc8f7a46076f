namespace Wilks.Kernel;

/// <summary>
/// Two methods that read each person many times, in two levels: the people's means, and the scatter within them. The difference
/// of two single readings has the variance Var(d̄) + (1 - 1/m) w, for the harmonic mean m of the counts (Bland and Altman 1999,
/// section 5). If readings are linked, w is the variance of the differences within people; otherwise each method adds its own.
/// </summary>
internal sealed class RepeatedPair
{
    private readonly Person[] people;
    private readonly Spreads firsts,
        seconds;

    public RepeatedPair(Person[] all, int first, int second, bool areLinked)
    {
        var (ofFirst, ofSecond) = (Reading(first, second, areLinked), Reading(second, first, areLinked));
        bool Has(Person person) => HasBoth(person, first, second, areLinked);
        people = Array.TrueForAll(all, Has) ? all : Array.FindAll(all, Has);
        (firsts, seconds) = (new(people, ofFirst), new(people, ofSecond));
        Differences = areLinked ? new(people, scores => scores[first] - scores[second]) : null;
        Count = Math.Round(people.Sum(person => person.Weight));
    }

    /// <summary>The number of people who have both.</summary>
    public double Count { get; }

    /// <summary>Null unless the readings are linked.</summary>
    public Spreads? Differences { get; }

    public bool AreLinked => Differences is not null;

    /// <summary>Each one's mean by each method.</summary>
    public Reading[] Means =>
        field ??= Vectors.Tabulate(people.Length, i => new Reading(firsts[i].Mean, seconds[i].Mean, people[i].Weight, people[i].Cluster));

    public Moments MomentsOfMeans => field ??= PairedReadings.MomentsOf(Means);

    /// <summary>The variance of linked differences within people; without degrees of freedom if they are not linked.</summary>
    public MeanSquare WithinDifferences => Differences?.Within ?? MeanSquare.Of(0, 0);

    /// <summary>The ratio of the error variances of the people's means, where replicates are not linked; otherwise NaN.</summary>
    public double ErrorRatio =>
        Differences is null ? firsts.Within.Value * (1 - firsts.ShareLost) / (seconds.Within.Value * (1 - seconds.ShareLost)) : double.NaN;

    /// <summary>The <see cref="Count"/> that such a pair would have.</summary>
    public static double CountOf(Person[] all, int first, int second, bool areLinked) =>
        all.Sum(person => HasBoth(person, first, second, areLinked) ? person.Weight : 0);

    /// <summary>The log of the p-value that linked readings do not rise and fall together within people; NaN if nothing shows it.</summary>
    public double LogPOfLink()
    {
        (double a, double b, MeanSquare d) = (firsts.Within.Value, seconds.Within.Value, WithinDifferences);
        double squared = Math.Pow((a + b - d.Value) / 2, 2) / (a * b),
            freedom = d.DegreesOfFreedom - 1;
        return !(freedom >= 1 && a * b > 0) ? double.NaN
            : d.Value >= a + b ? 0
            : squared >= 1 ? double.NegativeInfinity
            : FRatio.LogUpperTail(1, freedom, freedom * squared / (1 - squared));
    }

    /// <summary>Zou's (2013) intervals, which count people. Real people also show how noisy each variance is, if that is to be allowed for.</summary>
    public PairFigures Figures(ExactPairs exact, bool allowsForTails)
    {
        Moments means = MomentsOfMeans;
        PairFigures ofMeans =
            allowsForTails && people[0].Cluster >= 0 ? ResampledPair.WithBias(exact.Of(means), Means, exact.Alpha) : exact.Of(means);
        var between = new MeanSquare(ofMeans.Sd * ofMeans.Sd, Count - 1);
        double Excess(Reading own) => (Math.Pow(own.Difference - ofMeans.Bias.Estimate, 2) - between.Value) / (Count - 1);
        between = allowsForTails ? between.NoSurerThan(Person.ErrorOf(people, Array.ConvertAll(Means, Excess))) : between;
        Bounded Within(Spreads own) =>
            own.Within.DegreesOfFreedom > 0 ? own.WithinFor(allowsForTails).Interval(exact.Alpha).Times(own.ShareLost) : new(0, 0, 0);
        (Bounded first, Bounded second) = (Within(firsts), Within(seconds));
        Bounded within = Differences is null ? first.Plus(second) : Within(Differences),
            sd = between.Interval(exact.Alpha).Plus(within).Map(variance => Math.Sqrt(Math.Max(0, variance)));

        // The covariances of single readings, with divisor N.
        double shared = (first.Estimate + second.Estimate - within.Estimate) / 2;
        Dense total = means.ScatterMatrix.Scaled(1 / Count);
        total.Add(1, new Dense(2, 2, [first.Estimate, shared, shared, second.Estimate]));
        return ofMeans with
        {
            Sd = sd.Estimate,
            LowerLimit = ofMeans.Bias.Plus(sd.Times(-PairFigures.Z)),
            UpperLimit = ofMeans.Bias.Plus(sd.Times(PairFigures.Z)),
            Concordance = exact.Concordance(Count, total, ofMeans.Bias.Estimate),
        };
    }

    private static Func<ArraySegment<double>, double> Reading(int own, int other, bool areLinked) =>
        scores => areLinked && double.IsNaN(scores[other]) ? double.NaN : scores[own];

    private static bool HasBoth(Person person, int first, int second, bool areLinked)
    {
        (bool hasFirst, bool hasSecond, bool hasPair) = (false, false, false);
        foreach (Row occasion in person.Occasions.AsSpan())
        {
            (bool a, bool b) = (!double.IsNaN(occasion.Values[first]), !double.IsNaN(occasion.Values[second]));
            (hasFirst, hasSecond, hasPair) = (hasFirst || a, hasSecond || b, hasPair || (a && b));
        }

        return areLinked ? hasPair : hasFirst && hasSecond;
    }
}
