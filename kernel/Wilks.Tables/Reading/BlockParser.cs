using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Wilks.Tables;

/// <summary>
/// Parses blocks of records into rows. Short decimal scores come from the scanner, other plain ones are read straight
/// from the bytes, and all else takes the general path.
/// </summary>
internal sealed class BlockParser
{
    private readonly Table table;
    private readonly byte delimiter,
        mark;

    // A column's place among the scores, or -1 if its cells always take the general path.
    private readonly int[] quickSlots;

    // From each column on, how many have consecutive places.
    private readonly int[] runs;
    private readonly CellScanner? scanner;
    private char[] characters = new char[256];

    public BlockParser(Roles roles, RowBuilder any, byte delimiter)
    {
        (table, this.delimiter, mark) = (roles.Table, delimiter, (byte)(roles.Style.DecimalMark ?? '.'));
        quickSlots = Kernel.Vectors.Tabulate(any.Width, any.PlainSlot);
        runs = Runs(quickSlots);
        scanner = CellScanner.Serves(delimiter) ? new CellScanner(delimiter, mark) : null;
    }

    /// <summary>Parses so many whole lines, from <paramref name="line"/> on.</summary>
    public void Parse(ReadOnlySpan<byte> text, long line, long lines, RowBuilder rows)
    {
        scanner?.Reset();

        // Room for the whole block at once leaves no smaller arrays behind. A cell with a score takes two bytes or more.
        _ = rows.Batch.Room((int)Math.Min(lines, text.Length / (2 * runs.Length)));
        for (int position = 0; position < text.Length; line++)
        {
            if (ReadWholeRows(text, ref position, line, rows) is > 0 and int count)
            {
                line += count - 1;
            }
            else if (char.IsAsciiLetterOrDigit((char)text[position]) || !SkipIfBlank(text, ref position, line, rows))
            {
                (position, line) = ReadRecord(text, position, line, rows);
            }
        }
    }

    /// <summary>
    /// Where a table is nothing but scores, the scanner can take many lines at once. Returns their number.
    /// Without this, a whole run takes 12% longer on three columns, and 5% on twenty.
    /// </summary>
    private int ReadWholeRows(ReadOnlySpan<byte> text, ref int position, long line, RowBuilder rows)
    {
        if (scanner is null || runs[0] != runs.Length || runs.Length == 1 || !rows.TakesRuns(line))
        {
            return 0;
        }

        int count = scanner.ReadLines(text, ref position, runs.Length, rows.Batch.Room(CellScanner.MostPieces / runs.Length));
        rows.EndRows(count, line);
        return count;
    }

    /// <summary>Returns the start of the next record, and the last line of this one.</summary>
    private (int Position, long Line) ReadRecord(ReadOnlySpan<byte> text, int position, long line, RowBuilder rows)
    {
        (long first, int column) = (line, 0);
        Span<double> scores = rows.Next;
        do
        {
            (int cells, int bytes) = ReadScores(text, position, column, scores);
            if (cells > 0)
            {
                (position, column) = (position + bytes, column + cells);
            }
            else
            {
                (position, line) = ReadCell(text, position, column++, line, rows);
            }
        } while (Fields.Advance(text, delimiter, ref position));
        rows.EndRow(column, first);
        return (position, line);
    }

    /// <summary>Reads as many scores as a quick way can, up to the end of the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int Cells, int Bytes) ReadScores(ReadOnlySpan<byte> text, int position, int column, Span<double> scores)
    {
        if (column >= runs.Length || runs[column] == 0)
        {
            return default;
        }

        return scanner?.Read(text, position, scores.Slice(quickSlots[column], runs[column])) is ( > 0, _) found
            ? found
            : ReadPlainScores(text[position..], column, scores);
    }

    private static int[] Runs(int[] slots)
    {
        var runs = new int[slots.Length];
        for (int j = slots.Length - 1; j >= 0; j--)
        {
            bool continues = j + 1 < slots.Length && slots[j + 1] == slots[j] + 1;
            runs[j] = slots[j] < 0 ? 0 : 1 + (continues ? runs[j + 1] : 0);
        }

        return runs;
    }

