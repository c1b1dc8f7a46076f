namespace Wilks.Tables;

/// <summary>Gives each column its unit, and so its entries their values.</summary>
internal static class Units
{
    /// <summary>Letters count as a unit in a column that was asked for, or where two columns share them.</summary>
    public static Column[] Settle(Table table, NumberStyle style)
    {
        int[] candidates = table.Named.Scores ?? table.Named.Others;
        var found = new Unit?[table.Columns.Length];
        Array.ForEach(candidates, j => found[j] = Of(table[j]));
        bool Counts(Unit unit) => table.Named.Scores is not null || unit.IsSymbol || unit.IsDuration || found.Count(unit.Equals) > 1;
        Column[] timed = [.. table.Columns.Where((_, j) => found[j] == Unit.Clock)];
        Unit clock =
            AreMinutesAndSeconds(timed) ? Unit.Stopwatch
            : CrossMidnight(timed) ? Unit.Night
            : Unit.Clock;
        return Kernel.Vectors.Tabulate(found.Length, j =>
        {
            Unit? unit = found[j] is { } own && Counts(own) ? (own == Unit.Clock ? clock : own) : null;
            return table[j].Valued(unit, cell => cell.Kind == CellKind.Text ? ValueOf(cell.Text!, unit, style) : NumberOf(cell, unit));
        });
    }

    private static double NumberOf(Cell cell, Unit? unit) =>
        cell.Kind == CellKind.Fault ? double.NaN : unit?.OfMinutes(cell.Number) ?? cell.Number;

    private static double ValueOf(string text, Unit? unit, NumberStyle style) =>
        !char.IsLetter(text[0])
        && (unit?.IsDuration == true ? new('.', false) : style).TryParse(unit?.Strip(text) ?? text, out double value)
            ? value
            : double.NaN;

    private static Unit? Of(Column column)
    {
        IEnumerable<Cell> present = Enumerable
            .Range(0, column.Numbers.Length)
            .Select(row => column[row])
            .Where(cell => cell.Kind != CellKind.Empty);
        return column.Entries.Length == 0 ? null : Unit.Of([.. present.Take(Head.Size).Select(cell => cell.Plain)]);
    }

    /// <summary>Bedtimes lie just before and just after midnight, and leave the middle of the day empty. No durations do that.</summary>
    private static bool CrossMidnight(Column[] columns)
    {
        double[] hours = [.. columns.SelectMany(column => column.Entries).Select(entry => Durations.Minutes(entry.Cell.Plain) / 60).OfType<double>()];
        return hours.All(hour => hour is (>= 0 and < 9) or (>= 15 and <= 24)) && hours.Any(hour => hour < 3) && hours.Any(hour => hour > 21);
    }

    /// <summary>Durations of two fields are read in whichever way puts them nearer to those of three. Tenths, or a name, show seconds too.</summary>
    private static bool AreMinutesAndSeconds(IEnumerable<Column> columns)
    {
        double Typical(int fields) =>
            columns
                .SelectMany(column => column.Entries)
                .Select(entry => entry.Cell.Plain.Count(':') == fields - 1 ? Durations.Minutes(entry.Cell.Plain) : null)
                .Average(minutes => minutes > 0 ? Math.Log(minutes.Value) : (double?)null)
            ?? double.NaN;
        bool ShowsSeconds(Column column) => ColumnNames.SaysSeconds(column.Head.Name) || column.Count(cell => cell.Plain.Contains('.')) > 0;
        return double.IsNaN(Typical(3)) ? columns.Any(ShowsSeconds) : Typical(2) - Typical(3) > Math.Log(60) / 2;
    }
}
