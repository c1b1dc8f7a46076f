using System.Globalization;
using System.Text;

namespace Wilks;

/// <summary>Users' names and numbers as they appear in messages.</summary>
internal static class Phrases
{
    /// <summary>Characters that break lines or change the direction of what follows.</summary>
    public const string Overrides = "\u2028\u2029\u202A\u202B\u202C\u202D\u202E\u2066\u2067\u2068\u2069";

    /// <summary>Control characters and direction overrides become escapes, so that text from a file cannot drive a terminal.</summary>
    public static string Printable(string text)
    {
        var printable = new StringBuilder(text.Length);
        foreach (char c in text)
        {
            if (char.IsControl(c) || Overrides.Contains(c))
            {
                printable.Append(CultureInfo.InvariantCulture, $"\\u{(int)c:x4}");
            }
            else
            {
                printable.Append(c);
            }
        }

        return printable.ToString();
    }

    public static string Shorten(string text, int longest) =>
        text.Length <= longest ? text : string.Concat(text.AsSpan(0, longest - (char.IsHighSurrogate(text[longest - 4]) ? 4 : 3)), "...");

    public static string Quote(string text) => $"'{Printable(Shorten(text, 60))}'";

    /// <summary>"a, b and c", or the first few and a count of the rest.</summary>
    public static string List(IEnumerable<string> names, int most = 12)
    {
        string[] all = [.. names.Select(name => name.Length == 0 ? "(unnamed)" : Printable(Shorten(name, 60)))];
        return all.Length > most ? $"{string.Join(", ", all[..(most - 1)])} and {all.Length - most + 1} more"
            : all.Length > 1 ? $"{string.Join(", ", all[..^1])} and {all[^1]}"
            : string.Concat(all);
    }

    public static string Count(double count, string noun) =>
        string.Create(CultureInfo.InvariantCulture, $"{count:#,0} {noun}{(count == 1 ? "" : "s")}");

    public static string Number(double value) => value.ToString("G15", CultureInfo.InvariantCulture);
}
