using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Wilks.Kernel;

namespace Wilks.Tables;

/// <summary>Makes a <see cref="Table"/> of up to so many rows. It refuses no cell, since only a column's role says what is wrong in it.</summary>
internal sealed class TableBuilder
{
    private readonly (Head Head, ReadOptions Options, string Source, char? Delimiter) given;
    private readonly NamedColumns named;
    private readonly Cells[] columns;
    private readonly long[] lines;

    // The decimal mark is settled only with the scores. Until then the commoner one serves.
    private readonly char mark;
    private int count;

    public TableBuilder(Head head, ReadOptions options, string source, char? delimiter, int rows)
    {
        options.Previewer?.Invoke(head.Preview(null));
        if (head.Rows.Length == 0)
        {
            throw new InputException(source, "there are no rows of data below the names of the columns.");
        }

        (given, named, lines) = ((head, options, source, delimiter), new NamedColumns(head, options, source), new long[rows]);
        bool NamesPeople(int j) =>
            named.Person.Contains(j) || named.Cluster.Contains(j) || ColumnNames.Meaning(head.Columns[j].Name) == Identifies.Person;
        columns = Vectors.Tabulate(head.Columns.Length, j => new Cells(rows, keepsDigits: NamesPeople(j)));
        int Having(char own) =>
            head.Rows.SelectMany(row => row.Cells).Where(cell => cell.Contains(own)).Take(Head.Size).Count(cell => CellText.IsNumber(cell));
        mark = options.DecimalMark ?? (Having(',') is > 0 and int commas && commas > Having('.') ? ',' : '.');
    }

    public TableBuilder Add(IEnumerable<CellRow> rows)
    {
        foreach (CellRow row in rows)
        {
            for (int j = 0; j < Math.Min(row.Cells.Length, columns.Length); j++)
            {
                columns[j].Set(count, row.Cells[j]);
            }

            lines[count++] = row.Line;
        }

        return this;
    }

    /// <summary>Adds lines of text, from one that has this number, up to a broken quote. Returns whether it had room for all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Add(ReadOnlySpan<byte> text, long line)
    {
        (byte delimiter, int position) = ((byte)given.Delimiter!.Value, 0);
        for (; position < text.Length && count < lines.Length; line++)
        {
            (int column, bool isFilled) = (0, false);
            lines[count] = line;
            do
            {
                Cells? cells = column < columns.Length ? columns[column++] : null;
                if (cells is not null && ReadNumber(text, ref position, delimiter, cells))
                {
                    isFilled = true;
                    continue;
                }

                if (!Fields.TryRead(text, delimiter, ref position, out ReadOnlySpan<byte> field, out bool quoted))
                {
                    return false;
                }

                line += quoted ? Fields.CountLines(field) : 0;
                isFilled |= cells?.Set(count, field, quoted) == true;
            } while (Fields.Advance(text, delimiter, ref position));
            count += isFilled ? 1 : 0;
        }

        return position == text.Length;
    }

    public Table Finish(bool isWhole, bool isEncodingGuessed)
    {
        (Head head, ReadOptions options, string source, char? delimiter) = given;
        var marks = new CellText(MissingCodes.Listed(options));
        Column[] plain = Vectors.Tabulate(columns.Length, j => columns[j].Finish(count, head.Columns[j], marks));
        var table = new Table(source, head, options, named, plain, lines[..count])
        {
            IsWhole = isWhole,
            Delimiter = delimiter,
            IsEncodingGuessed = isEncodingGuessed,
        };

        // Joined files repeat their header, with any byte-order mark before its first name.
        int[] compared = Vectors.Indices(plain.Length)[Math.Min(1, plain.Length - 1)..];
        foreach (Record header in head.Header.Where(header => compared.Any(j => plain[j].Count(cell => cell.Text == header[j]) > 0)))
        {
            Table before = table;
            table = before.Where(row => !Array.TrueForAll(compared, j => before[j][row].Plain == header[j]));
        }

        return table with
        {
            Columns = Units.Settle(table, new NumberStyle(mark, HasThousands: true)),
        };
    }

