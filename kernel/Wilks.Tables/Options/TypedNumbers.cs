using System.Globalization;

namespace Wilks.Tables;

/// <summary>The numbers that a user types for an option. The tool and the page read them alike, and no locale has a say.</summary>
internal static class TypedNumbers
{
    public static double Real(string option, string text) =>
        Parse(text) ?? throw new DesignException($"{option} needs a number with a decimal point, not {Phrases.Quote(text)}.");

    public static long Whole(string option, string text, double least, double most) =>
        Parse(text) is { } number && double.IsInteger(number) && number >= least && number <= most
            ? (long)number
            : throw new DesignException($"{option} needs a whole number from {(long)least} to {(long)most}, not {Phrases.Quote(text)}.");

    public static ScaleEnds Ends(string option, string[] texts) =>
        texts is [string lowest, string highest]
            ? new(Real(option, lowest), Real(option, highest))
            : throw new DesignException($"{option} needs the lowest possible score and the highest, as in 1,5.");

    /// <summary>A margin in per cent is one for ratios: 10% is 1.1.</summary>
    public static double Margin(string option, string text) =>
        IsPercent(text) && Parse(text.Trim()[..^1]) is { } percent ? (100 + percent) / 100 : Real(option, text);

    public static bool IsPercent(string? text) => text?.TrimEnd().EndsWith('%') == true;

    private static double? Parse(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number)
            ? number
            : null;
}
