using Wilks.Kernel;

namespace Wilks.Tables;

/// <summary>A table of who said what: its rows are one rater's categories, its columns the other's, and a cell counts cases.</summary>
internal sealed class Crosstab
{
    private const string Count = "cases in the cell";

    // The labels stand within so many lines and columns of the corner.
    private const int MostMargin = 5;

    private readonly Record? header;
    private readonly Record[] body;

    // The column of the rows' labels; -1 if there are none.
    private readonly int side;

    private Crosstab(Record? header, Record[] body, int side) => (this.header, this.body, this.side) = (header, body, side);

    private string[] Across => header is null ? Numbered(body[0].Extent) : header.Cells[Math.Min(side + 1, header.Extent)..header.Extent];

    private string[] Down => side < 0 ? Across : Array.ConvertAll(body, row => row[side]);

    private int Matches => CrosstabSides.Shared(Down, Across);

    private bool IsNamedAlike => Matches >= Math.Max(Across.Length, Down.Length) - 2 && 2 * Matches > Down.Length;

    private bool HoldsCounts => WithoutTotals().Cells().All(cell => cell.Count >= 0);

    /// <summary>Remarks may follow the square.</summary>
    private bool StartsWithCounts => HoldsCounts || Cells().All(cell => cell.Count >= 0 || cell.Column >= Down.Length);

    /// <summary>The diagonal is twice as high as the rest, but for a last row and column that may hold totals. Two people would be no study.</summary>
    private bool HasHeavyDiagonal =>
        body.Length == 2 || MeanOf((row, column) => row == column) > 2 * MeanOf((row, column) => row != column);

    /// <summary>
    /// Whether a table that was not said to be one plainly is: most of its rows have the words of its columns, and its cells are counts.
    /// It refuses one that only may be, with numbers for labels, with remarks beside it, or square with a heavy diagonal.
    /// </summary>
    public static bool IsSeen(List<Record> records, ReadOptions options, string source)
    {
        if (options is not { Categories: true, AllRows: false, Tallies: false, Layout: null, Weight: null })
        {
            return false;
        }

        Crosstab? named = Labelled(records) is { IsNamedAlike: true, StartsWithCounts: true } found ? found : null;
        bool onlyMayBe = named is null
            ? Square(records) is { HoldsCounts: true, HasHeavyDiagonal: true }
            : !named.HoldsCounts || named.Down.Any(label => CellText.IsNumber(label));
        return onlyMayBe
            ? throw new InputException(
                source,
                $"this looks like a table that counts what two raters said. If it is one, add {Remedy.Crosstab}. If each row is a person, add {Remedy.AllRows}."
            )
            : named is not null;
    }

    /// <summary>The same counts with a row for each cell, read as two raters' ratings. Totals are left out.</summary>
    public static Contents Read(List<Record> records, Provenance provenance, ReadOptions options)
    {
        string source = provenance.Name;
        _ = Applicability.Check(
            options with
            {
                Crosstab = false,
                AllRows = false,
                Levels = [],
            },
            ~(Honours.Roles | Honours.Group),
            "a table of who said what",
            source
        );
        Crosstab whole = Labelled(records)
            ?? Square(records)
            ?? throw new InputException(
                source,
                $"this is no table of who said what. Give its rows and its columns the same labels, or leave out {Remedy.Crosstab}."
            );
        Crosstab table = whole.WithoutTotals();
        var cells = table.Cells().ToArray();
        foreach ((int row, int column, _) in cells.Where(cell => !(cell.Count >= 0)))
        {
            string fault =
                $"{Phrases.Quote(table.body[row][table.side + 1 + column])} is no count of cases. Give whole numbers, and no per cents.";
            throw new InputException(source, fault, table.body[row].Line, table.Across[column]);
        }

        var sides = new CrosstabSides(table.Down, table.Across);
        (string[] down, string[] across, string[] raters, string[] listed) = (sides.Down, sides.Across, table.Raters(), sides.All);
        double Along(Func<int, int> column) => cells.Where(cell => cell.Column == column(cell.Row)).Sum(cell => cell.Count);
        if (sides.AreByPlace && Along(row => across.Length - 1 - row) > Along(row => row))
        {
            throw new InputException(
                source,
                $"the columns, {Phrases.List(table.Across)}, have other labels than the rows, and their counts suggest the opposite order. Give both sides the same labels."
            );
        }

        Limits.Check(listed.Length, Limits.Categories, "categories", source, "Join some of them.");
        IEnumerable<CellRow> rows = cells
            .Where(cell => cell.Count > 0)
            .Select(cell => new CellRow(
                table.body[cell.Row].Line,
                [Cell.Of(down[cell.Row]), Cell.Of(across[cell.Column]), Cell.Of(cell.Count)]
            ));
        var stacked = new CellTable([new(raters[0]) { IsLiteral = true }, new(raters[1]) { IsLiteral = true }, new(Count)], rows)
        {
            Note =
                $"Read as a table of who said what{(table != whole ? ", less its totals" : "")}."
                + (sides.AreByPlace ? " Its columns were taken in the order of its rows, since their labels differ." : ""),
        };
        var counted = new ReadOptions
        {
            Columns = ["#1", "#2"],
            Weight = "#3",
            Levels = options.Levels.Count > 0 ? options.Levels : listed,
            Categories = true,
            HasOnlyPeople = true,
        };
        Contents contents = CellReading.Read(stacked, provenance, counted);
        return options.Levels.Count > 0
            ? contents
            : contents.Map(summary => summary.With(summary.Traits with { AreWordsOrdered = sides.AreInOrder, AreWordsOnlyListed = true }));
    }

