namespace Wilks.Kernel;

/// <summary>Rows sorted into strata, each holding only its observed columns. Only resampling and the kurtosis check need rows.</summary>
internal sealed record RowSet(int Variables, int Groups, RowSet.Part[] Parts)
{
    /// <summary>Takes some columns of rows in which NaN is missing. A negative group, or no value at all, leaves a row out.</summary>
    public static RowSet Of(IReadOnlyList<(int Group, double[] Values)> rows, int[] columns, int groups)
    {
        Dictionary<(int Group, string Pattern), List<double>> cells = [];
        var pattern = new char[columns.Length];
        foreach ((int group, double[] values) in rows)
        {
            int present = 0;
            for (int j = 0; j < columns.Length; j++)
            {
                pattern[present] = (char)j;
                present += double.IsNaN(values[columns[j]]) ? 0 : 1;
            }

            if (group >= 0 && present > 0)
            {
                (int, string) key = (group, new string(pattern, 0, present));
                List<double> cell = cells.TryGetValue(key, out List<double>? known) ? known : cells[key] = [];
                for (int k = 0; k < present; k++)
                {
                    cell.Add(values[columns[pattern[k]]]);
                }
            }
        }

        return new RowSet(columns.Length, groups, [.. cells.OrderBy(cell => cell.Key.Group).Select(cell =>
            new Part(cell.Key.Group, [.. cell.Key.Pattern.Select(c => (int)c)], new Dense(cell.Value.Count / cell.Key.Pattern.Length, cell.Key.Pattern.Length, [.. cell.Value])))]);
    }

    public IEnumerable<Dense> CompleteRows => Parts.Where(part => part.Observed.Length == Variables).Select(part => part.Rows);

    public Sample Reduce() =>
        new(Variables, Groups, [.. Parts.Select(part => new Stratum(part.Group, part.Observed, null, Reduction.Of(part.Rows.Values, part.Rows.Columns, 1, Width.Best)))]);

    internal sealed record Part(int Group, int[] Observed, Dense Rows);
}
