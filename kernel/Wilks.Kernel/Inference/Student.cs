using System.Collections.Concurrent;

namespace Wilks.Kernel;

/// <summary>|t|, with its degrees of freedom.</summary>
internal sealed record Studentised(double Size, double Freedom)
{
    public bool IsKnown => double.IsFinite(Size * Size) && Freedom >= 1;

    /// <summary>Two-sided; NaN if the error is unknown.</summary>
    public double LogP => IsKnown ? FRatio.LogUpperTail(1, Freedom, Size * Size) : double.NaN;
}

/// <summary>Student's law with at most so many degrees of freedom, and fewer where an error's own noise leaves fewer.</summary>
internal sealed record Student(double MostFreedom)
{
    // Our own bound, from simulation.
    private const double SkewedPeoplePerDegree = 6;

    // Copies share these. Degrees of freedom are whole, so that many contrasts share one quantile.
    private readonly ConcurrentDictionary<(double Freedom, double Level), double> quantiles = [];

    /// <summary>For one sample. A skewed one that lacks its tail has errors that are too small, and cannot show it.</summary>
    public Student ForPeople(double people, bool isSkewed) =>
        this with
        {
            MostFreedom = Math.Min(people - 1, isSkewed ? 2 + (people / SkewedPeoplePerDegree) : people),
        };

    /// <summary>Satterthwaite's, for the first of some groups against the average of the others.</summary>
    public Student ForGroups(double[] variances, double[] people, bool areSkewed)
    {
        double[] parts = Vectors.Tabulate(people.Length, g => variances[g] / people[g] / (g == 0 ? 1 : Math.Pow(people.Length - 1, 2)));
        return this with
        {
            MostFreedom =
                Math.Pow(parts.Sum(), 2) / parts.Select((part, g) => part * part / ForPeople(people[g], areSkewed).MostFreedom).Sum(),
        };
    }

    /// <summary>Half the width of an interval that misses with this chance.</summary>
    public double Reach(StandardError error, double level) =>
        quantiles.GetOrAdd((Freedom(error), level), key => FRatio.TwoSidedT(key.Freedom, key.Level)) * error.Value;

    public Studentised Of(double estimate, StandardError error) => new(Math.Abs(estimate / error.Value), Freedom(error));

    /// <summary>Rounding must not cost a degree.</summary>
    private double Freedom(StandardError error) => Math.Floor(Math.Min(MostFreedom, error.DegreesOfFreedom) + Tolerances.Typed);
}
