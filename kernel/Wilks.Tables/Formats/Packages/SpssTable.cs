namespace Wilks.Tables;

/// <summary>SPSS's sav and zsav files. Declared missing values are missing, and value labels go with their numbers.</summary>
internal static class SpssTable
{
    public const string Weight = "SPSS's weight";

    // Dates count seconds from 14 October 1582.
    private const double SecondsInto1582 = 286 * 86_400.0;

    public static bool Recognises(ReadOnlySpan<byte> start) => start is [(byte)'$', (byte)'F', (byte)'L', (byte)'2' or (byte)'3', ..];

    public static CellTable Read(OpenFile file)
    {
        var bytes = new ByteReader(file.Stream);
        var dictionary = new SpssDictionary(bytes, file);
        ByteReader.Require(dictionary.Compression is >= 0 and <= 2, "its compression is unknown");
        ColumnHead Head(SpssVariable variable) => new(variable.Name) { Purpose = variable.Name == dictionary.Weight ? Weight : null };
        return new CellTable([.. dictionary.Variables.Select(Head)], Rows(bytes, dictionary));
    }

    private static IEnumerable<CellRow> Rows(ByteReader bytes, SpssDictionary dictionary)
    {
        // Variables that share their labels share their table.
        Dictionary<object, object> tables = [];
        Dictionary<TKey, string> Table<TKey>(SpssVariable variable, Func<byte[], TKey> key, Func<TKey, string> show)
            where TKey : notnull
        {
            if (tables.GetValueOrDefault(variable.Labels) is not Dictionary<TKey, string> table)
            {
                Dictionary<TKey, string> stored = [];
                variable.Labels.ForEach(pair => stored[key(pair.Value)] = dictionary.Decode(pair.Label));
                tables[variable.Labels] = table = ValueLabels.Apart(stored, show);
            }

            return table;
        }

        Func<byte[], Cell> Reader(SpssVariable variable) =>
            variable.Width == 0
                ? NumberReader(variable, bytes, Table(variable, value => bytes.Double(value), Phrases.Number))
                : TextReader(variable, dictionary.Decode, Table(variable, value => dictionary.Decode(value), code => code));
        Func<byte[], Cell>[] readers = [.. dictionary.Variables.Select(Reader)];
        var cases = new SpssCases(bytes, dictionary);
        var slots = new byte[8 * dictionary.Slots];
        long line = 0;
        while (cases.TryRead(slots))
        {
            yield return new CellRow(++line, Array.ConvertAll(readers, read => read(slots)));
        }

        ByteReader.Require(
            dictionary.Cases < 0 || line == dictionary.Cases,
            $"it has {line} cases, but says that it has {dictionary.Cases}"
        );
    }

    private static Func<byte[], Cell> NumberReader(SpssVariable variable, ByteReader order, Dictionary<double, string> labels)
    {
        double[] missing = [double.MinValue, .. variable.Missing.Select(value => order.Double(value))];
        return slots =>
        {
            double value = order.Double(slots.AsSpan(8 * variable.FirstSlot));
            return missing.Contains(value) || (value >= variable.MissingRange.Low && value <= variable.MissingRange.High) ? default
                : variable.IsDate ? Cell.OfTime(1582, value + SecondsInto1582).StoredAs(value)
                : variable.IsDuration ? Cell.OfDuration(value)
                : Cell.Of(value, labels.GetValueOrDefault(value));
        };
    }

    private static Func<byte[], Cell> TextReader(
        SpssVariable variable,
        Func<ReadOnlySpan<byte>, string> decode,
        Dictionary<string, string> labels
    )
    {
        string[] missing = [.. variable.Missing.Select(value => decode(value))];
        SpssVariable[] parts = [variable, .. variable.Segments];
        return slots =>
        {
            byte[] stored =
                parts.Length == 1
                    ? slots.AsSpan(8 * variable.FirstSlot, variable.Width).ToArray()
                    : [.. parts.SelectMany(part => slots.AsSpan(8 * part.FirstSlot, part.Width).ToArray())];
            string text = decode(ByteReader.Terminated(stored));
            return missing.Contains(text) ? default : Cell.Of(labels.GetValueOrDefault(text, text));
        };
    }
}
