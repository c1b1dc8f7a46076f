namespace Wilks.Tables;

/// <summary>The values that a column must have for a row to be read. They match as labels do, and a date matches all of its day.</summary>
internal sealed class Condition
{
    private readonly Column column;
    private readonly string[] values,
        keys;

    // A value that is one of the column's codes means that code, whatever the labels of the others.
    private readonly bool[] areCodes;

    public Condition(Column column, IReadOnlyList<string> wanted)
    {
        (this.column, values) = (column, [.. wanted.DistinctBy(Labels.Key)]);
        double[] numbers = Array.ConvertAll(values, value => column.Head.AsStored(Labels.ValueOf(value.Trim()) ?? double.NaN));
        keys = [.. values.Zip(numbers, (value, number) => double.IsNaN(number) ? Labels.Key(value) : Labels.KeyOf(number))];
        areCodes = Array.ConvertAll(numbers, number =>
            double.IsFinite(number) && (column.Head.ValueLabels.ContainsKey(number) || column.Numbers.Contains(number))
        );
    }

    public int Count => values.Length;

    /// <summary>What to say if no row meets it, where the user did not ask for it.</summary>
    public string? Absence { get; init; }

    /// <summary>Which of the values a cell has; -1 if none.</summary>
    public int Match(in Cell cell)
    {
        string key = Labels.Key(cell.Digits);
        int byValue = Array.IndexOf(keys, key) is >= 0 and int exact ? exact : Array.IndexOf(keys, Labels.DayOf(key)),
            byLabel = byValue < 0 && cell is { Kind: CellKind.Number, Text: { } label } ? Array.IndexOf(keys, Labels.Key(label)) : -1;
        return byLabel >= 0 && !areCodes[byLabel] ? byLabel : byValue;
    }

    /// <summary>Whether it admits each of some of its column's rows.</summary>
    public Func<int, bool> OfRows(Column rows)
    {
        bool[] admits = [.. rows.BySpelling.FirstRows.Select(row => Match(rows[row]) >= 0)];
        return row => rows.BySpelling[row] >= 0 && admits[rows.BySpelling[row]];
    }

    /// <summary>A value that no row has is most likely mistyped, and would silently leave rows out.</summary>
    public string Absent(int value) =>
        Absence ?? $"no row has the value {Phrases.Quote(values[value])}. The first rows have {Phrases.List(column.Shown)}.";
}
