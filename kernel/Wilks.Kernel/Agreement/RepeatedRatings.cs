namespace Wilks.Kernel;

/// <summary>All the methods of a study with replicates: the people's means, and what single readings have beside those.</summary>
internal sealed class RepeatedRatings
{
    private readonly Person[] people;

    // By method, and then by person.
    private readonly Spread[][] spreads;

    public RepeatedRatings(Person[] people, int methods)
    {
        this.people = people;
        spreads = Vectors.Tabulate(methods, j => Array.ConvertAll(people, person => person.Of(scores => scores[j])));
        Means = Vectors.Tabulate(people.Length, i => new Row(
            0,
            Array.ConvertAll(spreads, own => own[i].Mean),
            people[i].Weight,
            people[i].Weight
        ));
    }

    public Row[] Means { get; }

    /// <summary>One method's variance within people. Real people also show how noisy it is, if that is to be allowed for.</summary>
    public MeanSquare Within(int method, bool allowsForTails)
    {
        MeanSquare pooled = MeanSquare.Within(people, spreads[method]);
        double[] influences = Array.ConvertAll(spreads[method], own =>
            (own.Squares - (own.Freedom * pooled.Value)) / pooled.DegreesOfFreedom
        );
        return allowsForTails ? pooled.NoSurerThan(SandwichErrors.OfUnits(influences, i => people[i].Weight)) : pooled;
    }

    /// <summary>The one-way correlation of two of one method's readings of a person, with its F interval.</summary>
    public Bounded SelfAgreement(int method, double alpha, bool allowsForTails)
    {
        (double Weight, Spread Own)[] read =
        [
            .. people.Select(person => person.Weight).Zip(spreads[method]).Where(each => each.Second.Count > 0),
        ];
        double count = read.Sum(each => each.Weight),
            readings = read.Sum(each => each.Weight * each.Own.Count),
            mean = read.Sum(each => each.Weight * each.Own.Count * each.Own.Mean) / readings,
            size = (readings - (read.Sum(each => each.Weight * each.Own.Count * each.Own.Count) / readings)) / (count - 1);
        var between = MeanSquare.Of(read.Sum(each => each.Weight * each.Own.Count * Math.Pow(each.Own.Mean - mean, 2)), count - 1);
        return Intraclass.OfRatio(between, Within(method, allowsForTails), size, alpha);
    }

    /// <summary>
    /// The mean squares that single readings would have, from those of the people's means. Each gains the share 1 - 1/m of its
    /// counterpart within people. Linked readings share part of that, so their error is half the variance of their differences.
    /// </summary>
    public MeanSquares OfSingleReadings(MeanSquares ofMeans, RepeatedPair[] linked)
    {
        (double Weight, Spread Own)[] cells =
        [
            .. spreads.SelectMany(own => people.Select(person => person.Weight).Zip(own)).Where(cell => cell.Second.Count > 0),
        ];
        double lost = 1 - (cells.Sum(cell => cell.Weight / cell.Own.Count) / cells.Sum(cell => cell.Weight)),
            k = ofMeans.PeopleCoefficient;
        var within = MeanSquare.Of(cells.Sum(cell => cell.Weight * cell.Own.Squares), cells.Sum(cell => cell.Weight * cell.Own.Freedom));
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
