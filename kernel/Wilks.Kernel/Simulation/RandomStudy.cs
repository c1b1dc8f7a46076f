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

    /// <summary>By 0.4 standard deviations.</summary>
    SlightlyHigher,

    /// <summary>Six people read 6 to 30 standard deviations too low, as when a device fails.</summary>
    FailsForSix,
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

    /// <summary>
    /// From 50 to 2,000 people, in groups whose sizes differ by up to five times. Each group has six people or more for each
    /// form. Normal scores and no gaps are twice as likely as the other choices, and three studies in ten have typos.
    /// </summary>
    public static RandomStudy Draw(Random random, int groups, int fewestForms)
    {
        double LogUniform(double low, double high) => low * Math.Pow(high / low, random.NextDouble());
        T Pick<T>(T[] choices) => choices[random.Next(choices.Length)];
        double total = LogUniform(50, 2000);
        double[] shares = Vectors.Tabulate(groups, _ => LogUniform(1, 5));
        int[] people = Array.ConvertAll(shares, share => Math.Max(25, (int)(total * share / shares.Sum())));
        int forms = Math.Max(fewestForms, Math.Min(people.Min() / 6, (int)LogUniform(2, 11)));
        bool hasOtherUnits = random.Next(2) == 0;
        return new(
            people,
            forms,
            Pick([ScoreLaw.Normal, .. Enum.GetValues<ScoreLaw>()]),
            0.2 + (0.65 * random.NextDouble()),
            Pick([Gaps.None, .. Enum.GetValues<Gaps>()]),
            Pick([0, 0, 0, 0, 0, 0, 0, 1, 1, 2]),
            hasOtherUnits ? LogUniform(1e-4, 1e6) : 1,
            hasOtherUnits ? LogUniform(1, 1e5) : 0
        )
        {
            Departing = forms - 1 - random.Next(Math.Min(2, forms - 1)),
        };
    }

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

        foreach ((int person, double[] row) in rows[..People[0]].Index())
        {
            row[Departing] = departure switch
            {
                Departure.TwoSdsHigher => row[Departing] + 2,
                Departure.FourTimesTheSd => 4 * row[Departing],
                Departure.SlightlyHigher => row[Departing] + 0.4,
                Departure.FailsForSix when person < 6 => row[Departing] - ContinuousUniform.Sample(random, 6, 30),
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

    /// <summary>Rows of one group, with each order's forms in turn. People take them in up to four rotations, unequally often, and gain 0.5 SD over the places.</summary>
    public (double[][] Rows, int[][] Orders) InOrders(Random random, Departure departure)
    {
        double[][] rows = Rows(random, departure);
        int rotations = Math.Min(Forms, 4);
        var shares = new Categorical(Vectors.Tabulate(rotations, _ => Math.Pow(3, random.NextDouble())), random);
        int[] turns = Vectors.Tabulate(rows.Length, person => person < 2 * rotations ? person % rotations : shares.Sample());
        int[][] orders = Array.ConvertAll(turns, turn => Vectors.Tabulate(Forms, place => (place + turn) % Forms));
        foreach ((double[] row, int[] order) in rows.Zip(orders))
        {
            for (int place = 0; place < Forms; place++)
            {
                row[order[place]] += 0.5 * Unit * Math.Sqrt(place / (Forms - 1.0));
            }
        }

        return (rows, orders);
    }

    /// <summary>The 97.5% quantile of the difference of two forms.</summary>
    public double UpperLimit()
    {
        var many = new RandomStudy([50_000], 2, Law, Correlation, Gaps.None, 0, Unit, 0);
        double[] differences = Array.ConvertAll(many.Rows(new Random(1), Departure.None), row => row[0] - row[1]);
        return MathNet.Numerics.Statistics.ArrayStatistics.QuantileInplace(differences, 0.975);
    }

    /// <summary>The same study in so many clusters for each group. Their sizes differ by up to five times, and none is empty.</summary>
    public RandomStudy InClusters(Random random, int each)
    {
        IEnumerable<int> OfGroup(int people, int group)
        {
            var sizes = new Categorical(Vectors.Tabulate(each, _ => Math.Pow(5, random.NextDouble())), random);
            return Vectors.Tabulate(people, person => (group * each) + (person < each ? person : sizes.Sample()));
        }

        return this with
        {
            Clusters = [.. People.SelectMany(OfGroup)],
            ClusterShare = 0.05 + (0.25 * random.NextDouble()),
        };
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
