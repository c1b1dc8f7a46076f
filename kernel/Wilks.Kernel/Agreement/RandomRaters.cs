using MathNet.Numerics.Distributions;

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
