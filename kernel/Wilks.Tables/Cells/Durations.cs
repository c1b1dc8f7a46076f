using System.Globalization;

namespace Wilks.Tables;

/// <summary>Durations and times of day, as 7:32 or 7:32:15. Two fields are hours and minutes, unless they are said to be minutes and seconds.</summary>
internal static class Durations
{
    /// <summary>In minutes.</summary>
    public const double Day = 24 * 60;

    public static string Text(double seconds)
    {
        double size = Math.Round(Math.Abs(seconds), 3);
        return string.Create(
            CultureInfo.InvariantCulture,
            $"{(seconds < 0 ? "-" : "")}{Math.Floor(size / 3600):0}:{Math.Floor(size / 60) % 60:00}:{size % 60:00.###}"
        );
    }

    /// <summary>Null if the text is no duration.</summary>
    public static double? Minutes(ReadOnlySpan<char> text, bool endsInSeconds = false)
    {
        ReadOnlySpan<char> unsigned = text is ['-', .. var rest] ? rest : text;
        (double minutes, double unit, int fields) = (0, endsInSeconds && text.Count(':') == 1 ? 1 : 60, 0);
        foreach (Range range in unsigned.Split(':'))
        {
            ReadOnlySpan<char> field = unsigned[range];
            NumberStyles style = fields == text.Count(':') ? NumberStyles.AllowDecimalPoint : NumberStyles.None;
            bool isNumber = double.TryParse(field, style, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value);
            if (!isNumber || (fields > 0 && (value >= 60 || field.Length < 2)))
            {
                return null;
            }

            (minutes, unit, fields) = (minutes + (unit * value), unit / 60, fields + 1);
        }

        return fields is 2 or 3 ? (unsigned.Length < text.Length ? -minutes : minutes) : null;
    }
}