    /// <summary>A number is plain unless its value would lose digits that tell people apart, as those of 007 and 1.10 may.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private unsafe bool ReadNumber(ReadOnlySpan<byte> text, ref int position, byte delimiter, Cells cells)
    {
        fixed (byte* start = &text[position])
        {
            byte* end = PlainDecimals.Read(start, mark == delimiter ? (byte)'0' : (byte)mark, out double value);
            if (end is null || (*end != delimiter && *end is not (Fields.Feed or Fields.Return)))
            {
                return false;
            }

            bool hasLeadingZero = *start == '0' && char.IsAsciiDigit((char)start[1]);
            if (hasLeadingZero || Math.Abs(value) >= Limits.People || (cells.KeepsDigits && !double.IsInteger(value)))
            {
                return false;
            }

            cells.Numbers[count] = value;
            position += (int)(end - start);
            return true;
        }
    }

    /// <summary>One column so far.</summary>
    private sealed class Cells(int rows, bool keepsDigits)
    {
        private readonly List<Cell> entries = [default];
        private Dictionary<string, int>? byText;
        private Dictionary<Cell, int>? byCell;
        private int[] codes = [];

        public double[] Numbers { get; } = Vectors.Filled(rows, double.NaN);

        public bool KeepsDigits => keepsDigits;

        public void Set(int row, Cell cell)
        {
            if (cell is { Kind: CellKind.Number, Text: null })
            {
                Numbers[row] = cell.Number;
            }
            else if (cell.Kind != CellKind.Empty)
            {
                Enter(row, ref CollectionsMarshal.GetValueRefOrAddDefault(byCell ??= [], cell with { IsMerged = false }, out _), cell);
            }
        }

        /// <summary>Returns whether the field holds anything.</summary>
        public bool Set(int row, ReadOnlySpan<byte> field, bool quoted)
        {
            const int Short = 128;
            Span<char> room = stackalloc char[Short];
            bool isPlain =
                System.Text.Ascii.ToUtf16(field, room, out int length) == System.Buffers.OperationStatus.Done
                && !field.Contains(Fields.Quote);
            ReadOnlySpan<char> text = (isPlain ? room[..length] : Fields.Decode(field, quoted).AsSpan()).Trim();
            if (!text.IsEmpty)
            {
                var known = (byText ??= new(StringComparer.Ordinal)).GetAlternateLookup<ReadOnlySpan<char>>();
                ref int code = ref CollectionsMarshal.GetValueRefOrAddDefault(known, text, out bool isKnown);
                Enter(row, ref code, isKnown ? default : Cell.Of(text.ToString()));
            }

            return !text.IsEmpty;
        }

        /// <summary>Missing marks and codes become empty cells.</summary>
        public Column Finish(int count, ColumnHead head, CellText marks)
        {
            double[] numbers = count == rows ? Numbers : Numbers[..count];
            Array.ForEach(marks.NumericCodes, code => numbers.AsSpan().Replace(head.AsStored(code), double.NaN));
            bool IsMissing(Cell cell) => marks.IsMissing(cell.Kind == CellKind.Fault ? cell.Text!.Split(' ')[0] : cell.Plain);
            int[] present = [.. entries.Select((cell, code) => IsMissing(cell) ? 0 : code)];
            return new Column(
                head,
                numbers,
                Vectors.Tabulate(Math.Min(count, codes.Length), row => present[codes[row]]),
                [.. entries],
                null
            );
        }

        private void Enter(int row, ref int code, Cell cell)
        {
            if (code == 0)
            {
                code = entries.Count;
                entries.Add(cell);
            }

            codes = codes.Length == 0 ? new int[rows] : codes;
            codes[row] = code;
        }
    }
}
