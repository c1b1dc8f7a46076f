namespace Wilks.Kernel;

/// <summary>One person's scores, with NaN for a missing one.</summary>
internal sealed record Row(int Group, double[] Values);

/// <summary>Rows sorted into strata, each holding only its observed columns. Only resampling and the kurtosis check need rows.</summary>
internal sealed record RowSet(int Variables, int Groups, RowSet.Part[] Parts)
{
    /// <summary>Rows with no value at all are left out.</summary>
    public static RowSet Of(IEnumerable<Row> rows, int variables, int groups)
    {
        static string Pattern(Row row) =>
            $"{row.Group} {new string(Vectors.Tabulate(row.Values.Length, j => double.IsNaN(row.Values[j]) ? '-' : '+'))}";
        static Part Gather(Row[] alike)
        {
            int[] observed = Array.FindAll(Vectors.Indices(alike[0].Values.Length), j => !double.IsNaN(alike[0].Values[j]));
            return new Part(
                alike[0].Group,
                observed,
                Dense.OfRows(Array.ConvertAll(alike, row => Vectors.Pick(row.Values, observed)), observed.Length)
            );
        }

        return new RowSet(
            variables,
            groups,
            [
                .. rows.GroupBy(Pattern)
                    .Select(alike => Gather([.. alike]))
                    .Where(part => part.Observed.Length > 0)
                    .OrderBy(part => part.Group),
            ]
        );
    }

    public IEnumerable<Dense> CompleteRows => Parts.Where(part => part.Observed.Length == Variables).Select(part => part.Rows);

    public Sample Reduce() =>
        new(
            Variables,
            Groups,
            [
                .. Parts.Select(part => new Stratum(
                    part.Group,
                    part.Observed,
                    null,
                    Reduction.Of(part.Rows.Values, part.Rows.Columns, 1, Width.Best)
                )),
            ]
        );

    internal sealed record Part(int Group, int[] Observed, Dense Rows);
}
