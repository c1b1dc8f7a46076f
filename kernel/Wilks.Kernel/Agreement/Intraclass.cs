using MathNet.Numerics.Distributions;

namespace Wilks.Kernel;

/// <summary>
/// Shrout and Fleiss's (1979) correlations of one rating, with their F intervals. Tails that are not normal make a mean
/// square noisier than its degrees of freedom say, so those are divided by <paramref name="noise"/>.
/// </summary>
internal sealed class Intraclass(MeanSquares squares, double alpha, double noise = 1)
{
    // Satterthwaite's formula can give next to none when the correlation is negative, and there is then no interval.
    private const double FewestDegrees = 0.75;

    // The tail of a 95% interval is then right to a tenth of a per cent.
    private const int Draws = 20_000;

    /// <summary>ICC(1,1): each person may have other raters.</summary>
    public Bounded OneWay => OfRatio(Noisy(squares.Between), Noisy(squares.Within), squares.OneWayCoefficient, alpha);

    /// <summary>ICC(3,1): the raters' own means do not count as disagreement.</summary>
    public Bounded Consistency => OfRatio(Noisy(squares.People), Noisy(squares.Error), squares.PeopleCoefficient, alpha);

    /// <summary>ICC(2,1): they do. Its denominator has Satterthwaite's degrees of freedom.</summary>
    public Bounded Absolute
    {
        get
        {
            (double k, double n, MeanSquare error, MeanSquare raters) = (
                squares.PeopleCoefficient,
                squares.RatersCoefficient,
                Noisy(squares.Error),
                squares.Raters
            );
            double rho = AbsoluteOf(squares.People.Value, raters.Value, error.Value),
                ofRaters = k * rho * raters.Value,
                ofError = ((n * (1 + ((k - 1) * rho))) - (k * rho)) * error.Value,
                freedom =
                    Math.Pow(ofRaters + ofError, 2)
                    / ((ofRaters * ofRaters / raters.DegreesOfFreedom) + (ofError * ofError / error.DegreesOfFreedom));
            return Scaled(Noisy(squares.People), freedom, alpha).Map(people => AbsoluteOf(people, raters.Value, error.Value));
        }
    }

    /// <summary>The same with Tian and Cappelleri's (2004) interval, which also holds where a few raters differ much.</summary>
    public Bounded AbsoluteAmongAllRaters =>
        Math.Min(Noisy(squares.People).DegreesOfFreedom, Noisy(squares.Error).DegreesOfFreedom) > FewestDegrees
            ? Pivoted(AbsoluteOf)
            : Bounded.Unknown with
            {
                Estimate = Absolute.Estimate,
            };

    /// <summary>The SD of one person's ratings, if these raters are the only ones.</summary>
    public Bounded MeasurementError =>
        (squares.Disagreement with { DegreesOfFreedom = Math.Max(1, Noisy(squares.Disagreement).DegreesOfFreedom) })
            .Interval(alpha)
            .Map(Math.Sqrt);

    /// <summary>The same for raters who are drawn at random, √(σr² + σe²), with the same pivot as ICC(2,1).</summary>
    public Bounded MeasurementErrorAmongAllRaters =>
        Pivoted((_, raters, error) => Math.Sqrt(error + ((raters - error) / squares.RatersCoefficient))) with
        {
            Estimate = MeasurementError.Estimate,
        };

    /// <summary>The correlation that a ratio of mean squares gives, with k ratings of each person.</summary>
    public static Bounded OfRatio(MeanSquare people, MeanSquare error, double k, double alpha) =>
        Scaled(people, error.DegreesOfFreedom, alpha).Map(value => (value - error.Value) / (value + ((k - 1) * error.Value)));

    /// <summary>Spearman and Brown's correlation of the mean of a person's ratings. It has no value where one rating's is -1/(k - 1) or less.</summary>
    public Bounded OfMean(Bounded single)
    {
        double k = squares.RatingsPerPerson;
        return single.Map(rho => 1 + ((k - 1) * rho) > Tolerances.Typed ? k * rho / (1 + ((k - 1) * rho)) : double.NaN);
    }

    /// <summary>A mean square, divided and multiplied by the critical values of its ratio to another.</summary>
    private static Bounded Scaled(MeanSquare square, double other, double alpha)
    {
        double own = square.DegreesOfFreedom;
        return Math.Min(own, other) > FewestDegrees && double.IsFinite(own + other)
            ? new(
                square.Value,
                square.Value / FRatio.CriticalValue(own, other, alpha / 2),
                square.Value * FRatio.CriticalValue(other, own, alpha / 2)
            )
            : Bounded.Unknown with
            {
                Estimate = square.Value,
            };
    }

    /// <summary>The quantiles of a figure of the mean squares of people, raters and error, each times df/χ². The draws are always the same.</summary>
    private Bounded Pivoted(Func<double, double, double, double> figure)
    {
        // χ²/df is this gamma variable. Math.NET's own chi-square sums df squares, and so would take as long as N is large.
        var random = new Random(1);
        double Divisor(double freedom) => Gamma.Sample(random, freedom / 2, freedom / 2);
        double Draw(MeanSquare square) => square.Value / Divisor(Math.Max(square.DegreesOfFreedom, FewestDegrees));
        double estimate = figure(squares.People.Value, squares.Raters.Value, squares.Error.Value);
        if (!double.IsFinite(estimate))
        {
            return Bounded.Unknown;
        }

        double[] draws = Vectors.Tabulate(Draws, _ =>
            figure(Draw(Noisy(squares.People)), Draw(squares.Raters), Draw(Noisy(squares.Error)))
        );
        Array.Sort(draws);
        int tail = (int)(alpha / 2 * Draws);
        return new(estimate, Math.Min(estimate, draws[tail]), Math.Max(estimate, draws[^(tail + 1)]));
    }

    private MeanSquare Noisy(MeanSquare square) => square.WithNoise(noise);

    private double AbsoluteOf(double people, double raters, double error)
    {
        (double k, double n) = (squares.PeopleCoefficient, squares.RatersCoefficient);
        return n * (people - error) / ((n * people) + (k * raters) + (((k * n) - k - n) * error));
    }
}
