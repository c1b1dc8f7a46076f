using MathNet.Numerics.Distributions;

namespace Wilks.Kernel;

internal enum Gaps
{
    None,

    /// <summary>At random places.</summary>
    Scattered,

    /// <summary>Those who score lowest on the first column lack the last.</summary>
    DropOut,

    /// <summary>Two people in three are each spared one of the last two columns.</summary>
    ByDesign,
}

/// <summary>How the last form of the first group departs from the rest.</summary>
internal enum Departure
{
    None,
    TwoSdsHigher,
    FourTimesTheSd,
}

/// <summary>A whole study with a known truth: parallel forms in groups that are alike, until a departure is added.</summary>
internal sealed record RandomStudy(
    int[] People,
    int Forms,
    ScoreLaw Law,
    double Correlation,
    Gaps Gaps,
    int Typos,
    double Unit,
    double Origin
)
{
    public int[] Groups => [.. People.SelectMany((people, group) => Enumerable.Repeat(group, people))];

    /// <summary>The column that departs. It is a random one of the last two, so that it may or may not be the one that people lack.</summary>
    public int Departing { get; init; } = Forms - 1;

    /// <summary>Each row's cluster from 0, if rows belong together.</summary>
    public int[]? Clusters { get; init; }

    /// <summary>The share of each score's variance that its cluster gives it.</summary>
    public double ClusterShare { get; init; }

    /// <summary>The rows, in order of group. A typo is a score that lies 10 to 100 standard deviations too high.</summary>
    public double[][] Rows(Random random, Departure departure)
    {
        double[][] rows = Array.ConvertAll(Groups, group =>
            ScoreLaws.Row(Law, random, Forms, Correlation, People.Length > 1 ? group : null)
        );
        if (Clusters is not null)
        {
            double[][] effects = Vectors.Tabulate(Clusters.Max() + 1, _ =>
                ScoreLaws.Row(ScoreLaw.Normal, random, Forms, Correlation, null)
            );
            foreach ((double[] row, int cluster) in rows.Zip(Clusters))
            {
                Vectors.Scale(row, Math.Sqrt(1 - ClusterShare));
                Vectors.AddMultiple(row, Math.Sqrt(ClusterShare), effects[cluster]);
            }
        }

        foreach (double[] row in rows[..People[0]])
        {
            row[Departing] = departure switch
            {
                Departure.TwoSdsHigher => row[Departing] + 2,
                Departure.FourTimesTheSd => 4 * row[Departing],
                _ => row[Departing],
            };
        }

        Blank(rows, random);
        for (int typo = 0; typo < Typos; typo++)
        {
            rows[random.Next(rows.Length)][random.Next(Forms)] += Math.Pow(10, 1 + random.NextDouble());
        }

        return Array.ConvertAll(rows, row => Array.ConvertAll(row, score => Origin + (Unit * score)));
    }

    private void Blank(double[][] rows, Random random)
    {
        double scattered = ContinuousUniform.Sample(random, 0.02, 0.15),
            leaving = ContinuousUniform.Sample(random, 0.1, 0.35);
        HashSet<double[]> lowest = [.. rows.OrderBy(row => row[0]).ThenBy(_ => random.Next()).Take((int)(leaving * rows.Length))];
        foreach (double[] row in rows)
        {
            int spared = Forms - 1 - random.Next(3);
            for (int j = 0; j < Forms; j++)
            {
                bool isMissing = Gaps switch
                {
                    Gaps.Scattered => random.NextDouble() < scattered,
                    Gaps.DropOut => j == Forms - 1 && lowest.Contains(row),
                    Gaps.ByDesign => j == spared && j >= Math.Max(1, Forms - 2),
                    _ => false,
                };
                row[j] = isMissing ? double.NaN : row[j];
            }
        }
    }
}
