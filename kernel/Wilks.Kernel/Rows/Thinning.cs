namespace Wilks.Kernel;

/// <summary>Fewer rows that give nearly the same sums of fourth powers: a systematic sample with chances in proportion to d⁴.</summary>
internal static class Thinning
{
    // A group's own part of the sum then has an error under a tenth.
    private const int FewestOfGroup = 200;

    /// <summary>About so many rows in all, shared equally among the groups.</summary>
    public static Row[] Of(Row[] rows, Estimate point, int wanted)
    {
        if (rows.Length <= wanted)
        {
            return rows;
        }

        // In the order of the scores, which no rounding can change.
        rows = [.. rows.Order(Row.ByScores)];
        double[] distances = new Residuals(point).Distances(rows),
            totals = new double[point.Groups],
            reached = Vectors.Filled(point.Groups, 0.5);
        double Size(int i) => rows[i].Weight * Math.Pow(1 + distances[i], 2);
        for (int i = 0; i < rows.Length; i++)
        {
            totals[rows[i].Group] += Size(i);
        }

        List<Row> kept = [];
        double quota = Math.Max(FewestOfGroup, wanted / point.Groups);
        for (int i = 0; i < rows.Length; i++)
        {
            int group = rows[i].Group;
            double chance = Math.Min(1, quota * Size(i) / totals[group]);
            reached[group] += chance;
            if (reached[group] >= 1)
            {
                reached[group]--;
                kept.Add(rows[i] with { Weight = rows[i].Weight / chance });
            }
        }

        return [.. kept];
    }
}
