using System.Globalization;
using System.Text.RegularExpressions;

namespace Wilks.Tables;

/// <summary>The one rule that says when two labels are the same, for groups, forms, occasions, subsets, conditions and categories.</summary>
internal static partial class Labels
{
    /// <summary>Case and surrounding spaces do not count. Numbers are compared by value, and dates and times field by field.</summary>
    public static string Key(string label)
    {
        string text = label.Trim();
        if (text.Length == 0 || char.IsLetter(text[0]))
        {
            return Names.Key(text);
        }

        return ValueOf(text) is { } number ? KeyOf(number)
            : IsMoment(text) ? KeyOfMoment(text)
            : Names.Key(text);
    }

    public static string KeyOf(double number) => Phrases.Number(number + 0.0);

    /// <summary>Null unless the label is a number whose digits a double keeps. A code such as 12E3 is none, and nor is 1,234.</summary>
    public static double? ValueOf(string text) =>
        Number().IsMatch(text)
        && double.Parse(text.Replace(',', '.').Replace('\u2212', '-'), CultureInfo.InvariantCulture) is var number
        && Math.Abs(number) < Limits.People
            ? number
            : null;

    /// <summary>The key of the date in that of a date with a time; otherwise null.</summary>
    public static string? DayOf(string key) => key is ['@', ..] && key.Split(':') is { Length: > 3 } fields ? string.Join(':', fields[..3]) : null;

    public static bool IsMoment(string text) => Moment().IsMatch(text);

    /// <summary>2024-03-02T00:00:00 is 2024/3/2, and 08:30:00 is 8:30.</summary>
    private static string KeyOfMoment(string text)
    {
        string[] fields = Array.ConvertAll(text.Split(['-', '/', '.', ':', ' ', 'T', 'Z'], StringSplitOptions.RemoveEmptyEntries), field =>
            field.TrimStart('0')
        );
        return $"@{string.Join(':', fields).TrimEnd(':')}";
    }

    [GeneratedRegex(@"^[-+\u2212]?(?![1-9][0-9]{0,2},[0-9]{3}\z)([0-9]+([.,][0-9]*)?|\.[0-9]+)([eE][-+][0-9]{1,3})?\z")]
    private static partial Regex Number();

    [GeneratedRegex(
        @"^((([0-9]{4}([-/.][0-9]{1,2}){2})|(([0-9]{1,2}[-/.]){2}[0-9]{4}))[T ]?|(?=[0-9]+:))([0-9]{1,2}(:[0-9]{2}){1,2}(\.0+)?Z?)?\z"
    )]
    private static partial Regex Moment();
}
