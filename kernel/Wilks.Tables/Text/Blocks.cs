namespace Wilks.Tables;

/// <summary>Cuts a stream into blocks of whole records, which threads parse apart. The cuts depend on the bytes alone.</summary>
internal sealed class Blocks(Stream stream, string source)
{
    private const int Size = 1 << 20;

    // The 40 rows by which a wide table is judged, and room for titles.
    private const int FewestLinesOfHead = 50;

    private byte[] rest = [];
    private bool ended;

    /// <summary>The line on which the next block starts.</summary>
    public long Line { get; private set; } = 1;

    public bool HasEnded => ended;

    /// <summary>The start of the text up to its last line end, without taking it.</summary>
    public ReadOnlySpan<byte> Peek()
    {
        // Enough for a header and a row at the limit.
        byte[] buffer = [];
        int length = Fill(ref buffer, Size);
        if (!ended && Fields.CountLines(buffer.AsSpan(0, length)) < FewestLinesOfHead)
        {
            rest = buffer[..length];
            length = Fill(ref buffer, 2 * Limits.LineBytes);
        }

        rest = buffer[..length];
        int whole = 0;
        while (whole < length)
        {
            // A line is within the limit if it ends within it.
            ReadOnlySpan<byte> reach = rest.AsSpan(whole, Math.Min(length - whole, Limits.LineBytes + 1));
            int lineEnd = reach.LastIndexOfAny(Fields.Return, Fields.Feed);
            if (lineEnd < 0)
            {
                return reach.Length > Limits.LineBytes ? throw TooLong(Fields.CountLines(rest.AsSpan(0, whole))) : rest.AsSpan(0, whole);
            }

            whole += lineEnd + 1;
        }

        return rest;
    }

    /// <summary>The whole of a text that holds a matrix, or a table that is to be transposed.</summary>
    public ReadOnlySpan<byte> PeekAll()
    {
        byte[] buffer = [];
        int length = Fill(ref buffer, ended ? 0 : 24 * Limits.Variables * Limits.Variables);
        return ended
            ? buffer.AsSpan(0, length)
            : throw new InputException(
                source,
                $"this is too large for a matrix, or to transpose. If its rows are people, leave out {Remedy.MatrixCount} and {Remedy.Transpose}."
            );
    }

    /// <summary>Passes over bytes that <see cref="Peek"/> showed.</summary>
    public void Skip(int bytes)
    {
        Line += Fields.CountLines(rest.AsSpan(0, bytes));
        rest = rest[bytes..];
    }

    /// <summary>Reads the next block into a buffer that may be replaced by a larger one, and gives its length: 0 at the end.</summary>
    public int Next(ref byte[] buffer, byte delimiter)
    {
        for (int wanted = Size; ; wanted *= 2)
        {
            int length = Fill(ref buffer, wanted),
                whole = ended ? length : Fields.WholeRecords(buffer.AsSpan(0, length), delimiter);
            rest = buffer[whole..length];
            if (whole > 0 || ended)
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

    /// <summary>Puts the bytes left over, and then new ones, into the buffer. The text's last line always gets a line end.</summary>
    private int Fill(ref byte[] buffer, int wanted)
    {
        wanted = Math.Max(wanted, rest.Length);
        buffer = buffer.Length > wanted ? buffer : GC.AllocateUninitializedArray<byte>(wanted + 1);
        rest.CopyTo(buffer, 0);
        int length = rest.Length;
        if (!ended)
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
