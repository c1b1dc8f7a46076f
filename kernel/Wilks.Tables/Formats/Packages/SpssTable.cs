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

        // Variables that share their labels share their table.
        Dictionary<object, object> tables = [];
        ValueLabels<TKey> Table<TKey>(SpssVariable variable, Func<byte[], TKey> key, Func<TKey, string> show)
            where TKey : notnull
        {
            if (tables.GetValueOrDefault(variable.Labels) is not ValueLabels<TKey> table)
            {
                Dictionary<TKey, string> stored = [];
                variable.Labels.ForEach(pair => stored[key(pair.Value)] = dictionary.Decode(pair.Label));
                tables[variable.Labels] = table = new(stored, show);
            }

            return table;
        }

        (ColumnHead Head, Func<byte[], Cell> Reader) Describe(SpssVariable variable)
        {
            var head = new ColumnHead(variable.Name) { Purpose = variable.Name == dictionary.Weight ? Weight : null };
            return variable.Width == 0
                ? OfNumbers(head, variable, bytes, Table(variable, value => bytes.Double(value), Phrases.Number))
                : (head, TextReader(variable, dictionary.Decode, Table(variable, value => dictionary.Decode(value), code => code)));
        }

        (ColumnHead Head, Func<byte[], Cell> Reader)[] columns = [.. dictionary.Variables.Select(Describe)];
        return new CellTable(
            [.. columns.Select(column => column.Head)],
            Rows(bytes, dictionary, [.. columns.Select(column => column.Reader)])
        );
    }

    private static IEnumerable<CellRow> Rows(ByteReader bytes, SpssDictionary dictionary, Func<byte[], Cell>[] readers)
    {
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

    private static (ColumnHead, Func<byte[], Cell>) OfNumbers(
        ColumnHead head,
        SpssVariable variable,
        ByteReader order,
        ValueLabels<double> labels
    )
    {
        double[] missing = [double.MinValue, .. variable.Missing.Select(value => order.Double(value))];
        bool IsMissing(double value) =>
            missing.Contains(value) || (value >= variable.MissingRange.Low && value <= variable.MissingRange.High);
        Cell Read(byte[] slots)
        {
            double value = order.Double(slots.AsSpan(8 * variable.FirstSlot));
            return IsMissing(value) ? default
                : variable.IsDate ? Cell.OfTime(1582, value + SecondsInto1582).StoredAs(value)
                : variable.IsDuration ? Cell.OfDuration(value)
                : Cell.Of(value, labels.Of(value));
        }

        bool labelsMissing = labels.All.Keys.Any(IsMissing);
        return (
            head with
            {
                ValueLabels = labelsMissing ? labels.All.Where(pair => !IsMissing(pair.Key)).ToDictionary() : labels.All,
            },
            Read
        );
    }

    private static Func<byte[], Cell> TextReader(SpssVariable variable, Func<ReadOnlySpan<byte>, string> decode, ValueLabels<string> labels)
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
            return missing.Contains(text) ? default : Cell.Of(labels.Of(text) ?? text);
        };
    }
}
