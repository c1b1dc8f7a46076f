namespace Wilks.Tables;

/// <summary>Finds a text file's delimiter, and splits its first records.</summary>
internal static class Dialect
{
    private const int Sniffed = 40;

    /// <summary>The delimiter, and the lines to pass over because they only declare it.</summary>
    public static (byte Delimiter, int Skip) Detect(ReadOnlySpan<byte> text, ReadOptions options)
    {
        ReadOnlySpan<byte> first = text[..text.IndexOfAny(Fields.Return, Fields.Feed)].Trim(Fields.Quote);
        bool declared = first.Length >= 5 && System.Text.Ascii.EqualsIgnoreCase(first[..4], "sep="u8);
        int skip = Math.Max(options.Skip, declared ? 1 : 0);
        if (options.Delimiter is { } given)
        {
            return char.IsAscii(given) && !char.IsLetterOrDigit(given) && given is not ('"' or '\r' or '\n' or '.' or '-' or '+')
                ? ((byte)given, skip)
                : throw new DesignException(
                    $"{Phrases.Quote($"{given}")} cannot be a delimiter. Use a comma, a semicolon, a tab, a bar or a space."
                );
        }

        if (declared && first[4] is (byte)',' or (byte)';' or (byte)'|' or Fields.Tab or Fields.Space)
        {
            return (first[4], skip);
        }

        // Spaces also split labels such as "Form 1", so they must win clearly.
        (byte best, double most, List<Record>? ofBest) = ((byte)',', 0, null);
        foreach (byte candidate in "\t;|, "u8)
        {
            if (candidate == Fields.Space && HasSpacesOnlyInLabels(ofBest ?? Split(text, best, skip, Sniffed)))
            {
                break;
            }

            List<Record> records = Split(text, candidate, skip, Sniffed);
            double score = NumericBytes(records) / (candidate == Fields.Space ? 2.0 : 1);
            (best, most, ofBest) = score > most ? (candidate, score, records) : (best, most, ofBest);
        }

        return (best, skip);
    }

    /// <summary>The first records below the skipped lines that are not blank, up to a broken quote. That is an error if the text is the whole of a named source.</summary>
    public static List<Record> Split(ReadOnlySpan<byte> text, byte delimiter, int skip, int most, string? wholeText = null)
    {
        List<Record> records = [];
        List<string> cells = [];
        int position = SkipLines(text, skip);
        for (long line = skip + 1; position < text.Length && records.Count < most; cells.Clear())
        {
            int start = position;
            do
            {
                if (!Fields.TryRead(text, delimiter, ref position, out ReadOnlySpan<byte> field, out bool quoted))
                {
                    return wholeText is null ? records : throw Fields.OpenQuote(wholeText, line, null);
                }

                cells.Add(Fields.Decode(field, quoted).Trim());
            } while (Fields.Advance(text, delimiter, ref position));

            if (cells.Exists(cell => cell.Length > 0))
            {
                records.Add(new Record(line, [.. cells]) { Start = start });
            }

            line += Fields.CountLines(text[start..position]);
        }

        return records;
    }

    /// <summary>Ratings such as "grade 2" have no numbers of their own to speak for their delimiter.</summary>
    private static bool HasSpacesOnlyInLabels(List<Record> records)
    {
        // What stands above the table is a title only if a header follows it.
        Record[] table = [.. records.SkipWhile(record => record.Cells.Length == 1)];
        bool IsLabel(string cell) => !cell.Contains(' ') || char.IsLetter(cell[0]) || char.IsLetter(cell[^1]);
        return (table.Length == records.Count || (table.Length > 1 && !table[0].Cells.Any(cell => CellText.IsNumber(cell))))
            && Array.TrueForAll(table, record => record.Cells.Length == table[0].Cells.Length && record.Cells.All(IsLabel));
    }

    private static int SkipLines(ReadOnlySpan<byte> text, int lines)
    {
        int position = 0;
        for (int line = 0; line < lines && position < text.Length; line++)
        {
            position += text[position..].IndexOfAny(Fields.Return, Fields.Feed);
            _ = Fields.Advance(text, (byte)',', ref position);
        }

        return position;
    }

    /// <summary>The right delimiter leaves the most bytes in whole numbers, in rows of one length.</summary>
    private static int NumericBytes(List<Record> records)
    {
        Dictionary<int, int> byLength = [];
        int most = 0;
        foreach (string[] cells in records.Select(record => record.Cells).Where(cells => cells.Length > 1))
        {
            int bytes = string.Concat(cells.Take(Sniffed).Where(cell => CellText.IsNumber(cell) || Unit.In(cell) is not null)).Length;
            most = Math.Max(most, byLength[cells.Length] = byLength.GetValueOrDefault(cells.Length) + 1 + (4 * bytes));
        }

        return most;
    }
}
