using Wilks.Kernel;

namespace Wilks.Tables;

/// <summary>What the whole file shows about columns and rows that were judged by its head alone.</summary>
internal sealed class Findings(Plan plan)
{
    private const int MostTotals = 6;

    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> TotalLabels = new HashSet<string>(
        ["total", "totals", "grand total", "sum", "mean", "means", "average", "avg", "median", "sd", "std", "std dev", "stdev"],
        StringComparer.OrdinalIgnoreCase
    ).GetAlternateLookup<ReadOnlySpan<char>>();

    private readonly long[] numbers = new long[plan.Roles.Length],
        texts = new long[plan.Roles.Length];
    private readonly Cell?[] firstText = new Cell?[plan.Roles.Length];
    private long firstTotal = long.MaxValue,
        lastLine;

    public void SeeNumber(int column) => numbers[column]++;

    public void SeeText(int column, ReadOnlySpan<char> text, long line)
    {
        texts[column]++;
        firstText[column] ??= new Cell(line, plan.Names[column], text.ToString());
    }

    public void SeeFirstCell(ReadOnlySpan<char> text, long line)
    {
        lastLine = text.IsEmpty ? lastLine : line;
        if (line < firstTotal && !text.IsEmpty && char.IsLetter(text[0]) && TotalLabels.Contains(text.TrimEnd(':')))
        {
            firstTotal = line;
        }
    }

    /// <summary>Refuses what the threads' findings show to be a misread, drops columns that never held scores, and says which were used.</summary>
    public static Summary Conclude(Plan plan, IReadOnlyList<Findings> threads, IRowSink sink)
    {
        (long total, long last) = (long.MaxValue, 0);
        foreach (Findings thread in threads)
        {
            (total, last) = (Math.Min(total, thread.firstTotal), Math.Max(last, thread.lastLine));
        }

        if (total <= last && last - total < MostTotals)
        {
            throw Tally.TotalsRow(plan.Source, total);
        }

        int[] all = Vectors.Indices(plan.Roles.Length);
        string?[] reasons = [.. plan.Reasons];
        foreach (int j in Array.FindAll(all, j => plan.Roles[j] is Role.Text or Role.Undecided))
        {
            (long numbers, long texts) = (threads.Sum(thread => thread.numbers[j]), threads.Sum(thread => thread.texts[j]));
            bool holdsScores = numbers > 0 && numbers >= ColumnRoles.ScoreShare * (numbers + texts);
            if (holdsScores && threads.Select(thread => thread.firstText[j]).OfType<Cell>().MinBy(cell => cell.Line) is { } first)
            {
                throw plan.NotANumber(first.Line, j, first.Text);
            }

            reasons[j] =
                holdsScores ? null
                : texts > 0 ? "text"
                : "empty";
        }

        string[] used = Array.ConvertAll(Array.FindAll(plan.Scores, j => reasons[j] is null), j => plan.Names[j]);
        string[] unused = Array.ConvertAll(Array.FindAll(all, j => reasons[j] is not null), j =>
            $"{Phrases.Shorten(plan.Names[j], 40)} ({reasons[j]})"
        );
        string? note = plan.Options is { Columns: null, Layout: null }
            ? $"Columns used: {Phrases.List(used, 30)}." + (unused.Length > 0 ? $" Left out: {Phrases.List(unused, 30)}." : "")
            : null;
        Summary summary = sink.Finish(plan.Provenance.Noting(note));
        summary = used.Length < plan.Scores.Length ? summary.Select(used) : summary;
        return plan.Options.Listwise ? summary.Listwise() : summary;
    }
}
