using Wilks.Kernel;

namespace Wilks.Tables;

/// <summary>What the whole file shows about columns that were judged by its head alone.</summary>
internal sealed class ColumnEvidence(Plan plan)
{
    private readonly long[] numbers = new long[plan.Roles.Length],
        texts = new long[plan.Roles.Length];
    private readonly PlacedText?[] firstText = new PlacedText?[plan.Roles.Length];

    public long RepeatedHeaders { get; set; }

    public long ExcludedRows { get; set; }

    public void SeeNumber(int column) => numbers[column]++;

    public void SeeText(int column, ReadOnlySpan<char> text, long line)
    {
        texts[column]++;
        firstText[column] ??= new PlacedText(line, plan.Names[column], text.ToString());
    }

    /// <summary>Refuses what the threads' findings show to be a misread, drops columns that never held scores, and says which were used.</summary>
    public static Summary Conclude(Plan plan, IReadOnlyList<ColumnEvidence> threads, IRowSink sink)
    {
        int[] all = Vectors.Indices(plan.Roles.Length);
        string?[] reasons = [.. plan.Reasons];
        Array.ForEach(all, j => plan.Conditions[j]?.RefuseIfAbsent(plan.Source, plan.Head.Rows.Select(row => row.Shown(j))));
        foreach (int j in Array.FindAll(all, j => plan.Roles[j] is Role.Text or Role.Undecided))
        {
            (long numbers, long texts) = (threads.Sum(thread => thread.numbers[j]), threads.Sum(thread => thread.texts[j]));
            bool holdsScores = numbers > 0 && numbers >= ColumnRoles.ScoreShare * (numbers + texts);
            if (holdsScores && threads.Select(thread => thread.firstText[j]).OfType<PlacedText>().MinBy(cell => cell.Line) is { } first)
            {
                throw Complaints.NotANumber(plan, first.Line, j, first.Text);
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
        double repeated = Vectors.Sum(Vectors.Tabulate(threads.Count, i => (double)threads[i].RepeatedHeaders));
        string? skipped = repeated > 0 ? $"Skipped {Phrases.Count(repeated, "row")} where the header is repeated." : null;
        long excluded = threads.Sum(thread => thread.ExcludedRows);
        string? unmet = excluded > 0 && plan.Options.Where.Count > 0 ? $"{Remedy.Where} left out {Phrases.Count(excluded, "row")}." : null;
        plan.Show(Array.ConvertAll(all, j => reasons[j] ?? UseOf(plan, j)));

        Summary whole = sink.Finish(
            plan.Provenance.Noting(note, skipped, unmet, WordsLeftOut(plan, reasons)) with
            {
                Words = plan.Answers?.Words ?? [],
                AreWordsOrdered = plan.Answers?.AreOrdered == true,
            }
        );
        return whole.ForEachSubset(summary =>
        {
            summary = used.Length < plan.Scores.Length ? summary.Select(used) : summary;
            summary = plan.Options.Reverse.Count > 0 ? Reversal.Of(summary, plan.Options.Reverse, whole.Provenance.Range) : summary;
            return plan.Options.Listwise ? summary.Listwise() : summary;
        });
    }

    private static string UseOf(Plan plan, int column) =>
        plan.Roles[column] is Role.Score or Role.Undecided ? Preview.Score
        : plan.Identifiers.Contains(column) ? "an identifier"
        : column == plan.Occasion ? "the occasion"
        : "";

    /// <summary>A questionnaire in words may stand beside a few numbers, such as age, which would then be taken for its scores.</summary>
    private static string? WordsLeftOut(Plan plan, string?[] reasons)
    {
        int[] worded = Ratings.Sharing(plan, Array.FindAll(plan.Named.Others, j => reasons[j] == "text"));
        return plan.Answers is null && worded.Length > plan.Scores.Length
            ? $"Warning: {Phrases.List(worded.Select(j => plan.Names[j]), 4)} were left out. {Complaints.ListWords(plan, worded)}"
            : null;
    }
}
