using System.Runtime.CompilerServices;
using System.Text;

namespace Wilks.Tables;

/// <summary>People and clusters are known by 64-bit hashes of their identifiers, which cost no memory and need no lock. None is 0.</summary>
internal static class Identities
{
    /// <summary>The hash of a text as it is spelt, by Fowler, Noll and Vo's steps.</summary>
    public static ulong Of(ReadOnlySpan<char> text)
    {
        ulong hash = 0xCBF29CE484222325;
        foreach (char c in text)
        {
            hash = (hash ^ c) * 0x100000001B3;
        }

        return Mix(hash) | 1;
    }

    /// <summary>The hash that all its spellings share: p1 and P 01 are P1, and 01 and 1.0 are 1. But 1.10 is not 1.1.</summary>
    public static ulong OfAnySpelling(ReadOnlySpan<char> text)
    {
        int stem = text.Length;
        while (stem > 0 && char.IsAsciiDigit(text[stem - 1]))
        {
            stem--;
        }

        ReadOnlySpan<char> number = text[stem..];
        return text[..stem] switch
        {
            [] => OfNumber(number),
            [_, .., '.' or ','] when !number.ContainsAnyExcept('0') && !text[..(stem - 1)].ContainsAnyExceptInRange('0', '9') => OfNumber(
                text[..(stem - 1)]
            ),
            var before when !number.IsEmpty && before.TrimEnd(" -_") is [.., char last] word && char.IsLetter(last) => Join(
                OfWord(word),
                OfNumber(number)
            ),
            _ => OfWord(text),
        };
    }

    public static ulong Join(ulong first, ulong second) => Mix(Mix(first) + second) | 1;

    /// <summary>SplitMix64's mixing function.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    private static ulong OfNumber(ReadOnlySpan<char> digits) => Of(digits.TrimStart('0'));

    [SkipLocalsInit]
    private static ulong OfWord(ReadOnlySpan<char> text)
    {
        const int Short = 64;
        Span<char> capitals = stackalloc char[Short];
        bool isPlain = Ascii.ToUpper(text, capitals, out int length) == System.Buffers.OperationStatus.Done;
        return isPlain ? Of(capitals[..length]) : Of(Names.Key(text.ToString()));
    }
}