    /// <summary>The header and the column of labels that share most labels, if they share two.</summary>
    private static Crosstab? Labelled(List<Record> records)
    {
        Record[] rows = [.. records.Where(row => row.Filled > 0)];
        IEnumerable<Crosstab> tried =
            from top in Enumerable.Range(0, rows.Length > 2 * Limits.Categories ? 0 : Math.Clamp(rows.Length - 2, 0, MostMargin))
            from side in Enumerable.Range(0, MostMargin)
            let body = rows[(top + 1)..].Where(row => row.Extent > side + 1).ToArray()
            where body.Length > 1
            select new Crosstab(Aligned(rows[top], body), body, side);
        return tried.MaxBy(table => table.Matches) is { Matches: > 1 } best ? best : null;
    }

    /// <summary>A square of counts: bare, under a header, or with labels that differ.</summary>
    private static Crosstab? Square(List<Record> records)
    {
        Record[] rows = [.. records.Where(row => row.Filled > 0)];
        if (rows.Length < 2 || rows.Length > Limits.Categories + 2)
        {
            return null;
        }

        bool isBare = rows[0].Cells[..rows[0].Extent].All(cell => CellText.IsNumber(cell));
        Record[] body = isBare ? rows : rows[1..];
        int side = body.Max(row => row.Extent) - body.Length - 1;
        var table = new Crosstab(isBare ? null : Aligned(rows[0], body), body, side);
        return body.Length > 1 && (side == -1 || (side == 0 && !isBare)) && table.Across.Length == body.Length ? table : null;
    }

    /// <summary>R leaves the corner out of the header.</summary>
    private static Record Aligned(Record header, Record[] body) =>
        body.All(row => row.Cells.Length == header.Cells.Length + 1) ? header with { Cells = ["", .. header.Cells] } : header;

    private static string[] Numbered(int count) => Vectors.Tabulate(count, k => $"{k + 1}");

    /// <summary>A count is NaN unless its cell is empty, a dash or a whole number.</summary>
    private IEnumerable<(int Row, int Column, double Count)> Cells()
    {
        static double CountIn(string cell) =>
            cell is "" or "-" or "–" or "." ? 0
            : Labels.ValueOf(cell) is { } count && double.IsInteger(count) ? count
            : double.NaN;
        int columns = Across.Length;
        return body.SelectMany((row, i) => Enumerable.Range(0, columns).Select(j => (i, j, CountIn(row[side + 1 + j]))));
    }

    /// <summary>The lines that may hold categories, and the line that would total them: last, before a line of per cents, first, or none.</summary>
    private static IEnumerable<(int[] Kept, int Total)> Margins(int lines) =>
        new (int[] Kept, int Total)[]
        {
            (Vectors.Indices(Math.Max(0, lines - 2)), lines - 2),
            (Vectors.Indices(Math.Max(0, lines - 1)), lines - 1),
            ([.. Vectors.Indices(lines).Skip(1)], 0),
        }
            .Where(margin => margin.Kept.Length > 1)
            .Append((Vectors.Indices(lines), -1));

    private Crosstab WithoutTotals()
    {
        double[][] counts = [.. Cells().GroupBy(cell => cell.Row, cell => cell.Count).Select(row => row.ToArray())];
        static bool AddsUp((int[] Kept, int Total) along, (int[] Kept, int Total) others, Func<int, int, double> count) =>
            along.Total < 0
            || others.Kept.Append(others.Total).All(k => k < 0 || count(along.Total, k) == along.Kept.Sum(line => count(line, k)));
        var (rows, columns) = Margins(counts.Length)
            .SelectMany(_ => Margins(Across.Length), (rows, columns) => (Rows: rows, Columns: columns))
            .Where(both => side >= 0 || both.Rows.Total == both.Columns.Total)
            .First(both => AddsUp(both.Rows, both.Columns, (i, j) => counts[i][j]) && AddsUp(both.Columns, both.Rows, (j, i) => counts[i][j]));
        int[] places = [.. Vectors.Indices(side + 1), .. columns.Kept.Select(j => side + 1 + j)];
        Record Cut(Record row) => row with { Cells = Array.ConvertAll(places, j => row[j]) };
        return rows.Total < 0 && columns.Total < 0
            ? this
            : new(header is null ? null : Cut(header), Array.ConvertAll(rows.Kept, i => Cut(body[i])), side);
    }

    private double MeanOf(Func<int, int, bool> isWanted) =>
        Cells()
            .Where(cell => Math.Max(cell.Row, cell.Column) < body.Length - 1 && isWanted(cell.Row, cell.Column))
            .Average(cell => cell.Count);

    /// <summary>The corner may name both, as in "A \ B".</summary>
    private string[] Raters() =>
        (side < 0 ? "" : header![side]).Split(['\\', '/'], StringSplitOptions.TrimEntries)
            is [{ Length: > 0 } first, { Length: > 0 } second]
        && Names.Key(first) != Names.Key(second)
            ? [first, second]
            : ["rows", "columns"];
}
