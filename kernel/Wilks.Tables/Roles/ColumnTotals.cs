using Wilks.Kernel;

namespace Wilks.Tables;

/// <summary>What a row holds if it is a statistic of other rows, and the chance that a person's scores would match as well.</summary>
internal sealed record Explanation(string Statistic, double Chance);

/// <summary>Each column's count, mean, scatter and range so far: all that a spreadsheet's last rows may hold.</summary>
internal sealed class ColumnTotals(Table table, int[] scores)
{
    private const int FewestRows = 3;

    private readonly int width = scores.Length;
    private readonly double[] steps = new double[scores.Length];
    private readonly double[] counts = new double[scores.Length],
        means = new double[scores.Length],
        scatters = new double[scores.Length],
        lowest = Vectors.Filled(scores.Length, double.PositiveInfinity),
        highest = Vectors.Filled(scores.Length, double.NegativeInfinity);

    public void Add(ReadOnlySpan<double> row)
    {
        for (int j = 0; j < width; j++)
        {
            if (!double.IsNaN(row[j]))
            {
                Add(j, 1, row[j], 0, row[j], row[j]);
            }
        }
    }

    public void Add(Moments moments, ReadOnlySpan<double> least, ReadOnlySpan<double> most)
    {
        for (int j = 0; j < width; j++)
        {
            Add(j, moments.Count, moments.Mean[j], moments.HasScatter ? moments.ScatterMatrix[j, j] : 0, least[j], most[j]);
        }
    }

    /// <summary>The statistic that a row matches in every score that it has, to the decimals that it shows; null if there is none.</summary>
    public Explanation? Explain(double[] row)
    {
        int[] filled = Array.FindAll(Vectors.Indices(width), j => !double.IsNaN(row[j]));
        if (filled.Length == 0 || Array.Exists(filled, j => counts[j] < FewestRows))
        {
            return null;
        }

        // A person matches a value among the scores with a chance near the rounding over the spread, and hardly one that is no score.
        const double Hardly = 1e-4;
        double Window(int j) => Rounding(row[j]) + (2 * Tolerances.Typed * Math.Abs(row[j]));
        double Among(int j) => IsFiner(j, row[j]) ? Hardly : Math.Min(1, Window(j) / (2.5 * Sd(j, 1)));
        double Beyond(int j) => counts[j] > FewestRows && (row[j] > highest[j] || row[j] < lowest[j]) ? Hardly : Among(j);
        Explanation? Match(string name, Func<int, double> statistic, Func<int, double> chance)
        {
            bool Matches(int j) => Math.Abs(row[j] - statistic(j)) <= Window(j) / 2;
            return Array.TrueForAll(filled, Matches)
                ? new(name, Math.Exp(Vectors.Sum(Array.ConvertAll(filled, j => Math.Log(chance(j))))))
                : null;
        }

        return Match("averages", j => means[j], Among)
            ?? Match("totals", j => counts[j] * means[j], Beyond)
            ?? Match("standard deviations", j => Sd(j, 1), Among)
            ?? Match("standard deviations", j => Sd(j, 0), Among)
            ?? Match("standard errors", j => Sd(j, 1) / Math.Sqrt(counts[j]), Among)
            ?? Match("variances", j => scatters[j] / (counts[j] - 1), Among)
            ?? Match("counts", j => counts[j], _ => 1)
            ?? Match("maxima", j => highest[j], _ => 1)
            ?? Match("minima", j => lowest[j], _ => 1);
    }

    /// <summary>The unit of a number's last decimal.</summary>
    public static double Rounding(double value)
    {
        int decimals = 0;
        while (decimals < 15 && Math.Round(value, decimals) != value)
        {
            decimals++;
        }

        return Math.Pow(10, -decimals);
    }

    /// <summary>Whether some of a row's numbers have more decimals than scores have there.</summary>
    public bool IsFiner(double[] row)
    {
        for (int j = 0; j < width; j++)
        {
            if (IsFiner(j, row[j]))
            {
                return true;
            }
        }

        return false;
    }

    private bool IsFiner(int j, double value)
    {
        // Scores have as many decimals as three of the first ones show.
        const int Fewest = 5,
            Most = 40;
        if (steps[j] == 0)
        {
            double[] first = [.. table[scores[j]].Numbers.Where(double.IsFinite).Take(Most).Select(Rounding).Order()];
            steps[j] = first.Length < Fewest ? double.NaN : first[Math.Min(2, first.Length / 4)];
        }

        double units = value / steps[j];
        return Math.Abs(units - Math.Round(units)) > Tolerances.Typed * Math.Abs(units);
    }

    private double Sd(int j, int lost) => Math.Sqrt(scatters[j] / (counts[j] - lost));

    private void Add(int j, double count, double mean, double scatter, double low, double high)
    {
        double gap = mean - means[j],
            share = count / (counts[j] + count);
        scatters[j] += scatter + (counts[j] * share * gap * gap);
        means[j] += share * gap;
        counts[j] += count;
        lowest[j] = low < lowest[j] ? low : lowest[j];
        highest[j] = high > highest[j] ? high : highest[j];
    }
}
