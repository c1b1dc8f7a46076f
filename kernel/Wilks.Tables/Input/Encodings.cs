using System.Text;
using System.Text.Unicode;

namespace Wilks.Tables;

/// <summary>Everything past this point reads UTF-8.</summary>
internal static class Encodings
{
    /// <summary>The text as UTF-8 without a byte-order mark. A mark outranks a declared encoding.</summary>
    public static Source ToUtf8(Source source, string? declared, string name)
    {
        ReadOnlySpan<byte> start = source.Start;
        (Encoding? encoding, int mark) = start switch
        {
            [0xEF, 0xBB, 0xBF, ..] => (null, 3),
            [0xFF, 0xFE, 0, 0, ..] => (Encoding.UTF32, 4),
            [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
            [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
            _ when declared is not null => (Named(declared, name), 0),
            _ when start.Count((byte)0) > start.Length / 3 => (
                start.IndexOf((byte)0) % 2 == 1 ? Encoding.Unicode : Encoding.BigEndianUnicode,
                0
            ),
            _ => ((Encoding?)null, 0),
        };
        source.ReadExactly(new byte[mark]);
        return new Source(encoding is null ? source : Encoding.CreateTranscodingStream(source, encoding, Encoding.UTF8));
    }

    /// <summary>Bytes that are not UTF-8 are read as Windows-1252. That can change a name, but never a number.</summary>
    public static Encoding Of(ReadOnlySpan<byte> text) => Utf8.IsValid(text) ? Encoding.UTF8 : Western();

    private static Encoding Western() => CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    public static Encoding Named(string declared, string name) =>
        Find(declared)
        ?? throw new InputException(
            name,
            $"{Phrases.Quote(declared)} is not a known encoding. Use a name such as utf-8, windows-1251 or shift_jis."
        );

    /// <summary>Null if it is not known.</summary>
    public static Encoding? Find(string name) =>
        IfKnown(() => CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name));

    public static Encoding? Find(int codePage) =>
        IfKnown(() => CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage));

    private static Encoding? IfKnown(Func<Encoding> find)
    {
        try
        {
            return find();
        }
        catch (Exception unknown) when (unknown is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }
}
