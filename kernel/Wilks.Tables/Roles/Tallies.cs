using Wilks.Kernel;

namespace Wilks.Tables;

/// <summary>A table with a row for each case and a column for each category, whose cells count raters.</summary>
internal static class Tallies
{
    private const string Reason = "no tally";

    /// <summary>The roles of a table that is said to be one.</summary>
    public static Roles RolesOf(Table table)
    {
        int[] counts = table.Named.Scores ?? ColumnsOf(table);
        if (counts.Length < 2)
        {
            throw new InputException(
                table.Source,
                $"it has no two columns of counts. Name them with {Remedy.Columns}, or leave out {Remedy.Tallies}."
            );
        }

        Limits.Check(counts.Length, Limits.Categories, "categories", table.Source, $"Name fewer with {Remedy.Columns}.");
        bool hasTotals = table.IsWhole && !table.Options.AllRows && table.Count > 2 && counts.All(j => IsTotalled(table[j]));
        return new Roles(
            table,
            counts,
            Vectors.Tabulate(table.Columns.Length, j => table.Named.Others.Contains(j) && !counts.Contains(j) ? Reason : null)
        )
        {
            SkippedLines = hasTotals ? [table.Lines[^1]] : [],
            Notes = [hasTotals ? $"Left out line {table.Lines[^1]}, which holds totals." : null],
        };
    }

    /// <summary>
    /// Refuses a table that looks like one, since its counts would pass for ratings. Raters who agree at all make the sums of the rows
    /// vary more than the columns do. Tallies make them vary far less, and have many zeros. Our own bounds.
    /// </summary>
    public static void RefuseIfLike(Table table)
    {
        const double MostVariance = 0.4,
            LeastZeros = 0.1,
            FewestCases = 6;
        if (
            table.Options is not { Categories: true, AllRows: false, Layout: null, Weight: null, Levels.Count: 0 }
            || table.Columns.Length > 2 * Limits.Categories
        )
        {
            return;
        }

        int[] counts = table.Named.Scores ?? ColumnsOf(table);
        if (table.Count < FewestCases || counts.Length < 2 || !counts.All(j => HoldsCounts(table[j])))
        {
            return;
        }

        int cases = counts.All(j => IsTotalled(table[j])) ? table.Count - 1 : table.Count;
        double[][] columns = Array.ConvertAll(counts, j => CountsOf(table[j])[..cases]);
        double[] sums = columns.Aggregate((sum, next) => Vectors.Plus(sum, 1, next));
        static double Squares(double[] values) => Vectors.Dot(values, values) - (Math.Pow(Vectors.Sum(values), 2) / values.Length);

        // Empty cells may be ratings that were not given. So they count as zeros only if every row then has one sum.
        bool hasZeros = counts.Sum(j => table[j].Numbers.Count(0.0)) >= LeastZeros * cases * counts.Length,
            isFull = counts.All(j => table[j].Present == table.Count),
            isFixed = Squares(sums) == 0 && (hasZeros || !isFull);
        if (
            sums.Average() >= 2
            && columns.Sum(Squares) > 0
            && (isFixed || (isFull && hasZeros && Squares(sums) < MostVariance * columns.Sum(Squares)))
        )
        {
            throw new InputException(
                table.Source,
                $"{Phrases.List(table.NamesOf(counts), 6)} look like counts of the raters who chose each category, since their sum hardly varies. "
                    + $"If so, add {Remedy.Tallies}. If each column is a rater, add {Remedy.AllRows}."
            );
        }
    }

    /// <summary>The columns of counts, less one that numbers the cases, and one of totals. A run with one sum in every row needs no others.</summary>
    private static int[] ColumnsOf(Table table)
    {
        bool NumbersCases(int j) =>
            ColumnNames.IsIdentifier(table.Names[j])
            || (j == 0 && table[j].Present >= table.Count - 1 && !table[j].ByLabel.Repeats && !table[j].Numbers.Contains(0));
        int[] whole = Array.FindAll(table.Named.Others, j => HoldsCounts(table[j]));
        Dictionary<int, double[]> counts = whole.ToDictionary(j => j, j => CountsOf(table[j]));

        // A last row may hold totals.
        IEnumerable<double> Sums(int[] run) =>
            Enumerable.Range(0, Math.Max(0, table.Count - 1)).Select(row => run.Sum(j => counts[j][row]));
        bool IsTotal(int j, int[] of) => of.Length > 2 && Sums(of).Zip(counts[j]).All(each => each.First == 2 * each.Second);
        int[] WithoutTotal(int[] run) => Array.FindAll(run, j => !((j == run[0] || j == run[^1]) && IsTotal(j, run)));
        IEnumerable<int[]> runs =
            from first in Enumerable.Range(0, Math.Min(3, whole.Length))
            from end in Enumerable.Range(first + 1, whole.Length - first).Reverse().Take(4)
            select WithoutTotal(whole[first..end]);
        return runs.FirstOrDefault(run => run.Length > 1 && table.Count > 3 && Sums(run).Distinct().Take(2).Count() == 1)
            ?? WithoutTotal(Array.FindAll(whole, j => !NumbersCases(j)));
    }

    public static bool HoldsCounts(Column column) =>
        column.Present > 0
        && column.Numeric == column.Present
        && !column.HoldsDates
        && column.IsWhole
        && !column.Numbers.Any(count => count < 0);

    private static double[] CountsOf(Column column) => Array.ConvertAll(column.Numbers, count => double.IsNaN(count) ? 0 : count);

    private static bool IsTotalled(Column column) => CountsOf(column) is var counts && 2 * counts[^1] == Vectors.Sum(counts);
}
