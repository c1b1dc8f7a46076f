namespace Wilks.Tables;

/// <summary>An occasion comes about once for each person, and people share it.</summary>
internal static class Occasions
{
    public const string Reason = "the occasion";

    // Our own bounds. By chance, a column that should have repeated within people so often does not about once in a thousand.
    private const double FewestExpected = 7,
        MostOfExpected = 0.1;

    // A long table that is read as a wide one has its occasions once for each method, and there are few of those.
    private const int MostMethods = 10;

    // Days of visits differ between people, but measurements differ far more.
    private const int MostValuesPerRow = 10;

    /// <summary>The columns of a wide table that say which of a person's rows this is. Where a hint allows it, never repeating is proof enough.</summary>
    public static int[] Among(Table table, Grouping people, int[] columns, Func<int, bool> isHinted)
    {
        columns = Array.FindAll(Kinship.Considered(columns), j => table[j].Present == table.Count);
        IEnumerable<int> methods = columns.Where(j => table[j].Numeric == 0 && table[j].ByLabel.Count <= MostMethods).Take(3);
        Grouping[] units = [people, .. methods.Select(j => table.Split(people, j)).Where(split => split.Repeats && split != people)];
        bool IsOccasion(int j, Grouping unit)
        {
            // A few values cannot tell many rows apart, which shows without counting.
            double expected = unit.Pairs * table[j].ByLabel.Pairs / (table.Count * (table.Count - 1.0) / 2),
                fewest = ((((2 * unit.Pairs) + unit.Rows) / (table[j].ByLabel.Count + 1)) - unit.Rows) / 2,
                found = fewest > MostOfExpected * expected ? fewest : table.Split(unit, j).Pairs;
            return (expected >= FewestExpected && found <= MostOfExpected * expected) || (found == 0 && isHinted(j));
        }

        int mostValues = MostValuesPerRow * Math.Max(MostMethods, people.Sizes.Max());
        return Array.FindAll(columns, j => (isHinted(j) || table[j].HasAtMost(mostValues)) && units.Any(unit => IsOccasion(j, unit)));
    }

    /// <summary>
    /// The column of a long table, or else the two, that tell a person's readings by one method apart, and that the methods share;
    /// and a warning if others would pair the readings in another way. A timestamp that no two readings share at least orders them.
    /// </summary>
    public static (int[] Columns, string? Warning) Pairing(Table table, Grouping people, int[] columns)
    {
        const double LeastShared = 0.1;
        const int MostCombined = 8;
        Grouping readings = table.Split(people, table.Named.Forms);
        int[] filled = Array.FindAll(Kinship.Considered(columns), j => table[j].Present >= table[table.Named.Scores![0]].Present);
        bool TellApart(int[] own) => !table.Split(readings, own).Repeats;
        bool AreShared(int[] own) => table.Split(people, own).RepeatedShare >= LeastShared;
        bool IsHinted(int[] own) => ColumnNames.IsOccasion(table.Names[own[0]]);
        int[][] singles = [.. filled.Select(j => (int[])[j]).Where(TellApart).OrderBy(own => !IsHinted(own))],
            pairing = Array.FindAll(singles, AreShared);
        if (pairing.Length == 0)
        {
            int[] few = [.. filled.Where(j => AreShared([j])).Take(MostCombined)];
            pairing =
            [
                .. few.SelectMany(first => few.Where(j => j > first).Select(j => (int[])[first, j]))
                    .Where(own => TellApart(own) && AreShared(own)),
            ];
        }

        if (pairing is not [int[] best, ..])
        {
            return (Array.Find(singles, IsHinted) ?? [], null);
        }

        // A visit's number and its date say the same.
        Grouping occasions = table.Split(people, best);
        int[]? rival = Array.Find(pairing, own => (IsHinted(own) || !IsHinted(best)) && !occasions.LiesWithin(table.Split(people, own)));
        return (
            best,
            rival is null
                ? null
                : $"Warning: {Phrases.Quote(table.NameOf(best))} paired the readings, but {Phrases.Quote(table.NameOf(rival))} would pair them in another way. Say which with {Remedy.Occasion.With(table.NameOf(rival))}."
        );
    }
}
