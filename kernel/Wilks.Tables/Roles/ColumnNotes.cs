namespace Wilks.Tables;

/// <summary>What a reader should know about how a table's columns were taken.</summary>
internal static class ColumnNotes
{
    public static IEnumerable<string> OfUnits(Table table, int[] scores)
    {
        static string? How(Column column) =>
            column.Unit == Unit.Clock
                ? "as minutes, taking 1:30 for an hour and a half. If that is a minute and a half, the results are in seconds, and a margin must be too"
            : column.Unit == Unit.Stopwatch ? "as minutes, taking 1:30 for a minute and a half, and 1:30:00 for 90"
            : column.Unit == Unit.Night ? "as times of day, in minutes from midnight: 23:30 is -30"
            : column.Unit is { Text: "%" } ? "as they are shown, without their unit '%': 20% is 20"
            : column.Unit is { } unit ? $"without their unit {Phrases.Quote(unit.Text)}"
            : column.HoldsDates ? "as the file stores them, though it shows them as dates"
            : null;
        return scores
            .GroupBy(j => How(table[j]), j => table.Names[j])
            .Where(alike => alike.Key is not null)
            .Select(alike => $"Read the numbers of {Phrases.List(alike)} {alike.Key}.");
    }

    /// <summary>A range goes by position, so q1:q12 is not twelve items where the columns were sorted as text, or age stands among them.</summary>
    public static IEnumerable<string> OfRanges(Table table)
    {
        foreach (string range in table.Options.Layout is null ? table.Options.Columns?.Where(Spans.MayBeSpan) ?? [] : [])
        {
            string[] taken = Spans.Expand(table.Names, [range], table.Source);
            int? PlaceOf(string name) => ColumnNames.AreOfOneSeries(name, taken[0]) ? ColumnNames.NumberOf(name) : null;
            string[] numbered = [.. table.Names.Where(name => PlaceOf(name) >= PlaceOf(taken[0]) && PlaceOf(name) <= PlaceOf(taken[^1]))];
            bool IsAstray(string name) => !numbered.Contains(name) && (PlaceOf(name) is not null || !name.Any(char.IsDigit));
            if (numbered.Length > 1 && !range.Contains('#') && (numbered.Except(taken).Any() || taken.Any(IsAstray)))
            {
                yield return $"Warning: a range goes by position, so {Phrases.Printable(range)} is {Phrases.List(taken)}. "
                    + $"To go by their numbers, name them, as in {Remedy.Columns.With(Phrases.Joined(numbered.OrderBy(PlaceOf)))}";
            }
        }
    }

    /// <summary>A labelled code that stands apart from a scale of consecutive ones, as 8 does from 1 to 5, may be no answer.</summary>
    public static IEnumerable<string> OfCodes(Table table, int[] scores)
    {
        const int ShortestScale = 3;
        IEnumerable<(double Code, string Label)> Apart(Column column)
        {
            IReadOnlyDictionary<double, string> labels = column.Head.ValueLabels;
            HashSet<double> codes = labels.Count > ShortestScale ? [.. column.Numbers.Where(double.IsFinite), .. labels.Keys] : [];
            double[] run = [.. codes.Where(code => codes.Contains(code - 1) || codes.Contains(code + 1))];
            return run.Length >= ShortestScale && run.Length >= codes.Count - 2
                ? codes.Except(run).Where(code => labels.ContainsKey(code) && column.Numbers.Contains(code)).Select(code => (code, labels[code]))
                : [];
        }

        return scores
            .SelectMany(j => Apart(table[j]))
            .DistinctBy(found => found.Code)
            .Select(found =>
                $"Warning: the code {Phrases.Number(found.Code)}, {Phrases.Quote(found.Label)}, stands apart from the scale, but was used as a score. If it means missing, add {Remedy.MissingCodes.With(Phrases.Number(found.Code))}"
            );
    }

    /// <summary>For columns that were taken as scores, but look like codes; and for words that were not.</summary>
    public static IEnumerable<string> OfChoice(Table table, int[] scores, string?[] reasons)
    {
        int[] cycles = Array.FindAll(scores, j => ScoreColumns.CountsInCycles(table[j])),
            labelled = Array.FindAll(scores, j =>
                table[j].Present > 0 && table[j].Count(cell => cell.Kind == CellKind.Number) == table[j].Present
            ),
            worded = Ratings.Sharing(table, table.Named.Others.Where(j => reasons[j] == ScoreColumns.Text));
        if (cycles.Length > 0)
        {
            yield return $"Warning: the values of {Phrases.List(table.NamesOf(cycles))} count up regularly, as codes do, but were used as scores. "
                + $"If each row holds one score, use {Remedy.Layout}; otherwise use {Remedy.Group} or {Remedy.Columns}.";
        }

        if (labelled.Length > 0 && labelled.Length < scores.Length)
        {
            yield return $"Warning: the labelled codes of {Phrases.List(table.NamesOf(labelled))} were used as scores. If they are categories, use {Remedy.Group} or {Remedy.Columns}.";
        }

        // A questionnaire in words may stand beside a few numbers, such as age, which would then be taken for its scores.
        if (worded.Length > scores.Length || (worded.Length == scores.Length && table.Options.Categories))
        {
            yield return $"Warning: {Phrases.List(table.NamesOf(worded), 4)} were left out. {Complaints.ListWords(table, worded)}";
        }
    }

    /// <summary>Where one score is left, and people have several rows, the table may have a row for each score.</summary>
    public static string? OfLongLayout(Table table, People people, int score, string?[] reasons)
    {
        const int MostForms = 50;
        int[] varying = [.. table.Named.Others.Except([score, .. people.Columns]).Where(j => table[j].Present == table.Count)];
        int form = varying
            .Where(j => table[j].HasAtMost(MostForms) && table[j].ByLabel.Count <= MostForms && !people.Rows.LiesWithin(table[j].ByLabel))
            .OrderBy(j => (ColumnNames.IsOccasion(table.Names[j]), reasons[j] != ScoreColumns.Text, table[j].ByLabel.Count))
            .FirstOrDefault(-1);
        return form < 0
            ? null
            : $"If each row holds one score, use {Remedy.Layout.With(Phrases.Joined([table.NameOf(people.Columns), table.Names[form], table.Names[score]]))}";
    }

    /// <summary>Where the encoding is only a guess, different letters may have come out as one letter's two cases.</summary>
    public static void RefuseMisreadLabels(Table table, IEnumerable<int> columns)
    {
        IEnumerable<string> foreign = columns
            .SelectMany(j => table[j].Entries)
            .Select(entry => entry.Cell.Shown)
            .Where(text => !System.Text.Ascii.IsValid(text));
        if (table.IsEncodingGuessed && foreign.Distinct().GroupBy(Labels.Key).FirstOrDefault(alike => alike.Count() > 1) is { } merged)
        {
            throw new InputException(
                table.Source,
                $"the text is not UTF-8, and in Windows-1252 {Phrases.List(merged.Select(Phrases.Quote))} would be one label. Name its encoding, as in {Remedy.Encoding.With("shift_jis")} or {Remedy.Encoding.With("windows-1252")}."
            );
        }
    }
}
