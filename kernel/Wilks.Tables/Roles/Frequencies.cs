using Wilks.Kernel;

namespace Wilks.Tables;

/// <summary>A table whose first column holds the possible scores, and whose others each count a group's people with that score.</summary>
internal static class Frequencies
{
    private const string Group = "form of the score",
        Count = "people with the score";

    /// <summary>The same table with a row for each score of each group, and the options that read it. Totals are left out.</summary>
    public static (CellTable Table, ReadOptions Options) Stacked(Table table)
    {
        (ReadOptions options, string source) = (table.Options, table.Source);
        (int first, int[] others) = ColumnsOf(table);
        if (!table.IsWhole || table.Count == 0 || others.Length == 0)
        {
            throw new InputException(source, $"this is no table of scores and their counts. Leave out {Remedy.Frequencies}.");
        }

        double[] scores = Array.FindAll(table[first].Numbers, double.IsFinite);
        if (scores.Distinct().Count() < scores.Length)
        {
            throw new InputException(
                source,
                "the first column must list each possible score once, but a value repeats. Move the scores to the first column.",
                column: table.Names[first]
            );
        }

        int[] rows = Vectors.Indices(table.Count),
            scored = Array.FindAll(rows, row => !double.IsNaN(table[first].Numbers[row]));
        double CountOf(int j, int row) => double.IsNaN(table[j].Numbers[row]) ? 0 : table[j].Numbers[row];

        // Per cents, running sums, ranks and scaled scores stand beside the counts that they come from.
        bool IsRunningSum(int j, int of) =>
            rows[1..^1]
                .All(row =>
                    Math.Abs(CountOf(j, row) - CountOf(j, row - 1)) == CountOf(of, CountOf(j, 0) < CountOf(j, rows[^2]) ? row : row - 1)
                );
        bool IsPerCent(int j, int of)
        {
            double people = scored.Sum(row => CountOf(of, row));
            return people != 100 && scored.All(row => Math.Abs(CountOf(j, row) - (100 * CountOf(of, row) / people)) <= 0.5);
        }

        bool NeverTurns(int j) =>
            scored.Zip(scored[1..], (row, next) => Math.Sign(CountOf(j, next) - CountOf(j, row))).Where(sign => sign != 0).Distinct().Count() == 1;
        bool IsDerived(int j) =>
            (j != others[0] && (!table[j].IsWhole || table[j].Unit is not null))
            || (rows.Length > 3 && others.Any(of => of < j && (IsRunningSum(j, of) || IsPerCent(j, of))))
            || (NeverTurns(j) && others.Any(of => IsHump(Vectors.Pick(table[of].Numbers, scored))));
        int[] derived = table.Named.Scores is null ? Array.FindAll(others, IsDerived) : [],
            forms = [.. (table.Named.Scores ?? others).Except([first, .. derived])];
        bool hasTotalRow =
            double.IsNaN(table[first].Numbers[^1]) && forms.All(j => 2 * CountOf(j, table.Count - 1) == rows.Sum(row => CountOf(j, row)));
        bool hasTotalColumn =
            table.Named.Scores is null
            && forms.Length > 2
            && rows.All(row => 2 * CountOf(forms[^1], row) == forms.Sum(j => CountOf(j, row)));
        CellRow[] stacked =
        [
            .. from j in hasTotalColumn ? forms[..^1] : forms
            from row in hasTotalRow ? rows[..^1] : rows
            where table[j][row].Kind != CellKind.Empty && table[j].Numbers[row] != 0
            select new CellRow(table.Lines[row], [table[first][row], Cell.Of(table.Names[j]), table[j][row]]),
        ];
        string[] leftOut =
        [
            .. table.NamesOf(hasTotalColumn ? [.. derived, forms[^1]] : derived),
            .. hasTotalRow ? ["the last row"] : Array.Empty<string>(),
        ];
        return (
            new CellTable([new(table.Names[first]), new(Group) { IsLiteral = true }, new(Count)], stacked)
            {
                Delimiter = table.Delimiter,
                Note = leftOut.Length > 0 ? $"Left out, since they are no counts of a group: {Phrases.List(leftOut)}." : null,
            },
            options with
            {
                Frequencies = false,
                Columns = ["#1"],
                Group = Group,
                Weight = Count,
                Skip = 0,
                Previewer = null,
            }
        );
    }

