namespace Wilks.Tables;

/// <summary>Judges whether a table's scores are words, and in which columns.</summary>
internal static class Ratings
{
    /// <summary>The few words that fill a column, as the answers to a rating scale do; null if it is not like that.</summary>
    public static string[]? WordsOf(string[] present)
    {
        string[] words = [.. present.Where(cell => !CellText.ResemblesNumber(cell)).DistinctBy(Names.Key)];
        return AreWords(present) && words.Length <= Limits.Categories && words.Length < present.Length ? words : null;
    }

    public static bool AreWords(string[] present) =>
        2 * present.Count(cell => CellText.ResemblesNumber(cell) || Unit.In(cell) is not null) < present.Length;

    /// <summary>The largest set of columns that share their words, as raters and items do; empty if no two columns do.</summary>
    public static int[] Sharing(Plan plan, int[] columns)
    {
        Dictionary<int, HashSet<string>> vocabularies = [];
        foreach (int j in columns.Where(j => !ColumnNames.IsIdentifier(plan.Names[j])))
        {
            if (WordsOf(plan.Present(j)) is { } words)
            {
                vocabularies[j] = [.. words.Select(Names.Key)];
            }
        }

        int[] Alike(HashSet<string> own) =>
            [.. vocabularies.Where(other => 2 * other.Value.Count(own.Contains) >= other.Value.Count).Select(other => other.Key)];
        return vocabularies.Values.Select(Alike).MaxBy(alike => alike.Length) is { Length: > 1 } most ? most : [];
    }

    /// <summary>Whether most of a column's cells are levels, by their text or by their value labels.</summary>
    public static bool HoldLevels(Plan plan, int column, Answers levels)
    {
        int listed = plan.Head.Rows.Count(row => levels.ScoreOf(row.Shown(column)) is not null);
        return listed > 0 && listed >= ColumnRoles.ScoreShare * plan.Present(column).Length;
    }
}