    /// <summary>Reads as many plain scores as stand side by side, up to the end of the last. It is apart so that it fits the registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private unsafe (int Cells, int Bytes) ReadPlainScores(ReadOnlySpan<byte> text, int column, Span<double> scores)
    {
        // A mark that is also the delimiter occurs only inside quotes. No digit can follow the digits, so '0' matches nothing.
        byte point = mark == delimiter ? (byte)'0' : mark;
        fixed (byte* start = text)
        {
            ReadOnlySpan<int> slots = quickSlots.AsSpan(column);
            byte* next = start;
            int cells = 0;
            for (; cells < slots.Length && (uint)slots[cells] < (uint)scores.Length; cells++)
            {
                byte* end = PlainDecimals.Read(next, point, out scores[slots[cells]]);
                if (end is null || *end != delimiter)
                {
                    if (end is not null && *end is Fields.Feed or Fields.Return)
                    {
                        return (cells + 1, (int)(end - start));
                    }

                    break;
                }

                next = end + 1;
            }

            return (cells, (int)(next - start) - 1);
        }
    }

    /// <summary>Passes over a line of nothing but blanks and delimiters.</summary>
    private bool SkipIfBlank(ReadOnlySpan<byte> text, ref int position, long line, RowBuilder rows)
    {
        int end = position;
        while (text[end] is Fields.Space or Fields.Tab || text[end] == delimiter)
        {
            end++;
        }

        if (text[end] is not (Fields.Return or Fields.Feed))
        {
            return false;
        }

        if (text[position..end].Contains(delimiter) && delimiter != Fields.Space)
        {
            rows.AddEmptyRow(line);
        }

        position = end + (text[end..].StartsWith("\r\n"u8) ? 2 : 1);
        return true;
    }

    /// <summary>Puts the plain letters and digits at the start of a text among the characters, and returns their number. Near an end it gives up, with 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int WidenPlain(ReadOnlySpan<byte> text)
    {
        Span<ushort> wide = MemoryMarshal.Cast<char, ushort>(characters.AsSpan());
        for (int length = 0; length + Vector128<byte>.Count <= Math.Min(text.Length, wide.Length); length += Vector128<byte>.Count)
        {
            Vector128<byte> bytes = Vector128.Create(text[length..]);
            Vector128.WidenLower(bytes).CopyTo(wide[length..]);
            Vector128.WidenUpper(bytes).CopyTo(wide[(length + Vector128<ushort>.Count)..]);

            // With a sign, the bytes past ASCII lie below the quote, as blanks and line ends do.
            Vector128<byte> ends =
                Vector128.LessThanOrEqual(bytes.AsSByte(), Vector128.Create((sbyte)Fields.Quote)).AsByte()
                | Vector128.Equals(bytes, Vector128.Create(delimiter));
            if (ends != Vector128<byte>.Zero)
            {
                return length + BitOperations.TrailingZeroCount(ends.ExtractMostSignificantBits());
            }
        }

        return 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int Position, long Line) ReadCell(ReadOnlySpan<byte> text, int position, int column, long line, RowBuilder rows)
    {
        // Most identifiers and labels are a few plain letters and digits, which need no grammar and no decoding.
        int length = WidenPlain(text[position..]);
        if (length > 0 && (text[position + length] == delimiter || text[position + length] is Fields.Feed or Fields.Return))
        {
            rows.SetTrimmed(column, characters.AsSpan(0, length), line);
            return (position + length, line);
        }

        return ReadAnyCell(text, position, column, line, rows);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private (int Position, long Line) ReadAnyCell(ReadOnlySpan<byte> text, int position, int column, long line, RowBuilder rows)
    {
        if (!Fields.TryRead(text, delimiter, ref position, out ReadOnlySpan<byte> field, out bool quoted))
        {
            throw Fields.OpenQuote(table.Source, line, table.Names.ElementAtOrDefault(column));
        }

        if (quoted && field.Contains(Fields.Quote))
        {
            rows.SetText(column, Fields.Decode(field, quoted), line);
        }
        else
        {
            characters = characters.Length >= field.Length ? characters : new char[field.Length];
            rows.SetText(column, characters.AsSpan(0, Encodings.Of(field).GetChars(field, characters)), line);
        }

        return (position, quoted ? line + Fields.CountLines(field) : line);
    }
}
