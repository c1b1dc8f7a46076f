namespace Wilks.Tables;

/// <summary>The columns that say who a row is about, and the table's rows by person.</summary>
internal sealed record People(int[] Columns, Grouping Rows)
{
    /// <summary>Whether a person is typed only on the first of their rows.</summary>
    public bool IsFilledDown { get; init; }

    /// <summary>Whether p1 is P1, and 01 is 1.</summary>
    public bool JoinsSpellings { get; init; }

    public string? Note { get; init; }

    /// <summary>Of several columns, those within which the last one numbers the people.</summary>
    public int[] Places => Columns[..^1];

    public static People Of(Table table, int[] columns) => new(columns, Grouped(table, columns, column => column.ByIdentity));

    /// <summary>
    /// Spellings are joined only where people have several rows anyway, and joining puts no two readings in one
    /// <paramref name="place"/>: the columns that tell a person's rows apart.
    /// </summary>
    public People Spelt(Table table, int[] place)
    {
        Grouping apart = Grouped(table, Columns, column => column.BySpelling),
            joined = Grouped(table, Columns, column => column.ByIdentity);
        if (apart.Count == joined.Count)
        {
            // The table holds 1 and 1.0 as one number, and so cannot show that both occur.
            return this with { JoinsSpellings = Rows.Repeats && Columns.Any(j => table[j].Numeric > 0) };
        }

        bool haveSeveralRows = apart.Repeats || table.Options.Layout is not null;
        Grouping places = table.Split(apart, place);
        bool clash = !places.Repeats && table.Split(joined, place).Count < places.Count;
        int row = apart.FirstRows.Find(first => joined.FirstRows[joined[first]] != first);
        string Spelling(int own) => Phrases.Quote(string.Join('+', Columns.Select(j => table[j][own].Digits)));
        string pair = $"{Spelling(joined.FirstRows[joined[row]])} and {Spelling(row)} of {Phrases.Quote(table.NameOf(Columns))}";
        return haveSeveralRows && !clash
            ? this with
            {
                JoinsSpellings = true,
                Note = $"{Note} Spellings such as {pair} were taken for one person.".TrimStart(),
            }
            : this with
            {
                Rows = apart,
                Note = $"{Note} Spellings such as {pair} were taken for different people.".TrimStart(),
            };
    }

    /// <summary>
    /// The same people, or more if their numbers start again in each site. Then one number's rows in different sites are no more
    /// alike than chance. A column that is named as a place is joined to the person's, and so in turn is a class within that school.
    /// Any other is asked about.
    /// </summary>
    public People Renumbered(Table table, IEnumerable<int> others, Lazy<double[]> measure, Func<string, Remedy> naming)
    {
        foreach (
            int j in others
                .Where(j => table[j].Present == table.Count && table[j].IsWhole)
                .OrderBy(j => !ColumnNames.IsPlace(table.Names[j]))
        )
        {
            Grouping cells = table.Split(Rows, j);
            bool isPlace = ColumnNames.IsPlace(table.Names[j]);
            if (cells.Count == Rows.Count || (!isPlace && !cells.Repeats))
            {
                continue;
            }

            Likeness across = Likeness.OfCells(Rows, cells, measure.Value);
            (string person, string site) = (Phrases.Quote(table.NameOf(Columns)), Phrases.Quote(table.Names[j]));
            if (isPlace && !across.IsLikely)
            {
                int[] places = [.. Places.Append(j).Order()];
                People finer = this with
                {
                    Columns = [.. places, Columns[^1]],
                    Rows = cells,
                    Note =
                        $"The numbers of {Phrases.Quote(table.Names[Columns[^1]])} start again in each {Phrases.Quote(table.NameOf(places))}, so a person is known by both.",
                };
                return finer.Renumbered(table, others, new(() => Likeness.Residuals(table.ByLabels(places), measure.Value)), naming);
            }

            if (across.IsAbsent && Likeness.Of(cells, measure.Value).IsPlain)
            {
                Remedy both = naming(table.NameOf([j, .. Columns]));
                return this with
                {
                    Note =
                        $"Warning: the rows of one {person} are alike only within one {site}. If people are numbered anew in each, use {both}.",
                };
            }
        }

        return this;
    }

    private static Grouping Grouped(Table table, int[] columns, Func<Column, Grouping> by) =>
        columns.Reverse().Select(j => by(table[j])).Aggregate((split, next) => split.By(next));
}
