using System.Globalization;

namespace Wilks;

/// <summary>Columns by position, as #7, and by range, as A1:A5 or #9:#12. A column of that very name comes first.</summary>
internal static class Spans
{
    /// <summary>The position of each column that the names, positions and ranges stand for. Ranges may overlap, but no column may be named twice.</summary>
    public static int[] Find(IReadOnlyList<string> known, IEnumerable<string> wanted, string kind, string source)
    {
        string[] asked = [.. wanted];
        if (!Array.Exists(asked, MayBeSpan))
        {
            return Names.Find(known, asked, kind, source);
        }

        HashSet<string> keys = [.. known.Select(Names.Key)];
        bool IsKnown(string text) => keys.Contains(Names.Key(text));
        int One(string text) =>
            IsKnown(text) || PositionIn(text) is not { } position ? Names.Find(known, text, kind, source)
            : position >= 1 && position <= known.Count ? position - 1
            : throw new InputException(source, $"there is no {kind} {Phrases.Quote(text)}: positions run from #1 to #{known.Count}.");
        IEnumerable<int> Span(string text)
        {
            if (IsKnown(text) || text.Split(':') is not [string from, string to])
            {
                return [One(text)];
            }

            (int first, int last) = (One(from), One(to));
            return first <= last
                ? Enumerable.Range(first, last - first + 1)
                : throw new InputException(source, $"the range {Phrases.Quote(text)} runs backwards. Name its first {kind} first.");
        }

        // An anchor or a reference may be named by itself or as a range, and lie in another range too.
        int[][] spans = Array.ConvertAll(asked, text => Span(text).ToArray());
        HashSet<int> inRanges = [.. spans.Where(span => span.Length > 1).SelectMany(span => span)];
        int[][] needed = Array.FindAll(spans, span => span.Length > 1 || !inRanges.Contains(span[0]));
        return needed.Where(span => span.Length == 1).GroupBy(span => span[0]).FirstOrDefault(alike => alike.Count() > 1) is { } twice
            ? throw Names.NamedTwice(known[twice.Key], kind)
            : [.. needed.SelectMany(span => span).Distinct()];
    }

    /// <summary>The same as names. The others stay as they were given, to be found among the columns that were read.</summary>
    public static string[] Expand(IReadOnlyList<string> header, IEnumerable<string> wanted, string source)
    {
        IEnumerable<string> Named(string text) => MayBeSpan(text) ? Find(header, [text], "column", source).Select(j => header[j]) : [text];
        return [.. wanted.SelectMany(Named)];
    }

    public static bool MayBeSpan(string text) => text.Contains(':') || PositionIn(text) is not null;

    private static int? PositionIn(string text) =>
        text.Trim() is ['#', .. string digits] && int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out int position)
            ? position
            : null;
}
