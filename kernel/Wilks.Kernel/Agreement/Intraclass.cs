using MathNet.Numerics.Distributions;

namespace Wilks.Kernel;

/// <summary>
/// Shrout and Fleiss's (1979) correlations of one rating, with their F intervals. Tails that are not normal make a mean
/// square noisier than its degrees of freedom say, so those are divided by <paramref name="noise"/>.
/// </summary>
internal sealed class Intraclass(TwoWayAnova anova, double alpha, double noise = 1)
{
    // Satterthwaite's formula can give next to none when the correlation is negative, and there is then no interval.
    private const double FewestDegrees = 0.75;

    /// <summary>ICC(1,1): each person may have other raters.</summary>
    public Bounded OneWay => OfRatio(anova.Between, anova.Within, anova.OneWayCoefficient);

    /// <summary>ICC(3,1): the raters' own means do not count as disagreement.</summary>
    public Bounded Consistency => OfRatio(anova.People, anova.Error, anova.PeopleCoefficient);

    /// <summary>ICC(2,1): they do. Its denominator has Satterthwaite's degrees of freedom.</summary>
    public Bounded Absolute
    {
        get
        {
            (double k, double n, double error, double raters) = (
                anova.PeopleCoefficient,
                anova.RatersCoefficient,
                anova.Error.Value,
                anova.Raters.Value
            );
            double Given(double people) => n * (people - error) / ((n * people) + (k * raters) + (((k * n) - k - n) * error));
            double rho = Given(anova.People.Value),
                ofRaters = k * rho * raters,
                ofError = ((n * (1 + ((k - 1) * rho))) - (k * rho)) * error,
                freedom =
                    Math.Pow(ofRaters + ofError, 2)
                    / ((ofRaters * ofRaters / anova.Raters.DegreesOfFreedom) + (ofError * ofError / Freedom(anova.Error)));
            return Scaled(anova.People.Value, Freedom(anova.People), freedom).Map(Given);
        }
    }

    /// <summary>The same for scores that are not normal: ln F gets the variance and the t that the rows give it.</summary>
    public static Intraclass Robust(TwoWayAnova anova, double alpha, Row[] rows)
    {
        StandardError error = anova.LogRatioError(rows);
        double normal =
                Math.Sqrt((2 / anova.People.DegreesOfFreedom) + (2 / anova.Error.DegreesOfFreedom)) * -Normal.InvCDF(0, 1, alpha / 2),
            robust = error.Value * FRatio.TwoSidedT(Math.Min(error.DegreesOfFreedom, anova.People.DegreesOfFreedom), alpha);
        return new Intraclass(anova, alpha, Math.Max(1, Math.Pow(robust / normal, 2)));
    }

    /// <summary>Spearman and Brown's correlation of the mean of a person's ratings.</summary>
    public Bounded OfMean(Bounded single) =>
        single.Map(rho => anova.RatingsPerPerson * rho / Math.Max(0, 1 + ((anova.RatingsPerPerson - 1) * rho)));

    private double Freedom(MeanSquare square) => square.DegreesOfFreedom / noise;

    private Bounded OfRatio(MeanSquare people, MeanSquare error, double k) =>
        Scaled(people.Value, Freedom(people), Freedom(error)).Map(value => (value - error.Value) / (value + ((k - 1) * error.Value)));

    /// <summary>A mean square, divided and multiplied by the critical values of its ratio to another.</summary>
    private Bounded Scaled(double square, double own, double other) =>
        Math.Min(own, other) > FewestDegrees && double.IsFinite(own + other)
            ? new(square, square / FRatio.CriticalValue(own, other, alpha / 2), square * FRatio.CriticalValue(other, own, alpha / 2))
            : new(square, double.NaN, double.NaN);
}
