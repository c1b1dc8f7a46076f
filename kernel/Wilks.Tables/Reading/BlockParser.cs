using System.Runtime.CompilerServices;

namespace Wilks.Tables;

/// <summary>Parses blocks of records into rows. Plain decimal scores are read straight from the bytes; all else takes the general path.</summary>
internal sealed class BlockParser(Plan plan, byte delimiter, RowBuilder rows)
{
    // All are exact in a double.
    private static readonly double[] PowersOfTen = [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    // A column's place among the scores, or -1 if its cells always take the general path.
    private readonly int[] quickSlots = Kernel.Vectors.Tabulate(plan.Roles.Length, j =>
        plan.Roles[j] == Role.Score && plan.Units[j] is null ? plan.Slots[j] : -1
    );

    // A mark that is also the delimiter occurs only inside quotes. No digit can follow the digits, so '0' matches nothing.
    private readonly byte mark = (byte)(plan.Style.DecimalMark == delimiter ? '0' : plan.Style.DecimalMark ?? '.');
    private char[] characters = new char[256];

    /// <summary>Parses text that ends with a line end, and starts on <paramref name="line"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void Parse(ReadOnlySpan<byte> text, long line)
    {
        fixed (byte* start = text)
        {
            for (int position = 0; position < text.Length; line++)
            {
                if (start[position] - '0' is < 0 or > 9 && SkipIfBlank(text, ref position))
                {
                    continue;
                }

                (long first, int column) = (line, 0);
                do
                {
                    if (ReadPlainScores(start + position, column, rows.Batch.NextValues) is var (cells, bytes) && cells > 0)
                    {
                        (position, column) = (position + bytes, column + cells);
                    }
                    else
                    {
                        (position, line) = ReadCell(text, position, column++, line);
                    }
                } while (Fields.Advance(text, delimiter, ref position));
                rows.EndRow(column, first);
            }
        }
    }

    /// <summary>Reads as many plain scores as stand side by side, up to the end of the last. It is apart so that it fits the registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private unsafe (int Cells, int Bytes) ReadPlainScores(byte* start, int column, Span<double> scores)
    {
        ReadOnlySpan<int> slots = quickSlots.AsSpan(Math.Min(column, quickSlots.Length));
        byte* next = start;
        int cells = 0;
        for (; cells < slots.Length && (uint)slots[cells] < (uint)scores.Length; cells++)
        {
            byte* end = ReadDecimal(next, mark, out scores[slots[cells]]);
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

    /// <summary>
    /// Reads up to 15 digits with a sign and a decimal mark, and returns where it stopped; null if it found none or more.
    /// The digits and the power of ten are exact, so their quotient is correctly rounded (Clinger's fast path).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe byte* ReadDecimal(byte* at, byte point, out double value)
    {
        while (*at == Fields.Space)
        {
            at++;
        }

        bool negative = *at == '-';
        byte* first = at += negative ? 1 : 0;
        long digits = 0,
            decimals = 0;
        uint digit;
        for (; (digit = (uint)(*at - '0')) <= 9; at++)
        {
            digits = (digits * 10) + digit;
        }

        long count = at - first;
        if (*at == point)
        {
            for (first = ++at; (digit = (uint)(*at - '0')) <= 9; at++)
            {
                digits = (digits * 10) + digit;
            }

            count += decimals = at - first;
        }

        bool exact = count is > 0 and <= 15;
        value = exact ? (negative ? -digits : digits) / PowersOfTen[decimals] : 0;
        return exact ? at : null;
    }

    /// <summary>Passes over a line of nothing but blanks and delimiters.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool SkipIfBlank(ReadOnlySpan<byte> text, ref int position)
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
            rows.AddEmptyRow();
        }

        position = end + (text[end..].StartsWith("\r\n"u8) ? 2 : 1);
        return true;
    }

    private (int Position, long Line) ReadCell(ReadOnlySpan<byte> text, int position, int column, long line)
    {
        if (!Fields.TryRead(text, delimiter, ref position, out ReadOnlySpan<byte> field, out bool quoted))
        {
            throw Fields.OpenQuote(plan.Source, line, plan.Names.ElementAtOrDefault(column));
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
