using System.Runtime.CompilerServices;

namespace Wilks.Kernel;

/// <summary>What one column's values show without any fit: whether they are few, and whether they pile up at either end.</summary>
internal sealed class ColumnValues
{
    /// <summary>Distinct values are counted only until there are more than a rating scale has.</summary>
    public const int MostOfRatingScale = 7;

    private readonly List<double> distinct = [];
    private double lowest = double.PositiveInfinity,
        highest = double.NegativeInfinity;

    public int Distinct => distinct.Count;

    public double People { get; private set; }

    /// <summary>The number of people who have the lowest score.</summary>
    public double AtFloor { get; private set; }

    public double AtCeiling { get; private set; }

    public static ColumnValues[] Of(Row[] rows, int columns)
    {
        ColumnValues[] each = Vectors.Tabulate(columns, _ => new ColumnValues());
        foreach (Row row in rows)
        {
            ReadOnlySpan<double> scores = row.Values;
            for (int j = 0; j < columns; j++)
            {
                each[j].Add(scores[j], row.Weight);
            }
        }

        return each;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(double score, double weight)
    {
        if (double.IsNaN(score))
        {
            return;
        }

        People += weight;
        if (score <= lowest)
        {
            (lowest, AtFloor) = (score, weight + (score == lowest ? AtFloor : 0));
        }

        if (score >= highest)
        {
            (highest, AtCeiling) = (score, weight + (score == highest ? AtCeiling : 0));
        }

        if (distinct.Count <= MostOfRatingScale && !distinct.Contains(score))
        {
            distinct.Add(score);
        }
    }
}
