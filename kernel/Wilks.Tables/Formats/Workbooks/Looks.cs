using System.Globalization;

namespace Wilks.Tables;

/// <summary>What a spreadsheet shows a number as.</summary>
internal enum Look
{
    Number,
    Percent,
    Date,
    Duration,
}

/// <summary>Cells as a spreadsheet shows them, which is what their user means.</summary>
internal static class Looks
{
    /// <summary>By a format code's letters for a year, month, day, hour, second or per cent, outside quotes, escapes and brackets such as [Red].</summary>
    public static Look Of(string code)
    {
        HashSet<char> letters = [];
        for (int i = 0; i < code.Length; i++)
        {
            char c = char.ToLowerInvariant(code[i]);
            bool isElapsed = c == '[' && code.AsSpan(i + 1).TrimStart("hmsHMS") is [']', ..];
            _ = letters.Add(isElapsed ? 'h' : c);
            int end = c switch
            {
                '"' => code.IndexOf('"', i + 1),
                '[' => code.IndexOf(']', i),
                '\\' or '_' or '*' => i + 1,
                _ => i,
            };
            i = end < 0 ? code.Length : end;
        }

        return letters.Overlaps("yd") ? Look.Date
            : letters.Overlaps("hs") ? Look.Duration
            : letters.Contains('m') ? Look.Date
            : letters.Contains('%') ? Look.Percent
            : Look.Number;
    }

    /// <summary>0.2 is the text 20%, as it would be in a CSV file. A decimal moves its point without rounding.</summary>
    public static Cell Percent(double share) =>
        Math.Abs(share) < Limits.People
            ? Cell.Of(((decimal)share * 100).ToString("0.############################", CultureInfo.InvariantCulture) + "%")
            : Cell.Of(100 * share);

    /// <summary>A date that its file spells out. Its number is the one that a spreadsheet gives it.</summary>
    public static Cell Date(string? text) =>
        DateTime.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal, out DateTime moment)
            ? Cell.OfValue(moment).StoredAs((moment - new DateTime(1899, 12, 30)).TotalDays)
            : new Cell(CellKind.Date, double.NaN, text ?? "");
}
