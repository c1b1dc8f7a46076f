namespace Wilks.Tables;

/// <summary>A row's scores, with any text of its own that may label statistics, and whether that is plainly nobody's name.</summary>
internal readonly record struct SheetRow(long Line, double[] Scores, string? Caption = null, bool IsPlain = false);

/// <summary>
/// Tells a spreadsheet's averages, totals and the like from people. A row is one of those if its numbers are a statistic of other
/// rows, by more than chance; a caption lowers the bar. If the user says that all rows are people, they are kept, with a warning.
/// </summary>
internal sealed class StatisticRows(Table table, int[] scores)
{
    /// <summary>How many of a table's last rows may be statistics.</summary>
    public const int MostClosing = 12;

    // Our own bounds on the chance that a person's scores would match as well: at the end, with a caption, and anywhere in the table.
    private const double Proof = 1e-6,
        ProofWithCaption = 1e-3,
        ProofAnywhere = 1e-4;

    private readonly SortedDictionary<long, string> found = [];

    // The people since the last row of statistics, once there has been one: a subtotal is about them alone.
    private ColumnTotals? section;
    private bool followsStatistics;

    // Whether some people's rows have such words, which then mean nothing.
    private bool haveCaptions,
        havePlainCaptions;

    /// <summary>Of the people so far.</summary>
    public ColumnTotals All { get; } = new(table, scores);

    /// <summary>The lines to leave out.</summary>
    public IEnumerable<long> Lines => table.Options.AllRows ? [] : found.Keys;

    public string? Note
    {
        get
        {
            string where = $"line{(found.Count > 1 ? "s" : "")} {Phrases.List(found.Keys.Select(line => Phrases.Number(line)), 8)}",
                what = $"hold{(found.Count > 1 ? "" : "s")} {Phrases.List(found.Values.Distinct())} of the other rows";
            return found.Count == 0 ? null
                : table.Options.AllRows
                    ? $"Warning: {where} {what}, but {Remedy.AllRows} counts every row as a person. Delete any that are not people."
                : $"Left out {where}, which {what}. If every row is a person, use {Remedy.AllRows}.";
        }
    }

    /// <summary>Judges the rows of the table. The last rows of a longer file are judged when they come.</summary>
    public StatisticRows OfTable()
    {
        Column[] captioned = [.. table.Columns.Where((column, j) => !scores.Contains(j) && column.Count(cell => IsCaption(j, cell)) > 0)];
        string? CaptionOf(int row) => captioned.Select(column => column[row].Text).FirstOrDefault(text => Captions.Suggests(text));
        Dictionary<int, string> odd = table.IsWhole ? OddLabels() : [];
        SheetRow RowAt(int row)
        {
            string? caption = odd.GetValueOrDefault(row) ?? (captioned.Length > 0 ? CaptionOf(row) : null);
            return new(
                table.Lines[row],
                Array.ConvertAll(scores, j => table[j].Numbers[row]),
                caption,
                odd.ContainsKey(row) || Captions.IsPlain(caption)
            );
        }

        SheetRow[] rows =
            table.IsWhole || captioned.Length > 0
                ? [.. Enumerable.Range(0, table.Count).Select(RowAt).Where(row => row.Scores.Any(double.IsFinite))]
                : [];
        if (table.IsWhole)
        {
            FindAnywhere(rows);
            InTurn(Array.FindAll(rows, row => !found.ContainsKey(row.Line)), areLast: true);
            return this;
        }

        InTurn(rows, areLast: false);
        return Lines.Any() ? throw Refusal(Lines.First(), "it holds a subtotal, and the file is too long to find all of those") : this;
    }

    /// <summary>Judges each row by those above it.</summary>
    public void InTurn(SheetRow[] rows, bool areLast)
    {
        for (int i = 0; i < rows.Length; i++)
        {
            SheetRow row = rows[i];
            bool isClosing = areLast && i >= rows.Length - MostClosing;
            if (((isClosing ? AtEnd(rows[i..]) : null) ?? Inside(row)) is { } statistic)
            {
                (found[row.Line], section, followsStatistics) = (statistic, new ColumnTotals(table, scores), true);
                continue;
            }

            All.Add(row.Scores);
            section?.Add(row.Scores);
            followsStatistics = false;
            haveCaptions |= row.Caption is not null;
            havePlainCaptions |= row.IsPlain;
        }
    }

