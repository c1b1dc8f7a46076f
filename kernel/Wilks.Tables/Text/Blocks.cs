namespace Wilks.Tables;

/// <summary>Cuts a stream into blocks of whole records, which threads parse apart. The cuts depend on the bytes alone.</summary>
internal sealed class Blocks(Stream stream, string source)
{
    private const int Size = 1 << 20;

    // A table takes this much of the text; or if the first lines are longer on average, enough for a header and a row at the limit.
    private const int SizeOfTable = 4 << 20,
        LongestShortLine = 400;

    // What has been read from the stream, and not yet taken.
    private ReadOnlyMemory<byte> rest;
    private bool ended;

    /// <summary>The line on which the next block starts.</summary>
    public long Line { get; private set; } = 1;

    /// <summary>Whether nothing lies beyond what <see cref="Peek"/> shows.</summary>
    public bool HasEnded => ended;

    /// <summary>The number of bytes that have been read from the stream, and not yet taken.</summary>
    public int Ahead => rest.Length;

    public bool IsOneBlock => ended && rest.Length <= Size;

    /// <summary>The start of the text up to its last line end, without taking it.</summary>
    public ReadOnlySpan<byte> Peek()
    {
        const int First = Size / 16;
        ReadAhead(First);
        ReadAhead(ended || Fields.CountLines(rest.Span[..First]) * LongestShortLine >= First ? SizeOfTable : 2 * Limits.LineBytes);
        (int whole, int length) = (0, rest.Length);
        while (whole < length)
        {
            // A line is within the limit if it ends within it.
            ReadOnlySpan<byte> reach = rest.Span.Slice(whole, Math.Min(length - whole, Limits.LineBytes + 1));
            int lineEnd = reach.LastIndexOfAny(Fields.Return, Fields.Feed);
            if (lineEnd < 0)
            {
                return reach.Length > Limits.LineBytes ? throw TooLong(Fields.CountLines(rest.Span[..whole])) : rest.Span[..whole];
            }

            whole += lineEnd + 1;
        }

        return rest.Span;
    }

    /// <summary>The whole of a text that holds a matrix, or a table that is to be transposed.</summary>
    public ReadOnlySpan<byte> PeekAll()
    {
        ReadAhead(24 * Limits.Variables * Limits.Variables);
        return ended
            ? rest.Span
            : throw new InputException(
                source,
                $"this is too large for a matrix, or to transpose. If its rows are people, leave out {Remedy.MatrixCount} and {Remedy.Transpose}."
            );
    }

    /// <summary>Passes over bytes that <see cref="Peek"/> showed.</summary>
    public void Skip(int bytes)
    {
        Line += Fields.CountLines(rest.Span[..bytes]);
        rest = rest[bytes..];
    }

    /// <summary>Reads the next block into a buffer that may be replaced by a larger one, and gives its length: 0 at the end.</summary>
    public int Next(ref byte[] buffer, byte delimiter)
    {
        for (int wanted = Size; ; wanted *= 2)
        {
            int length = Fill(ref buffer, wanted);
            bool isLast = ended && length >= rest.Length;
            int whole = isLast ? length : Fields.WholeRecords(buffer.AsSpan(0, length), delimiter);
            rest = length < rest.Length ? rest[whole..] : buffer.AsSpan(whole..length).ToArray();
            if (whole > 0 || isLast)
            {
                Line += Fields.CountLines(buffer.AsSpan(0, whole));
                return whole;
            }

            if (length >= Limits.LineBytes)
            {
                throw TooLong();
            }
        }
    }

    /// <summary>The rest as cells of text, for a table that is too irregular for the quick path.</summary>
    public IEnumerable<CellRow> AsCells(byte delimiter)
    {
        byte[] buffer = [];
        for (long first = Line; Next(ref buffer, delimiter) is > 0 and int length; first = Line)
        {
            foreach (Record record in Dialect.Split(buffer.AsSpan(0, length), delimiter, 0, int.MaxValue, wholeText: source))
            {
                yield return new CellRow(first + record.Line - 1, Array.ConvertAll(record.Cells, Cell.Of));
            }
        }
    }

    private void ReadAhead(int wanted)
    {
        if (!ended && rest.Length < wanted)
        {
            byte[] buffer = [];
            int length = Fill(ref buffer, wanted);
            rest = buffer.AsMemory(0, length);
        }
    }

    /// <summary>Copies up to so many bytes into the buffer: those not yet taken, and then new ones. The text's last line always gets a line end.</summary>
    private int Fill(ref byte[] buffer, int wanted)
    {
        buffer =
            buffer.Length > wanted ? buffer : GC.AllocateUninitializedArray<byte>((ended ? Math.Min(wanted, rest.Length) : wanted) + 1);
        int length = Math.Min(wanted, rest.Length);
        rest.Span[..length].CopyTo(buffer);
        if (!ended && length < wanted)
        {
            length += stream.ReadAtLeast(buffer.AsSpan(length..wanted), wanted - length, throwOnEndOfStream: false);
            ended = length < wanted;
            if (ended)
            {
                length -= length > 0 && buffer[length - 1] == 0x1A ? 1 : 0; // the end-of-file mark of DOS
                buffer[length++] = Fields.Feed;
            }
        }

        return length;
    }

    private InputException TooLong(int linesOn = 0) =>
        new(
            source,
            $"this row is past the limit of {Limits.LineBytes >> 20} MB. Look for a quote that is never closed, or check that the file is a table.",
            Line + linesOn
        );
}
