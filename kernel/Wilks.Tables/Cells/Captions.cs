namespace Wilks.Tables;

/// <summary>Words that label a row of statistics. They only prompt a look at its numbers.</summary>
internal static class Captions
{
    private const int Longest = 40;

    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> Plain = Lookup(
        "total totals mean means average averages avg median sd std stdev stddev deviation variance maximum minimum possible "
            + "subtotal mittelwert durchschnitt summe gesamt moyenne promedio gemiddelde"
    );

    // These are also people's names.
    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> Doubtful = Lookup("max min sum count points marks");

    /// <summary>Whether a text has a word that may label statistics.</summary>
    public static bool Suggests(ReadOnlySpan<char> text) => HasWord(text, Plain) || HasWord(text, Doubtful);

    /// <summary>Whether it has one that is nobody's name.</summary>
    public static bool IsPlain(ReadOnlySpan<char> text) => HasWord(text, Plain);

    private static HashSet<string>.AlternateLookup<ReadOnlySpan<char>> Lookup(string words) =>
        new HashSet<string>(words.Split(' '), StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();

    private static bool HasWord(ReadOnlySpan<char> text, HashSet<string>.AlternateLookup<ReadOnlySpan<char>> words)
    {
        for (int start = 0, end = 0; end <= text.Length && text.Length <= Longest; end++)
        {
            if (end == text.Length || !char.IsLetterOrDigit(text[end]))
            {
                // Most cells are numbers or codes, and no caption ends in a digit.
                if (text[start..end] is [_, .., >= 'A'] word && words.Contains(word))
                {
                    return true;
                }

                start = end + 1;
            }
        }

        return false;
    }
}
