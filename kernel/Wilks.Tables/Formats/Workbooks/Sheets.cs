using System.Globalization;

namespace Wilks.Tables;

/// <summary>A sheet of any workbook. <paramref name="Peek"/> gives its rows quickly, with merged cells left as they are stored.</summary>
internal sealed record Sheet(string Name, bool IsVisible, Func<IEnumerable<CellRow>> Peek, Func<IEnumerable<CellRow>> Read);

/// <summary>Chooses the sheet that holds the scores.</summary>
internal static class Sheets
{
    public const int MostRows = 1 << 24,
        MostColumns = 1 << 14;

    private const int MostLookedAt = 50;

    public static CellTable Choose(Sheet[] sheets, OpenFile file, IDisposable owner)
    {
        ByteReader.Require(sheets.Length > 0, "it has no sheets");
        string[] names = Array.ConvertAll(sheets, sheet => sheet.Name);
        file.Options.SheetLister?.Invoke(names);
        int[] numericRows =
        [
            .. sheets.Select((sheet, i) => sheets.Length > 1 && sheet.IsVisible && i < MostLookedAt ? NumericRows(sheet) : 0),
        ];
        int chosen = file.Options.Sheet is { } wanted ? Named(names, wanted, file.Name) : Likeliest(numericRows);
        string[] others = [.. names.Where((_, i) => i != chosen && numericRows[i] > 0)];
        string sheet = $"sheet {Phrases.Quote(names[chosen])}";
        return new CellTable(null, sheets[chosen].Read())
        {
            Part = others.Length > 0 ? sheet : null,
            Note =
                others.Length > 0 && file.Options.Sheet is null
                    ? $"Read the {sheet}. Use {Remedy.Sheet} for {Phrases.List(others)}."
                    : null,
            Owner = owner,
        };
    }

    /// <summary>An error value. Those that say that there is no value are missing.</summary>
    public static Cell Error(string text) =>
        text is "#N/A" or "#NULL!"
            ? default
            : Cell.Fault(
                $"{Phrases.Printable(Phrases.Shorten(text, 20))} is an error value, not a score. Correct its formula, or declare it a missing code with {Remedy.MissingCodes}."
            );

    public static Cell Uncomputed() =>
        Cell.Fault("this formula has no stored value, because no spreadsheet program has computed it. Open the file in one, and save it.");

    /// <summary>How many of a sheet's first rows look like data. A row with two numbers counts twice.</summary>
    private static int NumericRows(Sheet sheet)
    {
        static bool IsNumeric(Cell cell) =>
            cell.Kind is CellKind.Number or CellKind.Fault || (cell.Kind == CellKind.Text && CellText.ResemblesNumber(cell.Text!));
        return sheet
            .Peek()
            .Take(MostLookedAt)
            .Where(row => row.Cells.Count(cell => cell.Kind != CellKind.Empty) > 1)
            .Sum(row => Math.Min(2, row.Cells.Count(IsNumeric)));
    }

    /// <summary>The first sheet with more numbers than a cover has; failing that, the one with the most.</summary>
    private static int Likeliest(int[] numericRows)
    {
        const int MoreThanACover = 8;
        int first = Array.FindIndex(numericRows, count => count >= MoreThanACover);
        return first >= 0 ? first : Array.IndexOf(numericRows, numericRows.Max());
    }

    private static int Named(string[] names, string wanted, string source)
    {
        bool isNumber = int.TryParse(wanted, CultureInfo.InvariantCulture, out int number) && number >= 1 && number <= names.Length;
        return isNumber && !names.Contains(wanted) ? number - 1 : Names.Find(names, wanted, "sheet", source);
    }
}
