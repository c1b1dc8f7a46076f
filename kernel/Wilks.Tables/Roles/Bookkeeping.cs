namespace Wilks.Tables;

/// <summary>The columns that a survey tool, SPSS, Stata, SAS, R's mice or a folder's names add to a table for their own use.</summary>
internal static class Bookkeeping
{
    private const string Filter = "FILTER_$";

    // In each, 0 marks the data as they were observed.
    private static readonly string[] Imputations = ["IMPUTATION_", "_IMPUTATION_", "_MI_M", ".IMP"];

    /// <summary>Why a column holds no scores, if it is one of those.</summary>
    public static string? Reason(Head head, int column)
    {
        ColumnHead[] columns = head.Columns;
        string key = Names.Key(columns[column].Name);
        bool IsImputedCopy() =>
            key.Split('_', 3) is ["", string number, string original]
            && number.All(char.IsAsciiDigit)
            && Array.Exists(columns, other => Names.Key(other.Name) == original);
        return columns[column].Purpose
            ?? (HeaderRows.IsSurveyRecord(head.Header, column) ? "the survey's own record" : null)
            ?? (key == Filter ? "SPSS's filter" : null)
            ?? (Imputations.Contains(key) || key is "_MI_ID" or "_MI_MISS" || IsImputedCopy() ? "part of an imputation" : null);
    }

    /// <summary>Each column's condition. Stacked imputations are copies of the people, so they get one too: only the observed data are read, as the note says.</summary>
    public static (Condition?[] Conditions, Table Observed, string? Note) Conditions(Table table)
    {
        var conditions = new Condition?[table.Columns.Length];
        foreach ((int j, RowCondition given) in table.Named.Conditions.Zip(table.Options.Where))
        {
            conditions[j] = new Condition(table[j], given.Values);
        }

        int imputation = Array.FindIndex(table.Names, name => Imputations.Contains(Names.Key(name)));
        if (!table.Named.Others.Contains(imputation))
        {
            return (conditions, table, null);
        }

        string name = table.Names[imputation];
        string? note = conditions[imputation] is null
            ? $"The file holds imputations. Only the observed data were read, where {Phrases.Quote(name)} is 0."
            : null;
        conditions[imputation] ??= new Condition(table[imputation], ["0"])
        {
            Absence =
                $"the rows are stacked imputations, and the observed data are not among them. Give the data before imputation; or choose one, as in {Remedy.Where.With($"{name}=1")}.",
        };
        return (
            conditions,
            table.Where(conditions[imputation]!.OfRows(table[imputation])) is { Count: > 0 } observed ? observed : table,
            note
        );
    }

    /// <summary>What the file's own program would do with the rows, and we do not unless we are told to.</summary>
    public static IEnumerable<string> Notes(Table table)
    {
        foreach (ColumnHead column in table.Named.Others.Except(table.Named.Conditions).Select(j => table[j].Head))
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
