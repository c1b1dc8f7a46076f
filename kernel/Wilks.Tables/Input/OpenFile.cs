using System.Text;

namespace Wilks.Tables;

/// <summary>The bytes of a binary file, which can be read in any order, with its name for messages.</summary>
internal sealed record OpenFile(Stream Stream, string Name, ReadOptions Options)
{
    /// <summary>Whether some text has been read as Windows-1252 for want of anything better.</summary>
    public bool IsEncodingGuessed { get; private set; }

    /// <summary>Decodes text by the user's encoding, or else the file's own; with neither, as UTF-8 or failing that Windows-1252.</summary>
    public Func<ReadOnlySpan<byte>, string> Decoder(Encoding? own)
    {
        Encoding? chosen = Options.Encoding is { } declared ? Encodings.Named(declared, Name) : own;
        return bytes =>
        {
            IsEncodingGuessed |= chosen is null && !System.Text.Unicode.Utf8.IsValid(bytes);
            return (chosen ?? Encodings.Of(bytes)).GetString(bytes).TrimEnd('\uFFFD').Trim();
        };
    }
}
