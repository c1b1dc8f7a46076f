using System.Globalization;

namespace Wilks.Tables;

/// <summary>What a file shows, or its reader is told, about the mark between whole numbers and fractions.</summary>
internal readonly record struct NumberStyle(char? DecimalMark, bool HasThousands)
{
    /// <summary>Whether the whole cell is a finite number. With no mark known, only a cell that can mean one thing is.</summary>
    public bool TryParse(ReadOnlySpan<char> cell, out double value)
    {
        const NumberStyles Plain = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        const int LongestNumber = 400; // the largest double, written out with separators
        value = 0;
        if (cell.Length > LongestNumber || cell.Contains('\0'))
        {
            return false;
        }

        if (cell.IndexOfAny('\u00A0', '\u202F') is > 0 and int gap)
        {
            // A space that does not break can only set thousands apart.
            bool isGrouped = CellText.IsGrouped(cell, cell[gap], DecimalMark ?? (cell.Contains(',') ? ',' : '.'));
            return isGrouped && TryParse(cell.ToString().Replace($"{cell[gap]}", "", StringComparison.Ordinal), out value);
        }

        char mark = DecimalMark ?? (cell.Contains(',') && !CellText.IsGrouped(cell, ',', '.') ? ',' : '.'),
            other = mark == ',' ? '.' : ',';
        bool grouped = HasThousands && CellText.IsGrouped(cell, other, mark);
        Span<char> plain = stackalloc char[cell.Length];
        int length = 0;
        foreach (char c in cell)
        {
            if (c != other)
            {
                plain[length++] =
                    c == mark ? '.'
                    : c == '\u2212' ? '-'
                    : c;
            }
            else if (!grouped)
            {
                return false;
            }
        }

        return double.TryParse(plain[..length], Plain, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);
    }
}

/// <summary>Tells missing marks, numbers and text apart.</summary>
internal sealed class CellText
{
    public static readonly string[] UsualMarks = ["", "NA", ".", "NaN", "n/a", "#N/A", "#NULL!", "\\N"];
    private static readonly int LongestUsualMark = UsualMarks.Max(mark => mark.Length);
    private static readonly CellText Usual = new([]);

    private readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> marks;

    public CellText(IReadOnlyList<string> codes)
    {
        marks = new HashSet<string>(
            [.. UsualMarks, .. codes.Select(code => code.Trim())],
            StringComparer.OrdinalIgnoreCase
        ).GetAlternateLookup<ReadOnlySpan<char>>();
        NumericCodes = Array.FindAll(
            Array.ConvertAll(codes.ToArray(), code => default(NumberStyle).TryParse(code.Trim(), out double value) ? value : double.NaN),
            double.IsFinite
        );
    }

    /// <summary>Codes that match by value, so that -99 covers -99.0.</summary>
    public double[] NumericCodes { get; }

    public bool IsMissing(ReadOnlySpan<char> cell) => marks.Contains(cell);

    /// <summary>The same for a label, which may spell a numeric code in another way.</summary>
    public bool IsMissingLabel(string label) => IsMissing(label) || NumericCodes.Contains(Labels.ValueOf(label) ?? double.NaN);

    /// <summary>Whether a cell is missing without any code of the user's.</summary>
    public static bool IsUsualMark(ReadOnlySpan<char> cell) =>
        cell.Length <= LongestUsualMark && cell is not [.., >= '0' and <= '9'] && Usual.IsMissing(cell);

    /// <summary>A reading such as &lt;0.5 or BDL, which says only that the value was too small or too large to measure.</summary>
    public static bool IsBeyondLimit(string cell) =>
        cell is ['<' or '>' or '≤' or '≥', _, ..]
        || Names.Key(cell) is "LOD" or "LOQ" or "BDL" or "BLD" or "BLQ" or "BQL" or "ND" or "N.D.";

    /// <summary>A number by either convention.</summary>
    public static bool IsNumber(ReadOnlySpan<char> cell) =>
        !cell.IsEmpty
        && !char.IsLetter(cell[0])
        && (new NumberStyle('.', true).TryParse(cell, out _) || new NumberStyle(',', true).TryParse(cell, out _));

    /// <summary>A number, perhaps dressed in a way that is refused: such a column is meant as scores, and must not vanish as text.</summary>
    public static bool ResemblesNumber(string cell) =>
        IsNumber(cell)
        || (
            cell.Length > 0
            && !char.IsLetter(cell[0])
            && cell.Any(char.IsDigit)
            && IsNumber(string.Concat(cell.Where(c => !IsDressing(c)).Select(c => char.IsDigit(c) ? '1' : c)))
        );

    /// <summary>Whether the whole part is written as 1,234,567: no leading zero, then groups of three.</summary>
    public static bool IsGrouped(ReadOnlySpan<char> cell, char separator, char mark)
    {
        cell = cell.TrimStart("+-\u2212");
        ReadOnlySpan<char> whole = cell.IndexOf(mark) is >= 0 and int end ? cell[..end] : cell;
        int lead = whole.IndexOf(separator);
        bool valid =
            lead is >= 1 and <= 3 && whole[0] != '0' && (whole.Length - lead) % 4 == 0 && !cell[whole.Length..].Contains(separator);
        for (int i = 0; valid && i < whole.Length; i++)
        {
            valid = i >= lead && (i - lead) % 4 == 0 ? whole[i] == separator : char.IsAsciiDigit(whole[i]);
        }

        return valid;
    }

    private static bool IsDressing(char c) =>
        c is '%' or '<' or '>' or '≤' or '≥' or '\'' or '\u2019'
        || char.IsWhiteSpace(c)
        || char.GetUnicodeCategory(c) == UnicodeCategory.CurrencySymbol;
}
