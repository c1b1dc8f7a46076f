using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace Wilks.Tables;

/// <summary>Gives each spelling of a label a code, on any thread. A missing label has the code 0, and the others are in no fixed order.</summary>
internal sealed class Vocabulary(Func<string, bool> isMissing)
{
    /// <summary>Stands between the parts of a label that several columns make.</summary>
    public const char Between = '\0';

    private readonly ConcurrentDictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> codes = new ConcurrentDictionary<string, int>(
        StringComparer.Ordinal
    ).GetAlternateLookup<ReadOnlySpan<char>>();

    private readonly List<string> spellings = [""];
    private readonly Lock adding = new();

    public string this[int code]
    {
        get
        {
            lock (adding)
            {
                return spellings[code];
            }
        }
    }

    public int CodeOf(ReadOnlySpan<char> text) => codes.TryGetValue(text, out int code) ? code : Add(text.ToString());

    private int Add(string text)
    {
        lock (adding)
        {
            if (codes.Dictionary.TryAdd(text, isMissing(text) ? 0 : spellings.Count))
            {
                spellings.Add(text);
            }

            return codes[text];
        }
    }
}

/// <summary>Numbers the labels of a vocabulary in the order of the file. Those that are the same share a number, and their first spelling.</summary>
internal sealed class Numbering(Vocabulary vocabulary)
{
    private readonly Side<int> byCode = new(-1);
    private readonly Dictionary<string, int> byKey = [];
    private readonly List<string> keys = [];

    /// <summary>Each label's parts.</summary>
    public List<string[]> Parts { get; } = [];

    public int Count => Parts.Count;

    public string[] Names => [.. Parts.Select(parts => string.Join('+', parts))];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int NumberOf(int code) =>
        byCode[code] is >= 0 and int number ? number : byCode[code] = Add(vocabulary[code].Split(Vocabulary.Between));

    /// <summary>What all the spellings of a label share, in any file.</summary>
    public string KeyOf(int code) => keys[NumberOf(code)];

    private int Add(string[] parts)
    {
        string key = string.Join(Vocabulary.Between, Array.ConvertAll(parts, Labels.Key));
        if (byKey.TryAdd(key, Count))
        {
            Parts.Add(parts);
            keys.Add(key);
        }

        return byKey[key];
    }
}
