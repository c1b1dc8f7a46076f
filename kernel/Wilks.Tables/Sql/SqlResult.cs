using Wilks.Kernel;

namespace Wilks.Tables;

/// <summary>Reads the result of a summarising query, with or without its header, and checks that it is whole.</summary>
internal sealed class SqlResult(Provenance provenance, ReadOptions options)
{
    private const string Again = "Run the query again, and save all of its result as CSV or Parquet.";

    // A sum of squares this many times its centred part leaves that part fewer than ten digits.
    private const double MostCancellation = 1e6;

    private readonly List<Stratum> strata = [];
    private readonly Dictionary<string, int> groupsByKey = [];
    private readonly List<string> groups = [];
    private readonly string source = provenance.Name;
    private readonly Dictionary<int, double> shifts = [];
    private string? text,
        doubt;
    private double counted,
        empty,
        ungrouped;

    /// <summary>Whether a row is the header or a row of such a result.</summary>
    public static bool Claims(IEnumerable<string?> row) =>
        row.Any(cell => IsHeader(cell) || cell?.StartsWith(SqlLayout.Family, StringComparison.Ordinal) == true);

    /// <summary>The delimiter of such a result, which may stand below a few lines of a client's own; null for any other text.</summary>
    public static byte? DelimiterIn(ReadOnlySpan<byte> text)
    {
        const int Rows = 10;
        if (text[..Math.Min(text.Length, 1 << 18)].IndexOf("wilks"u8) < 0)
        {
            return null;
        }

        foreach (byte delimiter in ",\t;|"u8)
        {
            if (Dialect.Split(text, delimiter, 0, Rows).Exists(row => row.Cells.Length > 4 && Claims(row.Cells)))
            {
                return delimiter;
            }
        }

        return null;
    }

    /// <summary><paramref name="isText"/> says that a client wrote the result, and spelt its nulls in some way of its own.</summary>
    public static Summary Read(IEnumerable<CellRow> rows, Provenance provenance, ReadOptions options, bool isText) =>
        new SqlResult(provenance, options).Read(rows, isText);

    private static bool IsHeader(string? cell) => SqlLayout.MarkColumn.Equals(cell, StringComparison.OrdinalIgnoreCase);

    private Summary Read(IEnumerable<CellRow> rows, bool isText)
    {
        (SqlLayout? layout, SqlRow? last, CellText? marks) = (null, null, null);
        IEnumerable<CellRow> fromMark = rows.SkipWhile(row => !Claims(row.Cells.Select(cell => cell.Text)));
        foreach (CellRow cells in fromMark.Where(row => !row.Cells.Any(cell => IsHeader(cell.Text))))
        {
            options.Cancellation.ThrowIfCancellationRequested();
            int first = MarkIn(cells);
            layout ??= SqlLayout.Parse(cells.Cells[^1].Plain);
            if (layout is null || cells.Cells.Length != first + layout.Width || cells.Cells[^1].Text != (text ??= layout.Text))
            {
                throw new InputException(source, $"this row is cut short or changed, or comes from another query. {Again}", cells.Line);
            }

            last = new SqlRow(cells, first, layout, source);
            Add(last, layout.Group is null ? null : marks ??= new CellText(layout.MissingCodes), isText);
            Limits.Check(strata.Count, Limits.Patterns, "patterns of missing values", source, "Choose fewer columns.");
            Limits.Check(
                (double)strata.Count * layout.Width,
                Limits.HeldNumbers,
                "numbers held by patterns",
                source,
                "Choose fewer columns."
            );
        }

        if (last is not null && counted != last.Total)
        {
            string cause = counted < last.Total ? "It is cut short, perhaps by a client's limit on rows" : "It holds more than one result";
            throw new InputException(
                source,
                $"its rows count {Phrases.Number(counted)} people of the table's {Phrases.Number(last.Total)}. {cause}, or the table changed meanwhile. {Again}"
            );
        }

        return strata.Count > 0
            ? Finish(layout!)
            : throw new InputException(source, "the table has no row with a score, or the result is cut short.");
    }

