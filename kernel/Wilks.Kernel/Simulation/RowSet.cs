namespace Wilks.Kernel;

/// <summary>Every person's row, sorted into strata that each hold only their observed columns: what is resampled.</summary>
internal sealed record RowSet(int Variables, int Groups, RowSet.Part[] Parts)
{
    public static RowSet Of(IEnumerable<Row> rows, int variables, int groups)
    {
        IEnumerable<Part> parts = rows.GroupBy(Pattern).Select(Gather);
        return new RowSet(variables, groups, [.. parts.OrderBy(part => part.Group)]);
    }

    /// <summary>The same, in an order that the scores fix, so that seeded draws do not depend on the order of a file.</summary>
    public static RowSet Sorted(IEnumerable<Row> rows, int variables, int groups) => Of(rows.Order(Row.ByScores), variables, groups);

    /// <summary>The rows with a multiple of their group's means added.</summary>
    public RowSet Shifted(double multiple, Estimate means)
    {
        Part Shift(Part part)
        {
            Dense rows = part.Rows.Copy();
            double[] mean = Vectors.Pick(means.MeanOf(part.Group), part.Observed);
            for (int i = 0; i < rows.Rows; i++)
            {
                Vectors.AddMultiple(rows.Row(i), multiple, mean);
            }

            return part with
            {
                Rows = rows,
            };
        }

        return this with
        {
            Parts = Array.ConvertAll(Parts, Shift),
        };
    }

    /// <summary>
    /// A fit with trimmed means in place of its own, where a column has scores. The mean of skewed scores moves with their
    /// tail, so residuals from it would not be alike in their bulk, and their permutations would reject too often.
    /// </summary>
    public Estimate AtTrimmedMeans(Estimate fit)
    {
        const double Trimmed = 0.1;
        double[] means = [.. fit.Mean];
        foreach (
            var cell in Parts
                .SelectMany(part => part.Observed.Select((j, place) => (part, place, j)))
                .GroupBy(own => (own.part.Group * Variables) + own.j)
        )
        {
            double[] scores = [.. cell.SelectMany(own => Vectors.Tabulate(own.part.Rows.Rows, i => own.part.Rows[i, own.place])).Order()];
            int cut = (int)(Trimmed * scores.Length);
            means[cell.Key] = scores[cut..^cut].Average();
        }

        return fit with
        {
            Mean = means,
        };
    }

    public Sample Reduce()
    {
        static Stratum ReducePart(Part part) => new(part.Group, part.Observed, null, Moments.OfFew(part.Rows.Values, part.Rows.Columns));
        return new Sample(Variables, Groups, Array.ConvertAll(Parts, ReducePart));
    }

    private static string Pattern(Row row) =>
        $"{row.Group} {new string(Vectors.Tabulate(row.Values.Count, j => double.IsNaN(row.Values[j]) ? '-' : '+'))}";

    private static Part Gather(IEnumerable<Row> alike)
    {
        Row first = alike.First();
        int[] observed = Array.FindAll(Vectors.Indices(first.Values.Count), j => !double.IsNaN(first.Values[j]));
        double[][] people = [.. alike.SelectMany(row => Enumerable.Repeat(Vectors.Pick(row.Values, observed), (int)row.Count))];
        return new Part(first.Group, observed, Dense.OfRows(people, observed.Length));
    }

    internal sealed record Part(int Group, int[] Observed, Dense Rows);
}
