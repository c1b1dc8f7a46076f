namespace Wilks.Tables;

/// <summary>SAS's sas7bdat files, plain or compressed. All 28 missing values are NaNs. Value labels lie in another file, and are not read.</summary>
internal static class SasTable
{
    // How the names of formats start.
    private static readonly string[] Moments =
        "DATETIME DATEAMPM DTDATE E8601DT E8601DN E8601DZ B8601DT B8601DN B8601DZ IS8601DT MDYAMPM NLDATM".Split(' ');
    private static readonly string[] Durations = "TIME TIMEAMPM TOD HHMM HOUR MMSS E8601TM B8601TM IS8601TM NLTIM".Split(' ');
    private static readonly string[] Days =
        "DATE DAY DDMMYY MMDDYY MMYY YYMM YYMMDD YYMON YYQ MONYY MONTH MONNAME YEAR QTR WEEKDAT WEEKDAY WORDDAT DOWNAME JULIAN JULDAY E8601DA B8601DA IS8601DA EURDF NLDATE".Split(
            ' '
        );

    public static bool Recognises(ReadOnlySpan<byte> start) =>
        start.Length > 32 && start[12..].StartsWith((ReadOnlySpan<byte>)[0xC2, 0xEA, 0x81, 0x60, 0xB3, 0x14, 0x11, 0xCF]);

    public static CellTable Read(OpenFile file)
    {
        var pages = new SasPages(file);
        var layout = new SasColumns(pages, file);
        return new CellTable(Array.ConvertAll(layout.Columns, column => new ColumnHead(column.Name)), Rows(pages, layout));
    }

    private static IEnumerable<CellRow> Rows(SasPages pages, SasColumns layout)
    {
        Func<double, Cell>[] meanings = Array.ConvertAll(layout.Columns, column => Meaning(column.Format));
        long line = 0;
        foreach (ReadOnlyMemory<byte> row in Stored(pages, layout))
        {
            var cells = new Cell[meanings.Length];
            foreach ((int j, SasColumn column) in layout.Columns.Index())
            {
                ReadOnlySpan<byte> bytes = row.Span.Slice(column.Offset, column.Width);

                // A short number is a double without its last bytes.
                cells[j] = column.IsText
                    ? Cell.Of(layout.Decode(ByteReader.Terminated(bytes)))
                    : meanings[j](BitConverter.Int64BitsToDouble(pages.Bytes.Unsigned(bytes) << (8 * (8 - column.Width))));
            }

            yield return new CellRow(++line, cells);
        }

        ByteReader.Require(line == layout.Rows, $"it has {line} rows, but says that it has {layout.Rows}");
    }

    /// <summary>The bytes of each row. The next overwrites them.</summary>
    private static IEnumerable<ReadOnlyMemory<byte>> Stored(SasPages pages, SasColumns layout)
    {
        var unpacked = new byte[layout.RowLength];
        foreach (SasPage page in pages.Read())
        {
            foreach (SasSubheader subheader in page.Subheaders.Where(layout.IsRow))
            {
                if (subheader.Bytes.Length == layout.RowLength && !subheader.IsPacked)
                {
                    subheader.Bytes.CopyTo(unpacked);
                }
                else if (layout.UsesRoss)
                {
                    SasCompression.Ross(subheader.Bytes.Span, unpacked);
                }
                else
                {
                    SasCompression.RunLengths(subheader.Bytes.Span, unpacked);
                }

                yield return unpacked;
            }

            ByteReader.Require((long)page.PlainRows * layout.RowLength <= page.Rest.Length, "a page has more rows than room");
            for (int k = 0; k < page.PlainRows; k++)
            {
                yield return page.Rest.Slice(k * layout.RowLength, layout.RowLength);
            }
        }
    }

    /// <summary>A user's own format, such as TIMEPOINT, may start as a built-in one does, but goes on for longer.</summary>
    private static Func<double, Cell> Meaning(string format)
    {
        string name = format.TrimEnd("0123456789.".ToCharArray()).ToUpperInvariant();

        // A format of the user's, such as DAYS or MONTHGRP, may start as one of SAS's does. SAS's own add only a separator or a language.
        bool IsVariant(string stem) =>
            stem is ['N', 'L', ..] or "EURDF"
            || (name.Length == stem.Length + 1 && stem.Contains("YY", StringComparison.Ordinal) && "BCDNPSR".Contains(name[^1]))
            || (stem.EndsWith("DAT", StringComparison.Ordinal) && name[stem.Length..] is "E" or "X");
        bool IsAmong(string[] stems) =>
            stems.Any(stem => name == stem || (name.StartsWith(stem, StringComparison.Ordinal) && IsVariant(stem)));
        return IsAmong(Moments) ? seconds => Cell.OfTime(1960, seconds).StoredAs(seconds)
            : IsAmong(Durations) ? Cell.OfDuration
            : IsAmong(Days) ? days => Cell.OfTime(1960, days * 86_400).StoredAs(days)
            : value => Cell.Of(value);
    }
}
