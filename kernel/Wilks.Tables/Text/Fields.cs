using System.Numerics;
using System.Runtime.CompilerServices;

namespace Wilks.Tables;

/// <summary>The grammar of delimited text, on UTF-8 bytes that end with a line end. A space as delimiter means runs of blanks.</summary>
internal static class Fields
{
    public const byte Quote = (byte)'"',
        Space = (byte)' ',
        Tab = (byte)'\t',
        Return = (byte)'\r',
        Feed = (byte)'\n';

    /// <summary>
    /// Reads the field at <paramref name="position"/>, and moves to the delimiter or line end after it. False if
    /// it opens a quote that is not closed in a place where a field can end.
    /// </summary>
    public static bool TryRead(ReadOnlySpan<byte> text, byte delimiter, ref int position, out ReadOnlySpan<byte> field, out bool quoted)
    {
        int start = SkipBlanks(text, delimiter, position),
            close = start;
        quoted = text[start] == Quote;
        if (quoted && (close = ClosingQuote(text, start)) < 0)
        {
            field = default;
            return false;
        }

        position = close + (delimiter == Space ? text[close..].IndexOfAny(" \t\r\n"u8) : text[close..].IndexOfAny(delimiter, Return, Feed));
        bool tidy = !quoted || !text[(close + 1)..position].ContainsAnyExcept(Space, Tab);
        quoted &= tidy;
        field = quoted ? text[(start + 1)..close] : text[start..position];
        return tidy || !field.ContainsAny(Return, Feed);
    }

    /// <summary>From the end of a field to the start of the next. False at the end of the record, which it moves past.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Advance(ReadOnlySpan<byte> text, byte delimiter, ref int position)
    {
        position = delimiter == Space ? SkipBlanks(text, delimiter, position) : position;
        if (text[position] is Return or Feed)
        {
            position += text[position] == Return && text[(position + 1)..] is [Feed, ..] ? 2 : 1;
            return false;
        }

        position += delimiter == Space ? 0 : 1;
        return true;
    }

    /// <summary>The length of the whole records at the start of some text; line ends inside quotes do not count.</summary>
    public static int WholeRecords(ReadOnlySpan<byte> text, byte delimiter)
    {
        text = text is [.., Return] ? text[..^1] : text; // its line feed may be yet to come
        for (int position = 0, whole = 0; ;)
        {
            int quote = text[position..].IndexOf(Quote) is >= 0 and int offset ? position + offset : text.Length;
            whole = text[position..quote].LastIndexOfAny(Return, Feed) is >= 0 and int last ? position + last + 1 : whole;
            if (quote == text.Length || (position = (OpensField(text, delimiter, quote) ? ClosingQuote(text, quote) : quote) + 1) == 0)
            {
                return whole;
            }
        }
    }

    public static InputException OpenQuote(string source, long line, string? column) =>
        new(source, "a quote opens here and is not closed. Close it, or remove it.", line, column);

    /// <summary>One pass counts the line feeds and looks for returns, since other threads wait for it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int CountLines(ReadOnlySpan<byte> text)
    {
        (int feeds, Vector<byte> returns, int position) = (0, Vector<byte>.Zero, 0);
        while (position + Vector<byte>.Count <= text.Length)
        {
            // Each byte counts for its own place, up to 255.
            Vector<byte> counts = Vector<byte>.Zero;
            for (
                int end = Math.Min(text.Length, position + (255 * Vector<byte>.Count));
                position + Vector<byte>.Count <= end;
                position += Vector<byte>.Count
            )
            {
                var bytes = Vector.LoadUnsafe(in text[position]);
                counts -= Vector.Equals(bytes, new Vector<byte>(Feed));
                returns |= Vector.Equals(bytes, new Vector<byte>(Return));
            }

            feeds += Vector.Sum(Vector.WidenLower(counts) + Vector.WidenUpper(counts));
        }

        bool hasReturns = returns != Vector<byte>.Zero || text[position..].Contains(Return);
        return feeds + text[position..].Count(Feed) + (hasReturns ? text.Count(Return) - text.Count("\r\n"u8) : 0);
    }

    public static string Decode(ReadOnlySpan<byte> field, bool quoted) =>
        Encodings.Of(field).GetString(field) is var cell && quoted ? cell.Replace("\"\"", "\"", StringComparison.Ordinal) : cell;

    private static bool IsBlank(byte b, byte delimiter) => b == Space || (b == Tab && delimiter != Tab);

    private static int SkipBlanks(ReadOnlySpan<byte> text, byte delimiter, int position)
    {
        while (IsBlank(text[position], delimiter))
        {
            position++;
        }

        return position;
    }

    private static bool OpensField(ReadOnlySpan<byte> text, byte delimiter, int quote)
    {
        int before = quote - 1;
        while (before >= 0 && IsBlank(text[before], delimiter))
        {
            before--;
        }

        return before < 0 || text[before] is Return or Feed || text[before] == delimiter || (delimiter == Space && before < quote - 1);
    }

    private static int ClosingQuote(ReadOnlySpan<byte> text, int open)
    {
        for (int position = open + 1; text[position..].IndexOf(Quote) is >= 0 and int offset; position += offset + 2)
        {
            if (text[(position + offset + 1)..] is not [Quote, ..])
            {
                return position + offset;
            }
        }

        return -1;
    }
}
