namespace Wilks.Kernel;

/// <summary>How one reading varies within people. Each person's part is worked out when it is needed, since people may be millions.</summary>
internal sealed class Spreads
{
    private readonly Person[] people;
    private readonly Func<ArraySegment<double>, double> reading;

    public Spreads(Person[] people, Func<ArraySegment<double>, double> reading)
    {
        (this.people, this.reading) = (people, reading);
        (double squares, double freedom) = (0, 0);
        foreach (Person person in people)
        {
            if (person.Of(reading) is { Count: > 0 } own)
            {
                (squares, freedom) = (squares + (person.Weight * own.Squares), freedom + (person.Weight * own.Freedom));
                (People, InverseCounts) = (People + person.Weight, InverseCounts + (person.Weight / own.Count));
            }
        }

        (Squares, Within) = (squares, MeanSquare.Of(squares, freedom));
    }

    /// <summary>The number of people who have the reading.</summary>
    public double People { get; }

    /// <summary>The sum over them of 1/m, for m readings.</summary>
    public double InverseCounts { get; }

    public double Squares { get; }

    /// <summary>The variance within people, pooled over them.</summary>
    public MeanSquare Within { get; }

    /// <summary>The share 1 - 1/m of that variance that the people's means have lost, for the harmonic mean m.</summary>
    public double ShareLost => 1 - (InverseCounts / People);

    public Spread this[int person] => people[person].Of(reading);

    /// <summary>The same variance. Real people also show how noisy it is, if that is to be allowed for.</summary>
    public MeanSquare WithinFor(bool allowsForTails) => allowsForTails ? Within.NoSurerThan(Error()) : Within;

    /// <summary>Its sandwich error.</summary>
    public StandardError Error()
    {
        double Influence(Spread own) => (own.Squares - (own.Freedom * Within.Value)) / Within.DegreesOfFreedom;
        return Person.ErrorOf(people, Vectors.Tabulate(people.Length, i => Influence(this[i])));
    }
}
