namespace Wilks.Kernel;

/// <summary>
/// Two methods that read each person many times, in two levels: the people's means, and the scatter within them. The difference
/// of two single readings has the variance Var(d̄) + (1 - 1/m) w, for the harmonic mean m of the counts (Bland and Altman 1999,
/// section 5). If readings are linked, w is the variance of the differences within people; otherwise each method adds its own.
/// </summary>
internal sealed class RepeatedPair
{
    private readonly Person[] people;
    private readonly Spread[] firsts,
        seconds;
    private readonly Spread[]? differences;

    public RepeatedPair(Person[] all, int first, int second, bool areLinked)
    {
        Func<double[], double> Reading(int own, int other) => scores => areLinked && double.IsNaN(scores[other]) ? double.NaN : scores[own];
        (Spread[] a, Spread[] b) = (
            Array.ConvertAll(all, person => person.Of(Reading(first, second))),
            Array.ConvertAll(all, person => person.Of(Reading(second, first)))
        );
        int[] both = Array.FindAll(Vectors.Indices(all.Length), i => a[i].Count > 0 && b[i].Count > 0);
        (people, firsts, seconds) = (
            Array.ConvertAll(both, i => all[i]),
            Array.ConvertAll(both, i => a[i]),
            Array.ConvertAll(both, i => b[i])
        );
        differences = areLinked ? Array.ConvertAll(people, person => person.Of(scores => scores[first] - scores[second])) : null;
        Means = Vectors.Tabulate(people.Length, i => new Reading(firsts[i].Mean, seconds[i].Mean, people[i].Weight));
        Count = Math.Round(people.Sum(person => person.Weight));
    }

    /// <summary>The number of people who have both.</summary>
    public double Count { get; }

    /// <summary>Each one's mean by each method.</summary>
    public Reading[] Means { get; }

    public Moments MomentsOfMeans => field ??= PairedReadings.MomentsOf(Means, reading => reading.First, reading => reading.Second);

    /// <summary>The variance of linked differences within people; without degrees of freedom if they are not linked.</summary>
    public MeanSquare WithinDifferences => MeanSquare.Within(people, differences ?? []);

    /// <summary>The ratio of the error variances of the people's means, where replicates are not linked; otherwise NaN.</summary>
    public double ErrorRatio =>
        differences is null
            ? MeanSquare.Within(people, firsts).Value
                * (1 - ShareLost(firsts))
                / (MeanSquare.Within(people, seconds).Value * (1 - ShareLost(seconds)))
            : double.NaN;

    /// <summary>The log of the p-value that linked readings do not rise and fall together within people; NaN if nothing shows it.</summary>
    public double LogPOfLink()
    {
        (double a, double b, MeanSquare d) = (
            MeanSquare.Within(people, firsts).Value,
            MeanSquare.Within(people, seconds).Value,
            WithinDifferences
        );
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
        PairFigures ofMeans = exact.Of(means);
        var between = new MeanSquare(ofMeans.Sd * ofMeans.Sd, Count - 1);
        double Excess(Reading own) => (Math.Pow(own.Difference - ofMeans.Bias.Estimate, 2) - between.Value) / (Count - 1);
        between = allowsForTails ? between.NoSurerThan(ErrorOf(Array.ConvertAll(Means, Excess))) : between;
        Bounded Within(Spread[] spreads)
        {
            MeanSquare pooled = MeanSquare.Within(people, spreads);
            double Influence(Spread own) => (own.Squares - (own.Freedom * pooled.Value)) / pooled.DegreesOfFreedom;
            MeanSquare used = allowsForTails ? pooled.NoSurerThan(ErrorOf(Array.ConvertAll(spreads, Influence))) : pooled;
            return pooled.DegreesOfFreedom > 0 ? used.Interval(exact.Alpha).Times(ShareLost(spreads)) : new(0, 0, 0);
        }

        (Bounded first, Bounded second) = (Within(firsts), Within(seconds));
        Bounded within = differences is null ? first.Plus(second) : Within(differences),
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

    private StandardError ErrorOf(double[] influences) => SandwichErrors.OfUnits(influences, i => people[i].Weight);

    /// <summary>The share 1 - 1/m of the variance within people that their means have lost.</summary>
    private double ShareLost(Spread[] spreads) => 1 - (people.Zip(spreads, (person, own) => person.Weight / own.Count).Sum() / Count);
}
