namespace Wilks.Tables;

/// <summary>What the whole file shows about columns and rows that were judged by its head alone.</summary>
internal sealed class Findings(Plan plan)
{
    private const int MostTotals = 6;

    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> TotalLabels =
        new HashSet<string>(["total", "totals", "grand total", "sum", "mean", "means", "average", "avg", "median", "sd", "std", "std dev", "stdev"], StringComparer.OrdinalIgnoreCase)
            .GetAlternateLookup<ReadOnlySpan<char>>();

    private readonly long[] numbers = new long[plan.Roles.Length], texts = new long[plan.Roles.Length];
    private readonly (long Line, string Text)?[] firstText = new (long, string)?[plan.Roles.Length];
    private readonly List<long> totals = [];
    private long lastLine;

    public void SeeNumber(int column) => numbers[column]++;

    public void SeeText(int column, ReadOnlySpan<char> text, long line)
    {
        texts[column]++;
        firstText[column] ??= (line, text.ToString());
    }

    public void SeeFirstCell(ReadOnlySpan<char> text, long line)
    {
        lastLine = text.IsEmpty ? lastLine : line;
        if (totals.Count <= MostTotals && !text.IsEmpty && char.IsLetter(text[0]) && TotalLabels.Contains(text.TrimEnd(':')))
        {
            totals.Add(line);
        }
    }

    /// <summary>Refuses what the threads' findings show to be a misread, drops columns that never held scores, and says which were used.</summary>
    public static Summary Conclude(Plan plan, IReadOnlyList<Findings> threads, IRowSink sink)
    {
        if (threads.SelectMany(thread => thread.totals).DefaultIfEmpty().Min() is > 0 and long total && threads.Max(thread => thread.lastLine) - total < MostTotals)
        {
            throw Tally.TotalsRow(plan.Source, total);
        }

        string?[] reasons = [.. plan.Reasons];
        foreach (int j in Enumerable.Range(0, reasons.Length).Where(j => plan.Roles[j] is Role.Text or Role.Undecided))
        {
            (long numbers, long texts) = (threads.Sum(thread => thread.numbers[j]), threads.Sum(thread => thread.texts[j]));
            bool holdsScores = numbers > 0 && numbers >= ColumnRoles.ScoreShare * (numbers + texts);
            if (holdsScores && threads.Select(thread => thread.firstText[j]).Min() is var (line, text))
            {
                throw plan.NotANumber(line, j, text);
            }

            reasons[j] = holdsScores ? null : texts > 0 ? "text" : "empty";
        }

        string[] used = [.. plan.Scores.Where(j => reasons[j] is null).Select(j => plan.Names[j])];
        string[] unused = [.. reasons.Index().Where(reason => reason.Item is not null).Select(reason => $"{Phrases.Shorten(plan.Names[reason.Index], 40)} ({reason.Item})")];
        string? note = plan.Options is { Columns: null, Layout: null }
            ? $"Columns used: {Phrases.List(used, 30)}." + (unused.Length > 0 ? $" Left out: {Phrases.List(unused, 30)}." : "")
            : null;
        Summary summary = sink.Finish(plan.Provenance.Noting(note));
        summary = used.Length < plan.Scores.Length ? summary.Select(used) : summary;
        return plan.Options.Listwise ? summary.Listwise() : summary;
    }
}
