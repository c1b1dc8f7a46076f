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

    /// <summary>Shortens names, but never so that two become alike: what they all start with gives way first.</summary>
    public static string[] ShortenApart(IReadOnlyList<string> names, int longest)
    {
        int shared = names.Min(name => name.AsSpan().CommonPrefixLength(names[0]));
        string FromEnd(string name, int start) =>
            name.Length <= longest ? name : "..." + name[(char.IsLowSurrogate(name[start]) ? start + 1 : start)..];
        Func<string, string>[] ways =
        [
            name => Shorten(name, longest),
            name => Shorten(FromEnd(name, Math.Min(shared, name.Length - longest + 3)), longest),
            name => FromEnd(name, name.Length - longest + 3),
            name => name.Length <= longest ? name : Shorten(name, (longest / 2) + 2) + FromEnd(name, name.Length - ((longest - 4) / 2))[3..],
            name => name,
        ];
        return ways.Select(way => names.Select(way).ToArray()).First(made => made.Distinct().Count() == names.Distinct().Count());
    }

    /// <summary>Names as one option takes them: with commas between, and a backslash before any comma of their own.</summary>
    public static string Joined(IEnumerable<string> names) =>
        string.Join(',', names.Select(name => name.Replace(",", "\\,", StringComparison.Ordinal)));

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