    /// <summary>The last cells of the first column, by row, if they are different words, and all above are numbers or codes such as P07.</summary>
    private Dictionary<int, string> OddLabels()
    {
        const int FewestAbove = 8;
        Column first = table[0];
        bool IsCode(int row, bool mayHaveLetters) =>
            first[row].Plain is [char start, ..] text && char.IsDigit(mayHaveLetters ? text[^1] : start);
        bool haveLetters = table.Count > 0 && !IsCode(0, mayHaveLetters: false);
        int above = table.Named.Others.Contains(0)
            ? Enumerable.Range(0, table.Count).TakeWhile(row => IsCode(row, haveLetters)).Count()
            : 0;
        int[] below = above >= Math.Max(FewestAbove, table.Count - MostClosing) ? [.. Enumerable.Range(above, table.Count - above)] : [];
        below = Array.FindAll(below, row => first[row].Kind != CellKind.Empty);
        bool areOdd = Array.TrueForAll(below, row =>
            first[row].Kind == CellKind.Text && !IsCode(row, haveLetters) && first.BySpelling.Sizes[first.BySpelling[row]] == 1
        );
        return areOdd && !scores.Contains(0) ? below.ToDictionary(row => row, row => first[row].Plain) : [];
    }

    /// <summary>The labels of groups and forms count only if they are nobody's name.</summary>
    private bool IsCaption(int column, Cell cell) =>
        table.Named.Others.Contains(column) ? Captions.Suggests(cell.Text) : Captions.IsPlain(cell.Text);

    /// <summary>
    /// Sorting moves statistics anywhere. Rows that stand out, by a plain caption or by their decimals, are set against all that do not.
    /// Totals stand out only by their size, so the largest row is set against the rest.
    /// </summary>
    private void FindAnywhere(SheetRow[] rows)
    {
        SheetRow[] odd = Array.FindAll(rows, row => row.IsPlain || All.IsFiner(row.Scores));
        odd = odd.Length > MostClosing ? [] : odd;
        SheetRow[] usual = odd.Length == 0 ? rows : Array.FindAll(rows, row => !odd.Contains(row));
        if (usual.Length == 0)
        {
            return;
        }

        SheetRow largest = usual.MaxBy(row => row.Scores.Sum(score => double.IsNaN(score) ? 0 : Math.Abs(score)));
        var others = new ColumnTotals(table, scores);
        Array.ForEach(Array.FindAll(usual, row => row != largest), row => others.Add(row.Scores));
        bool Proves(SheetRow row, Explanation? what) => what?.Chance < (row.IsPlain ? ProofWithCaption : ProofAnywhere / rows.Length);
        if (others.Explain(largest.Scores) is { } ofLargest && Proves(largest, ofLargest))
        {
            found[largest.Line] = ofLargest.Statistic;
        }
        else
        {
            others.Add(largest.Scores);
        }

        // A median cannot be checked, but a mean beside it can.
        Explanation?[] explained = Array.ConvertAll(odd, row => others.Explain(row.Scores));
        bool hasProof = found.Count > 0 || odd.Zip(explained, Proves).Contains(true);
        foreach (
            (SheetRow row, Explanation? what) in odd.Zip(explained)
                .Where(each => hasProof && (each.Second is not null || each.First.IsPlain))
        )
        {
            found[row.Line] = what?.Statistic ?? "statistics";
        }
    }

    private string? Inside(SheetRow row)
    {
        Explanation? what = row.Caption is null ? null : Explain(row);
        bool continues = followsStatistics && (what is not null || row.IsPlain);
        return continues || what?.Chance < ProofWithCaption ? what?.Statistic ?? "statistics" : null;
    }

    /// <summary>For the first of the table's last rows.</summary>
    private string? AtEnd(SheetRow[] last)
    {
        (string? caption, Explanation? what) = (last[0].Caption, Explain(last[0]));
        bool isPlain = last[0].IsPlain && !havePlainCaptions,
            isNewCaption = isPlain || (caption is not null && !haveCaptions && scores.Length > 1),
            isAnnounced = followsStatistics || isNewCaption || found.Keys.Any(line => line == last[0].Line - 1),
            leadsStatistics = isPlain && last.Any(later => Explain(later)?.Chance < ProofWithCaption);
        if (what?.Chance < Proof || (what is not null && isAnnounced) || leadsStatistics)
        {
            return what?.Statistic ?? "statistics";
        }

        string? sign =
            followsStatistics && caption is null && last.Length <= 2 ? "it stands below a row of statistics"
            : isPlain && !followsStatistics && last.All(later => later.Caption is not null) ? $"it is labelled {Phrases.Quote(caption!)}"
            : null;
        return sign is null || table.Options.AllRows ? null : throw Refusal(last[0].Line, sign);
    }

    private Explanation? Explain(SheetRow row) => All.Explain(row.Scores) ?? section?.Explain(row.Scores);

    private InputException Refusal(long line, string sign) =>
        new(
            table.Source,
            $"this looks like a row of totals or averages, not a person's scores: {sign}. Delete it; or if it is a person, use {Remedy.AllRows}.",
            line
        );
}
