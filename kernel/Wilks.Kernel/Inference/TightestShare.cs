namespace Wilks.Kernel;

/// <summary>
/// The share q of a column's scores that varies least: those within a reach r of a centre. With d for a score's distance
/// from that centre, their variance is r² - E(r² - d²)₊/q, which also serves where scores are tied at the edge.
/// </summary>
internal sealed record TightestShare(double Share, double Centre, double Reach, double Variance)
{
    /// <summary>How fast the variance grows with the share.</summary>
    public double ByShare => ((Reach * Reach) - Variance) / Share;

    /// <summary>Slides a window over the sorted scores.</summary>
    public static TightestShare Of(Row[] rows, int column, double share)
    {
        Row[] having = Array.FindAll(rows, row => !double.IsNaN(row.Values[column]));
        double[] scores = Array.ConvertAll(having, row => row.Values[column]),
            weights = Array.ConvertAll(having, row => row.Weight);
        Array.Sort(scores, weights);
        double people = Vectors.Sum(weights),
            median = scores[scores.Length / 2];

        (double weight, double sum, double squares) = (0, 0, 0);
        void Add(int i, double times)
        {
            double gap = scores[i] - median;
            (weight, sum, squares) = (weight + times, sum + (times * gap), squares + (times * gap * gap));
        }

        (double least, double centre, double reach) = (double.PositiveInfinity, median, 0);
        for (int first = 0, last = 0; last < scores.Length; last++)
        {
            Add(last, weights[last]);
            for (; first <= last && weight >= share * people; first++)
            {
                double variance = (squares / weight) - Math.Pow(sum / weight, 2);
                if (variance < least)
                {
                    (least, centre) = (variance, median + (sum / weight));
                    reach = Math.Max(centre - scores[first], scores[last] - centre);
                }

                Add(first, -weights[first]);
            }
        }

        double[] depths = Array.ConvertAll(scores, score => Depth(score - centre, reach));
        return new(share, centre, reach, (reach * reach) - (Vectors.Dot(depths, weights) / people / share));
    }

    /// <summary>What one score adds to the variance, times the number of people. The centre and the reach are at an optimum, and so add nothing.</summary>
    public double Influence(double score) => (Reach * Reach) - Variance - (Depth(score - Centre, Reach) / Share);

    private static double Depth(double distance, double reach) => Math.Max(0, (reach * reach) - (distance * distance));
}