    private int MarkIn(CellRow row)
    {
        int first = Array.FindIndex(row.Cells, cell => cell.Text?.StartsWith(SqlLayout.Family, StringComparison.Ordinal) == true);
        return first is 0 or 1 && row.Cells[first].Text == SqlLayout.Mark
            ? first
            : throw new InputException(
                source,
                first is 0 or 1 && row.Cells.Length > first + 1
                    ? $"the format {Phrases.Quote(row.Cells[first].Plain)} is not one that this release reads. Update Wilks."
                    : $"this is not a row of the query's result. {Again}",
                row.Line
            );
    }

    /// <summary><paramref name="marks"/> tells which groups are missing, and is null if there are no groups.</summary>
    private void Add(SqlRow row, CellText? marks, bool isText)
    {
        counted += row.Count;
        string label = marks is null ? "" : row.Group;
        if (row.ToStratum(groupsByKey.GetValueOrDefault(Labels.Key(label), groups.Count)) is not { } stratum)
        {
            empty += row.Count;
        }
        else if (marks?.IsMissingLabel(label) == true || (isText && label == "NULL"))
        {
            ungrouped += row.Count;
            doubt ??= marks!.IsMissingLabel(label)
                ? null
                : "Warning: the group NULL was taken for no group, as some clients write it. If it is a real one, save the result as Parquet, or rename it.";
        }
        else
        {
            doubt ??=
                isText && label == "null"
                    ? $"Warning: 'null' was taken for a group. If the client writes that for no group, make the query again with {Remedy.MissingCodes.With(label)}"
                    : null;
            if (groupsByKey.TryAdd(Labels.Key(label), groups.Count))
            {
                groups.Add(label);
                Limits.CheckShape(stratum.Observed.Length, groups.Count, source);
            }

            strata.Add(stratum);
            Array.ForEach(stratum.Observed, j => shifts[j] = row.Shift(j));
        }
    }

    /// <summary>An engine returns rows in any order, so groups and patterns are sorted.</summary>
    private Summary Finish(SqlLayout layout)
    {
        Honours honoured =
            layout.Group is not null && Names.Key(layout.Group) == Names.Key(options.Group ?? "") ? Honours.Group : Honours.None;
        Provenance noted = provenance.Noting(
            Applicability.Check(options, honoured | Honours.Delimiter | Honours.Encoding, "the result of a query", source),
            Reshaping.EmptyRowsNote(empty),
            Reshaping.UngroupedNote(ungrouped),
            doubt
        );
        string[] sorted = [.. groups.Order(StringComparer.Ordinal)];
        string[] names = Array.ConvertAll((sorted.Length > 1 ? LabelOrder.Of(sorted) : null) ?? Vectors.Indices(sorted.Length), g =>
            sorted[g]
        );
        int[] places = [.. groups.Select(group => Array.IndexOf(names, group))];
        var sample = new Sample(
            layout.Columns.Length,
            names.Length,
            [.. strata.Select(stratum => stratum with { Group = places[stratum.Group] })]
        );
        var summary = new Summary(Names.OfVariables(layout.Columns, source), names, sample.InFixedOrder().Strata, noted);
        Array.ForEach([.. shifts.Keys], column => CheckDigits(summary, column));
        return Reshaping.Choose(summary, options);
    }

    /// <summary>One shift serves all groups, which fails only if they lie a thousand standard deviations apart.</summary>
    private void CheckDigits(Summary summary, int column)
    {
        Moments[] byGroup =
        [
            .. summary
                .Sample.Strata.Where(stratum => stratum.Observed.Contains(column))
                .GroupBy(stratum => stratum.Group, stratum => stratum.Moments.Pick([Array.IndexOf(stratum.Observed, column)]))
                .Select(parts => Moments.Merge([.. parts])),
        ];
        double pooled = byGroup.Sum(group => group.Scatter[0]) / byGroup.Sum(group => group.Count);
        bool IsLost(Moments group)
        {
            double gap = group.MeanLess([shifts[column]])[0],
                variance = group.Scatter[0] > 0 ? group.Scatter[0] / group.Count : pooled;
            return gap * gap > MostCancellation * variance && Math.Abs(gap) > Tolerances.Arithmetic * Math.Abs(shifts[column]);
        }

        if (byGroup.Length > 1 && Array.Exists(byGroup, IsLost))
        {
            string fault =
                "the groups' means lie so far apart that the sums have lost their spread. Query each group from a view of its own, and merge the results.";
            throw new InputException(source, fault, column: summary.Variables[column]);
        }
    }
}
