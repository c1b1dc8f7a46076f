using Wilks.Kernel;

namespace Wilks.Tables;

/// <summary>
/// A sheet may put each person's mean or total under their readings, with a label such as "Mean" in place of the reading's number.
/// Such rows are known by their numbers: every row with that label is the mean, or the total, of its person's other rows.
/// </summary>
internal static class OwnStatistics
{
    // Our own bounds: on the labels of a column, and on the rows that must fit where rounding alone could not make them.
    private const int MostLabels = 30,
        FewestTelling = 5;

    /// <summary>The same roles, with the lines of such a label skipped.</summary>
    public static Roles LeftOut(Roles roles)
    {
        if (roles is not { People: { Rows.Repeats: true } people, Answers: null, Options: { AllRows: false, Weight: null } })
        {
            return roles;
        }

        Table table = roles.Table;
        Grouping? units = null;
        IEnumerable<int> labelled = table.Named.Others.Concat(table.Named.Occasion).Except([.. roles.Scores, .. people.Columns]);
        foreach (Column column in labelled.Select(j => table[j]).Where(column => column.Entries.Length is > 0 and <= MostLabels))
        {
            foreach (int first in column.ByLabel.FirstRows.Where(row => double.IsNaN(column.Numbers[row])))
            {
                units ??= table.Split(people.Rows, [.. table.Named.Forms, .. table.Named.Group, .. table.Named.By]);
                int[] rows = Array.FindAll(Vectors.Indices(table.Count), row => column.ByLabel[row] == column.ByLabel[first] && units[row] >= 0);
                bool AllAre(bool totals) => roles.Scores.All(j => Fit(units, table[j].Numbers, rows, totals));
                if ((AllAre(totals: false) ? "mean" : AllAre(totals: true) ? "total" : null) is { } statistic)
                {
                    return Without(roles, rows, $"{Phrases.Quote(column[first].Shown)}, which hold the {statistic} of a person's other rows");
                }
            }
        }

        return roles;
    }

    private static bool Fit(Grouping units, double[] scores, int[] rows, bool areTotals)
    {
        (double[] counts, double[] means) = Likeness.Means(units, scores);
        double[] squares = Likeness.Means(units, Array.ConvertAll(Likeness.Residuals(units, scores), gap => gap * gap)).Means;
        int telling = 0;
        foreach (int row in rows.Where(row => double.IsFinite(scores[row])))
        {
            (double count, double mean) = (counts[units[row]], means[units[row]]);
            double others = (count * mean) - scores[row],
                allowed = (ColumnTotals.Rounding(scores[row]) / 2) + (Tolerances.Typed * Math.Abs(mean));
            if (!(Math.Abs((areTotals ? others : others / (count - 1)) - scores[row]) <= allowed))
            {
                return false;
            }

            telling += count > 2 && Math.Sqrt(squares[units[row]]) > 2 * allowed ? 1 : 0;
        }

        return telling >= FewestTelling;
    }

    private static Roles Without(Roles roles, int[] rows, string what) =>
        roles.Table.IsWhole
            ? roles with
            {
                SkippedLines = [.. roles.SkippedLines, .. rows.Select(row => roles.Table.Lines[row])],
                Notes = [.. roles.Notes, $"Left out the {Phrases.Count(rows.Length, "row")} of {what}."],
            }
            : throw new InputException(
                roles.Source,
                $"this is one of the rows of {what}. The file is too long to find them all, so choose the others with {Remedy.Where}.",
                roles.Table.Lines[rows[0]]
            );
}