    /// <summary>
    /// Refuses a table that looks like one, since its counts would pass for scores. Its column of scores rises or falls in equal steps.
    /// Either that is named as a score, or every other column is a smooth hump, which no column of people's scores is.
    /// </summary>
    public static void RefuseIfLike(Table table)
    {
        if (
            table
            is not
            {
                IsWhole: true,
                Count: >= 4,
                Columns.Length: > 1,
                Options: { AllRows: false, Weight: null, Layout: null, Group: null, Order: null, HasOnlyPeople: false }
            }
        )
        {
            return;
        }

        // A last row may hold totals.
        (int first, int[] others) = ColumnsOf(table);
        int count = double.IsNaN(table[first].Numbers[^1]) ? table.Count - 1 : table.Count;
        double[] scores = table[first].Numbers[..count];
        double[] steps = [.. scores.Skip(1).Zip(scores, (next, own) => next - own)];
        double step = steps.MinBy(Math.Abs);

        // A score that nobody had may have no row.
        bool runs =
            steps.All(own => own / step >= 1 && double.IsInteger(own / step)) && steps.Count(own => own == step) >= 0.75 * steps.Length;
        double[][] counts =
        [
            .. others
                .Where(j => runs && table[j].IsWhole && !table[j].Numbers.Any(number => number < 0))
                .Select(j => table[j].Numbers[..count])
                .Where(own => !own.SequenceEqual(scores)),
        ];
        bool hasCounts = counts.Length > 0 && others.All(j => table[j].Numeric == table[j].Present);
        if (hasCounts && (ColumnNames.IsScore(table.Names[first]) || counts.All(IsHump)))
        {
            throw new InputException(
                table.Source,
                $"this looks like a table of how many people had each score, since {Phrases.Quote(table.Names[first])} runs in equal steps beside counts. "
                    + $"If so, add {Remedy.Frequencies}. If each row is a person, add {Remedy.AllRows}."
            );
        }
    }

    /// <summary>The scores are in the column that is named so, or else in the first. R and pandas put row names, with no name, before it.</summary>
    private static (int Scores, int[] Others) ColumnsOf(Table table)
    {
        int[] filled = Array.FindAll(Vectors.Indices(table.Columns.Length), j => table[j].Present > 0);
        bool hasRowNames = table.Columns.Length > 2 && table[0].Head.Name.Length == 0 && table[1].IsWhole && table[1].Spans(table[1].Present);
        int scores = filled.FirstOrDefault(j => ColumnNames.IsScore(table.Names[j]), hasRowNames ? 1 : 0);
        return (scores, [.. filled.Where(j => j != scores && (j > 0 || table[0].Head.Name.Length > 0))]);
    }

    /// <summary>Neighbouring counts are alike, and both ends are low. Our own bounds.</summary>
    private static bool IsHump(double[] column)
    {
        const double FewestScores = 10,
            LeastLikeness = 0.6,
            HighestEnd = 0.25;
        double[] counts = Array.ConvertAll(column, count => double.IsNaN(count) ? 0 : count),
            centred = Vectors.Plus(counts, -counts.Average(), Vectors.Filled(counts.Length, 1));
        double likeness = Vectors.Dot(centred.AsSpan(1..), centred.AsSpan(..^1)) / Vectors.Dot(centred, centred);
        return counts.Length >= FewestScores && likeness >= LeastLikeness && Math.Max(counts[0], counts[^1]) <= HighestEnd * counts.Max();
    }
}
