namespace Wilks.Tables;

/// <summary>The columns that SPSS, Stata, SAS and R's mice add to a table for their own use.</summary>
internal static class Bookkeeping
{
    private const string Filter = "FILTER_$";

    // In each, 0 marks the data as they were observed.
    private static readonly string[] Imputations = ["IMPUTATION_", "_IMPUTATION_", "_MI_M", ".IMP"];

    /// <summary>Why a column holds no scores, if it is one of those.</summary>
    public static string? Reason(ColumnHead[] columns, int column)
    {
        string key = Names.Key(columns[column].Name);
        bool IsImputedCopy() =>
            key.Split('_', 3) is ["", string number, string original]
            && number.All(char.IsAsciiDigit)
            && Array.Exists(columns, other => Names.Key(other.Name) == original);
        return columns[column].Purpose
            ?? (key == Filter ? "SPSS's filter" : null)
            ?? (Imputations.Contains(key) || key is "_MI_ID" or "_MI_MISS" || IsImputedCopy() ? "part of an imputation" : null);
    }

    /// <summary>The column that numbers stacked imputations; -1 if there is none.</summary>
    public static int ImputationIn(string[] names) => Array.FindIndex(names, name => Imputations.Contains(Names.Key(name)));

    /// <summary>What the file's own program would do with the rows, and we do not unless we are told to.</summary>
    public static IEnumerable<string> Notes(ColumnHead[] columns, Func<int, bool> isHeeded)
    {
        foreach (ColumnHead column in columns.Where((_, j) => !isHeeded(j)))
        {
            if (Names.Key(column.Name) == Filter)
            {
                yield return $"Warning: the file has an SPSS filter, but all its rows were used. To apply it, add {Remedy.Where.With($"{column.Name}=1")}.";
            }
            else if (column.Purpose == SpssTable.Weight)
            {
                yield return $"Warning: SPSS weights this file by {Phrases.Quote(column.Name)}, but each row was counted once. If those are numbers of people, add {Remedy.Weight.With(column.Name)}.";
            }
        }
    }
}
