using System.Collections.Concurrent;

namespace Wilks.Tables;

/// <summary>Words as scores: the levels of a scale, which are given in order; or categories, which are numbered as they come.</summary>
internal sealed class Answers
{
    private readonly ConcurrentDictionary<string, double>.AlternateLookup<ReadOnlySpan<char>> byText = new ConcurrentDictionary<
        string,
        double
    >(StringComparer.Ordinal).GetAlternateLookup<ReadOnlySpan<char>>();
    private readonly Dictionary<string, int> byKey = [];
    private readonly List<string> words = [];
    private readonly Lock adding = new();

    public Answers(IEnumerable<string> known, bool areOrdered)
    {
        AreOrdered = areOrdered;
        foreach (string word in known)
        {
            if (!Add(word) && areOrdered)
            {
                throw Names.NamedTwice(word, "level");
            }
        }
    }

    public bool AreOrdered { get; }

    /// <summary>The word of each score from 1 on.</summary>
    public string[] Words => [.. words];

    /// <summary>Null for a word that is not yet known.</summary>
    public double? ScoreOf(ReadOnlySpan<char> text)
    {
        if (byText.TryGetValue(text, out double score))
        {
            return score;
        }

        lock (adding)
        {
            return byKey.TryGetValue(Labels.Key(text.ToString()), out int found) ? byText[text] = found : null;
        }
    }

    /// <summary>The score of a further category; null past the limit.</summary>
    public double? Admit(ReadOnlySpan<char> text)
    {
        lock (adding)
        {
            _ = words.Count < Limits.Categories && Add(text.ToString());
        }

        return ScoreOf(text);
    }

    private bool Add(string word)
    {
        bool isNew = byKey.TryAdd(Labels.Key(word), words.Count + 1);
        if (isNew)
        {
            words.Add(word.Trim());
        }

        return isNew;
    }
}
