using System.Text.RegularExpressions;

namespace Wilks.Tables;

/// <summary>Labels that spell the order in which some forms were taken, such as AB, A-B-C or "B then A".</summary>
internal static partial class FormOrders
{
    /// <summary>Each form's place from 0; null unless the label has each form's name once.</summary>
    public static int[]? Spelt(string label, IReadOnlyList<string> forms) =>
        Readings(label, forms).Select(each => Match(each.Text, each.Names, [])).FirstOrDefault(taken => taken is not null) is { } order
            ? [.. Enumerable.Range(0, forms.Count).Select(form => Array.IndexOf(order, form))]
            : null;

    /// <summary>The same; or for two forms, from the name of the first alone.</summary>
    public static int[]? Places(string label, IReadOnlyList<string> forms)
    {
        int first = Readings(label, forms).Select(each => Array.IndexOf(each.Names, each.Text)).FirstOrDefault(form => form >= 0, -1);
        return Spelt(label, forms) ?? (forms.Count == 2 && first >= 0 ? [first, 1 - first] : null);
    }

    private static string Bare(string name) => string.Concat(Names.Key(name).Where(char.IsLetterOrDigit));

    /// <summary>The label as it is, and then without its other words, beside each way to write the names.</summary>
    private static IEnumerable<(string Text, string[] Names)> Readings(string label, IReadOnlyList<string> forms)
    {
        string[] words = [.. Word().Matches(label).Select(word => Bare(word.Value))];
        string[][] spellings = [.. Spellings([.. forms.Select(Bare)]).Where(names => names.Distinct().Count() == names.Length)];
        return spellings
            .Select(names => (Bare(label), names))
            .Concat(spellings.Select(names => (string.Concat(words.Where(names.Contains)), names)));
    }

    /// <summary>The names without what all begin or end with, as in formA and A_total; and then their initials.</summary>
    private static IEnumerable<string[]> Spellings(string[] names)
    {
        static int Shared(string[] all) => all.Min(name => Math.Min(name.Length - 1, name.AsSpan().CommonPrefixLength(all[0])));
        int start = Shared(names);
        if (start < 0)
        {
            return [];
        }

        int end = Shared(Array.ConvertAll(names, name => string.Concat(name[start..].Reverse())));
        IEnumerable<string[]> cut =
            from before in Enumerable.Range(0, start + 1)
            from after in new[] { 0, end }
            select Array.ConvertAll(names, name => name[before..^after]);
        return cut.Append(Array.ConvertAll(names, name => name[start..(start + 1)]));
    }

    /// <summary>The forms in turn. One name may begin another, so each that fits is tried.</summary>
    private static int[]? Match(string rest, string[] names, int[] taken) =>
        taken.Length == names.Length
            ? (rest.Length == 0 ? taken : null)
            : Enumerable
                .Range(0, names.Length)
                .Where(form => !taken.Contains(form) && rest.StartsWith(names[form], StringComparison.Ordinal))
                .Select(form => Match(rest[names[form].Length..], names, [.. taken, form]))
                .FirstOrDefault(order => order is not null);

    [GeneratedRegex(@"[\p{L}\p{N}]+")]
    private static partial Regex Word();
}
