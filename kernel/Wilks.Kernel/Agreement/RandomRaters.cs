using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Wilks.Kernel;

/// <summary>
/// Two methods that read each person so many times, with normal scores. People's true values have the SD 1, and move by
/// <paramref name="Movement"/> between occasions. Each method has a bias of its own for each person, and an error.
/// </summary>
internal sealed record RandomRepeats(int[] Readings, double Movement, double Bias, double OwnBias, double[] Errors)
{
    public double UpperLimit => Bias + (PairFigures.Z * Math.Sqrt((2 * OwnBias * OwnBias) + Vectors.Dot(Errors, Errors)));

    /// <summary>ICC(3,1) for single readings.</summary>
    public double Consistency =>
        (1 + (Movement * Movement)) / (1 + (Movement * Movement) + (OwnBias * OwnBias) + (Vectors.Dot(Errors, Errors) / 2));

    /// <summary>A row for each occasion, in order of person.</summary>
    public double[][] Rows(Random random)
    {
        double Draw(double sd) => sd * Normal.Sample(random, 0, 1);
        double[][] Of(int readings)
        {
            double truth = Draw(1);
            double[] levels = [truth + Bias + Draw(OwnBias), truth + Draw(OwnBias)];
            double[] Read(double moved) => Vectors.Tabulate(2, j => levels[j] + moved + Draw(Errors[j]));
            return Vectors.Tabulate(readings, _ => Read(Draw(Movement)));
        }

        return [.. Readings.SelectMany(Of)];
    }
}

/// <summary>
/// Two methods whose differences have a known law, of mean 0 and variance 1. A share of that variance is each person's own, and is normal.
/// True values have the SD 3, and move by twice as much within a person. The first method reads <paramref name="Slope"/> times the true value.
/// </summary>
internal sealed record RandomDifferences(int[] Readings, ScoreLaw Law, double OwnShare, double Slope = 1)
{
    // A quantile of so many draws is right to about a hundredth of an SD.
    private const int Draws = 200_000;

    /// <summary>The 2.5% and 97.5% quantiles of the differences, if the slope is 1.</summary>
    public double[] Limits()
    {
        Random random = Replicates.Stream(0, 0);
        double[] differences = Vectors.Tabulate(Draws, _ => Own(random) + Error(random));
        return [ArrayStatistics.QuantileInplace(differences, 0.025), ArrayStatistics.QuantileInplace(differences, 0.975)];
    }

    /// <summary>A row for each reading, in order of person.</summary>
    public double[][] Rows(Random random)
    {
        double[][] Of(int readings)
        {
            (double level, double own) = (Normal.Sample(random, 0, 3), Own(random));
            double[] Read(double truth, double difference) => [(Slope * truth) + (difference / 2), truth - (difference / 2)];
            return Vectors.Tabulate(readings, _ => Read(level + (readings > 1 ? Normal.Sample(random, 0, 6) : 0), own + Error(random)));
        }

        return [.. Readings.SelectMany(Of)];
    }

    private double Own(Random random) => Normal.Sample(random, 0, Math.Sqrt(OwnShare));

    private double Error(Random random) => Math.Sqrt(1 - OwnShare) * ScoreLaws.Row(Law, random, 1, 0, null)[0];
}

/// <summary>Raters who each know a person's category with the chance <paramref name="Skill"/>, and otherwise guess by the categories' shares.</summary>
internal sealed record RandomRaters(int People, int Raters, double[] Shares, double Skill, double Missing)
{
    /// <summary>Cohen's and Fleiss's kappa and Krippendorff's alpha all estimate this, with any weights.</summary>
    public double Kappa => Skill * Skill;

    public double Agreement => Kappa + ((1 - Kappa) * Vectors.Dot(Shares, Shares));

    public double Ac1 => 1 - ((1 - Agreement) / (1 - ((1 - Vectors.Dot(Shares, Shares)) / (Shares.Length - 1))));

    public double[][] Rows(Random random)
    {
        double Rating(int truth) =>
            random.NextDouble() < Missing ? double.NaN
            : random.NextDouble() < Skill ? truth
            : Categorical.Sample(random, Shares);
        double[] Rate(int truth) => Vectors.Tabulate(Raters, _ => Rating(truth));
        return Vectors.Tabulate(People, _ => Rate(Categorical.Sample(random, Shares)));
    }
}

/// <summary>Raters who are drawn at random, each with a severity of their own. People have the SD 2, and errors the SD 1.</summary>
internal sealed record RandomJudges(int People, int Raters, double Severity, ScoreLaw Law)
{
    public double MeasurementError => double.Hypot(1, Severity);

    public double[][] Rows(Random random)
    {
        double[] severities = Vectors.Tabulate(Raters, _ => Normal.Sample(random, 0, Severity));
        double[] Rate(double truth) => Array.ConvertAll(severities, own => truth + own + ScoreLaws.Row(Law, random, 1, 0, null)[0]);
        return Vectors.Tabulate(People, _ => Rate(Normal.Sample(random, 0, 2)));
    }
}
