namespace Wilks.Tables;

/// <summary>What a table's first rows show about who each row is about, and on which occasion.</summary>
internal static class People
{
    /// <summary>A person's own number if there is one, within any class or site; and otherwise the name.</summary>
    public static int[] Identifiers(Plan plan, int[] unused)
    {
        int[] Naming(Identifies what) => Array.FindAll(unused, j => ColumnNames.Meaning(plan.Names[j]) == what);
        bool IsNumberedByValues(int j) => ColumnNames.Meaning(plan.Names[j]) != Identifies.Person && AreNumberedBy(plan, j);
        int[] numbers = [.. Naming(Identifies.Person), .. Array.FindAll(unused, IsNumberedByValues)],
            repeating = Array.FindAll(numbers, j => plan.Present(j).Distinct().Count() < plan.Present(j).Length);
        int[] person =
            numbers.Length == 0 ? Naming(Identifies.PersonByName)
            : repeating.Length > 0 ? repeating
            : numbers[..1];
        return person.Length == 0 ? [] : [.. person, .. Naming(Identifies.Cluster)];
    }

    /// <summary>
    /// Whether a column runs 1, 1, 2, 2, 3, 3 or 1, 2, 3, 1, 2, 3, as the people of a long table do. Sorted scores could climb
    /// too, but not in even steps, nor twice over, nor beside a column that counts the rows of each step.
    /// </summary>
    public static bool AreNumberedBy(Plan plan, int column)
    {
        const int FewestPeople = 20; // more values than a rating scale has
        string[] cells = Array.FindAll(plan.Present(column), cell => !Captions.Suggests(cell));
        if (ColumnRoles.Steps(cells) is not { } steps || steps.Count(step => step == 1) + 1 < FewestPeople || steps.Min() > 0)
        {
            return false;
        }

        bool HasCounter() => Enumerable.Range(0, plan.Names.Length).Any(j => j != column && RunsWithinEach(plan, [column], j));
        bool Climbs() => ColumnRoles.CountsAndRestarts(cells, mayStay: true) && (steps.Min() < 0 || HasCounter());
        return cells.Distinct().Count() >= FewestPeople && (ColumnRoles.CountsInCycles(cells) || Climbs());
    }

    /// <summary>The share of the rows whose cells in these columns are those of an earlier row.</summary>
    public static double RepeatedShare(Record[] rows, int[] columns) =>
        columns.Length == 0 ? 0 : 1 - ((double)rows.DistinctBy(row => Key(row, columns)).Count() / rows.Length);

    /// <summary>Whether a column says which of a person's rows this is: by its name, or by running 1, 2, 3 for each person.</summary>
    public static bool CountsRows(Plan plan, int[] person, int column) =>
        (ColumnNames.IsOccasion(plan.Names[column]) && RepeatedShare(plan.Head.Rows, [.. person, column]) == 0)
        || RunsWithinEach(plan, person, column);

    /// <summary>The one column of a long table that tells a person's readings by one method apart, and that methods share; -1 if there is none.</summary>
    public static int PlainOccasion(Plan plan, int[] person, int[] forms, int[] unused)
    {
        Record[] rows = plan.Head.Rows;
        bool TellsApart(int j) => plan.Present(j).Length == rows.Length && RepeatedShare(rows, [.. person, .. forms, j]) == 0;
        bool IsShared(int j) => RepeatedShare(rows, [.. person, j]) > 0 && RepeatedShare(rows, [.. person, .. forms]) > 0;
        int[] possible = Array.FindAll(unused, TellsApart),
            named = Array.FindAll(possible, j => ColumnNames.IsOccasion(plan.Names[j])),
            plain = named.Length == 1 ? named : Array.FindAll(named.Length > 0 ? named : possible, IsShared);

        // A visit's number and its date say the same.
        bool areAlike = Array.TrueForAll(plain, j => RepeatedShare(rows, [.. person, j]) == RepeatedShare(rows, [.. person, .. plain]));
        return plain.Length > 0 && areAlike ? plain[0] : -1;
    }

    private static bool RunsWithinEach(Plan plan, int[] person, int column) =>
        plan
            .Head.Rows.GroupBy(row => Key(row, person), row => row[column])
            .All(own => ColumnRoles.CountsAndRestarts([.. own], mayStay: false));

    private static string Key(Record row, int[] columns) => string.Join('\0', Array.ConvertAll(columns, j => row[j]));
}
