namespace Wilks.Kernel;

/// <summary>Fewer rows that give nearly the same sums of fourth powers: a systematic sample with chances in proportion to d⁴.</summary>
internal static class Thinning
{
    /// <summary>About so many rows in all, shared equally among the groups.</summary>
    public static Row[] Of(Row[] rows, Estimate point, int wanted)
    {
        if (rows.Length <= wanted)
        {
            return rows;
        }

        double[] distances = new Residuals(point).Distances(rows),
            totals = new double[point.Groups],
            reached = Vectors.Filled(point.Groups, 0.5);
        double Size(int i) => rows[i].Weight * Math.Pow(1 + distances[i], 2);
        for (int i = 0; i < rows.Length; i++)
        {
            totals[rows[i].Group] += Size(i);
        }

        List<Row> kept = [];
        double quota = Math.Max(200, wanted / point.Groups);
        foreach (int i in Vectors.Indices(rows.Length).OrderBy(i => distances[i]))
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
