using Wilks.Kernel;

namespace Wilks.Tables;

/// <summary>Finds a sheet's own means, totals and differences by their numbers, which may have been rounded.</summary>
internal sealed class DerivedColumns(string[] names, double[][] rows)
{
    // Our own bounds. So many rows must fit where rounding alone could not make them.
    private const int FewestTelling = 5,
        MostSearched = 60,
        MostDecimals = 9;

    /// <summary>Each such column, and what it is. Of A, B and A + B, the one that is named so goes, or else the last.</summary>
    public IEnumerable<(int Column, string Reason)> Find()
    {
        List<int> left = [.. Vectors.Indices(names.Length)];
        int[] suspects = [.. left.OrderBy(j => ColumnNames.SuggestsStatistic(names[j])).Reverse()];
        foreach (int j in suspects.Take(names.Length <= MostSearched ? MostSearched : 4))
        {
            if (Explain(j, [.. left.Where(other => other != j)]) is { } reason)
            {
                _ = left.Remove(j);
                yield return (j, reason);
            }
        }
    }

    private static IEnumerable<int[]> Sets(int[] others)
    {
        if (others.Length > MostSearched)
        {
            return [others];
        }

        // Any two columns, and any run of neighbours.
        return Vectors
            .Indices(others.Length)
            .SelectMany(first =>
                Enumerable
                    .Range(first + 1, others.Length - first - 1)
                    .SelectMany(last =>
                        (int[][])
                            [
                                [others[first], others[last]],
                                others[first..(last + 1)],
                            ]
                    )
            );
    }

    private string? Explain(int column, int[] others)
    {
        double rounding = Rounding(column);
        foreach (int[] set in Sets(others))
        {
            string Of(string what) =>
                $"the {what} of {(set.Length > 2 ? $"{names[set[0]]} to {names[set[^1]]}" : $"{names[set[0]]} and {names[set[1]]}")}";
            if (Fits(column, set, rounding, Vectors.Sum))
            {
                return Of("sum");
            }

            if (Fits(column, set, rounding, parts => Vectors.Sum(parts) / parts.Length))
            {
                return Of("mean");
            }

            bool isDifference =
                set.Length == 2
                && (
                    Fits(column, set, rounding, parts => parts[0] - parts[1])
                    || Fits(column, set, rounding, parts => parts[1] - parts[0])
                    || Fits(column, set, rounding, parts => Math.Abs(parts[0] - parts[1]))
                );
            if (isDifference)
            {
                return Of("difference");
            }
        }

        return null;
    }

    /// <summary>Half the last digit. Ratings lie within half a point of a mean too often, so whole numbers need a name that says so.</summary>
    private double Rounding(int column)
    {
        bool HasAtMost(int decimals) => Array.TrueForAll(rows, row => !(Math.Abs(Math.Round(row[column], decimals) - row[column]) > 0));
        int places = Enumerable.Range(0, MostDecimals).FirstOrDefault(HasAtMost, MostDecimals);
        return places == 0 && !ColumnNames.SuggestsStatistic(names[column]) ? 0 : Math.Pow(10, -places) / 2;
    }

    private bool Fits(int column, int[] set, double rounding, Func<ReadOnlySpan<double>, double> formula)
    {
        Span<double> parts = stackalloc double[set.Length];
        int telling = 0;
        foreach (double[] row in rows)
        {
            (double lowest, double highest) = (double.PositiveInfinity, double.NegativeInfinity);
            for (int k = 0; k < set.Length; k++)
            {
                parts[k] = row[set[k]];
                (lowest, highest) = (Math.Min(lowest, parts[k]), Math.Max(highest, parts[k]));
            }

            double miss = Math.Abs(formula(parts) - row[column]),
                allowed = rounding + (Tolerances.Typed * (Math.Abs(lowest) + Math.Abs(highest)));
            if (miss > allowed)
            {
                return false;
            }

            // A row tells only if its parts are far apart, and its value is not simply one of them.
            telling += miss <= allowed && highest - lowest > 4 * allowed && !parts.Contains(row[column]) ? 1 : 0;
        }

        return telling >= FewestTelling;
    }
}
