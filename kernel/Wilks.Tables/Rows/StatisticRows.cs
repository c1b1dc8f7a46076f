using Wilks.Kernel;

namespace Wilks.Tables;

/// <summary>
/// Tells a spreadsheet's averages, totals and the like from people. A row is one of those if its numbers are a
/// statistic of the rows above, by more than chance; a caption lowers the bar. Rows without one are looked at only
/// at the end of the table. If the user says that all rows are people, they <paramref name="areKept"/>, with a warning.
/// </summary>
internal sealed class StatisticRows(int width, bool scoresAreWhole, bool areKept, string source)
{
    private const double Proof = 1e-6,
        ProofWithCaption = 1e-3;

    private readonly ColumnTotals all = new(width);
    private readonly List<long> lines = [];
    private readonly List<string> statistics = [];

    // The people since the last row of statistics, once there has been one: a subtotal is about them alone.
    private ColumnTotals? section;
    private double inSection;

    // The people whose rows have such words, which then mean nothing.
    private double captions,
        plainCaptions;

    public string? Note
    {
        get
        {
            string where = $"line{(lines.Count > 1 ? "s" : "")} {Phrases.List(lines.Select(line => Phrases.Number(line)), 8)}",
                what = $"hold{(lines.Count > 1 ? "" : "s")} {Phrases.List(statistics.Distinct())} of the rows above";
            return lines.Count == 0 ? null
                : areKept ? $"Warning: {where} {what}, but {Remedy.AllRows} counts every row as a person. Delete any that are not people."
                : $"Left out {where}, which {what}. If every row is a person, use {Remedy.AllRows}.";
        }
    }

    private bool FollowsStatistics => section is not null && inSection == 0;

    public void AddPeople(Moments moments, Extremes extremes)
    {
        all.Add(moments, extremes);
        section?.Add(moments, extremes);
        inSection += moments.Count;
    }

    /// <summary>Judges a row inside the table, and counts it in if it is a person.</summary>
    public bool IsPerson(Batch batch, int row)
    {
        string? caption = batch.Tag(row).Caption;
        Explanation? found = caption is null ? null : Explain(batch, row);
        bool continues = caption is not null && FollowsStatistics && (found is not null || Captions.IsPlain(caption));
        return continues || found?.Chance < ProofWithCaption ? Drop(batch, row, found) : Keep(batch, row);
    }

    /// <summary>The same for one of the table's last rows, which are all in this batch.</summary>
    public bool IsPersonAtEnd(Batch batch, int row)
    {
        string? caption = batch.Tag(row).Caption;
        Explanation? found = Explain(batch, row);
        bool isPlainCaption = caption is not null && plainCaptions == 0 && Captions.IsPlain(caption),
            isNewCaption = isPlainCaption || (caption is not null && captions == 0 && width > 1);

        // A median cannot be checked, but the mean below it can.
        bool leadsStatistics =
            isPlainCaption && Enumerable.Range(row, batch.Count - row).Any(later => Explain(batch, later)?.Chance < ProofWithCaption);
        if (found?.Chance < Proof || (found is not null && (FollowsStatistics || isNewCaption)) || leadsStatistics)
        {
            return Drop(batch, row, found);
        }

        bool isStray = FollowsStatistics && caption is null && batch.Count - row <= 2;
        if (
            !areKept
            && (
                isStray
                || (
                    isPlainCaption
                    && !FollowsStatistics
                    && Enumerable.Range(row, batch.Count - row).All(later => batch.Tag(later).Caption is not null)
                )
            )
        )
        {
            string sign = isStray ? "it stands below a row of statistics" : $"it is labelled {Phrases.Quote(caption!)}";
            string fault =
                $"this looks like a row of totals or averages, not a person's scores: {sign}. Delete it; or if it is a person, use {Remedy.AllRows}.";
            throw new InputException(source, fault, batch.Line(row));
        }

        return IsPerson(batch, row);
    }

    private Explanation? Explain(Batch batch, int row)
    {
        double[] scores = batch.Row(row).ToArray();
        return all.Explain(scores, scoresAreWhole) ?? section?.Explain(scores, scoresAreWhole);
    }

    private bool Keep(Batch batch, int row)
    {
        string? caption = batch.Tag(row).Caption;
        all.Add(batch.Row(row));
        section?.Add(batch.Row(row));
        inSection++;
        plainCaptions += caption is not null && Captions.IsPlain(caption) ? 1 : 0;
        captions += caption is not null ? 1 : 0;
        return true;
    }

    private bool Drop(Batch batch, int row, Explanation? found)
    {
        lines.Add(batch.Line(row));
        statistics.Add(found?.Statistic ?? "statistics");
        (section, inSection) = (new ColumnTotals(width), 0);
        return areKept;
    }
}
