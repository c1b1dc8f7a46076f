namespace Wilks.Tables;

/// <summary>A table of who said what with a row for each cell: the raters' categories, and then how many cases had those.</summary>
internal static class CountedPatterns
{
    // Real cases repeat their patterns long before they fill this share of those that are possible.
    private const double LeastFilled = 0.6;

    /// <summary>Refuses one whose counts were not named, since each pattern would pass for one case.</summary>
    public static void RefuseIfLike(Table table)
    {
        if (table is not { IsWhole: true, Count: >= 3, Options: { Categories: true, AllRows: false, Weight: null, Layout: null } })
        {
            return;
        }

        int[] present = Array.FindAll(Kernel.Vectors.Indices(table.Columns.Length), j => table[j].Present > 0);
        int[] raters =
            present.Length > 2
                ? Array.FindAll(present[..^1], j => table[j].ByLabel.Repeats && !ColumnNames.IsIdentifier(table.Names[j]))
                : [];
        if (
            raters.Length < 2
            || !Tallies.HoldsCounts(table[present[^1]])
            || table[present[^1]].Range < 3
            || raters.Any(j => table[j].ByLabel.Count > Limits.Categories)
        )
        {
            return;
        }

        int categories = raters.SelectMany(j => table[j].Shown).DistinctBy(Labels.Key).Count();
        if (!table.ByLabels(raters).Repeats && table.Count >= LeastFilled * Math.Pow(categories, raters.Length))
        {
            string counts = table.Names[present[^1]];
            throw new InputException(
                table.Source,
                $"each row is another pattern of {Phrases.List(table.NamesOf(raters))}, so {Phrases.Quote(counts)} seems to count cases. "
                    + $"If so, add {Remedy.Weight.With(counts)}. If each row is one case, add {Remedy.AllRows}."
            );
        }
    }
}
