using System.Text;

namespace Wilks;

/// <summary>Names match whatever their case and surrounding spaces.</summary>
internal static class Names
{
    public static string Key(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        string capitals = name.Trim().ToUpperInvariant();
        return Ascii.IsValid(capitals) ? capitals : Accents.Compose(capitals);
    }

    /// <summary>The position of each wanted name. An exact match wins; an unknown, ambiguous or repeated name is an error.</summary>
    public static int[] Find(IReadOnlyList<string> known, IEnumerable<string> wanted, string kind, string source)
    {
        Dictionary<string, List<int>> positions = [];
        for (int i = 0; i < known.Count; i++)
        {
            string key = Key(known[i]);
            (positions.TryGetValue(key, out List<int>? alike) ? alike : positions[key] = []).Add(i);
        }

        var taken = new bool[known.Count];
        return Array.ConvertAll(wanted.ToArray(), name =>
        {
            int[] matches = [.. positions.GetValueOrDefault(Key(name), [])];
            int position = matches switch
            {
                [] => throw Unknown(known, name, kind, source),
                [int only] => only,
                _ when Array.FindAll(matches, i => known[i] == name.Trim()) is [int exact] => exact,
                _ => throw new InputException(
                    source,
                    $"{matches.Length} {kind}s are named {Phrases.Quote(name)}. Give each its own name, or choose by position, as in #{matches[0] + 1}."
                ),
            };
            if (taken[position])
            {
                throw NamedTwice(known[position], kind);
            }

            taken[position] = true;
            return position;
        });
    }

    public static int Find(IReadOnlyList<string> known, string wanted, string kind, string source) =>
        Find(known, [wanted], kind, source)[0];

    public static DesignException NamedTwice(string name, string kind) =>
        new($"The {kind} {Phrases.Quote(name)} is named twice. Name it once.");

    /// <summary>Trims the names of variables, and checks that there are some, not too many, and no two alike.</summary>
    public static string[] OfVariables(IEnumerable<string> names, string source)
    {
        ArgumentNullException.ThrowIfNull(names);
        string[] trimmed = [.. names.Select(name => name?.Trim() ?? throw new ArgumentNullException(nameof(names), "A name is null."))];
        if (trimmed.Length == 0)
        {
            throw new InputException(source, "there are no variables.");
        }

        Limits.Check(
            trimmed.Length,
            Limits.Variables,
            "variables",
            source,
            $"Choose fewer with {Remedy.Columns}; or if the columns are people, use {Remedy.Transpose}."
        );
        _ = Find(trimmed, trimmed, "column", source);
        return trimmed;
    }

    /// <summary>The known name that a mistyped one is nearest to, if one is near.</summary>
    public static string? Nearest(IEnumerable<string> known, string name)
    {
        const int Compared = 60;
        string key = Phrases.Shorten(Key(name), Compared);
        int Edits(string other) => Distance(Phrases.Shorten(Key(other), Compared), key);
        return known.MinBy(Edits) is { } nearest && Edits(nearest) <= Math.Max(1, (key.Length + 1) / 3) ? nearest : null;
    }

    private static UnknownNameException Unknown(IReadOnlyList<string> known, string name, string kind, string source)
    {
        string? suggestion = Nearest(known, name);
        string hint = suggestion is null ? "" : $" Did you mean {Phrases.Quote(suggestion)}?";
        return new(
            $"{Phrases.Printable(source)}: there is no {kind} {Phrases.Quote(name)}.{hint} The {kind}s are {Phrases.List(known, 20)}.",
            name,
            suggestion
        );
    }

    /// <summary>Levenshtein's distance.</summary>
    public static int Distance(string a, string b)
    {
        int[] row = [.. Enumerable.Range(0, b.Length + 1)];
        for (int i = 0; i < a.Length; i++)
        {
            int diagonal = row[0]++;
            for (int j = 0; j < b.Length; j++)
            {
                (diagonal, row[j + 1]) = (row[j + 1], Math.Min(diagonal + (a[i] == b[j] ? 0 : 1), Math.Min(row[j], row[j + 1]) + 1));
            }
        }

        return row[^1];
    }
}
