namespace Wilks.Tables;

/// <summary>The categories that the two sides of a table of who said what name, and any order that they show.</summary>
internal sealed class CrosstabSides
{
    public CrosstabSides(string[] down, string[] across)
    {
        (string[] bareDown, string[] bareAcross) = (Bare(down), Bare(across));
        (Down, Across) = Shared(bareDown, bareAcross) > Shared(down, across) ? (bareDown, bareAcross) : (down, across);
        AreByPlace = Shared(Down, Across) < 2 && Down.Length == Across.Length;
        Across = AreByPlace ? Down : Across;

        // Programs list words by the alphabet, which is no order of grades.
        string[]? merged = Merged(Down, Across) ?? Merged(Down, [.. Across.Reverse()]);
        string[] listed = merged ?? [.. Down.Concat(Across).DistinctBy(Labels.Key)];
        int[]? own = listed.Contains("") ? null : LabelOrder.Of(listed);
        All = own is null ? listed : Array.ConvertAll(own, k => listed[k]);
        AreInOrder =
            own is not null || All.Length < 3 || (merged is not null && !All.SequenceEqual(All.Order(StringComparer.OrdinalIgnoreCase)));
    }

    public string[] Down { get; }

    public string[] Across { get; }

    /// <summary>Whether the labels differ, so that the columns took those of the rows.</summary>
    public bool AreByPlace { get; }

    /// <summary>Each category once.</summary>
    public string[] All { get; }

    public bool AreInOrder { get; }

    public static int Shared(string[] down, string[] across) =>
        across.Where(label => label.Length > 0).Select(Labels.Key).Intersect(down.Select(Labels.Key)).Count();

    /// <summary>Without the words that every label has, as "Rater A" in "Rater A yes".</summary>
    private static string[] Bare(string[] labels)
    {
        string[][] words = Array.ConvertAll(labels, label => label.Split([' ', '_', ':', '='], StringSplitOptions.RemoveEmptyEntries));
        bool IsCommon(string word) => Array.TrueForAll(words, own => own.Contains(word));
        return Array.ConvertAll(words, own => string.Join(' ', own.Where(word => !IsCommon(word))));
    }

    /// <summary>The one order that keeps both sides' orders; null if there is none, or more than one.</summary>
    private static string[]? Merged(string[] first, string[] second)
    {
        List<string> merged = [];
        (string[] a, string[] b) = (Array.ConvertAll(first, Labels.Key), Array.ConvertAll(second, Labels.Key));
        for ((int i, int j) = (0, 0); i < a.Length || j < b.Length;)
        {
            bool areSame = i < a.Length && j < b.Length && a[i] == b[j],
                isFirstsOwn = i < a.Length && !b.Contains(a[i]),
                isSecondsOwn = j < b.Length && !a.Contains(b[j]);
            if (!areSame && isFirstsOwn == isSecondsOwn)
            {
                return null;
            }

            merged.Add(isSecondsOwn ? second[j] : first[i]);
            (i, j) = (isSecondsOwn ? i : i + 1, isFirstsOwn ? j : j + 1);
        }

        return [.. merged];
    }
}
